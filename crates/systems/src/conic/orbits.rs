//! A Pell equation's solutions with X, Y ≥ 0: the first member of each class, times the powers of ε.

use rug::Integer;
use smallvec::SmallVec;

use super::Conic;
use crate::{
    polynomial::written_sum,
    whole::Whole,
    work::{Stop, TESTS, Work, product, words},
};

/// (X, Y), which stands for X·√a + Y·√−b.
pub type Point<Z = Integer> = [Z; 2];

/// ε, of norm 1.
#[derive(Clone, Debug)]
pub struct Unit<Z> {
    /// (t, w), with ε = t + w·√d.
    pub parts: [Z; 2],
    /// Whether ε is half of that. Then so are its powers, as they are written.
    pub is_halved: bool,
}

impl<Z: Whole> Unit<Z> {
    /// ε + 1/ε.
    #[inline]
    pub fn trace(&self) -> Z {
        self.trace_of(&self.parts)
    }

    /// The trace of a power of ε.
    #[inline]
    pub fn trace_of(&self, [t, _]: &[Z; 2]) -> Z {
        if self.is_halved { t.clone() } else { t.plus(t) }
    }

    /// A coordinate of a product with a power of ε.
    #[inline(always)]
    fn scaled(&self, n: Z) -> Z {
        if self.is_halved { n.half() } else { n }
    }
}

/// At least one class of a Pell equation, and all that it has.
#[derive(Clone, Debug)]
pub struct Orbits<Z = Integer> {
    /// The normal form.
    pub conic: Conic<Z>,
    pub unit: Unit<Z>,
    /// In rising order.
    pub classes: SmallVec<[Point<Z>; 4]>,
}

impl<Z: Whole> Orbits<Z> {
    /// The same in other integers.
    pub fn to<W: Whole>(&self) -> Orbits<W> {
        let pair = |pair: &[Z; 2]| pair.each_ref().map(Z::to);
        Orbits {
            conic: self.conic.to(),
            unit: Unit {
                parts: pair(&self.unit.parts),
                is_halved: self.unit.is_halved,
            },
            classes: self.classes.iter().map(pair).collect(),
        }
    }

    /// A point times a power of ε.
    #[inline]
    pub fn times(&self, point: &Point<Z>, power: &[Z; 2]) -> Point<Z> {
        let ([x, y], [t, w]) = (point, power);
        let second = y.times(t).plus(&x.times(w).times(&self.conic.a));
        [
            self.first_of_product(point, power),
            self.unit.scaled(second),
        ]
    }

    #[inline(always)]
    fn first_of_product(&self, [x, y]: &Point<Z>, [t, w]: &[Z; 2]) -> Z {
        self.unit
            .scaled(x.times(t).minus(&y.times(w).times(&self.conic.b)))
    }

    /// The cost of [`times`](Self::times).
    #[inline]
    pub fn cost_of_product(&self, [x, y]: &Point<Z>, [t, _]: &[Z; 2]) -> u64 {
        let (point, Conic { a, b, .. }) = (words(x).max(words(y)), &self.conic);
        4 * product(point, words(t)) + product(point + words(t), words(a) + words(b))
    }

    pub fn next(&self, point: &Point<Z>) -> Point<Z> {
        self.times(point, &self.unit.parts)
    }

    /// εⁿ.
    pub fn power(&self, n: u64) -> [Z; 2] {
        let d = self.conic.d();
        let product = |[t, w]: &[Z; 2], [u, v]: &[Z; 2]| {
            [
                w.times(v).times(&d).plus(&t.times(u)),
                t.times(v).plus(&w.times(u)),
            ]
            .map(|n| self.unit.scaled(n))
        };
        let one = [1 + i64::from(self.unit.is_halved), 0].map(Z::of);
        let bits = (0..u64::BITS - n.leading_zeros()).rev();
        bits.fold(one, |power, bit| {
            let square = product(&power, &power);
            if n >> bit & 1 == 1 {
                product(&square, &self.unit.parts)
            } else {
                square
            }
        })
    }

    /// The length of 2t, which is more than log₂ ε.
    #[inline]
    pub fn unit_bits(&self) -> u64 {
        u64::from(self.unit.parts[0].bits()) + 1
    }

    /// Whether this equation has fewer solutions below a large bound than the other.
    pub fn is_sparser_than(&self, other: &Self) -> bool {
        self.classes.len() as u64 * other.unit_bits()
            < other.classes.len() as u64 * self.unit_bits()
    }

    /// Calls `visit` with the shared letter of every solution with |x| ≤ `bound`, and perhaps of points
    /// whose own letter is not whole.
    pub fn search(
        &self,
        bound: &Z,
        work: &Work,
        mut visit: impl FnMut(Z) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let axis = &self.conic.x;
        self.sizes(bound, work, |size| {
            let mut values = axis.values(size).filter(|x| x.size() <= *bound);
            values.try_for_each(&mut visit)
        })
    }

    /// Calls `visit` with the X of every solution with |x| ≤ `bound`, and perhaps with more.
    #[inline]
    pub fn sizes(
        &self,
        bound: &Z,
        work: &Work,
        mut visit: impl FnMut(&Z) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        const EXCESS: &str = "the last search is too long";
        let (axis, trace) = (&self.conic.x, self.unit.trace());
        let largest = bound.times(&axis.u).plus(&axis.v.size()).over(&axis.k);
        // A step multiplies X by at least half the trace, so from this length on it passes `largest`.
        let last_bits = (largest.bits() + 3).saturating_sub(trace.bits()).max(1);
        let (mut tests, stride) = (0, words(&trace));
        let fixed_lengths = [
            words(&self.conic.a) + words(&self.conic.b),
            8 + words(&axis.u),
        ];
        for class in &self.classes {
            let (mut size, mut before) = (class[0].clone(), None);
            while size <= largest {
                tests += 1;
                work.allow(tests, TESTS, EXCESS)?;
                // Dividing by u costs several passes over X, however short u is.
                let length = words(&size);
                let cost = 4 * product(length, stride)
                    + product(length + stride, fixed_lengths[0])
                    + 4 * product(length, fixed_lengths[1]);
                work.spend(cost, EXCESS)?;
                visit(&size)?;
                if size.bits() >= last_bits {
                    break;
                }
                let next = match &before {
                    None => self.first_of_product(class, &self.unit.parts),
                    Some(before) => size.times(&trace).minus(before),
                };
                before = Some(std::mem::replace(&mut size, next));
            }
        }
        Ok(())
    }
}

impl Orbits {
    fn radicals(&self) -> [String; 2] {
        let radical = |n: &Integer| {
            if *n == 1 {
                String::new()
            } else {
                format!("√{n}")
            }
        };
        [radical(&self.conic.a), radical(&self.conic.b.as_abs())]
    }

    /// X√a + Y√−b, with these names for X and Y.
    pub fn written_unknowns(&self, [x, y]: [&str; 2]) -> String {
        let [first, second] = self.radicals();
        format!("{x}{first} + {y}{second}")
    }

    pub fn written_point(&self, point: &Point) -> String {
        written_sum(point.iter().zip(self.radicals()))
    }

    pub fn written_unit(&self) -> String {
        written_sum(
            self.unit
                .parts
                .iter()
                .zip([String::new(), format!("√{}", self.conic.d())]),
        )
    }
}
