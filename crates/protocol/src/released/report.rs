//! A report on the wire.

use pellsweep_solver::wide::{Bounds, Exception, Largest, Report, Tally, Undecided};
use pellsweep_workload::RangeResult;
use rug::{Integer, integer::Order};

use super::{task, wide};
use crate::{Malformed, limits, near_misses, require, v1};

impl From<&Report> for v1::RangeReport {
    fn from(report: &Report) -> Self {
        let bytes = |x: &Integer| x.to_digits(Order::Msf);
        let exception = |e: &Exception| {
            let (b, wide_b) = wide::write_b(e.b);
            v1::Exception {
                b,
                wide_b,
                x1: bytes(&e.x1),
                x2: bytes(&e.x2),
            }
        };
        let undecided = |u: &Undecided| {
            let (b, wide_b) = wide::write_b(u.b);
            v1::Undecided {
                b,
                wide_b,
                x: u.x.as_ref().map(bytes),
                reason: limits::reason(&u.reason),
            }
        };
        let bounds = |row: &Bounds| v1::Bounds {
            b: row.b,
            limits: Some(row.limits().into()),
            candidates: row.candidates,
            verdict: v1::Verdict::from(row.verdict).into(),
        };
        let [(b_from, wide_from), (b_to, wide_to)] = wide::write_range(report.range);
        Self {
            method: v1::Method::from(report.method).into(),
            b_from,
            b_to,
            wide_from,
            wide_to,
            verdict: v1::Verdict::from(report.verdict()).into(),
            candidates: report.tally.candidates,
            checksum: report.tally.checksum,
            exceptions: report.exceptions.iter().map(exception).collect(),
            undecided: report.undecided.iter().map(undecided).collect(),
            largest: report.largest.map(Into::into),
            bounds: report.bounds.iter().map(bounds).collect(),
            near_misses: report.near_misses.as_ref().map(Into::into),
        }
    }
}

impl From<Largest> for v1::Limits {
    fn from(limits: Largest) -> Self {
        Self {
            log_epsilon: limits.log_epsilon,
            c_m_high: (limits.c_m >> 64) as u64,
            c_m_low: limits.c_m as u64,
            c_n1: limits.c_n1,
            c_n2: limits.c_n2,
        }
    }
}

impl TryFrom<v1::RangeReport> for RangeResult {
    type Error = Malformed;

    fn try_from(wire: v1::RangeReport) -> Result<Self, Malformed> {
        let ends = [(wire.b_from, wire.wide_from), (wire.b_to, wire.wide_to)];
        let (method, range) = task::work(wire.method(), ends)?;
        let stated = task::verdict(wire.verdict())?;
        let report = Report {
            method,
            range,
            tally: Tally {
                candidates: wire.candidates,
                checksum: wire.checksum,
            },
            exceptions: wire
                .exceptions
                .iter()
                .map(exception)
                .collect::<Result<_, _>>()?,
            undecided: wire
                .undecided
                .into_iter()
                .map(undecided)
                .collect::<Result<_, _>>()?,
            largest: wire.largest.map(largest).transpose()?,
            bounds: wire
                .bounds
                .into_iter()
                .map(bounds)
                .collect::<Result<_, _>>()?,
            near_misses: wire
                .near_misses
                .map(|found| near_misses::read(found, range))
                .transpose()?,
        };
        require(
            report.verdict() == stated,
            "the verdict does not follow from the report",
        )?;
        limits::checked(report.into())
    }
}

fn integer(bytes: &[u8]) -> Result<Integer, Malformed> {
    require(
        bytes.len() <= limits::INTEGER_BYTES,
        "an integer is too long",
    )?;
    Ok(Integer::from_digits(bytes, Order::Msf))
}

fn exception(wire: &v1::Exception) -> Result<Exception, Malformed> {
    Ok(Exception {
        b: wide::read_b((wire.b, wire.wide_b))?,
        x1: integer(&wire.x1)?,
        x2: integer(&wire.x2)?,
    })
}

fn undecided(wire: v1::Undecided) -> Result<Undecided, Malformed> {
    Ok(Undecided {
        b: wide::read_b((wire.b, wire.wide_b))?,
        x: wire.x.as_deref().map(integer).transpose()?,
        reason: wire.reason,
    })
}

fn largest(wire: v1::Limits) -> Result<Largest, Malformed> {
    require(
        wire.log_epsilon.is_finite() && wire.log_epsilon > 0.0,
        "a logarithm is not a positive number",
    )?;
    require(
        (wire.c_n1 | wire.c_n2) >> 31 == 0,
        "a bound does not fit 31 bits",
    )?;
    let c_m = u128::from(wire.c_m_high) << 64 | u128::from(wire.c_m_low);
    Ok(Largest {
        log_epsilon: wire.log_epsilon,
        c_m,
        c_n1: wire.c_n1,
        c_n2: wire.c_n2,
    })
}

