-- Every view as it now is. This runs after the last migration, in the same transaction.
-- A view keeps the comments and the rights that it had.

---------------------------------------------------------------------------------------------------
-- The rules that several statements share. They hold for every workload.

-- The greatest value that a worker can be given in a workload of this kind. NULL if it lacks the kind.
CREATE OR REPLACE FUNCTION private.reach(kinds text[], max_b numeric, kind text) RETURNS numeric IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN kind = ANY (kinds) THEN max_b END;

-- Each confirmed finding, under every workload of its problem, whichever found it.
CREATE VIEW private.confirmed AS
SELECT l.key AS workload, f.at, f.parameters, f.known FROM private.findings f JOIN private.workloads l USING (problem)
WHERE f.confirmed;

-- Counted reports that another run has contradicted. They hold their place and prove nothing.
CREATE VIEW private.disputed AS
SELECT id, workload, first, last FROM private.reports WHERE state = 'counted' AND audit = 'disputed';

-- Counted reports that may not be cited until their audit has passed.
CREATE VIEW private.withheld AS
SELECT report_id AS id, workload, first, last FROM private.audits WHERE urgent OR unproved;

-- What is not settled although a counted report covers it.
CREATE VIEW private.holes AS
SELECT workload, at AS first, at AS last FROM private.undecided
UNION ALL
SELECT workload, at, at FROM private.confirmed WHERE NOT known
UNION ALL
SELECT workload, first, last FROM private.disputed;

-- What was submitted and has no counted report yet.
CREATE VIEW private.unfinished AS
SELECT workload, first, last, work FROM private.queue
UNION ALL
SELECT workload, first, last, work FROM private.leases WHERE state = 'held' AND audit_of IS NULL;

-- Each workload's values by what is known of them. Only the columns that are asked for are worked out.
CREATE VIEW private.axes AS
SELECT l.key::text AS workload,
    (SELECT range_agg(private.span(first, last)) FROM private.sweeps WHERE workload = l.key) AS submitted,
    (SELECT coalesce(range_agg(private.span(first, last)), '{}') FROM private.unfinished WHERE workload = l.key) AS unfinished,
    (SELECT range_agg(private.span(first, last)) FROM private.reports WHERE workload = l.key AND state = 'counted') AS counted,
    -- A recount where there is one, or else an audit.
    (SELECT range_agg(private.span(first, last)) FROM private.reports
     WHERE workload = l.key AND state = 'counted' AND coalesce(tally_checked, audit = 'passed')) AS checked,
    (SELECT coalesce(range_agg(private.span(first, last)), '{}') FROM private.withheld WHERE workload = l.key) AS withheld,
    (SELECT coalesce(range_agg(private.span(first, last)), '{}') FROM private.holes WHERE workload = l.key) AS holes
FROM private.workloads l;

CREATE VIEW private.coverage AS
SELECT workload, lower(part) AS first, upper(part) - 1 AS last FROM private.axes, unnest(counted - holes) AS part;

-- The same rows, found from what is left instead of what is done, so that the time does not grow
-- with the number of ranges. For displays that refresh.
CREATE VIEW private.quick_coverage AS
SELECT workload, lower(part) AS first, upper(part) - 1 AS last FROM private.axes, unnest(submitted - unfinished - holes) AS part;

-- Only a call in good standing keeps a worker alive, and losing that standing ends it at once.
CREATE VIEW private.live_workers AS
SELECT id, machine, kinds, max_b, finds_near_misses FROM private.workers WHERE alive_until > now();

-- Each waiting audit with each live worker that may run it. After five failures it is left to
-- those that have not failed on it.
CREATE VIEW private.auditors AS
SELECT a.report_id, a.sweep_id, a.workload, a.first, a.last, w.id AS worker_id,
    w.machine IS NULL OR w.machine <> ALL (a.run_on) AS is_elsewhere, a.lease_key IS NULL AS is_free
FROM private.audits a JOIN private.workloads l ON l.key = a.workload, private.live_workers w
WHERE w.id <> ALL (a.run_by) AND (a.failures < 5 OR w.id <> ALL (a.failed_by))
  AND (w.finds_near_misses OR NOT a.needs_near_misses) AND NOT a.overlong
  AND a.last <= private.reach(w.kinds, w.max_b, l.kind);

