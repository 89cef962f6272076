//! A sweep on one machine: it cuts what is left into pieces, and saves each as it ends.
//!
//! A solver that judges nothing would report every range as settled. So a [`Sweep`] first runs the
//! solver's self-test, and holds its file, each piece and its summary to the test of near misses
//! that `verify` makes.
//!
//! This crate is internal to pellsweep, and its interface may change with any version.
//!
//! ```
//! use pellsweep_sweep::Sweep;
//! use pellsweep_workload::{Control, Range, Verdict, Workload};
//!
//! let sweep = Sweep::new(Workload::GAP, Range::new(2, 10_000)?, None);
//! let summary = sweep.run(0, &Control::default(), |_, _| {})?;
//! assert_eq!(summary.verdict(), Verdict::Settled);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#[cfg(test)]
mod tests;
mod watch;

use std::{io, num::NonZero, sync::LazyLock, thread, time::Instant};

use pellsweep_results::{
    Entry, Journal, JournalError, Record, Summary, coverage, front_for_old_readers,
};
use pellsweep_verify::{Problem, near_misses::Ledger};
use pellsweep_workload::{
    Cancelled, Control, MOST_FINDINGS, Options, Pace, Range, RangeResult, Stopped, Workload,
    self_test,
};

pub use watch::watched;

/// Pieces start short, so that a short run saves something, and double up to the longest. That
/// bounds what a crash loses, and is long beside the fixed pass that each gap piece pays.
const FIRST_PIECE_SECONDS: f64 = 0.25;
const LONGEST_PIECE_SECONDS: f64 = 64.0;

/// A program may make many short sweeps, and one test serves them all.
static SELF_TEST: LazyLock<Result<(), String>> = LazyLock::new(self_test);

/// Tests put a faulty solver in the place of the real one.
#[derive(Clone, Copy)]
struct Solver {
    self_test: fn() -> Result<(), String>,
    run: fn(&Workload, Range, Options, &Control) -> Result<RangeResult, Stopped>,
}

impl Solver {
    const REAL: Self = Self {
        self_test: || SELF_TEST.clone(),
        run: Workload::run,
    };
}

type OnPiece = dyn FnMut(&Record) -> io::Result<()> + Send;

/// Why a sweep gave no verdict.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// It was stopped. Finished pieces stay saved.
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
    /// The system refused it a thread.
    #[error("cannot start a thread: {0}")]
    Thread(io::Error),
    /// A piece could not be saved or passed on.
    #[error(transparent)]
    Save(#[from] JournalError),
    /// The solver failed its self-test, for this reason.
    #[error("{0}; this machine or this build is at fault, so nothing was swept")]
    SelfTest(String),
    /// The lines that the file held have false or too few near misses, or lack a known finding.
    #[error("the saved lines cannot be trusted: {0}")]
    SavedLines(Box<Problem>),
    /// They are so with the new work.
    #[error("the sweep cannot be trusted: {0}; suspect this machine or this build")]
    NewWork(Box<Problem>),
}

/// A range to settle, and what is already known of it.
pub struct Sweep {
    solver: Solver,
    workload: Workload,
    range: Range,
    /// What each line says it is part of. For a shard, set it to the whole.
    pub part_of: Range,
    journal: Option<Journal>,
    /// Gets each new piece, once the journal has it. With this the range is cut into pieces even if
    /// there is no journal.
    pub on_piece: Option<Box<OnPiece>>,
    finished: Vec<Record>,
    /// Parts of saved ranges that stick out of this one. A tally cannot be split, so they are
    /// swept again. They are not saved again.
    repeats: Vec<Range>,
    open: Vec<Range>,
}

impl Sweep {
    /// Plans to sweep what the journal, if there is one, does not hold. The range must be within
    /// the workload's limit.
    pub fn new(workload: Workload, range: Range, journal: Option<Journal>) -> Self {
        let saved = saved(journal.as_ref(), &workload);
        let (mut finished, mut repeats) = (Vec::new(), Vec::new());
        for entry in &saved {
            match entry.range().intersection(range) {
                Some(shared) if shared == entry.range() => finished.push(entry.record.clone()),
                shared => repeats.extend(shared),
            }
        }
        let open = coverage::holes(range, saved.iter().map(|entry| entry.range()));
        Self {
            solver: Solver::REAL,
            workload,
            range,
            part_of: range,
            journal,
            on_piece: None,
            finished,
            repeats,
            open,
        }
    }

    /// How many saved ranges are used as they are.
    pub fn resumed(&self) -> usize {
        self.finished.len()
    }

