//! The paper's bounds against b.

use maud::{Markup, html};
use pellsweep_store::page::Bounds;

use super::card;
use crate::web::{
    chart::{Axis, Plot},
    format::count,
};

const TITLE: &str = "Bounds of the paper’s method";

/// The style of a series of dots, and its value.
type Series = (&'static str, fn(&Bounds) -> f64);

pub(in crate::web) fn section(sample: &[Bounds]) -> Markup {
    if sample.is_empty() {
        let hint = html! { p.empty { "No bounds yet. " code { "pellsweep submit --method paper --to 1e6" } " stores them." } };
        return card("bounds", TITLE, "", hint);
    }
    let x = Axis::logarithmic(sample.iter().map(|row| row.b as f64), 4);
    let panel = |caption: Markup, description: &str, y: Axis, series: &[Series]| {
        let plot = Plot { x: &x, y: &y };
        let dots = html! { @for (class, value) in series {
            (plot.dots(class, sample.iter().map(|row| (row.b as f64, value(row)))))
        } };
        html! { figure { figcaption { (caption) } (plot.draw(description, dots, html! {})) } }
    };
    let logarithmic = |caption, description, value: fn(&Bounds) -> f64| {
        panel(
            caption,
            description,
            Axis::logarithmic(sample.iter().map(value), 4),
            &[("paper", value)],
        )
    };
    let largest_n = sample
        .iter()
        .map(|row| row.c_n1.max(row.c_n2))
        .fold(4, i32::max);
    let body = html! { div.panels {
        (logarithmic(html! { b { "log ε" } " the size of the least solution" }, "log epsilon against b", |row| row.log_epsilon))
        (logarithmic(html! { b { "c" sub { "m" } } " Matveev’s bound on m" }, "c_m against b", |row| row.c_m))
        (panel(
            html! { b.key.paper { "c" sub { "n1" } } " and " b.key.second { "c" sub { "n2" } } " the reduced bounds on n" },
            "c_n1 and c_n2 against b",
            Axis::linear(largest_n.into()),
            &[("second", |row| row.c_n2.into()), ("paper", |row| row.c_n1.into())],
        ))
    } };
    let note = format!(
        "Against b, for a sample of {} spread evenly over log b.",
        count(sample.len() as i64, "value")
    );
    card("bounds", TITLE, &note, body)
}
