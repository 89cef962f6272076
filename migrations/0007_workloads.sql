-- The tables hold any workload, and imports come under the rules on trust.
--
-- A range is now `first` to `last` of a workload's axis, and an exception is one kind of finding.

-- New views take these names. Whatever a user has made under one of them is kept.
DO $$
DECLARE
    name text;
BEGIN
    FOREACH name IN ARRAY '{citable,results,findings,open_cases,workloads,sweeps,disagreements}'::text[] LOOP
        CONTINUE WHEN to_regclass(format('public.%I', name)) IS NULL;
        EXECUTE format('ALTER TABLE public.%I RENAME TO %I', name, name || '_before_upgrade');
        RAISE WARNING 'your own % is now called %_before_upgrade, since pellsweep has a view of that name', name, name;
    END LOOP;
END
$$;

---------------------------------------------------------------------------------------------------
-- Workloads.

-- A workload's canonical key. Keys stand in indexes, which limits their length.
ALTER DOMAIN private.method RENAME TO workload;
ALTER DOMAIN private.workload DROP CONSTRAINT method_check;

CREATE TABLE private.workloads (
    key     private.workload PRIMARY KEY CHECK (octet_length(key) <= 2000),
    -- The question that it answers. Workloads with one problem share their findings.
    problem text NOT NULL,
    -- What a worker must have to run it.
    kind    text NOT NULL,
    -- Whether a run must show near misses as evidence of its work.
    has_near_misses boolean NOT NULL DEFAULT false
);
INSERT INTO private.workloads VALUES ('gap', 'main', 'gap 1', true), ('paper', 'main', 'paper 1', false);

-- For a family of systems: its solutions, its skipped instances, those that are no tuple, and then
-- how often each expectation was met.
ALTER TABLE private.reports ADD counts bigint[];

ALTER TABLE private.workers ADD kinds text[] NOT NULL DEFAULT '{gap 1,paper 1}';

-- The released totals are those of the main system. These are of every other workload.
ALTER TABLE private.workers ADD other_ranges bigint NOT NULL DEFAULT 0, ADD other_audits bigint NOT NULL DEFAULT 0;

DO $$
DECLARE
    name text;
BEGIN
    FOREACH name IN ARRAY '{sweeps,queue,leases,reports,audits}'::text[] LOOP
        EXECUTE format('ALTER TABLE private.%I RENAME method TO workload', name);
        EXECUTE format('ALTER TABLE private.%I RENAME b_from TO first', name);
        EXECUTE format('ALTER TABLE private.%I RENAME b_to TO last', name);
    END LOOP;
END
$$;

-- A range of work lies wholly within 9e18 of 0, or wholly beyond.
CREATE OR REPLACE FUNCTION private.is_range(b_from numeric, b_to numeric) RETURNS boolean IMMUTABLE PARALLEL SAFE
RETURN -1e30 <= b_from AND b_from <= b_to AND b_to <= 1e30
   AND (b_to <= 9e18 OR b_from > 9e18) AND (b_to < -9e18 OR b_from >= -9e18);

ALTER TABLE private.sweeps DROP CONSTRAINT sweeps_check, ADD CHECK (-1e30 <= first AND first <= last AND last <= 1e30);

-- A workload as a range of one value, since a constraint on equal text would need an extension.
CREATE FUNCTION private.point(workload text) RETURNS int8range IMMUTABLE PARALLEL SAFE
RETURN int8range(hashtextextended(workload, 0) >> 1, hashtextextended(workload, 0) >> 1, '[]');

-- An index of `int8range` is much quicker to add to than one of `numrange`, so it serves where it can.
ALTER TABLE private.reports
    DROP CONSTRAINT gap_ranges_do_not_overlap, DROP CONSTRAINT paper_ranges_do_not_overlap, DROP CONSTRAINT wide_ranges_do_not_overlap,
    ADD CONSTRAINT near_ranges_do_not_overlap
        EXCLUDE USING gist (int8range(first::bigint, last::bigint, '[]') WITH &&, private.point(workload) WITH &&)
        WHERE (state = 'counted' AND abs(last) <= 9e18),
    ADD CONSTRAINT far_ranges_do_not_overlap
        EXCLUDE USING gist (numrange(first, last, '[]') WITH &&, private.point(workload) WITH &&)
        WHERE (state = 'counted' AND abs(last) > 9e18);

-- The counted reports that may not be cited yet: a recount is to come, or else only an audit will do.
DROP INDEX private.reports_unchecked, private.reports_unaudited;
CREATE INDEX reports_unchecked ON private.reports (workload, last) WHERE state = 'counted' AND NOT tally_checked;
CREATE INDEX reports_unaudited ON private.reports (workload, last)
    WHERE state = 'counted' AND tally_checked IS NULL AND audit <> 'passed';

-- The ranges of each of these sets are disjoint. So the first that ends in a sweep or after it
-- tells whether any overlaps the sweep, as in the queue.
CREATE INDEX leases_held ON private.leases (workload, last) WHERE state = 'held' AND audit_of IS NULL;
CREATE INDEX audits_range ON private.audits (workload, last);
CREATE INDEX activity_sweep ON private.activity (sweep_id, minute);
CREATE INDEX sweeps_workload ON private.sweeps (workload);

-- The part of its work that falls to workers: not what was finished before it, or imported since. NULL for all of it.
ALTER TABLE private.sweeps ADD new_work double precision;

---------------------------------------------------------------------------------------------------
-- Cases. Each has its value on the axis, and all its parameters by name, as decimal strings.

ALTER TABLE private.exceptions RENAME TO findings;
ALTER TABLE private.findings RENAME b TO at;
ALTER TABLE private.findings RENAME method TO workload;
ALTER TABLE private.findings RENAME pair_hash TO digest;
-- A known finding is one that the statement allows for. Any other is an exception.
ALTER TABLE private.findings ADD problem text, ADD parameters jsonb, ADD known boolean;
UPDATE private.findings SET problem = 'main', known = false,
    parameters = jsonb_build_object('b', at::text, 'x1', x1::text, 'x2', x2::text, 'a', a::text);
ALTER TABLE private.findings DROP x1, DROP x2, DROP a, ALTER parameters SET NOT NULL, ALTER known SET NOT NULL,
    DROP CONSTRAINT exceptions_pkey, ADD PRIMARY KEY (problem, at, digest);

-- How many values of its range have a finding.
ALTER TABLE private.reports RENAME exceptions TO findings;

ALTER TABLE private.undecided RENAME b TO at;
ALTER TABLE private.undecided RENAME method TO workload;
ALTER TABLE private.undecided ADD parameters jsonb;
UPDATE private.undecided SET parameters = jsonb_strip_nulls(jsonb_build_object('b', at::text, 'x1', x::text));
ALTER TABLE private.undecided DROP x, ALTER parameters SET NOT NULL;

---------------------------------------------------------------------------------------------------
-- Imports.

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
CREATE INDEX audits_required ON private.audits (workload, last) WHERE urgent OR unproved;
CREATE INDEX audits_overlong ON private.audits (report_id) WHERE overlong;
