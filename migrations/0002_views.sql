-- The views, which are the public interface, and the private ones that they are built from.

-- Counted reports on which two runs disagree. They hold their place and prove nothing.
CREATE VIEW private.disputed AS
SELECT id, method, b_from, b_to FROM private.reports WHERE state = 'counted' AND audit = 'disputed';

-- What is not settled although a counted report covers it. A confirmed exception is a hole in
-- both methods, whatever either reported.
CREATE VIEW private.holes AS
SELECT method::text, b AS b_from, b AS b_to FROM private.undecided
UNION ALL
SELECT m.name, e.b, e.b FROM private.exceptions e, (VALUES ('gap'), ('paper')) AS m (name) WHERE e.confirmed
UNION ALL
SELECT method, b_from, b_to FROM private.disputed;

-- What was submitted and has no counted report yet.
CREATE VIEW private.unfinished AS
SELECT method, b_from, b_to, work FROM private.queue
UNION ALL
SELECT method, b_from, b_to, work FROM private.leases WHERE state = 'held' AND audit_of IS NULL;

-- The same rows as `coverage`, found from what is left instead of what is done, so that the time
-- does not grow with the number of ranges. For displays that refresh.
CREATE VIEW private.quick_coverage AS
SELECT m.method, lower(part) AS b_from, upper(part) - 1 AS b_to
FROM (VALUES ('gap'), ('paper')) AS m (method),
LATERAL unnest(
    (SELECT range_agg(int8range(b_from, b_to, '[]')) FROM private.sweeps s WHERE s.method = m.method)
    - (SELECT coalesce(range_agg(int8range(b_from, b_to, '[]')), '{}') FROM private.unfinished u WHERE u.method = m.method)
    - (SELECT coalesce(range_agg(int8range(b_from, b_to, '[]')), '{}') FROM private.holes h WHERE h.method = m.method)
) AS part;

CREATE VIEW private.live_workers AS
SELECT w.id FROM private.workers w WHERE w.alive_until > now() AND w.barred IS NULL;

-- How far each sweep has come, whether or not it is paused or cancelled.
CREATE VIEW private.phases AS
SELECT s.id, CASE
    WHEN EXISTS (SELECT FROM private.unfinished u
                 WHERE u.method = s.method AND u.b_to >= s.b_from AND u.b_from <= s.b_to)
        THEN 'running'
    WHEN EXISTS (SELECT FROM private.disputed d
                 WHERE d.method = s.method AND d.b_to >= s.b_from AND d.b_from <= s.b_to)
        THEN 'auditing'
    -- An audit holds a sweep up only while a worker that may run it is alive. Of any two, one may.
    WHEN EXISTS (SELECT FROM (SELECT id FROM private.live_workers LIMIT 2) w
                 JOIN private.audits a ON a.worker_id <> w.id
                 JOIN private.sweeps owner ON owner.id = a.sweep_id
                 WHERE a.method = s.method AND a.b_to >= s.b_from AND a.b_from <= s.b_to
                   AND (owner.state <> 'paused' OR owner.id = s.id))
        THEN 'auditing'
    WHEN s.check_tally AND (SELECT r.b_from FROM private.reports r
                            WHERE r.state = 'counted' AND NOT r.tally_checked AND r.b_to >= s.b_from
                            ORDER BY r.b_to LIMIT 1) <= s.b_to
        THEN 'checking'
    ELSE 'done' END AS phase
FROM private.sweeps s;

CREATE VIEW public.coverage AS
SELECT m.method, lower(part) AS b_from, upper(part) - 1 AS b_to
FROM (VALUES ('gap'), ('paper')) AS m (method),
LATERAL unnest(
    (SELECT range_agg(int8range(b_from, b_to, '[]')) FROM private.reports r
     WHERE r.method = m.method AND r.state = 'counted')
    - (SELECT coalesce(range_agg(int8range(b_from, b_to, '[]')), '{}') FROM private.holes h WHERE h.method = m.method)
) AS part;

