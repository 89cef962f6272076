-- The tables. They are private, and may change by migration; users read the views.
--
-- For each method, every b that was ever submitted is in exactly one of three places: a row of
-- `queue`, a held lease that is no audit, or a counted report. Each change of state moves a range
-- from one place to another in one transaction. Ranges include both ends.

CREATE SCHEMA private;

CREATE DOMAIN private.method AS text CHECK (VALUE IN ('gap', 'paper'));

-- One row: what the coordinators share.
CREATE TABLE private.cluster (
    only_row      boolean PRIMARY KEY DEFAULT true CHECK (only_row),
    -- When a coordinator last looked after the leases. A long silence means an outage.
    tended_at     timestamptz NOT NULL DEFAULT now(),
    -- Which coordinator is checking tallies, and until when the others leave that to it.
    checker       bigint,
    checker_until timestamptz
);
INSERT INTO private.cluster DEFAULT VALUES;

-- One row: the coordinators' TLS certificate and key, in DER.
CREATE TABLE private.identity (
    only_row    boolean PRIMARY KEY DEFAULT true CHECK (only_row),
    certificate bytea NOT NULL,
    private_key bytea NOT NULL
);

CREATE TABLE private.invites (
    id         bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    name       text NOT NULL,
    token_hash bytea NOT NULL UNIQUE,
    created_at timestamptz NOT NULL DEFAULT now(),
    revoked_at timestamptz
);
CREATE UNIQUE INDEX invites_name ON private.invites (name) WHERE revoked_at IS NULL;

CREATE TABLE private.workers (
    id             bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    -- NULL for worker 0.
    invite_id      bigint REFERENCES private.invites,
    name           text NOT NULL,
    solver_version text NOT NULL,
    kernel         text NOT NULL,
    threads        integer NOT NULL,
    first_seen     timestamptz NOT NULL DEFAULT now(),
    last_seen      timestamptz NOT NULL DEFAULT now(),
    alive_until    timestamptz NOT NULL DEFAULT now(),
    -- Why it is barred, or NULL.
    barred         text,
    -- Whether its next counted range must be audited.
    on_probation   boolean NOT NULL DEFAULT true,
    -- Totals of all that it has reported, kept here so that status never scans the reports.
    ranges         bigint NOT NULL DEFAULT 0,
    audits         bigint NOT NULL DEFAULT 0,
    candidates     numeric NOT NULL DEFAULT 0,
    seconds        double precision NOT NULL DEFAULT 0,
    UNIQUE (invite_id, name)
) WITH (fillfactor = 50);

-- Worker 0 stands for the coordinators. It decides a mismatch when no third worker can, and
-- signs the report that gives up on a b.
INSERT INTO private.workers (id, name, solver_version, kernel, threads, alive_until)
OVERRIDING SYSTEM VALUE VALUES (0, '(coordinator)', '', '', 1, '-infinity');

CREATE TABLE private.barred_versions (
    solver_version text PRIMARY KEY
);

-- A sweep is a demand for a range. It owns no work, so sweeps may overlap.
CREATE TABLE private.sweeps (
    id           bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    name         text NOT NULL,
    method       private.method NOT NULL,
    b_from       bigint NOT NULL,
    b_to         bigint NOT NULL,
    keep_bounds  boolean NOT NULL,
    check_tally  boolean NOT NULL,
    -- Here and below, work is the solver's estimate in seconds of one nominal core.
    work         double precision NOT NULL,
    state        text NOT NULL DEFAULT 'active' CHECK (state IN ('active', 'paused', 'cancelled')),
    -- The sweep that has been handed the least work is served next.
    served       double precision NOT NULL DEFAULT 0,
    tally_faults integer NOT NULL DEFAULT 0,
    submitted_at timestamptz NOT NULL DEFAULT now(),
    -- The first lease since it was submitted or resumed.
    started_at   timestamptz,
    finished_at  timestamptz,
    CHECK (1 <= b_from AND b_from <= b_to AND b_to <= 9000000000000000000)
) WITH (fillfactor = 20);

-- What nobody is working on. A claim cuts the front off a row; b_from is in no index, so that
-- update leaves no index entry behind and does not depend on vacuum.
CREATE TABLE private.queue (
    method   private.method NOT NULL,
    b_from   bigint NOT NULL,
    b_to     bigint NOT NULL,
    work     double precision NOT NULL,
    failures integer NOT NULL DEFAULT 0,
    -- The worker that keeps failing on it, and leaves it to others if there are any.
    avoid    bigint,
    PRIMARY KEY (method, b_to),
    CHECK (b_from <= b_to)
) WITH (fillfactor = 50, autovacuum_vacuum_scale_factor = 0, autovacuum_vacuum_threshold = 500);

-- A lease is deleted by its report or its release. A lapsed one stays, for a late report.
-- A void one was taken away for good: its report is kept and never used.
CREATE TABLE private.leases (
    key            bytea PRIMARY KEY,
    worker_id      bigint NOT NULL,
    solver_version text NOT NULL,
    sweep_id       bigint NOT NULL,
    method         private.method NOT NULL,
    b_from         bigint NOT NULL,
    b_to           bigint NOT NULL,
    work           double precision NOT NULL,
    keep_bounds    boolean NOT NULL,
    failures       integer NOT NULL,
    -- The report that this lease recomputes, if any.
    audit_of       bigint,
    state          text NOT NULL DEFAULT 'held' CHECK (state IN ('held', 'lapsed', 'void')),
    expires_at     timestamptz NOT NULL,
    CHECK (b_from <= b_to)
) WITH (fillfactor = 70, autovacuum_vacuum_scale_factor = 0, autovacuum_vacuum_threshold = 2000);

