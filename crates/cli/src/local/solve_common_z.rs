//! The answer for one b of the system with a common z, and the working. The symbols are those of
//! `docs/common-z.md`.

use std::fmt::{self, Formatter};

use pellsweep_results::json::digits;
use pellsweep_solver::{
    common_z::{Candidate, Finding, Outcome, Power, Undecided, Working},
    wide::{Verdict, is_square},
};
use serde_json::{Value, json};

use super::solve_layout::{line, section};

/// Longer lists of candidates are cut.
const MOST_CANDIDATES: usize = 8;

pub struct Text<'a>(pub &'a Working);

impl fmt::Display for Text<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Working { report, powers } = self.0;
        let (b, verdict) = (report.range.from(), report.verdict());
        let meaning = match verdict {
            Verdict::Settled if report.findings.is_empty() => {
                "and every a < b there is at most one solution"
            }
            Verdict::Settled => "only Bennett's family has two solutions",
            Verdict::Undecided => "some a may have two solutions",
            Verdict::Exception => "an a outside Bennett's family has two solutions",
        };
        writeln!(f, "Verdict: {verdict}. For b = {b} {meaning}")?;
        write!(
            f,
            "in positive integers of  x² − a·z² = 1,  y² − {b}·z² = 1."
        )?;
        for found @ Finding { a, z1, z2, .. } in &report.findings {
            let label = if found.is_known() {
                "In Bennett's family"
            } else {
                "EXCEPTION, confirmed in exact arithmetic"
            };
            write!(f, "\n{label}: a = {a} has z = {z1} and z = {z2}.")?;
        }
        for Undecided { a, reason, .. } in &report.undecided {
            let a = a.map(|a| format!("a = {a}: ")).unwrap_or_default();
            write!(f, "\nUndecided: {a}{reason}")?;
        }
        if is_square(b) {
            let root = b.isqrt();
            return write!(
                f,
                "\nb = {root}² is a square, so the second equation has none."
            );
        }
        section(
            f,
            "The theorem (this project's own, not peer-reviewed)",
            &[
                "If (x,~y,~z) is the least solution for some a, any other has x′~=~T_j(x) with \
                 j~>~z, where T_j is the Chebyshev polynomial of degree j.",
                "Matveev's bound gives z~<~j~<~2^57. One exact search covers every x′~≤~2^46.",
            ],
        )?;
        candidates(f, report.tally.candidates, powers)
    }
}

fn candidates(f: &mut Formatter<'_>, count: u64, powers: &[Power]) -> fmt::Result {
    let title = "Candidates for the smaller solution";
    if powers.is_empty() {
        let cause = "The second equation has no solution with z~<~2^57.";
        return section(f, &format!("{title}: none"), &[cause]);
    }
    let introduction = "Each y and z below solve the second equation. Each x~<~y with \
        x²~≡~1~(mod~z²) then solves the first for some a~<~b. Every one was tested. For those shown, \
        a Baker–Davenport reduction with the multiplier q bounds j, and each j left was tested exactly.";
    section(f, &format!("{title}: {count}"), &[introduction])?;
    for power @ Power { y, z, count, .. } in powers {
        let values = match count {
            0 => "no a".into(),
            1 => "1 value of a".into(),
            _ => format!("{count} values of a"),
        };
        line(f, "  ", &format!("y~=~{y}, z~=~{z}: {values}"))?;
        for Candidate { a, x, outcome } in power.candidates.iter().take(MOST_CANDIDATES) {
            let outcome = match outcome {
                Outcome::OneField => "a·b is a square, so there is no second solution".into(),
                Outcome::Reduced { q, bound } => format!("q~=~{q} gives j~≤~{bound}"),
                Outcome::Open => "left open".into(),
            };
            line(f, "      ", &format!("a~=~{a}, x~=~{x}: {outcome}"))?;
        }
        if let more @ 1.. = count.saturating_sub(MOST_CANDIDATES as u64) {
            line(f, "      ", &format!("and {more} more"))?;
        }
    }
    Ok(())
}

/// The keys that a sweep has too mean the same here.
pub fn json(Working { report, powers }: &Working) -> Value {
    let findings = report.findings.iter().map(|found| {
        let Finding { b, a, z1, z2 } = found;
        let parameters = json!({"b": digits(b), "a": digits(a)});
        json!({"parameters": parameters, "z1": digits(z1), "z2": digits(z2), "known": found.is_known()})
    });
    let undecided = report.undecided.iter().map(|Undecided { b, a, reason }| {
        json!({"parameters": {"b": digits(b), "a": a.map(digits)}, "reason": reason})
    });
    let powers = powers.iter().map(|power @ Power { y, z, count, .. }| {
        let first = Vec::from_iter(power.candidates.iter().map(candidate_json));
        json!({"y": digits(y), "z": digits(z), "candidates": digits(count), "first": first})
    });
    json!({
        "b": digits(report.range.from()),
        "workload": "common-z",
        "verdict": report.verdict().name(),
        "square": is_square(report.range.from()),
        "candidates": digits(report.tally.candidates),
        "checksum": digits(report.tally.checksum),
        "findings": Vec::from_iter(findings),
        "undecided": Vec::from_iter(undecided),
        "powers": Vec::from_iter(powers),
    })
}

fn candidate_json(Candidate { a, x, outcome }: &Candidate) -> Value {
    let (a, x) = (digits(a), digits(x));
    match outcome {
        Outcome::OneField => json!({"a": a, "x": x, "outcome": "one_field"}),
        Outcome::Reduced { q, bound } => {
            json!({"a": a, "x": x, "outcome": "reduced", "q": digits(q), "bound": bound})
        }
        Outcome::Open => json!({"a": a, "x": x, "outcome": "open"}),
    }
}