    /// Sweeps what is left on this many threads, where 0 means every core, unless `stop` is cancelled.
    /// A family also stops past [`MOST_FINDINGS`], with a summary that names what was not swept.
    /// Several times a second, `watch` gets the share of the work that is done, and the piece in hand.
    pub fn run(
        mut self,
        threads: usize,
        stop: &Control,
        watch: impl Fn(f64, Range),
    ) -> Result<Summary, Error> {
        (self.solver.self_test)().map_err(Error::SelfTest)?;
        let cores = NonZero::new(threads).or_else(|| thread::available_parallelism().ok());
        let threads = cores.map_or(1, NonZero::get);
        let workload = &self.workload.clone();
        let mut ledger = Ledger::of(&saved(self.journal.as_ref(), workload), threads, stop)?;
        refuse(ledger.problems(), Error::SavedLines)?;
        let whole = workload.work(self.range).max(f64::MIN_POSITIVE);
        let finished = self.finished.iter().map(|record| record.result.range);
        let mut done: f64 = finished.map(|range| workload.work(range)).sum();
        let (mut seconds, mut pace) = (FIRST_PIECE_SECONDS, Pace::default());
        let mut listed: usize = self.finished.iter().map(|it| cases(&it.result)).sum();
        let mut overflow = None;
        while overflow.is_none()
            && let Some((piece, is_saved)) = self.next_piece(seconds, threads, pace)
        {
            if listed > MOST_FINDINGS {
                overflow = Some(Default::default());
                break;
            }
            let (work, started) = (workload.work(piece), Instant::now());
            let watch_piece = |share: f64| watch(((done + share * work) / whole).min(1.0), piece);
            let result = match self.solve(piece, threads, stop, watch_piece)? {
                Ok(result) => Some(result),
                Err(Stopped::Cancelled(cancelled)) => return Err(cancelled.into()),
                Err(Stopped::TooMany(first)) => {
                    overflow = Some((first.findings, first.undecided));
                    first.front
                }
            };
            // What the next hole costs may be quite different.
            let goes_on = (self.open.first()).is_some_and(|hole| hole.from() == piece.to() + 1);
            pace = if goes_on {
                Pace::of(piece, started)
            } else {
                Pace::default()
            };
            if let Some(result) = result {
                listed += cases(&result);
                self.take(result, is_saved.then_some(&mut ledger))?;
            }
            done += work;
            seconds = (2.0 * seconds).min(LONGEST_PIECE_SECONDS);
        }
        if let Some(journal) = &mut self.journal {
            journal.restore()?;
        }
        let summary = Summary::new(workload, self.range, &self.finished);
        test_alone(summary.total())?;
        Ok(match overflow {
            Some((findings, undecided)) => summary.overflowed(findings, undecided),
            None => summary,
        })
    }

    fn solve(
        &self,
        piece: Range,
        threads: usize,
        stop: &Control,
        watch: impl Fn(f64),
    ) -> Result<Result<RangeResult, Stopped>, Error> {
        watch(0.0);
        if stop.is_cancelled() {
            return Err(Cancelled.into());
        }
        let (run, workload) = (self.solver.run, &self.workload);
        let options = Options::default().threads(threads);
        let work = |control: &Control| run(workload, piece, options, control);
        let outcome = watched(work, |control| {
            watch(control.progress());
            if stop.is_cancelled() {
                control.cancel();
            }
        });
        outcome.map_err(Error::Thread)
    }

    /// Tests a new piece and counts it. With the ledger of the saved lines it is saved too.
    fn take(&mut self, result: RangeResult, ledger: Option<&mut Ledger>) -> Result<(), Error> {
        let mut record = Record::from(result);
        record.part_of = Some(self.part_of);
        match ledger {
            Some(ledger) => self.test_and_save(&record, ledger)?,
            None => test_alone(&record.result)?,
        }
        self.finished.push(record);
        Ok(())
    }

    /// A piece that is at fault by itself is not saved. One that only makes the sum fall short is
    /// saved, since the earlier lines are as much in doubt, and without it the file would pass.
    fn test_and_save(&mut self, record: &Record, ledger: &mut Ledger) -> Result<(), Error> {
        ledger.add(&record.result);
        let is_own = |problem: &Problem| problem.range == Some(record.result.range);
        let (own, shared) = ledger.problems().into_iter().partition(is_own);
        refuse(own, Error::NewWork)?;
        if let Some(journal) = &mut self.journal {
            journal.append(record)?;
        }
        if let Some(on_piece) = &mut self.on_piece {
            on_piece(record).map_err(JournalError::Io)?;
        }
        refuse(shared, Error::NewWork)
    }

    /// The lowest open piece, and whether it is to be saved. With nowhere to save, nothing is cut.
    fn next_piece(&mut self, seconds: f64, threads: usize, pace: Pace) -> Option<(Range, bool)> {
        let Some(&hole) = self.open.first() else {
            return self.repeats.pop().map(|piece| (piece, false));
        };
        let piece = if self.journal.is_some() || self.on_piece.is_some() {
            let front = front_for_old_readers(&self.workload, hole);
            let modelled = self.workload.carve(front, seconds * threads as f64);
            modelled.unwrap_or_else(|| pace.carve(front, seconds))
        } else {
            hole
        };
        self.open.splice(..1, hole.after(piece));
        Some((piece, true))
    }
}

fn saved<'a>(journal: Option<&'a Journal>, workload: &Workload) -> Vec<&'a Entry> {
    let held = journal.into_iter().flat_map(Journal::held);
    Vec::from_iter(held.filter(|entry| entry.record.result.workload == *workload))
}

/// How many of a result's cases count towards the limit, which only a family has.
fn cases(result: &RangeResult) -> usize {
    (result.workload.family()).map_or(0, |_| result.findings.len() + result.undecided.len())
}

/// Tests a result as if it were a whole file.
fn test_alone(result: &RangeResult) -> Result<(), Error> {
    let mut ledger = Ledger::default();
    ledger.add(result);
    refuse(ledger.problems(), Error::NewWork)
}

fn refuse(problems: Vec<Problem>, error: fn(Box<Problem>) -> Error) -> Result<(), Error> {
    let first = problems.into_iter().next();
    first.map_or(Ok(()), |problem| Err(error(problem.into())))
}
