-- Deletes the held leases that these reports answer exactly, and for which a summary is enough.
WITH answered AS (
    SELECT r.key, r.n
    FROM unnest($1, $2, $3, $4, $5, $6) WITH ORDINALITY AS r (key, worker_id, solver_version, workload, first, last, n),
    LATERAL (SELECT FROM private.leases l
             WHERE (l.key, l.worker_id, l.solver_version, l.workload, l.first, l.last)
                 = (r.key, r.worker_id, r.solver_version, r.workload, r.first, r.last)
               AND l.state = 'held' AND l.audit_of IS NULL AND NOT l.keep_bounds
               AND NOT EXISTS (SELECT FROM private.confirmed
                               WHERE workload = l.workload AND at BETWEEN l.first AND l.last OFFSET 0)
             FOR UPDATE OF l SKIP LOCKED) locked)
DELETE FROM private.leases l USING answered WHERE l.key = answered.key
RETURNING n - 1 AS place, l.*
