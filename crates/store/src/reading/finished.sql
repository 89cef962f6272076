-- A page of the counted reports that overlap $1, $2, $3, each with its lists.
SELECT r.*, ARRAY(SELECT (b, x, z, j, k, closeness) FROM private.near_misses
                  WHERE report_id = r.id ORDER BY closeness, b, x, k) AS closest,
       ARRAY(SELECT parameters::text FROM private.confirmed
             WHERE workload = $1 AND at BETWEEN r.first AND r.last) AS found,
       ARRAY(SELECT (parameters::text, reason) FROM private.undecided WHERE report_id = r.id) AS undecided
FROM (SELECT * FROM private.reports
      WHERE state = 'counted' AND audit <> 'disputed' AND workload = $1 AND last >= $2
      ORDER BY last LIMIT 5000) r
WHERE first <= $3 ORDER BY last
