//! How long to wait, and how fast this machine is.

use std::{collections::HashMap, time::Duration};

use pellsweep_protocol::v1;
use pellsweep_workload::{Range, Workload};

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

/// What this machine has measured of each workload. It only sizes ranges.
pub(crate) struct Speeds {
    threads: usize,
    modelled: HashMap<Workload, Speed>,
    paces: HashMap<String, v1::Pace>,
}

impl Speeds {
    /// Past this many workloads it forgets them all, so that a request stays short.
    const MOST_PACES: usize = 64;

    pub(crate) fn new(threads: usize) -> Self {
        let (modelled, paces) = Default::default();
        Self {
            threads,
            modelled,
            paces,
        }
    }

    pub(crate) fn measure(&mut self, workload: &Workload, range: Range, seconds: f64) {
        if let Some(nominal) = workload.seconds(range) {
            let speed = self.modelled.entry(workload.clone());
            return speed
                .or_insert(Speed::new(self.threads))
                .measure(nominal, seconds);
        }
        if self.paces.len() > Self::MOST_PACES {
            self.paces.clear();
        }
        let values = range.count() as f64;
        self.paces
            .insert(workload.to_string(), v1::Pace { values, seconds });
    }

    /// A request for a lease, with only the speeds filled in.
    pub(crate) fn request(&self) -> v1::LeaseRequest {
        let cores = |workload| self.modelled.get(workload).map_or(0.0, |speed| speed.cores);
        v1::LeaseRequest {
            gap_speed: cores(&Workload::GAP),
            paper_speed: cores(&Workload::PAPER),
            paces: self.paces.clone(),
            ..Default::default()
        }
    }
}

/// The speed at a workload whose cost has a model, in nominal cores.
struct Speed {
    cores: f64,
    /// Without a floor, a busy spell could shrink ranges until their overhead kept them small.
    least: f64,
}

impl Speed {
    /// A shorter run is mostly overhead, so it can show the machine to be fast but not slow.
    const TELLING_SECONDS: f64 = 0.05;
    /// One odd range changes the estimate by at most this factor.
    const STEP: f64 = 4.0;

    fn new(threads: usize) -> Self {
        Self {
            cores: threads as f64,
            least: threads as f64 / Self::STEP,
        }
    }

    fn measure(&mut self, nominal_seconds: f64, seconds: f64) {
        let least = if seconds < Self::TELLING_SECONDS {
            self.cores
        } else {
            self.least.max(self.cores / Self::STEP)
        };
        self.cores = (nominal_seconds / seconds)
            .max(least)
            .min(self.cores * Self::STEP);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_speed_follows_measurements_and_shrugs_off_odd_ones() {
        assert_eq!(Speeds::new(2).request().gap_speed, 0.0);
        let mut speed = Speed::new(2);
        for (nominal, seconds, expected) in [
            (30.0, 10.0, 3.0),
            (1e-6, 1e-3, 3.0),
            (60.0, 30_000.0, 0.75),
            (1.0, 100.0, 0.5),
            (1.0, 0.0, 2.0),
        ] {
            speed.measure(nominal, seconds);
            assert_eq!(speed.cores, expected);
        }
    }
}
