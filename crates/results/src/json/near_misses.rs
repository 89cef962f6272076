//! Near misses, which every format holds in the same form.

use pellsweep_input::excerpt;
use pellsweep_workload::{NearMiss, NearMisses};
use serde::{Deserialize, Deserializer, Serialize, de::Error};
use serde_json::value::RawValue;

use super::{Digits, in_digits};

#[derive(Serialize, Deserialize)]
pub(super) struct NearMissesJson {
    count: Digits<u64>,
    checksum: Digits<u64>,
    closest: Vec<NearMissJson>,
}

impl From<&NearMisses> for NearMissesJson {
    fn from(misses: &NearMisses) -> Self {
        Self {
            count: Digits(misses.count),
            checksum: Digits(misses.checksum),
            closest: misses.closest.iter().copied().map(NearMissJson).collect(),
        }
    }
}

impl From<NearMissesJson> for NearMisses {
    fn from(json: NearMissesJson) -> Self {
        Self {
            count: json.count.0,
            checksum: json.checksum.0,
            closest: json.closest.into_iter().map(|json| json.0).collect(),
        }
    }
}

#[derive(Serialize, Deserialize)]
struct NearMissJson(#[serde(with = "NearMissKeys")] NearMiss);

#[derive(Serialize, Deserialize)]
#[serde(remote = "NearMiss")]
struct NearMissKeys {
    #[serde(with = "in_digits")]
    b: u128,
    #[serde(with = "in_digits")]
    x: u64,
    #[serde(with = "in_digits")]
    z: u128,
    #[serde(with = "in_digits")]
    j: u64,
    #[serde(with = "in_digits")]
    k: u64,
    #[serde(deserialize_with = "exact_double")]
    closeness: f64,
}

/// The JSON reader's own way can be off in the last bit, and a resumed sweep must print the same.
fn exact_double<'de, D: Deserializer<'de>>(deserializer: D) -> Result<f64, D::Error> {
    let raw = Box::<RawValue>::deserialize(deserializer)?;
    let value = raw
        .get()
        .parse()
        .ok()
        .filter(|value: &f64| value.is_finite());
    value.ok_or_else(|| D::Error::custom(format!("'{}' is not a number", excerpt(raw.get()))))
}
