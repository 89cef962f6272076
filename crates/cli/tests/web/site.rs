//! A coordinator with a database of its own.

use std::{
    io::{Read, Write},
    net::TcpStream,
    process::Command,
};

use pellsweep_store::{NewSweep, Span, Store};
use pellsweep_testkit::{Database, Process, eventually};
use pellsweep_workload::{Range, Workload};

pub struct Site {
    // Declared first, so that it ends before its database does.
    _coordinator: Process,
    pub database: Database,
    grpc: String,
    http: String,
}

pub struct Reply {
    pub status: u16,
    pub head: String,
    pub body: String,
}

fn pellsweep(database: &Database, arguments: &[&str]) -> Process {
    let mut command = Command::new(env!("CARGO_BIN_EXE_pellsweep"));
    Process::spawn(
        command
            .args(arguments)
            .env_clear()
            .env("DATABASE_URL", database.url()),
    )
}

impl Site {
    pub async fn new() -> Self {
        Self::on(Database::new().await).await
    }

    pub async fn on(database: Database) -> Self {
        let arguments = [
            "coordinator",
            "--listen",
            "127.0.0.1:0",
            "--http",
            "127.0.0.1:0",
            // Only each worker's first range is audited, so nothing shown depends on chance.
            "--audit-percent",
            "0",
        ];
        let mut coordinator = pellsweep(&database, &arguments);
        let line = coordinator.logs("listening").await;
        let field = |key| {
            line.split(' ')
                .find_map(|word| word.strip_prefix(key))
                .unwrap()
                .to_owned()
        };
        Self {
            grpc: field("grpc="),
            http: field("http="),
            database,
            _coordinator: coordinator,
        }
    }

    /// Runs a command that must succeed, and returns its output.
    pub async fn run(&self, arguments: &[&str]) -> String {
        let mut process = pellsweep(&self.database, arguments);
        assert_eq!(process.exit_code().await, Some(0), "{arguments:?}");
        process.stdout()
    }

    /// Has a new worker of this name do all that is queued, and the audits that wait.
    pub async fn work(&self, name: &str) {
        let join = self.run(&["invite", "--address", &self.grpc]).await;
        self.run(&[
            "worker",
            "--join",
            join.trim(),
            "--name",
            name,
            "--threads",
            "1",
            "--exit-when-idle",
        ])
        .await;
    }

    /// Sweeps to 10 000 with both methods.
    pub async fn sweep_both(&self) {
        for method in ["gap", "paper"] {
            self.run(&["submit", "--method", method, "--to", "10000"])
                .await;
        }
        self.work("laptop").await;
    }

    /// Queues the workload of the tests, whose findings are the cubes. Only the odd ones are exceptions.
    pub async fn submit_toy(&self, from: i128, to: i128) {
        let (workload, range) = (Workload::Toy, Range::new(from, to).unwrap());
        let sweep = NewSweep {
            name: "cubes".into(),
            span: Span { workload, range },
            summary_only: false,
            skip_tally_check: false,
            once: false,
        };
        let store = Store::connect(self.database.url()).await.unwrap();
        store.submit(&sweep).await.unwrap();
    }

    /// No real exception or undecided b is known, so these are written where a report puts them.
    /// Both b must be swept already.
    pub async fn plant_findings(&self) {
        let sql = "
            INSERT INTO private.undecided (report_id, workload, at, parameters, reason)
            SELECT id, workload, 7919, jsonb_build_object('b', '7919', 'x1', '12345'), '<b>out of precision</b>' FROM private.reports
            WHERE state = 'counted' AND workload = 'paper' AND 7919 BETWEEN first AND last;
            INSERT INTO private.findings (problem, at, parameters, confirmed, known, workload, worker_id, digest)
            SELECT 'main', b, jsonb_build_object('b', b::text, 'x1', x1, 'x2', x2, 'a', a), confirmed, false, 'gap', 0, ''
            FROM (VALUES (9001, '17', rpad('1', 301, '0'), '2', true), (77, '3', '5', '8', false)) AS claims (b, x1, x2, a, confirmed)";
        self.database.sql(sql).await;
    }

    pub fn url(&self, path: &str) -> String {
        format!("http://{}{path}", self.http)
    }

    pub fn request(&self, method: &str, path: &str) -> Reply {
        let mut stream = TcpStream::connect(&self.http).unwrap();
        write!(stream, "{method} {path} HTTP/1.0\r\n\r\n").unwrap();
        let mut reply = String::new();
        stream.read_to_string(&mut reply).unwrap();
        let (head, body) = reply.split_once("\r\n\r\n").unwrap();
        Reply {
            status: head[9..12].parse().unwrap(),
            head: head.into(),
            body: body.into(),
        }
    }

    pub fn get(&self, path: &str) -> Reply {
        self.request("GET", path)
    }

    /// Waits until the metrics have this series, or this line. The page shares their cache, so it is as fresh.
    pub async fn shows(&self, metric: &str) {
        eventually(metric, async || {
            self.get("/metrics")
                .body
                .lines()
                .any(|line| line == metric || line.starts_with(&format!("{metric} ")))
        })
        .await;
    }
}
