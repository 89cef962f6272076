//! Families of systems: their sweeps and instances in our types.

use pellsweep_parametric::{Outcome, Parametric, Undecided};

use crate::{
    Case, Control, Counts, Integer, OpenCase, Options, Overflow, Range, RangeResult, Stopped,
    Tally, Workload,
};

pub(crate) fn run(
    family: &Parametric,
    range: Range,
    options: Options,
    control: &Control,
) -> Result<RangeResult, Stopped> {
    let Outcome {
        to,
        counts,
        findings,
        undecided,
        overflow,
    } = family.run(range.from(), range.to(), options.threads, control)?;
    let result = range.clip(range.from(), to).map(|done| RangeResult {
        tally: Tally {
            candidates: counts.systems,
            checksum: counts.checksum,
        },
        counts: Some(Counts {
            solutions: counts.solutions,
            skipped: counts.skipped,
            not_tuples: counts.not_tuples,
            met: counts.met,
        }),
        findings: findings.iter().map(|it| case(it)).collect(),
        undecided: undecided.into_iter().map(open_case).collect(),
        ..RangeResult::empty(Workload::Family(family.clone()), done)
    });
    match overflow {
        None => Ok(result.expect("only an overflow cuts a run short")),
        Some(first) => Err(Stopped::TooMany(Box::new(Overflow {
            front: result,
            findings: first.findings.iter().map(|it| case(it)).collect(),
            undecided: first.undecided.into_iter().map(open_case).collect(),
        }))),
    }
}

fn case(instance: &[i128]) -> Case {
    let (at, others) = (instance[0], &instance[1..]);
    let others = others.iter().copied().map(Integer::from).collect();
    Case { at, others }
}

fn open_case(Undecided { instance, reason }: Undecided) -> OpenCase {
    let case = case(&instance);
    OpenCase { case, reason }
}

impl Case {
    /// As an instance of a family. If a parameter is too long for one, it is empty, which no family has.
    pub fn instance(&self) -> Vec<i128> {
        let others = self.others.iter().map(Integer::to_i128);
        let all: Option<_> = [Some(self.at)].into_iter().chain(others).collect();
        all.unwrap_or_default()
    }
}
