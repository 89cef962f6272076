//! A sweep on one machine: it cuts what is left into pieces, and saves each as it ends.
//!
//! A solver that judges nothing would report every range as settled. So a [`Sweep`] first runs the
//! solver's self-test, and holds its file, each piece and its summary to the test of near misses
//! that `verify` makes.
//!
//! This crate is part of the `pellsweep` binary, and its interface may change with any version.
//!
//! ```
//! use pellsweep_solver::wide::{Method, Range, Verdict};
//! use pellsweep_sweep::Sweep;
//!
//! let summary = Sweep::new(Method::Gap, Range::new(2, 10_000)?, None).run(0, |_, _| {})?;
//! assert_eq!(summary.verdict(), Verdict::Settled);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod solver;
#[cfg(test)]
mod tests;

use std::{io, num::NonZero, thread};

use pellsweep_results::{Journal, JournalError, Record, Summary, coverage};
use pellsweep_solver::wide::{Cancelled, Control, Method, Range, cost};
use pellsweep_verify::{Problem, near_misses::Ledger};

use solver::Solver;

/// Pieces start short, so that a short run saves something, and double up to the longest. That
/// bounds what a crash loses, and is long beside the fixed pass that each gap piece pays.
const FIRST_PIECE_SECONDS: f64 = 0.25;
const LONGEST_PIECE_SECONDS: f64 = 64.0;

type OnPiece = dyn FnMut(&Record) -> io::Result<()> + Send;

/// Why a sweep gave no verdict.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A piece could not be saved or passed on.
    #[error(transparent)]
    Save(#[from] JournalError),
    /// The solver failed its self-test, for this reason.
    #[error("{0}; this machine or this build is at fault, so nothing was swept")]
    SelfTest(String),
    /// The near misses of the lines that the file held are false or too few.
    #[error("the saved lines cannot be trusted: {0}")]
    SavedLines(Box<Problem>),
    /// They are so with the new work.
    #[error("the sweep cannot be trusted: {0}; suspect this machine or this build")]
    NewWork(Box<Problem>),
}

/// A range to settle, and what is already known of it.
pub struct Sweep {
    solver: Solver,
    method: Method,
    range: Range,
    part_of: Range,
    journal: Option<Journal>,
    on_piece: Option<Box<OnPiece>>,
    finished: Vec<Record>,
    /// Parts of saved ranges that stick out of this one. A tally cannot be split, so they are
    /// swept again. They are not saved again.
    repeats: Vec<Range>,
    open: Vec<Range>,
}

impl Sweep {
    /// Plans to sweep what the journal, if there is one, does not hold. The range must be within
    /// the method's limit.
    pub fn new(method: Method, range: Range, journal: Option<Journal>) -> Self {
        let saved: Vec<_> = journal
            .iter()
            .flat_map(Journal::held)
            .map(|entry| &entry.record)
            .filter(|record| record.method == method)
            .collect();
        let (mut finished, mut repeats) = (Vec::new(), Vec::new());
        for &record in &saved {
            match coverage::intersection(record.range, range) {
                Some(shared) if shared == record.range => finished.push(record.clone()),
                shared => repeats.extend(shared),
            }
        }
        let open = coverage::holes(range, saved.iter().map(|record| record.range));
        Self {
            solver: Solver::REAL,
            method,
            range,
            part_of: range,
            journal,
            on_piece: None,
            finished,
            repeats,
            open,
        }
    }

    /// Marks each line as part of this larger range, of which the sweep is one shard.
    #[must_use]
    pub fn part_of(self, part_of: Range) -> Self {
        Self { part_of, ..self }
    }

    /// Calls this with each new piece, once the journal has it. The range is then cut into pieces
    /// even if there is no journal.
    #[must_use]
    pub fn on_piece(self, call: impl FnMut(&Record) -> io::Result<()> + Send + 'static) -> Self {
        Self {
            on_piece: Some(Box::new(call)),
            ..self
        }
    }

