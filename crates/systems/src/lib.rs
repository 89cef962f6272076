//! Finds all integer solutions of linked quadratic equations, such as two Pell equations with a common
//! unknown, and proves that there are no more.
//!
//! | call | answers |
//! |---|---|
//! | [`Question::solve`] | one or more equations, with ± and side conditions, as a [`Resolution`] |
//! | [`Tuple::extend`] | a Diophantine tuple, as its [`TupleExtensions`] |
//! | [`System::solve`] | two equations in three letters, as an [`Answer`] with solutions of fixed length |
//! | [`Triple::extend`] | a Diophantine triple, as its [`Extensions`] |
//!
//! Each result shows a proof with `Display`, gives the command's JSON with `Serialize`, and has a
//! certificate for `checker/system.gp`. `docs/systems-proof.md` proves the method, and the code uses its
//! names. The crate does no I/O.
//!
//! ```
//! use pellsweep_systems::{Control, System, Triple, Verdict};
//!
//! let system = System::read("3x^2 - 2 = y^2", "8x^2 - 7 = z^2")?;
//! let answer = system.solve(&Control::default())?;
//! assert_eq!(answer.verdict(), Verdict::Complete);
//! assert_eq!(answer.solutions().unwrap(), [[1, 1, 1], [11, 19, 31]]);
//!
//! let triple = Triple::new([1.into(), 3.into(), 8.into()], 1.into())?;
//! assert_eq!(triple.extend(&Control::default())?.values().unwrap(), [120]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod answer;
mod bound;
#[doc(hidden)]
pub mod bulk;
mod case;
mod conic;
mod family;
mod linked;
mod names;
mod output;
mod pair;
mod polynomial;
mod primes;
mod quadratic;
mod question;
mod read;
mod real_roots;
mod resolution;
mod shape;
mod sieve;
mod system;
mod triple;
mod tuple;
mod whole;
mod work;

pub use answer::Answer;
pub use family::{Family, Recurrence, SolutionFamily};
pub use pellsweep_solver::{Cancelled, Control};
pub use quadratic::Quadratic;
pub use question::{
    Condition, MAX_EQUATIONS, MAX_SIGN_CHOICES, Part, Question, Relation, ShapeError,
};
pub use read::{MAX_TEXT_BYTES, ReadError, read_integer};
pub use resolution::{Resolution, Verdict};
pub use rug::Integer;
pub use system::{MAX_DIGITS, Solution, System, TooLarge};
pub use triple::{Extensions, Triple};
pub use tuple::{TripleError, Tuple, TupleExtensions};
