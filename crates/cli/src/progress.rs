//! Progress on standard error: a bar on a terminal, and a line now and then in a log.

use std::{
    cell::Cell,
    time::{Duration, Instant},
};

use indicatif::{HumanDuration, ProgressBar, ProgressFinish, ProgressStyle};

use crate::output;

const STEPS: u64 = 1000;
/// Quick work shows nothing.
const QUIET_START: Duration = Duration::from_millis(500);
const LOG_INTERVAL: Duration = Duration::from_secs(60);

/// Shows the share of some work that is done. The bar goes when this is dropped.
pub struct Progress {
    bar: ProgressBar,
    started: Instant,
    logged: Cell<Instant>,
    /// Work that was done before this run says nothing about its speed.
    first_share: Cell<Option<f64>>,
}

impl Progress {
    /// Starts the clock.
    pub fn start() -> Self {
        let style =
            ProgressStyle::with_template("{bar:30} {wide_msg}").expect("the template is valid");
        Self {
            bar: ProgressBar::new(STEPS)
                .with_style(style)
                .with_finish(ProgressFinish::AndClear),
            started: Instant::now(),
            logged: Cell::new(Instant::now()),
            first_share: Cell::new(None),
        }
    }

    /// Shows that this share, from 0 to 1, is done. The time left follows from the speed so far.
    pub fn show(&self, share: f64, detail: &str) {
        let first_share = self.first_share.get().unwrap_or(share);
        self.first_share.set(Some(first_share));
        let elapsed = self.started.elapsed();
        if elapsed < QUIET_START {
            return;
        }
        let seconds_left = elapsed.as_secs_f64() * (1.0 - share) / (share - first_share);
        let eta = match Duration::try_from_secs_f64(seconds_left) {
            Ok(left) if left.as_secs() < 1 << 40 => HumanDuration(left).to_string(),
            _ => "unknown".into(),
        };
        let message = format!("{:.1}%, ETA {eta}, {detail}", 100.0 * share);
        if !self.bar.is_hidden() {
            self.bar.set_message(message);
            self.bar.set_position((share * STEPS as f64) as u64);
        } else if self.logged.get().elapsed() >= LOG_INTERVAL {
            self.logged.set(Instant::now());
            output::note(message);
        }
    }
}
