//! Estimates how long some work will still take, from its recent speed.

use std::time::Duration;

/// Work starts unevenly, so nothing is estimated before it has run this long.
const WARM_UP: Duration = Duration::from_secs(4);
/// Work is watched several times a second. A longer silence means that the process was stopped or
/// the machine slept, and says nothing about the speed.
const LONGEST_STEP: Duration = Duration::from_secs(3);

/// Time spent awake, and the share of the work that was done in it.
#[derive(Clone, Copy, Default)]
struct Mark {
    time: Duration,
    gain: f64,
}

/// The speed is taken over the last half or three quarters of the time awake.
#[derive(Clone, Copy, Default)]
pub struct TimeLeft {
    share: Option<f64>,
    now: Mark,
    newer: Mark,
    older: Mark,
    /// The time awake at which the share last rose.
    rose: Duration,
}

impl TimeLeft {
    /// Notes that this share is done, this long after the last call.
    pub fn advance(&mut self, step: Duration, share: f64) {
        match self.share.replace(share) {
            // The work has started again.
            Some(before) if share < before - 0.5 => {
                *self = Self {
                    share: Some(share),
                    ..Self::default()
                };
            }
            Some(before) if step <= LONGEST_STEP => {
                self.now.time += step;
                self.now.gain += share - before;
                if share > before {
                    self.rose = self.now.time;
                }
                if self.now.time >= 2 * self.newer.time {
                    (self.older, self.newer) = (self.newer, self.now);
                }
            }
            _ => {}
        }
    }

    /// `None` while there is too little to go by, and once the work has stood still for as long as
    /// all the rest should take: it is then waiting for something that the share does not measure.
    pub fn estimate(&self) -> Option<Duration> {
        let time = (self.now.time - self.older.time).as_secs_f64();
        let seconds = time * (1.0 - self.share?) / (self.now.gain - self.older.gain);
        let left = Duration::try_from_secs_f64(seconds).ok()?;
        let has_run_out = self.now.time - self.rose >= left;
        (self.now.time >= WARM_UP && left.as_secs() < 1 << 40 && !has_run_out).then_some(left)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TICK: Duration = Duration::from_millis(100);

    /// Resumed at one half, the work crawls for 1.5 s and then needs 1000 s more.
    fn share(tick: u32) -> f64 {
        0.5 + (f64::from(tick.saturating_sub(15)) + 0.01 * f64::from(tick.min(15))) / 20_000.0
    }

    #[test]
    fn neither_a_slow_start_nor_a_sleep_spoils_the_estimate() {
        let mut left = TimeLeft::default();
        for tick in 0..3000 {
            let step = if tick == 500 {
                Duration::from_secs(8 * 3600)
            } else {
                TICK
            };
            left.advance(step, share(tick));
            let truth = (1.0 - share(tick)) * 2000.0;
            match left.estimate() {
                Some(it) => assert!(
                    (it.as_secs_f64() / truth - 1.0).abs() < 0.1,
                    "{tick}: {it:?}"
                ),
                None => assert!(tick <= 40),
            }
        }
    }

    #[test]
    fn work_that_stands_still_has_no_estimate() {
        let mut left = TimeLeft::default();
        (0..100).for_each(|_| left.advance(TICK, 0.25));
        assert_eq!(left.estimate(), None);
    }

    /// As when every range of a sweep is in, and its tallies are being checked.
    #[test]
    fn an_estimate_that_has_run_out_is_withdrawn() {
        for last in [0.999, 1.0] {
            let mut left = TimeLeft::default();
            (0..=1000).for_each(|tick| left.advance(TICK, last * f64::from(tick) / 1000.0));
            for tick in 0..460 {
                left.advance(TICK, last);
                assert!(tick < 10 || left.estimate().is_none(), "{last}, {tick}");
            }
        }
    }
}