-- Every report that was acknowledged. None is ever deleted.
CREATE TABLE private.reports (
    id              bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    lease_key       bytea NOT NULL UNIQUE,
    worker_id       bigint NOT NULL,
    solver_version  text NOT NULL,
    sweep_id        bigint NOT NULL,
    method          private.method NOT NULL,
    b_from          bigint NOT NULL,
    b_to            bigint NOT NULL,
    work            double precision NOT NULL,
    keep_bounds     boolean NOT NULL,
    candidates      bigint NOT NULL CHECK (candidates >= 0),
    checksum        bigint NOT NULL CHECK (checksum >= 0),
    max_log_epsilon double precision,
    max_c_m         numeric,
    max_c_n1        integer,
    max_c_n2        integer,
    -- A hash of all that two runs of the range must agree on.
    digest          bytea NOT NULL,
    seconds         double precision NOT NULL,
    finished_at     timestamptz NOT NULL DEFAULT now(),
    -- counted: stands for its range. audit: a further run of a counted one. surplus: came too late.
    -- withdrawn: taken back unproved. wrong: shown to be wrong.
    state           text NOT NULL CHECK (state IN ('counted', 'audit', 'surplus', 'withdrawn', 'wrong')),
    audit_of        bigint,
    audit           text NOT NULL DEFAULT 'unaudited' CHECK (audit IN ('unaudited', 'passed', 'disputed')),
    -- What it disagreed with, if anything.
    mismatch        text,
    -- Whether the closed form has confirmed its tally; NULL where that check does not apply.
    tally_checked   boolean,
    CHECK (1 <= b_from AND b_from <= b_to AND b_to <= 9000000000000000000),
    -- One constraint for each method, since a joint one would need an extension.
    CONSTRAINT gap_ranges_do_not_overlap EXCLUDE USING gist (int8range(b_from, b_to, '[]') WITH &&)
        WHERE (state = 'counted' AND method = 'gap'),
    CONSTRAINT paper_ranges_do_not_overlap EXCLUDE USING gist (int8range(b_from, b_to, '[]') WITH &&)
        WHERE (state = 'counted' AND method = 'paper')
);
CREATE INDEX reports_counted ON private.reports (method, b_to) WHERE state = 'counted';
CREATE INDEX reports_unchecked ON private.reports (b_to) WHERE state = 'counted' AND NOT tally_checked;
CREATE INDEX reports_disputed ON private.reports (id) WHERE state = 'counted' AND audit = 'disputed';
CREATE INDEX reports_audits ON private.reports (audit_of) WHERE audit_of IS NOT NULL;
CREATE INDEX reports_mismatches ON private.reports (id) WHERE mismatch IS NOT NULL;

-- Counted reports that wait for a run by another worker.
CREATE TABLE private.audits (
    report_id bigint PRIMARY KEY,
    worker_id bigint NOT NULL,
    sweep_id  bigint NOT NULL,
    method    private.method NOT NULL,
    b_from    bigint NOT NULL,
    b_to      bigint NOT NULL,
    failures  integer NOT NULL DEFAULT 0,
    lease_key bytea
) WITH (autovacuum_vacuum_scale_factor = 0, autovacuum_vacuum_threshold = 500);

-- The rows of counted reports of the paper's method. The bounds are NULL for a b that was left
-- undecided before they were known. The rows of a requeued range stay, hidden by the view, until
-- its next report replaces them: barring a worker must not wait for millions of deletions.
CREATE TABLE private.bounds (
    b           bigint PRIMARY KEY,
    log_epsilon double precision,
    c_n1        integer,
    c_n2        integer,
    candidates  integer,
    c_m         numeric
);

-- The open cases of counted reports.
CREATE TABLE private.undecided (
    report_id bigint NOT NULL REFERENCES private.reports,
    method    private.method NOT NULL,
    b         bigint NOT NULL,
    x         numeric,
    reason    text NOT NULL
);
CREATE INDEX undecided_report ON private.undecided (report_id);
CREATE INDEX undecided_b ON private.undecided (b);

-- Every pair that was ever claimed, whatever became of its report.
CREATE TABLE private.exceptions (
    b           bigint NOT NULL,
    x1          numeric NOT NULL,
    x2          numeric NOT NULL,
    a           numeric NOT NULL,
    confirmed   boolean NOT NULL,
    method      private.method NOT NULL,
    worker_id   bigint NOT NULL REFERENCES private.workers,
    reported_at timestamptz NOT NULL DEFAULT now(),
    -- The pair can be too long for an index, so its hash stands in.
    pair_hash   bytea NOT NULL,
    PRIMARY KEY (b, pair_hash)
);

-- Work counted in each minute. The shard keeps reports from queueing for one row.
CREATE TABLE private.activity (
    minute     timestamptz NOT NULL,
    sweep_id   bigint NOT NULL,
    shard      smallint NOT NULL,
    ranges     bigint NOT NULL,
    candidates numeric NOT NULL,
    b_values   numeric NOT NULL,
    work       double precision NOT NULL,
    PRIMARY KEY (minute, sweep_id, shard)
) WITH (fillfactor = 70);
