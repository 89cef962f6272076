//! The extensions of a Diophantine tuple.

use std::fmt;

use pellsweep_solver::{Cancelled, Control};
use rug::Integer;
use serde::Serialize;

use crate::{Extensions, Triple, TripleError, Verdict};

/// Three or more different positive integers, and the n of the property D(n).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tuple {
    triple: Triple,
    notes: Vec<String>,
}

impl Tuple {
    /// The elements may come in any order. They need not have the property D(n) themselves: see
    /// [`warning`](Self::warning).
    pub fn new(elements: Vec<Integer>, n: Integer) -> Result<Self, TripleError> {
        let count = elements.len();
        let elements = elements.try_into().map_err(|_| TripleError::Count(count))?;
        Ok(Self {
            triple: Triple::new(elements, n)?,
            notes: Vec::new(),
        })
    }

    /// With remarks on how a text was read, which the JSON repeats under `notes`.
    pub fn with_notes(mut self, notes: impl IntoIterator<Item = String>) -> Self {
        self.notes.extend(notes);
        self
    }

    /// The remarks on how a text was read.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// A sentence that says why the elements lack the property D(n), if they do.
    pub fn warning(&self) -> Option<String> {
        let ([first, second], n) = (self.triple.failing_pair()?, &self.triple.n);
        Some(format!(
            "this is no D({n})-triple, since {first}·{second}{n:+} is no square"
        ))
    }

    /// Finds every d > 0 for which e·d + n is a square for each element e.
    pub fn extend(&self, control: &Control) -> Result<TupleExtensions, Cancelled> {
        Ok(TupleExtensions {
            extensions: self.triple.extend(control)?,
            notes: self.notes.clone(),
        })
    }
}

/// The extensions of a tuple. `Display` shows them with the proof.
#[derive(Clone, Debug, Serialize)]
pub struct TupleExtensions {
    #[serde(flatten)]
    extensions: Extensions,
    notes: Vec<String>,
}

impl TupleExtensions {
    /// Complete or undecided.
    pub fn verdict(&self) -> Verdict {
        self.extensions.verdict()
    }

    /// The certificate. A file may hold several, one after another.
    pub fn certificate(&self) -> String {
        self.extensions.certificate()
    }
}

impl fmt::Display for TupleExtensions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.extensions.fmt(f)
    }
}
