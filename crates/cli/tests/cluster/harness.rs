//! A cluster for one test.

use std::process::Command;

use pellsweep_protocol::JoinString;
use pellsweep_solver::wide::{self, Control, Method, Options, Range, Report, Tally};
use pellsweep_testkit::{Database, Process, free_port};
use pellsweep_worker::Solver;
use pellsweep_workload::{Range as Axis, RangeResult, Stopped, Workload};
use tokio::{
    io::{AsyncReadExt, AsyncWriteExt},
    net::TcpStream,
    task::JoinHandle,
};
use tokio_util::sync::CancellationToken;

/// Tallies from programs that share nothing with this one.
pub const GAP_TO_1E6: &str = "118206|1250077747129009";
pub const PAPER_TO_1E4: &str = "17936|8956455939985706900";

/// Ranges so short that a small sweep has many, and leases that lapse within a test's patience.
pub const QUICK: &str = "--lease-seconds 6 --range-seconds 0.05";
/// Leases that never lapse by themselves, for tests that make each call by hand.
pub const STEADY: &str = "--lease-seconds 3600 --audit-percent 0";

pub const MISMATCHES: &str = "SELECT worker, outcome FROM mismatches ORDER BY worker";
pub const BARRED: &str = "SELECT name FROM workers WHERE state = 'barred' ORDER BY name";
pub const CHECKED: &str = "SELECT * FROM wide.checked_coverage ORDER BY 1, 2";

/// The binary under test, with these arguments and none of the caller's settings.
pub fn pellsweep(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_pellsweep"));
    command
        .args(arguments.split_whitespace())
        .env_remove("DATABASE_URL");
    for (name, _) in
        std::env::vars_os().filter(|(name, _)| name.to_string_lossy().starts_with("PELLSWEEP_"))
    {
        command.env_remove(name);
    }
    command
}

pub fn coordinator(database_url: &str, port: u16, options: &str) -> Process {
    let fixed = format!(
        "coordinator --listen 127.0.0.1:{port} --http 127.0.0.1:0 --database-wait-seconds 600"
    );
    Process::spawn(pellsweep(&format!("{fixed} {options}")).env("DATABASE_URL", database_url))
}

pub fn worker(join: &str, options: &str) -> Process {
    Process::spawn(
        pellsweep(&format!("worker --threads 1 --nice 0 {options}")).env("PELLSWEEP_JOIN", join),
    )
}

/// What a command that has ended left behind.
#[derive(Debug)]
pub struct Outcome {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Outcome {
    pub async fn of(mut process: Process) -> Self {
        Self {
            code: process.exit_code().await,
            stdout: process.stdout(),
            stderr: process.stderr(),
        }
    }

    #[track_caller]
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|_| panic!("{self:?}"))
    }

    /// Asserts a failure whose last line names the cause.
    #[track_caller]
    pub fn fails_with(&self, code: i32, cause: &str) {
        let last = self.stderr.lines().last().unwrap_or_default();
        assert!(
            self.code == Some(code) && last.starts_with("error: ") && last.contains(cause),
            "{self:?}"
        );
    }
}

/// Runs an operator's command on a database.
pub async fn run(database_url: &str, arguments: &str) -> Outcome {
    Outcome::of(Process::spawn(
        pellsweep(arguments).env("DATABASE_URL", database_url),
    ))
    .await
}

/// Runs a command that must succeed, and returns its output.
pub async fn succeed(database_url: &str, arguments: &str) -> String {
    let outcome = run(database_url, arguments).await;
    assert_eq!(outcome.code, Some(0), "{arguments}: {outcome:?}");
    outcome.stdout.trim_end().to_owned()
}

/// A database, a coordinator, and an invitation named `all`.
pub struct Cluster {
    pub coordinator: Process,
    pub db: Database,
    pub port: u16,
    pub join: String,
}

impl Cluster {
    pub async fn start(options: &str) -> Self {
        Self::on(Database::new().await, options).await
    }

    pub async fn on(db: Database, options: &str) -> Self {
        let port = free_port();
        let mut coordinator = coordinator(db.url(), port, options);
        coordinator.logs("listening").await;
        let join = succeed(
            db.url(),
            &format!("invite --address 127.0.0.1:{port} --name all"),
        )
        .await;
        Self {
            coordinator,
            db,
            port,
            join,
        }
    }

    pub async fn run(&self, arguments: &str) -> Outcome {
        run(self.db.url(), arguments).await
    }

    pub async fn succeed(&self, arguments: &str) -> String {
        succeed(self.db.url(), arguments).await
    }

    /// Starts an operator's command without waiting for it.
    pub fn spawn(&self, arguments: &str) -> Process {
        Process::spawn(pellsweep(arguments).env("DATABASE_URL", self.db.url()))
    }

    pub fn worker(&self, name: &str) -> Process {
        worker(&self.join, &format!("--name {name}"))
    }

    pub fn join_string(&self) -> JoinString {
        self.join.parse().unwrap()
    }

