//! How a workload's results are put to people.

use std::fmt::Display;

use pellsweep_parametric::Form;

use crate::{Case, Workload};

/// The words that differ between workloads.
#[derive(Clone, Debug)]
pub struct Words {
    /// What it is, as in "the gap method".
    pub noun: &'static str,
    /// What its tally counts. That is also the key of the count in JSON.
    pub counted: &'static str,
    /// What the verdict `settled` means.
    pub settled: String,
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
                settled: "for each of these b and every a ≥ 2 there is at most one solution".into(),
                exception: "two solutions exist, confirmed in exact arithmetic",
            },
            Self::CommonZ => Words {
                noun: "problem",
                counted: "candidates",
                settled: "for each of these b and every a < b there is at most one solution, \
                          except in Bennett's family"
                    .into(),
                exception: "two solutions exist outside Bennett's family, confirmed in exact arithmetic",
            },
            Self::Family(family) => Words {
                noun: "family",
                counted: "systems",
                settled: family.settled(),
                exception: "some instances have a solution that was not expected, confirmed in exact arithmetic",
            },
            #[cfg(feature = "toy")]
            Self::Toy => Words {
                noun: "workload",
                counted: "candidates",
                settled: "none of these n is an odd cube".into(),
                exception: "an odd cube exists",
            },
        }
    }

    /// Its name in a heading, such as "gap method". A family's key says enough.
    pub fn title(&self) -> String {
        match self {
            Self::Family(family) => family.to_string(),
            _ => format!("{self} {}", self.words().noun),
        }
    }

    /// The equations that `settled` speaks of, unless its words or its key name them.
    pub fn equations(&self) -> Option<&'static str> {
        match self {
            Self::Main(_) => Some("x² − a·y² = 1, z² − b·x² = 1 in positive integers"),
            Self::CommonZ => Some("x² − a·z² = 1, y² − b·z² = 1 in positive integers"),
            _ => None,
        }
    }

    /// What a range that may be cited still rests on, in one sentence.
    pub fn on_trust(&self) -> &'static str {
        match self {
            &Self::PAPER => {
                "Still on trust are Matveev's bound, the paper's lemmas, and this program with GMP and MPFR."
            }
            Self::Main(_) | Self::CommonZ => {
                "Still on trust are Matveev's bound, and this program's verdicts on the candidates that \
                 were not decided again: their near misses are evidence of the work, and no proof."
            }
            Self::Family(family) if matches!(family.form(), Form::Triples { .. }) => {
                "Still on trust are Matveev's bound, and this program's proofs that the triples have no \
                 other extensions: the recount confirms only the triples and their regular ones."
            }
            Self::Family(_) => {
                "Still on trust are Matveev's bound and this program's proofs, since a second run uses \
                 the same code. Any one instance can be rerun with a certificate for PARI/GP."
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
            (Self::CommonZ, [(_, b), (_, a), (_, z1), (_, z2)]) => {
                format!("b = {b}, a = {a}: z = {z1} and z = {z2}")
            }
            (_, all) => {
                let named = all.iter().map(|(name, value)| format!("{name} = {value}"));
                Vec::from_iter(named).join(", ")
            }
        }
    }

    /// A finding with its solutions. A family's instance is solved again for them.
    pub fn explain(&self, finding: &Case) -> String {
        let parameters = self.describe(finding);
        match self {
            Self::Family(family) => {
                format!("{parameters}: {}", family.describe(&finding.instance()))
            }
            _ => parameters,
        }
    }
}