    /// How many saved ranges are used as they are.
    pub fn resumed(&self) -> usize {
        self.finished.len()
    }

    /// Sweeps what is left on this many threads; 0 means every core. Several times a second,
    /// `watch` gets the share of the work that is done, and the piece in hand.
    pub fn run(self, threads: usize, watch: impl Fn(f64, Range)) -> Result<Summary, Error> {
        let outcome = self.run_cancellable(threads, &Control::default(), watch)?;
        Ok(outcome.expect("nobody else holds the control"))
    }

    /// As [`run`](Self::run), until `stop` is cancelled. Finished pieces stay saved.
    pub fn run_cancellable(
        mut self,
        threads: usize,
        stop: &Control,
        watch: impl Fn(f64, Range),
    ) -> Result<Result<Summary, Cancelled>, Error> {
        (self.solver.self_test)().map_err(Error::SelfTest)?;
        let cores = NonZero::new(threads).or_else(|| thread::available_parallelism().ok());
        let threads = cores.map_or(1, NonZero::get);
        let method = self.method;
        let journal = self.journal.as_ref().filter(|_| method == Method::Gap);
        let Ok(mut ledger) = Ledger::of(journal.map_or(&[], Journal::held), threads, stop) else {
            return Ok(Err(Cancelled));
        };
        refuse(ledger.problems(), Error::SavedLines)?;
        let whole = cost::work(method, self.range).max(f64::MIN_POSITIVE);
        let mut done: f64 = self
            .finished
            .iter()
            .map(|record| cost::work(method, record.range))
            .sum();
        let mut seconds = FIRST_PIECE_SECONDS;
        while let Some((piece, is_saved)) = self.next_piece(seconds * threads as f64) {
            let work = cost::work(method, piece);
            let watch_piece = |share: f64| watch(((done + share * work) / whole).min(1.0), piece);
            let Ok(mut record) = self.solver.solve(method, piece, threads, stop, watch_piece)
            else {
                return Ok(Err(Cancelled));
            };
            record.part_of = Some(self.part_of);
            if is_saved {
                self.test_and_save(&record, &mut ledger)?;
            } else {
                test_alone(&record)?;
            }
            self.finished.push(record);
            done += work;
            seconds = (2.0 * seconds).min(LONGEST_PIECE_SECONDS);
        }
        if let Some(journal) = &mut self.journal {
            journal.restore()?;
        }
        let summary = Summary::new(method, self.range, &self.finished);
        test_alone(summary.total())?;
        Ok(Ok(summary))
    }

    /// A piece that is at fault by itself is not saved. One that only makes the sum fall short is
    /// saved, since the earlier lines are as much in doubt, and without it the file would pass.
    fn test_and_save(&mut self, record: &Record, ledger: &mut Ledger) -> Result<(), Error> {
        ledger.add(record);
        let is_own = |problem: &Problem| problem.range == Some(record.range);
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
    fn next_piece(&mut self, core_seconds: f64) -> Option<(Range, bool)> {
        let Some(&hole) = self.open.first() else {
            return self.repeats.pop().map(|piece| (piece, false));
        };
        let piece = if self.journal.is_some() || self.on_piece.is_some() {
            // What lies below the old limit goes into lines that every version reads.
            let narrow = hole.split_at_narrow_limit().0;
            cost::carve(self.method, narrow.unwrap_or(hole), core_seconds)
        } else {
            hole
        };
        self.open.splice(..1, Range::new(piece.to() + 1, hole.to()));
        Some((piece, true))
    }
}

/// Tests a record as if it were a whole file.
fn test_alone(record: &Record) -> Result<(), Error> {
    let mut ledger = Ledger::default();
    ledger.add(record);
    refuse(ledger.problems(), Error::NewWork)
}

fn refuse(problems: Vec<Problem>, error: fn(Box<Problem>) -> Error) -> Result<(), Error> {
    let first = problems.into_iter().next();
    first.map_or(Ok(()), |problem| Err(error(problem.into())))
}