-- How far each sweep has come, whether or not it is paused or cancelled.
CREATE VIEW private.phases AS
SELECT s.id, CASE
    WHEN (SELECT first FROM private.unfinished WHERE workload = s.workload AND last >= s.first ORDER BY last LIMIT 1) <= s.last
        THEN 'running'
    WHEN (SELECT first FROM private.withheld WHERE workload = s.workload AND last >= s.first ORDER BY last LIMIT 1) <= s.last
        THEN 'auditing'
    -- Any other audit holds a sweep up only while a worker that may run it is alive.
    WHEN EXISTS (SELECT FROM private.auditors a JOIN private.sweeps owner ON owner.id = a.sweep_id
                 WHERE a.workload = s.workload AND a.first <= s.last
                   AND a.last BETWEEN s.first AND coalesce((SELECT min(last) FROM private.audits
                                                            WHERE workload = s.workload AND last >= s.last), s.last)
                   AND (owner.state <> 'paused' OR owner.id = s.id))
        THEN 'auditing'
    WHEN s.check_tally AND (SELECT first FROM private.reports
                            WHERE state = 'counted' AND NOT tally_checked AND workload = s.workload AND last >= s.first
                            ORDER BY last LIMIT 1) <= s.last
        THEN 'checking'
    ELSE 'done' END AS phase
FROM private.sweeps s;

-- The unfinished work of each open sweep. Their ends cut the axis into stretches, and each stretch
-- is added up once, however many sweeps share it.
CREATE VIEW private.work_left AS
SELECT id, sum(sign * below)::double precision AS work
FROM (
    SELECT id, sign, sum(part.work) OVER (PARTITION BY workload ORDER BY cut, id ROWS UNBOUNDED PRECEDING) - part.work AS below
    FROM (SELECT id, workload, sign, cut, lead(cut) OVER (PARTITION BY workload ORDER BY cut, id) AS next
          FROM private.sweeps, LATERAL (VALUES (-1, first), (1, last + 1)) AS ends (sign, cut)
          WHERE finished_at IS NULL) e,
    LATERAL (
        SELECT coalesce(sum(CASE WHEN first >= cut AND last < next THEN work
                                 ELSE work * (least(last + 1, next) - greatest(first, cut))::double precision
                                           / (last - first + 1) END), 0)::numeric AS work
        FROM ((SELECT * FROM private.unfinished WHERE workload = e.workload AND last >= cut AND last < next)
              UNION ALL
              (SELECT * FROM private.unfinished WHERE workload = e.workload AND last >= next ORDER BY last LIMIT 1)) u
        WHERE first < next AND cut < next
    ) part
) sums GROUP BY id;

-- The share of some work that is done. It is 1 only if nothing is left, which is given as NULL.
CREATE OR REPLACE FUNCTION private.share_done(rest double precision, whole double precision) RETURNS double precision
IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN rest IS NULL THEN 1
            ELSE least(0.9999, round(1e9 * (1 - rest / greatest(whole, rest, 1e-300))) / 1e9) END;

CREATE VIEW private.progress AS
SELECT s.id, s.name, s.workload::text, s.first, s.last, shown.state,
    private.share_done(rest.work, s.work) AS done,
    private.share_done(rest.work, coalesce(s.new_work, s.work)) AS new_work_done,
    speed.rate, speed.candidates_per_second,
    CASE WHEN shown.state = 'running' AND speed.rate > 0
         THEN make_interval(secs => round(least(rest.work / speed.rate, 3e10))) END AS eta,
    CASE WHEN NOT s.check_tally THEN 'skipped'
         WHEN p.phase = 'done' THEN 'passed'
         WHEN p.phase = 'checking' AND s.state = 'active' THEN 'running'
         WHEN s.tally_faults > 0 THEN 'failed'
         ELSE 'pending' END AS tally_check,
    s.tally_faults,
    (SELECT count(DISTINCT at) FROM private.undecided WHERE workload = s.workload AND at BETWEEN s.first AND s.last) AS undecided,
    (SELECT count(*) FROM private.confirmed WHERE workload = s.workload AND at BETWEEN s.first AND s.last AND NOT known) AS exceptions,
    s.submitted_at, CASE WHEN shown.state = 'done' THEN coalesce(s.finished_at, now()) END AS finished_at
FROM private.sweeps s,
LATERAL (SELECT phase FROM private.phases WHERE id = s.id OFFSET 0) p,
LATERAL (SELECT CASE s.state WHEN 'active' THEN p.phase ELSE s.state END AS state) shown,
-- An object, so that no plan can work it out again for each sweep.
LATERAL (SELECT CASE WHEN p.phase = 'running' THEN
    coalesce(((SELECT jsonb_object_agg(id, work) FROM private.work_left) ->> s.id::text)::double precision, 0) END AS work OFFSET 0) rest,
