-- Up to $2 unchecked ranges that are due. Those of a running sweep wait for $1 seconds.
WITH unchecked AS NOT MATERIALIZED (
    SELECT id, workload, first, last, candidates, checksum, counts, finished_at FROM private.reports
    WHERE state = 'counted' AND NOT tally_checked
), due AS MATERIALIZED (
    SELECT s.workload, range_agg(private.span(s.first, s.last)) AS parts FROM private.sweeps s,
    LATERAL (SELECT * FROM unchecked WHERE workload = s.workload AND last >= s.first ORDER BY last LIMIT 1) lowest
    WHERE s.finished_at IS NULL AND s.check_tally AND lowest.first <= s.last
      AND (s.state <> 'active' OR lowest.finished_at < now() - make_interval(secs => $1)
           OR (SELECT phase FROM private.phases WHERE id = s.id) = 'checking')
    GROUP BY s.workload ORDER BY min(lowest.finished_at) LIMIT 1)
-- Only a family's tally depends on its findings and open cases.
SELECT DISTINCT ON (r.last) r.*,
    ARRAY(SELECT parameters::text FROM private.confirmed
          WHERE r.counts IS NOT NULL AND workload = r.workload AND at BETWEEN r.first AND r.last) AS found,
    ARRAY(SELECT (parameters::text, reason) FROM private.undecided WHERE r.counts IS NOT NULL AND report_id = r.id) AS undecided
FROM due, unnest(parts) AS part,
LATERAL ((SELECT * FROM unchecked WHERE workload = due.workload AND last >= lower(part) AND last < upper(part)
          ORDER BY last LIMIT $2)
         UNION ALL
         (SELECT * FROM unchecked WHERE workload = due.workload AND last >= upper(part) ORDER BY last LIMIT 1)) r
WHERE r.first < upper(part) ORDER BY r.last LIMIT $2
