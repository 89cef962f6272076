//! Near misses on the wire. These checks are of their form; the coordinator recomputes each one.

use std::collections::BTreeSet;

use pellsweep_solver::wide::{NearMiss, NearMisses, Range};

use crate::{Malformed, require, v1};

impl From<&NearMisses> for v1::NearMisses {
    fn from(found: &NearMisses) -> Self {
        let near_miss = |miss: &NearMiss| v1::NearMiss {
            b: Some(miss.b.into()),
            x: miss.x,
            z: Some(miss.z.into()),
            j: miss.j,
            k: miss.k,
            closeness: miss.closeness,
        };
        Self {
            count: found.count,
            checksum: found.checksum,
            closest: found.closest.iter().map(near_miss).collect(),
        }
    }
}

/// The near misses of a report on this range.
pub(crate) fn read(wire: v1::NearMisses, range: Range) -> Result<NearMisses, Malformed> {
    let v1::NearMisses {
        count,
        checksum,
        closest,
    } = wire;
    require(
        (count | checksum) >> 63 == 0,
        "the count or the checksum of the near misses does not fit 63 bits",
    )?;
    require(
        closest.len() as u64 == count.min(NearMisses::LISTED as u64),
        "the list of near misses is not as long as their count calls for",
    )?;
    let mut closest: Vec<_> = closest
        .into_iter()
        .map(|wire| near_miss(wire, range))
        .collect::<Result<_, _>>()?;
    closest.sort_by(|left, right| left.closeness.total_cmp(&right.closeness));
    let distinct: BTreeSet<_> = closest
        .iter()
        .map(|miss| (miss.b, miss.x, miss.j, miss.k))
        .collect();
    require(distinct.len() == closest.len(), "a near miss is repeated")?;
    let listed_sum: u128 = closest.iter().map(|miss| u128::from(miss.k)).sum();
    require(
        count > closest.len() as u64 || listed_sum % (1 << 63) == u128::from(checksum),
        "the near misses do not add up to their checksum",
    )?;
    Ok(NearMisses {
        count,
        checksum,
        closest,
    })
}

fn near_miss(wire: v1::NearMiss, range: Range) -> Result<NearMiss, Malformed> {
    let [b, z] = [wire.b, wire.z].map(|value| value.map_or(0, u128::from));
    require(range.contains(b), "a near miss lies outside the range")?;
    require(
        (wire.x | wire.j | wire.k) >> 63 == 0 && z >> 96 == 0,
        "a number in a near miss is too large",
    )?;
    require(
        (0.0..NearMiss::THRESHOLD).contains(&wire.closeness),
        "a near miss has a closeness that is not from 0 to 2^-20",
    )?;
    Ok(NearMiss {
        b,
        x: wire.x,
        z,
        j: wire.j,
        k: wire.k,
        closeness: wire.closeness,
    })
}

#[cfg(test)]
pub(crate) mod tests {
    use pellsweep_solver::wide::MAX_B;

    use super::*;

    /// Well-formed, though made up.
    pub(crate) fn made_up(b: u128, count: u64) -> NearMisses {
        let k = |index| (1 << 62) + index;
        let near_miss = |index| NearMiss {
            b,
            x: 1 << 27,
            z: (1 << 77) + 1,
            j: 5,
            k: k(index),
            closeness: 1e-9 * (index + 1) as f64,
        };
        NearMisses {
            count,
            checksum: (0..count).map(k).fold(0, u64::wrapping_add) & (u64::MAX >> 1),
            closest: (0..count).take(NearMisses::LISTED).map(near_miss).collect(),
        }
    }

    fn last_b() -> Range {
        Range::new(MAX_B - 1, MAX_B).unwrap()
    }

    #[test]
    fn near_misses_come_back_closest_first() {
        for count in [0, 3, 32, 1000] {
            let found = made_up(MAX_B - 1, count);
            let mut wire = v1::NearMisses::from(&found);
            wire.closest.reverse();
            assert_eq!(read(wire, last_b()), Ok(found));
        }
    }

    #[test]
    fn near_misses_that_contradict_themselves_are_malformed() {
        type Damage = fn(&mut v1::NearMisses);
        let cases: [(&str, Damage); 10] = [
            ("63 bits", |n| n.checksum |= 1 << 63),
            ("not as long", |n| n.count += 1),
            ("not as long", |n| n.count -= 1),
            ("do not add up", |n| n.checksum ^= 1),
            ("repeated", |n| n.closest[2].k = n.closest[0].k),
            ("outside the range", |n| n.closest[0].b = None),
            ("too large", |n| n.closest[0].j = u64::MAX),
            ("too large", |n| n.closest[0].z = Some(u128::MAX.into())),
            ("closeness", |n| n.closest[0].closeness = f64::NAN),
            ("closeness", |n| {
                n.closest[0].closeness = NearMiss::THRESHOLD
            }),
        ];
        for (problem, damage) in cases {
            let mut wire = v1::NearMisses::from(&made_up(MAX_B - 1, 3));
            damage(&mut wire);
            let error = read(wire, last_b()).unwrap_err().to_string();
            assert!(error.contains(problem), "{error}");
        }
    }
}
