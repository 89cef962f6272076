//! How a sweep is run.

use crate::lanes::Kernel;

/// How to run a sweep. The report does not depend on the threads or the kernel.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Threads to use; 0 means every core that the process may use.
    pub threads: usize,
    /// Whether the paper's method returns a row of bounds for each b.
    pub keep_bounds: bool,
    /// The gap method's kernel; `None` means the fastest. One that this processor lacks is
    /// replaced by [`Kernel::Scalar`].
    pub kernel: Option<Kernel>,
}

impl Options {
    /// These options with another number of threads.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// These options, keeping or dropping the rows of bounds.
    #[must_use]
    pub fn keep_bounds(self, keep_bounds: bool) -> Self {
        Self {
            keep_bounds,
            ..self
        }
    }

    /// These options with a given kernel.
    #[must_use]
    pub fn kernel(self, kernel: Kernel) -> Self {
        Self {
            kernel: Some(kernel),
            ..self
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Reports do not depend on these, so a test of each kernel would not notice if one were lost.
    #[test]
    fn each_setting_is_kept() {
        let options = Options::default().threads(3).kernel(Kernel::Scalar);
        let Options {
            threads,
            keep_bounds,
            kernel,
        } = options.keep_bounds(true);
        assert_eq!((threads, keep_bounds), (3, true));
        assert_eq!(kernel, Some(Kernel::Scalar));
    }
}
