//! How a workload's results are put to people.

use std::fmt::Display;

use crate::{Case, Workload};

/// The words that differ between workloads.
#[derive(Clone, Copy, Debug)]
pub struct Words {
    /// What it is, as in "the gap method".
    pub noun: &'static str,
    /// What its tally counts.
    pub counted: &'static str,
    /// What the verdict `settled` means.
    pub settled: &'static str,
    /// What the verdict `exception` means.
    pub exception: &'static str,
}

impl Workload {
    /// Its words.
    pub fn words(&self) -> Words {
        match self {
            Self::Main(_) => Words {
                noun: "method",
                counted: "candidates",
                settled: "for each of these b and every a ≥ 2 there is at most one solution",
                exception: "two solutions exist, confirmed in exact arithmetic",
            },
            #[cfg(feature = "toy")]
            Self::Toy => Words {
                noun: "workload",
                counted: "integers",
                settled: "none of these n is an odd cube",
                exception: "an odd cube exists",
            },
        }
    }

    /// What a range that may be cited still rests on, in one sentence.
    pub fn on_trust(&self) -> &'static str {
        match *self {
            Self::PAPER => {
                "Still on trust are Matveev's bound, the paper's lemmas, and this program with GMP and MPFR."
            }
            Self::Main(_) => {
                "Still on trust are Matveev's bound, and this program's verdicts on the candidates that \
                 were not decided again: their near misses are evidence of the work, and no proof."
            }
            #[cfg(feature = "toy")]
            Self::Toy => "Still on trust is this program.",
        }
    }

    /// The name of its axis.
    pub fn axis(&self) -> &str {
        self.parameter_names()[0]
    }

    /// Names a value or a range, such as "b = 2 to 99".
    pub fn at(&self, values: impl Display) -> String {
        format!("{} = {values}", self.axis())
    }

    /// A finding or an open case, on one line.
    pub fn describe(&self, case: &Case) -> String {
        match (self, &self.parameters(case)[..]) {
            (Self::Main(_), [(_, b), (_, x)]) => format!("b = {b}, x = {x}"),
            (Self::Main(_), [(_, b), (_, x1), (_, x2), (_, a)]) => {
                format!("b = {b}, a = {a}: x = {x1} and x = {x2}")
            }
            (_, all) => {
                let named = all.iter().map(|(name, value)| format!("{name} = {value}"));
                Vec::from_iter(named).join(", ")
            }
        }
    }
}
