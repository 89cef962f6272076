//! The workloads, and how each is run and checked.

use std::{fmt, str::FromStr};

use pellsweep_parametric::{Form, Parametric};
use pellsweep_solver::wide::{self, Control, Integer, METHOD_VERSION, Method, Options};

#[cfg(feature = "toy")]
use crate::toy;
use crate::{Case, Range, RangeError, RangeResult, Stopped, common_z, family, main_system};

/// Something to sweep. `Display` and `FromStr` give and read its canonical *key*.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Workload {
    /// Whether x² − a·y² = 1, z² − b·x² = 1 can have two solutions, over b.
    Main(Method),
    /// Which systems x² − a·z² = 1, y² − b·z² = 1 with a < b have two solutions, over b.
    CommonZ,
    /// A family of systems or of tuples, over its first parameter, or all D(n)-triples.
    Family(Parametric),
    /// Which integers are cubes.
    #[cfg(feature = "toy")]
    Toy,
}

/// What a result needs before it may be cited.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Check {
    /// Its tally is counted again by another route.
    Recount,
    /// Another run agrees with it.
    Audit,
}

/// A key that this version does not know.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown workload {0:?}: it may need a newer pellsweep")]
pub struct UnknownWorkload(String);

/// Runs known and planted cases through the solver of every workload. The error names what failed.
pub fn self_test() -> Result<(), String> {
    wide::self_test().map_err(|failure| failure.to_string())?;
    pellsweep_parametric::self_test()
}

fn family_kind() -> String {
    format!("family {}", pellsweep_parametric::VERSION)
}

impl Workload {
    /// The gap method.
    pub const GAP: Self = Self::Main(Method::Gap);
    /// The paper's method.
    pub const PAPER: Self = Self::Main(Method::Paper);
    /// Those of a worker that states no kinds.
    pub const RELEASED: [Self; 2] = [Self::GAP, Self::PAPER];

    /// Every kind that this build can run.
    pub fn kinds() -> Vec<String> {
        let others = [
            Self::GAP,
            Self::PAPER,
            Self::CommonZ,
            #[cfg(feature = "toy")]
            Self::Toy,
        ];
        Vec::from_iter(others.iter().map(Self::kind).chain([family_kind()]))
    }

    /// What a worker must have to run it: a name, and a version that rises when results change.
    pub fn kind(&self) -> String {
        match self {
            Self::Main(method) => format!("{method} {METHOD_VERSION}"),
            Self::CommonZ => format!("common-z {}", pellsweep_solver::common_z::VERSION),
            Self::Family(_) => family_kind(),
            #[cfg(feature = "toy")]
            Self::Toy => "toy 1".into(),
        }
    }

    /// The question that it answers. Workloads with one question share their findings.
    pub fn problem(&self) -> String {
        match self {
            Self::Main(_) => "main".into(),
            _ => self.to_string(),
        }
    }

    /// The family that it sweeps, if it is one.
    pub fn family(&self) -> Option<&Parametric> {
        match self {
            Self::Family(family) => Some(family),
            _ => None,
        }
    }

    /// The names of a case's parameters. The first is the axis.
    pub fn parameter_names(&self) -> Vec<&str> {
        match self {
            Self::Main(_) => vec!["b", "x1", "x2"],
            Self::CommonZ => vec!["b", "a", "z1", "z2"],
            Self::Family(family) => family.parameter_names().iter().map(|it| &**it).collect(),
            #[cfg(feature = "toy")]
            Self::Toy => vec!["n", "root"],
        }
    }

    /// A case's parameters by name, and then any that follow from them.
    pub fn parameters(&self, case: &Case) -> Vec<(&str, Integer)> {
        let values = [case.at.into()].into_iter().chain(case.others.clone());
        let derived = match self {
            Self::Main(_) => case.exception().map(|found| ("a", found.a())),
            _ => None,
        };
        let names = self.parameter_names().into_iter();
        names.zip(values).chain(derived).collect()
    }