LATERAL (SELECT greatest(s.started_at, date_trunc('minute', now() - interval '10 minutes')) AS since) recent,
LATERAL (
    SELECT sum(a.work) / greatest(date_part('epoch', now() - recent.since), 1) AS rate,
           sum(a.candidates)::double precision / greatest(date_part('epoch', now() - recent.since), 1) AS candidates_per_second
    FROM private.activity a
    WHERE shown.state = 'running' AND s.started_at IS NOT NULL
      AND a.sweep_id = s.id AND a.minute >= date_trunc('minute', recent.since)
) speed;

-- The counted reports, each with its verdict and the name of its worker.
CREATE VIEW private.finished AS
SELECT r.*, w.name AS worker,
    CASE WHEN EXISTS (SELECT FROM private.confirmed WHERE workload = r.workload AND at BETWEEN r.first AND r.last AND NOT known)
             THEN 'exception'
         WHEN r.audit = 'disputed' OR EXISTS (SELECT FROM private.undecided WHERE report_id = r.id) THEN 'undecided'
         ELSE 'settled' END AS verdict
FROM private.reports r LEFT JOIN private.workers w ON w.id = r.worker_id
WHERE r.state = 'counted';

-- How much of each kind of news there is for each workload that has a sweep. Each table is read once.
CREATE VIEW private.news AS
SELECT workload::text, problem, first_sweep, coalesce(exceptions, 0) AS exceptions, coalesce(known_findings, 0) AS known_findings,
    coalesce(refuted_claims, 0) AS refuted_claims, coalesce(open_cases, 0) AS open_cases, coalesce(disputed, 0) AS disputed,
    coalesce(audits_waiting, 0) AS audits_waiting, coalesce(doubted, 0) AS doubted, coalesce(unproved, 0) AS unproved
FROM (SELECT workload, min(id) AS first_sweep FROM private.sweeps GROUP BY workload) s
JOIN private.workloads ON key = workload
LEFT JOIN (SELECT problem, count(*) FILTER (WHERE confirmed AND NOT known) AS exceptions,
               count(*) FILTER (WHERE confirmed AND known) AS known_findings, count(*) FILTER (WHERE NOT confirmed) AS refuted_claims
           FROM private.findings GROUP BY problem) f USING (problem)
LEFT JOIN (SELECT workload, count(*) AS open_cases FROM private.undecided GROUP BY workload) u USING (workload)
LEFT JOIN (SELECT workload, count(*) AS disputed FROM private.disputed GROUP BY workload) d USING (workload)
LEFT JOIN (SELECT workload, count(*) AS audits_waiting, count(*) FILTER (WHERE unproved) AS unproved,
               count(*) FILTER (WHERE urgent AND (SELECT shortfall FROM private.reports WHERE id = report_id)) AS doubted
           FROM private.audits GROUP BY workload) a USING (workload);

---------------------------------------------------------------------------------------------------
-- The views for people. They cover every workload, and every value.

CREATE OR REPLACE VIEW public.citable AS
SELECT workload, lower(part) AS first, upper(part) - 1 AS last FROM private.axes, unnest(checked - withheld - holes) AS part;

COMMENT ON VIEW public.citable IS 'One row for each maximal interval that a workload has settled, and that may be cited.';
COMMENT ON COLUMN public.citable.workload IS 'What was swept, such as gap or paper.';
COMMENT ON COLUMN public.citable.first IS 'The least value of the interval, included.';
COMMENT ON COLUMN public.citable.last IS 'The greatest value of the interval, included.';

CREATE OR REPLACE VIEW public.results AS
SELECT workload::text, first, last, verdict, candidates::numeric AS count, checksum::numeric, worker, solver_version,
    seconds, finished_at, audit, tally_checked, sweep_id AS sweep, counts[1]::numeric AS solutions,
    id IN (SELECT id FROM private.withheld) AS withheld, near_misses, near_misses_expected
FROM private.finished;

