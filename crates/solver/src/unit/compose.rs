//! The giant step: multiply two reduced ideals, and reduce the product.

use super::cycle::{Ideal, Leg};

/// A leg of a reduction must stay below this, which keeps its distance below 67.
const LONGEST_REDUCTION: u128 = 1 << 62;

/// A reduced ideal that equals the product of two ideals times (A + B·√b)/`divisor`.
pub(super) struct Product {
    pub ideal: Ideal,
    pub leg: Leg,
    pub divisor: u128,
}

/// `None` if the reduction is longer than the search allows for.
pub(super) fn multiply(first: Ideal, second: Ideal, b: u64, root: u64) -> Option<Product> {
    let [p1, q1, p2, q2, r2] = [first.p, first.q, second.p, second.q, second.r].map(|n| n as i64);
    // s = gcd(Q₁, Q₂, P₁ + P₂) = u·Q₁ + v·Q₂ + w·(P₁ + P₂). The product is s·[Q, P + √b].
    let (g, v) = gcd_and_cofactor(q2, q1);
    let (s, w) = gcd_and_cofactor(p1 + p2, g);
    let [p1, q1, p2, q2, r2, g, s, v, w] = [p1, q1, p2, q2, r2, g, s, v, w].map(i128::from);
    let v = v * ((s - w * (p1 + p2)) / g);
    let k = (v * (p1 - p2) + w * r2).rem_euclid(q1 / s);
    let mut p = p2 + q2 / s * k;
    let mut q = q1 / s * (q2 / s);
    // (b − P²)/Q, without the square, which can pass 2¹²⁷.
    let mut r = (s * (s * r2 - 2 * p2 * k) - q2 * k * k) / q1;
    let divisor = (s * q) as u128;

    let root = i128::from(root);
    let mut leg = Leg::EMPTY;
    while !(0 < p && p <= root && root - p < q && q <= root + p) {
        let a = if q > 0 {
            (p + root).div_euclid(q)
        } else {
            -(p + root).div_euclid(-q) - 1
        };
        let next = a * q - p;
        (p, q, r) = (next, r + a * (p - next), q);
        leg.push(u128::try_from(a).ok()?);
        if leg.last >= LONGEST_REDUCTION {
            return None;
        }
    }
    let ideal = Ideal {
        p: p as u64,
        q: q as u64,
        r: r as u64,
    };
    (p * p + q * r == i128::from(b)).then_some(Product {
        ideal,
        leg,
        divisor,
    })
}

/// gcd(a, m), and a cofactor c with c·a ≡ gcd (mod m). Neither is negative.
pub(crate) fn gcd_and_cofactor(a: i64, m: i64) -> (i64, i64) {
    let (mut old, mut new) = ((a, 1), (m, 0));
    while new.0 != 0 {
        let quotient = if old.0 | new.0 < 1 << 52 {
            // Exact for the same reason as in `Ideal::step`.
            (old.0 as f64 / new.0 as f64) as i64
        } else {
            old.0 / new.0
        };
        (old, new) = (new, (old.0 - quotient * new.0, old.1 - quotient * new.1));
    }
    old
}

#[cfg(test)]
mod tests {
    use rug::Integer;

    use super::*;

    /// Past 2⁵³ a quotient in doubles is too large where a is just below a multiple of m.
    #[test]
    fn the_gcd_is_right_where_doubles_are_not_exact() {
        for bits in 40..62 {
            let power = 1i64 << bits;
            for (a, m) in [
                (power - 1, 1 << 30),
                (power + 1, power + 3),
                (power + 1, power + 4),
            ] {
                let (gcd, cofactor) = gcd_and_cofactor(a, m);
                assert_eq!(gcd, Integer::from(a).gcd(&m.into()), "{a}, {m}");
                assert!((Integer::from(cofactor) * a - gcd).is_divisible(&m.into()));
            }
        }
    }
}
