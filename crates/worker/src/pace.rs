//! How long to wait, and how fast this machine is.

use std::time::Duration;

/// Waits that double, with jitter so that workers do not all come back at once.
#[derive(Default)]
pub(crate) struct Backoff {
    waits: u32,
}

impl Backoff {
    const FIRST: Duration = Duration::from_millis(50);

    pub(crate) fn is_fresh(&self) -> bool {
        self.waits == 0
    }

    /// True ever more rarely, so that a long outage does not fill the log.
    pub(crate) fn is_worth_logging(&self) -> bool {
        self.is_fresh() || self.waits >= 8 && self.waits.is_power_of_two()
    }

    pub(crate) async fn wait(&mut self, limit: Duration) {
        let longest = limit.min(Self::FIRST * (1 << self.waits.min(16)));
        self.waits = self.waits.saturating_add(1);
        tokio::time::sleep(longest.mul_f64(rand::random_range(0.5..=1.0))).await;
    }
}

/// The speed of this machine at one method, in nominal cores. It only sizes ranges.
pub(crate) struct Speed {
    cores: f64,
    /// Without a floor, a busy spell could shrink ranges until their overhead kept them small.
    least: f64,
    is_measured: bool,
}

impl Speed {
    /// A shorter run is mostly overhead, so it can show the machine to be fast but not slow.
    const TELLING_SECONDS: f64 = 0.05;
    /// One odd range changes the estimate by at most this factor.
    const STEP: f64 = 4.0;

    pub(crate) fn new(threads: usize) -> Self {
        Self {
            cores: threads as f64,
            least: threads as f64 / Self::STEP,
            is_measured: false,
        }
    }

    /// 0 until it is measured.
    pub(crate) fn cores(&self) -> f64 {
        if self.is_measured { self.cores } else { 0.0 }
    }

    pub(crate) fn measure(&mut self, nominal_seconds: f64, seconds: f64) {
        let least = if seconds < Self::TELLING_SECONDS {
            self.cores
        } else {
            self.least.max(self.cores / Self::STEP)
        };
        self.cores = (nominal_seconds / seconds)
            .max(least)
            .min(self.cores * Self::STEP);
        self.is_measured = true;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_speed_follows_measurements_and_shrugs_off_odd_ones() {
        let mut speed = Speed::new(2);
        assert_eq!(speed.cores(), 0.0);
        for (nominal, seconds, expected) in [
            (30.0, 10.0, 3.0),
            (1e-6, 1e-3, 3.0),
            (60.0, 30_000.0, 0.75),
            (1.0, 100.0, 0.5),
            (1.0, 0.0, 2.0),
        ] {
            speed.measure(nominal, seconds);
            assert_eq!(speed.cores(), expected);
        }
    }
}
