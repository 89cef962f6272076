-- The read-only role. Roles and their settings are not part of a database's dump, so this is a
-- procedure, which every coordinator calls when it starts.

CREATE PROCEDURE private.set_up_reader()
LANGUAGE plpgsql
AS $$
DECLARE
    setting text;
BEGIN
    -- Two sessions that change the same grants at once would make one of them fail.
    PERFORM FROM private.cluster FOR UPDATE;

    IF to_regrole('pellsweep_reader') IS NULL THEN
        BEGIN
            -- With no password, only a server that trusts the connection lets it in.
            CREATE ROLE pellsweep_reader LOGIN CONNECTION LIMIT 20;
        EXCEPTION WHEN duplicate_object OR unique_violation THEN
            NULL; -- Another database of this server has just made it.
        END;
    END IF;

    REVOKE CREATE ON SCHEMA public FROM PUBLIC;
    EXECUTE format('REVOKE TEMPORARY ON DATABASE %I FROM PUBLIC', current_database());
    GRANT USAGE ON SCHEMA public TO pellsweep_reader;
    GRANT SELECT ON public.coverage, public.ranges, public.bounds, public.exceptions, public.undecided,
        public.progress, public.workers, public.mismatches, public.throughput, public.invites
        TO pellsweep_reader;

    -- A long reader holds vacuum back, and with it the queue.
    FOREACH setting IN ARRAY ARRAY[
        'default_transaction_read_only = on',
        'statement_timeout = ''2min''',
        'lock_timeout = ''10s''',
        'idle_in_transaction_session_timeout = ''1min''',
        'jit = off'
    ] LOOP
        EXECUTE format('ALTER ROLE pellsweep_reader IN DATABASE %I SET %s', current_database(), setting);
    END LOOP;

    -- Large objects are a way to write that every role has, and only a superuser can take away.
    IF current_setting('is_superuser')::boolean THEN
        REVOKE EXECUTE ON FUNCTION lo_creat(integer), lo_create(oid), lo_from_bytea(oid, bytea) FROM PUBLIC;
    END IF;
END
$$;
