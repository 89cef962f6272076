//! Answers for people: labelled lines.

use std::fmt;

use rug::Integer;

use super::{
    equations::{counted, signed},
    proof,
};
use crate::{
    answer::Answer,
    family::smallest,
    polynomial::Polynomial,
    question::Question,
    resolution::{Resolution, Verdict},
    triple::Extensions,
    tuple::TupleExtensions,
};

const WIDTH: usize = 88;
const MEMBERS_SHOWN: usize = 3;

impl Question {
    /// The places of the letters, in the order of the alphabet.
    fn alphabetical(&self) -> Vec<usize> {
        let mut order = Vec::from_iter(0..self.letters.len());
        order.sort_by_key(|&place| &self.letters[place]);
        order
    }

    /// Items that belong to the letters, in the order of the alphabet, and in brackets if there are several.
    fn tuple(&self, items: &[impl fmt::Display]) -> String {
        let order = self.alphabetical().into_iter();
        let list = Vec::from_iter(order.map(|place| items[place].to_string())).join(", ");
        if items.len() == 1 {
            list
        } else {
            format!("({list})")
        }
    }

    fn named(&self, solution: &[Integer]) -> String {
        format!("{} = {}", self.tuple(&self.letters), self.tuple(solution))
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.resolution().fmt(f)
    }
}

impl fmt::Display for Resolution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        working(f, self)?;
        let (question, only_squared) = (&self.question, self.question.only_squared());
        let places = question
            .alphabetical()
            .into_iter()
            .filter(|&place| only_squared[place]);
        let unsigned = Vec::from_iter(places.map(|place| &*question.letters[place])).join(", ");
        let unless_signed = |words: String| {
            if unsigned.is_empty() {
                String::new()
            } else {
                words
            }
        };
        let meaning = match (self.verdict(), self.solutions().map_or(0, <[_]>::len)) {
            (Verdict::Complete, 0) => "no solution in integers".into(),
            (Verdict::Complete, count) => format!(
                "exactly {} in integers{}",
                counted(count, "solution"),
                unless_signed(format!(" with {unsigned} ≥ 0"))
            ),
            (Verdict::Infinite, _) => format!(
                "the families hold every solution{}{}",
                if self.isolated().is_empty() {
                    ""
                } else {
                    " but the isolated"
                },
                unless_signed(format!(", up to the sign of {unsigned}"))
            ),
            (Verdict::Undecided, _) => "nothing is proved".into(),
        };
        write!(f, "verdict   {}: {meaning}", self.verdict())
    }
}

impl fmt::Display for Extensions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.extensions.fmt(f)
    }
}

impl fmt::Display for TupleExtensions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (tuple, letters) = (self.tuple(), self.resolution().question.letters());
        let (elements, n, noun) = (&tuple.elements, &tuple.n, tuple.noun());
        let list = Vec::from_iter(elements.iter().map(Integer::to_string)).join(", ");
        writeln!(f, "{noun:10}{{{list}}} with n = {}", signed(n))?;
        let squares = elements.iter().zip(letters);
        let squares =
            squares.map(|(e, x)| format!("{} = {x}²", Polynomial::line(n, e).written("d")));
        writeln!(f, "squares   {}", Vec::from_iter(squares).join(",  "))?;
        working(f, self.resolution())?;
        let values = self.values().unwrap_or_default();
        for d in values {
            write!(f, "extension d = {d}")?;
            match elements.contains(d) {
                true => writeln!(f, ", which is in the {noun} already")?,
                false => writeln!(f)?,
            }
        }
        for d in values.iter().filter(|d| !elements.contains(d)) {
            let kind = if tuple.is_regular(d) {
                "regular"
            } else {
                "irregular"
            };
            writeln!(f, "{kind:10}d = {d}")?;
        }
        for d in self.unproved_values().unwrap_or_default() {
            writeln!(f, "found     d = {d}")?;
        }
        let all = match elements.len() {
            3 => "all three".into(),
            count => format!("all {count}"),
        };
        let meaning = match self.values().map(<[_]>::len) {
            None => "nothing is proved".into(),
            Some(0) => format!("no integer d > 0 makes {all} squares"),
            Some(count) => format!(
                "{all} are squares for exactly {} d > 0",
                counted(count, "integer")
            ),
        };
        write!(f, "verdict   {}: {meaning}", self.verdict())
    }
}

/// All but the verdict.
fn working(f: &mut fmt::Formatter<'_>, resolution: &Resolution) -> fmt::Result {
    let question = &resolution.question;
    writeln!(f, "system    {question}")?;
    if resolution.verdict() == Verdict::Complete {
        for solution in resolution.solutions().unwrap_or_default() {
            writeln!(f, "solution  {}", question.named(solution))?;
        }
    }
    for solution in resolution.isolated() {
        writeln!(f, "isolated  {}", question.named(solution))?;
    }
    for family in resolution.families() {
        writeln!(f, "family    {family}")?;
        if let [first, rest @ ..] = &smallest(family.first_members().into(), MEMBERS_SHOWN)[..] {
            let rest = rest
                .iter()
                .map(|member| format!(", {}", question.tuple(member)));
            writeln!(
                f,
                "          {}{}, …",
                question.named(first),
                String::from_iter(rest)
            )?;
        }
        let recurrences = family.recurrences().unwrap_or_default();
        for place in question.alphabetical() {
            if let Some(Some(recurrence)) = recurrences.get(place)
                && let Some(written) =
                    recurrence.written(&question.letters[place], &family.parameter)
            {
                writeln!(f, "          {written}")?;
            }
        }
    }
    for (number, step) in (1..).zip(proof::steps(resolution)) {
        let mut start = format!("{:10}{number}.", if number == 1 { "proof" } else { "" });
        for line in wrapped(&step) {
            writeln!(f, "{start:12} {line}")?;
            start.clear();
        }
    }
    if let Some(reason) = resolution.reason() {
        writeln!(f, "open      {reason}")?;
    }
    if let Some(found @ [_, ..]) = resolution.unproved_solutions() {
        writeln!(f, "unproved  a search found these, and there may be more")?;
        for solution in found {
            writeln!(f, "found     {}", question.named(solution))?;
        }
    }
    Ok(())
}

/// Breaks a sentence into lines, but not next to a sign of a formula.
fn wrapped(text: &str) -> Vec<String> {
    let is_sign =
        |word: &str| ["=", "+", "−", "<", ">", "≤", "≥"].contains(&word) || word.ends_with("log");
    let words = Vec::from_iter(text.split(' '));
    let mut lines = Vec::<String>::new();
    for phrase in words
        .chunk_by(|a, b| is_sign(a) || is_sign(b))
        .map(|words| words.join(" "))
    {
        match lines.last_mut() {
            Some(line) if line.chars().count() + phrase.chars().count() < WIDTH => {
                *line += &format!(" {phrase}")
            }
            _ => lines.push(phrase),
        }
    }
    lines
}
