-- Gives the report $1 the audit state $2, and closes its audit if $3. Otherwise the audit waits: urgent if $4,
-- for a run with near misses if $5, and having been run by the workers $6 on the machines $7.
WITH report AS (
    UPDATE private.reports SET audit = $2 WHERE id = $1 RETURNING *
), closed AS (
    DELETE FROM private.audits WHERE report_id = $1 AND $3
)
INSERT INTO private.audits (report_id, worker_id, sweep_id, workload, first, last, urgent, needs_near_misses, run_by, run_on, unproved)
SELECT id, worker_id, sweep_id, workload, first, last, $4, $5, $6, array_remove($7, NULL), unproved IS NOT NULL
FROM report WHERE NOT $3
ON CONFLICT (report_id) DO UPDATE
SET urgent = $4, needs_near_misses = $5, run_by = $6, run_on = excluded.run_on, unproved = excluded.unproved,
    waiting_since = now()
