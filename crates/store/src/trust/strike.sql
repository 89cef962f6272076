-- Gives the runs $1 the state $2, and puts the ranges of those that counted back in the queue.
WITH struck AS (
    UPDATE private.reports SET state = $2 WHERE id = ANY($1) AND state IN ('counted', 'audit')
    RETURNING id, worker_id, audit_of, workload, first, last, work
), cases AS (
    DELETE FROM private.undecided WHERE report_id IN (SELECT id FROM struck)
), audits AS (
    DELETE FROM private.audits WHERE report_id IN (SELECT id FROM struck) RETURNING worker_id
), probation AS (
    UPDATE private.workers SET on_probation = true WHERE id IN (TABLE audits)
), requeued AS (
    INSERT INTO private.queue (workload, first, last, work)
    SELECT workload, first, last, work FROM struck WHERE audit_of IS NULL
)
SELECT id, worker_id, audit_of FROM struck
