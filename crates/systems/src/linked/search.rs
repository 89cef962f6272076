//! A search for solutions of a question that could not be decided. It proves nothing about the rest.

use std::collections::BTreeSet;

use rug::Integer;

use super::choice::{Choice, Choices};
use crate::{
    conic::Classes,
    family::smallest,
    question::Question,
    shape::Shape,
    work::{Stop, Work, digits},
};

/// Each letter is tried up to this size.
const REACH: i32 = 1000;
/// The solutions of each Pell equation are tried up to this many bits.
const PELL_BITS: u32 = 333;
/// The most solutions that are given, and the most digits that are kept to pick them from.
const MOST: (usize, u64) = (100, 2_000_000);

/// The smallest that it finds with the work that is left, in rising order.
pub fn search(
    question: &Question,
    classes: &mut Classes,
    work: &mut Work,
) -> Result<Vec<Vec<Integer>>, Stop> {
    let mut search = Search {
        question,
        only_squared: question.only_squared(),
        found: BTreeSet::new(),
        digits: 0,
    };
    match search.run(classes, work) {
        Err(Stop::Cancelled) => Err(Stop::Cancelled),
        _ => Ok(smallest(search.found.into_iter().collect(), MOST.0)),
    }
}

struct Search<'a> {
    question: &'a Question,
    only_squared: Vec<bool>,
    found: BTreeSet<Vec<Integer>>,
    digits: u64,
}

impl Search<'_> {
    fn run(&mut self, classes: &mut Classes, work: &mut Work) -> Result<(), Stop> {
        let mut choices = Vec::from_iter(Choices::of(self.question).all(work)?);
        for size in 0..=REACH {
            for (letter, choice) in
                (0..self.only_squared.len()).flat_map(|l| choices.iter().map(move |c| (l, c)))
            {
                self.try_value(choice, letter, size.into(), work)?;
                if !self.only_squared[letter] {
                    self.try_value(choice, letter, (-size).into(), work)?;
                }
            }
        }
        for choice in &mut choices {
            choice.eliminate(work)?;
            for link in &choice.links {
                let shape = link.separated().map(|(equation, _)| Shape::of(&equation));
                if let Some(Shape::Pell(conic)) = shape
                    && let Ok(Some(orbits)) = classes.of(&conic, work)
                {
                    let bound = Integer::from(1) << PELL_BITS;
                    orbits.search(&bound, work, |x| {
                        self.try_value(choice, link.letters[0], x, work)
                    })?;
                }
            }
        }
        Ok(())
    }

    fn try_value(
        &mut self,
        choice: &Choice,
        letter: usize,
        value: Integer,
        work: &Work,
    ) -> Result<(), Stop> {
        let mut found = Vec::new();
        choice.spread(
            vec![None; self.only_squared.len()],
            (letter, value),
            &mut found,
            work,
        )?;
        for assignment in found {
            let values = assignment.into_iter().zip(&self.only_squared);
            let values =
                values.map(|(value, &unsigned)| value.map(|n| if unsigned { n.abs() } else { n }));
            if let Some(solution) = Option::<Vec<_>>::from_iter(values)
                && self.question.meets_conditions(&solution)
            {
                self.digits += solution.iter().map(digits).sum::<u64>();
                work.allow(self.digits, MOST.1, "the search finds too much")?;
                self.found.insert(solution);
            }
        }
        Ok(())
    }
}
