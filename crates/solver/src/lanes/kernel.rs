//! The choice of an instruction set.

use super::Job;

/// The code that first looks at each candidate of the gap method.
/// Whatever it leaves open goes to the next slower one, so all give the same report.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kernel {
    /// Intervals on MPFR.
    Reference,
    /// 128-bit fixed point, on any processor.
    Scalar,
    /// Pairs of doubles, four lanes wide. Needs AVX2 and FMA.
    Avx2,
    /// Pairs of doubles, eight lanes wide. Needs AVX-512F and AVX-512DQ.
    Avx512,
    /// Pairs of doubles, two lanes wide, on 64-bit ARM.
    Neon,
}

impl Kernel {
    /// The kernels that this processor runs, slowest first.
    pub fn available() -> impl Iterator<Item = Self> {
        [
            Self::Reference,
            Self::Scalar,
            Self::Neon,
            Self::Avx2,
            Self::Avx512,
        ]
        .into_iter()
        .filter(|kernel| kernel.is_available())
    }

    /// The fastest kernel that this processor runs.
    pub fn best() -> Self {
        Self::available().last().unwrap_or(Self::Scalar)
    }

    /// `reference`, `scalar`, `neon`, `avx2` or `avx512`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Reference => "reference",
            Self::Scalar => "scalar",
            Self::Neon => "neon",
            Self::Avx2 => "avx2",
            Self::Avx512 => "avx512",
        }
    }

    #[inline]
    pub(super) fn is_available(self) -> bool {
        match self {
            Self::Reference | Self::Scalar => true,
            Self::Neon => cfg!(all(target_arch = "aarch64", target_feature = "neon")),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 => super::avx2::is_available(),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 => super::avx512::is_available(),
            #[cfg(not(target_arch = "x86_64"))]
            Self::Avx2 | Self::Avx512 => false,
        }
    }

    pub(crate) fn is_vector(self) -> bool {
        !matches!(self, Self::Reference | Self::Scalar) && self.is_available()
    }

    /// Runs a job with this kernel's vectors, or one lane wide if there are none.
    pub(crate) fn run<J: Job>(self, job: J) -> J::Output {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 if self.is_available() => super::avx2::run(job),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 if self.is_available() => super::avx512::run(job),
            #[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
            Self::Neon => super::neon::run(job),
            _ => job.run::<f64>(),
        }
    }
}
