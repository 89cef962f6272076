//! A family from the words that were typed, or from its key. Both go through the same readers.

mod letters;
mod system;
mod tuple;

use std::str::FromStr;

use letters::{Notes, read_ranges};
use pellsweep_notation::{Cause, Formula, MAX_DIGITS, excerpt};
use pellsweep_systems::TripleError;
use rug::Integer;

use crate::{
    family::{Body, Parametric, Ranges},
    refusal::{Refusal, refuse},
    triples::MAX_N,
};

/// The longest key.
pub const MAX_KEY_BYTES: usize = 2000;

/// A sweep as it was asked for. Its range can be swept.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Request {
    /// What to sweep.
    pub family: Parametric,
    /// The first value of the axis.
    pub from: i128,
    /// The last.
    pub to: i128,
    /// Says how each text with two readings was read. Show these to the user.
    pub notes: Vec<String>,
}

fn texts(given: &[impl AsRef<str>]) -> Vec<&str> {
    given.iter().map(AsRef::as_ref).collect()
}

impl Parametric {
    /// From equations and side conditions, ranges such as `k=2..1e6`, and conditions such as `z=0`.
    pub fn system(
        equations: &[impl AsRef<str>],
        ranges: &[impl AsRef<str>],
        expected: &[impl AsRef<str>],
    ) -> Result<Request, Refusal> {
        Request::system(&texts(equations), &texts(ranges), &texts(expected))?.checked()
    }

    /// From elements, the n of the property D(n), ranges such as `k=2..1e6`, and expressions for d.
    pub fn extend(
        elements: &[impl AsRef<str>],
        n: &str,
        ranges: &[impl AsRef<str>],
        expected: &[impl AsRef<str>],
    ) -> Result<Request, Refusal> {
        Request::extend(&texts(elements), n, &texts(ranges), &texts(expected))?.checked()
    }

    /// The D(n)-triples whose greatest element is in a range.
    pub fn triples(n: &str, from: &str, to: &str) -> Result<Request, Refusal> {
        Request::triples(n, from, to)?.checked()
    }
}

impl Request {
    fn new(
        ranges: Ranges,
        body: Body,
        [from, to]: [i128; 2],
        notes: Notes,
    ) -> Result<Self, Refusal> {
        Ok(Self {
            family: Parametric::new(ranges, body)?,
            from,
            to,
            notes: notes.0,
        })
    }

    fn system(equations: &[&str], ranges: &[&str], expected: &[&str]) -> Result<Self, Refusal> {
        let mut notes = Notes::default();
        let (ranges, ends) = read_ranges(ranges, &mut notes)?;
        let system = system::read(equations, &ranges, expected, &mut notes)?;
        Self::new(ranges, Body::System(system.into()), ends, notes)
    }

    fn extend(
        elements: &[&str],
        n: &str,
        ranges: &[&str],
        expected: &[&str],
    ) -> Result<Self, Refusal> {
        let mut notes = Notes::default();
        let (ranges, ends) = read_ranges(ranges, &mut notes)?;
        let tuple = tuple::read(elements, n, &ranges, expected, &mut notes)?;
        Self::new(ranges, Body::Extend(tuple), ends, notes)
    }

    fn triples(n: &str, from: &str, to: &str) -> Result<Self, Refusal> {
        let mut notes = Notes::default();
        let (n, ends) = (
            notes.integer(n)?,
            [notes.integer(from)?, notes.integer(to)?],
        );
        if n == 0 {
            return refuse(TripleError::ZeroN.to_string());
        } else if n.abs() > i128::from(MAX_N) {
            return refuse(format!("n = {n} is past the limit of 10^8 for triples"));
        }
        let (names, inner) = (vec!["c".into()], Vec::new());
        Self::new(
            Ranges { names, inner },
            Body::Triples(n as i64),
            ends,
            notes,
        )
    }