COMMENT ON VIEW public.coverage IS 'One row for each maximal interval of b that a method has settled: at most one solution for every a. Undecided b, exceptions and disputed ranges are left out.';
COMMENT ON COLUMN public.coverage.method IS 'gap or paper.';
COMMENT ON COLUMN public.coverage.b_from IS 'The least b of the interval, included.';
COMMENT ON COLUMN public.coverage.b_to IS 'The greatest b of the interval, included.';

CREATE VIEW public.ranges AS
SELECT r.method::text, r.b_from, r.b_to,
    CASE WHEN EXISTS (SELECT FROM private.exceptions e WHERE e.confirmed AND e.b BETWEEN r.b_from AND r.b_to)
             THEN 'exception'
         WHEN r.audit = 'disputed' OR EXISTS (SELECT FROM private.undecided u WHERE u.report_id = r.id)
             THEN 'undecided'
         ELSE 'settled' END AS verdict,
    r.candidates, r.checksum, r.max_log_epsilon, r.max_c_m, r.max_c_n1, r.max_c_n2,
    w.name AS worker, r.solver_version, r.seconds, r.finished_at, r.audit, r.tally_checked,
    r.sweep_id AS sweep
FROM private.reports r LEFT JOIN private.workers w ON w.id = r.worker_id
WHERE r.state = 'counted';

COMMENT ON VIEW public.ranges IS 'One row for each finished range, counted once. Ranges of one method never overlap.';
COMMENT ON COLUMN public.ranges.method IS 'gap or paper.';
COMMENT ON COLUMN public.ranges.b_from IS 'The least b of the range, included.';
COMMENT ON COLUMN public.ranges.b_to IS 'The greatest b of the range, included.';
COMMENT ON COLUMN public.ranges.verdict IS 'settled; exception if it holds a confirmed one; undecided if it holds an open case or is disputed.';
COMMENT ON COLUMN public.ranges.candidates IS 'How many candidates the range has. Counts add up over ranges.';
COMMENT ON COLUMN public.ranges.checksum IS 'The sum of the candidates'' z modulo 2^63. To combine ranges: sum(checksum) % 9223372036854775808.';
COMMENT ON COLUMN public.ranges.max_log_epsilon IS 'The largest log_epsilon in the range. NULL for the gap method.';
COMMENT ON COLUMN public.ranges.max_c_m IS 'The largest c_m in the range. NULL for the gap method.';
COMMENT ON COLUMN public.ranges.max_c_n1 IS 'The largest c_n1 in the range. NULL for the gap method.';
COMMENT ON COLUMN public.ranges.max_c_n2 IS 'The largest c_n2 in the range. NULL for the gap method.';
COMMENT ON COLUMN public.ranges.worker IS 'The name of the worker that computed it.';
COMMENT ON COLUMN public.ranges.solver_version IS 'The version of the solver that computed it.';
COMMENT ON COLUMN public.ranges.seconds IS 'The wall-clock time that the worker took.';
COMMENT ON COLUMN public.ranges.finished_at IS 'When the report was stored.';
COMMENT ON COLUMN public.ranges.audit IS 'unaudited; passed if another worker got the same result; disputed while a mismatch waits for a third run.';
COMMENT ON COLUMN public.ranges.tally_checked IS 'Whether the closed form has confirmed the tally. NULL where that check does not apply.';
COMMENT ON COLUMN public.ranges.sweep IS 'The id of the sweep that it was handed out for.';

CREATE VIEW public.bounds AS
SELECT o.b, o.log_epsilon, o.c_m, o.c_n1, o.c_n2, o.candidates,
    CASE WHEN o.b IN (SELECT b FROM private.exceptions WHERE confirmed) THEN 'exception'
         WHEN o.b IN (SELECT b FROM private.undecided WHERE method = 'paper') THEN 'undecided'
         WHEN o.b <@ (SELECT range_agg(int8range(b_from, b_to, '[]'))
                      FROM private.disputed WHERE method = 'paper') THEN 'undecided'
         ELSE 'settled' END AS verdict
