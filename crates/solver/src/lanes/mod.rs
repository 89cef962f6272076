//! Vectors of doubles, with the instruction set chosen at run time.
//!
//! Vector code is written once against [`Lanes`], as a [`Job`], and [`Kernel::run`] compiles it
//! for each instruction set. Everything a job calls must be `#[inline(always)]`, and it may not
//! use closures on vectors: only inlined code gets the instruction set.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod columns;
mod double;
#[cfg(any(
    target_arch = "x86_64",
    all(target_arch = "aarch64", target_feature = "neon")
))]
mod intrinsics;
mod kernel;
#[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
mod neon;
mod portable;
mod twin;
#[cfg(target_arch = "x86_64")]
mod x86;

use std::ops::{Add, BitAnd, BitOr, Div, Mul, Sub};

pub(crate) use columns::{CHUNK, Columns, Open};
pub(crate) use double::Double;
pub use kernel::Kernel;
pub(crate) use twin::Twin;

/// The unit roundoff, 2⁻⁵³.
pub(crate) const ROUNDOFF: f64 = f64::EPSILON / 2.0;

/// Its square U = 2⁻¹⁰⁶, the unit of errors in pairs of doubles.
pub(crate) const PAIR_ROUNDOFF: f64 = ROUNDOFF * ROUNDOFF;

/// The vectors in a group.
pub(crate) const IN_A_GROUP: usize = 4;

/// A multiple of every group's width.
pub(crate) const WIDEST: usize = 32;

/// 1.5·2⁵². Adding it rounds a double below 2⁵¹ to an integer, which then stands in the low bits.
pub(crate) const SHIFT: f64 = 1.5 * (1u64 << 52) as f64;

/// The integer nearest to a double below 2⁵¹ in size, in fewer instructions than a cast takes.
#[inline(always)]
pub(crate) fn nearest_integer(value: f64) -> i64 {
    (value + SHIFT).to_bits().wrapping_sub(SHIFT.to_bits()) as i64
}

/// The bits of a pattern that give the offset, in bytes, of an entry in a table of `N` pairs.
const fn offset_bits<const N: usize>() -> u64 {
    const { assert!(N.is_power_of_two()) };
    (N as u64 - 1) << 4
}

/// A truth value for each lane.
pub(crate) trait Mask: Copy + BitAnd<Output = Self> + BitOr<Output = Self> {
    const WIDTH: usize;

    /// A bit for each lane.
    fn bits(self) -> u64;

    #[inline(always)]
    fn any(self) -> bool {
        self.bits() != 0
    }
}

/// Up to [`WIDEST`] doubles. Arithmetic is IEEE 754, rounded to nearest, lane by lane.
pub(crate) trait Lanes:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self>
{
    /// The vectors that move together in long chains of dependent steps.
    type Group: Lanes;
    type Mask: Mask;
    const WIDTH: usize;
    /// One bit for each lane.
    const ALL: u64 = u64::MAX >> (64 - Self::WIDTH);

    fn splat(value: f64) -> Self;
    fn load(values: &[f64]) -> Self;
    fn store(self, out: &mut [f64]);
    /// For each lane, the pair of doubles that its bit pattern picks: the pattern divided by 16,
    /// modulo `N`, which is a power of two.
    fn lookup<const N: usize>(self, table: &[[f64; 2]; N]) -> [Self; 2];

    /// self·factor + term, rounded once.
    fn mul_add(self, factor: Self, term: Self) -> Self;
    /// self·factor − term, rounded once.
    fn mul_sub(self, factor: Self, term: Self) -> Self;
    /// term − self·factor, rounded once.
    fn neg_mul_add(self, factor: Self, term: Self) -> Self;
    /// The nearest integer.
    fn round(self) -> Self;

