//! Tasks and results on the wire. The two methods keep their [released](crate::released) messages,
//! and every other workload goes by its key.

use pellsweep_workload::{Case, Counts, Integer, OpenCase, Range, RangeResult, Tally, Workload};

use crate::{Malformed, limits, malformed, near_misses, require, v1};

impl v1::Span {
    fn new(workload: &Workload, range: Range) -> Self {
        Self {
            workload: workload.to_string(),
            first: range.from().to_string(),
            last: range.to().to_string(),
        }
    }

    fn read(&self) -> Result<(Workload, Range), Malformed> {
        let workload: Workload = self.workload.parse().map_err(malformed)?;
        require(
            !Workload::RELEASED.contains(&workload),
            "a method goes by its own fields, and not by a span",
        )?;
        let [first, last] = [&self.first, &self.last].map(|end| end.parse().map_err(malformed));
        let range = workload.range(first?, last?).map_err(malformed)?;
        Ok((workload, range))
    }
}

impl v1::Task {
    /// The task of sweeping this range.
    pub fn new(workload: &Workload, range: Range) -> Self {
        match RangeResult::empty(workload.clone(), range).to_report() {
            Some(report) => Self::released(report.method, report.range),
            None => Self {
                span: Some(v1::Span::new(workload, range)),
                ..Self::default()
            },
        }
    }

    /// The workload and the range to sweep.
    pub fn work(&self) -> Result<(Workload, Range), Malformed> {
        if let Some(span) = &self.span {
            return span.read();
        }
        let (method, range) = self.released_work()?;
        Ok((Workload::Main(method), range.into()))
    }
}

impl v1::Case {
    fn new(case: &Case, reason: &str) -> Self {
        let others = case.others.iter().map(Integer::to_string);
        Self {
            parameters: [case.at.to_string()].into_iter().chain(others).collect(),
            reason: limits::reason(reason),
        }
    }

    fn read(self) -> Result<OpenCase, Malformed> {
        let is_short = |digits: &String| digits.len() <= limits::INTEGER_BYTES;
        require(
            self.parameters.iter().all(is_short),
            "an integer is too long",
        )?;
        let (at, others) =
            (self.parameters.split_first()).ok_or_else(|| malformed("a case has no parameter"))?;
        let others: Result<_, _> = others
            .iter()
            .map(|value| value.parse::<Integer>())
            .collect();
        let (at, others) = (at.parse().map_err(malformed)?, others.map_err(malformed)?);
        let (case, reason) = (Case { at, others }, self.reason);
        Ok(OpenCase { case, reason })
    }
}

impl v1::ReportRequest {
    /// A request with this result, and nothing else yet.
    pub fn new(result: &RangeResult) -> Self {
        let report = result.to_report().as_ref().map(Into::into);
        let open = |open: &OpenCase| v1::Case::new(&open.case, &open.reason);
        let result = report.is_none().then(|| v1::SpanResult {
            span: Some(v1::Span::new(&result.workload, result.range)),
            count: result.tally.candidates,
            checksum: result.tally.checksum,
            findings: Vec::from_iter(result.findings.iter().map(|case| v1::Case::new(case, ""))),
            undecided: result.undecided.iter().map(open).collect(),
            counts: result.counts.as_ref().map_or(Vec::new(), Counts::to_list),
            near_misses: result.near_misses.as_ref().map(Into::into),
        });
        Self {
            report,
            result,
            ..Self::default()
        }
    }

    /// Its result, if that is valid.
    pub fn into_result(self) -> Result<RangeResult, Malformed> {
        let Some(wire) = self.result else {
            return self.report.unwrap_or_default().try_into();
        };
        let (workload, range) = wire.span.unwrap_or_default().read()?;
        let findings = wire.findings.into_iter().map(|case| Ok(case.read()?.case));
        let near_misses = wire.near_misses.map(|found| {
            let of_b = range.of_b();
            near_misses::read(
                found,
                of_b.ok_or_else(|| malformed("only a range of b has near misses"))?,
            )
        });
        limits::checked(RangeResult {
            counts: Counts::from_list(&wire.counts),
            near_misses: near_misses.transpose()?,
            tally: Tally {
                candidates: wire.count,
                checksum: wire.checksum,
            },
            findings: findings.collect::<Result<_, _>>()?,
            undecided: wire
                .undecided
                .into_iter()
                .map(v1::Case::read)
                .collect::<Result<_, _>>()?,
            ..RangeResult::empty(workload, range)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_span_names_neither_a_method_nor_an_unknown_workload() {
        for (key, problem) in [("gap", "its own fields"), ("later", "unknown workload")] {
            let mut span = v1::Span::new(&Workload::GAP, Range::new(2, 9).unwrap());
            span.workload = key.into();
            let error = span.read().unwrap_err().to_string();
            assert!(error.contains(problem), "{error}");
        }
    }
}