COMMENT ON VIEW public.results IS 'One row for each finished range, counted once. Ranges of one workload never overlap.';
COMMENT ON COLUMN public.results.workload IS 'What was swept, such as gap or paper.';
COMMENT ON COLUMN public.results.first IS 'The least value of the range, included.';
COMMENT ON COLUMN public.results.last IS 'The greatest value of the range, included.';
COMMENT ON COLUMN public.results.verdict IS 'settled; exception if it holds a finding that is not known; undecided if it holds an open case or is disputed. Only citable says what may be cited.';
COMMENT ON COLUMN public.results.count IS 'How many cases the range has: its candidates, or the systems of a family. Counts add up over ranges.';
COMMENT ON COLUMN public.results.checksum IS 'A sum over those cases modulo 2^63. To combine ranges: sum(checksum) % 9223372036854775808.';
COMMENT ON COLUMN public.results.worker IS 'The name of the worker that computed it, or import:FILE.';
COMMENT ON COLUMN public.results.solver_version IS 'The version of the solver that computed it.';
COMMENT ON COLUMN public.results.seconds IS 'The wall-clock time that the worker took.';
COMMENT ON COLUMN public.results.finished_at IS 'When it was stored.';
COMMENT ON COLUMN public.results.audit IS 'unaudited; passed if another run got the same result; disputed while a mismatch waits for a third run.';
COMMENT ON COLUMN public.results.tally_checked IS 'Whether a recount has confirmed count and checksum. NULL where there is no recount.';
COMMENT ON COLUMN public.results.sweep IS 'The id of the sweep that it was handed out for, or that its import made.';
COMMENT ON COLUMN public.results.solutions IS 'For a family of systems, how many solutions its instances have; for triples, how many extensions. Otherwise NULL.';
COMMENT ON COLUMN public.results.withheld IS 'Whether it waits for an audit that was forced: by a dispute, by too few near misses, or by an import without evidence.';
COMMENT ON COLUMN public.results.near_misses IS 'How many near misses its run found, which is evidence of the work. NULL if it kept none.';
COMMENT ON COLUMN public.results.near_misses_expected IS 'How many an honest run finds on average.';

CREATE OR REPLACE VIEW public.findings AS
SELECT f.workload::text, f.at, f.parameters, f.known, w.name AS worker, f.reported_at
FROM private.findings f JOIN private.workers w ON w.id = f.worker_id WHERE f.confirmed;

COMMENT ON VIEW public.findings IS 'One row for each exception or other finding that exact arithmetic has confirmed.';
COMMENT ON COLUMN public.findings.workload IS 'The workload that first reported it. A finding of gap or paper holds for both.';
COMMENT ON COLUMN public.findings.at IS 'Its value of the parameter that is swept, such as b.';
COMMENT ON COLUMN public.findings.parameters IS 'The case, with each integer as a decimal string. For gap and paper: b, the two solutions x1 and x2, and the largest a that has both.';
COMMENT ON COLUMN public.findings.known IS 'Whether the statement allows for it. If not, it is an exception, and a hole in citable.';
COMMENT ON COLUMN public.findings.worker IS 'The name of the worker that first reported it.';
COMMENT ON COLUMN public.findings.reported_at IS 'When it was first reported.';

CREATE OR REPLACE VIEW public.open_cases AS SELECT workload::text, at, parameters, reason FROM private.undecided;

COMMENT ON VIEW public.open_cases IS 'One row for each case that a workload has left undecided. Its value is a hole in citable.';
COMMENT ON COLUMN public.open_cases.workload IS 'The workload that left it open.';
COMMENT ON COLUMN public.open_cases.at IS 'Its value of the parameter that is swept, such as b.';
COMMENT ON COLUMN public.open_cases.parameters IS 'The case as far as it is known, with each integer as a decimal string.';
COMMENT ON COLUMN public.open_cases.reason IS 'Why it is open.';

CREATE OR REPLACE VIEW public.workloads AS
SELECT workload, exceptions, known_findings, refuted_claims, open_cases, disputed, audits_waiting FROM private.news;

COMMENT ON VIEW public.workloads IS 'One row for each workload that has been submitted or imported.';
COMMENT ON COLUMN public.workloads.workload IS 'Its key, which the other views use: a name such as gap, or the text of a family.';
COMMENT ON COLUMN public.workloads.exceptions IS 'How many of its confirmed findings are not known. A finding of gap or paper counts for both.';
COMMENT ON COLUMN public.workloads.known_findings IS 'How many of its confirmed findings the statement allows for.';
COMMENT ON COLUMN public.workloads.refuted_claims IS 'How many findings were claimed that exact arithmetic refutes.';
COMMENT ON COLUMN public.workloads.open_cases IS 'How many cases it has left undecided.';
COMMENT ON COLUMN public.workloads.disputed IS 'How many of its ranges have runs that disagree, and so are not settled.';
COMMENT ON COLUMN public.workloads.audits_waiting IS 'How many of its ranges wait for a second run, or are having one.';

