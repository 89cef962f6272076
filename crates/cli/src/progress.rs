//! Progress on standard error: a bar on a terminal, and a line now and then in a log.

use std::{
    cell::Cell,
    time::{Duration, Instant},
};

use indicatif::{HumanDuration, ProgressBar, ProgressFinish, ProgressStyle};

use crate::{output, time_left::TimeLeft};

const STEPS: u64 = 1000;
/// Quick work shows nothing.
const QUIET_START: Duration = Duration::from_millis(500);
const LOG_INTERVAL: Duration = Duration::from_secs(60);

/// Shows the share of some work that is done. The bar goes when this is dropped.
pub struct Progress {
    bar: ProgressBar,
    started: Instant,
    logged: Cell<Instant>,
    shown: Cell<Instant>,
    left: Cell<TimeLeft>,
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
            shown: Cell::new(Instant::now()),
            left: Cell::default(),
        }
    }

    /// Shows that this share, from 0 to 1, is done. The time left follows from the recent speed.
    pub fn show(&self, share: f64, detail: &str) {
        let (now, mut left) = (Instant::now(), self.left.get());
        left.advance(now - self.shown.replace(now), share);
        self.left.set(left);
        if now - self.started < QUIET_START {
            return;
        }
        let eta =
            (left.estimate()).map_or("unknown".into(), |left| HumanDuration(left).to_string());
        let message = format!(
            "{:.1}%, ETA {eta}, {detail}",
            (1000.0 * share).floor() / 10.0
        );
        if !self.bar.is_hidden() {
            self.bar.set_message(message);
            self.bar.set_position((share * STEPS as f64) as u64);
        } else if self.logged.get().elapsed() >= LOG_INTERVAL {
            self.logged.set(Instant::now());
            output::note(message);
        }
    }
}
