//! The working for one b, for programs. What does not apply is null.

use std::collections::BTreeMap;

use pellsweep_solver::wide::{Candidate, Integer, Outcome, Solution, fitting_a, is_square};
use serde::{Serialize, Serializer, ser::SerializeMap};

use super::{digits, released};

/// What `solve --json` prints.
pub struct SolutionJson<'a>(pub &'a Solution);

impl Serialize for SolutionJson<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (solution, mut map) = (self.0, serializer.serialize_map(None)?);
        let (unit, paper) = (solution.unit.as_ref(), solution.paper.as_ref());
        let exact = unit.and_then(|unit| unit.exact.as_ref());
        let epsilon = exact.map(|(z, x)| BTreeMap::from([("x", digits(x)), ("z", digits(z))]));
        let candidates = Vec::from_iter(solution.candidates.iter().map(CandidateJson));
        map.serialize_entry("b", &digits(solution.b))?;
        map.serialize_entry("method", solution.method.name())?;
        map.serialize_entry("verdict", solution.verdict().name())?;
        map.serialize_entry("square", &is_square(solution.b))?;
        map.serialize_entry("log_epsilon", &unit.map(|unit| unit.log))?;
        map.serialize_entry("epsilon", &epsilon)?;
        map.serialize_entry("c_m", &paper.map(|paper| digits(paper.c_m)))?;
        map.serialize_entry("c_n1", &paper.map(|paper| paper.c_n1))?;
        map.serialize_entry("c_n2", &paper.map(|paper| paper.c_n2))?;
        map.serialize_entry("laurent_n1", &paper.map(|paper| paper.laurent_n1))?;
        map.serialize_entry("log10_a0", &paper.map(|paper| paper.log10_a0))?;
        released::write_cases(&mut map, &solution.exceptions, &solution.undecided)?;
        map.serialize_entry("candidates", &candidates)?;
        map.end()
    }
}

struct CandidateJson<'a>(&'a Candidate);

impl Serialize for CandidateJson<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (candidate, mut map) = (self.0, serializer.serialize_map(None)?);
        let values = fitting_a(&candidate.x);
        let y = |a: &Integer| digits(((candidate.x.clone().square() - 1u32) / a).sqrt());
        let y = values.as_ref().map(|it| Vec::from_iter(it.iter().map(y)));
        let a = values.map(|it| Vec::from_iter(it.into_iter().map(digits)));
        map.serialize_entry("n", &candidate.n)?;
        map.serialize_entry("x", &digits(&candidate.x))?;
        map.serialize_entry("z", &digits(&candidate.z))?;
        map.serialize_entry("a", &a)?;
        map.serialize_entry("y", &y)?;
        match &candidate.outcome {
            Outcome::OneField => map.serialize_entry("outcome", "one_field")?,
            Outcome::Reduced { t, l, q, bound } => {
                map.serialize_entry("outcome", "reduced")?;
                map.serialize_entry("t", &digits(t))?;
                map.serialize_entry("l", l)?;
                map.serialize_entry("q", &digits(q))?;
                map.serialize_entry("bound", bound)?;
            }
            Outcome::Open => map.serialize_entry("outcome", "open")?,
        }
        map.end()
    }
}
