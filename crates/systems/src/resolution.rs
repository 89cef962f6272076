//! The answer to a question.

use std::fmt;

use pellsweep_solver::{Cancelled, Control};
use serde::Serialize;

use crate::{Answer, Question, Verdict};

/// The solutions of a [`Question`]. `Display` shows them with the proof.
#[derive(Clone, Debug, Serialize)]
pub struct Resolution {
    #[serde(flatten)]
    answer: Option<Answer>,
    notes: Vec<String>,
}

impl Question {
    /// Finds every solution in integers. It blocks, for milliseconds as a rule.
    pub fn solve(&self, control: &Control) -> Result<Resolution, Cancelled> {
        Ok(Resolution {
            answer: self.system().map(|s| s.solve(control)).transpose()?,
            notes: self.notes().into(),
        })
    }
}

impl Resolution {
    /// Whether the solutions are finitely many, infinitely many, or unknown.
    pub fn verdict(&self) -> Verdict {
        self.answer
            .as_ref()
            .map_or(Verdict::Undecided, Answer::verdict)
    }

    /// The certificate. A file may hold several, one after another.
    pub fn certificate(&self) -> String {
        self.answer
            .as_ref()
            .map_or("verdict undecided\n".into(), Answer::certificate)
    }
}

impl fmt::Display for Resolution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.answer {
            Some(answer) => answer.fmt(f),
            None => f.write_str("verdict   undecided: nothing is proved"),
        }
    }
}
