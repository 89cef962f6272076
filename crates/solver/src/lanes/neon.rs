//! Two lanes, with NEON, which every 64-bit ARM processor has.
#![allow(unsafe_code)]

use std::arch::aarch64::*;

use super::{
    Job, Lanes, Mask, Twin,
    intrinsics::{detected, methods, operators},
};

pub(super) fn run<J: Job>(job: J) -> J::Output {
    job.run::<Neon>()
}

#[derive(Clone, Copy)]
struct Neon(float64x2_t);

#[derive(Clone, Copy)]
struct NeonMask(uint64x2_t);

operators!(Neon: Add add vaddq_f64, Sub sub vsubq_f64, Mul mul vmulq_f64, Div div vdivq_f64);
operators!(NeonMask: BitAnd bitand vandq_u64, BitOr bitor vorrq_u64);

impl Mask for NeonMask {
    const WIDTH: usize = 2;

    #[inline(always)]
    fn bits(self) -> u64 {
        detected!(vgetq_lane_u64::<0>(self.0) & 1 | vgetq_lane_u64::<1>(self.0) & 2)
    }
}

impl Neon {
    #[inline(always)]
    fn to_bits(self) -> uint64x2_t {
        detected!(vreinterpretq_u64_f64(self.0))
    }

    #[inline(always)]
    fn from_bits(bits: uint64x2_t) -> Self {
        Self(detected!(vreinterpretq_f64_u64(bits)))
    }
}

impl Lanes for Neon {
    type Group = Twin<Twin<Self>>;
    type Mask = NeonMask;
    const WIDTH: usize = 2;

    methods! {
        round() = vrndnq_f64;
    }

    #[inline(always)]
    fn splat(value: f64) -> Self {
        Self(detected!(vdupq_n_f64(value)))
    }

    #[inline(always)]
    fn load(values: &[f64]) -> Self {
        // SAFETY: the slice has 2 values.
        Self(unsafe { vld1q_f64(values[..2].as_ptr()) })
    }

    #[inline(always)]
    fn store(self, out: &mut [f64]) {
        // SAFETY: the slice has 2 values.
        unsafe { vst1q_f64(out[..2].as_mut_ptr(), self.0) }
    }

    #[inline(always)]
    fn lookup<const N: usize>(self, table: &[[f64; 2]; N]) -> [Self; 2] {
        let picks = detected!([vgetq_lane_f64::<0>(self.0), vgetq_lane_f64::<1>(self.0)]);
        let [a, b] = picks.map(|pick| Self::load(super::entry(pick, table)).0);
        detected!([Self(vzip1q_f64(a, b)), Self(vzip2q_f64(a, b))])
    }

    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        Self(detected!(vfmaq_f64(term.0, self.0, factor.0)))
    }

    #[inline(always)]
    fn mul_sub(self, factor: Self, term: Self) -> Self {
        Self(detected!(vfmaq_f64(vnegq_f64(term.0), self.0, factor.0)))
    }

    #[inline(always)]
    fn neg_mul_add(self, factor: Self, term: Self) -> Self {
        Self(detected!(vfmsq_f64(term.0, self.0, factor.0)))
    }

    #[inline(always)]
    fn minus_bits(self, other: Self) -> Self {
        Self::from_bits(detected!(vsubq_u64(self.to_bits(), other.to_bits())))
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        Self::from_bits(detected!(vorrq_u64(self.to_bits(), other.to_bits())))
    }

    #[inline(always)]
    fn all_have(self, bits: u64) -> bool {
        let lanes = self.to_bits();
        detected!(vgetq_lane_u64::<0>(lanes) & vgetq_lane_u64::<1>(lanes)) & bits == bits
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        Self::from_bits(detected!(vandq_u64(self.to_bits(), other.to_bits())))
    }

    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        Self::from_bits(detected!(veorq_u64(self.to_bits(), other.to_bits())))
    }

    #[inline(always)]
    fn shift_right(self, count: i32) -> Self {
        Self::from_bits(detected!(vshlq_u64(
            self.to_bits(),
            vdupq_n_s64(-i64::from(count))
        )))
    }

    #[inline(always)]
    fn below(self, other: Self) -> NeonMask {
        NeonMask(detected!(vcltq_f64(self.0, other.0)))
    }

    #[inline(always)]
    fn if_less(self, other: Self, then: Self, otherwise: Self) -> Self {
        Self(detected!(vbslq_f64(
            self.below(other).0,
            then.0,
            otherwise.0
        )))
    }
}
