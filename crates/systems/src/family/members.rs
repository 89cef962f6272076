//! One family: its description and its members.

use std::{fmt, sync::Arc};

use rug::Integer;

use crate::{
    conic::{Orbits, Point},
    polynomial::Polynomial,
    shape::{Branch, signs},
    work::{Stop, Work, digits, words},
};

/// How many members of a family are shown.
pub const FIRST_MEMBERS: usize = 10;
/// Members that would be longer than this are not worked out.
const MEMBER_BITS: u64 = 30_000;

/// Infinitely many solutions of a [`Question`](crate::Question). `Display` describes them.
#[derive(Clone, Debug)]
pub struct SolutionFamily {
    description: String,
    pub(super) source: Source,
    /// For each letter a polynomial in the points of the source.
    pub(super) values: Vec<Branch>,
    only_squared: Vec<bool>,
    pub(crate) parameter: String,
    first: Vec<Vec<Integer>>,
    /// The bytes of output that its recurrences may take.
    pub(super) room: u64,
}

/// Where the points of a family come from.
#[derive(Clone, Debug)]
pub enum Source {
    /// (k, k) for every integer k.
    Integers,
    /// (k, k) for k ≥ 0.
    Naturals,
    /// A class times ε^(start + step·k), for k ≥ 0.
    Orbit {
        orbits: Arc<Orbits>,
        class: usize,
        start: u64,
        step: u64,
    },
}

impl Source {
    /// The points for k from 0 to `count` − 1.
    pub fn points(&self, count: u64) -> Vec<Point> {
        let Self::Orbit {
            orbits,
            class,
            start,
            step,
        } = self
        else {
            return (0..count).map(|k| [k.into(), k.into()]).collect();
        };
        let (mut points, mut stride) = (Vec::new(), None);
        for _ in 0..count {
            points.push(match points.last() {
                None => orbits.times(&orbits.classes[*class], &orbits.power(*start)),
                Some(last) => orbits.times(last, stride.get_or_insert_with(|| orbits.power(*step))),
            });
        }
        points
    }

    /// About the length in bits of the power of ε in point k.
    fn power_bits(&self, k: u64) -> u64 {
        match self {
            Self::Orbit {
                orbits,
                start,
                step,
                ..
            } => (start + step * k).saturating_mul(orbits.unit_bits()),
            _ => 0,
        }
    }

    /// About the length in bits of point k.
    pub fn bits(&self, k: u64) -> u64 {
        match self {
            Self::Orbit { orbits, class, .. } => {
                let lengths = orbits.classes[*class].iter().map(Integer::significant_bits);
                self.power_bits(k) + u64::from(lengths.max().unwrap_or(0))
            }
            _ => 4,
        }
    }
}

impl SolutionFamily {
    /// `names` are those of an orbit's two unknowns.
    pub(super) fn new(
        (letters, only_squared): (&[String], &[bool]),
        source: Source,
        values: Vec<Branch>,
        (k, names): (&str, [&str; 2]),
    ) -> Self {
        let is_orbit = matches!(source, Source::Orbit { .. });
        let formulas = letters.iter().zip(&values).map(|(letter, p)| match p {
            Some(p) if is_orbit => format!("{letter} = {}", p.written_in(names)),
            Some(p) => format!("{letter} = {}", p.written(k)),
            None => format!("any {letter}"),
        });
        let mut description = Vec::from_iter(formulas).join(", ");
        match &source {
            Source::Integers if values.iter().flatten().all(|p| p.degree() == 0) => {}
            Source::Integers => description += &format!(", for every integer {k}"),
            Source::Naturals => description += &format!(", for {k} ≥ 0"),
            Source::Orbit {
                orbits,
                class,
                start,
                step,
            } => {
                let exponent = match Polynomial::line(*start, *step).written(k) {
                    simple if simple == k => simple,
                    other => format!("({other})"),
                };
                description += &format!(
                    ", where {} = ({})·({})^{exponent} for {k} ≥ 0",
                    orbits.written_unknowns(names),
                    orbits.written_point(&orbits.classes[*class]),
                    orbits.written_unit(),
                );
            }
        }
        Self {
            description,
            source,
            values,
            only_squared: only_squared.into(),
            parameter: k.into(),
            first: Vec::new(),
            room: 0,
        }
    }

