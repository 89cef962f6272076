//! Exceptions, undecided b and disputed ranges, above everything else.

use maud::{Markup, html};
use pellsweep_store::page::{Exception, Snapshot, Undecided};

use super::{look_up, more, name};
use crate::web::format::{count, digits};

pub(in crate::web) fn section(snapshot: &Snapshot) -> Markup {
    let status = &snapshot.status;
    let mut undecided_shown: Vec<u128> = snapshot.undecided.iter().map(|case| case.b).collect();
    undecided_shown.dedup();
    html! {
        @if status.exceptions > 0 {
            section.alarm.exception #exceptions role="alert" {
                h2 { (count(status.exceptions, "exception")) " found" }
                p { "Two solutions for one pair (a, b), confirmed in exact arithmetic." }
                (exceptions(&snapshot.exceptions))
                (more(snapshot.exceptions.len(), status.exceptions, "exceptions"))
            }
        }
        @if status.undecided > 0 {
            section.alarm.undecided #undecided role="alert" {
                h2 { (count(status.undecided, "undecided value")) " of b" }
                p { "No proof and no exception. The method’s frontier stops below the first of them." }
                (undecided(&snapshot.undecided))
                (more(undecided_shown.len(), status.undecided, "undecided"))
            }
        }
        @if status.disputed > 0 {
            section.alarm.undecided #disputed role="alert" {
                h2 { (count(status.disputed, "disputed range")) }
                p { "Two runs disagree. Such a range is not settled until a third decides; see " a href="#audits" { "Audits" } "." }
            }
        }
    }
}

pub(super) fn exceptions(exceptions: &[Exception]) -> Markup {
    html! {
        ul.cases { @for e in exceptions {
            li { (look_up(e.b, "b = ")) ": a = " (digits(&e.a)) ", x = " (digits(&e.x1)) " and x = " (digits(&e.x2)) }
        } }
    }
}

pub(super) fn undecided(cases: &[Undecided]) -> Markup {
    html! {
        ul.cases { @for case in cases {
            li {
                (look_up(case.b, "b = "))
                @if let Some(x) = &case.x { ", x = " (digits(x)) }
                ", left open by the " (case.method) " method: " (name(&case.reason))
                @if case.settled_otherwise { " (the other method settles it)" }
            }
        } }
    }
}
