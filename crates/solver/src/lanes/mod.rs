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
    /// 1/self, within 6% or so. No proof may rest on it.
    fn guess_recip(self) -> Self;

    fn and(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    fn xor(self, other: Self) -> Self;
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

    /// self minus the nearest integer, exactly.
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
mod tests {
    use super::*;

    /// Every operation, on one block of 64 values.
    struct Everything<'a>(&'a [[f64; 64]; 3]);

    impl Job for Everything<'_> {
        type Output = Vec<[f64; 64]>;

        #[inline(always)]
        fn run<V: Lanes>(self) -> Self::Output {
            let table: [[f64; 2]; 8] = std::array::from_fn(|i| [i as f64, (i * i) as f64]);
            let mut out = vec![[0.0; 64]; 21];
            for at in (0..64).step_by(2 * V::WIDTH) {
                let [a, b, c] = self.0;
                let (a, b, c) = (
                    Twin::<V>::load(&a[at..]),
                    Twin::load(&b[at..]),
                    Twin::load(&c[at..]),
                );
                let results = [
                    a + b,
                    a - b,
                    a * b,
                    a / b,
                    a.mul_add(b, c),
                    a.mul_sub(b, c),
                    a.neg_mul_add(b, c),
                    a.round(),
                    a.fraction().abs(),
                    a.times_sign(b),
                    a.shift_right(7),
                    a.lookup(&table)[0] - a.lookup(&table)[1],
                    a.if_less(b, c, a),
                    Twin::splat(3.0),
                    a.rough_recip() * a,
                    a.guess_recip() * a,
                    a.larger_size(b) + a.min(c),
                    a.loose_mul_add(b, c),
                    a.recip(),
                    a.and(b).or(c.shift_right(12)),
                ];
                for (row, result) in out.iter_mut().zip(results) {
                    result.store(&mut row[at..]);
                }
                assert_eq!(a.any_less(b), a.less(b) != 0);
                assert!(!a.any_less(a));
                assert!(a.equals(a));
                assert_eq!(a.equals(a.if_less(b, c, a)), !a.any_less(b));
                let negative = a.less(Twin::splat(0.0));
                assert_eq!(a.all_have(1 << 63), negative == Twin::<V>::ALL);
                assert!(a.or(Twin::pattern(5)).all_have(5));
                assert_eq!((a.below(b) & b.below(c)).bits(), a.less(b) & b.less(c));
                assert_eq!((a.below(b) | b.below(c)).bits(), a.less(b) | b.less(c));
                for lane in 0..2 * V::WIDTH {
                    out[20][at + lane] = (a.less(b) >> lane & 1) as f64;
                }
            }
            out
        }
    }

    #[test]
    fn every_instruction_set_agrees_with_plain_arithmetic() {
        let mut rng = fastrand::Rng::with_seed(8);
        for _ in 0..50 {
            let input = [[0.0; 64]; 3]
                .map(|row| row.map(|_| (rng.f64() - 0.5) * 2f64.powi(rng.i32(-3..58))));
            for kernel in Kernel::available() {
                let out = kernel.run(Everything(&input));
                for i in 0..64 {
                    let [a, b, c] = input.map(|row| row[i]);
                    let expected = [
                        a + b,
                        a - b,
                        a * b,
                        a / b,
                        a.mul_add(b, c),
                        a.mul_add(b, -c),
                        (-a).mul_add(b, c),
                        a.round_ties_even(),
                        (a - a.round_ties_even()).abs(),
                        a * b.signum(),
                        f64::from_bits(a.to_bits() >> 7),
                        (a.to_bits() / 16 % 8) as f64 - (a.to_bits() / 16 % 8).pow(2) as f64,
                        if a < b { c } else { a },
                        3.0,
                    ];
                    assert!(
                        out.iter().zip(expected).all(|(row, value)| row[i] == value),
                        "{kernel:?}"
                    );
                    assert!((out[14][i] - 1.0).abs() < 2f64.powi(-41));
                    assert!((out[15][i] - 1.0).abs() < 0.06);
                    assert_eq!(out[16][i], a.abs().max(b.abs()) + f64::min(a, c));
                    assert!([a.mul_add(b, c), a * b + c].contains(&out[17][i]));
                    assert!(out[18][i].mul_add(a, -1.0).abs() < 1.000_001 * ROUNDOFF);
                    let [a_bits, b_bits, c_bits] = [a, b, c].map(f64::to_bits);
                    assert_eq!(out[19][i].to_bits(), a_bits & b_bits | c_bits >> 12);
                    assert_eq!(out[20][i] == 1.0, a < b);
                }
            }
        }
    }

    /// Otherwise the tests of each kernel could all be running one.
    #[test]
    fn each_kernel_runs_with_its_own_vectors() {
        struct Width;
        impl Job for Width {
            type Output = usize;

            #[inline(always)]
            fn run<V: Lanes>(self) -> usize {
                V::WIDTH
            }
        }
        for (kernel, width) in [
            (Kernel::Reference, 1),
            (Kernel::Scalar, 1),
            (Kernel::Neon, 2),
            (Kernel::Avx2, 4),
            (Kernel::Avx512, 8),
        ] {
            let width = if kernel.is_available() { width } else { 1 };
            assert_eq!((kernel.run(Width), kernel.is_vector()), (width, width > 1));
        }
        #[cfg(target_arch = "x86_64")]
        assert_eq!(
            Kernel::Avx2.is_available(),
            is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma")
        );
    }
}
