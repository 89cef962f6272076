-- Keeps the workers $2 alive. $1 is what they say of themselves.
UPDATE private.workers w
SET last_seen = now(), alive_until = clock_timestamp() + make_interval(secs => c.seconds), solver_version = c.solver_version,
    kernel = c.kernel, threads = c.threads, machine = c.machine, kinds = c.kinds,
    max_b = c.max_b, finds_near_misses = c.finds_near_misses
FROM json_to_recordset($1::json) AS c (id bigint, seconds float8, solver_version text, kernel text, threads integer,
                                       machine text, kinds text[], max_b numeric, finds_near_misses boolean)
WHERE w.id = c.id AND w.id = ANY($2) AND w.invite_id IS NOT NULL
