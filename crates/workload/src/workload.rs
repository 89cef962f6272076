//! The workloads, and all that differs between them.

use std::{fmt, str::FromStr};

use pellsweep_solver::wide::{self, Cancelled, Control, Integer, METHOD_VERSION, Method, Options};

#[cfg(feature = "toy")]
use crate::toy;
use crate::{Case, Range, RangeError, RangeResult, main_system};

/// Something to sweep. `Display` and `FromStr` give and read its canonical *key*.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Workload {
    /// Whether x² − a·y² = 1, z² − b·x² = 1 can have two solutions, over b.
    Main(Method),
    /// Which integers are cubes.
    #[cfg(feature = "toy")]
    Toy,
}

/// What a result needs before it may be cited.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Check {
    /// Its tally is counted again by another route, and its near misses show the work.
    Recount,
    /// Another run agrees with it.
    Audit,
}

/// A key that this version does not know.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown workload {0:?}: it may need a newer pellsweep")]
pub struct UnknownWorkload(String);

impl Workload {
    /// The gap method.
    pub const GAP: Self = Self::Main(Method::Gap);
    /// The paper's method.
    pub const PAPER: Self = Self::Main(Method::Paper);
    /// Those of a worker that states no kinds.
    pub const RELEASED: [Self; 2] = [Self::GAP, Self::PAPER];

    /// Every kind that this build can run.
    pub fn kinds() -> Vec<String> {
        let one_of_each = [
            Self::GAP,
            Self::PAPER,
            #[cfg(feature = "toy")]
            Self::Toy,
        ];
        one_of_each.iter().map(Self::kind).collect()
    }

    /// What a worker must have to run it: a name, and a version that rises when results change.
    pub fn kind(&self) -> String {
        match self {
            Self::Main(method) => format!("{method} {METHOD_VERSION}"),
            #[cfg(feature = "toy")]
            Self::Toy => "toy 1".into(),
        }
    }

    /// The question that it answers. Workloads with one question share their findings.
    pub fn problem(&self) -> &str {
        match self {
            Self::Main(_) => "main",
            #[cfg(feature = "toy")]
            Self::Toy => "toy",
        }
    }

    /// The names of a case's parameters. The first is the axis.
    pub fn parameter_names(&self) -> &[&str] {
        match self {
            Self::Main(_) => &["b", "x1", "x2"],
            #[cfg(feature = "toy")]
            Self::Toy => &["n", "root"],
        }
    }

    /// A case's parameters by name, and then any that follow from them.
    pub fn parameters(&self, case: &Case) -> Vec<(&str, Integer)> {
        let values = [case.at.into()].into_iter().chain(case.others.clone());
        let derived = match self {
            Self::Main(_) => case.exception().map(|found| ("a", found.a())),
            #[cfg(feature = "toy")]
            Self::Toy => None,
        };
        let names = self.parameter_names().iter().copied();
        names.zip(values).chain(derived).collect()
    }

    /// The case with these parameters, given by name. `None` if its axis is not among them.
    pub fn case(&self, named: impl Fn(&str) -> Option<Integer>) -> Option<Case> {
        let mut values = self.parameter_names().iter().map_while(|name| named(name));
        let (at, others) = (values.next()?.to_i128()?, values.collect());
        Some(Case { at, others })
    }

    /// How its results come to be citable.
    pub fn checked_by(&self) -> Check {
        match self {
            Self::Main(Method::Gap) => Check::Recount,
            Self::Main(Method::Paper) => Check::Audit,
            #[cfg(feature = "toy")]
            Self::Toy => Check::Audit,
        }
    }

    /// Whether it gives bounds, and on request a row of them for each value.
    pub fn has_bounds(&self) -> bool {
        *self == Self::PAPER
    }

    /// The range with these ends, if it can be swept.
    pub fn range(&self, from: i128, to: i128) -> Result<Range, RangeError> {
        match self {
            Self::Main(method) => Ok(main_system::range(*method, from, to)?.into()),
            #[cfg(feature = "toy")]
            Self::Toy => Range::new(from, to),
        }
    }

