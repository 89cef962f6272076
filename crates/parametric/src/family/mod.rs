//! What a family is. Its parts are in a canonical form, so equal families are equal values.

mod body;
mod clause;
mod ranges;
mod system;
mod tuple;
mod words;

use std::sync::Arc;

pub(crate) use body::Body;
pub(crate) use clause::{Clause, Values};
pub use ranges::MAX_INSTANCES_PER_VALUE;
pub(crate) use ranges::{Ranges, as_parameter};
pub(crate) use system::SystemFamily;
pub(crate) use tuple::{TupleFamily, whole};
pub use words::Expectation;

use crate::{
    refusal::{Refusal, refuse},
    triples::{self, MAX_C},
};

/// Rough seconds of one core for a triple, and for an instance of any other family.
const SECONDS_PER_TRIPLE: f64 = 1e-5;
const SECONDS_PER_INSTANCE: f64 = 5e-5;

/// A family with its expectations, but without the range of its axis. `Display` and `FromStr` give and
/// read its *key*, one line of ASCII that no other family has.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Parametric(Arc<Parts>);

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Parts {
    key: String,
    names: Vec<String>,
    expectations: Vec<Expectation>,
    ranges: Ranges,
    body: Body,
}

/// The command that a family belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// Equations with parameters.
    System,
    /// A tuple with parameters.
    Extend,
    /// Every D(n)-triple.
    Triples {
        /// The n of the property D(n).
        n: i64,
    },
}

impl Parametric {
    pub(crate) fn new(ranges: Ranges, body: Body) -> Result<Self, Refusal> {
        let names = match body {
            Body::Triples(_) => ["c", "a", "b"].map(String::from).into(),
            _ => ranges.names.clone(),
        };
        Ok(Self(Arc::new(Parts {
            key: words::key(&ranges, &body)?,
            expectations: words::expectations(&ranges, &body),
            names,
            ranges,
            body,
        })))
    }

    pub(crate) fn ranges(&self) -> &Ranges {
        &self.0.ranges
    }

    pub(crate) fn body(&self) -> &Body {
        &self.0.body
    }

    /// Its command.
    pub fn form(&self) -> Form {
        match *self.body() {
            Body::System(_) => Form::System,
            Body::Extend(_) => Form::Extend,
            Body::Triples(n) => Form::Triples { n },
        }
    }

    /// The names of an instance's parameters. The first is the axis.
    pub fn parameter_names(&self) -> &[String] {
        &self.0.names
    }

    /// In the order of [`Counts::met`](crate::Counts::met).
    pub fn expectations(&self) -> &[Expectation] {
        &self.0.expectations
    }

    /// What the verdict `settled` proves, as a clause.
    pub fn settled(&self) -> String {
        words::settled(self.body())
    }

    /// Whether this range of the axis can be swept. If so, every part of it can.
    pub fn check_range(&self, from: i128, to: i128) -> Result<(), Refusal> {
        self.ranges().check(from, to)?;
        match self.body() {
            Body::Triples(_) if from < 1 => refuse(format!(
                "the greatest element of a triple is positive, so the range cannot start at {from}"
            )),
            Body::Triples(_) if to > i128::from(MAX_C) => {
                refuse(format!("c = {to} is past the limit of 10^12 for triples"))
            }
            _ => Ok(()),
        }
    }

    /// Whether these are the parameters of an instance, for some range of the axis.
    pub fn contains(&self, instance: &[i128]) -> bool {
        match (self.body(), instance) {
            (&Body::Triples(n), &[c, a, b]) => triples::is_triple(n, [a, b, c]),
            (Body::Triples(_), _) => false,
            _ => self.ranges().contains(instance),
        }
    }

    /// Rough seconds of one core for a range. They add up however it is cut.
    pub fn work(&self, from: i128, to: i128) -> f64 {
        match *self.body() {
            Body::Triples(n) => {
                let up_to = |c: f64| triples::rough_count(n, c.max(0.0));
                (up_to(to as f64) - up_to(from as f64 - 1.0)) * SECONDS_PER_TRIPLE
            }
            _ => self.ranges().rough_count(from, to) * SECONDS_PER_INSTANCE,
        }
    }
}

impl std::fmt::Display for Parametric {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(&self.0.key)
    }
}