FROM private.bounds o
WHERE NOT o.b <@ (SELECT coalesce(range_agg(int8range(b_from, b_to, '[]')), '{}')
                  FROM private.unfinished WHERE method = 'paper');

COMMENT ON VIEW public.bounds IS 'One row for each non-square b that the paper''s method has swept, unless the sweep was submitted with --summary-only. The bounds are NULL if b was left undecided before they were known.';
COMMENT ON COLUMN public.bounds.b IS 'The coefficient in z^2 - b*x^2 = 1.';
COMMENT ON COLUMN public.bounds.log_epsilon IS 'The natural logarithm of the least solution epsilon of z^2 - b*x^2 = 1.';
COMMENT ON COLUMN public.bounds.c_m IS 'Matveev''s bound: every solution has m < c_m.';
COMMENT ON COLUMN public.bounds.c_n1 IS 'The smaller of two solutions has n <= c_n1, or is X_1 <= sqrt(b + 1).';
COMMENT ON COLUMN public.bounds.c_n2 IS 'The larger of two solutions has n <= c_n2. It is 0 if no candidate needed reducing.';
COMMENT ON COLUMN public.bounds.candidates IS 'How many values the smaller of two solutions could take.';
COMMENT ON COLUMN public.bounds.verdict IS 'settled, exception, or undecided (also while its range is disputed).';

CREATE VIEW public.exceptions AS
SELECT e.b, e.x1, e.x2, e.a, e.confirmed, e.method::text, w.name AS worker, e.reported_at
FROM private.exceptions e JOIN private.workers w ON w.id = e.worker_id;

COMMENT ON VIEW public.exceptions IS 'One row for each pair of solutions that a worker has ever claimed. Only confirmed rows are exceptions.';
COMMENT ON COLUMN public.exceptions.b IS 'The coefficient in z^2 - b*x^2 = 1.';
COMMENT ON COLUMN public.exceptions.x1 IS 'The smaller x.';
COMMENT ON COLUMN public.exceptions.x2 IS 'The larger x.';
COMMENT ON COLUMN public.exceptions.a IS 'gcd(x1^2 - 1, x2^2 - 1): if confirmed, the largest a with both solutions.';
COMMENT ON COLUMN public.exceptions.confirmed IS 'True if the coordinator''s exact arithmetic confirms the claim, false if it refutes it.';
COMMENT ON COLUMN public.exceptions.method IS 'The method that first reported it.';
COMMENT ON COLUMN public.exceptions.worker IS 'The name of the worker that first reported it.';
COMMENT ON COLUMN public.exceptions.reported_at IS 'When it was first reported.';

CREATE VIEW public.undecided AS
SELECT b, x, reason, method::text FROM private.undecided;

COMMENT ON VIEW public.undecided IS 'One row for each case that a method left open: no proof and no exception.';
COMMENT ON COLUMN public.undecided.b IS 'The b left open.';
COMMENT ON COLUMN public.undecided.x IS 'The candidate at fault. NULL if the work did not get that far.';
COMMENT ON COLUMN public.undecided.reason IS 'Why it is open.';
COMMENT ON COLUMN public.undecided.method IS 'The method that left it open. The other may have settled it.';