CREATE OR REPLACE VIEW public.sweeps AS
SELECT id, name, workload, first, last, state, new_work_done, eta, nullif(tally_check, 'skipped') AS tally_check,
    undecided, exceptions, submitted_at, finished_at
FROM private.progress;

COMMENT ON VIEW public.sweeps IS 'One row for each sweep, of any workload.';
COMMENT ON COLUMN public.sweeps.id IS 'The number of the sweep.';
COMMENT ON COLUMN public.sweeps.name IS 'The name given to submit, or import:FILE.';
COMMENT ON COLUMN public.sweeps.workload IS 'What it sweeps.';
COMMENT ON COLUMN public.sweeps.first IS 'Its least value, included.';
COMMENT ON COLUMN public.sweeps.last IS 'Its greatest value, included.';
COMMENT ON COLUMN public.sweeps.state IS 'running, auditing, checking, done, paused or cancelled. Done means swept; citable says what is proved.';
COMMENT ON COLUMN public.sweeps.new_work_done IS 'The share of its work that is done, from 0 to 1, apart from what was finished before it or imported since.';
COMMENT ON COLUMN public.sweeps.eta IS 'The time until its ranges are swept, at the rate of the last ten minutes. Audits and the recount may take longer. NULL if it is not known.';
COMMENT ON COLUMN public.sweeps.tally_check IS 'The recount of its tallies: pending, running, passed, or failed while ranges are redone. NULL if it has none.';
COMMENT ON COLUMN public.sweeps.undecided IS 'How many of its values have an open case.';
COMMENT ON COLUMN public.sweeps.exceptions IS 'How many confirmed findings that are not known lie in it.';
COMMENT ON COLUMN public.sweeps.submitted_at IS 'When it was submitted.';
COMMENT ON COLUMN public.sweeps.finished_at IS 'When it was done. NULL until then.';

CREATE OR REPLACE VIEW public.disagreements AS
SELECT r.workload::text, r.first, r.last, w.name AS worker, r.solver_version, r.candidates::numeric AS count, r.checksum::numeric,
    r.mismatch AS found_by,
    CASE WHEN r.state IN ('wrong', 'withdrawn') THEN r.state
         WHEN r.upheld THEN 'upheld'
         WHEN coalesce(r.audit_of, r.id) IN (SELECT id FROM private.disputed) THEN 'pending'
         ELSE 'withdrawn' END AS outcome,
    r.finished_at
FROM private.reports r JOIN private.workers w ON w.id = r.worker_id WHERE r.mismatch IS NOT NULL;

COMMENT ON VIEW public.disagreements IS 'One row for each run of a range that disagreed with another run or with a check.';
COMMENT ON COLUMN public.disagreements.workload IS 'What was swept.';
COMMENT ON COLUMN public.disagreements.first IS 'The least value of the range, included.';
COMMENT ON COLUMN public.disagreements.last IS 'The greatest value of the range, included.';
COMMENT ON COLUMN public.disagreements.worker IS 'The name of the worker that made the run.';
COMMENT ON COLUMN public.disagreements.solver_version IS 'The version of its solver.';
COMMENT ON COLUMN public.disagreements.count IS 'The count that it reported.';
COMMENT ON COLUMN public.disagreements.checksum IS 'The checksum that it reported.';
COMMENT ON COLUMN public.disagreements.found_by IS 'The check that showed the disagreement, such as an audit.';
COMMENT ON COLUMN public.disagreements.outcome IS 'pending, upheld, wrong, or withdrawn if it was taken back undecided.';
COMMENT ON COLUMN public.disagreements.finished_at IS 'When the run was stored.';

---------------------------------------------------------------------------------------------------
-- The released views. They show the main system alone. The schema `wide` has them with `numeric` for b.

CREATE OR REPLACE FUNCTION private.is_main(workload text) RETURNS boolean IMMUTABLE PARALLEL SAFE
RETURN workload IN ('gap', 'paper');

CREATE OR REPLACE VIEW wide.coverage AS
SELECT workload AS method, first AS b_from, last AS b_to FROM private.coverage WHERE private.is_main(workload);

