//! Sweeps a *family*: a system or a Diophantine tuple with parameters, or all the D(n)-triples.
//! `docs/families.md` says what is reported.
//!
//! An *instance* is one choice of the parameters, of which the first is the *axis*. Each instance goes
//! to the solver of `pellsweep-systems`, and its solutions are then held against what was expected.
//!
//! | folder or file | job |
//! |---|---|
//! | `self_test.rs` | Planted solutions, for a machine that is about to be trusted |
//! | `read` | A family from the words that were typed, or from its key |
//! | `sweep` | Shares a range between threads, and adds up in the order of the axis |
//! | `instance.rs` | One instance again: whether it is a finding, and its command |
//! | `judge.rs` | Solves an instance, and counts it |
//! | `family` | What a family is, in a canonical form |
//! | `triples` | Lists the D(n)-triples with a given greatest element |
//!
//! This crate is internal to pellsweep, and its interface may change with any version.
//!
//! ```
//! use pellsweep_parametric::Parametric;
//! use pellsweep_solver::Control;
//!
//! let asked = Parametric::extend(&["k-1", "1+k", "4k(4k^2-1)"], "1", &["k=2..50"], &[""; 0])?;
//! assert_eq!(asked.family.to_string(), "extend k-1, k+1, 16k^3-4k; n=1; for k");
//! let outcome = asked.family.run(asked.from, asked.to, 1, &Control::default())?;
//! assert_eq!((outcome.counts.systems, outcome.counts.solutions), (49, 98));
//! assert!(outcome.findings.is_empty());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod family;
mod instance;
mod judge;
mod outcome;
mod read;
mod refusal;
mod self_test;
mod sweep;
mod triples;

pub use family::{Expectation, Form, MAX_INSTANCES_PER_VALUE, Parametric};
pub use instance::Unexpected;
pub use outcome::{Counts, MAX_LISTED, Outcome, Overflow, Undecided};
pub use read::{MAX_KEY_BYTES, Request};
pub use refusal::Refusal;
pub use self_test::self_test;
pub use triples::{MAX_C, MAX_N};

/// Rises whenever an outcome can change, as it does with the solver's limits.
pub const VERSION: u32 = 1;
