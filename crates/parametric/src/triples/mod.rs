//! Lists the D(n)-triples 0 < a < b < c for each c of a window.
//!
//! A *partner* of c is an a < c with a·c + n = s². Such an s is a root of n modulo c, and each root
//! gives one partner at most, since s + c gives a + 2s + c. Two partners make a triple with c if their
//! own product plus n is a square.

mod modular;
mod roots;

pub(crate) use roots::Sieve;
use roots::{Divisors, Roots};

/// The greatest element of any triple that is listed.
pub const MAX_C: u64 = 10u64.pow(12);
/// The greatest absolute value of n for which triples are listed.
pub const MAX_N: i64 = 10i64.pow(8);

/// One thread's buffers. They grow with the window, and not with c.
pub(crate) struct Lister<'a> {
    sieve: &'a Sieve,
    first: u64,
    window: Vec<Divisors>,
    roots: Roots,
    partners: Vec<i64>,
}

impl<'a> Lister<'a> {
    pub fn new(sieve: &'a Sieve) -> Self {
        Self {
            sieve,
            first: 0,
            window: Vec::new(),
            roots: Roots::default(),
            partners: Vec::new(),
        }
    }

    /// Makes ready for each c from `first` to `last`.
    pub fn open(&mut self, first: u64, last: u64) {
        self.first = first;
        self.sieve.sift(first, last, &mut self.window);
    }

    /// The partners of a c of the window, in rising order.
    pub fn partners(&mut self, c: u64) -> &[i64] {
        let divisors = &self.window[(c - self.first) as usize];
        let roots = self.sieve.roots(c, divisors, &mut self.roots);
        let (n, c) = (i128::from(self.sieve.n), i128::from(c));
        self.partners.clear();
        for &root in roots {
            let mut s = i128::from(root);
            while s * s <= n {
                s += c;
            }
            let a = (s * s - n) / c;
            self.partners.extend((a < c).then_some(a as i64));
        }
        self.partners.sort_unstable();
        &self.partners
    }
}

/// Whether a·b + n is a square, for numbers within [`MAX_C`] and [`MAX_N`].
///
/// Below 2⁵² the sum is exact in doubles. Above that it has a relative error under 2⁻⁵¹, so its root,
/// which is under 2⁴⁰, is off by less than 2⁻¹⁰. So r is the root of a square, and r² is always within
/// 2⁴² of the sum. They are therefore equal if they agree modulo 2⁶⁴.
#[inline]
pub(crate) fn is_pair(n: i64, a: i64, b: i64) -> bool {
    let r = ((a as f64 * b as f64 + n as f64).sqrt() + 0.5) as i64;
    r.wrapping_mul(r) == a.wrapping_mul(b).wrapping_add(n)
}

pub(crate) fn is_triple(n: i64, [a, b, c]: [i128; 3]) -> bool {
    let is_pair = |e: i128, f: i128| is_pair(n, e as i64, f as i64);
    0 < a
        && a < b
        && b < c
        && c <= i128::from(MAX_C)
        && is_pair(a, b)
        && is_pair(a, c)
        && is_pair(b, c)
}

/// About how many triples there are up to c: (3/π²)·c·log c if n is a square, and otherwise some
/// multiple of c.
pub(crate) fn rough_count(n: i64, c: f64) -> f64 {
    match n.checked_isqrt() {
        Some(root) if root * root == n => 0.304 * c * (3.0 + c / 10.0).ln(),
        _ => c / 2.0,
    }
}
