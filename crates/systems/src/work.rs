//! The limits on the work for one question. They count steps and their lengths, never seconds, so an
//! answer is the same on every machine.

use std::{cell::Cell, collections::HashMap};

use pellsweep_solver::Control;
use rug::Integer;
use smallvec::SmallVec;

use crate::whole::Whole;

/// The cost of all steps together. A unit is about a nanosecond of an optimised build on an AMD EPYC.
pub const COST: u64 = 11_000_000_000;
/// What is granted besides for small moduli, and again for a search, when all else has failed.
pub const RESERVE: u64 = 300_000_000;
/// What a caller who cannot be interrupted is kept waiting for.
const BRIEF: u64 = 10_000_000;
/// The cost between two signs of life, as a power of 2.
const HEARTBEAT_BITS: u32 = 23;
/// The bytes of the solutions and families, as they are printed.
pub const OUTPUT_BYTES: u64 = 10 << 20;
/// Multiplications spent on factoring a number of up to three words. A longer number gets fewer.
pub const FACTORING_STEPS: u64 = 1 << 25;
/// Divisors or square roots of an equation's constant, times its length in words.
pub const ROOT_WORDS: u64 = 500_000;
/// The bits of all partial quotients in a period, which is about the length of the unit.
pub const UNIT_BITS: u64 = 2_000_000;
/// The bits of an equation's unit, times the number of its classes.
pub const CLASS_BITS: u64 = 100_000_000;
/// Pairs of classes, each of which needs a reduction.
pub const PAIRS: u64 = 500_000;
/// Values tested in the last search, or residues in the search for families.
pub const TESTS: u64 = 2_000_000;
/// Infinite families.
pub const FAMILIES: u64 = 2000;
/// Choices of one sign and one factor in each equation.
pub const CHOICES: u64 = 1024;
/// Ways to give all letters in terms of one equation's unknowns.
pub const CURVES: u64 = 8192;
/// The memory for the solutions of one choice, before signs and side conditions thin them out.
pub const ASSIGNMENT_WORDS: u64 = 30_000_000;

/// Why the work on a question ended without a proof.
#[derive(Clone, Debug)]
pub enum Stop {
    Cancelled,
    /// With the reason to report.
    Undecided(String),
}

/// Primes in rising order, each with its exponent.
pub type Factors<Z = Integer> = SmallVec<[(Z, u32); 2]>;

/// What every stage shares.
pub struct Work<'a> {
    control: &'a Control,
    left: Cell<u64>,
    reserve: Cell<u64>,
    /// The cost after which the work counts as cancelled.
    patience: Cell<u64>,
    /// Factors past 2⁶⁴ that were taken for primes because they pass the Baillie–PSW test.
    pub probable_primes: Vec<Integer>,
    /// Numbers that may share a factor with one that is hard to factor.
    pub hints: Vec<Integer>,
    /// The large numbers that were factored, or found too hard.
    pub factored: HashMap<Integer, Result<Factors, Stop>>,
}

impl<'a> Work<'a> {
    pub fn new(control: &'a Control) -> Self {
        Self {
            control,
            left: Cell::new(COST),
            reserve: Cell::new(RESERVE),
            patience: Cell::new(u64::MAX),
            probable_primes: Vec::new(),
            hints: Vec::new(),
            factored: HashMap::new(),
        }
    }

    /// Work that is cancelled once it has cost [`BRIEF`].
    pub fn brief(control: &'a Control) -> Self {
        let work = Self::new(control);
        work.patience.set(BRIEF);
        work
    }

    #[inline]
    pub fn go_on(&self) -> Result<(), Stop> {
        if self.control.is_cancelled() || self.patience.get() == 0 {
            return Err(Stop::Cancelled);
        }
        Ok(())
    }

    /// Goes on if `amount` is within `limit`. `excess` says what there is too much of.
    #[inline]
    pub fn allow(&self, amount: u64, limit: u64, excess: &str) -> Result<(), Stop> {
        if amount > limit {
            return Err(past_the_limits(excess));
        }
        self.go_on()
    }

    /// Goes on if that much of [`COST`] is left.
    #[inline]
    pub fn spend(&self, cost: u64, excess: &str) -> Result<(), Stop> {
        let left = self.left.get();
        self.left.set(left.saturating_sub(cost));
        self.patience.set(self.patience.get().saturating_sub(cost));
        if (left ^ self.left.get()) >> HEARTBEAT_BITS != 0 {
            self.control.advance(0.0);
        }
        self.allow(cost, left, excess)
    }

    #[cfg(test)]
    pub fn spent(&self) -> u64 {
        COST - self.left.get()
    }

    /// Adds [`RESERVE`] to what is left, the first time.
    pub fn draw_on_reserve(&self) {
        self.left.set(self.left.get() + self.reserve.take());
    }

    /// Leaves just [`RESERVE`], whether more or less was left.
    pub fn keep_to_reserve(&self) {
        self.left.set(RESERVE);
    }
}

#[cold]
fn past_the_limits(excess: &str) -> Stop {
    Stop::Undecided(format!("{excess} for the limits on the work"))
}

/// The length of a number in 64-bit words, and at least 1.
#[inline]
pub fn words(n: &impl Whole) -> u64 {
    match n.word() {
        Some(n) => 1 + u64::from(n.unsigned_abs() >> 64 != 0),
        None => u64::from(n.bits()).div_ceil(64).max(1),
    }
}

/// About the length of a number in decimal digits.
pub fn digits(n: &Integer) -> u64 {
    u64::from(n.significant_bits()) * 30_103 / 100_000 + 1
}

/// The cost of multiplying numbers of these lengths in words. It follows GMP from the schoolbook method
/// through Toom's to Fourier's.
#[inline]
pub fn product(left: u64, right: u64) -> u64 {
    let passes = match left.min(right) {
        short @ ..=30 => short,
        short => (30 * short).isqrt().min(280),
    };
    25 + left.max(right) * passes * 3 / 4
}

/// The cost of a multiplication modulo n.
pub fn modular_product(n: &impl Whole) -> u64 {
    20 + 2 * product(words(n), words(n))
}
