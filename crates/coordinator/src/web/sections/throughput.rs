//! The rate of each workload over time.

use maud::{Markup, html};
use pellsweep_store::{
    WorkloadStatus,
    page::{Minute, Snapshot},
};
use pellsweep_workload::Workload;

use super::{card, tone};
use crate::web::{
    chart::{Axis, Plot},
    format::{clock, duration},
    frontier::title,
};

const DAY: i64 = 24 * 60;
const LEAST_SPAN: i64 = 15;
const MOST_BARS: i64 = 72;
const MOST_PANELS: usize = 6;

/// Equal bars that end with the last minute shown. Times are minutes since 1970.
struct Window {
    start: i64,
    bars: i64,
    width: i64,
}

impl Window {
    /// It runs up to now while a sweep does, so that a stall shows. Else it ends with the work.
    fn of(snapshot: &Snapshot) -> Option<Self> {
        let (first, last) = (
            snapshot.throughput.first()?.minute,
            snapshot.throughput.last()?.minute,
        );
        let running = snapshot
            .status
            .sweeps()
            .any(|(_, sweep)| sweep.state == "running");
        let end = 1 + if running {
            snapshot.totals.minute.max(last)
        } else {
            last
        };
        let span = (end - first).clamp(LEAST_SPAN, DAY);
        let width = [1, 2, 5, 10]
            .into_iter()
            .find(|width| width * MOST_BARS >= span)
            .unwrap_or(20);
        let bars = (span + width - 1) / width;
        Some(Self {
            start: end - bars * width,
            bars,
            width,
        })
    }

    fn axis(&self) -> Axis {
        let span = self.bars * self.width;
        let step = [5, 10, 15, 30, 60, 120, 180]
            .into_iter()
            .find(|step| 4 * step >= span)
            .unwrap_or(360);
        let ticks = (self.start..=self.start + span).filter(|minute| minute % step == 0);
        let ticks = ticks.map(|minute| (minute as f64, clock(minute))).collect();
        Axis::labelled(self.start as f64, (self.start + span) as f64, ticks)
    }

    /// The mean rate a second in each bar.
    fn rates(&self, amounts: impl Iterator<Item = (i64, f64)>) -> Vec<f64> {
        let mut rates = vec![0.0; self.bars as usize];
        for (minute, amount) in amounts.filter(|(minute, _)| *minute >= self.start) {
            rates[((minute - self.start) / self.width) as usize] +=
                amount / (60 * self.width) as f64;
        }
        rates
    }
}

pub(in crate::web) fn section(snapshot: &Snapshot) -> Markup {
    let Some(window) = Window::of(snapshot) else {
        return card(
            "throughput",
            "Throughput",
            "",
            html! { p.empty { "No range has been finished yet." } },
        );
    };
    let bar = duration(60.0 * window.width as f64);
    let note = format!("A bar is {bar}, and counts the ranges that ended in it. Times are UTC.");
    let status = &snapshot.status;
    let has_worked = |one: &&WorkloadStatus| snapshot.minutes_of(one).next().is_some();
    let shown = status.methods().chain(status.others()).filter(has_worked);
    let body = html! { div.panels { @for one in shown.take(MOST_PANELS) { (panel(snapshot, one, &window)) } } };
    card("throughput", "Throughput", &note, body)
}

fn panel(snapshot: &Snapshot, one: &WorkloadStatus, window: &Window) -> Markup {
    // Each workload is measured in what its time goes on.
    let (unit, amount): (_, fn(&Minute) -> f64) = match &one.workload {
        Some(workload) if *workload != Workload::PAPER => {
            (workload.words().counted, |minute| minute.candidates)
        }
        _ => ("values", |minute| minute.values),
    };
    let title = match one.workload {
        Some(Workload::Main(method)) => title(method).into(),
        _ => pellsweep_input::excerpt(&one.key),
    };
    let own = snapshot.minutes_of(one);
    let rates = window.rates(own.map(|minute| (minute.minute, amount(minute))));
    let plot = Plot {
        x: &window.axis(),
        y: &Axis::linear(rates.iter().copied().fold(0.0, f64::max)),
    };
    let time = |bars: f64| window.start as f64 + bars * window.width as f64;
    let bars = (0..)
        .map(f64::from)
        .zip(rates)
        .filter(|(_, rate)| *rate > 0.0);
    let bars = plot.boxes(
        tone(one),
        bars.map(|(i, rate)| [(time(i + 0.15), 0.0), (time(i + 0.85), rate)]),
    );
    html! {
        figure {
            figcaption { b { bdi { (title) } } " " (unit) " a second" }
            (plot.draw(&format!("{title}: {unit} a second over time"), bars, html! {}))
        }
    }
}
