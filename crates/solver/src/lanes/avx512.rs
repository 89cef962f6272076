//! Eight lanes, with AVX-512.
#![allow(unsafe_code)]

use std::{arch::x86_64::*, sync::LazyLock};

use super::{
    Job, Lanes, Mask, Twin,
    intrinsics::{detected, methods, operators},
    x86::{align_stack, entries},
};

const NEAREST: i32 = _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC;

#[inline]
pub(super) fn is_available() -> bool {
    static DETECTED: LazyLock<bool> = LazyLock::new(|| {
        is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("avx512dq")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("popcnt")
    });
    *DETECTED
}

pub(super) fn run<J: Job>(job: J) -> J::Output {
    #[target_feature(enable = "avx512f,avx512dq,bmi1,bmi2,popcnt")]
    #[inline(never)]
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

impl Mask for __mmask8 {
    const WIDTH: usize = 8;

    #[inline(always)]
    fn bits(self) -> u64 {
        self.into()
    }
}

impl Lanes for Avx512 {
    type Mask = __mmask8;
    type Group = Twin<Twin<Self>>;
    const WIDTH: usize = 8;

    methods! {
        mul_add(factor, term) = _mm512_fmadd_pd;
        mul_sub(factor, term) = _mm512_fmsub_pd;
        neg_mul_add(factor, term) = _mm512_fnmadd_pd;
        and(other) = _mm512_and_pd;
        or(other) = _mm512_or_pd;
        xor(other) = _mm512_xor_pd;
        min(other) = _mm512_min_pd;
    }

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
    fn store(self, out: &mut [f64]) {
        // SAFETY: the slice has 8 values.
        unsafe { _mm512_storeu_pd(out[..8].as_mut_ptr(), self.0) }
    }

    #[inline(always)]
    fn lookup<const N: usize>(self, table: &[[f64; 2]; N]) -> [Self; 2] {
        let entries: [_; 8] = entries(self, table);
        let mut halves = [Self::splat(0.0).0; 2];
        for (first, half) in halves.iter_mut().enumerate() {
            let at = |lane: usize| entries[first + lane].as_ptr();
            // SAFETY: each pointer is to two doubles.
            *half = unsafe {
                let vector = _mm512_castpd128_pd512(_mm_loadu_pd(at(0)));
                let vector = _mm512_insertf64x2::<1>(vector, _mm_loadu_pd(at(2)));
                let vector = _mm512_insertf64x2::<2>(vector, _mm_loadu_pd(at(4)));
                _mm512_insertf64x2::<3>(vector, _mm_loadu_pd(at(6)))
            };
        }
        let [even, odd] = halves;
        detected!([
            Self(_mm512_unpacklo_pd(even, odd)),
            Self(_mm512_unpackhi_pd(even, odd))
        ])
    }

    #[inline(always)]
    fn pick(bits: u64, values: &[f64; 64], [factor, term]: [f64; 2], out: &mut [f64; 64]) {
        if bits == 0 {
            return;
        }
        let mut len = 0;
        for (mask, values) in bits.to_le_bytes().into_iter().zip(values.chunks(8)) {
            let all = Self::load(values).mul_add(Self::splat(factor), Self::splat(term));
            Self(detected!(_mm512_mask_compress_pd(all.0, mask, all.0))).store(&mut out[len..]);
            len += mask.count_ones() as usize;
        }
    }

    #[inline(always)]
    fn all_have(self, bits: u64) -> bool {
        let (lanes, bits) =
            detected!((_mm512_castpd_si512(self.0), _mm512_set1_epi64(bits as i64)));
        detected!(_mm512_test_epi64_mask(
            _mm512_andnot_si512(lanes, bits),
            bits
        )) == 0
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
    fn larger_size(self, other: Self) -> Self {
        // The operand of greater size, with its sign cleared.
        Self(detected!(_mm512_range_pd::<0b1011>(self.0, other.0)))
    }

    #[inline(always)]
    fn rough_recip(self) -> Self {
        // Two terms of the geometric series cube the instruction's relative error of 2⁻¹⁴.
        let first = Self(detected!(_mm512_rcp14_pd(self.0)));
        let error = self.neg_mul_add(first, Self::splat(1.0));
        first.mul_add(error.mul_add(error, error), first)
    }

    #[inline(always)]
    fn minus_bits(self, other: Self) -> Self {
        Self(detected!(_mm512_castsi512_pd(_mm512_sub_epi64(
            _mm512_castpd_si512(self.0),
            _mm512_castpd_si512(other.0)
        ))))
    }

    #[inline(always)]
    fn below(self, other: Self) -> __mmask8 {
        detected!(_mm512_cmp_pd_mask::<_CMP_LT_OQ>(self.0, other.0))
    }

    #[inline(always)]
    fn if_less(self, other: Self, then: Self, otherwise: Self) -> Self {
        Self(detected!(_mm512_mask_blend_pd(
            self.below(other),
            otherwise.0,
            then.0
        )))
    }
}
