//! Seeded faults of every kind, several at a time, on real processes.
//!
//! ```text
//! 3 workers ──▶ proxy ──▶ 2 coordinators ──▶ proxy ──▶ PostgreSQL
//! ```
//!
//! Operators' commands, imports and restores are dealt among the faults, and lying workers come and go throughout.
//! `PELLSWEEP_TEST_FAULTS` sets how many faults there are, and `PELLSWEEP_TEST_SEED` which.

mod guests;
mod imports;
mod operator;
mod watch;

use std::{
    collections::{BTreeMap, BTreeSet},
    time::{Duration, Instant},
};

use pellsweep_solver::Method;
use pellsweep_testkit::{Database, Link, Postgres, Process, Proxy, Signal, eventually, free_port};
use rand::{RngExt, SeedableRng, rngs::StdRng, seq::SliceRandom};
use tokio::{
    runtime::Handle,
    task::{JoinSet, block_in_place},
};
use tokio_util::sync::CancellationToken;

use self::{
    guests::{LYING, Lies},
    imports::File,
    operator::{Order, SWEEP, insist},
};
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
    Operator,
}

#[derive(Clone, Copy, Debug)]
enum Harm {
    Kill,
    Freeze,
    Cut(Link),
    Command(Order),
    Import(File),
    /// A backup is taken, and later put in place while this part is frozen.
    Restore,
}

const FAULTS: [(Part, Harm); 24] = [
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
    (Part::Operator, Harm::Command(Order::Pause)),
    (Part::Operator, Harm::Command(Order::Cancel)),
    (Part::Operator, Harm::Command(Order::Requeue)),
    (Part::Operator, Harm::Command(Order::BarWorker)),
    (Part::Operator, Harm::Command(Order::BarVersion)),
    (Part::Operator, Harm::Command(Order::Revoke)),
    (Part::Operator, Harm::Command(Order::Frozen)),
    (Part::Operator, Harm::Import(File::Honest)),
    (Part::Operator, Harm::Import(File::Idle)),
    (Part::Operator, Harm::Import(File::Bare)),
    (Part::Operator, Harm::Import(File::Barred)),
    (Part::Operator, Harm::Import(File::OldExport)),
    (Part::Coordinator, Harm::Restore),
];