CREATE OR REPLACE VIEW wide.checked_coverage AS
SELECT workload AS method, first AS b_from, last AS b_to FROM public.citable WHERE private.is_main(workload);

CREATE OR REPLACE VIEW wide.ranges AS
SELECT workload::text AS method, first AS b_from, last AS b_to, verdict, candidates, checksum,
    max_log_epsilon, max_c_m, max_c_n1, max_c_n2, worker, solver_version, seconds, finished_at, audit, tally_checked, sweep_id AS sweep
FROM private.finished WHERE private.is_main(workload);

CREATE OR REPLACE VIEW wide.exceptions AS
SELECT at AS b, (parameters ->> 'x1')::numeric AS x1, (parameters ->> 'x2')::numeric AS x2, (parameters ->> 'a')::numeric AS a,
    confirmed, workload::text AS method, w.name AS worker, reported_at
FROM private.findings f JOIN private.workers w ON w.id = f.worker_id WHERE problem = 'main';

CREATE OR REPLACE VIEW wide.undecided AS
SELECT at AS b, (parameters ->> 'x1')::numeric AS x, reason, workload::text AS method
FROM private.undecided WHERE private.is_main(workload);

CREATE OR REPLACE VIEW wide.progress AS
SELECT id, name, workload AS method, first AS b_from, last AS b_to, state, done, rate, candidates_per_second, eta,
    CASE workload WHEN 'gap' THEN tally_check END AS tally_check, tally_faults, undecided, exceptions, submitted_at, finished_at
FROM private.progress WHERE private.is_main(workload);

CREATE OR REPLACE VIEW private.invited_workers AS
SELECT w.id, w.name, i.name AS invite,
    CASE WHEN w.barred IS NOT NULL THEN 'barred'
         WHEN i.revoked_at IS NOT NULL THEN 'revoked'
         WHEN w.alive_until <= now() THEN 'offline'
         WHEN w.id IN (SELECT worker_id FROM private.leases WHERE state = 'held') THEN 'working'
         ELSE 'idle' END AS state,
    w.barred AS barred_because, w.threads, w.kernel, w.solver_version, w.first_seen, w.last_seen,
    w.ranges, w.audits, w.candidates, w.seconds, w.near_misses, w.near_misses_expected, w.shortfalls, w.other_ranges, w.other_audits
FROM private.workers w JOIN private.invites i ON i.id = w.invite_id;

CREATE OR REPLACE VIEW wide.workers AS
SELECT id, name, invite, state, barred_because, threads, kernel, solver_version, first_seen, last_seen,
    ranges, audits, candidates, seconds
FROM private.invited_workers;

CREATE OR REPLACE VIEW wide.mismatches AS
SELECT workload AS method, first AS b_from, last AS b_to, worker, solver_version,
    count::bigint AS candidates, checksum::bigint, found_by, outcome, finished_at
FROM public.disagreements WHERE private.is_main(workload);

CREATE OR REPLACE VIEW wide.audits AS
SELECT r.workload::text AS method, r.first AS b_from, r.last AS b_to, r.worker,
    CASE WHEN a.report_id IS NULL THEN 'passed' WHEN a.lease_key IS NULL THEN 'waiting' ELSE 'running' END AS state,
    CASE WHEN r.mismatch IS NOT NULL THEN 'dispute' WHEN r.shortfall THEN 'shortfall'
         ELSE coalesce(r.unproved, 'routine') END AS reason,
    a.failures,
    CASE WHEN a.report_id IS NULL THEN (
        SELECT CASE WHEN bool_or(o.machine <> r.machine) THEN true
                    WHEN bool_and(coalesce(o.machine = r.machine, false)) THEN false END
        FROM private.reports o WHERE o.audit_of = r.id AND o.state = 'audit') END AS other_machine
FROM private.finished r LEFT JOIN private.audits a ON a.report_id = r.id
WHERE (r.audit = 'passed' OR a.report_id IS NOT NULL) AND private.is_main(r.workload);

CREATE OR REPLACE VIEW wide.near_misses AS
SELECT n.b, n.x, n.z, n.j, n.k, n.closeness, r.worker
FROM private.near_misses n JOIN private.finished r ON r.id = n.report_id WHERE r.workload = 'gap';

CREATE OR REPLACE VIEW wide.near_miss_counts AS
SELECT first AS b_from, last AS b_to, worker, candidates, near_misses AS found, near_misses_expected AS expected, shortfall
FROM private.finished WHERE workload = 'gap';

