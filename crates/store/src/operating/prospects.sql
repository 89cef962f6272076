-- How many of the requeued reports $1 no active sweep asks for, and the halted sweeps that do.
WITH stranded AS (
    SELECT m.workload, count(*) AS ranges, range_agg(private.span(r.first, r.last)) AS covered
    FROM (SELECT workload, range_agg(private.span(first, last)) FILTER (WHERE state = 'active' AND finished_at IS NULL) AS asked
          FROM private.sweeps GROUP BY workload) m
    JOIN private.reports r ON r.workload = m.workload AND (m.asked && private.span(r.first, r.last)) IS NOT TRUE
    WHERE r.id = ANY($1) GROUP BY m.workload
), halted AS (
    SELECT id, state FROM private.sweeps JOIN stranded USING (workload)
    WHERE state <> 'active' AND covered && private.span(first, last)
)
SELECT cardinality($1)::bigint AS ranges, (SELECT coalesce(sum(ranges), 0)::bigint FROM stranded) AS stranded,
       ARRAY(SELECT id FROM halted WHERE state = 'paused' ORDER BY id) AS paused,
       ARRAY(SELECT id FROM halted WHERE state = 'cancelled' ORDER BY id) AS cancelled