CREATE VIEW public.progress AS
SELECT s.id, s.name, s.method::text, s.b_from, s.b_to, shown.state,
    CASE WHEN p.phase <> 'running' THEN 1
         ELSE greatest(0, least(0.9999, round(1e9 * (1 - rest.work / greatest(s.work, 1e-300))) / 1e9))
    END::double precision AS done,
    speed.rate, speed.candidates_per_second,
    CASE WHEN shown.state = 'running' AND speed.rate > 0
         THEN make_interval(secs => round(least(rest.work / speed.rate, 3e10))) END AS eta,
    CASE WHEN s.method <> 'gap' THEN NULL
         WHEN NOT s.check_tally THEN 'skipped'
         WHEN p.phase = 'done' THEN 'passed'
         WHEN p.phase = 'checking' AND s.state = 'active' THEN 'running'
         WHEN s.tally_faults > 0 THEN 'failed'
         ELSE 'pending' END AS tally_check,
    s.tally_faults,
    (SELECT count(DISTINCT u.b) FROM private.undecided u
     WHERE u.method = s.method AND u.b BETWEEN s.b_from AND s.b_to) AS undecided,
    (SELECT count(*) FROM private.exceptions e WHERE e.confirmed AND e.b BETWEEN s.b_from AND s.b_to) AS exceptions,
    s.submitted_at, CASE WHEN shown.state = 'done' THEN coalesce(s.finished_at, now()) END AS finished_at
FROM private.sweeps s
JOIN (SELECT * FROM private.phases OFFSET 0) p USING (id),
LATERAL (SELECT CASE s.state WHEN 'active' THEN p.phase ELSE s.state END AS state) shown,
LATERAL (
    SELECT coalesce(sum(u.work * ((least(u.b_to, s.b_to) - greatest(u.b_from, s.b_from) + 1)::double precision
                                  / (u.b_to - u.b_from + 1))), 0) AS work
    FROM private.unfinished u
    WHERE p.phase = 'running' AND u.method = s.method AND u.b_to >= s.b_from AND u.b_from <= s.b_to
) rest,
LATERAL (SELECT greatest(s.started_at, date_trunc('minute', now() - interval '10 minutes')) AS since) recent,
LATERAL (
    SELECT sum(a.work) / greatest(date_part('epoch', now() - recent.since), 1) AS rate,
           sum(a.candidates)::double precision / greatest(date_part('epoch', now() - recent.since), 1) AS candidates_per_second
    FROM private.activity a
    WHERE shown.state = 'running' AND s.started_at IS NOT NULL
      AND a.sweep_id = s.id AND a.minute >= date_trunc('minute', recent.since)
) speed;

COMMENT ON VIEW public.progress IS 'One row for each sweep.';
COMMENT ON COLUMN public.progress.id IS 'The number of the sweep.';
COMMENT ON COLUMN public.progress.name IS 'The name given to submit.';
COMMENT ON COLUMN public.progress.method IS 'gap or paper.';
COMMENT ON COLUMN public.progress.b_from IS 'The least b of the sweep, included.';
COMMENT ON COLUMN public.progress.b_to IS 'The greatest b of the sweep, included.';
COMMENT ON COLUMN public.progress.state IS 'running, auditing, checking, done, paused or cancelled. Done means swept; coverage says what is settled.';
COMMENT ON COLUMN public.progress.done IS 'The share of the work that is done, from 0 to 1. It is not the share of the values of b.';
COMMENT ON COLUMN public.progress.rate IS 'Work finished each second over the last ten minutes, in nominal cores. NULL unless running.';
COMMENT ON COLUMN public.progress.candidates_per_second IS 'Candidates finished each second over the last ten minutes. NULL unless running.';
COMMENT ON COLUMN public.progress.eta IS 'The time left at that rate. NULL if it is not known.';
COMMENT ON COLUMN public.progress.tally_check IS 'The closed-form check at the end of a gap sweep: pending, running, passed, skipped, or failed while ranges are redone. NULL for the paper''s method.';
COMMENT ON COLUMN public.progress.tally_faults IS 'How many ranges have failed that check and been requeued.';
COMMENT ON COLUMN public.progress.undecided IS 'How many b of the sweep are undecided.';
COMMENT ON COLUMN public.progress.exceptions IS 'How many confirmed exceptions lie in the sweep.';
COMMENT ON COLUMN public.progress.submitted_at IS 'When it was submitted.';
COMMENT ON COLUMN public.progress.finished_at IS 'When it was done. NULL until then.';

