//! Exact division by a number that is used many times.

/// A divisor below 2⁶⁰.
#[derive(Clone, Copy)]
pub(super) struct Modulus {
    value: i64,
    reciprocal: f64,
}

impl Modulus {
    pub(super) fn new(value: u64) -> Self {
        Self {
            value: value as i64,
            reciprocal: 1.0 / value as i64 as f64,
        }
    }

    /// Quotient and remainder, for a dividend below 2⁶² and a quotient below 2⁴⁸.
    ///
    /// Four roundings put the floating-point quotient within a relative 2⁻⁵⁰, so its whole part is
    /// off by at most one. The exact remainder then shows which way.
    #[inline]
    pub(super) fn divide(self, dividend: u64) -> (u64, u64) {
        let guess = (dividend as i64 as f64 * self.reciprocal) as i64;
        let remainder = (dividend as i64).wrapping_sub(guess.wrapping_mul(self.value));
        if (0..self.value).contains(&remainder) {
            (guess as u64, remainder as u64)
        } else if remainder < 0 {
            ((guess - 1) as u64, (remainder + self.value) as u64)
        } else {
            ((guess + 1) as u64, (remainder - self.value) as u64)
        }
    }
}

/// Divides multiples of x² by x², by a shift and a multiplication modulo 2⁶⁴.
#[derive(Clone, Copy)]
pub(super) struct ExactSquare {
    shift: u32,
    inverse: u64,
}

impl ExactSquare {
    pub(super) fn new(x: u64) -> Self {
        let odd = x >> x.trailing_zeros();
        // 3n xor 2 inverts an odd n to 5 bits, and each of Newton's steps doubles them.
        let mut inverse = (3 * odd) ^ 2;
        for _ in 0..4 {
            inverse = inverse.wrapping_mul(2u64.wrapping_sub(odd.wrapping_mul(inverse)));
        }
        Self {
            shift: 2 * x.trailing_zeros(),
            inverse: inverse.wrapping_mul(inverse),
        }
    }

    /// b = (z² − 1)/x², for a root z of 1 whose b is below 2⁶⁴.
    #[inline]
    pub(super) fn b(self, z: u64) -> u64 {
        // The low bits of z² are 0…01, so the shift drops the 1 too, unless x is odd.
        let shifted = (u128::from(z) * u128::from(z)) >> (self.shift % 64);
        (shifted as u64)
            .wrapping_sub(u64::from(self.shift == 0))
            .wrapping_mul(self.inverse)
    }
}
