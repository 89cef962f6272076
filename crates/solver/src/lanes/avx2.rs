//! Four lanes, with AVX2 and FMA.
#![allow(unsafe_code)]

use std::arch::x86_64::*;

use super::{Job, Lanes, Twin, align_stack, detected, operators};

pub(super) fn is_available() -> bool {
    is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("fma")
        && is_x86_feature_detected!("bmi1")
        && is_x86_feature_detected!("bmi2")
}

pub(super) fn run<J: Job>(job: J) -> J::Output {
    #[target_feature(enable = "avx2,fma,bmi1,bmi2")]
    fn enabled<J: Job>(job: J) -> J::Output {
        align_stack();
        job.run::<Avx2>()
    }
    assert!(is_available());
    // SAFETY: just detected.
    unsafe { enabled(job) }
}

#[derive(Clone, Copy)]
struct Avx2(__m256d);

operators!(Avx2: Add add _mm256_add_pd, Sub sub _mm256_sub_pd, Mul mul _mm256_mul_pd, Div div _mm256_div_pd);

impl Lanes for Avx2 {
    type Group = Twin<Twin<Self>>;
    const WIDTH: usize = 4;

    #[inline(always)]
    fn splat(value: f64) -> Self {
        Self(detected!(_mm256_set1_pd(value)))
    }

    #[inline(always)]
    fn load(values: &[f64]) -> Self {
        // SAFETY: the slice has 4 values.
        Self(unsafe { _mm256_loadu_pd(values[..4].as_ptr()) })
    }

    #[inline(always)]
    fn load_bits(values: &[u64]) -> Self {
        // SAFETY: the slice has 4 values, and every bit pattern is a double.
        Self(unsafe { _mm256_loadu_pd(values[..4].as_ptr().cast()) })
    }

    #[inline(always)]
    fn store(self, out: &mut [f64]) {
        // SAFETY: the slice has 4 values.
        unsafe { _mm256_storeu_pd(out[..4].as_mut_ptr(), self.0) }
    }

    #[inline(always)]
    fn lookup<const N: usize>(self, table: &[f64; N]) -> Self {
        const { assert!(N.is_power_of_two()) };
        let index = detected!(_mm256_castpd_si256(self.and(Self::pattern(N as u64 - 1)).0));
        // SAFETY: each index is below N.
        Self(unsafe { _mm256_i64gather_pd::<8>(table.as_ptr(), index) })
    }

    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        Self(detected!(_mm256_fmadd_pd(self.0, factor.0, term.0)))
    }

    #[inline(always)]
    fn mul_sub(self, factor: Self, term: Self) -> Self {
        Self(detected!(_mm256_fmsub_pd(self.0, factor.0, term.0)))
    }

    #[inline(always)]
    fn neg_mul_add(self, factor: Self, term: Self) -> Self {
        Self(detected!(_mm256_fnmadd_pd(self.0, factor.0, term.0)))
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        Self(detected!(_mm256_and_pd(self.0, other.0)))
    }

    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        Self(detected!(_mm256_xor_pd(self.0, other.0)))
    }

    #[inline(always)]
    fn shift_right(self, count: i32) -> Self {
        let bits = detected!(_mm256_srl_epi64(
            _mm256_castpd_si256(self.0),
            _mm_cvtsi32_si128(count)
        ));
        Self(detected!(_mm256_castsi256_pd(bits)))
    }

    #[inline(always)]
    fn round(self) -> Self {
        Self(detected!(_mm256_round_pd::<
            { _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC },
        >(self.0)))
    }

    #[inline(always)]
    fn rough_recip(self) -> Self {
        Self::splat(1.0) / self
    }

    #[inline(always)]
    fn guess_negated_quotient(self, divisor: Self) -> Self {
        // Single precision divides faster, and adding the shift rounds to an integer.
        let shift = Self::splat(super::SHIFT);
        let inverse = detected!(_mm256_cvtps_pd(_mm_rcp_ps(_mm256_cvtpd_ps(divisor.0))));
        self.neg_mul_add(Self(inverse), shift) - shift
    }

    #[inline(always)]
    fn less(self, other: Self) -> u64 {
        detected!(_mm256_movemask_pd(_mm256_cmp_pd::<_CMP_LT_OQ>(
            self.0, other.0
        ))) as u64
    }

    #[inline(always)]
    fn if_less(self, other: Self, then: Self, otherwise: Self) -> Self {
        Self(detected!(_mm256_blendv_pd(
            otherwise.0,
            then.0,
            _mm256_cmp_pd::<_CMP_LT_OQ>(self.0, other.0)
        )))
    }
}
