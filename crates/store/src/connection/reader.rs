//! The read-only role. Roles are no part of a dump, so each coordinator sets it up as it starts.
//!
//! An owner that is no superuser may lack the right to a step. The other steps are still taken, and
//! a warning gives the statement that a superuser must run.

use std::time::Duration;

use sqlx::{AssertSqlSafe, PgConnection};

use super::session::{Store, connected};
use crate::Result;

/// The reader may read our views in these. A user's own views there are not ours to open.
const SCHEMAS: &[&str] = &["public", "wide"];

const INSUFFICIENT_PRIVILEGE: &str = "42501";

/// With no password, only a server that trusts the connection lets it in.
const CREATE: &str = "
    IF to_regrole('pellsweep_reader') IS NULL THEN
        CREATE ROLE pellsweep_reader LOGIN CONNECTION LIMIT 20;
    END IF;";

/// Large objects are a way to write that every role has, and only a superuser can take away.
const FORBID_WRITING: &str = "
    REVOKE CREATE ON SCHEMA public FROM PUBLIC, pellsweep_reader;
    EXECUTE format('REVOKE TEMPORARY ON DATABASE %I FROM PUBLIC', current_database());
    IF current_setting('is_superuser')::boolean THEN
        REVOKE EXECUTE ON FUNCTION lo_creat(integer), lo_create(oid), lo_from_bytea(oid, bytea) FROM PUBLIC;
    END IF;";

/// Up to PostgreSQL 14 the schema `public` is a superuser's, and anyone else's `REVOKE` on it does
/// nothing. All that an owner can do then is to keep the reader out, while other roles stay in.
const ADMIT_IF_HARMLESS: &str = "
    IF NOT has_schema_privilege('pellsweep_reader', 'public', 'CREATE') THEN
        EXECUTE format('GRANT CONNECT ON DATABASE %I TO pellsweep_reader', current_database());
    ELSE
        IF has_database_privilege('public', current_database(), 'CONNECT') THEN
            FOR item IN SELECT rolname FROM pg_roles WHERE rolcanlogin AND NOT rolsuper LOOP
                EXECUTE format('GRANT CONNECT ON DATABASE %I TO %I', current_database(), item);
            END LOOP;
        END IF;
        EXECUTE format('REVOKE CONNECT ON DATABASE %I FROM PUBLIC, pellsweep_reader', current_database());
    END IF;";

/// A long reader holds vacuum back, and with it the queue. From PostgreSQL 16 on, `CREATEROLE` is
/// not enough for this if another role made the reader.
const SET_LIMITS: &str = "
    FOREACH item IN ARRAY ARRAY[
        'default_transaction_read_only = on', 'statement_timeout = ''2min''', 'lock_timeout = ''10s''',
        'idle_in_transaction_session_timeout = ''1min''', 'jit = off'
    ] LOOP
        EXECUTE format('ALTER ROLE pellsweep_reader IN DATABASE %I SET %s', current_database(), item);
    END LOOP;";

/// Whether we can both see how old the reader's transactions are, and end them.
const MAY_END_READERS: &str = "(pg_has_role(to_regrole('pellsweep_reader'), 'usage')
    OR pg_has_role('pg_read_all_stats', 'usage') AND pg_has_role('pg_signal_backend', 'usage'))";

/// Runs PL/pgSQL in a transaction of its own. False if we lack a right that it needs.
async fn may_run(db: &mut PgConnection, statements: &str) -> Result<bool> {
    // Two sessions that change the same grants at once would make one of them fail. The lock keeps
    // those of this database apart. Another database's may just have made the role, or its member.
    let block = format!(
        "DO $$ DECLARE item text; BEGIN
             PERFORM pg_advisory_xact_lock(hashtext('pellsweep_reader'));
             {statements}
         EXCEPTION WHEN duplicate_object OR unique_violation THEN END $$"
    );
    match sqlx::raw_sql(AssertSqlSafe(block)).execute(db).await {
        Err(sqlx::Error::Database(error))
            if error.code().as_deref() == Some(INSUFFICIENT_PRIVILEGE) =>
        {
            Ok(false)
        }
        other => Ok(other.map(|_| true)?),
    }
}

