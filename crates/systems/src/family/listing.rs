//! Collects solutions and families within the limit on the output.

use std::collections::{BTreeSet, HashSet};

use rug::Integer;

use super::members::{FIRST_MEMBERS, SolutionFamily, Source, smallest};
use crate::{
    names::unused,
    polynomial::Polynomial,
    shape::Branch,
    work::{FAMILIES, OUTPUT_BYTES, Stop, Work, digits},
};

/// All solutions of a question.
#[derive(Clone, Debug, Default)]
pub struct Listed {
    /// Those that are given one by one, in rising order.
    pub points: Vec<Vec<Integer>>,
    pub families: Vec<SolutionFamily>,
    /// If there are families, about the ten smallest solutions, in rising order.
    pub first: Vec<Vec<Integer>>,
}

impl Listed {
    /// All solutions, or the first if there are infinitely many.
    pub fn solutions(&self) -> &[Vec<Integer>] {
        match self.families.is_empty() {
            true => &self.points,
            false => &self.first,
        }
    }
}

pub struct Listing<'a> {
    letters: &'a [String],
    only_squared: Vec<bool>,
    points: BTreeSet<Vec<Integer>>,
    families: Vec<SolutionFamily>,
    descriptions: HashSet<String>,
    /// What a printed solution takes besides its digits.
    frame: u64,
    bytes: u64,
}

impl<'a> Listing<'a> {
    pub fn new(letters: &'a [String], only_squared: impl Into<Vec<bool>>) -> Self {
        let names = letters.iter().map(String::len).sum::<usize>();
        Self {
            letters,
            only_squared: only_squared.into(),
            points: BTreeSet::new(),
            families: Vec::new(),
            descriptions: HashSet::new(),
            frame: (names + 2 + 6 * letters.len().max(3)) as u64,
            bytes: 0,
        }
    }

    pub fn only_squared(&self) -> &[bool] {
        &self.only_squared
    }

    /// A solution, or a family if a letter is `None`, and so free.
    pub fn add_point(&mut self, mut point: Vec<Option<Integer>>, work: &Work) -> Result<(), Stop> {
        for (value, _) in point.iter_mut().zip(&self.only_squared).filter(|p| *p.1) {
            value.iter_mut().for_each(Integer::abs_mut);
        }
        if point.contains(&None) {
            let values = point.into_iter().map(|n| n.map(Polynomial::constant));
            return self.add_family(Source::Integers, values.collect(), [""; 2], work);
        }
        let point = Vec::from_iter(point.into_iter().flatten());
        let bytes = self.frame + point.iter().map(digits).sum::<u64>();
        work.spend(10 * bytes, "there are too many solutions")?;
        if self.points.insert(point) {
            self.count(bytes, work)?;
        }
        Ok(())
    }

    pub(super) fn add_family(
        &mut self,
        source: Source,
        values: Vec<Branch>,
        names: [&str; 2],
        work: &Work,
    ) -> Result<(), Stop> {
        let [k] = unused(self.letters, [["k"], ["t"], ["j"], ["i"]]);
        let letters = (self.letters, &self.only_squared[..]);
        let family = SolutionFamily::new(letters, source, values, (&k, names));
        let bytes = family.description().len() as u64;
        work.spend(30 * bytes, "there are too many families")?;
        if self.descriptions.insert(family.description().into()) {
            self.families.push(family);
            let count = self.families.len() as u64;
            work.allow(count, FAMILIES, "there are too many families")?;
            self.count(bytes, work)?;
        }
        Ok(())
    }

    fn count(&mut self, bytes: u64, work: &Work) -> Result<(), Stop> {
        self.bytes += bytes;
        work.allow(self.bytes, OUTPUT_BYTES, "the answer is too long")
    }

    /// The same, with the first two letters exchanged.
    pub fn exchange_letters(&mut self) {
        let points = std::mem::take(&mut self.points).into_iter();
        self.points.extend(points.map(|mut point| {
            point.swap(0, 1);
            point
        }));
        self.only_squared.swap(0, 1);
        let families = self.families.iter_mut();
        families.for_each(SolutionFamily::exchange_letters);
    }

    /// Works out the first members of each family, in its share of the output that is left. It returns
    /// the smallest solutions, or none if there is no family.
    pub fn fill(&mut self, work: &Work) -> Result<Vec<Vec<Integer>>, Stop> {
        if self.families.is_empty() {
            return Ok(Vec::new());
        }
        // The last share is for the list that is returned.
        let share = (OUTPUT_BYTES - self.bytes) / (self.families.len() as u64 + 1);
        let mut first = Vec::from_iter(self.points.iter().cloned());
        for family in &mut self.families {
            family.fill(share, self.frame, work)?;
            first.extend_from_slice(family.first_members());
        }
        Ok(smallest(first, FIRST_MEMBERS))
    }

    pub fn finish(self, first: Vec<Vec<Integer>>) -> Listed {
        Listed {
            points: self.points.into_iter().collect(),
            families: self.families,
            first,
        }
    }
}
