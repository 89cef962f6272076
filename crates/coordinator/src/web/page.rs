//! The frame of the page, and the order of its sections.

use maud::{DOCTYPE, Markup, html};
use pellsweep_store::page::Snapshot;

use super::sections::{
    alarms, audits, bounds, coverage, frontiers, near_misses, sweeps, throughput, workers,
    workloads,
};

const RELOAD_SECONDS: u32 = 30;

/// With `has_main` it names the main system, and says what settling a b means.
fn frame(title: &str, reload: bool, has_main: bool, clock: Markup, body: Markup) -> Markup {
    html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                @if reload { meta http-equiv="refresh" content=(RELOAD_SECONDS); }
                title { (title) }
                link rel="stylesheet" href="style.css";
                link rel="icon" href="icon.svg";
            }
            body {
                header {
                    h1 { a href="./" { img src="icon.svg" alt=""; "pellsweep" } }
                    @if has_main {
                        p.system {
                            span { i { "x" } "² − " i { "ay" } "² = 1," } " "
                            span { i { "z" } "² − " i { "bx" } "² = 1" }
                        }
                    }
                    p.clock { (clock) }
                }
                main { (body) }
                footer {
                    "Settled means proved"
                    @if has_main { ": for a b of the main system and every a ≥ 2 there is at most one solution" } ". "
                    "pellsweep " (env!("CARGO_PKG_VERSION")) " · " a href="metrics" { "metrics" }
                }
            }
        }
    }
}

pub(super) fn status(snapshot: &Snapshot, lookup: Option<Markup>, reload: bool) -> Markup {
    let (status, has_main) = (&snapshot.status, snapshot.status.has_main());
    // A tab in the background shows only its title.
    let title = match (
        status.in_all(|news| news.exceptions),
        status.in_all(|news| news.open_cases),
    ) {
        (0, 0) => "pellsweep",
        (0, _) => "⚠ Undecided · pellsweep",
        _ => "⚠ EXCEPTION FOUND · pellsweep",
    };
    let clock = html! {
        (snapshot.totals.now) " UTC · "
        @if reload {
            a href="?paused" title={ "The page reloads every " (RELOAD_SECONDS) " seconds" } { "stop reloading" }
        } @else {
            a href="./" { "keep reloading" }
        }
    };
    let body = html! {
        (alarms::section(snapshot))
        @if has_main { (frontiers::section(snapshot)) }
        @if let Some(lookup) = lookup { (lookup) }
        @if has_main { (coverage::section(snapshot)) }
        (workloads::section(snapshot))
        (sweeps::section(status))
        @if !status.workloads.is_empty() { (throughput::section(snapshot)) }
        @if has_main { (near_misses::section(snapshot)) (bounds::section(&snapshot.bounds)) }
        div.pair { (workers::section(snapshot)) (audits::section(snapshot)) }
    };
    frame(title, reload, has_main, clock, body)
}

/// Shown instead of old figures, which could be taken for current ones.
pub(super) fn unreachable() -> Markup {
    let body = html! {
        section.alarm.undecided role="alert" {
            h2 { "The database does not answer" }
            p { "The coordinator’s log has the cause. This page tries again by itself." }
        }
    };
    frame("⚠ No database · pellsweep", true, false, html! {}, body)
}
