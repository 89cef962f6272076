//! How much work goes into one lease.

use std::time::Duration;

use pellsweep_protocol::{limits, v1};
use pellsweep_store::{Opening, Span};
use pellsweep_workload::{Pace, Range, Workload};

/// A worker's first range is this share of the usual: its speed is unknown, and it will be audited.
const FIRST_SHARE: f64 = 1.0 / 12.0;
/// Near the end of a sweep ranges shrink so that workers finish together, down to this share.
const LAST_SHARE: f64 = 1.0 / 16.0;
/// No thread is believed to be faster than this many nominal cores.
const MAX_SPEED_PER_THREAD: f64 = 100.0;

/// What a worker can do at one workload.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Capacity {
    threads: u16,
    /// Its measured speed in nominal cores, or 0.
    speed: f64,
    /// Its last lease, if the cost has no model.
    pace: Pace,
}

impl Capacity {
    pub(crate) fn stated(request: &v1::LeaseRequest, threads: u16, workload: &Workload) -> Self {
        let pace = request.paces.get(&workload.to_string());
        let v1::Pace { values, seconds } = pace.copied().unwrap_or_default();
        Self {
            threads,
            speed: request.speed(workload),
            pace: Pace { values, seconds },
        }
    }
}

/// The front of the opening that this worker, one of `workers`, should finish in about `time`.
pub(crate) fn carve(opening: Opening, capacity: Capacity, time: Duration, workers: u32) -> Range {
    let Span {
        workload,
        mut range,
    } = opening.span;
    let threads = f64::from(capacity.threads);
    let speed = if capacity.speed > 0.0 {
        capacity.speed.min(threads * MAX_SPEED_PER_THREAD)
    } else {
        threads * FIRST_SHARE
    };
    let usual = speed * time.as_secs_f64();
    let fair = workload
        .seconds(range)
        .map(|all| all / f64::from(workers.max(1)));
    if opening.keep_bounds {
        range = range.front(limits::BOUNDS.into());
    }
    fair.and_then(|fair| workload.carve(range, fair.clamp(usual * LAST_SHARE, usual)))
        .unwrap_or_else(|| capacity.pace.carve(range, time.as_secs_f64()))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn carved(workload: Workload, to: i128, threads: u16, speed: f64, workers: u32) -> Range {
        let (keep_bounds, range) = (workload.has_bounds(), Range::new(2, to).unwrap());
        let opening = Opening {
            span: Span { workload, range },
            keep_bounds,
        };
        let capacity = Capacity {
            threads,
            speed,
            ..Capacity::default()
        };
        carve(opening, capacity, Duration::from_secs(60), workers)
    }

    #[test]
    fn a_range_fits_its_worker_and_shrinks_at_the_end() {
        let seconds = |to, speed, workers| {
            Workload::GAP
                .seconds(carved(Workload::GAP, to, 8, speed, workers))
                .unwrap()
        };
        let near = |seconds: f64, expected: f64| (seconds / expected - 1.0).abs() < 0.1;
        assert!(near(seconds(10i128.pow(18), 1.0, 2), 60.0));
        assert!(near(seconds(10i128.pow(18), 4.0, 2), 240.0));
        assert!(near(seconds(10i128.pow(18), 0.0, 2), 40.0));
        let whole = Workload::GAP
            .seconds(Range::new(2, 10i128.pow(16)).unwrap())
            .unwrap();
        assert!(near(seconds(10i128.pow(16), whole / 60.0, 4), whole / 4.0));
    }

    #[test]
    fn a_range_with_bounds_fits_a_message() {
        assert_eq!(
            carved(Workload::PAPER, 1 << 40, 512, 512.0, 1).count(),
            i128::from(limits::BOUNDS)
        );
    }
}