CREATE VIEW public.workers AS
SELECT w.id, w.name, i.name AS invite,
    CASE WHEN w.barred IS NOT NULL THEN 'barred'
         WHEN i.revoked_at IS NOT NULL THEN 'revoked'
         WHEN w.alive_until <= now() THEN 'offline'
         WHEN w.id IN (SELECT worker_id FROM private.leases WHERE state = 'held') THEN 'working'
         ELSE 'idle' END AS state,
    w.barred AS barred_because, w.threads, w.kernel, w.solver_version, w.first_seen, w.last_seen,
    w.ranges, w.audits, w.candidates, w.seconds
FROM private.workers w JOIN private.invites i ON i.id = w.invite_id;

COMMENT ON VIEW public.workers IS 'One row for each worker that has ever joined. The totals include work that was later requeued.';
COMMENT ON COLUMN public.workers.id IS 'The number of the worker.';
COMMENT ON COLUMN public.workers.name IS 'The name that it gave.';
COMMENT ON COLUMN public.workers.invite IS 'The name of the invitation that it joined with.';
COMMENT ON COLUMN public.workers.state IS 'working, idle, offline, barred or revoked.';
COMMENT ON COLUMN public.workers.barred_because IS 'Why it is barred. NULL if it is not.';
COMMENT ON COLUMN public.workers.threads IS 'How many threads it uses.';
COMMENT ON COLUMN public.workers.kernel IS 'The fast path that its processor runs.';
COMMENT ON COLUMN public.workers.solver_version IS 'The version of its solver.';
COMMENT ON COLUMN public.workers.first_seen IS 'When it first joined.';
COMMENT ON COLUMN public.workers.last_seen IS 'When it was last heard from.';
COMMENT ON COLUMN public.workers.ranges IS 'How many ranges it has finished, audits aside.';
COMMENT ON COLUMN public.workers.audits IS 'How many ranges of other workers it has recomputed.';
COMMENT ON COLUMN public.workers.candidates IS 'How many candidates its ranges had.';
COMMENT ON COLUMN public.workers.seconds IS 'The wall-clock time that its ranges and audits took.';

CREATE VIEW public.mismatches AS
SELECT r.method::text, r.b_from, r.b_to, w.name AS worker, r.solver_version, r.candidates, r.checksum,
    r.mismatch AS found_by,
    CASE WHEN r.state = 'wrong' THEN 'wrong'
         WHEN r.state = 'withdrawn' THEN 'withdrawn'
         WHEN coalesce(r.audit_of, r.id) IN (SELECT id FROM private.disputed) THEN 'pending'
         ELSE 'upheld' END AS outcome,
    r.finished_at
FROM private.reports r JOIN private.workers w ON w.id = r.worker_id
WHERE r.mismatch IS NOT NULL;

COMMENT ON VIEW public.mismatches IS 'One row for each run of a range that disagreed with another run or with a check. They are kept for ever.';
COMMENT ON COLUMN public.mismatches.method IS 'gap or paper.';
COMMENT ON COLUMN public.mismatches.b_from IS 'The least b of the range, included.';
COMMENT ON COLUMN public.mismatches.b_to IS 'The greatest b of the range, included.';
COMMENT ON COLUMN public.mismatches.worker IS 'The name of the worker that made this run.';
COMMENT ON COLUMN public.mismatches.solver_version IS 'The version of its solver.';
COMMENT ON COLUMN public.mismatches.candidates IS 'The count of candidates that it reported.';
COMMENT ON COLUMN public.mismatches.checksum IS 'The checksum that it reported.';
COMMENT ON COLUMN public.mismatches.found_by IS 'audit, tally check or exact arithmetic.';
COMMENT ON COLUMN public.mismatches.outcome IS 'pending, upheld, wrong, or withdrawn before it was decided.';
COMMENT ON COLUMN public.mismatches.finished_at IS 'When the run was stored.';