    /// The range with these ends, if any workload for its problem can sweep it.
    pub fn range_of_problem(&self, from: i128, to: i128) -> Result<Range, RangeError> {
        let widest = if *self == Self::PAPER {
            &Self::GAP
        } else {
            self
        };
        widest.range(from, to)
    }

    /// What the solver's cost model needs. Any other workload is sized by its [`Pace`](crate::Pace).
    fn modelled(&self, range: Range) -> Option<(Method, wide::Range)> {
        match self {
            Self::Main(method) => Some((*method, range.of_b()?)),
            #[cfg(feature = "toy")]
            Self::Toy => None,
        }
    }

    /// The work in a range, which adds up however it is cut: seconds of a nominal core, or else values.
    pub fn work(&self, range: Range) -> f64 {
        let modelled = self.modelled(range);
        modelled.map_or(range.count() as f64, |(method, range)| {
            wide::cost::work(method, range)
        })
    }

    /// A multiple of the work up to a value, for shards. Every machine and every version must cut at
    /// the same values, so this is in integers and does not follow the solver's own estimates.
    pub fn exact_work(&self, up_to: i128) -> Integer {
        let n = Integer::from(up_to);
        match self {
            Self::Main(Method::Gap) => (n << 256u32).sqrt(),
            // n·(75 + n^¼)
            Self::Main(Method::Paper) => {
                ((n.clone() << 256u32).root(4) + (Integer::from(75) << 64u32)) * n
            }
            #[cfg(feature = "toy")]
            Self::Toy => n,
        }
    }

    /// The seconds that a nominal core takes for a range in one piece, if they can be foreseen.
    pub fn seconds(&self, range: Range) -> Option<f64> {
        let (method, range) = self.modelled(range)?;
        Some(wide::cost::seconds(method, range))
    }

    /// The front of a range that takes about so many of those seconds.
    pub fn carve(&self, range: Range, seconds: f64) -> Option<Range> {
        let (method, range) = self.modelled(range)?;
        Some(wide::cost::carve(method, range, seconds).into())
    }

    /// Sweeps a range.
    ///
    /// # Panics
    /// If [`range`](Self::range) refuses it.
    pub fn run(
        &self,
        range: Range,
        options: Options,
        control: &Control,
    ) -> Result<RangeResult, Cancelled> {
        match self {
            Self::Main(method) => main_system::run(*method, range, options, control),
            #[cfg(feature = "toy")]
            Self::Toy => toy::run(range, control),
        }
    }

    /// Whether exact arithmetic confirms a claimed finding.
    pub fn confirms(&self, finding: &Case) -> bool {
        match self {
            Self::Main(_) => finding
                .exception()
                .is_some_and(|found| found.is_confirmed()),
            #[cfg(feature = "toy")]
            Self::Toy => toy::confirms(finding),
        }
    }

    /// Whether a finding is one that the statement allows for. Any other is an *exception*.
    #[cfg_attr(not(feature = "toy"), allow(unused_variables))]
    pub fn knows(&self, finding: &Case) -> bool {
        match self {
            Self::Main(_) => false,
            #[cfg(feature = "toy")]
            Self::Toy => toy::knows(finding),
        }
    }
}

impl fmt::Display for Workload {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Main(method) => method.fmt(f),
            #[cfg(feature = "toy")]
            Self::Toy => f.pad("toy"),
        }
    }
}

impl FromStr for Workload {
    type Err = UnknownWorkload;

    fn from_str(key: &str) -> Result<Self, UnknownWorkload> {
        match key {
            "gap" => Ok(Self::GAP),
            "paper" => Ok(Self::PAPER),
            #[cfg(feature = "toy")]
            "toy" => Ok(Self::Toy),
            _ => Err(UnknownWorkload(key.chars().take(60).collect())),
        }
    }
}
