//! Conversions of methods, verdicts and ranges.

use pellsweep_solver::wide::{Method, Range, Verdict};
use pellsweep_workload::Workload;

use super::wide;
use crate::{Malformed, v1};

impl From<Method> for v1::Method {
    fn from(method: Method) -> Self {
        match method {
            Method::Paper => Self::Paper,
            Method::Gap => Self::Gap,
        }
    }
}

impl From<Verdict> for v1::Verdict {
    fn from(verdict: Verdict) -> Self {
        match verdict {
            Verdict::Settled => Self::Settled,
            Verdict::Undecided => Self::Undecided,
            Verdict::Exception => Self::Exception,
        }
    }
}

impl v1::LeaseRequest {
    /// The speed that it states for a workload. Only the two methods have one.
    pub fn speed(&self, workload: &Workload) -> f64 {
        match *workload {
            Workload::GAP => self.gap_speed,
            Workload::PAPER => self.paper_speed,
            _ => 0.0,
        }
    }
}

impl v1::Task {
    pub(crate) fn released(method: Method, range: Range) -> Self {
        let [(b_from, wide_from), (b_to, wide_to)] = wide::write_range(range);
        Self {
            method: v1::Method::from(method).into(),
            b_from,
            b_to,
            wide_from,
            wide_to,
            ..Self::default()
        }
    }

    pub(crate) fn released_work(&self) -> Result<(Method, Range), Malformed> {
        let ends = [(self.b_from, self.wide_from), (self.b_to, self.wide_to)];
        work(self.method(), ends)
    }
}

pub(crate) fn work(
    method: v1::Method,
    ends: [wide::Fields; 2],
) -> Result<(Method, Range), Malformed> {
    let method = match method {
        v1::Method::Paper => Method::Paper,
        v1::Method::Gap => Method::Gap,
        v1::Method::Unspecified => {
            return Err(Malformed("the method is missing or unknown".into()));
        }
    };
    Ok((method, wide::read_range(method, ends)?))
}

pub(crate) fn verdict(verdict: v1::Verdict) -> Result<Verdict, Malformed> {
    match verdict {
        v1::Verdict::Settled => Ok(Verdict::Settled),
        v1::Verdict::Undecided => Ok(Verdict::Undecided),
        v1::Verdict::Exception => Ok(Verdict::Exception),
        v1::Verdict::Unspecified => Err(Malformed("a verdict is missing or unknown".into())),
    }
}
