//! Taking in results files that have passed the checks of `verify`.
//!
//! A file signs its ranges as a worker with no invitation, so whatever takes back a worker's
//! results can take back a file's. Each stretch that is taken in also gets a sweep, which keeps
//! every value in one of its three places and has the stretch redone if it is ever requeued.

use std::collections::{HashMap, HashSet};

use pellsweep_workload::{Case, RangeResult, evidence::Evidence};
use sqlx::PgConnection;

use crate::{
    Error, Result, Store,
    connection::session::{LONG, connected},
    tables::{
        bind::column,
        cases, leases,
        locks::{Hold, holding},
        numeric::Numeric,
        queue,
        runs::{self, COORDINATOR, Origin, Role, Run},
        span::Span,
        sweeps::{self, Achieved, NewSweep},
    },
    trust::{
        findings,
        imports::{self, Withheld},
    },
};

/// The lines that one statement handles.
const LINES_AT_ONCE: usize = 1000;

/// A results file.
#[derive(Clone, Debug)]
pub struct ImportFile {
    /// What to call it.
    pub name: String,
    /// The hash of its bytes, by which it is known again.
    pub sha256: [u8; 32],
    /// Its ranges. None may overlap another of its workload, here or in a file imported with it.
    pub lines: Vec<ImportLine>,
}

/// A line of a results file. Its findings are confirmed.
#[derive(Clone, Debug)]
pub struct ImportLine {
    /// Its number, from 1.
    pub number: u64,
    /// What it says.
    pub result: RangeResult,
    /// The version of the solver that made it.
    pub solver_version: String,
    /// Whether a recount has confirmed its tally.
    pub is_recounted: bool,
    /// What its near misses show, if it has any.
    pub evidence: Option<Evidence>,
}

/// What became of the lines of one file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Imported {
    /// Those that now count.
    pub added: usize,
    /// Those whose very range was finished already.
    pub known: usize,
    /// Those that overlap a finished range, and were left out since a tally cannot be cut.
    pub overlapping: usize,
}

/// A line that is to count.
struct Addition<'a> {
    worker_id: i64,
    file: &'a ImportFile,
    line: &'a ImportLine,
}

impl Store {
    /// Whether a file with this hash has ever been imported.
    pub async fn was_imported(&self, sha256: [u8; 32]) -> Result<bool> {
        let sql = "SELECT EXISTS (SELECT FROM private.imports WHERE sha256 = $1)";
        connected!(self, db => Ok(sqlx::query_scalar(sql).bind(sha256).fetch_one(db).await?))
    }

    /// Counts the lines whose ranges are not finished, all in one transaction. Answers for each file,
    /// and says which lines, of these files or of earlier ones, may not be cited until they are audited.
    pub async fn import(&self, files: &[ImportFile]) -> Result<(Vec<Imported>, Vec<Withheld>)> {
        holding!(self, Hold::Exclusive, LONG, db => {
            let (mut outcomes, mut additions, mut contradicted) = (Vec::new(), Vec::new(), Vec::new());
            for file in files {
                let worker_id = enrol(db, file).await?;
                let (outcome, new_lines) = sort_out(db, file).await?;
                outcomes.push(outcome);
                additions.extend(new_lines.into_iter().map(|line| Addition { worker_id, file, line }));
                for ImportLine { result, .. } in &file.lines {
                    let claims = result.findings.iter().map(|case| (case, true));
                    contradicted.extend(findings::record(db, &result.workload, claims, worker_id).await?);
                }
            }
            expect_acceptable(db, &additions).await?;
            additions.sort_by_key(|addition| (&addition.line.result.workload, addition.line.result.range));
            sqlx::query(
                "UPDATE private.imports SET unvetted_from = least(unvetted_from, (SELECT coalesce(max(id), 0) + 1 FROM private.reports))
                 WHERE worker_id = ANY($1)",
            )
            .bind(column(&additions, |addition| addition.worker_id))
            .execute(&mut *db)
            .await?;
            let achieved = Achieved::read(db).await?;
            for stretch in additions.chunk_by(Addition::is_followed_by) {
                add_stretch(db, stretch).await?;
            }
            achieved.rebase(db).await?;
            findings::condemn_those_that_missed(db, &contradicted).await?;
            let withheld = imports::vet(db).await?;
            sweeps::mark_finished(db).await?;
            Ok((outcomes, withheld))
        })
    }
}

