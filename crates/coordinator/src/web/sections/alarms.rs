//! Exceptions, undecided cases and disputed ranges, above everything else.

use maud::{Markup, html};
use pellsweep_store::{
    News, Status,
    page::{Exception, Snapshot, Undecided},
    shortened,
};

use super::{look_up, more, name, short_key, workloads};
use crate::web::format::count;

pub(in crate::web) fn section(snapshot: &Snapshot) -> Markup {
    let status = &snapshot.status;
    let mut undecided_shown: Vec<u128> = snapshot.undecided.iter().map(|case| case.b).collect();
    undecided_shown.dedup();
    let disputed = status.in_all(|news| news.disputed);
    html! {
        @if status.main.exceptions > 0 {
            section.alarm.exception #exceptions role="alert" {
                h2 { (count(status.main.exceptions, "exception")) " found" }
                p { "Two solutions for one pair (a, b), confirmed in exact arithmetic." }
                (exceptions(&snapshot.exceptions))
                (more(snapshot.exceptions.len(), status.main.exceptions, "wide.exceptions"))
            }
        }
        @if let found @ 1.. = status.of_others(|news| news.exceptions) {
            section.alarm.exception #unexpected role="alert" {
                h2 { (count(found, "unexpected finding")) }
                p { "Confirmed in exact arithmetic, and not allowed for by the statement that is being swept." }
                (by_workload(status, |news| news.exceptions, "finding"))
            }
        }
        @if status.undecided_b > 0 {
            section.alarm.undecided #undecided role="alert" {
                h2 { (count(status.undecided_b, "undecided value")) " of b" }
                p { "No proof and no exception. The method’s frontier stops below the first of them." }
                (undecided(&snapshot.undecided))
                (more(undecided_shown.len(), status.undecided_b, "wide.undecided"))
            }
        }
        @if let open @ 1.. = status.of_others(|news| news.open_cases) {
            section.alarm.undecided #open-cases role="alert" {
                h2 { (count(open, "undecided case")) }
                p { "No proof and no finding. Their values are not settled." }
                (by_workload(status, |news| news.open_cases, "case"))
            }
        }
        @if disputed > 0 {
            section.alarm.undecided #disputed role="alert" {
                h2 { (count(disputed, "disputed range")) }
                p { "Two runs disagree. Such a range is not settled until a third decides; see " a href="#audits" { "Audits" } "." }
            }
        }
    }
}

/// Leads to the card of each workload that has some.
fn by_workload(status: &Status, number: fn(&News) -> i64, noun: &str) -> Markup {
    html! {
        ul.cases { @for one in workloads::listed(status).filter(|one| number(&one.news) > 0) {
            li { a href={ "#" (workloads::anchor(one)) } { (short_key(&one.key)) } ": " (count(number(&one.news), noun)) }
        } }
    }
}

pub(super) fn exceptions(exceptions: &[Exception]) -> Markup {
    html! {
        ul.cases { @for e in exceptions {
            li { (look_up(e.b, "b = ")) ": a = " (shortened(&e.a)) ", x = " (shortened(&e.x1)) " and x = " (shortened(&e.x2)) }
        } }
    }
}

pub(super) fn undecided(cases: &[Undecided]) -> Markup {
    html! {
        ul.cases { @for case in cases {
            li {
                (look_up(case.b, "b = "))
                @if let Some(x) = &case.x { ", x = " (shortened(x)) }
                ", left open by the " (case.method) " method: " (name(&case.reason))
                @if case.settled_otherwise { " (the other method settles it)" }
            }
        } }
    }
}
