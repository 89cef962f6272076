//! The schema: numbered migrations for the tables, and `views/current.sql` for every view.
//!
//! The folder is a crate so that `cargo package` takes it along with no symbolic link, which a clone
//! on Windows would not keep. It is internal to pellsweep.

use std::sync::LazyLock;

use sqlx::{AssertSqlSafe, SqlSafeStr, migrate::Migrator};

/// Our views in `public` and `wide`. Any other there is a user's.
pub const VIEWS: &str = "audits,bounds,checked_coverage,citable,coverage,disagreements,exceptions,findings,imports,\
    invites,machines,mismatches,near_miss_counts,near_miss_history,near_miss_totals,near_misses,open_cases,progress,\
    ranges,results,sweeps,throughput,undecided,workers,workloads";

/// Every view as it now is.
pub const CURRENT_VIEWS: &str = include_str!("../views/current.sql");
const DETACH_VIEWS: &str = include_str!("../views/detach.sql");
/// Up to this one, migrations made their own views.
const LAST_WITH_VIEWS: i64 = 6;

/// The migrations in order, with the views taken off before each and put back after the last. Each
/// keeps the checksum of its own file.
pub static MIGRATOR: LazyLock<Migrator> = LazyLock::new(|| {
    // The macro refuses the plain path `.`.
    let mut migrations = Vec::from_iter(sqlx::migrate!("./src/..").iter().cloned());
    let (detach, mut views) = (DETACH_VIEWS.replace("OUR_VIEWS", VIEWS), CURRENT_VIEWS);
    for migration in migrations.iter_mut().rev() {
        if migration.version > LAST_WITH_VIEWS {
            let parts = [
                detach.as_str(),
                migration.sql.as_str(),
                std::mem::take(&mut views),
            ];
            migration.sql = AssertSqlSafe(parts.concat()).into_sql_str();
        }
    }
    Migrator::with_migrations(migrations)
});