    /// The case with these parameters, given by name. `None` if its axis is not among them.
    pub fn case(&self, named: impl Fn(&str) -> Option<Integer>) -> Option<Case> {
        let mut values = self.parameter_names().into_iter().map_while(named);
        let (at, others) = (values.next()?.to_i128()?, values.collect());
        Some(Case { at, others })
    }

    /// How its results come to be citable.
    pub fn checked_by(&self) -> Check {
        match self {
            Self::Main(Method::Gap) | Self::CommonZ => Check::Recount,
            Self::Main(Method::Paper) => Check::Audit,
            Self::Family(family) => match family.form() {
                Form::Triples { .. } => Check::Recount,
                Form::System | Form::Extend => Check::Audit,
            },
            #[cfg(feature = "toy")]
            Self::Toy => Check::Audit,
        }
    }

    /// Whether a cluster audits all its ranges, and not only a share. The paper's method is spared,
    /// since the gap method settles the same values.
    pub fn is_always_audited(&self) -> bool {
        self.checked_by() == Check::Audit && *self != Self::PAPER
    }

    /// Whether a run shows near misses, as evidence that it examined its candidates.
    pub fn has_near_misses(&self) -> bool {
        matches!(self, Self::Main(Method::Gap) | Self::CommonZ)
    }

    /// Whether it gives bounds, and on request a row of them for each value.
    pub fn has_bounds(&self) -> bool {
        *self == Self::PAPER
    }

    /// Whether every run lists the same findings at a value. The two methods of the main system
    /// may each name another pair of solutions.
    pub fn lists_every_finding(&self) -> bool {
        !matches!(self, Self::Main(_))
    }

    /// The range with these ends, if it can be swept.
    pub fn range(&self, from: i128, to: i128) -> Result<Range, RangeError> {
        match self {
            Self::Main(method) => Ok(main_system::range(*method, from, to)?.into()),
            Self::CommonZ => Ok(common_z::range(from, to)?.into()),
            Self::Family(family) => {
                let range = Range::new(from, to)?;
                family.check_range(from, to)?;
                Ok(range)
            }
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

    /// Sweeps a range.
    ///
    /// # Panics
    /// If [`range`](Self::range) refuses it.
    pub fn run(
        &self,
        range: Range,
        options: Options,
        control: &Control,
    ) -> Result<RangeResult, Stopped> {
        Ok(match self {
            Self::Main(method) => main_system::run(*method, range, options, control)?,
            Self::CommonZ => common_z::run(range, options, control)?,
            Self::Family(family) => family::run(family, range, options, control)?,
            #[cfg(feature = "toy")]
            Self::Toy => toy::run(range, control)?,
        })
    }

    /// Whether exact arithmetic confirms a claimed finding.
    pub fn confirms(&self, finding: &Case) -> bool {
        match self {
            Self::Main(_) => finding.exception().is_some_and(|it| it.is_confirmed()),
            Self::CommonZ => common_z::finding(finding).is_some_and(|it| it.is_confirmed()),
            Self::Family(family) => family.confirms(&finding.instance()),
            #[cfg(feature = "toy")]
            Self::Toy => toy::confirms(finding),
        }
    }

    /// Whether a finding is one that the statement allows for. Any other is an *exception*.
    pub fn knows(&self, finding: &Case) -> bool {
        match self {
            Self::Main(_) | Self::Family(_) => false,
            Self::CommonZ => common_z::finding(finding).is_some_and(|it| it.is_known()),
            #[cfg(feature = "toy")]
            Self::Toy => toy::knows(finding),
        }
    }
}

impl fmt::Display for Workload {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Main(method) => method.fmt(f),
            Self::CommonZ => f.pad("common-z"),
            Self::Family(family) => family.fmt(f),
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
            "common-z" => Ok(Self::CommonZ),
            #[cfg(feature = "toy")]
            "toy" => Ok(Self::Toy),
            _ => (key.parse().map(Self::Family))
                .map_err(|_| UnknownWorkload(key.chars().take(60).collect())),
        }
    }
}
