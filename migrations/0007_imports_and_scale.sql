-- Imports come under the rules on trust, and no view's cost is a product of sweeps and ranges.

-- The share of ranges that the coordinators audit. NULL until one has run.
ALTER TABLE private.cluster ADD audit_share double precision;

-- Its reports from this id on have not been vetted. Those that a release imported all wait for that.
ALTER TABLE private.imports ADD unvetted_from bigint DEFAULT 0;

-- Why an imported line may not be cited on its own word.
ALTER TABLE private.reports ADD unproved text CHECK (unproved IN ('no evidence', 'withdrawn run'));

-- The release did not keep what the lists of imported lines show. A full list ends at its 32nd.
UPDATE private.reports r
SET listed = least(near_misses, 32),
    listed_expected = near_misses_expected * CASE WHEN near_misses < 32 THEN 1
        ELSE (SELECT max(closeness) * 2 ^ 20 FROM private.near_misses WHERE report_id = r.id) END
WHERE state = 'counted' AND near_misses IS NOT NULL AND worker_id IN (SELECT worker_id FROM private.imports);

ALTER TABLE private.audits
    -- Its range may not be cited until it has passed. Unlike an urgent one, it waits for a worker.
    ADD unproved boolean NOT NULL DEFAULT false,
    -- It is too long for one lease, so its range is to be swept again instead.
    ADD overlong boolean NOT NULL DEFAULT false;
CREATE INDEX audits_overlong ON private.audits (report_id) WHERE overlong;

-- The ranges of each of these sets are disjoint. So the first that ends in a sweep or after it
-- tells whether any overlaps the sweep, as in the queue.
CREATE INDEX audits_range ON private.audits (method, b_to);
CREATE INDEX audits_required ON private.audits (method, b_to) WHERE urgent OR unproved;
CREATE INDEX leases_held ON private.leases (method, b_to) WHERE state = 'held' AND audit_of IS NULL;
CREATE INDEX activity_sweep ON private.activity (sweep_id, minute);

-- Counted reports that may not be cited until their audit has passed.
CREATE VIEW private.withheld AS
SELECT report_id AS id, method, b_from, b_to FROM private.audits WHERE urgent OR unproved;

CREATE OR REPLACE VIEW private.auditors AS
SELECT a.report_id, a.sweep_id, a.method, a.b_from, a.b_to, w.id AS worker_id,
    w.machine IS NULL OR w.machine <> ALL (a.run_on) AS is_elsewhere
FROM private.audits a, private.live_workers w
WHERE w.id <> ALL (a.run_by) AND (a.failures < 5 OR w.id <> ALL (a.failed_by))
  AND a.b_to <= w.max_b AND (w.finds_near_misses OR NOT a.needs_near_misses) AND NOT a.overlong;

CREATE OR REPLACE VIEW private.phases AS
SELECT s.id, CASE
    WHEN (SELECT b_from FROM private.queue WHERE method = s.method AND b_to >= s.b_from ORDER BY b_to LIMIT 1) <= s.b_to
      OR (SELECT b_from FROM private.leases WHERE state = 'held' AND audit_of IS NULL
                                              AND method = s.method AND b_to >= s.b_from ORDER BY b_to LIMIT 1) <= s.b_to
        THEN 'running'
    WHEN (SELECT b_from FROM private.withheld WHERE method = s.method AND b_to >= s.b_from ORDER BY b_to LIMIT 1) <= s.b_to
        THEN 'auditing'
    -- Any other audit holds a sweep up only while a worker that may run it is alive.
    WHEN EXISTS (SELECT FROM private.auditors a JOIN private.sweeps owner ON owner.id = a.sweep_id
                 WHERE a.method = s.method AND a.b_from <= s.b_to
                   AND a.b_to BETWEEN s.b_from AND coalesce((SELECT min(b_to) FROM private.audits
                                                             WHERE method = s.method AND b_to >= s.b_to), s.b_to)
                   AND (owner.state <> 'paused' OR owner.id = s.id))
        THEN 'auditing'
    WHEN s.check_tally AND (SELECT r.b_from FROM private.reports r
                            WHERE r.state = 'counted' AND NOT r.tally_checked AND r.b_to >= s.b_from
                            ORDER BY r.b_to LIMIT 1) <= s.b_to
        THEN 'checking'
    ELSE 'done' END AS phase
FROM private.sweeps s;

