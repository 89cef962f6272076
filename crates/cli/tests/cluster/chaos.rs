//! Seeded faults of every kind, several at a time, on real processes.
//!
//! ```text
//! 3 workers ──▶ proxy ──▶ 2 coordinators ──▶ proxy ──▶ PostgreSQL
//! ```
//!
//! `PELLSWEEP_TEST_FAULTS` sets how many faults there are, and `PELLSWEEP_TEST_SEED` which.

use std::{
    collections::{BTreeMap, BTreeSet},
    time::{Duration, Instant},
};

use pellsweep_solver::Method;
use pellsweep_testkit::{Database, Link, Postgres, Process, Proxy, Signal, free_port};
use rand::{RngExt, SeedableRng, rngs::StdRng, seq::SliceRandom};
use tokio::task::block_in_place;
use tokio_util::sync::CancellationToken;

use crate::harness::*;

const OPTIONS: &str = "--lease-seconds 2 --range-seconds 0.05 --audit-percent 20";
/// How much the sweeps grow by when they run low.
const STEPS: [(Method, u64); 2] = [(Method::Paper, 5000), (Method::Gap, 200_000)];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Part {
    Worker,
    Coordinator,
    WorkerLink,
    DatabaseLink,
    Database,
}

#[derive(Clone, Copy, Debug)]
enum Harm {
    Kill,
    Freeze,
    Cut(Link),
}

const FAULTS: [(Part, Harm); 11] = [
    (Part::Worker, Harm::Kill),
    (Part::Worker, Harm::Freeze),
    (Part::Coordinator, Harm::Kill),
    (Part::Coordinator, Harm::Freeze),
    (Part::Database, Harm::Kill),
    (Part::WorkerLink, Harm::Cut(Link::Down)),
    (Part::WorkerLink, Harm::Cut(Link::BlackHole)),
    (Part::WorkerLink, Harm::Cut(Link::RepliesLost)),
    (Part::DatabaseLink, Harm::Cut(Link::Down)),
    (Part::DatabaseLink, Harm::Cut(Link::BlackHole)),
    (Part::DatabaseLink, Harm::Cut(Link::RepliesLost)),
];

/// A coordinator with the proxies before and behind it.
struct Site {
    process: Process,
    port: u16,
    database_url: String,
    front: Proxy,
    back: Proxy,
}

struct Rig {
    workers: Vec<Process>,
    /// The logs of workers that have been replaced, with each one's number.
    old_logs: Vec<(usize, String)>,
    sites: Vec<Site>,
    join: String,
    db: Database,
    server: Postgres,
}

fn numbered_worker(join: &str, number: usize) -> Process {
    worker(join, &format!("--name {number} --log-format json"))
}

impl Rig {
    async fn start() -> Self {
        let server = Postgres::start();
        let db = Database::on(&server).await;
        let mut sites = Vec::new();
        for _ in 0..2 {
            let (port, back) = (free_port(), Proxy::to(server.port()).await);
            let database_url = db
                .url()
                .replace(&format!(":{}", server.port()), &format!(":{}", back.port()));
            let process = coordinator(&database_url, port, OPTIONS);
            sites.push(Site {
                process,
                port,
                database_url,
                front: Proxy::to(port).await,
                back,
            });
        }
        let addresses: Vec<_> = sites
            .iter()
            .map(|site| format!("127.0.0.1:{}", site.front.port()))
            .collect();
        let join = succeed(
            db.url(),
            &format!("invite --address {}", addresses.join(",")),
        )
        .await;
        let workers = (0..3)
            .map(|number| numbered_worker(&join, number))
            .collect();
        Self {
            workers,
            old_logs: Vec::new(),
            sites,
            join,
            db,
            server,
        }
    }

    fn harm(&mut self, part: Part, which: usize, harm: Harm) {
        let signal = if matches!(harm, Harm::Kill) {
            Signal::KILL
        } else {
            Signal::STOP
        };
        match (part, harm) {
            (Part::Worker, _) => {
                assert!(
                    self.workers[which].ended().is_none(),
                    "a worker has given up"
                );
                self.workers[which].signal(signal);
            }
            (Part::Coordinator, _) => self.sites[which].process.signal(signal),
            (Part::WorkerLink, Harm::Cut(link)) => self.sites[which].front.set(link),
            (Part::DatabaseLink, Harm::Cut(link)) => self.sites[which].back.set(link),
            _ => block_in_place(|| self.server.crash()),
        }
    }

    async fn mend(&mut self, part: Part, which: usize, harm: Harm) {
        match (part, harm) {
            (Part::Worker, Harm::Kill) => {
                self.workers[which].exit_code().await;
                self.old_logs.push((which, self.workers[which].stderr()));
                self.workers[which] = numbered_worker(&self.join, which);
            }
            (Part::Coordinator, Harm::Kill) => {
                let site = &mut self.sites[which];
                site.process.exit_code().await;
                site.process = coordinator(&site.database_url, site.port, OPTIONS);
            }
            (Part::Worker, _) => self.workers[which].signal(Signal::CONT),
            (Part::Coordinator, _) => self.sites[which].process.signal(Signal::CONT),
            (Part::WorkerLink, _) => self.sites[which].front.set(Link::Up),
            (Part::DatabaseLink, _) => self.sites[which].back.set(Link::Up),
            (Part::Database, _) => block_in_place(|| self.server.resume()),
        }
    }

