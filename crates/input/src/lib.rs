//! Reads numbers and text files as people type and save them.
//!
//! Input is read exactly or refused with its cause. Nothing is rounded, and a guess gets a note.
//! This crate is part of the `pellsweep` binary, and its interface may change with any version.
//!
//! ```
//! use pellsweep_input::{parse_number, read_list};
//!
//! assert_eq!(parse_number("10**12+39"), Ok(1_000_000_000_039));
//! assert!(parse_number("10.000").is_err());
//!
//! let list = read_list("\u{feff}values of b\r\n24\r\n\r\n1e6\r\n".as_bytes(), None).unwrap();
//! assert_eq!(list.numbers, [24, 1_000_000]);
//! ```

mod bounded;
mod doubts;
mod encoding;
mod lines;
mod list;
mod number;
mod table;
#[cfg(test)]
mod tests;
mod unpack;

pub use bounded::{MAX_LIST_BYTES, list_lines};
pub use encoding::Encoding;
pub use lines::{Line, Lines, MAX_TITLES, TextError};
pub use list::{List, ListError, Note, read_list};
pub use number::{
    MAX_NUMBER, MAX_WIDE_NUMBER, NumberError, parse_number, parse_signed_number, parse_wide_number,
};
pub use pellsweep_notation::{could_be_list, excerpt, printable};
pub use table::{Column, cells};
