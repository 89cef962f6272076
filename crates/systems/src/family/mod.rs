//! Infinite families of solutions, which congruences and side conditions pick from a curve (sections 5
//! and 8 of `docs/systems-proof.md`).

mod along_orbits;
mod along_progressions;
mod curve;
mod listing;
mod members;
mod recurrence;

use std::fmt;

pub(crate) use along_orbits::along_orbits;
pub(crate) use along_progressions::along_progressions;
pub(crate) use curve::{Constraint, Curve};
pub(crate) use listing::{Listed, Listing};
pub use members::SolutionFamily;
pub(crate) use members::smallest;
pub use recurrence::Recurrence;

use crate::system::{Solution, three};

/// Infinitely many solutions of a [`System`](crate::System). `Display` describes them.
#[derive(Clone, Debug)]
pub struct Family(pub(crate) SolutionFamily);

impl Family {
    /// The members whose parameter and free letters are at most `reach` in size, in rising order.
    /// A member whose power of the unit has more than 30 000 bits is left out.
    pub fn members(&self, reach: u32) -> Vec<Solution> {
        three(&self.0.members(reach))
    }

    /// Up to ten members with the smallest values, in rising order.
    pub fn first_members(&self) -> Vec<Solution> {
        three(self.0.first_members())
    }

    /// See [`SolutionFamily::recurrences`].
    pub fn recurrences(&self) -> Option<Vec<Option<Recurrence>>> {
        self.0.recurrences()
    }
}

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
