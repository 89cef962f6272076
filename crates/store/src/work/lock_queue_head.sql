-- Locks the opening for the first of some claims, and says which of them may be served.
-- $1 is their keys and $2 their workers. $3 and $4 are the first one's kinds and its greatest value.
SELECT q.*, s.id AS sweep_id, s.last AS sweep_to, s.kind,
       EXISTS (SELECT FROM private.sweeps WHERE keep_bounds AND state <> 'cancelled' AND finished_at IS NULL
                                            AND workload = q.workload AND last >= q.first AND first <= q.last) AS keep_bounds,
       ARRAY(SELECT key FROM private.leases WHERE key = ANY($1)) AS keys_in_use,
       ARRAY(SELECT id FROM private.live_workers WHERE id = ANY($2)) AS still_live
FROM (SELECT * FROM (SELECT *, private.reach($3, $4, kind) AS reach
                     FROM private.sweeps JOIN private.workloads ON key = workload
                     WHERE state = 'active' AND finished_at IS NULL) open
      WHERE first <= reach ORDER BY served, id) s,
LATERAL (SELECT * FROM private.queue
         WHERE workload = s.workload AND first <= least(s.last, reach)
           AND last BETWEEN s.first AND coalesce((SELECT min(last) FROM private.queue
                                                  WHERE workload = s.workload AND last >= least(s.last, reach)), s.last)
           AND (avoid IS DISTINCT FROM ($2::bigint[])[1] OR NOT EXISTS (
                SELECT FROM private.live_workers WHERE id <> avoid AND last <= private.reach(kinds, max_b, s.kind)))
         ORDER BY last LIMIT 1 FOR UPDATE) q
LIMIT 1