CREATE OR REPLACE VIEW wide.near_miss_totals AS
SELECT id, name AS worker, near_misses AS found, near_misses_expected AS expected, shortfalls
FROM private.workers WHERE invite_id IS NOT NULL;

CREATE OR REPLACE VIEW wide.near_miss_history AS
SELECT minute, least(sum(near_misses), 9e18)::bigint AS found, sum(near_misses_expected) AS expected
FROM private.activity a JOIN private.sweeps s ON s.id = a.sweep_id
WHERE near_misses_expected > 0 AND s.workload = 'gap' GROUP BY minute;

CREATE OR REPLACE VIEW wide.machines AS
SELECT id, name AS worker, machine, max_b FROM private.workers WHERE invite_id IS NOT NULL;

CREATE OR REPLACE VIEW wide.imports AS
SELECT i.id, i.name, encode(i.sha256, 'hex') AS sha256, i.imported_at, coalesce(r.ranges, 0) AS ranges
FROM private.imports i
LEFT JOIN (SELECT worker_id, count(*) AS ranges FROM private.reports WHERE state = 'counted' GROUP BY 1) r USING (worker_id);

-- For these three it is the view in `public` that defines the rows.
CREATE OR REPLACE VIEW public.bounds AS
SELECT o.b, o.log_epsilon, o.c_m, o.c_n1, o.c_n2, o.candidates,
    CASE WHEN o.b IN (SELECT private.narrow(at) FROM private.confirmed WHERE workload = 'paper') THEN 'exception'
         WHEN o.b IN (SELECT private.narrow(at) FROM private.undecided WHERE workload = 'paper') THEN 'undecided'
         WHEN o.b <@ (SELECT range_agg(int8range(first::bigint, last::bigint, '[]'))
                      FROM private.disputed WHERE workload = 'paper') THEN 'undecided'
         ELSE 'settled' END AS verdict
FROM private.bounds o
WHERE NOT o.b <@ (SELECT coalesce(range_agg(int8range(first::bigint, last::bigint, '[]')), '{}')
                  FROM private.unfinished WHERE workload = 'paper');

CREATE OR REPLACE VIEW public.throughput AS
SELECT a.minute, s.workload::text AS method, sum(a.ranges)::bigint AS ranges, sum(a.candidates) AS candidates,
    sum(a.b_values) AS b_values, sum(a.work) AS work
FROM private.activity a JOIN private.sweeps s ON s.id = a.sweep_id
WHERE private.is_main(s.workload) GROUP BY a.minute, s.workload;

CREATE OR REPLACE VIEW public.invites AS SELECT name, created_at, revoked_at FROM private.invites;

CREATE OR REPLACE VIEW wide.bounds AS SELECT b::numeric, log_epsilon, c_m, c_n1, c_n2, candidates, verdict FROM public.bounds;
CREATE OR REPLACE VIEW wide.throughput AS TABLE public.throughput;
CREATE OR REPLACE VIEW wide.invites AS TABLE public.invites;

---------------------------------------------------------------------------------------------------
-- The released views with `bigint` for b.

-- Always true. It says so if a view is hiding rows.
CREATE OR REPLACE FUNCTION private.tells_of_limit(view text, instead text) RETURNS boolean
LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp
AS $$
BEGIN
    IF EXISTS (SELECT FROM private.reports WHERE state = 'counted' AND workload = 'gap' AND last > 9e18) THEN
        RAISE NOTICE 'the view % stops at b = 9e18, and there are results beyond: use %', view, instead;
    END IF;
    RETURN true;
END
$$;

-- These show the part up to 9e18.
CREATE OR REPLACE VIEW public.coverage AS
SELECT method, private.narrow(b_from) AS b_from, private.narrow(least(b_to, 9e18)) AS b_to
FROM wide.coverage WHERE b_from <= 9e18 AND private.tells_of_limit('coverage', 'citable or wide.coverage');

CREATE OR REPLACE VIEW public.checked_coverage AS
SELECT method, private.narrow(b_from) AS b_from, private.narrow(least(b_to, 9e18)) AS b_to
FROM wide.checked_coverage WHERE b_from <= 9e18 AND private.tells_of_limit('checked_coverage', 'citable');

CREATE OR REPLACE VIEW public.ranges AS
SELECT method, private.narrow(b_from) AS b_from, private.narrow(b_to) AS b_to, verdict, candidates, checksum,
    max_log_epsilon, max_c_m, max_c_n1, max_c_n2, worker, solver_version, seconds, finished_at, audit, tally_checked, sweep
