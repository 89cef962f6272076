//! Reaching the database.

use std::time::Duration;

use pellsweep_store::{Result, Store};

/// Where the database is.
#[derive(clap::Args)]
pub struct Database {
    /// The database, as postgres://USER:PASSWORD@HOST:PORT/NAME; the password may be in PGPASSFILE instead
    #[arg(
        id = "--database-url",
        long = "database-url",
        value_name = "URL",
        env = "DATABASE_URL",
        hide_env_values = true
    )]
    database_url: String,
}

impl Database {
    /// Opens a database that is in use.
    pub async fn open(&self) -> Result<Store> {
        let store = Store::connect(&self.database_url).await?;
        store.expect_schema().await?;
        Ok(store)
    }

    /// Opens a database, and sets it up if no coordinator has done so yet.
    pub async fn open_or_set_up(&self) -> Result<Store> {
        let store = Store::connect(&self.database_url).await?;
        store.ensure_schema().await?;
        Ok(store)
    }

    /// Opens a database and upgrades it. It may be starting too, so this waits for it a while.
    pub async fn open_and_migrate(&self, patience: Duration) -> Result<Store> {
        let start = std::time::Instant::now();
        loop {
            let attempt = async {
                let store = Store::connect(&self.database_url).await?;
                store.migrate().await?;
                for lines in store.tend_imports().await? {
                    tracing::warn!("{}", super::withheld::describe(&lines));
                }
                Result::<_>::Ok(store)
            };
            match attempt.await {
                Err(error) if error.is_passing() && start.elapsed() < patience => {
                    tokio::time::sleep(Duration::from_millis(250)).await;
                }
                outcome => return outcome,
            }
        }
    }
}
