//! Counts the D(n)-triples of a range again, with their *expected* extensions: the regular ones, and
//! elements that extend their own triple. It solves nothing, and shares no code with the sweep.
//!
//! The sweep finds the pairs of each c from its prime factors. Here they are values of quadratic forms,
//! and every test for a square is made in integers.

mod forms;
#[cfg(test)]
mod tests;

use std::ops::AddAssign;

use forms::{Form, Partner, ancestors};
use pellsweep_parametric::{self as parametric, MAX_C, Parametric};
use pellsweep_workload::{Cancelled, Range};

use crate::job::Job;

/// The values of c in one task.
const BLOCK: i128 = 1 << 15;
/// One residue in 22 is a square modulo 63·65·11.
const MODULUS: u32 = 45_045;

/// Triples, and their expected extensions d > 0. A d that is expected for two reasons counts once.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Count {
    pub triples: u64,
    pub extensions: u64,
    /// The sum of those d modulo 2⁶³.
    pub checksum: u64,
}

impl AddAssign for Count {
    fn add_assign(&mut self, other: Self) {
        self.triples = self.triples.saturating_add(other.triples);
        self.extensions = self.extensions.saturating_add(other.extensions);
        self.checksum = self.checksum.wrapping_add(other.checksum) & (u64::MAX >> 1);
    }
}

fn exact_root(value: i128) -> Option<i128> {
    value.checked_isqrt().filter(|root| root * root == value)
}

impl Count {
    /// The share of one triple a < b < c, if it is one.
    pub fn of_triple(n: i64, [a, b, c]: [i128; 3]) -> Option<Self> {
        let n = i128::from(n);
        (0 < a && a < b && b < c && c <= i128::from(MAX_C)).then_some(())?;
        let rst = exact_root(a * b + n)? * exact_root(a * c + n)? * exact_root(b * c + n)?;
        Some(Self::of(n, exact_root(n).map(|_| rst), [a, b, c]))
    }

    /// `rst` is the product of its three roots, if n is a square.
    fn of(n: i128, rst: Option<i128>, [a, b, c]: [i128; 3]) -> Self {
        let regular = [1, -1].map(|sign| {
            let twice = 2 * (a * b * c + sign * rst?);
            let quotient = twice / n;
            Some(a + b + c + quotient).filter(|&d| d > 0 && quotient * n == twice)
        });
        // No other square is nearer to e² than 2e − 1.
        let elements = [a, b, c].into_iter().filter(|&e| {
            2 * e - 1 <= n.abs() && exact_root(e * e + n).is_some() && !regular.contains(&Some(e))
        });
        let mut count = Self {
            triples: 1,
            ..Self::default()
        };
        for d in regular.into_iter().flatten().chain(elements) {
            count += Self {
                triples: 0,
                extensions: 1,
                checksum: d as u64,
            };
        }
        count
    }
}

/// What all the blocks for one n share.
struct Counter {
    n: i64,
    is_square: bool,
    ancestors: Vec<Form>,
    /// Whether n plus this residue may be a square.
    is_near_square: Vec<bool>,
}

impl Counter {
    fn new(n: i64, ancestors: Vec<Form>) -> Self {
        let modulus = i64::from(MODULUS);
        let mut is_near_square = vec![false; MODULUS as usize];
        (0..modulus).for_each(|x| is_near_square[(x * x - n).rem_euclid(modulus) as usize] = true);
        Self {
            n,
            is_square: exact_root(n.into()).is_some(),
            ancestors,
            is_near_square,
        }
    }

    /// The triples of one c. `residues` is a buffer.
    fn count(&self, c: i64, partners: &[Partner], residues: &mut Vec<u32>, job: &Job) -> Count {
        let (n, mut count) = (i128::from(self.n), Count::default());
        residues.clear();
        residues.extend(partners.iter().map(|it| (it.a % i64::from(MODULUS)) as u32));
        for (place, second) in partners.iter().enumerate().skip(1) {
            if job.control.is_cancelled() {
                break;
            }
            let own = residues[place];
            for (first, residue) in partners[..place].iter().zip(&*residues) {
                if !self.is_near_square[(residue * own % MODULUS) as usize] {
                    continue;
                }
                let [a, b, c, s, t] = [first.a, second.a, c, first.s, second.s].map(i128::from);
                if let Some(r) = exact_root(a * b + n) {
                    count += Count::of(n, self.is_square.then(|| r * s * t), [a, b, c]);
                }
            }
        }
        count
    }

