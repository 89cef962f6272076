//! Eight lanes, with AVX-512.
#![allow(unsafe_code)]

use std::arch::x86_64::*;

use super::{Job, Lanes, Twin, align_stack, detected, operators};

const NEAREST: i32 = _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC;

pub(super) fn is_available() -> bool {
    is_x86_feature_detected!("avx512f")
        && is_x86_feature_detected!("avx512dq")
        && is_x86_feature_detected!("bmi1")
        && is_x86_feature_detected!("bmi2")
}

pub(super) fn run<J: Job>(job: J) -> J::Output {
    #[target_feature(enable = "avx512f,avx512dq,bmi1,bmi2")]
    fn enabled<J: Job>(job: J) -> J::Output {
        align_stack();
        job.run::<Avx512>()
    }
    assert!(is_available());
    // SAFETY: just detected.
    unsafe { enabled(job) }
}

#[derive(Clone, Copy)]
struct Avx512(__m512d);

operators!(Avx512: Add add _mm512_add_pd, Sub sub _mm512_sub_pd, Mul mul _mm512_mul_pd, Div div _mm512_div_pd);

impl Lanes for Avx512 {
    type Group = Twin<Self>;
    const WIDTH: usize = 8;

    #[inline(always)]
    fn splat(value: f64) -> Self {
        Self(detected!(_mm512_set1_pd(value)))
    }

    #[inline(always)]
    fn load(values: &[f64]) -> Self {
        // SAFETY: the slice has 8 values.
        Self(unsafe { _mm512_loadu_pd(values[..8].as_ptr()) })
    }

    #[inline(always)]
    fn load_bits(values: &[u64]) -> Self {
        // SAFETY: the slice has 8 values, and every bit pattern is a double.
        Self(unsafe { _mm512_loadu_pd(values[..8].as_ptr().cast()) })
    }

    #[inline(always)]
    fn store(self, out: &mut [f64]) {
        // SAFETY: the slice has 8 values.
        unsafe { _mm512_storeu_pd(out[..8].as_mut_ptr(), self.0) }
    }

    #[inline(always)]
    fn lookup<const N: usize>(self, table: &[f64; N]) -> Self {
        const { assert!(N.is_power_of_two()) };
        let index = detected!(_mm512_castpd_si512(self.and(Self::pattern(N as u64 - 1)).0));
        // SAFETY: each index is below N.
        Self(unsafe { _mm512_i64gather_pd::<8>(index, table.as_ptr()) })
    }

    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        Self(detected!(_mm512_fmadd_pd(self.0, factor.0, term.0)))
    }

    #[inline(always)]
    fn mul_sub(self, factor: Self, term: Self) -> Self {
        Self(detected!(_mm512_fmsub_pd(self.0, factor.0, term.0)))
    }

    #[inline(always)]
    fn neg_mul_add(self, factor: Self, term: Self) -> Self {
        Self(detected!(_mm512_fnmadd_pd(self.0, factor.0, term.0)))
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        Self(detected!(_mm512_and_pd(self.0, other.0)))
    }

    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        Self(detected!(_mm512_xor_pd(self.0, other.0)))
    }

    #[inline(always)]
    fn shift_right(self, count: i32) -> Self {
        let bits = detected!(_mm512_srl_epi64(
            _mm512_castpd_si512(self.0),
            _mm_cvtsi32_si128(count)
        ));
        Self(detected!(_mm512_castsi512_pd(bits)))
    }

    #[inline(always)]
    fn round(self) -> Self {
        Self(detected!(_mm512_roundscale_pd::<NEAREST>(self.0)))
    }

    #[inline(always)]
    fn fraction(self) -> Self {
        Self(detected!(_mm512_reduce_pd::<NEAREST>(self.0)))
    }

    #[inline(always)]
    fn rough_recip(self) -> Self {
        // One Newton step squares the instruction's relative error of 2⁻¹⁴.
        let first = Self(detected!(_mm512_rcp14_pd(self.0)));
        first.mul_add(self.neg_mul_add(first, Self::splat(1.0)), first)
    }

    #[inline(always)]
    fn guess_negated_quotient(self, divisor: Self) -> Self {
        // Adding the shift rounds to an integer, in one instruction with the product.
        let shift = Self::splat(super::SHIFT);
        self.neg_mul_add(Self(detected!(_mm512_rcp14_pd(divisor.0))), shift) - shift
    }

    #[inline(always)]
    fn less(self, other: Self) -> u64 {
        detected!(_mm512_cmp_pd_mask::<_CMP_LT_OQ>(self.0, other.0)).into()
    }

    #[inline(always)]
    fn if_less(self, other: Self, then: Self, otherwise: Self) -> Self {
        Self(detected!(_mm512_mask_blend_pd(
            self.less(other) as u8,
            otherwise.0,
            then.0
        )))
    }
}