    /// Runs the real worker inside the test, on a solver with something planted in it.
    pub fn plant(&self, name: &str, solver: impl Solver) -> Planted {
        let config = pellsweep_worker::Config {
            join: self.join_string(),
            name: name.into(),
            machine: pellsweep_worker::Machine::detect(),
            threads: 1,
            exit_when_idle: false,
        };
        Planted(tokio::spawn(pellsweep_worker::run(
            config,
            solver,
            CancellationToken::new(),
        )))
    }

    pub async fn until_done(&self) {
        self.db
            .wait_for(
                "SELECT count(*) FROM progress WHERE state NOT IN ('done', 'cancelled')",
                "0",
            )
            .await;
    }

    pub async fn coverage(&self) -> String {
        coverage(&self.db).await
    }

    /// Makes every held lease lapse now, as if its worker had been silent.
    pub async fn lapse(&self) {
        let held = "FROM private.leases WHERE state = 'held'";
        pellsweep_testkit::eventually("the leases lapse", async || {
            self.db
                .sql(&format!(
                    "UPDATE private.leases SET expires_at = now() WHERE key IN (SELECT key {held})"
                ))
                .await;
            self.db.sql(&format!("SELECT count(*) {held}")).await == "0"
        })
        .await;
    }
}

/// The rows of `coverage`. Also asserts what must hold at every moment: each submitted b is in
/// exactly one place, and the quick way to the coverage gives the same answer.
pub async fn coverage(db: &Database) -> String {
    let broken = db
        .sql(
            "WITH places AS (SELECT workload::text, first, last FROM private.unfinished UNION ALL SELECT workload, first, last FROM results)
             SELECT 'places' FROM places p GROUP BY workload
             HAVING range_agg(numrange(first, last + 1))
                        <> (SELECT range_agg(numrange(first, last + 1)) FROM private.sweeps WHERE workload = p.workload)
                 OR sum(last - first + 1)
                        <> (SELECT sum(upper(r) - lower(r)) FROM unnest(range_agg(numrange(first, last + 1))) r)
             UNION ALL SELECT 'quick' FROM private.coverage NATURAL FULL JOIN private.quick_coverage q
             WHERE coverage.last IS NULL OR q.last IS NULL",
        )
        .await;
    assert_eq!(broken, "");
    db.sql("SELECT * FROM wide.coverage ORDER BY 1, 2").await
}

/// The tally of a method's finished ranges, as `candidates|checksum`.
pub async fn tally(db: &Database, method: Method) -> String {
    db.sql(&format!("SELECT sum(candidates), sum(checksum) % 9223372036854775808 FROM wide.ranges WHERE method = '{method}'")).await
}

/// The same from the solver alone.
pub fn local_tally(method: Method, to: u64) -> String {
    let range = Range::new(2, to.into()).unwrap();
    let Tally {
        candidates,
        checksum,
    } = wide::sweep(method, range, Options::default(), &Control::default())
        .unwrap()
        .tally;
    format!("{candidates}|{checksum}")
}

/// A worker inside the test. Dropping it is like killing it.
pub struct Planted(JoinHandle<Result<(), pellsweep_worker::Error>>);

impl Planted {
    /// Waits for it to end with an error, and returns that.
    pub async fn error(mut self) -> String {
        let ended = tokio::time::timeout(pellsweep_testkit::PATIENCE, &mut self.0).await;
        ended
            .expect("the worker goes on")
            .unwrap()
            .unwrap_err()
            .to_string()
    }
}

impl Drop for Planted {
    fn drop(&mut self) {
        self.0.abort();
    }
}

/// The real solver, whose reports pass through a function. Its self-test notices nothing.
pub struct Tampered<F>(pub F);

impl<F: Fn(&mut Report) + Send + Sync + 'static> Solver for Tampered<F> {
    fn self_test(&self) -> Result<(), String> {
        Ok(())
    }

    fn run(
        &self,
        workload: &Workload,
        range: Axis,
        options: Options,
        control: &Control,
    ) -> Result<RangeResult, Stopped> {
        let mut report = workload.run(range, options, control)?.to_report().unwrap();
        self.0(&mut report);
        Ok(report.into())
    }
}

/// A statement that plants an exception at b, since no true one is known.
pub fn planted_exception(b: &str) -> String {
    format!(
        "INSERT INTO private.findings (problem, at, parameters, confirmed, known, workload, worker_id, digest)
         VALUES ('main', {b}, jsonb_build_object('b', {b}::text, 'x1', '10', 'x2', '99', 'a', '1'), true, false, 'gap', 1, '')"
    )
}

/// The status code and the body of one of a coordinator's pages.
pub async fn fetch(coordinator: &mut Process, path: &str) -> (String, String) {
    let line = coordinator.logs("listening").await;
    let address = line.split_once("http=").unwrap().1.trim();
    let mut stream = TcpStream::connect(address).await.unwrap();
    let request = format!("GET {path} HTTP/1.0\r\n\r\n");
    stream.write_all(request.as_bytes()).await.unwrap();
    let mut answer = String::new();
    stream.read_to_string(&mut answer).await.unwrap();
    let (head, body) = answer.split_once("\r\n\r\n").unwrap();
    (head.split(' ').nth(1).unwrap().into(), body.into())
}

pub fn honest(_: &mut Report) {}

pub fn miscount(report: &mut Report) {
    report.tally.checksum ^= 1;
}
