//! Vetting imported lines: which may be cited on their own word, and which are audited.
//!
//! All imports together are one source, like a worker. Their near misses are summed, however the
//! lines are spread over files, and their lines are drawn for audits at the coordinators' rate.

use std::collections::BTreeMap;

use pellsweep_workload::evidence::Evidence;
use sqlx::{FromRow, PgConnection};

use super::{
    shortfalls::{Consequence, Recent},
    withdrawal,
};
use crate::{
    Result, Store,
    connection::session::{LONG, connected},
    tables::{
        bind::column,
        locks::{Hold, holding},
        span::Span,
    },
};

/// An audit is one lease, which a crash loses whole. This is its most work, in seconds of a nominal core.
pub(super) const LONGEST_AUDIT: f64 = 6.0 * 3600.0;

/// Why an imported line may not be cited until it has been audited.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, sqlx::Type)]
#[sqlx(type_name = "text")]
pub enum Doubt {
    /// Nothing in it shows that the work was done.
    #[sqlx(rename = "no evidence")]
    NoEvidence,
    /// It overlaps a run that was taken back, and so may be that very run.
    #[sqlx(rename = "withdrawn run")]
    WithdrawnRun,
    /// It has too few near misses, alone or with the lines that were imported before it.
    #[sqlx(rename = "shortfall")]
    Shortfall,
}

/// The lines of one file that have just been withheld for one reason.
#[derive(Clone, Debug)]
pub struct Withheld {
    /// The file's name.
    pub file: String,
    /// The reason.
    pub doubt: Doubt,
    /// How many there are.
    pub lines: usize,
    /// How many of them are too long to audit, and will be swept again instead.
    pub overlong: usize,
}

/// An imported line that counts, and is not yet in doubt.
#[derive(FromRow)]
struct Line {
    id: i64,
    worker_id: i64,
    file: String,
    #[sqlx(flatten)]
    span: Span,
    work: f64,
    is_new: bool,
    is_drawn: bool,
    has_audits: bool,
    has_near_misses: bool,
    /// Near misses, or else for triples the recount of their regular extensions.
    has_evidence: bool,
    #[sqlx(flatten)]
    evidence: Recent,
}

/// A single value that is left undecided claims nothing.
const LINES: &str = "
    SELECT r.id, r.worker_id, i.name AS file, workload, first, last, work,
           coalesce(r.id >= unvetted_from, false) AS is_new,
           coalesce(random() < (SELECT audit_share FROM private.cluster), false) AS is_drawn,
           audit <> 'unaudited' AS has_audits, near_misses IS NOT NULL AS has_near_misses,
           near_misses IS NOT NULL OR tally_checked IS NOT NULL AND NOT l.has_near_misses AS has_evidence,
           coalesce(near_misses, 0) AS recent_count, coalesce(near_misses_expected, 0) AS recent_expected,
           coalesce(listed, 0)::bigint AS recent_listed, coalesce(listed_expected, 0) AS recent_listed_expected
    FROM private.reports r JOIN private.imports i USING (worker_id) JOIN private.workloads l ON l.key = workload
    WHERE state = 'counted' AND NOT shortfall AND unproved IS NULL
      AND (first < last OR r.id NOT IN (SELECT report_id FROM private.undecided))
    ORDER BY r.id";

/// The coordinator's own runs only give up on a value.
const WITHDRAWN: &str = "
    SELECT workload, lower(part) AS first, upper(part) - 1 AS last
    FROM (SELECT workload, unnest(range_agg(private.span(first, last))) AS part FROM private.reports
          WHERE state IN ('withdrawn', 'wrong') AND audit_of IS NULL AND worker_id <> 0 GROUP BY workload) parts";

/// Opens the audits of the reports $1, each for its doubt in $2 or else as a routine one. Those that
/// have been audited before are left to be judged. $3 is the longest audit.
const OPEN_AUDITS: &str = "
    WITH marked AS (
        UPDATE private.reports r SET shortfall = coalesce(doubt = 'shortfall', false), unproved = nullif(doubt, 'shortfall')
        FROM unnest($1, $2) AS line (id, doubt) WHERE r.id = line.id
        RETURNING r.*
    )
    INSERT INTO private.audits (report_id, worker_id, sweep_id, workload, first, last, run_by,
                                urgent, needs_near_misses, unproved, overlong)
    SELECT id, worker_id, sweep_id, workload, first, last, ARRAY[worker_id],
           shortfall, shortfall, unproved IS NOT NULL, work > $3
    FROM marked WHERE audit = 'unaudited'
    ON CONFLICT (report_id) DO UPDATE
    SET urgent = excluded.urgent, needs_near_misses = excluded.needs_near_misses, unproved = excluded.unproved";

/// Whether there is a line to vet, or a worker for one that is too long to audit.
pub(crate) async fn need_tending(db: &mut PgConnection) -> Result<bool> {
    let sql = "SELECT EXISTS (SELECT FROM private.imports WHERE unvetted_from IS NOT NULL)
                   OR EXISTS (SELECT FROM private.audits WHERE overlong) AND EXISTS (TABLE private.live_workers)";
    Ok(sqlx::query_scalar(sql).fetch_one(db).await?)
}

