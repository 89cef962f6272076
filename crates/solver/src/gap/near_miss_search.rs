//! Lists the near misses of one candidate, in intervals and exact integers (Lemma 9 of
//! `docs/fast-path.md`).

use super::theorem::{LEAST_Z, Scope, Sign};
use crate::{
    answer::NearMiss,
    line_test::{IntervalLine, NearPoint},
    linear_form::acosh,
    real::Interval,
};

/// A candidate and its three logarithms.
pub(super) struct IntervalLogs {
    b: u128,
    x: u64,
    z: u128,
    pub log_e: Interval,
    pub log_gamma: Interval,
    pub log_b: Interval,
}

impl IntervalLogs {
    pub fn of(b: u128, x: u64, z: u128, bits: u32) -> Self {
        Self {
            b,
            x,
            z,
            log_e: acosh(bits, z),
            log_gamma: acosh(bits, x.into()),
            log_b: Interval::of(bits, b).ln(),
        }
    }
}

/// Every near miss of a candidate that Lemma 1 does not skip. `None` if the precision is too low.
pub(super) fn misses(logs: &IntervalLogs, scope: Scope) -> Option<Vec<NearMiss>> {
    let mut found = Vec::new();
    if logs.z >= LEAST_Z {
        for sign in Sign::BOTH {
            let points = line(logs, sign, scope).near_points(scope.threshold())?;
            found.extend((points.into_iter()).filter_map(|point| near_miss(logs, sign, point)));
        }
    }
    Some(found)
}

fn line(logs: &IntervalLogs, sign: Sign, scope: Scope) -> IntervalLine {
    let IntervalLogs {
        log_e,
        log_gamma,
        log_b,
        ..
    } = logs;
    let (square, difference) = (u128::from(logs.x * logs.x), log_e.clone() - log_gamma);
    let d = match sign {
        Sign::Plus => difference.clone(),
        Sign::Minus => log_e.clone() + log_gamma,
    };
    IntervalLine {
        theta: log_gamma.clone() * square / &d,
        phi: (log_b.clone() / 2 - &d) / &d / 4,
        reach: difference * &d * &Interval::of(d.bits(), scope.reach_factor()) / square,
        widening: 1,
    }
}

fn near_miss(logs: &IntervalLogs, sign: Sign, point: NearPoint) -> Option<NearMiss> {
    let IntervalLogs { b, x, z, .. } = *logs;
    let j = point.i * 4u32 + 1u32;
    let k = point.t * (4 * x * x) + &j * sign.value();
    Some(NearMiss {
        b,
        x,
        z,
        j: j.to_u64()?,
        k: k.to_u64()?,
        closeness: point.closeness,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn too_few_bits_give_no_answer_and_never_a_wrong_one() {
        let at = |bits| {
            misses(
                &IntervalLogs::of(126_017_463, 359_224, 4_032_558_817, bits),
                Scope::FULL,
            )
        };
        let truth = at(400).unwrap();
        assert_eq!((truth.len(), truth[0].k), (1, 19_250_878_087_682_437));
        let answers: Vec<_> = (20..192).filter_map(at).collect();
        assert!((10..100).contains(&answers.len()));
        assert!(answers.iter().all(|answer| *answer == truth));
    }
}
