//! Adds up batches in their order, so that the place where a run overflows depends on no thread.

use std::collections::BTreeMap;

use crate::outcome::{Counts, MAX_LISTED, Outcome, Overflow, Undecided};

/// An instance that an outcome lists.
#[derive(Clone)]
pub enum Listed {
    Finding(Vec<i128>),
    Undecided(Undecided),
}

/// Some or all of one value of the axis. It may also count later values that list nothing.
struct Piece {
    at: i128,
    counts: Counts,
    listed: Vec<Listed>,
}

/// What one thread has found in one batch of instances.
pub struct Batch {
    earlier: Vec<Piece>,
    current: Piece,
    listed: usize,
}

impl Batch {
    pub fn new(at: i128, expectations: usize) -> Self {
        let (counts, listed) = (Counts::zero(expectations), Vec::new());
        Self {
            earlier: Vec::new(),
            current: Piece { at, counts, listed },
            listed: 0,
        }
    }

    /// The counts for this value of the axis, which must not lie before the last one.
    pub fn counts(&mut self, at: i128) -> &mut Counts {
        let current = &mut self.current;
        if at != current.at {
            match self.earlier.last_mut() {
                Some(last) if current.listed.is_empty() => last.counts += &current.counts,
                _ => self.earlier.push(Piece {
                    at: current.at,
                    counts: current.counts.clone(),
                    listed: std::mem::take(&mut current.listed),
                }),
            }
            current.at = at;
            current.counts.clear();
        }
        &mut current.counts
    }

    /// For the value whose counts were last asked for.
    pub fn list(&mut self, listed: Listed) {
        self.current.listed.push(listed);
        self.listed += 1;
    }

    /// Whether the run overflows by here, so that the rest of the batch does not matter.
    pub fn is_full(&self) -> bool {
        self.listed > MAX_LISTED
    }
}

pub struct Ledger {
    /// Batches that have overtaken the next one, by their numbers.
    waiting: BTreeMap<u64, Batch>,
    next: u64,
    /// In every batch handed in.
    listed_anywhere: usize,
    listed: Vec<Listed>,
    /// The counts before the open value of the axis, and how many of `listed` lie there.
    whole: (Counts, usize),
    open: (i128, Counts),
}

impl Ledger {
    pub fn new(from: i128, expectations: usize) -> Self {
        Self {
            waiting: BTreeMap::new(),
            next: 0,
            listed_anywhere: 0,
            listed: Vec::new(),
            whole: (Counts::zero(expectations), 0),
            open: (from, Counts::default()),
        }
    }

    /// Whether it will overflow within the batches that have been given out.
    pub fn is_bound_to_overflow(&self) -> bool {
        self.listed_anywhere > MAX_LISTED
    }

    pub fn has_overflowed(&self) -> bool {
        self.listed.len() > MAX_LISTED
    }

    /// Batches are numbered from 0, in the order of their instances.
    pub fn hand_in(&mut self, number: u64, batch: Batch) {
        self.listed_anywhere += batch.listed;
        self.waiting.insert(number, batch);
        while let Some(batch) = self.waiting.remove(&self.next) {
            self.next += 1;
            for piece in batch.earlier.into_iter().chain([batch.current]) {
                if self.has_overflowed() {
                    return;
                } else if piece.at != self.open.0 {
                    self.open_value(piece.at);
                }
                self.open.1 += &piece.counts;
                self.listed.extend(piece.listed);
            }
        }
    }

    fn open_value(&mut self, at: i128) {
        let (_, counts) = std::mem::replace(&mut self.open, (at, Counts::default()));
        self.whole.0 += &counts;
        self.whole.1 = self.listed.len();
    }

    /// Once every batch up to `to` is handed in, or it has overflowed.
    pub fn finish(mut self, to: i128) -> Outcome {
        let overflow = self.listed.get(..=MAX_LISTED).map(|first| {
            let (findings, undecided) = parted(first);
            Overflow {
                findings,
                undecided,
            }
        });
        if overflow.is_none() {
            self.open_value(to + 1);
        }
        let (findings, undecided) = parted(&self.listed[..self.whole.1]);
        Outcome {
            to: self.open.0 - 1,
            counts: self.whole.0,
            findings,
            undecided,
            overflow,
        }
    }
}

fn parted(listed: &[Listed]) -> (Vec<Vec<i128>>, Vec<Undecided>) {
    let (mut findings, mut undecided) = (Vec::new(), Vec::new());
    for entry in listed.iter().cloned() {
        match entry {
            Listed::Finding(instance) => findings.push(instance),
            Listed::Undecided(open) => undecided.push(open),
        }
    }
    (findings, undecided)
}