fn refusal(file: &ImportFile, line: &ImportLine, problem: &str) -> Error {
    Error::Invalid(format!("{}, line {}: {problem}", file.name, line.number))
}

/// The worker that stands for a file, which is made when the file is first seen.
async fn enrol(db: &mut PgConnection, file: &ImportFile) -> Result<i64> {
    let (worker_id, barred): (i64, Option<String>) = sqlx::query_as(
        "WITH known AS (
             SELECT w.id, w.barred FROM private.imports i JOIN private.workers w ON w.id = i.worker_id WHERE sha256 = $2
         ), made AS (
             INSERT INTO private.workers (name, solver_version, kernel, threads, alive_until)
             SELECT 'import:' || $1, '', '', 0, '-infinity' WHERE NOT EXISTS (TABLE known)
             RETURNING id, barred
         ), noted AS (
             INSERT INTO private.imports (worker_id, name, sha256) SELECT id, $1, $2 FROM made
         )
         TABLE known UNION ALL TABLE made",
    )
    .bind(&file.name)
    .bind(file.sha256)
    .fetch_one(db)
    .await?;
    match barred {
        None => Ok(worker_id),
        Some(reason) => Err(Error::Invalid(format!(
            "{} is barred because {reason}: `pellsweep unbar --import` lets it in again",
            file.name
        ))),
    }
}

/// Compares a file with the finished ranges, and returns the lines that overlap none.
async fn sort_out<'a>(
    db: &mut PgConnection,
    file: &'a ImportFile,
) -> Result<(Imported, Vec<&'a ImportLine>)> {
    let (mut outcome, mut new_lines) = (Imported::default(), Vec::new());
    for lines in file.lines.chunks(LINES_AT_ONCE) {
        let finished: Vec<(Option<bool>, Option<i64>, Option<i64>)> = sqlx::query_as(
            "SELECT (r.first, r.last) = (l.first, l.last), CASE WHEN r.worker_id <> 0 THEN r.candidates END, r.checksum
             FROM unnest($1, $2, $3) WITH ORDINALITY AS l (workload, first, last, n)
             LEFT JOIN LATERAL (SELECT * FROM private.reports
                                WHERE state = 'counted' AND workload = l.workload AND last >= l.first ORDER BY last LIMIT 1) r
                 ON r.first <= l.last
             ORDER BY n",
        )
        .bind(column(lines, |line| line.result.workload.to_string()))
        .bind(column(lines, |line| Numeric::from(line.result.range.from())))
        .bind(column(lines, |line| Numeric::from(line.result.range.to())))
        .fetch_all(&mut *db)
        .await?;
        for (line, (is_same_range, candidates, checksum)) in lines.iter().zip(finished) {
            let tally = line.result.tally;
            match is_same_range {
                None => new_lines.push(line),
                Some(false) => outcome.overlapping += 1,
                // A value that was given up on has no tally to compare.
                Some(true)
                    if line.result.is_given_up()
                        || candidates.zip(checksum).is_none_or(|stored| {
                            stored == (tally.candidates as i64, tally.checksum as i64)
                        }) =>
                {
                    outcome.known += 1;
                }
                Some(true) => {
                    let problem = "the database has this range with another tally: the view `ranges` names its worker, for `requeue`";
                    return Err(refusal(file, line, problem));
                }
            }
        }
    }
    outcome.added = new_lines.len();
    Ok((outcome, new_lines))
}