-- The unfinished work of each open sweep. Their ends cut the axis into stretches, and each stretch
-- is added up once, however many sweeps share it.
CREATE VIEW private.work_left AS
SELECT id, sum(sign * below)::double precision AS work
FROM (
    SELECT id, sign, sum(part.work) OVER (PARTITION BY method ORDER BY cut, id ROWS UNBOUNDED PRECEDING) - part.work AS below
    FROM (SELECT id, method, sign, cut, lead(cut) OVER (PARTITION BY method ORDER BY cut, id) AS next
          FROM private.sweeps, LATERAL (VALUES (-1, b_from), (1, b_to + 1)) AS ends (sign, cut)
          WHERE finished_at IS NULL) e,
    LATERAL (
        SELECT coalesce(sum(CASE WHEN b_from >= cut AND b_to < next THEN work
                                 ELSE work * (least(b_to + 1, next) - greatest(b_from, cut))::double precision
                                           / (b_to - b_from + 1) END), 0)::numeric AS work
        FROM ((SELECT * FROM private.unfinished WHERE method = e.method AND b_to >= cut AND b_to < next)
              UNION ALL
              (SELECT * FROM private.unfinished WHERE method = e.method AND b_to >= next ORDER BY b_to LIMIT 1)) u
        WHERE b_from < next AND cut < next
    ) part
) sums GROUP BY id;

CREATE OR REPLACE VIEW wide.progress AS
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
FROM private.sweeps s,
LATERAL (SELECT phase FROM private.phases WHERE id = s.id OFFSET 0) p,
LATERAL (SELECT CASE s.state WHEN 'active' THEN p.phase ELSE s.state END AS state) shown,
-- An object, so that no plan can work it out again for each sweep.
LATERAL (SELECT CASE WHEN p.phase = 'running' THEN
    ((SELECT jsonb_object_agg(id, work) FROM private.work_left) ->> s.id::text)::double precision END AS work OFFSET 0) rest,
LATERAL (SELECT greatest(s.started_at, date_trunc('minute', now() - interval '10 minutes')) AS since) recent,
LATERAL (
    SELECT sum(a.work) / greatest(date_part('epoch', now() - recent.since), 1) AS rate,
           sum(a.candidates)::double precision / greatest(date_part('epoch', now() - recent.since), 1) AS candidates_per_second
    FROM private.activity a
    WHERE shown.state = 'running' AND s.started_at IS NOT NULL
      AND a.sweep_id = s.id AND a.minute >= date_trunc('minute', recent.since)
) speed;

CREATE OR REPLACE VIEW wide.checked_coverage AS
SELECT m.method, lower(part) AS b_from, upper(part) - 1 AS b_to
FROM (VALUES ('gap'), ('paper')) AS m (method),
LATERAL unnest(
    (SELECT range_agg(private.span(b_from, b_to)) FROM private.reports r
     WHERE r.method = m.method AND r.state = 'counted'
       AND CASE m.method WHEN 'gap' THEN r.tally_checked ELSE r.audit = 'passed' END)
    - (SELECT coalesce(range_agg(private.span(b_from, b_to)), '{}') FROM private.withheld w WHERE w.method = m.method)
    - (SELECT coalesce(range_agg(private.span(b_from, b_to)), '{}') FROM private.holes h WHERE h.method = m.method)
) AS part;

CREATE OR REPLACE VIEW wide.audits AS
SELECT r.method::text, r.b_from, r.b_to, w.name AS worker,
    CASE WHEN a.report_id IS NULL THEN 'passed' WHEN a.lease_key IS NULL THEN 'waiting' ELSE 'running' END AS state,
    CASE WHEN r.mismatch IS NOT NULL THEN 'dispute' WHEN r.shortfall THEN 'shortfall'
         ELSE coalesce(r.unproved, 'routine') END AS reason,
    a.failures,
    CASE WHEN a.report_id IS NULL THEN (
        SELECT CASE WHEN bool_or(o.machine <> r.machine) THEN true
                    WHEN bool_and(coalesce(o.machine = r.machine, false)) THEN false END
        FROM private.reports o WHERE o.audit_of = r.id AND o.state = 'audit') END AS other_machine
FROM private.reports r JOIN private.workers w ON w.id = r.worker_id LEFT JOIN private.audits a ON a.report_id = r.id
WHERE r.state = 'counted' AND (r.audit = 'passed' OR a.report_id IS NOT NULL);

DO $$
DECLARE
    schema text;
BEGIN
    FOREACH schema IN ARRAY '{public,wide}'::text[] LOOP
        EXECUTE format('COMMENT ON VIEW %I.checked_coverage IS %L', schema,
            'The part of coverage that may be cited. Gap method: the closed form has confirmed the tally, and no audit is open but a routine one. The paper''s method: a second run has agreed.');
        EXECUTE format('COMMENT ON COLUMN %I.audits.reason IS %L', schema,
            'routine; shortfall if near misses were too few; dispute if runs have disagreed; and for an imported line, no evidence or withdrawn run.');
    END LOOP;
END
$$;
