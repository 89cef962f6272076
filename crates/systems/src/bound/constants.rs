//! The bounds that need no real arithmetic. A logarithm is rounded up to a length in bits.
//!
//! The conics are as first completed, with k = 1.

use crate::{
    conic::{Conic, Orbits},
    whole::Whole,
};

/// At least 8·1.4·30⁶·3^4.5·4²·(1 + log 4): Matveev's constant for three logarithms in a real field of
/// degree 4, times the 2 in each of A₁, A₂ and A₃.
const MATVEEV: i64 = 44_000_000_000_000;

/// What two Pell equations give before any class is known.
pub struct Constants<Z> {
    /// 4u²·a, the denominator of ν, for each.
    denominators: [Z; 2],
    /// V = ⌈|ν|⌉, for each.
    norms: [Z; 2],
    /// K. Every solution with |x| ≥ K has |Λ| ≤ K/|x| (Lemma B).
    pub threshold: Z,
}

impl<Z: Whole> Constants<Z> {
    #[inline]
    pub fn of([first, second]: [&Conic<Z>; 2]) -> Self {
        let denominator = |conic: &Conic<Z>| conic.x.u.squared().times(&conic.a).times(&Z::of(4));
        let centre = |conic: &Conic<Z>| conic.x.v.size().ceiling_over(&conic.x.u);
        let denominators = [denominator(first), denominator(second)];
        let norms = [
            first.c.size().ceiling_over(&denominators[0]),
            second.c.size().ceiling_over(&denominators[1]),
        ];
        let centres = centre(first).max(centre(second)).times(&Z::of(8));
        let threshold = norms[0].plus(&norms[1]).times(&Z::of(16)).plus(&centres);
        Self {
            denominators,
            norms,
            threshold,
        }
    }

    /// Whether |ν₁| = |ν₂|, for the same conics.
    #[inline]
    pub fn have_one_norm(&self, [first, second]: [&Conic<Z>; 2]) -> bool {
        first.c.times(&self.denominators[1]).size() == second.c.times(&self.denominators[0]).size()
    }

    /// M. Every solution with |x| ≥ K has exponents below it, if d₁·d₂ is no square (Lemma D).
    #[inline]
    pub fn exponent_limit(&self, [first, second]: [&Orbits<Z>; 2]) -> Z {
        let (
            Self {
                denominators: [d1, d2],
                norms: [v1, v2],
                threshold,
            },
            t1,
            t2,
        ) = (self, &first.unit.parts[0], &second.unit.parts[0]);
        let height = 4 + product_bits([threshold, d1, v1, t1, t1, d2, v2, t2, t2]);
        let lengths = i128::from(first.unit_bits() * second.unit_bits()) * i128::from(height);
        let c = Z::of(MATVEEV).times(&lengths.into());
        c.times(&Z::of((2 * c.bits()).into()))
    }
}

/// At least the length of a product of positive numbers, and nearly always just that.
#[inline]
fn product_bits<Z: Whole>(factors: [&Z; 9]) -> u32 {
    /// Far more than 18 roundings can take away, in any mode.
    const MARGIN: f64 = 1.0 + 1.0 / (1u64 << 40) as f64;
    let times = |product: f64, n: &&Z| Some(product * i64::try_from(n.word()?).ok()? as f64);
    match factors.iter().try_fold(MARGIN, times) {
        Some(product) => (product.to_bits() >> 52) as u32 - 1022,
        None => (factors.iter())
            .fold(Z::of(1), |product, n| product.times(n))
            .bits(),
    }
}

/// A bound on |x| if d₁·d₂ is a square and the equations are not proportional (Lemma C).
pub fn one_field<Z: Whole>(conics: [&Conic<Z>; 2]) -> Z {
    let [first, second] = conics.map(|conic| conic.x.u.times(&conic.a).shifted(1));
    Constants::of(conics)
        .threshold
        .times(&first)
        .times(&second)
        .squared()
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_constant_is_matveevs_rounded_up() {
        let exact = 8.0 * 1.4 * 30f64.powi(6) * 3f64.powf(4.5) * 16.0 * (1.0 + 4f64.ln());
        assert!((1.001..1.01).contains(&(super::MATVEEV as f64 / exact)));
    }
}
