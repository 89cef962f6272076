-- Notes that a coordinator is here, and its share of audits, $2. After an outage it gives leases and workers the period $1.
WITH last AS (
    SELECT tended_at, clock_timestamp() + make_interval(secs => $1) AS until FROM private.cluster FOR UPDATE
), outage AS (
    SELECT * FROM last WHERE clock_timestamp() > tended_at + make_interval(secs => $1 / 4)
), leases AS (
    UPDATE private.leases SET expires_at = greatest(expires_at, (SELECT until FROM outage))
    WHERE state = 'held' AND EXISTS (SELECT FROM outage)
), workers AS (
    UPDATE private.workers SET alive_until = (SELECT until FROM outage)
    WHERE id = ANY(ARRAY(SELECT id FROM private.workers WHERE alive_until > (SELECT tended_at FROM outage)
                         FOR NO KEY UPDATE SKIP LOCKED))
)
UPDATE private.cluster SET tended_at = clock_timestamp(), audit_share = $2 FROM last
