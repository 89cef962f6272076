//! Arguments that several commands share.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use pellsweep_input::{parse_number, parse_signed_number, parse_wide_number};
use pellsweep_solver::wide::Method;
use pellsweep_systems::{Integer, read_integer};
use pellsweep_workload::{Range, RangeError, Workload};

use crate::failure::WrongUsage;

/// More would exhaust the machine long before it helped.
const MAX_THREADS: u64 = 4096;

/// A range of b, both ends included.
#[derive(Clone, Copy, Debug, clap::Args)]
pub struct RangeArgs {
    /// The least b
    #[arg(long, value_name = "N", default_value = "2", value_parser = b, allow_hyphen_values = true)]
    from: u128,
    /// The greatest b, up to 1e30 (9e18 by the paper's method, 1e16 for a common z); write it like 1000000, 1e6, 10^6 or 2^20-1
    #[arg(long, value_name = "N", value_parser = b, allow_hyphen_values = true)]
    to: u128,
}

impl RangeArgs {
    /// The range, unless it is reversed or past the workload's limit.
    pub fn range(self, workload: &Workload) -> Result<Range, RangeError> {
        workload.range(self.from as i128, self.to as i128)
    }
}

/// Which system a range of b is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Problem {
    /// x² − a·y² = 1, z² − b·x² = 1
    Main,
    /// x² − a·z² = 1, y² − b·z² = 1, with a < b
    CommonZ,
}

/// What to do with a range of b.
#[derive(Clone, Debug, clap::Args)]
#[group(skip)]
pub struct WorkloadArgs {
    /// The system [default: main]
    #[arg(long, ignore_case = true)]
    problem: Option<Problem>,

    /// gap is this project's method, and far faster; paper is the published one [default: gap]
    #[arg(long, ignore_case = true, value_parser = method())]
    method: Option<Workload>,
}

impl WorkloadArgs {
    /// Whether either was given.
    #[cfg(feature = "cluster")]
    pub fn is_given(&self) -> bool {
        self.problem.is_some() || self.method.is_some()
    }

    /// The workload, unless the two do not go together.
    pub fn workload(&self) -> Result<Workload, WrongUsage> {
        match (self.problem, self.method.clone().unwrap_or(Workload::GAP)) {
            (Some(Problem::CommonZ), Workload::GAP) => Ok(Workload::CommonZ),
            (Some(Problem::CommonZ), _) => Err(WrongUsage(
                "the paper's method is for the main system; leave --method out".into(),
            )),
            (_, method) => Ok(method),
        }
    }
}

/// Reads a value of any axis, within 10³⁰ of 0.
pub fn value(text: &str) -> Result<i128, String> {
    parse_signed_number(text).map_err(|error| format!("it {error}"))
}

/// Reads a value of b, from 1 to 10³⁰.
pub fn b(text: &str) -> Result<u128, String> {
    match parse_wide_number(text).map_err(|error| format!("it {error}"))? {
        0 => Err("it must be at least 1, not 0".into()),
        b => Ok(b),
    }
}

/// Reads a number from 0 to 9·10¹⁸.
pub fn number(text: &str) -> Result<u64, String> {
    parse_number(text).map_err(|error| format!("it {error}"))
}

/// Reads an integer of either sign, and of up to 1000 digits.
pub fn integer(text: &str) -> Result<Integer, String> {
    read_integer(text).map_err(|error| error.cause().into())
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
pub fn solver_method() -> impl TypedValueParser<Value = Method> {
    PossibleValuesParser::new([Method::Paper.name(), Method::Gap.name()])
        .try_map(|name| name.parse::<Method>())
}

/// The same, as something to sweep.
pub fn method() -> impl TypedValueParser<Value = Workload> {
    solver_method().map(Workload::Main)
}