async fn holds(db: &mut PgConnection, condition: &str) -> Result<bool> {
    let query = AssertSqlSafe(format!("SELECT {condition}"));
    Ok(sqlx::query_scalar(query).fetch_one(db).await?)
}

fn grants() -> String {
    let (schemas, views) = (SCHEMAS.join(","), pellsweep_migrations::VIEWS);
    format!(
        "FOR item IN SELECT nspname FROM pg_namespace WHERE nspname = ANY ('{{{schemas}}}') LOOP
             EXECUTE format('GRANT USAGE ON SCHEMA %I TO pellsweep_reader', item);
         END LOOP;
         FOR item IN SELECT format('%I.%I', schemaname, viewname) FROM pg_views
                     WHERE schemaname = ANY ('{{{schemas}}}') AND viewname = ANY ('{{{views}}}') LOOP
             EXECUTE format('GRANT SELECT ON %s TO pellsweep_reader', item);
         END LOOP;"
    )
}

async fn set_up(db: &mut PgConnection) -> Result<()> {
    let me: String = sqlx::query_scalar("SELECT quote_ident(current_user)")
        .fetch_one(&mut *db)
        .await?;
    let warn = |problem: &str, remedy: &str| {
        tracing::warn!(
            "the read-only role {problem}: have a superuser run `{remedy}` in this database, and restart the coordinator"
        );
    };
    if !may_run(db, CREATE).await? {
        warn(
            "is missing, and this user may not make it",
            &format!("ALTER ROLE {me} CREATEROLE"),
        );
        return Ok(());
    }
    if !may_run(db, &[FORBID_WRITING, ADMIT_IF_HARMLESS, &grants()].concat()).await? {
        tracing::warn!(
            "the read-only role is not set up: this user does not own the database and its views"
        );
        return Ok(());
    }
    if holds(
        db,
        "has_schema_privilege('pellsweep_reader', 'public', 'CREATE')",
    )
    .await?
    {
        let remedy = format!("ALTER SCHEMA public OWNER TO {me}");
        warn("is kept out, because it could create tables", &remedy);
    }
    if !may_run(db, SET_LIMITS).await? {
        let remedy =
            format!("ALTER ROLE {me} CREATEROLE; GRANT pellsweep_reader TO {me} WITH ADMIN OPTION");
        warn("cannot be given its time limits", &remedy);
    }
    // A member of a role may see and end that role's sessions, and no others.
    let join =
        format!("IF NOT {MAY_END_READERS} THEN GRANT pellsweep_reader TO CURRENT_USER; END IF;");
    if !(may_run(db, &join).await? && holds(db, MAY_END_READERS).await?) {
        let remedy = format!("GRANT pg_read_all_stats, pg_signal_backend TO {me}");
        warn("can hold a transaction open for ever", &remedy);
    }
    Ok(())
}

impl Store {
    /// Makes the read-only role, and gives it the views and its limits.
    pub(super) async fn set_up_reader(&self) -> Result<()> {
        connected!(self, db => set_up(db).await)
    }

    /// Ends the read-only role's transactions that are older than this, if we may. A reader can
    /// lift its own time-outs, but not this one.
    pub async fn end_readers_older_than(&self, age: Duration) -> Result<()> {
        let sql = format!(
            "SELECT pg_terminate_backend(pid) FROM pg_stat_activity
             WHERE usename = 'pellsweep_reader' AND datname = current_database()
               AND xact_start < now() - make_interval(secs => $1) AND {MAY_END_READERS}"
        );
        connected!(self, db => {
            sqlx::query(AssertSqlSafe(sql)).bind(age.as_secs_f64()).execute(db).await?;
            Ok(())
        })
    }
}
