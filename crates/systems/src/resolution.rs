//! What is known of a question, and why.

use std::fmt;

use pellsweep_solver::{Cancelled, Control, with_default_rounding};
use rug::Integer;

use crate::{
    case::Case,
    conic::Classes,
    family::{Listed, SolutionFamily},
    linked::{self, Argument},
    pair,
    question::Question,
    system::System,
    work::{Stop, Work},
};

/// How a question was settled. Over several questions the greatest counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    /// There are no solutions but those listed.
    Complete,
    /// There are infinitely many, and all lie in the families listed or are listed as isolated.
    Infinite,
    /// The question is past the limits of the work or of the method. No list of solutions is proved.
    Undecided,
}

impl Verdict {
    /// `complete`, `infinite` or `undecided`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Complete => "complete",
            Self::Infinite => "infinite",
            Self::Undecided => "undecided",
        }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// The solutions of a [`Question`]. `Display` shows them with the proof. A solution has a value for each
/// of [`Question::letters`].
#[derive(Clone, Debug)]
pub struct Resolution {
    pub(crate) question: Question,
    /// The question as a system, if it is one.
    pub(crate) system: Option<System>,
    pub(crate) outcome: Result<Proved, Open>,
}

#[derive(Clone, Debug)]
pub(crate) struct Proved {
    pub listed: Listed,
    pub proof: Proof,
    pub probable_primes: Vec<Integer>,
}

#[derive(Clone, Debug)]
pub(crate) enum Proof {
    /// For a system as it was given. It speaks of [`System::eliminated`], where there is such a system.
    Pair(Case),
    Choices(Vec<Argument>),
}

#[derive(Clone, Debug)]
pub(crate) struct Open {
    reason: String,
    found: Vec<Vec<Integer>>,
}

impl Question {
    /// Finds every solution in integers. It blocks, for milliseconds as a rule.
    pub fn solve(&self, control: &Control) -> Result<Resolution, Cancelled> {
        with_default_rounding(|| self.resolve(Work::new(control)))
    }

    /// The same answer if it takes about 10 ms of work at most, and otherwise `None`. It spares a
    /// caller the thread that a long call needs to be cancelled from.
    pub fn solve_briefly(&self) -> Option<Resolution> {
        with_default_rounding(|| self.resolve(Work::brief(&Control::default())).ok())
    }

    fn resolve(&self, mut work: Work) -> Result<Resolution, Cancelled> {
        let (system, mut classes) = (self.system(), Classes::default());
        work.hints.clone_from(&self.factors);
        let outcome = match self.prove(system.as_ref(), &mut classes, &mut work) {
            Ok((listed, proof)) => Ok(Proved {
                listed,
                proof,
                probable_primes: std::mem::take(&mut work.probable_primes),
            }),
            Err(Stop::Undecided(reason)) => {
                work.keep_to_reserve();
                let found = linked::search(self, &mut classes, &mut work).map_err(|_| Cancelled)?;
                Err(Open { reason, found })
            }
            Err(Stop::Cancelled) => return Err(Cancelled),
        };
        work.go_on().map_err(|_| Cancelled)?;
        Ok(Resolution {
            question: self.clone(),
            system,
            outcome,
        })
    }

    /// A system is first tried as it was given. If nothing serves, the reason is that attempt's.
    fn prove(
        &self,
        system: Option<&System>,
        classes: &mut Classes,
        work: &mut Work,
    ) -> Result<(Listed, Proof), Stop> {
        let first_stop = match system.map(|system| pair::decide(system, classes, work)) {
            Some(Ok((listed, case))) => return Ok((listed, Proof::Pair(case))),
            Some(Err(stop)) => Some(stop),
            None => None,
        };
        work.go_on()?;
        match linked::decide(self, classes, work) {
            Ok((listed, arguments)) => Ok((listed, Proof::Choices(arguments))),
            Err(Stop::Cancelled) => Err(Stop::Cancelled),
            Err(stop) => Err(first_stop.unwrap_or(stop)),
        }
    }
}

impl Resolution {
    /// The question that was solved.
    pub fn question(&self) -> &Question {
        &self.question
    }

    /// Whether the solutions are finitely many, infinitely many, or unknown.
    pub fn verdict(&self) -> Verdict {
        match &self.outcome {
            Err(_) => Verdict::Undecided,
            Ok(proved) if proved.listed.families.is_empty() => Verdict::Complete,
            Ok(_) => Verdict::Infinite,
        }
    }

    /// In rising order: every solution if the verdict is complete, the first few if it is infinite,
    /// and `None` if it is undecided. A letter that occurs only squared is listed from 0 up.
    pub fn solutions(&self) -> Option<&[Vec<Integer>]> {
        Some(self.outcome.as_ref().ok()?.listed.solutions())
    }

    /// If the verdict is infinite, families that hold every solution but the [isolated](Self::isolated)
    /// ones. Otherwise none.
    pub fn families(&self) -> &[SolutionFamily] {
        let proved = self.outcome.as_ref();
        proved.map_or(&[], |proved| &proved.listed.families)
    }

    /// If the verdict is infinite, the solutions that are given one by one beside the families.
    pub fn isolated(&self) -> &[Vec<Integer>] {
        match &self.outcome {
            Ok(Proved { listed, .. }) if !listed.families.is_empty() => &listed.points,
            _ => &[],
        }
    }

    /// Why the verdict is undecided.
    pub fn reason(&self) -> Option<&str> {
        self.outcome.as_ref().err().map(|open| &*open.reason)
    }

    /// If the verdict is undecided, up to 100 solutions that a search found. There may be more.
    pub fn unproved_solutions(&self) -> Option<&[Vec<Integer>]> {
        self.outcome.as_ref().err().map(|open| &*open.found)
    }

    /// Factors past 2⁶⁴ that the proof takes for primes, because they pass the Baillie–PSW test. The
    /// checker of certificates proves them.
    pub fn probable_primes(&self) -> &[Integer] {
        let proved = self.outcome.as_ref();
        proved.map_or(&[], |proved| &proved.probable_primes)
    }
}