/// Given each line's file and evidence, the positions of those that fall short by the rule for a
/// worker's reports. A sum that speaks for its lines ends with their file, so that a long honest
/// file cannot hide the next.
fn short_lines(lines: &[(i64, Evidence)]) -> Vec<usize> {
    let (mut recent, mut summed, mut short) = (Recent::default(), Vec::<usize>::new(), Vec::new());
    for (place, &(file, evidence)) in lines.iter().enumerate() {
        let is_next_file = (summed.last()).is_some_and(|&last| lines[last].0 != file);
        if is_next_file && recent.is_ample() {
            (recent, summed) = Default::default();
        }
        summed.push(place);
        match recent.add(Some(evidence)) {
            None => {}
            Some(Consequence::AuditThis) => short.push(place),
            Some(Consequence::StartAfresh) => (recent, summed) = Default::default(),
            Some(Consequence::AuditRecent) => {
                short.append(&mut summed);
                recent = Recent::default();
            }
        }
    }
    short
}

/// Opens the audits that new lines call for, and says which lines it has withheld. The exclusive
/// hold is needed. Until a coordinator has given its rate, the lines stay to be vetted again.
pub(crate) async fn vet(db: &mut PgConnection) -> Result<Vec<Withheld>> {
    let lines: Vec<Line> = sqlx::query_as(LINES).fetch_all(&mut *db).await?;
    let mut withdrawn: Vec<Span> = sqlx::query_as(WITHDRAWN).fetch_all(&mut *db).await?;
    withdrawn.sort_by_key(|run| (run.workload.clone(), run.range));
    let repeats = |Span { workload, range }: &Span| {
        let next = withdrawn
            .partition_point(|run| (&run.workload, run.range.to()) < (workload, range.from()));
        (withdrawn.get(next))
            .is_some_and(|run| run.workload == *workload && run.range.from() <= range.to())
    };
    let mut doubts = column(&lines, |line| match line.is_new {
        true if !line.has_evidence => Some(Doubt::NoEvidence),
        true if repeats(&line.span) => Some(Doubt::WithdrawnRun),
        _ => None,
    });
    for place in short_lines(&column(&lines, |line| (line.worker_id, line.evidence.0))) {
        if lines[place].has_near_misses {
            doubts[place].get_or_insert(Doubt::Shortfall);
        }
    }

    let is_routine = |line: &Line| line.is_new && line.is_drawn && line.work <= LONGEST_AUDIT;
    let audited = lines.iter().zip(doubts);
    let audited =
        Vec::from_iter(audited.filter(|(line, doubt)| doubt.is_some() || is_routine(line)));
    sqlx::query(OPEN_AUDITS)
        .bind(column(&audited, |(line, _)| line.id))
        .bind(column(&audited, |(_, doubt)| *doubt))
        .bind(LONGEST_AUDIT)
        .execute(&mut *db)
        .await?;
    let sql = "UPDATE private.imports SET unvetted_from = NULL
               WHERE unvetted_from IS NOT NULL AND (SELECT audit_share FROM private.cluster) IS NOT NULL";
    sqlx::query(sql).execute(&mut *db).await?;
    let to_judge = audited.iter().filter(|(line, _)| line.has_audits);
    withdrawal::settle(db, to_judge.map(|(line, _)| line.id).collect()).await?;

    let mut withheld = BTreeMap::new();
    for (line, doubt) in audited {
        let Some(doubt) = doubt else { continue };
        let of_file = withheld.entry((line.worker_id, doubt)).or_insert(Withheld {
            file: line.file.clone(),
            doubt,
            lines: 0,
            overlong: 0,
        });
        of_file.lines += 1;
        of_file.overlong += usize::from(line.work > LONGEST_AUDIT);
    }
    Ok(withheld.into_values().collect())
}

impl Store {
    /// Vets the lines that an older version imported, or that came before any coordinator. Once a
    /// worker is alive, queues the ranges of those that are too long to audit.
    pub async fn tend_imports(&self) -> Result<Vec<Withheld>> {
        if !connected!(self, db => need_tending(db).await)? {
            return Ok(Vec::new());
        }
        holding!(self, Hold::Exclusive, LONG, db => {
            let withheld = vet(db).await?;
            let sql = "SELECT report_id FROM private.audits WHERE overlong AND EXISTS (TABLE private.live_workers)";
            let overlong: Vec<i64> = sqlx::query_scalar(sql).fetch_all(&mut *db).await?;
            withdrawal::withdraw(db, &overlong).await?;
            Ok(withheld)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lines(of_files: &[(i64, u64, f64)]) -> Vec<(i64, Evidence)> {
        column(of_files, |&(file, count, expected)| {
            let evidence = Evidence {
                count,
                expected,
                listed: count,
                listed_expected: expected,
            };
            (file, evidence)
        })
    }

    #[test]
    fn an_honest_file_neither_hides_idle_ones_nor_falls_with_them() {
        let (honest, idle) = (|file| (file, 30, 29.0), |file| (file, 0, 4.0));
        let found = lines(&[honest(1), honest(1), idle(2), idle(3), idle(4), honest(5)]);
        assert_eq!(short_lines(&found), [2, 3, 4]);
        assert_eq!(short_lines(&found[..4]), [0; 0]);
    }
}
