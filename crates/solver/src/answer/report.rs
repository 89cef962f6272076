//! What a sweep of one range returns.

use std::{fmt, ops::AddAssign};

use rug::Integer;

use super::near_miss::NearMisses;
use crate::question::{Method, Range};

/// The answer for one b or one range. The greater of two verdicts is the verdict of both together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Verdict {
    /// Proved: at most one solution for every a.
    Settled,
    /// No proof and no exception.
    Undecided,
    /// Two solutions for one a.
    Exception,
}

impl Verdict {
    /// The verdict that follows from what was found and what was left open.
    pub fn of_cases(exceptions: &[Exception], undecided: &[Undecided]) -> Self {
        Self::of_lists(exceptions, undecided)
    }

    pub(crate) fn of_lists<E, U>(exceptions: &[E], undecided: &[U]) -> Self {
        match (exceptions, undecided) {
            ([], []) => Self::Settled,
            ([], _) => Self::Undecided,
            _ => Self::Exception,
        }
    }

    /// The name used in JSON and in SQL.
    pub fn name(self) -> &'static str {
        match self {
            Self::Settled => "settled",
            Self::Undecided => "undecided",
            Self::Exception => "exception",
        }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// The count of a range's candidates and the sum of their z. Tallies add up however a range is cut.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Tally {
    /// How many candidates there are.
    pub candidates: u64,
    /// The sum of their z modulo 2⁶³.
    pub checksum: u64,
}

impl AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        self.candidates = self.candidates.saturating_add(other.candidates);
        self.checksum = self.checksum.wrapping_add(other.checksum) & (u64::MAX >> 1);
    }
}

/// A claim that x₁ < x₂ both solve the system for this b and one a.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Exception {
    /// The coefficient of the second equation.
    pub b: u128,
    /// The smaller solution.
    pub x1: Integer,
    /// The larger solution.
    pub x2: Integer,
}

impl Exception {
    /// The largest a that both solutions can share: gcd(x₁² − 1, x₂² − 1).
    /// The others are its quotients by squares.
    pub fn a(&self) -> Integer {
        (self.x1.clone().square() - 1u32).gcd(&(self.x2.clone().square() - 1u32))
    }

    /// Checks the whole claim in exact arithmetic.
    pub fn is_confirmed(&self) -> bool {
        self.solves_second_twice() && crate::exact::share_an_a(&self.x1, &self.x2)
    }

    /// No true exception is known, but each half of the check has cases that pass it.
    fn solves_second_twice(&self) -> bool {
        let solves_second = |x: &Integer| (x.clone().square() * self.b + 1u32).is_perfect_square();
        self.b >= 2
            && self.x1 >= 2
            && self.x1 < self.x2
            && solves_second(&self.x1)
            && solves_second(&self.x2)
    }
}

/// A case that was neither ruled out nor shown to be an exception.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Undecided {
    /// The b left open.
    pub b: u128,
    /// The candidate at fault, if the work got that far.
    pub x: Option<Integer>,
    /// Which limit was met.
    pub reason: String,
}

/// The bounds that the paper's method proves for one non-square b.
#[derive(Clone, Debug, PartialEq)]
pub struct Bounds {
    /// The coefficient of the second equation.
    pub b: u64,
    /// The natural logarithm of the least solution ε.
    pub log_epsilon: f64,
    /// Every solution has m < c_m.
    pub c_m: u128,
    /// The smaller of two solutions has n ≤ c_n1, or is X₁ ≤ √(b+1).
    pub c_n1: u32,
    /// The larger has n ≤ c_n2. It is 0 where no candidate needed reducing.
    pub c_n2: u32,
    /// How many candidates b has.
    pub candidates: u32,
    /// The verdict for this b.
    pub verdict: Verdict,
}

impl Bounds {
    /// Its four bounds, as the largest of a range that has only this b.
    pub fn limits(&self) -> Largest {
        Largest {
            log_epsilon: self.log_epsilon,
            c_m: self.c_m,
            c_n1: self.c_n1,
            c_n2: self.c_n2,
        }
    }
}