    fn and(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    fn xor(self, other: Self) -> Self;
    /// The difference of the bit patterns, as integers modulo 2⁶⁴.
    fn minus_bits(self, other: Self) -> Self;
    /// Shifts each bit pattern.
    fn shift_right(self, count: i32) -> Self;
    /// Whether each lane's bit pattern has all of these bits.
    fn all_have(self, bits: u64) -> bool;

    /// The lanes in which self < other. It is false if either is a NaN.
    fn below(self, other: Self) -> Self::Mask;
    /// `then` where self < other, and `otherwise` elsewhere.
    fn if_less(self, other: Self, then: Self, otherwise: Self) -> Self;

    /// self·factor + term, rounded once or twice, whichever is quicker.
    #[inline(always)]
    fn loose_mul_add(self, factor: Self, term: Self) -> Self {
        self.mul_add(factor, term)
    }

    /// 1/self, with a relative error below 2⁻⁴¹.
    #[inline(always)]
    fn rough_recip(self) -> Self {
        Self::splat(1.0) / self
    }

    /// 1/self, with a relative error below 2⁻⁵³ + 2⁻⁸⁰.
    #[inline(always)]
    fn recip(self) -> Self {
        Self::splat(1.0) / self
    }

    /// From 1/self to 1.125/self, for 2⁻¹⁰²² ≤ self ≤ 2¹⁰²². It is 2⁻ᵉ·(1 − m/2) for 2ᵉ·(1 + m).
    #[inline(always)]
    fn recip_from_above(self) -> Self {
        Self::pattern((2 * 1023) << 52).minus_bits(self)
    }

    /// Writes factor·value + term for each value whose bit is set, in order, to the start of `out`.
    /// It may spoil the rest.
    #[inline(always)]
    fn pick(mut bits: u64, values: &[f64; 64], [factor, term]: [f64; 2], out: &mut [f64; 64]) {
        // Two are written whether or not there are so many, which spares mispredicted branches.
        for places in out.as_chunks_mut::<2>().0 {
            for place in places {
                *place = factor * values[bits.trailing_zeros() as usize % 64] + term;
                bits &= bits.wrapping_sub(1);
            }
            if bits == 0 {
                break;
            }
        }
    }

    /// A bit for each lane in which self < other.
    #[inline(always)]
    fn less(self, other: Self) -> u64 {
        self.below(other).bits()
    }

    /// Whether self < other in some lane.
    #[inline(always)]
    fn any_less(self, other: Self) -> bool {
        self.below(other).any()
    }

    /// Whether each lane has the same bit pattern in both.
    #[inline(always)]
    fn equals(self, other: Self) -> bool {
        self.xor(other)
            .xor(Self::pattern(u64::MAX))
            .all_have(u64::MAX)
    }

    /// The smaller of the two. With a NaN it may be either.
    #[inline(always)]
    fn min(self, other: Self) -> Self {
        self.if_less(other, self, other)
    }

    /// The larger of |self| and |other|. With a NaN it may be either.
    #[inline(always)]
    fn larger_size(self, other: Self) -> Self {
        other.abs().if_less(self.abs(), self.abs(), other.abs())
    }

    /// self minus the nearest integer, exactly. For an infinity it is NaN, or 0 with AVX-512.
    #[inline(always)]
    fn fraction(self) -> Self {
        self - self.round()
    }

    #[inline(always)]
    fn pattern(bits: u64) -> Self {
        Self::splat(f64::from_bits(bits))
    }

    #[inline(always)]
    fn abs(self) -> Self {
        self.and(Self::pattern(u64::MAX >> 1))
    }

    /// self, negated where `sign` is negative.
    #[inline(always)]
    fn times_sign(self, sign: Self) -> Self {
        self.xor(sign.and(Self::splat(-0.0)))
    }
}

/// Work that is written once for every width.
pub(crate) trait Job {
    type Output;
    /// Must be `#[inline(always)]`.
    fn run<V: Lanes>(self) -> Self::Output;
}

/// The entry of a table that one double picks, for [`Lanes::lookup`].
#[inline(always)]
fn entry<const N: usize>(pick: f64, table: &[[f64; 2]; N]) -> &[f64; 2] {
    &table[((pick.to_bits() & offset_bits::<N>()) >> 4) as usize]
}

#[cfg(test)]
mod tests;
