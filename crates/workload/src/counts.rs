//! What a family of systems counts beside its tally.

use std::ops::AddAssign;

/// Each is a sum over the instances, so they add up over ranges.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    /// The solutions of the instances that are complete.
    pub solutions: u64,
    /// The instances that were passed over, since their elements are not distinct and positive.
    pub skipped: u64,
    /// Those whose elements lack the property D(n).
    pub not_tuples: u64,
    /// How often each of the family's expectations was met, in their order.
    pub met: Vec<u64>,
}

impl Counts {
    /// All of them in one list, as the wire and the database hold them.
    pub fn to_list(&self) -> Vec<u64> {
        [
            &[self.solutions, self.skipped, self.not_tuples],
            &self.met[..],
        ]
        .concat()
    }

    /// Reads such a list.
    pub fn from_list(list: &[u64]) -> Option<Self> {
        let (&[solutions, skipped, not_tuples], met) = list.split_first_chunk()?;
        Some(Self {
            solutions,
            skipped,
            not_tuples,
            met: met.into(),
        })
    }

    /// What is left without a part, if they can have held it.
    pub fn without(&self, part: &Self) -> Option<Self> {
        let pairs = self.to_list().into_iter().zip(part.to_list());
        let left: Option<Vec<_>> = pairs.map(|(all, part)| all.checked_sub(part)).collect();
        Self::from_list(&left?)
    }
}

impl AddAssign<&Self> for Counts {
    fn add_assign(&mut self, other: &Self) {
        let own = [&mut self.solutions, &mut self.skipped, &mut self.not_tuples];
        for (own, more) in own.into_iter().chain(&mut self.met).zip(other.to_list()) {
            *own = own.saturating_add(more);
        }
    }
}
