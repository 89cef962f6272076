//! The solutions for one a and one b, for programs.

use std::collections::BTreeMap;

use pellsweep_solver::wide::{Pair, PairProof};
use serde::{Serialize, Serializer, ser::SerializeMap};

use super::digits;

/// What `pair --json` prints.
pub struct PairJson<'a>(pub &'a Pair);

impl Serialize for PairJson<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (pair, mut map) = (self.0, serializer.serialize_map(None)?);
        let solutions = pair.solutions.iter().map(|(x, y, z)| {
            BTreeMap::from([("x", digits(x)), ("y", digits(y)), ("z", digits(z))])
        });
        map.serialize_entry("a", &digits(pair.a))?;
        map.serialize_entry("b", &digits(pair.b))?;
        map.serialize_entry("verdict", pair.verdict().name())?;
        map.serialize_entry("solutions", &Vec::from_iter(solutions))?;
        match &pair.proof {
            PairProof::Square => map.serialize_entry("proof", "square")?,
            PairProof::OneField => map.serialize_entry("proof", "one_field")?,
            PairProof::Reduced { c_m, q, bound } => {
                map.serialize_entry("proof", "reduced")?;
                map.serialize_entry("c_m", &digits(c_m))?;
                map.serialize_entry("q", &digits(q))?;
                map.serialize_entry("bound", bound)?;
            }
            PairProof::Open(reason) => {
                map.serialize_entry("proof", "open")?;
                map.serialize_entry("reason", reason)?;
            }
        }
        map.end()
    }
}