    /// Deals out every kind of fault in turn, in random order. Some outlast a lease.
    async fn suffer(&mut self, faults: usize, random: &mut StdRng) {
        let mut deck = Vec::new();
        let mut harmed = BTreeMap::<(Part, usize), (Harm, Instant)>::new();
        for _ in 0..faults {
            if deck.is_empty() {
                deck.extend(FAULTS);
                deck.shuffle(random);
            }
            let (part, harm) = deck.pop().unwrap();
            let which = random.random_range(
                0..match part {
                    Part::Worker => 3,
                    Part::Database => 1,
                    _ => 2,
                },
            );
            let longest = if random.random_bool(0.25) { 3000 } else { 500 };
            let (lasts, pause) = (
                random.random_range(50..longest),
                random.random_range(100..1200),
            );
            if let Some((earlier, _)) = harmed.remove(&(part, which)) {
                self.mend(part, which, earlier).await;
            }
            self.harm(part, which, harm);
            harmed.insert(
                (part, which),
                (harm, Instant::now() + Duration::from_millis(lasts)),
            );
            for _ in 0..pause / 50 {
                tokio::time::sleep(Duration::from_millis(50)).await;
                for ((part, which), (harm, _)) in
                    Vec::from_iter(harmed.extract_if(.., |_, fault| fault.1 < Instant::now()))
                {
                    self.mend(part, which, harm).await;
                }
            }
        }
        for ((part, which), (harm, _)) in harmed {
            self.mend(part, which, harm).await;
        }
    }

    /// Each report that a worker has logged as acknowledged, as `worker|method|range`, with its outcome.
    fn acknowledged(&self) -> Vec<(String, String)> {
        let logs = self
            .old_logs
            .iter()
            .cloned()
            .chain(self.workers.iter().map(Process::stderr).enumerate());
        let mut reports = Vec::new();
        for (number, log) in logs {
            let events = log
                .lines()
                .filter_map(|line| serde_json::from_str::<serde_json::Value>(line).ok());
            for event in events.filter(|event| event["message"] == "reported") {
                let field = |name: &str| event[name].as_str().unwrap().to_owned();
                reports.push((
                    format!("{number}|{}|{}", field("method"), field("range")),
                    field("outcome"),
                ));
            }
        }
        reports
    }
}

/// Keeps work in the queue until told to stop, and returns how many steps the sweeps have grown.
async fn feed(url: String, stop: CancellationToken) -> u64 {
    let mut steps = 0;
    while !stop.is_cancelled() {
        let status = run(&url, "status --json").await;
        if status.code == Some(0) && status.stdout.matches(r#""state":"running""#).count() < 3 {
            steps += 1;
            for (method, step) in STEPS {
                let submit = format!("submit --once --method {method} --to {}", steps * step);
                while run(&url, &submit).await.code != Some(0) {}
            }
        }
        tokio::time::sleep(Duration::from_millis(300)).await;
    }
    steps
}

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().unwrap())
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn nothing_is_lost_or_counted_twice_whatever_fails() {
    let (faults, seed) = (
        setting("PELLSWEEP_TEST_FAULTS", 22),
        setting("PELLSWEEP_TEST_SEED", 1),
    );
    let mut rig = Rig::start().await;
    let stop = CancellationToken::new();
    let feeding = feed(rig.db.url().to_owned(), stop.clone());
    let suffering = async {
        rig.db
            .wait_for("SELECT count(*) > 0 FROM ranges", "t")
            .await;
        rig.suffer(faults as usize, &mut StdRng::seed_from_u64(seed))
            .await;
        stop.cancel();
    };
    let (steps, ()) = tokio::join!(feeding, suffering);
    let [paper_to, gap_to] = STEPS.map(|(_, step)| steps * step);

    let db = &rig.db;
    db.wait_for("SELECT DISTINCT state FROM progress", "done")
        .await;
    assert_eq!(
        coverage(db).await,
        format!("gap|2|{gap_to}\npaper|2|{paper_to}")
    );
    assert_eq!(
        tally(db, Method::Gap).await,
        local_tally(Method::Gap, gap_to)
    );
    assert_eq!(
        tally(db, Method::Paper).await,
        local_tally(Method::Paper, paper_to)
    );
    assert_eq!(
        db.sql("SELECT count(c_m) FROM bounds").await,
        (paper_to - paper_to.isqrt()).to_string()
    );
    assert_eq!(db.sql("SELECT count(*) FROM mismatches").await, "0");

    let acknowledged = rig.acknowledged();
    let stored = db
        .sql("SELECT name, method, b_from || ' to ' || b_to FROM private.reports r JOIN workers w ON w.id = r.worker_id")
        .await;
    let stored: BTreeSet<_> = stored.lines().collect();
    let mut outcomes = BTreeMap::<_, u32>::new();
    for (report, outcome) in &acknowledged {
        assert!(
            stored.contains(report.as_str()),
            "{report} was acknowledged, and is lost"
        );
        *outcomes.entry(outcome).or_default() += 1;
    }
    assert!(!outcomes.is_empty());
    assert!(
        rig.workers
            .iter_mut()
            .all(|worker| worker.ended().is_none())
    );
    assert!(
        rig.sites
            .iter_mut()
            .all(|site| site.process.ended().is_none())
    );
    let lapsed = rig
        .db
        .sql("SELECT count(*) FROM private.leases WHERE state = 'lapsed'")
        .await;
    println!(
        "seed {seed}, {faults} faults: paper to {paper_to}, gap to {gap_to}, {lapsed} leases left lapsed, acknowledged {outcomes:?}"
    );
}