/// Fails on a line that a worker could not have had counted either.
async fn expect_acceptable(db: &mut PgConnection, additions: &[Addition<'_>]) -> Result<()> {
    let sql = "SELECT ARRAY(SELECT solver_version FROM private.barred_versions),
                      ARRAY(SELECT (workload::text, parameters::text) FROM private.confirmed WHERE workload = ANY($1) ORDER BY at)";
    let workloads = additions.iter().map(|it| &it.line.result.workload);
    let workloads = HashSet::<_>::from_iter(workloads).into_iter();
    let workloads = HashMap::<_, _>::from_iter(workloads.map(|it| (it.to_string(), it)));
    let (barred_versions, found): (Vec<String>, Vec<(String, String)>) = sqlx::query_as(sql)
        .bind(Vec::from_iter(workloads.keys().cloned()))
        .fetch_one(db)
        .await?;
    let mut confirmed = HashMap::<_, Vec<Case>>::new();
    for (key, parameters) in found {
        let case = cases::read(workloads[&key], &parameters)?;
        confirmed.entry(workloads[&key]).or_default().push(case);
    }
    for Addition { file, line, .. } in additions {
        let (result, version) = (&line.result, &line.solver_version);
        let refuse = |problem: &str| Err(refusal(file, line, problem));
        if barred_versions.contains(version) {
            return refuse(&format!(
                "solver version {version} is barred from this cluster"
            ));
        }
        let all = confirmed.get(&result.workload).map_or(&[][..], |all| all);
        let later = &all[all.partition_point(|case| case.at < result.range.from())..];
        let mut inside = later.iter().take_while(|case| case.at <= result.range.to());
        if let Some(case) = inside.find(|case| result.rules_out(case)) {
            let value = result.workload.at(case.at);
            return refuse(&format!("it misses the confirmed exception at {value}"));
        }
        if Span::of(result).sides().count() > 1 {
            return refuse(
                "its range lies on both sides of 9e18: import the lines that `sweep --out` wrote, and not their sum",
            );
        }
    }
    Ok(())
}

impl Addition<'_> {
    fn is_followed_by(&self, next: &Self) -> bool {
        let (this, next) = (&self.line.result, &next.line.result);
        this.workload == next.workload && this.range.to() + 1 == next.range.from()
    }

    fn run(&self, sweep_id: i64) -> (Run<'_>, Role) {
        let (worker_id, role) = match self.line.result.is_given_up() {
            true => (COORDINATOR, Role::GivenUp),
            false => {
                let is_recounted = self.line.is_recounted;
                (self.worker_id, Role::Imported { is_recounted })
            }
        };
        let origin = Origin {
            key: rand::random(),
            worker_id,
            solver_version: &self.line.solver_version,
            machine: None,
            sweep_id,
            keep_bounds: false,
        };
        let run = Run {
            origin,
            result: &self.line.result,
            seconds: 0.0,
            evidence: self.line.evidence,
        };
        (run, role)
    }
}

/// Counts adjoining lines, in place of whatever was queued or leased there.
async fn add_stretch(db: &mut PgConnection, stretch: &[Addition<'_>]) -> Result<()> {
    let (first, last) = (&stretch[0], &stretch[stretch.len() - 1]);
    let mut span = Span::of(&first.line.result);
    span.range = span.range.hull(last.line.result.range);
    leases::overtake(db, &span).await?;
    queue::remove(db, &span).await?;
    let sweep = NewSweep {
        name: format!("import:{}", first.file.name),
        span,
        summary_only: true,
        skip_tally_check: false,
        once: false,
    };
    let sweep_id = sweeps::insert(db, &sweep).await?;
    for additions in stretch.chunks(LINES_AT_ONCE) {
        runs::insert(db, &column(additions, |addition| addition.run(sweep_id))).await?;
    }
    Ok(())
}
