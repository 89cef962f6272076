//! Four lanes, with AVX2 and FMA.
#![allow(unsafe_code)]

use std::{arch::x86_64::*, sync::LazyLock};

use super::{
    Job, Lanes, Mask, Twin,
    intrinsics::{detected, methods, operators},
    x86::{align_stack, entries},
};

#[inline]
pub(super) fn is_available() -> bool {
    static DETECTED: LazyLock<bool> = LazyLock::new(|| {
        is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("fma")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("popcnt")
    });
    *DETECTED
}

pub(super) fn run<J: Job>(job: J) -> J::Output {
    #[target_feature(enable = "avx2,fma,bmi1,bmi2,popcnt")]
    #[inline(never)]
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

#[derive(Clone, Copy)]
struct Avx2Mask(__m256d);

operators!(Avx2Mask: BitAnd bitand _mm256_and_pd, BitOr bitor _mm256_or_pd);

impl Mask for Avx2Mask {
    const WIDTH: usize = 4;

    #[inline(always)]
    fn bits(self) -> u64 {
        detected!(_mm256_movemask_pd(self.0)) as u64
    }
}

impl Lanes for Avx2 {
    type Mask = Avx2Mask;
    type Group = Twin<Twin<Self>>;
    const WIDTH: usize = 4;

    methods! {
        mul_add(factor, term) = _mm256_fmadd_pd;
        mul_sub(factor, term) = _mm256_fmsub_pd;
        neg_mul_add(factor, term) = _mm256_fnmadd_pd;
        and(other) = _mm256_and_pd;
        or(other) = _mm256_or_pd;
        xor(other) = _mm256_xor_pd;
        min(other) = _mm256_min_pd;
    }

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
    fn store(self, out: &mut [f64]) {
        // SAFETY: the slice has 4 values.
        unsafe { _mm256_storeu_pd(out[..4].as_mut_ptr(), self.0) }
    }

    #[inline(always)]
    fn lookup<const N: usize>(self, table: &[[f64; 2]; N]) -> [Self; 2] {
        let entries: [_; 4] = entries(self, table);
        let at = |lane: usize| entries[lane].as_ptr();
        // SAFETY: each pointer is to two doubles.
        let (even, odd) = unsafe {
            (
                _mm256_loadu2_m128d(at(2), at(0)),
                _mm256_loadu2_m128d(at(3), at(1)),
            )
        };
        detected!([
            Self(_mm256_unpacklo_pd(even, odd)),
            Self(_mm256_unpackhi_pd(even, odd))
        ])
    }

    #[inline(always)]
    fn all_have(self, bits: u64) -> bool {
        detected!(_mm256_testc_si256(
            _mm256_castpd_si256(self.0),
            _mm256_set1_epi64x(bits as i64)
        )) == 1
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
    fn larger_size(self, other: Self) -> Self {
        Self(detected!(_mm256_max_pd(self.abs().0, other.abs().0)))
    }

    #[inline(always)]
    fn minus_bits(self, other: Self) -> Self {
        Self(detected!(_mm256_castsi256_pd(_mm256_sub_epi64(
            _mm256_castpd_si256(self.0),
            _mm256_castpd_si256(other.0)
        ))))
    }

    #[inline(always)]
    fn below(self, other: Self) -> Avx2Mask {
        Avx2Mask(detected!(_mm256_cmp_pd::<_CMP_LT_OQ>(self.0, other.0)))
    }

    #[inline(always)]
    fn if_less(self, other: Self, then: Self, otherwise: Self) -> Self {
        Self(detected!(_mm256_blendv_pd(
            otherwise.0,
            then.0,
            self.below(other).0
        )))
    }
}
