//! Decides whether x² − a·y² = 1, z² − b·x² = 1 can have two solutions in positive integers, for a
//! whole range of b and every a at once.
//!
//! | call | answers |
//! |---|---|
//! | [`sweep`] | a range of b, as a [`Report`] |
//! | [`solve`] | one b, with all the working |
//! | [`pair`] | one a and one b, with every solution |
//!
//! These take a and b up to 9·10¹⁸. The module [`wide`] has the same calls for b up to 10³⁰, and its
//! reports hold near misses. New programs should start there. The module [`common_z`] is for another
//! system, x² − a·z² = 1, y² − b·z² = 1.
//!
//! Every inequality behind a [`Verdict`] is exact, or rounded in the safe direction with a proved
//! error. The crate does no I/O. [`Method::Gap`] is this project's own, and not peer-reviewed. Its
//! mathematics is proved in Coq from Matveev's bound; its rounding errors are checked by language
//! models.
//!
//! A program that will cite its results should call [`self_test`] once first. No result depends on
//! the rounding mode that the caller has set.
//!
//! ```
//! use pellsweep_solver::{Control, Method, Options, Range, Verdict, solve, sweep};
//!
//! let range = Range::new(2, 1_000_000)?;
//! let report = sweep(Method::Gap, range, Options::default(), &Control::default())?;
//! assert_eq!(report.verdict(), Verdict::Settled);
//! assert_eq!(report.tally.candidates, 118_206);
//!
//! let working = solve(Method::Paper, 24)?;
//! assert_eq!(working.paper.unwrap().laurent_n1, 720_888);
//! assert_eq!(working.candidates[0].x, 10);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod answer;
#[doc(hidden)]
pub mod bench;
pub mod common_z;
mod exact;
mod gap;
mod lanes;
mod line_test;
#[doc(hidden)]
mod linear_form;
mod pair;
mod paper;
mod question;
#[doc(hidden)]
mod real;
mod released;
mod self_test;
#[cfg(test)]
mod testing;
mod threads;
mod unit;
pub mod wide;

pub use released::{
    Exception, MAX_B, Range, RangeError, Report, Solution, TooWide, Undecided, cost, is_square,
    pair, reference_verdict, solve, sweep,
};
pub use wide::{
    Bounds, Cancelled, Candidate, Control, Integer, Kernel, Largest, METHOD_VERSION, Method,
    Options, Outcome, Pair, PairProof, PaperBounds, SelfTestError, Tally, Unit, UnknownMethod,
    VERSION, Verdict, fitting_a, kernel_name, self_test, with_default_rounding,
};

/// The intervals and the reduction, for `pellsweep-systems`. No part of this library's interface.
#[doc(hidden)]
pub mod certified {
    pub use crate::{
        linear_form::{Form, reduce},
        real::{Convergents, Interval, Rough, with_enough_bits},
    };
}

/// The thread pool, for pellsweep's other crates. No part of this library's interface.
#[doc(hidden)]
pub mod pool {
    pub use crate::threads::share_tasks;
}
