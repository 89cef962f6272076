//! A sweep on one machine: it cuts what is left into pieces, and saves each as it ends.

use std::{
    io,
    num::NonZero,
    panic,
    sync::mpsc::{self, RecvTimeoutError},
    thread,
    time::Duration,
};

use pellsweep_solver::wide::{Cancelled, Control, Method, Options, Range, SweepError, cost};

use crate::{Journal, JournalError, Record, Summary, coverage};

/// Pieces start short, so that a short run saves something, and double up to the longest. That
/// bounds what a crash loses, and is long beside the fixed pass that each gap piece pays.
const FIRST_PIECE_SECONDS: f64 = 0.25;
const LONGEST_PIECE_SECONDS: f64 = 64.0;
const WATCH_INTERVAL: Duration = Duration::from_millis(100);

type OnPiece = dyn FnMut(&Record) -> io::Result<()> + Send;

/// A range to settle, and what is already known of it.
pub struct Sweep {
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
            .flat_map(Journal::records)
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
    pub fn run(self, threads: usize, watch: impl Fn(f64, Range)) -> Result<Summary, JournalError> {
        let outcome = self.run_cancellable(threads, &Control::default(), watch)?;
        Ok(outcome.expect("nobody else holds the control"))
    }

    /// As [`run`](Self::run), until `stop` is cancelled. Finished pieces stay saved.
    pub fn run_cancellable(
        mut self,
        threads: usize,
        stop: &Control,
        watch: impl Fn(f64, Range),
    ) -> Result<Result<Summary, Cancelled>, JournalError> {
        let cores = NonZero::new(threads).or_else(|| thread::available_parallelism().ok());
        let threads = cores.map_or(1, NonZero::get);
        let method = self.method;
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
            let Ok(mut record) = solve(method, piece, threads, stop, watch_piece) else {
                return Ok(Err(Cancelled));
            };
            record.part_of = Some(self.part_of);
            if is_saved && let Some(journal) = &mut self.journal {
                journal.append(&record)?;
            }
            if is_saved && let Some(on_piece) = &mut self.on_piece {
                on_piece(&record)?;
            }
            self.finished.push(record);
            done += work;
            seconds = (2.0 * seconds).min(LONGEST_PIECE_SECONDS);
        }
        if let Some(journal) = &mut self.journal {
            journal.restore()?;
        }
        Ok(Ok(Summary::new(method, self.range, &self.finished)))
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

fn solve(
    method: Method,
    piece: Range,
    threads: usize,
    stop: &Control,
    watch: impl Fn(f64),
) -> Result<Record, Cancelled> {
    if stop.is_cancelled() {
        return Err(Cancelled);
    }
    let control = Control::default();
    let (running, ended) = mpsc::channel::<()>();
    let report = thread::scope(|scope| {
        let solver = scope.spawn(|| {
            // The channel closes with this thread, even on a panic.
            let _running = running;
            pellsweep_solver::wide::sweep(
                method,
                piece,
                Options::default().threads(threads),
                &control,
            )
        });
        watch(0.0);
        while ended.recv_timeout(WATCH_INTERVAL) == Err(RecvTimeoutError::Timeout) {
            watch(control.progress());
            if stop.is_cancelled() {
                control.cancel();
            }
        }
        solver
            .join()
            .unwrap_or_else(|cause| panic::resume_unwind(cause))
    });
    match report {
        Ok(report) => Ok(report.into()),
        Err(SweepError::Cancelled) => Err(Cancelled),
        Err(SweepError::Range(error)) => panic!("the range must suit the method: {error}"),
    }
}