    pub(super) fn description(&self) -> &str {
        &self.description
    }

    /// The members whose parameter and free letters are at most `reach` in size, in rising order.
    /// A member whose power of the unit has more than 30 000 bits is left out.
    pub fn members(&self, reach: u32) -> Vec<Vec<Integer>> {
        let points = self.points(reach, u64::MAX).into_iter();
        let members = points.flat_map(|point| self.members_at(&point, reach, usize::MAX));
        smallest(members.collect(), usize::MAX)
    }

    /// Up to ten members with the smallest values, in rising order. There are fewer if they are long
    /// and the families are many.
    pub fn first_members(&self) -> &[Vec<Integer>] {
        &self.first
    }

    /// Works out as many first members as fit in `room` bytes, where each takes `frame` bytes besides
    /// its digits.
    pub(super) fn fill(&mut self, mut room: u64, frame: u64, work: &Work) -> Result<(), Stop> {
        let (reach, mut first) = (FIRST_MEMBERS as u32, Vec::new());
        // A point with four bits for each byte of room has too many digits.
        for point in self.points(reach, 4 * room) {
            let length = words(&point[0]).max(words(&point[1]));
            let costs = self.values.iter().flatten().map(|p| p.cost_at(length));
            work.spend(2 * costs.sum::<u64>(), "the families are too large")?;
            first.extend(self.members_at(&point, reach, FIRST_MEMBERS));
        }
        let mut first = by_size(first, FIRST_MEMBERS);
        let fitting = first.iter().take_while(|member| {
            let rest = room.checked_sub(frame + member.iter().map(digits).sum::<u64>());
            rest.inspect(|rest| room = *rest).is_some()
        });
        first.truncate(fitting.count());
        first.sort();
        (self.first, self.room) = (first, room);
        Ok(())
    }

    fn points(&self, reach: u32, most_bits: u64) -> Vec<Point> {
        let is_short =
            |&k: &u64| self.source.power_bits(k) <= MEMBER_BITS && self.source.bits(k) <= most_bits;
        let varies = self.values.iter().flatten().any(|p| p.degree() > 0);
        let last = if varies { reach.into() } else { 0 };
        let count = (0..=last).take_while(is_short).count() as u64;
        let mut points = self.source.points(count);
        if let Source::Integers = self.source {
            points.extend((1..count as i64).map(|k| [(-k).into(), (-k).into()]));
        }
        points
    }

    /// The `count` smallest members at a point. Without a free letter there is just one.
    fn members_at(&self, point: &Point, reach: u32, count: usize) -> Vec<Vec<Integer>> {
        let mut members = vec![Vec::new()];
        for (value, &only_squared) in self.values.iter().zip(&self.only_squared) {
            if let Some(polynomial) = value {
                let value = polynomial.at(point.each_ref());
                let value = if only_squared { value.abs() } else { value };
                members.iter_mut().for_each(|m| m.push(value.clone()));
            } else {
                let signs = signs(only_squared).iter();
                let values =
                    signs.flat_map(|&sign| (0..=reach).map(move |n| Integer::from(n) * sign));
                let longer = values.flat_map(|value| {
                    let members = members.iter();
                    members.map(move |member| [member, std::slice::from_ref(&value)].concat())
                });
                members = by_size(longer.collect(), count);
            }
        }
        members
    }

    /// The same family, for a system with its first two letters exchanged.
    pub(crate) fn exchange_letters(&mut self) {
        self.values.swap(0, 1);
        self.only_squared.swap(0, 1);
    }
}

impl fmt::Display for SolutionFamily {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.description)
    }
}

/// The `count` different solutions that are smallest in size, the smallest first.
fn by_size(mut solutions: Vec<Vec<Integer>>, count: usize) -> Vec<Vec<Integer>> {
    solutions.sort_by(|left, right| {
        let mut orders = left.iter().zip(right).map(|(l, r)| l.cmp_abs(r));
        let order = orders.find(|order| order.is_ne());
        order.unwrap_or_else(|| left.cmp(right))
    });
    solutions.dedup();
    solutions.truncate(count);
    solutions
}

/// The `count` different solutions that are smallest in size, in rising order.
pub fn smallest(solutions: Vec<Vec<Integer>>, count: usize) -> Vec<Vec<Integer>> {
    let mut solutions = by_size(solutions, count);
    solutions.sort();
    solutions
}
