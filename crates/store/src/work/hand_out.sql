-- Moves pieces of the queue's row $1, $2, $3 into leases. $4 and $5 are the start and the work of what is left, if anything.
-- $6 is the sweep, $7 whether to keep bounds, $8 the row's failures, and $9 the pieces.
WITH shortened AS (
    UPDATE private.queue SET first = $4, work = $5 WHERE workload = $1 AND last = $3 AND $4 IS NOT NULL
), emptied AS (
    DELETE FROM private.queue WHERE workload = $1 AND last = $3 AND $4 IS NULL
), leased AS (
    INSERT INTO private.leases (workload, sweep_id, keep_bounds, failures,
                                key, worker_id, solver_version, first, last, work, expires_at)
    SELECT $1, $6, $7, $8, key, worker_id, solver_version, first, last, work,
           clock_timestamp() + make_interval(secs => silence)
    FROM json_to_recordset($9::json) AS piece (key bytea, worker_id bigint, solver_version text, silence float8,
                                               first numeric, last numeric, work float8)
    RETURNING *
), served AS (
    UPDATE private.sweeps
    SET served = served + (SELECT coalesce(sum(work), 0) FROM leased), started_at = coalesce(started_at, now())
    WHERE id = $6
)
SELECT * FROM leased ORDER BY first
