//! An empty database for one test.

use std::{
    hash::{BuildHasher, RandomState},
    process::Command,
    sync::LazyLock,
};

use sqlx::{
    AssertSqlSafe, ConnectOptions, Connection, PgConnection, Row, postgres::PgConnectOptions,
};

use tempfile::NamedTempFile;

use crate::{Postgres, Process, eventually, postgres_program};

static SHARED: LazyLock<Postgres> = LazyLock::new(Postgres::start);

/// A database with a random name. Its methods panic on any error.
pub struct Database {
    name: String,
    url: String,
    connection: tokio::sync::Mutex<Option<PgConnection>>,
    server: String,
    /// Whether the server outlives the tests, so that the database must be dropped.
    is_lasting: bool,
}

/// A backup of a database.
pub struct Dump(NamedTempFile);

fn random_name() -> String {
    format!("pellsweep_test_{:x}", RandomState::new().hash_one(0))
}

async fn run_tool(name: &str, arguments: &[&str]) {
    let mut tool = Process::spawn(Command::new(postgres_program(name)).args(arguments));
    assert_eq!(tool.exit_code().await, Some(0), "{name}: {}", tool.stderr());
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
                database.is_lasting = true;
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
        let name = random_name();
        rows_at(server, &format!("CREATE DATABASE {name}"))
            .await
            .unwrap();
        Self::named(server, name)
    }

    fn named(server: &str, name: String) -> Self {
        let options: PgConnectOptions = server.parse().unwrap();
        let mut url = options.database(&name).to_url_lossy();
        // The driver adds a parameter that psql does not know.
        url.set_query(server.split_once('?').map(|(_, query)| query));
        Self {
            name,
            url: url.into(),
            connection: None.into(),
            server: server.into(),
            is_lasting: false,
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

    /// Ends the session that [`sql`](Self::sql) keeps. The next call opens another.
    pub async fn end_session(&self) {
        self.connection.lock().await.take();
    }

    /// Runs SQL as the read-only role, and returns the rows or the error's text.
    pub async fn sql_as_reader(&self, sql: &str) -> Result<String, String> {
        rows_at(&self.reader_url(), sql)
            .await
            .map_err(|error| error.to_string())
    }

    /// A backup, made as the manual says.
    pub async fn dump(&self) -> Dump {
        let dump = Dump(NamedTempFile::new().unwrap());
        let path = dump.0.path().to_str().unwrap();
        run_tool("pg_dump", &["-Fc", &self.url, "-f", path]).await;
        dump
    }

    /// Fills this empty database from a backup.
    pub async fn restore(&self, Dump(file): &Dump) {
        let (url, path) = (self.url.as_str(), file.path().to_str().unwrap());
        let options = ["--no-owner", "--no-privileges", "--single-transaction"];
        run_tool("pg_restore", &[&options[..], &["-d", url, path]].concat()).await;
    }

    /// Puts a backup in its place, under whoever is connected. Returns the database as it last was.
    pub async fn go_back_to(&self, dump: &Dump) -> Self {
        let (restored, old) = (Self::create(&self.server).await, random_name());
        restored.restore(dump).await;
        let Self { name, server, .. } = self;
        let swap = format!(
            "ALTER DATABASE {name} ALLOW_CONNECTIONS false; COMMIT;
             SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = '{name}';
             ALTER DATABASE {name} RENAME TO {old}; ALTER DATABASE {old} ALLOW_CONNECTIONS true;
             ALTER DATABASE {} RENAME TO {name}",
            restored.name
        );
        // A session that was just starting can escape the first try.
        eventually("the backup is in place", async || {
            rows_at(server, &swap).await.is_ok()
        })
        .await;
        let mut old = Self::named(server, old);
        old.is_lasting = self.is_lasting;
        old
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
        if !self.is_lasting {
            return;
        }
        let server = self.server.clone();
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