/// Each report, as a worker logs it.
const STORED: &str = "SELECT name, method, b_from || ' to ' || b_to FROM private.reports r JOIN workers w ON w.id = r.worker_id";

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
    /// The reports that were stored when a backup took the place of the database.
    replaced_reports: String,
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
            replaced_reports: String::new(),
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
            _ => block_in_place(|| self.server.resume()),
        }
    }

    /// Loses what is done in `lasts`, under a coordinator that is frozen with whatever it has in hand.
    async fn restore(&mut self, frozen: usize, lasts: Duration) {
        let dump = self.db.dump().await;
        tokio::time::sleep(lasts).await;
        self.sites[frozen].process.signal(Signal::STOP);
        let replaced = self.db.go_back_to(&dump).await;
        self.sites[frozen].process.signal(Signal::CONT);
        self.replaced_reports += &(replaced.sql(STORED).await + "\n");
        for site in &mut self.sites {
            // One that was only starting gives up on a database that is closed or missing.
            eventually("a coordinator starts", async || {
                if site.process.ended().is_some() {
                    assert!(!site.process.stderr().contains("listening"));
                    site.process = coordinator(&site.database_url, site.port, OPTIONS);
                }
                site.process.stderr().contains("listening")
            })
            .await;
        }
    }

    /// Deals out every kind of fault in turn, in random order. Some outlast a lease.
    async fn suffer(&mut self, faults: usize, random: &mut StdRng) {
        let (mut deck, mut commands) = (Vec::new(), JoinSet::new());
        let mut harmed = BTreeMap::<(Part, usize), (Harm, Instant)>::new();
        for number in 0..faults {
            if deck.is_empty() {
                deck.extend(FAULTS);
                deck.shuffle(random);
            }
            let (part, harm) = deck.pop().unwrap();
            let which = random.random_range(
                0..match part {
                    Part::Worker | Part::Operator => 3,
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
            let lasts = Duration::from_millis(lasts);
            let url = self.db.url().to_owned();
            match harm {
                Harm::Command(order) => drop(commands.spawn_blocking(move || {
                    Handle::current().block_on(order.give(url, which, lasts))
                })),
                Harm::Import(file) => drop(commands.spawn_blocking(move || {
                    Handle::current().block_on(file.import(url, number / FAULTS.len()))
                })),
                Harm::Restore => {
                    let is_needed =
                        |(part, _): &_, _: &mut _| !matches!(part, Part::Worker | Part::WorkerLink);
                    for ((part, which), (harm, _)) in
                        Vec::from_iter(harmed.extract_if(.., is_needed))
                    {
                        self.mend(part, which, harm).await;
                    }
                    self.restore(which, lasts).await;
                }
                _ => {
                    self.harm(part, which, harm);
                    harmed.insert((part, which), (harm, Instant::now() + lasts));
                }
            }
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
        commands.join_all().await;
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

async fn submit(url: &str, steps: u64) {
    for (method, step) in STEPS {
        let to = steps * step;
        insist(
            url,
            &format!("submit --once --name {SWEEP} --method {method} --to {to}"),
        )
        .await;
    }
}

/// Keeps work in the queue until told to stop, and returns how many steps the sweeps have grown.
async fn feed(url: String, stop: CancellationToken) -> u64 {
    let mut steps = 0;
    while !stop.is_cancelled() {
        let status = run(&url, "status --json").await;
        let sweeps_in = |state| {
            status
                .stdout
                .matches(&format!(r#""state":"{state}""#))
                .count()
        };
        if status.code == Some(0)
            && sweeps_in("running") + sweeps_in("paused") + sweeps_in("cancelled") < 3
        {
            steps += 1;
            submit(&url, steps).await;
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
        setting("PELLSWEEP_TEST_FAULTS", FAULTS.len() as u64 * 2),
        setting("PELLSWEEP_TEST_SEED", 1),
    );
    let mut rig = Rig::start().await;
    let stop = CancellationToken::new();
    let feeding = feed(rig.db.url().to_owned(), stop.clone());
    let (url, lies) = (rig.db.url().to_owned(), Lies::default());
    let invite = format!("invite --address 127.0.0.1:{}", rig.sites[0].port);
    let liars = guests::liars(succeed(&url, &invite).await.parse().unwrap(), lies.clone());
    let guest = guests::honest_guest(url.clone(), rig.sites[1].port);
    let visiting = stop.run_until_cancelled(async { tokio::join!(liars, guest) });
    let watching = watch::watch(&url, lies.clone(), stop.clone());
    let suffering = async {
        rig.db
            .wait_for(
                "SELECT count(*) > 0 FROM workers WHERE state = 'barred'",
                "t",
            )
            .await;
        rig.suffer(faults as usize, &mut StdRng::seed_from_u64(seed))
            .await;
        stop.cancel();
    };
    let (steps, looks, ..) = tokio::join!(feeding, watching, visiting, suffering);
    assert!(looks > 0);
    let caught = rig
        .db
        .sql("SELECT barred_because, count(*) FROM workers WHERE state = 'barred' GROUP BY 1")
        .await;
    // A restore may have undone these.
    submit(&url, steps).await;
    insist(&url, "resume").await;
    for id in rig
        .db
        .sql("SELECT id FROM progress WHERE state = 'cancelled'")
        .await
        .lines()
    {
        insist(&url, &format!("resume {id}")).await;
    }
    // A false tally of the paper's method is caught only if it happens to be audited.
    succeed(&url, &format!("requeue --solver-version {LYING} --bar")).await;
    let [paper_to, gap_to] = STEPS.map(|(_, step)| steps * step);

    let db = &rig.db;
    // After many faults much is left to redo, so each step forward renews the patience.
    let progress = "SELECT count(*) FILTER (WHERE state <> 'done'), (SELECT count(*) FROM private.reports) FROM progress";
    let mut seen = db.sql(progress).await;
    while !seen.starts_with("0|") {
        tokio::time::sleep(Duration::from_millis(500)).await;
        let before = seen.clone();
        eventually("the sweeps go on", async || {
            seen = db.sql(progress).await;
            seen != before
        })
        .await;
    }
    let asked = "SELECT 'gap', lower(part), upper(part) - 1
                 FROM (SELECT unnest(range_agg(numrange(b_from, b_to + 1))) FROM wide.progress WHERE method = 'gap') asked (part)";
    let gap = db.sql(asked).await;
    assert!(gap.starts_with(&format!("gap|2|{gap_to}\n")), "{gap}");
    assert_eq!(coverage(db).await, format!("{gap}\npaper|2|{paper_to}"));
    let fed = format!(
        "SELECT sum(candidates), sum(checksum) % 9223372036854775808 FROM ranges WHERE method = 'gap' AND b_to <= {gap_to}"
    );
    assert_eq!(db.sql(&fed).await, local_tally(Method::Gap, gap_to));
    assert_eq!(
        tally(db, Method::Paper).await,
        local_tally(Method::Paper, paper_to)
    );
    assert_eq!(
        db.sql("SELECT count(c_m) FROM bounds").await,
        (paper_to - paper_to.isqrt()).to_string()
    );
    let blamed = format!(
        "SELECT count(*) FROM mismatches WHERE outcome = 'pending' OR outcome = 'wrong' AND solver_version <> '{LYING}'
                                               AND worker <> 'import:Idle'"
    );
    assert_eq!(db.sql(&blamed).await, "0");
    assert_eq!(
        db.sql("SELECT * FROM checked_coverage WHERE method = 'gap' ORDER BY 2")
            .await,
        gap
    );
    assert_eq!(rig.server.log().matches("deadlock detected").count(), 0);

    let acknowledged = rig.acknowledged();
    let stored = rig.replaced_reports.clone() + &db.sql(STORED).await;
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
    let imported = db.sql("SELECT name, count(*), count(*) FILTER (WHERE ranges > 0) FROM imports GROUP BY 1 ORDER BY 1").await;
    println!(
        "seed {seed}, {faults} faults: paper to {paper_to}, gap to {gap_to}, {lapsed} leases left lapsed, acknowledged {outcomes:?}, \
         {} lies, {looks} looks, barred:\n{caught}\nfiles imported, and those that still count:\n{imported}",
        lies.lock().unwrap().len()
    );
}
