//! The form that asks about one b, and its answer.

use maud::{Markup, html};
use pellsweep_input::{excerpt, parse_wide_number};
use pellsweep_solver::wide::MAX_NARROW_B;
use pellsweep_store::page::{Bounds, Covering, Lookup};

use super::{alarms, badge, name};
use crate::web::format::{about, count, grouped, range};

pub(in crate::web) enum Answer {
    Found(u128, Lookup),
    /// The text is no b, for this reason.
    Invalid(String),
    Unavailable,
}

/// Reads b as the commands do.
pub(in crate::web) fn parse(text: &str) -> Result<u128, String> {
    match parse_wide_number(text) {
        Ok(0) => Err("b must be at least 1, not 0".into()),
        Ok(b) => Ok(b),
        Err(error) => Err(format!("‘{}’ {error}", excerpt(text))),
    }
}

pub(in crate::web) fn section(asked: &str, answer: Option<&Answer>) -> Markup {
    html! {
        section.card #lookup {
            form action="./#lookup" {
                label for="b" { "Look up one b" }
                input #b name="b" value=(asked) placeholder="24, 1e9 or 10^12+39" maxlength="200" autocomplete="off" required;
                button { "Look up" }
            }
            @if let Some(answer) = answer {
                div #answer { @match answer {
                    Answer::Found(b, found) => (explain(*b, found)),
                    Answer::Invalid(why) => p.fault { (name(why)) },
                    Answer::Unavailable => p.fault { "The database is busy or out of reach. Try again." },
                } }
            }
        }
    }
}

fn explain(b: u128, found: &Lookup) -> Markup {
    let root = b.isqrt();
    html! {
        p.verdict {
            "b = " (grouped(b)) " " (badge(&found.verdict)) " "
            @match found.verdict.as_str() {
                _ if root * root == b => { "It is the square of " (grouped(root)) ", so there is no solution for any a." }
                "settled" => "There is at most one solution for every a.",
                "exception" => "Some a has two solutions.",
                "undecided" => "There is no proof and no exception.",
                _ => "No finished range holds it.",
            }
        }
        (alarms::exceptions(&found.exceptions))
        (alarms::undecided(&found.undecided))
        @if let Some(found) = &found.bounds { (bounds(found)) }
        @for covering in &found.ranges { (source(covering)) }
        p.quiet { code { "pellsweep solve " @if b > MAX_NARROW_B { "--method gap " } (b) } " prints the whole working." }
    }
}

fn bounds(row: &Bounds) -> Markup {
    html! {
        p {
            "log ε ≈ " (format!("{:.4}", row.log_epsilon)) ", c" sub { "m" } " ≈ " (about(row.c_m))
            ", c" sub { "n1" } " = " (row.c_n1) ", c" sub { "n2" } " = " (row.c_n2)
            ", " (count(row.candidates.into(), "candidate"))
        }
    }
}

fn source(covering: &Covering) -> Markup {
    html! {
        p.quiet {
            "The " (covering.method) " method swept " (range(&covering.interval))
            " on " (name(&covering.worker)) ", with solver " (name(&covering.solver_version))
            ", at " (covering.finished_at) " UTC. Audit: " (badge(&covering.audit))
        }
    }
}
