//! A lower bound on |Λ| for each pair of classes (Lemmas E and F in `docs/systems-proof.md`).
//!
//! Each pair is tried at rising precision: twice in fixed point, and then in MPFR's intervals.

use std::cell::LazyCell;

use rug::Integer;
use smallvec::SmallVec;

use super::{constants::Constants, fixed, intervals};
use crate::{
    conic::{Conic, Orbits, Point},
    whole::{Int, Whole},
    work::{PAIRS, Stop, Work, product, words},
};

pub const EXCESS: &str = "there are too many pairs of classes";

/// q proves |Λ| > 2^−bits for one pair of classes.
#[derive(Clone, Debug)]
pub struct Reduction<Z = Integer> {
    /// Whether the third logarithm depends on the others, so that Lemma F is used.
    pub two_terms: bool,
    pub q: Z,
    pub bits: u32,
}

#[derive(Clone, Debug)]
pub struct Reductions<Z = Integer> {
    /// K.
    pub threshold: Z,
    /// M.
    pub exponent_limit: Z,
    /// The number of classes of the second equation.
    columns: usize,
    /// One for every pair of classes, row by row. Outside this module none is missing.
    pairs: SmallVec<[Option<Reduction<Z>>; 4]>,
}

/// The indices of a class of each equation.
pub type Pair = [usize; 2];

impl<Z: Whole> Reductions<Z> {
    pub fn pairs(&self) -> impl Iterator<Item = (Pair, &Reduction<Z>)> {
        let place = |index| [index / self.columns, index % self.columns];
        (self.pairs.iter().flatten().enumerate()).map(move |(index, pair)| (place(index), pair))
    }

    pub fn weakest(&self) -> &Reduction<Z> {
        let weakest = self.pairs.iter().flatten().max_by_key(|pair| pair.bits);
        weakest.expect("each equation has a class")
    }

    /// No solution has a larger |x|.
    pub fn bound(&self) -> Z {
        self.threshold.shifted(self.weakest().bits)
    }

    /// The pairs that have no reduction yet.
    #[inline]
    pub(super) fn open(&self) -> impl Iterator<Item = Pair> {
        let rows = self.pairs.chunks(self.columns).enumerate();
        rows.flat_map(|(i, row)| {
            (0..row.len())
                .filter(|&j| row[j].is_none())
                .map(move |j| [i, j])
        })
    }

    #[inline]
    pub(super) fn is_whole(&self) -> bool {
        self.pairs.iter().all(Option::is_some)
    }

    #[inline]
    pub(super) fn insert(&mut self, [i, j]: Pair, reduction: Reduction<Z>) {
        self.pairs[i * self.columns + j] = Some(reduction);
    }
}

/// d₁·d₂ must be no square.
#[inline]
pub fn two_fields<Z: Whole>(
    conics: [&Conic<Z>; 2],
    orbits: [&Orbits<Z>; 2],
    work: &Work,
) -> Result<Reductions<Z>, Stop> {
    let count = count_pairs(orbits, work)?;
    let constants = Constants::of(conics);
    let mut ambiguous = [Vec::new(), Vec::new()];
    if constants.have_one_norm(conics) {
        ambiguous = [
            ambiguous_classes(orbits[0], work)?,
            ambiguous_classes(orbits[1], work)?,
        ];
    }
    let is_dependent = |[i, j]: Pair| ambiguous[0].get(i) == Some(&true) && ambiguous[1][j];
    let mut reductions = Reductions {
        exponent_limit: constants.exponent_limit(orbits),
        threshold: constants.threshold,
        columns: orbits[1].classes.len(),
        pairs: SmallVec::from_elem(None, count),
    };
    fixed::reduce::<Z, 4, 2>(orbits, &mut reductions, is_dependent, work)?;
    if !reductions.is_whole() {
        fixed::reduce::<Z, 6, 3>(orbits, &mut reductions, is_dependent, work)?;
    }
    if !reductions.is_whole() {
        intervals::reduce(orbits, &mut reductions, is_dependent, work)?;
    }
    Ok(reductions)
}

/// The same for GMP's integers, by machine words where they fit.
pub fn two_fields_by_words(
    conics: [&Conic; 2],
    orbits: [&Orbits; 2],
    work: &Work,
) -> Result<Reductions, Stop> {
    count_pairs(orbits, work)?;
    let (conics, orbits) = (conics.map(Conic::to::<Int>), orbits.map(Orbits::to));
    let found = two_fields(conics.each_ref(), orbits.each_ref(), work)?;
    let long = |Reduction::<Int> { two_terms, q, bits }| Reduction {
        two_terms,
        q: q.to(),
        bits,
    };
    Ok(Reductions {
        threshold: found.threshold.to(),
        exponent_limit: found.exponent_limit.to(),
        columns: found.columns,
        pairs: found.pairs.into_iter().map(|pair| pair.map(long)).collect(),
    })
}

#[inline]
fn count_pairs<Z>([rows, columns]: [&Orbits<Z>; 2], work: &Work) -> Result<usize, Stop> {
    let count = rows.classes.len() as u64 * columns.classes.len() as u64;
    work.allow(count, PAIRS, EXCESS)?;
    Ok(count as usize)
}

/// For each class, whether θ³ is one of ε⁰, …, ε⁵, where θ = (X·√a + Y·√−b)²/|c|. Numbers of norm 1 that
/// are at least 1 are equal if their traces are.
fn ambiguous_classes<Z: Whole>(orbits: &Orbits<Z>, work: &Work) -> Result<Vec<bool>, Stop> {
    let Conic { a, b, c, .. } = &orbits.conic;
    let traces =
        LazyCell::new(|| [0, 1, 2, 3, 4, 5].map(|j| orbits.unit.trace_of(&orbits.power(j))));
    let is_ambiguous = |[x, y]: &Point<Z>| {
        work.spend(2 * product(words(x), words(x)), EXCESS)?;
        let sum = x.squared().times(a).minus(&y.squared().times(b));
        let trace = sum.shifted(1).exactly_over(&c.size());
        Ok(trace
            .is_some_and(|trace| traces.contains(&trace.squared().minus(&Z::of(3)).times(&trace))))
    };
    orbits.classes.iter().map(is_ambiguous).collect()
}
