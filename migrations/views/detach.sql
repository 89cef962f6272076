-- Runs before each migration from the seventh on, so that it can change any table.
--
-- Users' own views may be built on ours, so those in `public` and `wide` are never dropped. For the
-- moment they keep only their columns.
DO $$
DECLARE
    view regclass;
BEGIN
    FOR view IN
        SELECT DISTINCT v.oid FROM pg_class v
        JOIN pg_rewrite r ON r.ev_class = v.oid
        JOIN pg_depend d ON (d.classid, d.objid, d.refclassid) = ('pg_rewrite'::regclass, r.oid, 'pg_class'::regclass)
        JOIN pg_class used ON used.oid = d.refobjid AND used.relnamespace = 'private'::regnamespace
        WHERE v.relnamespace::regnamespace::text IN ('public', 'wide') AND v.relname = ANY ('{OUR_VIEWS}')
    LOOP
        EXECUTE format('CREATE OR REPLACE VIEW %s AS SELECT %s', view, (
            SELECT string_agg(format('NULL::%s AS %I', format_type(atttypid, atttypmod), attname), ', ' ORDER BY attnum)
            FROM pg_attribute WHERE attrelid = view));
    END LOOP;
    EXECUTE coalesce('DROP VIEW ' || (SELECT string_agg(format('private.%I', viewname), ', ') FROM pg_views
                                      WHERE schemaname = 'private'), '');
END
$$;
