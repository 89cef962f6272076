//! Picks the arguments that settle each choice.

use std::{collections::BTreeSet, sync::Arc};

use rug::Integer;

use super::{
    argument::{Argument, Step},
    choice::{Assignment, Choice, Choices},
    curves::{Plan, constants, curve},
    link::{Link, as_system},
    modulus::obstruction,
};
use crate::{
    conic::{Classes, Orbits},
    family::{Listed, Listing, along_orbits, along_progressions},
    names::capitals,
    pair,
    polynomial::Polynomial,
    question::Question,
    shape::Shape,
    work::{ASSIGNMENT_WORDS, Stop, Work, words},
};

/// Every solution, and an argument for each choice.
pub fn decide(
    question: &Question,
    classes: &mut Classes,
    work: &mut Work,
) -> Result<(Listed, Vec<Argument>), Stop> {
    let mut listing = Listing::new(&question.letters, question.only_squared());
    let (choices, mut arguments) = (Choices::of(question), Vec::new());
    for mut choice in choices.all(work)? {
        let steps = choice.eliminate(work).and_then(|()| {
            let solver = Solver {
                question,
                choice: &choice,
                classes,
                work,
                steps: Vec::new(),
            };
            solver.decide(&mut listing)
        });
        let steps = match steps {
            Err(stop @ Stop::Undecided(_)) => {
                work.draw_on_reserve();
                let modulus = obstruction(choice.factors(), question.letters.len(), work);
                work.go_on()?;
                choice.forget_eliminants();
                vec![Step::Modulus(modulus.ok().flatten().ok_or(stop)?)]
            }
            steps => steps?,
        };
        arguments.push(Argument { choice, steps });
    }
    let first = listing.fill(work)?;
    Ok((listing.finish(first), arguments))
}

struct Solver<'a, 'w> {
    question: &'a Question,
    choice: &'a Choice,
    classes: &'a mut Classes,
    work: &'a mut Work<'w>,
    steps: Vec<Step>,
}

/// What is known of one part.
enum Settled {
    /// This letter has one of these values.
    Finite(usize, Vec<Integer>),
    Curve(Box<Plan>, Option<Arc<Orbits>>),
}

impl Solver<'_, '_> {
    fn decide(mut self, listing: &mut Listing) -> Result<Vec<Step>, Stop> {
        let mut assignments = vec![vec![None; self.question.letters.len()]];
        let (mut plans, mut open) = (Vec::new(), Ok(()));
        for part in self.choice.parts() {
            match self.settle(&part) {
                Ok(Settled::Finite(letter, values)) => {
                    assignments = self.spread(&assignments, letter, values)?;
                }
                Ok(Settled::Curve(plan, orbits)) => plans.push((plan, orbits)),
                Err(Stop::Cancelled) => return Err(Stop::Cancelled),
                Err(stop) => open = Err(stop),
            }
            // A part that is too hard does no harm if another has no solution.
            if assignments.is_empty() {
                return Ok(self.steps);
            }
        }
        open?;
        match &plans[..] {
            [] => self.list_points(listing, assignments)?,
            [(plan, orbits)] => self.list_curves(listing, &assignments, plan, orbits.as_ref())?,
            _ => {
                let reason = "the equations fall into two curves with no letter in common, which this method does not cover";
                return Err(Stop::Undecided(reason.into()));
            }
        }
        Ok(self.steps)
    }

