//! What is settled and what was asked for, on a logarithmic scale.

use maud::{Markup, html};
use pellsweep_solver::wide::Method;
use pellsweep_store::{Interval, page::Snapshot};

use super::{card, sweeps};
use crate::web::{
    chart::{Axis, Plot},
    format::count,
    frontier::{METHODS, PUBLISHED, standing, title},
};

/// Each row is one unit high, counted from the bottom. Its bar takes this part, under its label.
const BAR: (f64, f64) = (0.16, 0.56);

/// The most intervals of a method that are drawn.
const MOST_DRAWN: usize = 500;

/// The method's settled intervals, lowest first.
fn intervals(snapshot: &Snapshot, method: Method) -> impl Iterator<Item = &Interval> {
    let own = standing(&snapshot.status, method).into_iter();
    own.flat_map(|one| &one.settled)
}

fn row(method: Method) -> f64 {
    match method {
        Method::Gap => 2.0,
        Method::Paper => 1.0,
    }
}

fn bar(row: f64, from: i128, to: i128) -> [(f64, f64); 2] {
    [(from as f64, row + BAR.0), (to as f64, row + BAR.1)]
}

/// The height of a place in a row, as an SVG length from the top.
fn height(place: f64) -> String {
    format!("{:.1}%", 100.0 * (1.0 - place / 3.0))
}

pub(in crate::web) fn section(snapshot: &Snapshot) -> Markup {
    let asked = |method: Method| {
        sweeps::of_main(&snapshot.status)
            .filter(move |sweep| sweep.workload == method.name() && sweep.state != "cancelled")
            .map(|sweep| &sweep.interval)
    };
    let settled = |method| intervals(snapshot, method).take(MOST_DRAWN);
    let drawn = (METHODS.into_iter()).flat_map(|method| asked(method).chain(settled(method)));
    let ends = drawn.map(|part| part.to);
    let x = Axis::logarithmic(ends.chain([1, 1_000_000]).map(|b| b as f64), 8);
    let plot = Plot {
        x: &x,
        y: &Axis::labelled(0.0, 3.0, Vec::new()),
    };
    let marks = html! {
        @for method in METHODS {
            (plot.boxes(&format!("asked {method}"), asked(method).map(|s| bar(row(method), s.from, s.to))))
            (plot.boxes(method.name(), settled(method).map(|i| bar(row(method), i.from, i.to))))
        }
        (plot.boxes("published", [bar(0.0, 2, PUBLISHED)].into_iter()))
    };
    let notes = html! {
        @for method in METHODS { (notes(snapshot, method, &x)) }
        (label(0.0, "Published", &x))
    };
    let chart = plot.draw("The settled values of b for each method", marks, notes);
    card(
        "coverage",
        "Coverage",
        "b on a logarithmic scale. Solid is settled; pale is still open.",
        chart,
    )
}

fn label(row: f64, text: &str, x: &Axis) -> Markup {
    html! { text.row x=(x.at(2.0)) y=(height(row + BAR.1)) dy="-6" { (text) } }
}

/// The row's label, and a mark at each b that is not settled: such a hole is too thin to see.
fn notes(snapshot: &Snapshot, method: Method, x: &Axis) -> Markup {
    let text = match intervals(snapshot, method).count() as i64 {
        ..=1 => title(method).to_owned(),
        many => format!("{}, in {}", title(method), count(many, "interval")),
    };
    let undecided = snapshot
        .undecided
        .iter()
        .filter(|case| case.method == method.name());
    let holes = (undecided.map(|case| ("undecided", case.b))).chain(
        snapshot
            .exceptions
            .iter()
            .map(|exception| ("exception", exception.b)),
    );
    html! {
        (label(row(method), &text, x))
        @for (verdict, b) in holes {
            circle class=(verdict) r="7" cx=(x.at(b as f64)) cy=(height(row(method) + (BAR.0 + BAR.1) / 2.0)) {
                title { "b = " (b) ": " (verdict) }
            }
        }
    }
}
