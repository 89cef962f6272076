//! Arguments that several commands share.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use pellsweep_input::parse_number;
use pellsweep_solver::{Method, Range, RangeError};

/// More would exhaust the machine long before it helped.
const MAX_THREADS: u64 = 4096;

/// A range of b, both ends included.
#[derive(Clone, Copy, Debug, clap::Args)]
pub struct RangeArgs {
    /// The least b
    #[arg(long, value_name = "N", default_value = "2", value_parser = positive, allow_hyphen_values = true)]
    from: u64,
    /// The greatest b, up to 9e18; write it like 1000000, 1e6, 10^6 or 2^20-1
    #[arg(long, value_name = "N", value_parser = positive, allow_hyphen_values = true)]
    to: u64,
}

impl RangeArgs {
    /// The range, unless it is reversed.
    pub fn range(self) -> Result<Range, RangeError> {
        Range::new(self.from, self.to)
    }
}

/// Reads a number from 0 to 9·10¹⁸.
pub fn number(text: &str) -> Result<u64, String> {
    parse_number(text).map_err(|error| format!("it {error}"))
}

/// Reads a number from 1 to 9·10¹⁸.
pub fn positive(text: &str) -> Result<u64, String> {
    match number(text)? {
        0 => Err("it must be at least 1, not 0".into()),
        number => Ok(number),
    }
}

/// Reads a count from 0 to `limit`.
pub fn at_most(limit: u64, text: &str) -> Result<usize, String> {
    match number(text)? {
        count if count <= limit => Ok(count as usize),
        _ => Err(format!("it is past the limit of {limit}")),
    }
}

/// Reads a number of threads, where 0 means every core.
pub fn threads(text: &str) -> Result<usize, String> {
    at_most(MAX_THREADS, text)
}

/// Reads a method, and names the choices to `--help` and to shell completion.
pub fn method() -> impl TypedValueParser<Value = Method> {
    PossibleValuesParser::new([Method::Paper.name(), Method::Gap.name()])
        .try_map(|name| name.parse::<Method>())
}