    /// Tries one finite link, a curve, each two links that share a letter, and one insoluble link.
    fn settle(&mut self, part: &[usize]) -> Result<Settled, Stop> {
        let mut links = Vec::from_iter(part.iter().map(|&index| {
            let link = self.choice.links[index].oriented();
            let shape = link.separated().map(|(equation, _)| Shape::of(&equation));
            (index, link, shape)
        }));
        let costs = links
            .iter()
            .map(|(_, link, _)| link.polynomial().cost_of(&link.polynomial()));
        self.work
            .spend(costs.sum(), "there are too many equations")?;
        links.sort_by_key(|(_, link, shape)| match shape {
            Some(Shape::Finite(conic) | Shape::Pell(conic)) => conic.difficulty(),
            Some(_) => 0,
            None => link.right_side().significant_bits(),
        });

        let mut first_reason = None;
        let mut note = |stop| match stop {
            Stop::Cancelled => Err(stop),
            Stop::Undecided(_) => {
                first_reason.get_or_insert(stop);
                Ok(())
            }
        };
        for (index, link, shape) in &links {
            let values = match shape {
                Some(Shape::Few(values)) => Ok(values.clone()),
                Some(Shape::Finite(conic)) => conic.finite_values(self.work),
                None if link.right_side() != 0 => link.values_by_divisors(self.work),
                _ => continue,
            };
            match values {
                Ok(values) => return Ok(self.few(*index, link, values)),
                Err(stop) => note(stop)?,
            }
        }
        if let Some(plan) = Plan::of(self.choice, part) {
            let Shape::Pell(conic) = &plan.shape else {
                return Ok(Settled::Curve(plan.into(), None));
            };
            return Ok(match self.classes.of(conic, self.work)? {
                None => self.few(plan.driver, &plan.link, Vec::new()),
                orbits => Settled::Curve(plan.into(), orbits),
            });
        }
        for (indices, letter) in self.pairs(&links) {
            match self.pair(indices, letter) {
                Ok(Some(values)) => return Ok(Settled::Finite(letter, values)),
                Ok(None) => {}
                Err(stop) => note(stop)?,
            }
        }
        for (index, link, shape) in &links {
            if let Some(Shape::Pell(conic)) = shape {
                match self.classes.of(conic, self.work) {
                    Ok(None) => return Ok(self.few(*index, link, Vec::new())),
                    Err(Stop::Cancelled) => return Err(Stop::Cancelled),
                    _ => {}
                }
            }
        }
        let reason =
            "eliminating letters leaves a quartic or worse, which this method does not cover";
        Err(first_reason.unwrap_or(Stop::Undecided(reason.into())))
    }

    fn few(&mut self, index: usize, link: &Link, mut values: Vec<Integer>) -> Settled {
        let letter = link.letters[0];
        values.sort();
        values.dedup();
        values.retain(|value| link.allows(value));
        self.steps.push(Step::Few {
            link: index,
            letter,
            values: values.len(),
        });
        Settled::Finite(letter, values)
    }

    /// Each two conics that share just one letter, with that letter. The cheapest come first.
    fn pairs(&self, links: &[(usize, Link, Option<Shape>)]) -> Vec<([usize; 2], usize)> {
        let conics = links.iter().filter_map(|(index, _, shape)| match shape {
            Some(Shape::Finite(conic) | Shape::Pell(conic)) => Some((*index, conic.difficulty())),
            _ => None,
        });
        let (conics, mut pairs) = (Vec::from_iter(conics), Vec::new());
        for (place, (second, hard)) in conics.iter().enumerate() {
            for (first, easy) in &conics[..place] {
                let indices = [*first.min(second), *first.max(second)];
                let letter = self.choice.shared_letter(indices);
                pairs.extend(letter.map(|letter| (easy + hard, indices, letter)));
            }
        }
        pairs.sort();
        pairs
            .into_iter()
            .map(|(_, indices, letter)| (indices, letter))
            .collect()
    }

    /// The values of the shared letter, if they are finitely many.
    fn pair(&mut self, indices: [usize; 2], letter: usize) -> Result<Option<Vec<Integer>>, Stop> {
        let links = indices.map(|index| self.choice.links[index].seen_from(letter));
        let cost = links[0].polynomial().cost_of(&links[1].polynomial());
        self.work
            .spend(cost, "there are too many pairs of equations")?;
        let Some(system) = as_system(&self.question.letters, links.each_ref()) else {
            return Ok(None);
        };
        let outcome = pair::decide(&system, self.classes, self.work);
        let (listed, case) = outcome.map_err(|stop| match stop {
            Stop::Undecided(reason) => {
                let [x, y, z] = [letter, links[0].letters[1], links[1].letters[1]]
                    .map(|place| &self.question.letters[place]);
                Stop::Undecided(format!(
                    "with one equation in {x} and {y}, and another in {x} and {z}: {reason}"
                ))
            }
            Stop::Cancelled => stop,
        })?;
        if !listed.families.is_empty() {
            return Ok(None);
        }
        let values = listed
            .points
            .iter()
            .flat_map(|point| [point[0].clone(), -point[0].clone()]);
        let mut values = Vec::from_iter(values);
        values.sort();
        values.dedup();
        self.steps.push(Step::Pair {
            links: indices,
            letter,
            system: system.into(),
            case,
            solutions: listed.points,
        });
        Ok(Some(values))
    }

