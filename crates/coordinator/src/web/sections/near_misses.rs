//! The evidence that candidates were examined: near misses found against expected, and the closest.

use maud::{Markup, html};
use pellsweep_solver::wide::Method;
use pellsweep_store::page::{NearMiss, Snapshot};

use super::{card, look_up, name};
use crate::web::{
    chart::{Axis, Plot},
    format::{about, grouped},
    frontier::standing,
};

const ID: &str = "near-misses";
const TITLE: &str = "Near misses";
/// So many workers get a dot: those that have done most.
const MOST_DOTS: usize = 1000;

/// How many were expected, and how many found.
type Point = (f64, f64);

pub(in crate::web) fn section(snapshot: &Snapshot) -> Markup {
    let totals = &snapshot.status.near_misses;
    if totals.expected == 0.0 && snapshot.closest.is_empty() {
        let hint = html! { p.empty { "None yet. The gap method meets about one in a million candidates." } };
        return card(ID, TITLE, "", hint);
    }
    let mut workers: Vec<Point> = (snapshot.status.workers.iter())
        .map(|worker| (worker.near_misses_expected, worker.near_misses as f64))
        .filter(|(expected, _)| *expected > 0.0)
        .collect();
    workers.sort_by(|a, b| b.0.total_cmp(&a.0));
    workers.truncate(MOST_DOTS);
    let gap = standing(&snapshot.status, Method::Gap).into_iter();
    let minutes = gap.flat_map(|gap| snapshot.minutes_of(gap));
    let running = running_totals(minutes.map(|it| (it.near_misses_expected, it.near_misses)));
    let body = html! {
        @if totals.expected > 0.0 {
            p.summary { b { (grouped(totals.found)) } " found, and " b { (grouped(totals.expected.round() as u64)) } " expected." }
            div.panels {
                (panel("All workers", "found against expected, summed over up to 24 hours", &running, |plot| plot.line("gap", running.iter().copied())))
                (panel("Each worker", "found against expected", &workers, |plot| plot.dots("gap large", workers.iter().copied())))
            }
        }
        @if !snapshot.closest.is_empty() { (closest(&snapshot.closest)) }
    };
    let note = "Only real work finds them. Sound workers keep to the dashed line.";
    card(ID, TITLE, note, body)
}

fn running_totals(amounts: impl Iterator<Item = Point>) -> Vec<Point> {
    let sums = amounts.scan((0.0, 0.0), |sum: &mut Point, (expected, found)| {
        *sum = (sum.0 + expected, sum.1 + found);
        Some(*sum)
    });
    [(0.0, 0.0)].into_iter().chain(sums).collect()
}

/// Both axes have one scale, so the diagonal is where found equals expected.
fn panel(title: &str, caption: &str, points: &[Point], marks: impl Fn(&Plot) -> Markup) -> Markup {
    let most = points
        .iter()
        .map(|(expected, found)| expected.max(*found))
        .fold(4.0, f64::max);
    let axis = Axis::linear(most);
    let plot = Plot { x: &axis, y: &axis };
    let diagonal = [(0.0, 0.0), (f64::MAX, f64::MAX)].into_iter();
    let marks = html! { (plot.line("expected", diagonal)) (marks(&plot)) };
    html! {
        figure {
            figcaption { b { (title) } " " (caption) }
            (plot.draw(&format!("{title}: near misses {caption}"), marks, html! {}))
        }
    }
}

fn closest(list: &[NearMiss]) -> Markup {
    html! {
        table {
            thead { tr {
                th { "The closest: b" } th.number.wide { "x" } th.number.widest { "k" }
                th.number { "Closeness" } th.wide { "Found by" }
            } }
            tbody { @for miss in list { tr {
                td.b { (look_up(miss.b, "")) }
                td.number.wide { (grouped(miss.x)) }
                td.number.widest { (grouped(miss.k)) }
                td.number { (about(miss.closeness)) }
                td.wide { (name(&miss.worker)) }
            } } }
        }
    }
}
