//! The answer to a system: a [`Resolution`] whose solutions have three values.

use pellsweep_solver::{Cancelled, Control};
use rug::Integer;

use crate::{
    family::Family,
    question::Question,
    resolution::{Resolution, Verdict},
    system::{Solution, System, three},
};

/// The solutions of a system. `Display` shows them with the proof.
#[derive(Clone, Debug)]
pub struct Answer {
    resolution: Resolution,
    solutions: Option<Vec<Solution>>,
    families: Vec<Family>,
}

impl System {
    /// Finds every solution in integers. It blocks, for milliseconds as a rule.
    pub fn solve(&self, control: &Control) -> Result<Answer, Cancelled> {
        Question::from(self.clone()).solve(control).map(Answer::new)
    }
}

impl Answer {
    /// The question must be a system.
    pub(crate) fn new(resolution: Resolution) -> Self {
        Self {
            solutions: resolution.solutions().map(three),
            families: resolution.families().iter().cloned().map(Family).collect(),
            resolution,
        }
    }

    /// The same answer, in the form that any [`Question`] gets.
    pub fn resolution(&self) -> &Resolution {
        &self.resolution
    }

    /// The system that was solved.
    pub fn system(&self) -> &System {
        let system = self.resolution.system.as_ref();
        system.expect("the question is a system")
    }

    /// Whether the solutions are finitely many, infinitely many, or unknown.
    pub fn verdict(&self) -> Verdict {
        self.resolution.verdict()
    }

    /// In rising order: every solution if the verdict is complete, the first few if it is infinite,
    /// and `None` if it is undecided. A letter that occurs only squared is listed from 0 up.
    pub fn solutions(&self) -> Option<&[Solution]> {
        self.solutions.as_deref()
    }

    /// If the verdict is infinite, families that hold every solution. Otherwise none.
    pub fn families(&self) -> &[Family] {
        &self.families
    }

    /// Why the verdict is undecided.
    pub fn reason(&self) -> Option<&str> {
        self.resolution.reason()
    }

    /// Factors past 2⁶⁴ that the proof takes for primes, because they pass the Baillie–PSW test. The
    /// checker of certificates proves them.
    pub fn probable_primes(&self) -> &[Integer] {
        self.resolution.probable_primes()
    }
}