FROM wide.ranges WHERE b_to <= 9e18 AND private.tells_of_limit('ranges', 'results');

CREATE OR REPLACE VIEW public.near_misses AS
SELECT private.narrow(b) AS b, x, z, j, k, closeness, worker
FROM wide.near_misses WHERE b <= 9e18 AND private.tells_of_limit('near_misses', 'wide.near_misses');

CREATE OR REPLACE VIEW public.near_miss_counts AS
SELECT private.narrow(b_from) AS b_from, private.narrow(b_to) AS b_to, worker, candidates, found, expected, shortfall
FROM wide.near_miss_counts WHERE b_to <= 9e18 AND private.tells_of_limit('near_miss_counts', 'wide.near_miss_counts');

-- These hide no row.
CREATE OR REPLACE VIEW public.exceptions AS
SELECT private.narrow(b) AS b, x1, x2, a, confirmed, method, worker, reported_at FROM wide.exceptions;

CREATE OR REPLACE VIEW public.undecided AS
SELECT private.narrow(b) AS b, x, reason, method FROM wide.undecided;

CREATE OR REPLACE VIEW public.progress AS
SELECT id, name, method, private.narrow(b_from) AS b_from, private.narrow(b_to) AS b_to, state, done, rate,
    candidates_per_second, eta, tally_check, tally_faults, undecided, exceptions, submitted_at, finished_at
FROM wide.progress;

CREATE OR REPLACE VIEW public.mismatches AS
SELECT method, private.narrow(b_from) AS b_from, private.narrow(b_to) AS b_to, worker, solver_version,
    candidates, checksum, found_by, outcome, finished_at
FROM wide.mismatches;

CREATE OR REPLACE VIEW public.audits AS
SELECT method, private.narrow(b_from) AS b_from, private.narrow(b_to) AS b_to, worker, state, reason, failures, other_machine
FROM wide.audits;

CREATE OR REPLACE VIEW public.workers AS TABLE wide.workers;
CREATE OR REPLACE VIEW public.near_miss_totals AS TABLE wide.near_miss_totals;
CREATE OR REPLACE VIEW public.near_miss_history AS TABLE wide.near_miss_history;
CREATE OR REPLACE VIEW public.machines AS TABLE wide.machines;
CREATE OR REPLACE VIEW public.imports AS TABLE wide.imports;

-- A cast alone would round 2.5, and answer for another b. The forms for `bigint` and `double precision` call this one.
CREATE OR REPLACE FUNCTION public.verdict(b numeric) RETURNS text
LANGUAGE plpgsql STABLE STRICT SECURITY DEFINER SET search_path = pg_catalog, pg_temp
AS $$
BEGIN
    IF b <> trunc(b) OR abs(b) > 1e30 THEN
        RAISE 'b must be a whole number up to 1e30, not %', b USING ERRCODE = 'invalid_parameter_value';
    END IF;
    RETURN (
        WITH covering AS (
            SELECT r.audit = 'disputed' OR EXISTS (SELECT FROM private.undecided WHERE at = $1 AND report_id = r.id) AS left_open
            FROM (VALUES ('gap'), ('paper')) AS m (workload),
            LATERAL (SELECT id, first, audit FROM private.reports
                     WHERE state = 'counted' AND workload = m.workload AND last >= $1 ORDER BY last LIMIT 1) r
            WHERE r.first <= $1
        )
        SELECT CASE WHEN EXISTS (SELECT FROM private.findings WHERE problem = 'main' AND at = $1 AND confirmed) THEN 'exception'
                    WHEN EXISTS (SELECT FROM covering WHERE NOT left_open) THEN 'settled'
                    WHEN EXISTS (SELECT FROM covering) THEN 'undecided'
                    ELSE 'not swept' END);
END
$$;

DO $$
DECLARE
    schema text;
BEGIN
    FOREACH schema IN ARRAY '{public,wide}'::text[] LOOP
        EXECUTE format('COMMENT ON VIEW %I.checked_coverage IS %L', schema,
            'The part of coverage that may be cited. The view citable has the same for every workload and every b.');
        EXECUTE format('COMMENT ON COLUMN %I.audits.reason IS %L', schema,
            'routine; shortfall if near misses were too few; dispute if runs have disagreed; and for an imported line, no evidence or withdrawn run.');
    END LOOP;
END
$$;
