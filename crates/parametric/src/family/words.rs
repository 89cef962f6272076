//! A family in words: its key, its expectations, and what a sweep of it proves.

use pellsweep_notation::{Formula, ascii_name};

use super::{body::Body, clause::Clause, ranges::Ranges};
use crate::refusal::Refusal;

/// A kind of solution that is no finding.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Expectation {
    /// Such as `z=0` or `d=4k`.
    pub text: String,
    /// Whether the user gave it. The others hold for every tuple.
    pub is_typed: bool,
}

/// Its parts have `; ` between them, which no formula has.
pub fn key(ranges: &Ranges, body: &Body) -> Result<String, Refusal> {
    let in_ascii = |name: &String| {
        ascii_name(name).ok_or_else(|| Refusal::of(name, "a family's letters are Latin or Greek"))
    };
    let names = letters(ranges, body).iter().map(in_ascii);
    let names = names.collect::<Result<Vec<_>, _>>()?;
    let mut parts = match body {
        Body::Triples(n) => return Ok(format!("triples n={n}")),
        Body::System(system) => vec![format!("system {}", clauses(&system.clauses, &names))],
        Body::Extend(tuple) => vec![
            format!("extend {}", formulas(&tuple.elements, &names).join(", ")),
            format!("n={}", tuple.n.written(&names)),
        ],
    };
    parts.push(format!("for {}", names[0]));
    for (name, ends) in names[1..].iter().zip(&ranges.inner) {
        parts.push(format!("for {name}={}", formulas(ends, &names).join("..")));
    }
    parts.extend(typed(body, &names).iter().map(|it| format!("expect {it}")));
    Ok(parts.join("; "))
}

/// For a tuple: d₊ and d₋ if n may be a square, an element, and then those that were typed.
pub fn expectations(ranges: &Ranges, body: &Body) -> Vec<Expectation> {
    let (built_in, prefix): (&[&str], _) = match body {
        Body::System(_) => (&[], ""),
        _ if body.expects_regular() => (&["regular d+", "regular d-", "d is an element"], "d="),
        _ => (&["d is an element"], "d="),
    };
    let typed = typed(body, letters(ranges, body));
    let built_in = built_in.iter().map(|&text| (text.into(), false));
    let all = built_in.chain(typed.iter().map(|text| (format!("{prefix}{text}"), true)));
    all.map(|(text, is_typed)| Expectation { text, is_typed })
        .collect()
}

pub fn settled(body: &Body) -> String {
    let kinds = |has_typed: bool| match (body.expects_regular(), has_typed) {
        (true, true) => "regular, an element already, or as expected",
        (true, false) => "regular, or an element already",
        (false, true) => "an element already, or as expected",
        (false, false) => "an element already",
    };
    match body {
        Body::System(system) if system.expected.is_empty() => "no instance has a solution".into(),
        Body::System(_) => "no instance has a solution but those expected".into(),
        Body::Extend(tuple) => format!(
            "every d > 0 that extends one of these tuples is {}",
            kinds(!tuple.expected.is_empty())
        ),
        Body::Triples(n) => format!(
            "every d > 0 that extends a D({n})-triple with its greatest element in this range is {}",
            kinds(false)
        ),
    }
}

fn letters<'a>(ranges: &'a Ranges, body: &'a Body) -> &'a [String] {
    match body {
        Body::System(system) => &system.letters,
        _ => &ranges.names,
    }
}

fn typed(body: &Body, names: &[String]) -> Vec<String> {
    match body {
        Body::System(system) => (system.expected.iter().map(|it| clauses(it, names))).collect(),
        Body::Extend(tuple) => formulas(&tuple.expected, names),
        Body::Triples(_) => Vec::new(),
    }
}

fn formulas(formulas: &[Formula], names: &[String]) -> Vec<String> {
    formulas.iter().map(|it| it.written(names)).collect()
}

fn clauses(clauses: &[Clause], names: &[String]) -> String {
    Vec::from_iter(clauses.iter().map(|it| it.written(names))).join(", ")
}
