-- Stores runs, and adds them to the totals. It is one statement, since a round trip costs more than all its rows.
-- $1 is the runs, $2 their near misses, $3 the keys of those to audit, and $4 the workers whose totals they add to.
WITH report AS (
    INSERT INTO private.reports (lease_key, worker_id, solver_version, machine, sweep_id, keep_bounds, workload, first, last,
        work, seconds, candidates, checksum, counts, findings, max_log_epsilon, max_c_m, max_c_n1, max_c_n2, digest,
        near_misses, near_miss_checksum, near_miss_digest, near_misses_expected, listed, listed_expected,
        state, audit_of, tally_checked, mismatch, shortfall)
    SELECT lease_key, worker_id, solver_version, machine, sweep_id, keep_bounds, workload, first, last,
        work, seconds, candidates, checksum, counts, findings, max_log_epsilon, max_c_m, max_c_n1, max_c_n2, digest,
        near_misses, near_miss_checksum, near_miss_digest, near_misses_expected, listed, listed_expected,
        state, audit_of, tally_checked, mismatch, shortfall
    FROM json_populate_recordset(NULL::private.reports, $1::json)
    RETURNING *
), counted AS (
    SELECT * FROM report WHERE state = 'counted'
),

listed AS (
    INSERT INTO private.near_misses (report_id, b, x, z, j, k, closeness)
    SELECT id, b, x, z, j, k, closeness
    FROM json_to_recordset($2::json) AS n (lease_key bytea, b numeric, x bigint, z numeric, j bigint, k bigint, closeness float8)
    JOIN report USING (lease_key) WHERE state IN ('counted', 'audit')
),

-- Also a range whose earlier dispute was cut short: the same worker may have made the same mistake.
audited AS (
    INSERT INTO private.audits (report_id, worker_id, sweep_id, workload, first, last, run_by, run_on)
    SELECT id, worker_id, sweep_id, workload, first, last, ARRAY[worker_id], array_remove(ARRAY[machine], NULL) FROM counted c
    WHERE lease_key = ANY($3) OR worker_id <> 0 AND EXISTS (
        SELECT FROM private.reports WHERE mismatch IS NOT NULL AND state = 'audit' AND NOT upheld
                                      AND workload = c.workload AND last >= c.first AND first <= c.last)
    RETURNING worker_id
),

-- Those that a requeued report has left behind. OFFSET 0 keeps this to one use of the index for each range.
old_bounds AS (
    DELETE FROM private.bounds WHERE b = ANY(ARRAY(
        SELECT b FROM counted, LATERAL (SELECT b FROM private.bounds
                                        WHERE b BETWEEN private.narrow(first) AND private.narrow(last) OFFSET 0) o
        WHERE workload = 'paper'))
),

activity AS (
    INSERT INTO private.activity AS a
    SELECT date_trunc('minute', now()), sweep_id, pg_backend_pid() % 1024, count(*), sum(candidates), sum(last - first + 1),
           sum(work), least(coalesce(sum(near_misses), 0), 9e18), coalesce(sum(near_misses_expected), 0)
    FROM counted WHERE worker_id = ANY($4) GROUP BY sweep_id
    ON CONFLICT (minute, sweep_id, shard) DO UPDATE
    SET ranges = a.ranges + excluded.ranges, candidates = a.candidates + excluded.candidates,
        b_values = a.b_values + excluded.b_values, work = a.work + excluded.work,
        near_misses = least(a.near_misses::numeric + excluded.near_misses, 9e18),
        near_misses_expected = a.near_misses_expected + excluded.near_misses_expected
),

-- A worker's totals are those of the main system, since the released views show them. Its recent sums take in all near misses.
new AS (
    SELECT worker_id, count(*) FILTER (WHERE is_audit AND is_main) AS audits, count(*) FILTER (WHERE is_audit AND NOT is_main) AS other_audits,
           count(*) FILTER (WHERE is_counted AND is_main) AS ranges, count(*) FILTER (WHERE is_counted AND NOT is_main) AS other_ranges,
           coalesce(sum(seconds) FILTER (WHERE is_main), 0) AS seconds,
           coalesce(sum(candidates) FILTER (WHERE is_counted AND is_main), 0) AS candidates,
           coalesce(sum(near_misses) FILTER (WHERE is_counted AND is_main), 0) AS main_found,
           coalesce(sum(near_misses_expected) FILTER (WHERE is_counted AND is_main), 0) AS main_expected,
           min(id) FILTER (WHERE is_counted) AS first_id,
           coalesce(sum(near_misses) FILTER (WHERE is_counted), 0) AS found,
           coalesce(sum(near_misses_expected) FILTER (WHERE is_counted), 0) AS expected,
           coalesce(sum(listed) FILTER (WHERE is_counted), 0) AS listed,
           coalesce(sum(listed_expected) FILTER (WHERE is_counted), 0) AS listed_expected
    FROM (SELECT *, state = 'counted' AS is_counted, state = 'audit' AS is_audit, private.is_main(workload) FROM report) r
    GROUP BY worker_id
)
UPDATE private.workers w
SET ranges = w.ranges + new.ranges, audits = w.audits + new.audits, candidates = w.candidates + new.candidates,
    seconds = w.seconds + new.seconds, last_seen = now(),
    other_ranges = w.other_ranges + new.other_ranges, other_audits = w.other_audits + new.other_audits,
    on_probation = on_probation AND w.id NOT IN (TABLE audited),
    near_misses = least(w.near_misses + new.main_found, 9e18), near_misses_expected = w.near_misses_expected + new.main_expected,
    recent_since = coalesce(recent_since, new.first_id),
    recent_count = least(recent_count + new.found, 9e18), recent_expected = recent_expected + new.expected,
    recent_listed = recent_listed + new.listed, recent_listed_expected = recent_listed_expected + new.listed_expected
FROM new WHERE w.id = new.worker_id AND w.id = ANY($4) AND invite_id IS NOT NULL