    /// `lists` is a buffer.
    fn block(&self, range: Range, lists: &mut Vec<Vec<Partner>>, job: &Job) -> Count {
        let first = range.from() as i64;
        lists.resize(range.count() as usize, Vec::new());
        let ancestors = self.ancestors.iter();
        for form in ancestors.take_while(|_| !job.control.is_cancelled()) {
            form.spread(self.n, first, lists);
        }
        let (mut count, mut residues) = (Count::default(), Vec::new());
        for (c, partners) in (first..).zip(lists) {
            partners.sort_unstable();
            partners.dedup();
            count += self.count(c, partners, &mut residues, job);
            partners.clear();
            partners.shrink_to(64);
        }
        count
    }
}

/// The count for each range. The family of this n must accept them all.
pub(crate) fn recount(n: i64, ranges: &[Range], job: &Job) -> Result<Vec<Count>, Cancelled> {
    let steps = (0..=n.abs().isqrt()).take_while(|_| !job.control.is_cancelled());
    let counter = Counter::new(n, steps.flat_map(|k| ancestors(n, k)).collect());
    // The number of the first task of each range, and then that of all.
    let mut starts = vec![0];
    for range in ranges {
        starts.push(starts[starts.len() - 1] + blocks(*range));
    }
    let shares = job.share(starts[ranges.len()], |tasks| {
        let (mut counts, mut lists) = (vec![Count::default(); ranges.len()], Vec::new());
        for task in tasks {
            let place = starts.partition_point(|&start| start <= task) - 1;
            let from = ranges[place].from() + i128::from(task - starts[place]) * BLOCK;
            let block = ranges[place].clip(from, from + BLOCK - 1);
            counts[place] += counter.block(block.expect("it has this block"), &mut lists, job);
        }
        counts
    })?;
    let mut counts = vec![Count::default(); ranges.len()];
    for share in shares {
        (counts.iter_mut().zip(share)).for_each(|(count, more)| *count += more);
    }
    Ok(counts)
}

fn blocks(range: Range) -> u64 {
    range.count().unsigned_abs().div_ceil(BLOCK as u128) as u64
}

/// About the seconds that one core takes to recount a range.
pub(crate) fn seconds(n: i64, range: Range) -> f64 {
    let (size, c) = (n.abs() as f64, range.to() as f64);
    let richness = 1.0 + size.ln().powi(2) / 10.0;
    let rows = blocks(range) as f64 * c.sqrt() * size.powf(0.25) * richness;
    let values = range.count() as f64 * (1.0 + c.ln() / 18.0).powi(3) * richness;
    3e-9 * size + 1e-7 * rows + 2e-7 * values
}

/// Whether a result's numbers are those of its range's count. An undecided triple has no solutions
/// there, and a finding has its unexpected ones too, for which it is solved again. Instances are
/// (c, a, b), in order and within the range.
///
/// A result that hides a finding, and leaves its unexpected extensions out, also agrees. Only an audit
/// shows that.
pub(crate) fn agrees(
    family: &Parametric,
    mut count: Count,
    systems: u64,
    solutions: u64,
    checksum: u64,
    findings: &[Vec<i128>],
    undecided: &[Vec<i128>],
) -> bool {
    let parametric::Form::Triples { n } = family.form() else {
        return false;
    };
    let mut listed = Vec::from_iter(findings.iter().chain(undecided));
    listed.sort();
    if listed.windows(2).any(|pair| pair[0] == pair[1]) {
        return false;
    }
    let mut claimed = Count {
        triples: systems,
        extensions: solutions,
        checksum,
    };
    for instance in undecided {
        let &[c, a, b] = &instance[..] else {
            return false;
        };
        let Some(own) = Count::of_triple(n, [a, b, c]) else {
            return false;
        };
        claimed += Count { triples: 0, ..own };
    }
    for instance in findings {
        let Some(unexpected) = family.unexpected(instance) else {
            return false;
        };
        count += Count {
            triples: 0,
            extensions: unexpected.count,
            checksum: unexpected.checksum,
        };
    }
    claimed == count
}
