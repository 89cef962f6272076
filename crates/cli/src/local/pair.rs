//! `pellsweep pair`.

use std::{fmt, process::ExitCode};

use pellsweep_results::json::PairJson;
use pellsweep_solver::wide::{Pair, PairProof, Verdict, is_square};

use crate::{args, output};

/// Find all solutions of one system, and prove that there are no more
///
/// The system is x² − a·y² = 1, z² − b·x² = 1. Much of the literature writes x² − a·y² = 1,
/// y² − b·z² = 1 instead. That swaps a and b: give its a as --b, and its b as --a.
#[derive(clap::Args)]
#[group(skip)]
#[command(after_help = "\
Examples:
  pellsweep pair --a 11 --b 24
  pellsweep pair --a 2 --b 10^18+3 --json")]
pub struct Args {
    /// The coefficient of x² − a·y² = 1, up to 9e18; many papers swap a and b
    #[arg(short, long, value_parser = args::b, allow_hyphen_values = true)]
    a: u128,
    /// The coefficient of z² − b·x² = 1, up to 9e18
    #[arg(short, long, value_parser = args::b, allow_hyphen_values = true)]
    b: u128,
    /// Print one line of JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args) -> anyhow::Result<ExitCode> {
    let pair = pellsweep_solver::wide::pair(args.a, args.b)?;
    if args.json {
        output::print_json(&PairJson(&pair))?;
    } else {
        output::print(Text(&pair))?;
    }
    Ok(output::exit_code(pair.verdict()))
}

struct Text<'a>(&'a Pair);

impl fmt::Display for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Pair {
            a,
            b,
            solutions,
            proof,
            ..
        } = self.0;
        writeln!(f, "system    x² − {a}·y² = 1,  z² − {b}·x² = 1")?;
        for (x, y, z) in solutions {
            writeln!(f, "solution  (x, y, z) = ({x}, {y}, {z})")?;
        }
        match proof {
            PairProof::Square => {
                let square = if is_square((*a).into()) { "a" } else { "b" };
                writeln!(
                    f,
                    "proof     {square} is a square, so its equation has no solution in positive integers"
                )?;
            }
            PairProof::OneField => {
                writeln!(
                    f,
                    "proof     a·b is a square, and then only the least x of the second"
                )?;
                writeln!(
                    f,
                    "          equation can solve both; it was tested exactly"
                )?;
            }
            PairProof::Reduced { c_m, q, bound } => {
                writeln!(
                    f,
                    "proof     x + y√a = δ^m, where δ is the least solution of the first equation"
                )?;
                writeln!(f, "          Matveev's bound gives m < {c_m}")?;
                writeln!(f, "          reduction with q = {q} gives m ≤ {bound}")?;
                writeln!(f, "          every m left was tested exactly")?;
            }
            PairProof::Open(reason) => writeln!(f, "open      {reason}")?,
        }
        if solutions.is_empty() && a != b {
            writeln!(
                f,
                "note      papers that write x² − a·y² = 1, y² − b·z² = 1 swap our a and b;"
            )?;
            writeln!(
                f,
                "          for theirs run: pellsweep pair --a {b} --b {a}"
            )?;
        }
        let meaning = match (self.0.verdict(), solutions.len()) {
            (Verdict::Settled, 0) => "no solution in positive integers",
            (Verdict::Settled, _) => "exactly one solution in positive integers",
            (Verdict::Undecided, _) => "the list is not proved complete",
            (Verdict::Exception, _) => "more than one solution, confirmed in exact arithmetic",
        };
        write!(f, "verdict   {}: {meaning}", self.0.verdict())
    }
}
