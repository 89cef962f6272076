//! Finds all integer solutions of two Pell equations with a common unknown, and proves that there
//! are no more.
//!
//! | call | answers |
//! |---|---|
//! | [`System::solve`] | two quadratic equations in three letters, as an [`Answer`] |
//! | [`Triple::extend`] | a Diophantine triple, as its [`Extensions`] |
//!
//! Both results show a proof with `Display`, give the command's JSON with `Serialize`, and have a
//! certificate for `checker/system.gp`. `docs/systems.md` proves the method, and the code uses its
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
mod conic;
mod decide;
mod family;
mod output;
mod polynomial;
mod primes;
mod quadratic;
mod question;
mod read;
mod resolution;
mod shape;
mod system;
mod triple;
mod tuple;
mod work;

pub use answer::{Answer, Verdict};
pub use family::Family;
pub use pellsweep_solver::{Cancelled, Control};
pub use quadratic::Quadratic;
pub use question::{
    Condition, MAX_EQUATIONS, MAX_SIGN_CHOICES, Part, Question, Relation, ShapeError,
};
pub use read::{MAX_TEXT_BYTES, ReadError, read_integer};
pub use resolution::Resolution;
pub use rug::Integer;
pub use system::{MAX_DIGITS, Solution, System, TooLarge};
pub use triple::{Extensions, Triple, TripleError};
pub use tuple::{Tuple, TupleExtensions};
