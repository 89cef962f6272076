//! Walks through nested ranges, in order.

use crate::{family::Ranges, outcome::Undecided};

pub enum Step {
    /// Instances that differ only in the last parameter, which runs up to `last`.
    Run { first: Vec<i128>, last: i128 },
    /// An inner range has no value here.
    Broken(Undecided),
}

pub struct Cursor<'a> {
    ranges: &'a Ranges,
    /// The values of the parameters that are in use. The last is still to be visited.
    values: Vec<i128>,
    ends: Vec<[i128; 2]>,
}

impl<'a> Cursor<'a> {
    pub fn new(ranges: &'a Ranges, from: i128, to: i128) -> Self {
        Self {
            ranges,
            values: vec![from],
            ends: vec![[from, to]],
        }
    }

    /// The value of the axis that is next, or under way.
    pub fn axis(&self) -> Option<i128> {
        self.values.first().copied()
    }

    fn is_done(&self) -> bool {
        self.values.is_empty()
    }

    /// How far it has come, from 0 to 1.
    pub fn position(&self) -> f64 {
        let levels = self.values.iter().zip(&self.ends).rev();
        levels.fold(f64::from(self.is_done()), |inner, (value, [low, high])| {
            ((value - low) as f64 + inner) / (high - low + 1) as f64
        })
    }

    /// The next instances. Each takes 1 of the budget, and so does each inner range that is entered.
    pub fn take(&mut self, mut budget: u64) -> Vec<Step> {
        let mut steps = Vec::new();
        while budget > 0 && !self.is_done() {
            let depth = self.values.len();
            let (value, end) = (self.values[depth - 1], self.ends[depth - 1][1]);
            if depth == self.ranges.names.len() {
                let count = (end - value + 1).min(budget.into());
                let (first, last) = (self.values.clone(), value + count - 1);
                steps.push(Step::Run { first, last });
                budget -= count as u64;
                self.pass(count);
                continue;
            }
            budget -= 1;
            match self.ranges.after(&self.values) {
                Ok([low, high]) if low > high => self.pass(1),
                Ok(ends) => {
                    self.values.push(ends[0]);
                    self.ends.push(ends);
                }
                Err(reason) => {
                    let instance = self.values.clone();
                    steps.push(Step::Broken(Undecided { instance, reason }));
                    self.pass(1);
                }
            }
        }
        steps
    }

    /// Passes so many values of the last parameter, and leaves each range that is then used up.
    fn pass(&mut self, mut count: i128) {
        while let (Some(value), Some([_, end])) = (self.values.last_mut(), self.ends.last()) {
            *value += count;
            if *value <= *end {
                return;
            }
            self.values.pop();
            self.ends.pop();
            count = 1;
        }
    }
}
