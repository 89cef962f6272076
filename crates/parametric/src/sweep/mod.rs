//! Sweeps a range of the axis. Threads take batches of instances from one cursor, so a batch may be a
//! small part of one value of the axis, or hold many.

mod cursor;
mod ledger;

use std::sync::{
    Mutex, PoisonError,
    atomic::{AtomicBool, Ordering::Relaxed},
};

pub(crate) use cursor::{Cursor, Step};
use ledger::{Batch, Ledger, Listed};
use pellsweep_solver::{Cancelled, Control, pool::share_tasks};

use crate::{
    family::{Body, Parametric},
    judge::{Judge, Ruling},
    outcome::{Outcome, Undecided},
    triples::{Lister, Sieve, is_pair},
};

/// The most instances in a batch, or values of c.
const LONGEST_BATCH: u64 = 1024;
/// A batch is at most this part of what a thread has had so far. That is also about how long the
/// others wait for the last one.
const BATCHES_TO_DOUBLE: u64 = 32;
/// A thread shows that it is alive, and asks whether to go on, once in so many instances.
const BEAT: u32 = 32;
/// With more partners than this, even the tests of one against the others take a while.
const MANY_PARTNERS: usize = 4096;

/// What the threads of one run share.
struct Run<'a> {
    family: &'a Parametric,
    control: &'a Control,
    sieve: Option<Sieve>,
    desk: Mutex<Desk<'a>>,
    /// Set once it has overflowed, or a thread has panicked.
    is_over: AtomicBool,
}

struct Desk<'a> {
    cursor: Cursor<'a>,
    ledger: Ledger,
    threads: u64,
    /// The batches given out, and their lengths together.
    batches: u64,
    length: u64,
}

/// The run is cancelled, or overflows before anything that this batch could still add.
struct Needless;

impl Parametric {
    /// Sweeps a range of the axis on so many threads, where 0 means every core.
    ///
    /// # Panics
    /// If [`check_range`](Self::check_range) refuses it.
    pub fn run(
        &self,
        from: i128,
        to: i128,
        threads: usize,
        control: &Control,
    ) -> Result<Outcome, Cancelled> {
        (self.check_range(from, to)).expect("the range was checked");
        let run = Run {
            family: self,
            control,
            sieve: match *self.body() {
                Body::Triples(n) => Some(Sieve::new(n, to as u64)),
                _ => None,
            },
            desk: Mutex::new(Desk {
                cursor: Cursor::new(self.ranges(), from, to),
                ledger: Ledger::new(from, self.expectations().len()),
                threads: 0,
                batches: 0,
                length: 0,
            }),
            is_over: AtomicBool::new(false),
        };
        share_tasks(threads, u64::MAX, control, |turns| run.work(turns))?;
        let desk = run.desk.into_inner();
        Ok((desk.unwrap_or_else(PoisonError::into_inner).ledger).finish(to))
    }
}

impl Run<'_> {
    fn work(&self, turns: &mut dyn Iterator<Item = u64>) {
        // A panic on another thread is passed on when that one is joined.
        let desk = || self.desk.lock().unwrap_or_else(PoisonError::into_inner);
        desk().threads += 1;
        let mut lister = self.sieve.as_ref().map(|it| (it.n, Lister::new(it)));
        let mut clerk = Clerk {
            run: self,
            judge: Judge::new(self.family, self.control),
            beats: 0,
        };
        for _ in turns.take_while(|_| !self.is_over.load(Relaxed)) {
            let Some(task) = desk().give() else {
                return;
            };
            let mut batch = Batch::new(task.at, self.family.expectations().len());
            // The ledger has no use for the part of a batch that is left undone.
            let _ = (task.steps.into_iter())
                .try_for_each(|step| clerk.step(step, lister.as_mut(), &mut batch));
            self.control.advance(task.share);
            let ledger = &mut desk().ledger;
            ledger.hand_in(task.number, batch);
            if ledger.has_overflowed() {
                self.is_over.store(true, Relaxed);
            }
        }
    }
}

impl Desk<'_> {
    fn give(&mut self) -> Option<Task> {
        let at = self.cursor.axis()?;
        if self.ledger.is_bound_to_overflow() {
            return None;
        }
        let length = (self.length / (BATCHES_TO_DOUBLE * self.threads)).clamp(1, LONGEST_BATCH);
        let (number, start) = (self.batches, self.cursor.position());
        self.batches += 1;
        self.length += length;
        Some(Task {
            number,
            at,
            steps: self.cursor.take(length),
            share: self.cursor.position() - start,
        })
    }
}

/// A batch that is still to be done.
struct Task {
    number: u64,
    /// Its first value of the axis.
    at: i128,
    steps: Vec<Step>,
    /// Its part of the whole range.
    share: f64,
}

/// One thread's part in a run.
struct Clerk<'a, 'run> {
    run: &'a Run<'run>,
    judge: Judge<'a>,
    beats: u32,
}

impl Drop for Clerk<'_, '_> {
    fn drop(&mut self) {
        self.run.is_over.fetch_or(std::thread::panicking(), Relaxed);
    }
}

impl Clerk<'_, '_> {
    fn step(
        &mut self,
        step: Step,
        lister: Option<&mut (i64, Lister)>,
        batch: &mut Batch,
    ) -> Result<(), Needless> {
        match (step, lister) {
            (Step::Broken(open), _) => {
                batch.counts(open.instance[0]).systems += 1;
                batch.list(Listed::Undecided(open));
            }
            (Step::Run { mut first, last }, None) => {
                let place = first.len() - 1;
                for value in first[place]..=last {
                    first[place] = value;
                    self.instance(&first, batch)?;
                }
            }
            (Step::Run { first, last }, Some((n, lister))) => {
                lister.open(first[0] as u64, last as u64);
                for c in first[0]..=last {
                    let mut partners = lister.partners(c as u64);
                    while let Some((&a, later)) = partners.split_first() {
                        for &b in later.iter().filter(|&&b| is_pair(*n, a, b)) {
                            self.instance(&[c, a.into(), b.into()], batch)?;
                        }
                        if later.len() > MANY_PARTNERS {
                            self.beat()?;
                        }
                        partners = later;
                    }
                }
            }
        }
        Ok(())
    }

    fn instance(&mut self, instance: &[i128], batch: &mut Batch) -> Result<(), Needless> {
        self.beat()?;
        let ruling = self.judge.rule(instance, batch.counts(instance[0]));
        batch.list(match ruling.map_err(|Cancelled| Needless)? {
            Ruling::Settled => return Ok(()),
            Ruling::Unexpected(_) | Ruling::Infinite => Listed::Finding(instance.into()),
            Ruling::Undecided(reason) => Listed::Undecided(Undecided {
                instance: instance.into(),
                reason,
            }),
        });
        if batch.is_full() {
            Err(Needless)
        } else {
            Ok(())
        }
    }

    fn beat(&mut self) -> Result<(), Needless> {
        self.beats = (self.beats + 1) % BEAT;
        if self.beats == 0 {
            self.run.control.advance(0.0);
            if self.run.control.is_cancelled() || self.run.is_over.load(Relaxed) {
                return Err(Needless);
            }
        }
        Ok(())
    }
}