    fn spread(
        &self,
        assignments: &[Assignment],
        letter: usize,
        values: Vec<Integer>,
    ) -> Result<Vec<Assignment>, Stop> {
        let (mut found, mut length) = (Vec::new(), 0);
        for value in values {
            for assignment in assignments {
                let before = found.len();
                self.choice.spread(
                    assignment.clone(),
                    (letter, value.clone()),
                    &mut found,
                    self.work,
                )?;
                length += found[before..]
                    .iter()
                    .flatten()
                    .flatten()
                    .map(|n| 4 + words(n))
                    .sum::<u64>();
                self.work
                    .allow(length, ASSIGNMENT_WORDS, "the answer is too long")?;
            }
        }
        Ok(found)
    }

    /// Every letter has a value or is free. A free letter that a condition binds becomes a parameter.
    fn list_points(&self, listing: &mut Listing, assignments: Vec<Assignment>) -> Result<(), Stop> {
        let question = self.question;
        let terms = question
            .conditions
            .iter()
            .flat_map(|condition| condition.difference.terms.keys());
        let bound = terms.flatten().map(|letter| question.place(letter));
        let parameter = bound.filter(|&place| assignments[0][place].is_none()).min();
        for assignment in assignments {
            let Some(place) = parameter else {
                let values =
                    Vec::from_iter(assignment.iter().map(|n| n.clone().unwrap_or_default()));
                self.work.spend(
                    question.cost_of_conditions(&values),
                    "there are too many values to test",
                )?;
                if question.meets_conditions(&values) {
                    listing.add_point(assignment, self.work)?;
                }
                continue;
            };
            let mut values = constants(&assignment);
            values[place] = Some(Polynomial::line(0, 1));
            let curve = curve(
                question,
                (values, listing.only_squared()),
                &[],
                None,
                self.work,
            )?;
            along_progressions(listing, curve.as_slice(), self.work)?;
        }
        Ok(())
    }

    fn list_curves(
        &mut self,
        listing: &mut Listing,
        assignments: &[Assignment],
        plan: &Plan,
        orbits: Option<&Arc<Orbits>>,
    ) -> Result<(), Stop> {
        let (conic, followers) = (orbits.map(|orbits| &orbits.conic), plan.followers());
        let factors = self.choice.factors().iter().enumerate();
        let others =
            factors.filter(|(index, _)| *index != plan.driver && !followers.contains(index));
        let others = Vec::from_iter(others.map(|(_, link)| link));
        for assignment in assignments {
            let (mut curves, mut seen) = (Vec::new(), BTreeSet::new());
            for values in plan.values(assignment, conic, self.work)? {
                let curve = curve(
                    self.question,
                    (values, listing.only_squared()),
                    &others,
                    conic,
                    self.work,
                )?;
                curves.extend(curve.filter(|curve| seen.insert(curve.clone())));
            }
            match orbits {
                Some(orbits) => {
                    let [x, y, _] = capitals(&self.question.letters);
                    along_orbits(listing, orbits, &curves, [&x, &y], self.work)?;
                }
                None => along_progressions(listing, &curves, self.work)?,
            }
        }
        self.steps.push(Step::Curve {
            link: plan.driver,
            letter: plan.link.letters[0],
            followers,
            orbits: orbits.cloned(),
        });
        Ok(())
    }
}
