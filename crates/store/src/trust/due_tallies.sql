-- Up to $2 unchecked ranges that are due. Those of a running sweep wait for $1 seconds.
WITH unchecked AS NOT MATERIALIZED (
    SELECT workload, first, last, candidates, checksum, finished_at FROM private.reports
    WHERE state = 'counted' AND NOT tally_checked
), due AS MATERIALIZED (
    SELECT s.workload, range_agg(private.span(s.first, s.last)) AS parts FROM private.sweeps s,
    LATERAL (SELECT * FROM unchecked WHERE workload = s.workload AND last >= s.first ORDER BY last LIMIT 1) lowest
    WHERE s.finished_at IS NULL AND s.check_tally AND lowest.first <= s.last
      AND (s.state <> 'active' OR lowest.finished_at < now() - make_interval(secs => $1)
           OR (SELECT phase FROM private.phases WHERE id = s.id) = 'checking')
    GROUP BY s.workload ORDER BY min(lowest.finished_at) LIMIT 1)
SELECT DISTINCT ON (r.last) r.* FROM due, unnest(parts) AS part,
LATERAL ((SELECT * FROM unchecked WHERE workload = due.workload AND last >= lower(part) AND last < upper(part)
          ORDER BY last LIMIT $2)
         UNION ALL
         (SELECT * FROM unchecked WHERE workload = due.workload AND last >= upper(part) ORDER BY last LIMIT 1)) r
WHERE r.first < upper(part) ORDER BY r.last LIMIT $2
