//! The arguments that name a family, for a sweep here or in the cluster.

use pellsweep_workload::{Parametric, Range, Refusal, Request, Workload};

use super::{equations::Equations, list};
use crate::failure::WrongUsage;

/// A workload, and the range of its axis that was asked for.
type Asked = anyhow::Result<(Workload, Range)>;

#[derive(clap::Args)]
#[group(skip)]
pub struct Parameters {
    /// Sweep a family: a parameter and its range, such as k=2..1e6; a later one may use the earlier
    #[arg(long = "for", value_name = "NAME=FROM..TO")]
    ranges: Vec<String>,

    /// A solution that is no finding: for system a condition such as x=1,y=2k+1, for extend a value of d; it may be repeated
    #[arg(long = "expect", value_name = "SOLUTION", allow_hyphen_values = true)]
    expected: Vec<String>,
}

impl Parameters {
    /// Whether a family is meant, and not a single question.
    pub fn are_given(&self) -> bool {
        !(self.ranges.is_empty() && self.expected.is_empty())
    }

    fn expect_a_family(&self, words: &[String]) -> Result<(), WrongUsage> {
        let cause = if self.ranges.is_empty() {
            "a family needs a parameter and its range, as in --for k=2..1000"
        } else if words == ["-"] {
            "--for takes one family as arguments, and no list on standard input"
        } else {
            return Ok(());
        };
        Err(WrongUsage(cause.into()))
    }
}

#[derive(clap::Args)]
#[group(skip)]
pub struct System {
    #[command(flatten)]
    pub equations: Equations,

    #[command(flatten)]
    pub parameters: Parameters,
}

impl System {
    pub fn family(&self) -> Asked {
        let (equations, Parameters { ranges, expected }) = (&self.equations.0, &self.parameters);
        self.equations
            .misuse()
            .map_or(Ok(()), |it| Err(WrongUsage(it)))?;
        self.parameters.expect_a_family(equations)?;
        asked(Parametric::system(equations, ranges, expected))
    }
}

#[derive(clap::Args)]
#[group(skip)]
pub struct Extend {
    /// Three elements or more, apart or as {1,3,8}; - reads one tuple a line from standard input
    #[arg(value_name = "ELEMENT", required = true, allow_negative_numbers = true)]
    pub elements: Vec<String>,

    /// The n of the property D(n); it may be negative
    #[arg(short, long, default_value = "1", allow_hyphen_values = true)]
    pub n: String,

    #[command(flatten)]
    pub parameters: Parameters,
}

impl Extend {
    pub fn family(&self) -> Asked {
        let Parameters { ranges, expected } = &self.parameters;
        self.parameters.expect_a_family(&self.elements)?;
        asked(Parametric::extend(
            &self.elements,
            &self.n,
            ranges,
            expected,
        ))
    }
}

#[derive(clap::Args)]
#[group(skip)]
pub struct Triples {
    /// The least value of the greatest element c
    #[arg(
        long,
        value_name = "N",
        default_value = "1",
        allow_hyphen_values = true
    )]
    from: String,

    /// Its greatest value; write it like 1000000, 1e6 or 10^6
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    to: String,

    /// The n of the property D(n); it may be negative
    #[arg(short, long, default_value = "1", allow_hyphen_values = true)]
    n: String,
}

impl Triples {
    pub fn family(&self) -> Asked {
        asked(Parametric::triples(&self.n, &self.from, &self.to))
    }
}

fn asked(request: Result<Request, Refusal>) -> Asked {
    let request = request.map_err(|refusal| WrongUsage(refusal.to_string()))?;
    list::print_notes(None, &request.notes);
    let workload = Workload::Family(request.family);
    let range = workload.range(request.from, request.to)?;
    Ok((workload, range))
}
