//! The choice of method.

use std::{fmt, str::FromStr};

/// How a b is settled.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Method {
    /// Hilgart and Ziegler's method, one b at a time, extended to every a ≥ 2.
    Paper,
    /// This project's method, for a whole range at once. Proved in Coq, not peer-reviewed.
    Gap,
}

impl Method {
    /// The name used on the command line, in JSON and in SQL.
    pub fn name(self) -> &'static str {
        match self {
            Self::Paper => "paper",
            Self::Gap => "gap",
        }
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A name that is neither `paper` nor `gap`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown method {0:?}: use paper or gap")]
pub struct UnknownMethod(String);

impl FromStr for Method {
    type Err = UnknownMethod;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        [Self::Paper, Self::Gap]
            .into_iter()
            .find(|method| text.trim().eq_ignore_ascii_case(method.name()))
            .ok_or_else(|| UnknownMethod(text.chars().take(40).collect()))
    }
}
