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
