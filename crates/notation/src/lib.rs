//! Reads numbers and equations as people type and paste them. `docs/input.md` says what is read.
//!
//! A text is cut into tokens, and those into statements. Each side is parsed to an [`Expression`],
//! which is evaluated as a number or as a [`Quadratic`]. One with parameters is multiplied out to a
//! [`Formula`] once, and that is evaluated for each choice of them.
//!
//! Where a text has two readings, it gets a [`Note`] or is refused with a [`Fault`]. Both give the
//! place. This crate is internal, and its interface may change with any version.
//!
//! ```
//! use pellsweep_notation::{read_number, read_statements};
//!
//! assert_eq!(read_number("10**12+39").unwrap().value, 1_000_000_000_039u64);
//!
//! let read = read_statements("x² − 5y² = ±4 (1), y > 0", 0).unwrap();
//! assert_eq!(read.value[0].difference.quadratics().unwrap().len(), 2);
//! assert!(read.notes[0].text.contains("label"));
//! ```

mod evaluate;
mod fault;
mod formula;
mod function;
mod grammar;
mod number;
mod scan;
mod shown;
mod span;
mod statements;
mod text;
mod token;
mod tree;

pub use evaluate::{MAX_DIGITS, Quadratic};
pub use fault::{Cause, Fault};
pub use formula::{Expander, Formula, Monomial, written_sum};
pub use function::Function;
pub use number::{could_be_list, read_expression, read_number};
pub use scan::{ascii_name, look_alike};
pub use shown::{excerpt, is_invisible, printable};
pub use span::{Span, read_span};
pub use statements::{Statement, read_statements};
pub use text::{MAX_TEXT_BYTES, Note, Noted};
pub use token::Relation;
pub use tree::{Expression, Node, Sign};
