-- Stores the claims $5 to $9 of the problem $1, made in the workload $2 by the worker $3, and gives the runs that missed
-- one. If a finding is new, no stored run lists it. Unless $4, runs may list different ones, and only a new value counts.
WITH claim AS (
    SELECT DISTINCT ON (at, digest) * FROM unnest($5, $6::text[]::jsonb[], $7, $8, $9) AS c (at, parameters, confirmed, known, digest)
), stored AS (
    INSERT INTO private.findings AS f (problem, workload, worker_id, at, parameters, confirmed, known, digest)
    SELECT $1, $2, $3, * FROM claim
    -- A claim that followed a false one was not checked, and may have been true.
    ON CONFLICT (problem, at, digest) DO UPDATE SET confirmed = true, worker_id = excluded.worker_id, reported_at = now()
    WHERE excluded.confirmed AND NOT f.confirmed
), new AS (
    SELECT DISTINCT at FROM claim c
    WHERE confirmed AND NOT EXISTS (SELECT FROM private.findings
                                    WHERE problem = $1 AND at = c.at AND confirmed AND (digest = c.digest OR NOT $4))
), near AS MATERIALIZED (
    SELECT id, first, last, digest FROM private.reports
    WHERE workload IN (SELECT key FROM private.workloads WHERE problem = $1) AND state IN ('counted', 'audit')
      AND last >= (SELECT min(at) FROM new) AND first <= (SELECT max(at) FROM new)
)
-- A run that left the value open is not wrong.
SELECT DISTINCT id FROM near JOIN new ON at BETWEEN first AND last
WHERE digest NOT IN (SELECT digest FROM private.undecided u JOIN private.reports ON id = report_id WHERE u.at = new.at)