fn bounds(wire: v1::Bounds) -> Result<Bounds, Malformed> {
    let Largest {
        log_epsilon,
        c_m,
        c_n1,
        c_n2,
    } = largest(wire.limits.unwrap_or_default())?;
    require(
        wire.candidates >> 31 == 0,
        "a count of candidates does not fit 31 bits",
    )?;
    let verdict = task::verdict(wire.verdict())?;
    Ok(Bounds {
        b: wire.b,
        log_epsilon,
        c_m,
        c_n1,
        c_n2,
        candidates: wire.candidates,
        verdict,
    })
}

#[cfg(test)]
mod tests {
    use pellsweep_solver::wide::{MAX_B, MAX_NARROW_B, Method, Range, Verdict};
    use prost::Message;

    use super::*;
    use crate::near_misses::tests::made_up;

    const LAST: u64 = MAX_NARROW_B as u64;

    /// A report with the longest rows that the limits allow.
    fn widest(count: u64) -> Report {
        let range = Range::new((LAST - count).into(), (LAST - 1).into()).unwrap();
        let most = u32::MAX >> 1;
        let row = |b| Bounds {
            b,
            log_epsilon: 1e9,
            c_m: u128::MAX,
            c_n1: most,
            c_n2: most,
            candidates: most,
            verdict: Verdict::Settled,
        };
        Report {
            method: Method::Paper,
            range,
            tally: Tally {
                candidates: count * u64::from(most),
                checksum: u64::MAX >> 1,
            },
            exceptions: Vec::new(),
            undecided: Vec::new(),
            largest: Some(row(2).limits()),
            bounds: (LAST - count..LAST).map(row).collect(),
            near_misses: None,
        }
    }

    #[test]
    fn the_most_rows_fit_a_message() {
        let wire = v1::RangeReport::from(&widest(limits::BOUNDS));
        assert!(
            wire.encoded_len() < limits::MESSAGE_BYTES * 9 / 10,
            "{}",
            wire.encoded_len()
        );
    }

    #[test]
    fn a_report_comes_back_as_it_was_sent() {
        let mut report = widest(3);
        let b = report.range.from();
        report.exceptions.push(Exception {
            b,
            x1: 10.into(),
            x2: Integer::from(7) << 300,
        });
        report.undecided.push(Undecided {
            b: b + 1,
            x: Some(5.into()),
            reason: "no q".into(),
        });
        report.bounds[0].verdict = Verdict::Exception;
        report.bounds[1].verdict = Verdict::Undecided;
        let bytes = v1::RangeReport::from(&report).encode_to_vec();
        assert_eq!(
            RangeResult::try_from(v1::RangeReport::decode(&*bytes).unwrap()),
            Ok(report.into())
        );
    }

    #[test]
    fn a_wide_report_comes_back_whole_and_only_so() {
        let b = MAX_B - 1;
        let mut report = Report::empty(Method::Gap, Range::new(MAX_NARROW_B, MAX_B).unwrap());
        report.near_misses = Some(made_up(b, 40));
        report.exceptions.push(Exception {
            b,
            x1: 10.into(),
            x2: 99.into(),
        });
        report.undecided = [MAX_NARROW_B, b - 1]
            .map(|b| Undecided {
                b,
                x: None,
                reason: "no q".into(),
            })
            .into();
        let bytes = v1::RangeReport::from(&report).encode_to_vec();
        let wire = v1::RangeReport::decode(&*bytes).unwrap();
        assert_eq!(RangeResult::try_from(wire.clone()), Ok(report.into()));

        let losses: [fn(&mut v1::RangeReport); 4] = [
            |r| (r.wide_from, r.wide_to) = (None, None),
            |r| r.exceptions[0].wide_b = None,
            |r| r.undecided[1].wide_b = None,
            |r| r.near_misses = None,
        ];
        for lose in losses {
            let mut wire = wire.clone();
            lose(&mut wire);
            assert!(RangeResult::try_from(wire).is_err());
        }
    }

    #[test]
    fn a_report_that_contradicts_itself_is_malformed() {
        type Damage = fn(&mut v1::RangeReport);
        let cases: [(&str, Damage); 12] = [
            ("verdict is missing", |r| r.verdict = 0),
            ("method is missing", |r| r.method = 9),
            ("reversed", |r| r.b_from = r.b_to + 1),
            ("not below 2^63", |r| r.checksum = 1 << 63),
            ("verdict does not follow", |r| {
                r.undecided.push(v1::Undecided {
                    b: r.b_to,
                    ..Default::default()
                })
            }),
            ("out of order", |r| r.bounds.swap(0, 1)),
            ("for a square", |r| (r.b_to, r.bounds[2].b) = (LAST, LAST)),
            ("a row's verdict", |r| {
                r.bounds[0].set_verdict(v1::Verdict::Undecided)
            }),
            ("do not add up", |r| r.candidates += 1),
            ("not a positive number", |r| {
                r.largest.as_mut().unwrap().log_epsilon = f64::NAN
            }),
            ("it has near misses", |r| {
                r.near_misses = Some(Default::default())
            }),
            ("it has bounds", |r| r.set_method(v1::Method::Gap)),
        ];
        for (problem, damage) in cases {
            let mut wire = v1::RangeReport::from(&widest(3));
            damage(&mut wire);
            let error = RangeResult::try_from(wire).unwrap_err().to_string();
            assert!(error.contains(problem), "{error}");
        }
    }
}
