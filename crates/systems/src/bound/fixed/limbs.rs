//! Numbers of N machine words. As a *fraction* such a number lies in [0, 1), and its *last place* is
//! 2^(−64·N).

/// The lowest word comes first. Sums and whole multiples wrap round, so fractions are taken modulo 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limbs<const N: usize>(pub [u64; N]);

impl<const N: usize> Limbs<N> {
    pub const ZERO: Self = Self([0; N]);
    pub const BITS: u32 = 64 * N as u32;

    /// The whole number n. N must be at least 2.
    #[inline(always)]
    pub fn whole(n: u128) -> Self {
        let mut limbs = Self::ZERO;
        (limbs.0[0], limbs.0[1]) = (n as u64, (n >> 64) as u64);
        limbs
    }

    /// The first N words of a fraction, with zeros if it has fewer.
    #[inline(always)]
    pub fn fraction<const L: usize>(words: &[u64; L]) -> Self {
        let mut limbs = Self::ZERO;
        for i in 1..=N.min(L) {
            limbs.0[N - i] = words[L - i];
        }
        limbs
    }

    /// The whole number 2^`exponent`, which must fit.
    #[inline(always)]
    pub fn power_of_2(exponent: u32) -> Self {
        Self(std::array::from_fn(|i| {
            u64::from(i as u32 == exponent / 64) << (exponent % 64)
        }))
    }

    #[inline(always)]
    pub fn top(self) -> u64 {
        self.0[N - 1]
    }

    /// Its length as a whole number.
    #[inline(always)]
    pub fn bits(self) -> u32 {
        for i in (0..N).rev() {
            if self.0[i] != 0 {
                return 64 * i as u32 + self.0[i].ilog2() + 1;
            }
        }
        0
    }

    /// The sum, and whether it wrapped round.
    #[inline(always)]
    pub fn overflowing_plus(mut self, other: Self) -> (Self, bool) {
        let mut carry = false;
        for i in 0..N {
            (self.0[i], carry) = self.0[i].carrying_add(other.0[i], carry);
        }
        (self, carry)
    }

    /// The difference, and whether it wrapped round.
    #[inline(always)]
    pub fn overflowing_minus(mut self, other: Self) -> (Self, bool) {
        let mut borrow = false;
        for i in 0..N {
            (self.0[i], borrow) = self.0[i].borrowing_sub(other.0[i], borrow);
        }
        (self, borrow)
    }

    #[inline(always)]
    pub fn plus(self, other: Self) -> Self {
        self.overflowing_plus(other).0
    }

    #[inline(always)]
    pub fn minus(self, other: Self) -> Self {
        self.overflowing_minus(other).0
    }

    /// 1 less the fraction, and less one last place.
    #[inline(always)]
    pub fn complement(self) -> Self {
        self.flipped(u64::MAX)
    }

    /// The distance to the nearest integer, or one last place less.
    #[inline(always)]
    pub fn distance(self) -> Self {
        self.flipped((self.top() as i64 >> 63) as u64)
    }

    #[inline(always)]
    fn flipped(mut self, mask: u64) -> Self {
        for i in 0..N {
            self.0[i] ^= mask;
        }
        self
    }

    /// self·`factor` + `added`, and the word that it carries over.
    #[inline(always)]
    pub fn carrying_multiple(mut self, factor: u64, added: Self) -> (Self, u64) {
        let mut carry = 0;
        for i in 0..N {
            (self.0[i], carry) = self.0[i].carrying_mul_add(factor, added.0[i], carry);
        }
        (self, carry)
    }

    /// The product with a whole number.
    #[inline(always)]
    pub fn multiple<const L: usize>(self, factor: Limbs<L>) -> Self {
        let mut sum = Self::ZERO;
        for i in 0..L {
            let mut carry = 0;
            for j in i..N {
                (sum.0[j], carry) = self.0[j - i].carrying_mul_add(factor.0[i], sum.0[j], carry);
            }
        }
        sum
    }

    /// The product with a fraction of one word, short by less than a last place.
    #[inline(always)]
    pub fn times_word(self, factor: u64) -> Self {
        let (mut product, mut carry) = (Self::ZERO, self.0[0].carrying_mul(factor, 0).1);
        for i in 1..N {
            (product.0[i - 1], carry) = self.0[i].carrying_mul(factor, carry);
        }
        product.0[N - 1] = carry;
        product
    }

    /// The product of two fractions without its lowest `skipped` words. It is short by less than 2N
    /// units of the lowest word that it has.
    #[inline(always)]
    pub fn times(self, other: Self, skipped: usize) -> Self {
        let mut sum = Self::ZERO;
        for i in skipped..N {
            let lowest = N - 1 - i + skipped;
            let mut carry = self.0[i].carrying_mul(other.0[lowest], 0).1;
            for j in lowest + 1..N {
                let place = &mut sum.0[i + j - N];
                (*place, carry) = self.0[i].carrying_mul_add(other.0[j], *place, carry);
            }
            sum.0[i] = carry;
        }
        sum
    }

    /// The product with 2^`bits`.
    #[inline(always)]
    pub fn up(mut self, bits: u32) -> Self {
        for _ in 0..bits / 64 {
            self = Self(std::array::from_fn(
                |i| if i == 0 { 0 } else { self.0[i - 1] },
            ));
        }
        for i in (1..N).rev() {
            self.0[i] = (joined(self.0[i], self.0[i - 1]) << (bits % 64) >> 64) as u64;
        }
        self.0[0] <<= bits % 64;
        self
    }

    /// The quotient by 2^`bits`, rounded down.
    #[inline(always)]
    pub fn down(mut self, bits: u32) -> Self {
        for _ in 0..bits / 64 {
            self = Self(std::array::from_fn(|i| {
                if i == N - 1 { 0 } else { self.0[i + 1] }
            }));
        }
        for i in 1..N {
            self.0[i - 1] = (joined(self.0[i], self.0[i - 1]) >> (bits % 64)) as u64;
        }
        self.0[N - 1] >>= bits % 64;
        self
    }

    /// The top word of a number of at most this length, once that length is moved to the top.
    #[inline(always)]
    pub fn leading(self, length: u32) -> u64 {
        let (index, rest) = (
            length.saturating_sub(1) as usize / 64,
            length.wrapping_neg() % 64,
        );
        let below = if index == 0 { 0 } else { self.0[index - 1] };
        (joined(self.0[index], below) << rest >> 64) as u64
    }
}

#[inline(always)]
pub fn joined(high: u64, low: u64) -> u128 {
    u128::from(high) << 64 | u128::from(low)
}
