//! The pieces of JSON that results files and the commands' output share.

mod cases;
pub(crate) mod line;
mod near_misses;
mod pair;
pub(crate) mod released;
mod solution;

use std::{fmt::Display, str::FromStr};

use pellsweep_input::{excerpt, parse_number};
use pellsweep_workload::{Range, RangeError, RangeResult, Workload};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error, ser::SerializeMap};
use serde_json::value::RawValue;

pub use pair::PairJson;
pub use solution::SolutionJson;

/// Doubles hold every integer below this.
pub(crate) const EXACT_IN_DOUBLES: u128 = 1 << 53;

/// An integer as a string of decimal digits, since many JSON readers round numbers past 2⁵³.
pub(crate) struct Digits<T, const SIGNED: bool = false>(pub(crate) T);

/// The same, where a minus sign is read too.
type Signed<T> = Digits<T, true>;

/// The JSON form of an integer of any size.
pub fn digits(integer: impl Display) -> impl Serialize {
    Digits::<_>(integer)
}

impl<T: Display, const SIGNED: bool> Serialize for Digits<T, SIGNED> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0)
    }
}

/// Some tools take the quotes off, and some then write a point or an exponent. That is read if no
/// digit can have been lost.
impl<'de, T: FromStr, const SIGNED: bool> Deserialize<'de> for Digits<T, SIGNED> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let raw = Box::<RawValue>::deserialize(deserializer)?;
        let text = raw.get().trim_matches('"');
        let refusal = |cause| D::Error::custom(format!("'{}' {cause}", excerpt(text)));
        let (sign, size) = text.split_at(usize::from(SIGNED && text.starts_with('-')));
        let value = if size.bytes().all(|byte| byte.is_ascii_digit()) {
            text.parse().ok()
        } else {
            match size.parse::<f64>() {
                Ok(double) if double >= EXACT_IN_DOUBLES as f64 => {
                    return Err(refusal("is in floating point, and has lost digits"));
                }
                Ok(_) => {
                    (parse_number(size).ok()).and_then(|size| format!("{sign}{size}").parse().ok())
                }
                Err(_) => None,
            }
        };
        (value.map(Self)).ok_or_else(|| refusal("is not a whole number within bounds"))
    }
}

/// The same for a field of a type that is not ours.
mod in_digits {
    use super::*;

    pub fn serialize<S: Serializer>(value: &impl Display, to: S) -> Result<S::Ok, S::Error> {
        digits(value).serialize(to)
    }

    pub fn deserialize<'de, T: FromStr, D: Deserializer<'de>>(from: D) -> Result<T, D::Error> {
        Ok(Digits::<T>::deserialize(from)?.0)
    }
}

/// `{"from", "to"}`.
#[derive(Serialize, Deserialize)]
pub struct RangeJson {
    from: Signed<i128>,
    to: Signed<i128>,
}

impl From<&Range> for RangeJson {
    fn from(range: &Range) -> Self {
        Self {
            from: Digits(range.from()),
            to: Digits(range.to()),
        }
    }
}

impl RangeJson {
    fn of(self, workload: &Workload) -> Result<Range, RangeError> {
        workload.range_of_problem(self.from.0, self.to.0)
    }
}

/// Converts each item of a list to its JSON form.
fn list<'a, T, Json: From<&'a T>>(items: &'a [T]) -> Vec<Json> {
    items.iter().map(Json::from).collect()
}

/// Writes the two lists of a result into an object, as its line has them.
pub fn write_cases<M: SerializeMap>(map: &mut M, result: &RangeResult) -> Result<(), M::Error> {
    if let Some(report) = result.to_report() {
        return released::write_cases(map, &report.exceptions, &report.undecided);
    }
    let [findings, undecided] = cases::CaseJson::lists(result);
    map.serialize_entry("findings", &findings)?;
    map.serialize_entry("undecided", &undecided)
}
