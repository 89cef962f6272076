//! `pellsweep pair`.

use std::{fmt, process::ExitCode};

use pellsweep_results::json::Digits;
use pellsweep_solver::{Integer, Pair, PairProof, Verdict, is_square};
use serde::Serialize;

use crate::{args, output};

/// Find all solutions of one system, and prove that there are no more
#[derive(clap::Args)]
#[group(skip)]
#[command(after_help = "\
Examples:
  pellsweep pair --a 11 --b 24
  pellsweep pair --a 2 --b 10^18+3 --json")]
pub struct Args {
    /// The coefficient of x² − a·y² = 1, up to 9e18
    #[arg(short, long, value_parser = args::positive, allow_hyphen_values = true)]
    a: u64,
    /// The coefficient of z² − b·x² = 1, up to 9e18
    #[arg(short, long, value_parser = args::positive, allow_hyphen_values = true)]
    b: u64,
    /// Print one line of JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args) -> anyhow::Result<ExitCode> {
    let pair = pellsweep_solver::pair(args.a, args.b)?;
    if args.json {
        output::print_json(&Json::from(&pair))?;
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
                let square = if is_square(*a) { "a" } else { "b" };
                writeln!(
                    f,
                    "proof     {square} is a square, so its equation has no solution in positive integers"
                )?;
            }
            PairProof::OneField => {
                writeln!(
                    f,
                    "proof     a·b is a square, so by Lemma 1 only the least x of the second"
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
        let meaning = match (self.0.verdict(), solutions.len()) {
            (Verdict::Settled, 0) => "no solution in positive integers",
            (Verdict::Settled, _) => "exactly one solution in positive integers",
            (Verdict::Undecided, _) => "the list is not proved complete",
            (Verdict::Exception, _) => "more than one solution, confirmed in exact arithmetic",
        };
        write!(f, "verdict   {}: {meaning}", self.0.verdict())
    }
}

#[derive(Serialize)]
struct Json<'a> {
    a: Digits<u64>,
    b: Digits<u64>,
    verdict: &'static str,
    solutions: Vec<SolutionJson<'a>>,
    #[serde(flatten)]
    proof: ProofJson<'a>,
}

#[derive(Serialize)]
struct SolutionJson<'a> {
    x: Digits<&'a Integer>,
    y: Digits<&'a Integer>,
    z: Digits<&'a Integer>,
}

#[derive(Serialize)]
#[serde(tag = "proof", rename_all = "snake_case")]
enum ProofJson<'a> {
    Square,
    OneField,
    Reduced {
        c_m: Digits<u128>,
        q: Digits<&'a Integer>,
        bound: u32,
    },
    Open {
        reason: &'a str,
    },
}

impl<'a> From<&'a Pair> for Json<'a> {
    fn from(pair: &'a Pair) -> Self {
        let solutions = pair.solutions.iter();
        Self {
            a: Digits(pair.a),
            b: Digits(pair.b),
            verdict: pair.verdict().name(),
            solutions: solutions
                .map(|(x, y, z)| SolutionJson {
                    x: Digits(x),
                    y: Digits(y),
                    z: Digits(z),
                })
                .collect(),
            proof: match &pair.proof {
                PairProof::Square => ProofJson::Square,
                PairProof::OneField => ProofJson::OneField,
                PairProof::Reduced { c_m, q, bound } => ProofJson::Reduced {
                    c_m: Digits(*c_m),
                    q: Digits(q),
                    bound: *bound,
                },
                PairProof::Open(reason) => ProofJson::Open { reason },
            },
        }
    }
}