    /// Fails unless the sweep makes sense, and other machines will read its key as this family.
    fn checked(self) -> Result<Self, Refusal> {
        let (family, key) = (&self.family, self.family.to_string());
        family.check_range(self.from, self.to)?;
        let extents = family.ranges().extents(self.from, self.to)?;
        if let Some(empty) = extents.iter().find(|extent| extent.count < 1) {
            let name = empty.name;
            return refuse(format!("the range of {name} is reversed, and has no value"));
        } else if key.len() > MAX_KEY_BYTES {
            return refuse(format!(
                "written out, this family is longer than the limit of {MAX_KEY_BYTES} bytes"
            ));
        } else if key.parse().as_ref() != Ok(family) {
            return refuse(format!(
                "'{}' does not read back as this family; use plain letters, with an index as in x_2",
                excerpt(&key)
            ));
        }
        for end in [self.from, self.to] {
            (0..2).try_for_each(|side| refuse_too_large(family, end, side))?;
        }
        Ok(self)
    }
}

/// Tries the instance at this value of the axis that has each inner parameter at its first value, or
/// each at its last. Elsewhere a number that is too large leaves its instance undecided.
fn refuse_too_large(family: &Parametric, at: i128, side: usize) -> Result<(), Refusal> {
    let (ranges, mut instance) = (family.ranges(), vec![at]);
    while instance.len() < ranges.names.len() {
        match ranges.after(&instance) {
            Ok(ends) if ends[0] <= ends[1] => instance.push(ends[side]),
            _ => return Ok(()),
        }
    }
    let formulas: Vec<&Formula> = match family.body() {
        Body::System(system) => {
            let sums = system.clauses.iter().flat_map(|clause| &clause.sums);
            sums.flat_map(|sum| sum.values()).collect()
        }
        Body::Extend(tuple) => tuple.elements.iter().chain([&tuple.n]).collect(),
        Body::Triples(_) => Vec::new(),
    };
    let limit = Integer::from(Integer::u_pow_u(10, MAX_DIGITS));
    let is_too_large = |formula: &&Formula| match formula.value(&instance) {
        Ok(value) => value.numer().cmp_abs(&limit).is_ge() || *value.denom() >= limit,
        Err(cause) => cause == Cause::TooLarge,
    };
    let Some(formula) = formulas.into_iter().find(is_too_large) else {
        return Ok(());
    };
    let named = ranges.names.iter().zip(&instance);
    let named = Vec::from_iter(named.map(|(name, value)| format!("{name} = {value}")));
    refuse(format!(
        "{} is too large at {}: {}; narrow the range",
        excerpt(&formula.written(&ranges.names)),
        named.join(", "),
        Cause::TooLarge
    ))
}

/// Reads a key, and no other way to write the family.
impl FromStr for Parametric {
    type Err = Refusal;

    fn from_str(key: &str) -> Result<Self, Refusal> {
        let no_key = || Refusal(format!("'{}' is not the key of a family", excerpt(key)));
        if key.len() > MAX_KEY_BYTES {
            return Err(no_key());
        }
        let (form, rest) = key.split_once(' ').ok_or_else(no_key)?;
        let parts = Vec::from_iter(rest.split("; "));
        let all = |word| Vec::from_iter(parts.iter().filter_map(|part| part.strip_prefix(word)));
        let (n, mut ranges) = (all("n=").concat(), all("for "));
        let axis = format!("{}=0..0", ranges.first().unwrap_or(&""));
        if let Some(first) = ranges.first_mut() {
            *first = &axis;
        }
        let request = match form {
            "system" => Request::system(&parts[..1], &ranges, &all("expect ")),
            "extend" => Request::extend(&parts[..1], &n, &ranges, &all("expect ")),
            "triples" => Request::triples(&n, "1", "1"),
            _ => Err(no_key()),
        };
        let family = request.ok().map(|request| request.family);
        family.filter(|it| it.to_string() == key).ok_or_else(no_key)
    }
}