/// The largest of each bound over a range of the paper's method.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Largest {
    /// The largest log ε.
    pub log_epsilon: f64,
    /// The largest c_m.
    pub c_m: u128,
    /// The largest c_n1.
    pub c_n1: u32,
    /// The largest c_n2.
    pub c_n2: u32,
}

impl Largest {
    /// The larger of each bound.
    #[must_use]
    pub fn max(self, other: Self) -> Self {
        Self {
            log_epsilon: self.log_epsilon.max(other.log_epsilon),
            c_m: self.c_m.max(other.c_m),
            c_n1: self.c_n1.max(other.c_n1),
            c_n2: self.c_n2.max(other.c_n2),
        }
    }
}

/// The result for one range. It is the same on every machine and for any number of threads.
#[derive(Clone, Debug, PartialEq)]
pub struct Report {
    /// The method used.
    pub method: Method,
    /// The values of b covered.
    pub range: Range,
    /// The tally of the candidates.
    pub tally: Tally,
    /// Every exception, in order of b.
    pub exceptions: Vec<Exception>,
    /// Every open case, in order of b.
    pub undecided: Vec<Undecided>,
    /// The largest bounds. `None` for the gap method, and for a range of squares alone.
    pub largest: Option<Largest>,
    /// With [`Options::keep_bounds`](crate::Options) and the paper's method, one row for each
    /// non-square b, in order. A b that is undecided before its bounds are known has none.
    pub bounds: Vec<Bounds>,
    /// The near misses. `None` for the paper's method, and where an older solver did the work.
    pub near_misses: Option<NearMisses>,
}

impl Report {
    /// A report with nothing in it yet, which says nothing of near misses.
    pub fn empty(method: Method, range: Range) -> Self {
        Self {
            method,
            range,
            tally: Tally::default(),
            exceptions: Vec::new(),
            undecided: Vec::new(),
            largest: None,
            bounds: Vec::new(),
            near_misses: None,
        }
    }

    /// Puts together the shares of several threads.
    pub(crate) fn join(method: Method, range: Range, parts: Vec<Self>) -> Self {
        let mut whole = Self::empty(method, range);
        for part in parts {
            whole.tally += part.tally;
            whole.exceptions.extend(part.exceptions);
            whole.undecided.extend(part.undecided);
            whole.largest = whole
                .largest
                .into_iter()
                .chain(part.largest)
                .reduce(Largest::max);
            whole.bounds.extend(part.bounds);
            if let Some(near_misses) = &part.near_misses {
                *whole.near_misses.get_or_insert_default() += near_misses;
            }
        }
        whole.exceptions.sort();
        whole.undecided.sort();
        whole.bounds.sort_by_key(|row| row.b);
        whole
    }

    /// `Settled` only if there is no exception and no open case.
    pub fn verdict(&self) -> Verdict {
        Verdict::of_cases(&self.exceptions, &self.undecided)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn claim(b: u128, x1: i32, x2: i32) -> Exception {
        let (x1, x2) = (x1.into(), x2.into());
        Exception { b, x1, x2 }
    }

    /// For b = 3 the solutions have x = 1, 4, 15, 56.
    #[test]
    fn both_x_must_solve_the_second_equation_in_order() {
        assert!(claim(3, 4, 15).solves_second_twice() && claim(2, 2, 12).solves_second_twice());
        for (b, x1, x2) in [
            (3, 5, 15),
            (3, 4, 16),
            (3, 4, 4),
            (3, 15, 4),
            (3, 1, 4),
            (0, 4, 15),
        ] {
            assert!(!claim(b, x1, x2).solves_second_twice(), "{b}, {x1}, {x2}");
        }
    }

    /// For a = 3 the solutions have x = 2, 7, 26.
    #[test]
    fn half_a_claim_is_not_confirmed() {
        let only_first = claim(2, 7, 26);
        assert_eq!(only_first.a(), 3);
        assert!(crate::exact::share_an_a(&only_first.x1, &only_first.x2));
        assert!(!only_first.is_confirmed() && !claim(3, 4, 15).is_confirmed());
    }
}