CREATE VIEW public.throughput AS
SELECT a.minute, s.method::text, sum(a.ranges)::bigint AS ranges, sum(a.candidates) AS candidates,
    sum(a.b_values) AS b_values, sum(a.work) AS work
FROM private.activity a JOIN private.sweeps s ON s.id = a.sweep_id
GROUP BY a.minute, s.method;

COMMENT ON VIEW public.throughput IS 'One row for each minute and method in which a range was finished. Audits are left out.';
COMMENT ON COLUMN public.throughput.minute IS 'The start of the minute.';
COMMENT ON COLUMN public.throughput.method IS 'gap or paper.';
COMMENT ON COLUMN public.throughput.ranges IS 'How many ranges were finished.';
COMMENT ON COLUMN public.throughput.candidates IS 'How many candidates they had.';
COMMENT ON COLUMN public.throughput.b_values IS 'How many values of b they held.';
COMMENT ON COLUMN public.throughput.work IS 'Their work, in seconds of one nominal core.';

CREATE VIEW public.invites AS
SELECT name, created_at, revoked_at FROM private.invites;

COMMENT ON VIEW public.invites IS 'One row for each invitation. Tokens are not shown, nor stored.';
COMMENT ON COLUMN public.invites.name IS 'The name that revoke takes.';
COMMENT ON COLUMN public.invites.created_at IS 'When it was made.';
COMMENT ON COLUMN public.invites.revoked_at IS 'When it was revoked. NULL while it is valid.';

CREATE FUNCTION public.verdict(b bigint) RETURNS text
LANGUAGE sql STABLE STRICT SECURITY DEFINER SET search_path = pg_catalog, pg_temp
AS $$
    WITH covering AS (
        SELECT r.audit = 'disputed'
               OR EXISTS (SELECT FROM private.undecided u WHERE u.b = $1 AND u.report_id = r.id) AS left_open
        FROM (VALUES ('gap'), ('paper')) AS m (method),
        LATERAL (SELECT id, b_from, audit FROM private.reports
                 WHERE state = 'counted' AND method = m.method AND b_to >= $1 ORDER BY b_to LIMIT 1) r
        WHERE r.b_from <= $1
    )
    SELECT CASE WHEN EXISTS (SELECT FROM private.exceptions e WHERE e.b = $1 AND e.confirmed) THEN 'exception'
                WHEN EXISTS (SELECT FROM covering WHERE NOT left_open) THEN 'settled'
                WHEN EXISTS (SELECT FROM covering) THEN 'undecided'
                ELSE 'not swept' END
$$;

-- For 1e12. A cast alone would round 2.5, and answer for another b.
CREATE FUNCTION public.verdict(b numeric) RETURNS text
LANGUAGE plpgsql STABLE STRICT
AS $$
BEGIN
    IF b <> trunc(b) OR abs(b) > 9000000000000000000 THEN
        RAISE 'b must be a whole number up to 9e18, not %', b USING ERRCODE = 'invalid_parameter_value';
    END IF;
    RETURN public.verdict(b::bigint);
END
$$;

-- For 10^12, which PostgreSQL computes in floating point.
CREATE FUNCTION public.verdict(b double precision) RETURNS text
LANGUAGE plpgsql STABLE STRICT
AS $$
BEGIN
    IF b <> trunc(b) OR abs(b) >= 9007199254740992 THEN
        RAISE 'b = % is not an exact whole number: write it in digits, or like 1e17 + 3', b
            USING ERRCODE = 'invalid_parameter_value';
    END IF;
    RETURN public.verdict(b::bigint);
END
$$;

COMMENT ON FUNCTION public.verdict(bigint) IS 'The answer for one b: settled (by either method), exception, undecided, or not swept.';
COMMENT ON FUNCTION public.verdict(numeric) IS 'verdict(bigint), for a whole number written like 1e12.';
COMMENT ON FUNCTION public.verdict(double precision) IS 'verdict(bigint), for a whole number below 2^53 written like 10^12.';
