//! One irreducible factor of each equation, and what follows from those (section 7 of
//! `docs/systems-proof.md`).

use rug::Integer;

use super::link::Link;
use crate::{
    question::Question,
    system::Roots,
    work::{CHOICES, Stop, Work, product, words},
};

/// A value for each letter that has one so far.
pub type Assignment = Vec<Option<Integer>>;

#[derive(Clone, Debug)]
pub struct Choice {
    /// The factors, and then the eliminants.
    pub links: Vec<Link>,
    /// For each eliminant, the indices of the two links that it comes from, and the letter that is gone.
    pub origins: Vec<[usize; 3]>,
}

/// For each equation that is not always true, the different irreducible factors of its alternatives.
pub struct Choices(Vec<Vec<Link>>);

impl Choices {
    pub fn of(question: &Question) -> Self {
        let equations = question.equations.iter();
        let binding =
            equations.filter(|alternatives| alternatives.iter().all(|q| !q.terms.is_empty()));
        Self(Vec::from_iter(binding.map(|alternatives| {
            let links = alternatives.iter().filter_map(|quadratic| {
                let (letters, polynomial) = quadratic.in_two_of(&question.letters);
                Link::new(letters, &polynomial)
            });
            let mut factors = Vec::new();
            for factor in links.flat_map(|link| link.factors()) {
                if !factors.contains(&factor) {
                    factors.push(factor);
                }
            }
            factors
        })))
    }

    /// Every choice, as yet without eliminants.
    pub fn all(&self, work: &Work) -> Result<impl Iterator<Item = Choice> + use<'_>, Stop> {
        let count: usize = self.0.iter().map(Vec::len).product();
        work.allow(
            count as u64,
            CHOICES,
            "there are too many choices of signs and factors",
        )?;
        Ok((0..count).map(|mut number| {
            let links = self.0.iter().map(|factors| {
                let factor = factors[number % factors.len()].clone();
                number /= factors.len();
                factor
            });
            Choice {
                links: links.collect(),
                origins: Vec::new(),
            }
        }))
    }
}

impl Choice {
    pub fn factors(&self) -> &[Link] {
        &self.links[..self.links.len() - self.origins.len()]
    }

    /// Adds an eliminant for each two letters that can have one and have no link.
    pub fn eliminate(&mut self, work: &Work) -> Result<(), Stop> {
        let mut later = 0;
        while later < self.links.len() {
            for earlier in 0..later {
                let Some(letter) = self.shared_letter([earlier, later]) else {
                    continue;
                };
                let [first, second] = [earlier, later].map(|i| self.links[i].seen_from(letter));
                let mut letters = [first.letters[1], second.letters[1]];
                letters.sort();
                if self.links.iter().any(|link| link.letters == letters) {
                    continue;
                }
                let cost = first.polynomial().cost_of(&second.polynomial());
                work.spend(cost, "there are too many equations to eliminate")?;
                if let Some(link) = first
                    .eliminant(&second)
                    .or_else(|| second.eliminant(&first))
                {
                    self.links.push(link);
                    self.origins.push([earlier, later, letter]);
                }
            }
            later += 1;
        }
        Ok(())
    }

    pub fn forget_eliminants(&mut self) {
        self.links.truncate(self.factors().len());
        self.origins.clear();
    }

    /// If two links are in two letters each and share just one, that one.
    pub fn shared_letter(&self, indices: [usize; 2]) -> Option<usize> {
        let [[a, b], other @ [c, d]] = indices.map(|index| self.links[index].letters);
        match (other.contains(&a), other.contains(&b)) {
            (true, false) if c != d => Some(a),
            (false, true) if c != d => Some(b),
            _ => None,
        }
    }

    /// The indices of the links, in groups that have no letter in common.
    pub fn parts(&self) -> Vec<Vec<usize>> {
        let mut parts = Vec::<Vec<usize>>::new();
        for (index, link) in self.links.iter().enumerate() {
            let meets = |&i: &usize| {
                self.links[i]
                    .letters
                    .iter()
                    .any(|l| link.letters.contains(l))
            };
            let joined = parts
                .extract_if(.., |part| part.iter().any(meets))
                .flatten();
            let mut part = Vec::from_iter(joined.chain([index]));
            part.sort();
            parts.push(part);
        }
        parts
    }

    /// Gives a letter this value, and adds to `found` each way in which its whole part then solves the
    /// factors. They are irreducible, so one letter of each leaves at most two values for the other.
    pub fn spread(
        &self,
        mut assignment: Assignment,
        (letter, value): (usize, Integer),
        found: &mut Vec<Assignment>,
        work: &Work,
    ) -> Result<(), Stop> {
        let lengths = assignment.iter().flatten().map(words).sum::<u64>();
        work.spend(100 + lengths, "there are too many values to test")?;
        assignment[letter] = Some(value);
        let value = assignment[letter].as_ref().expect("it was just set");
        let mut next = None;
        for link in self.factors() {
            let [x, y] = link.letters;
            let (known, value) = match (&assignment[x], &assignment[y]) {
                (Some(_), Some(_)) if x == letter || y == letter => (letter, value),
                (Some(value), None) if next.is_none() => (x, value),
                (None, Some(value)) if next.is_none() => (y, value),
                _ => continue,
            };
            let length =
                words(value) + link.coefficients().map(words).into_iter().fold(0, u64::max);
            work.spend(
                200 + 3 * product(length, length),
                "there are too many values to test",
            )?;
            let other = x + y - known;
            match (link.roots(known, value), &assignment[other]) {
                (Roots::These(values), Some(value)) if !values.contains(value) => return Ok(()),
                (Roots::These(values), None) => next = Some((other, values)),
                _ => {}
            }
        }
        let Some((letter, values)) = next else {
            found.push(assignment);
            return Ok(());
        };
        let mut values = values.into_iter();
        values.try_for_each(|value| self.spread(assignment.clone(), (letter, value), found, work))
    }
}
