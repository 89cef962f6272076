//! An empty database for one test.

use std::{
    hash::{BuildHasher, RandomState},
    sync::LazyLock,
};

use sqlx::{
    AssertSqlSafe, ConnectOptions, Connection, PgConnection, Row, postgres::PgConnectOptions,
};

use crate::{Postgres, eventually};

static SHARED: LazyLock<Postgres> = LazyLock::new(Postgres::start);

/// A database with a random name. Its methods panic on any error.
pub struct Database {
    name: String,
    url: String,
    connection: tokio::sync::Mutex<Option<PgConnection>>,
    /// The URL of the server, if it outlives the tests and the database must be dropped.
    lasting_server: Option<String>,
}

/// Runs SQL on a connection of its own.
async fn rows_at(url: &str, sql: &str) -> Result<String, sqlx::Error> {
    rows(&mut PgConnection::connect(url).await?, sql).await
}

async fn rows(connection: &mut PgConnection, sql: &str) -> Result<String, sqlx::Error> {
    let rows = sqlx::raw_sql(AssertSqlSafe(sql))
        .fetch_all(connection)
        .await?;
    let line = |row: &sqlx::postgres::PgRow| {
        (0..row.len())
            .map(|i| {
                row.get_unchecked::<Option<String>, _>(i)
                    .unwrap_or_default()
            })
            .collect::<Vec<_>>()
            .join("|")
    };
    Ok(rows.iter().map(line).collect::<Vec<_>>().join("\n"))
}

impl Database {
    /// A database on the server that all tests share.
    pub async fn new() -> Self {
        match std::env::var("PELLSWEEP_TEST_DATABASE_URL") {
            Ok(server) => {
                let mut database = Self::create(&server).await;
                database.lasting_server = Some(server);
                database
            }
            Err(_) => Self::on(&SHARED).await,
        }
    }

    /// A database on a server of the test's own.
    pub async fn on(server: &Postgres) -> Self {
        Self::create(&server.url()).await
    }

    async fn create(server: &str) -> Self {
        let name = format!("pellsweep_test_{:x}", RandomState::new().hash_one(0));
        rows_at(server, &format!("CREATE DATABASE {name}"))
            .await
            .unwrap();
        let options: PgConnectOptions = server.parse().unwrap();
        let mut url = options.database(&name).to_url_lossy();
        // The driver adds a parameter that psql does not know.
        url.set_query(server.split_once('?').map(|(_, query)| query));
        Self {
            name,
            url: url.into(),
            connection: None.into(),
            lasting_server: None,
        }
    }

    /// The owner's URL.
    pub fn url(&self) -> &str {
        &self.url
    }

    /// The URL of the read-only role.
    pub fn reader_url(&self) -> String {
        let (_, server) = self.url.rsplit_once('@').unwrap();
        format!("postgres://pellsweep_reader@{server}")
    }

    /// Runs SQL as the owner. The rows come back as `psql -At` prints them: `a|b`, one a line.
    pub async fn sql(&self, sql: &str) -> String {
        let mut connection = self.connection.lock().await;
        // A test may have crashed the server since the last query.
        let kept = match connection.take() {
            Some(mut kept) => kept.ping().await.map(|()| kept).ok(),
            None => None,
        };
        let open = match kept {
            Some(kept) => kept,
            None => PgConnection::connect(&self.url).await.unwrap(),
        };
        rows(connection.insert(open), sql)
            .await
            .unwrap_or_else(|error| panic!("{sql}: {error}"))
    }

    /// Runs SQL as the read-only role, and returns the rows or the error's text.
    pub async fn sql_as_reader(&self, sql: &str) -> Result<String, String> {
        rows_at(&self.reader_url(), sql)
            .await
            .map_err(|error| error.to_string())
    }

    /// Waits until the query returns these rows.
    pub async fn wait_for(&self, sql: &str, expected: &str) {
        eventually(&format!("`{sql}` gives `{expected}`"), async || {
            self.sql(sql).await == expected
        })
        .await;
    }
}

impl Drop for Database {
    fn drop(&mut self) {
        let Some(server) = self.lasting_server.take() else {
            return;
        };
        let sql = format!("DROP DATABASE {} WITH (FORCE)", self.name);
        // The test's own runtime cannot be blocked on from here.
        let _ = std::thread::spawn(move || {
            tokio::runtime::Runtime::new()
                .unwrap()
                .block_on(rows_at(&server, &sql))
        })
        .join();
    }
}
