//! A part whose letters are all polynomials in the unknowns of one link (section 8 of
//! `docs/systems-proof.md`).

use std::cmp::Ordering;

use super::{
    choice::{Assignment, Choice},
    link::Link,
};
use crate::{
    conic::Conic,
    family::{Constraint, Curve},
    polynomial::Polynomial,
    question::Question,
    shape::{Branch, Shape},
    work::{CURVES, Stop, Work},
};

/// A letter of a higher degree in the driver's unknowns is not followed.
const MOST_DEGREE: u32 = 8;

/// A link that gives one letter in terms of another, in one or two ways.
#[derive(Clone)]
struct Follower {
    link: usize,
    /// The known letter, and the new one.
    letters: [usize; 2],
    ways: Vec<Polynomial>,
}

/// A driver, and the links that give the other letters one after another.
pub struct Plan {
    /// The driver's index.
    pub driver: usize,
    /// The driver, oriented.
    pub link: Link,
    pub shape: Shape,
    /// The driver's y in terms of its x and w.
    own: Polynomial,
    followers: Vec<Follower>,
}

impl Plan {
    /// The cheapest that reaches every letter of a part.
    pub fn of(choice: &Choice, part: &[usize]) -> Option<Self> {
        let mut followers = Vec::new();
        for &index in part.iter().filter(|_| part.len() > 1) {
            let (link, factors) = (&choice.links[index], choice.links[index].factors());
            for letters in [link.letters, [link.letters[1], link.letters[0]]] {
                let ways = factors.iter().map(|factor| {
                    (factor.letters == link.letters)
                        .then(|| factor.seen_from(letters[0]).graph())?
                });
                followers.extend(Option::from_iter(ways).map(|ways| Follower {
                    link: index,
                    letters,
                    ways,
                }));
            }
        }
        followers.sort_by_key(|follower| (follower.ways[0].degree(), follower.bits()));

        let plans = part.iter().filter_map(|&driver| {
            let link = choice.links[driver].oriented();
            let (equation, own) = link.separated()?;
            let shape = Shape::of(&equation);
            let (degree, bits) = match &shape {
                Shape::Pell(conic) => (1, conic.difficulty()),
                Shape::Parabola(x) => (2, x.denominator().significant_bits()),
                Shape::Graph(_) => {
                    let w = link.graph()?;
                    (w.degree(), w.denominator().significant_bits())
                }
                _ => return None,
            };
            let mut degrees = Vec::from(link.letters.map(|letter| (letter, degree)));
            let mut used = Vec::<&Follower>::new();
            while let Some((follower, degree)) = followers.iter().find_map(|follower| {
                let [known, new] = follower.letters.map(|l| degrees.iter().find(|d| d.0 == l));
                let degree = known.filter(|_| new.is_none())?.1 * follower.ways[0].degree();
                (degree <= MOST_DEGREE).then_some((follower, degree))
            }) {
                degrees.push((follower.letters[1], degree));
                used.push(follower);
            }
            let mut letters = part.iter().flat_map(|&index| choice.links[index].letters);
            let bits = bits + used.iter().map(|follower| follower.bits()).sum::<u32>();
            letters
                .all(|letter| degrees.iter().any(|d| d.0 == letter))
                .then(|| {
                    let followers = used.into_iter().cloned().collect();
                    (
                        bits,
                        Self {
                            driver,
                            link,
                            shape,
                            own,
                            followers,
                        },
                    )
                })
        });
        plans.min_by_key(|(bits, _)| *bits).map(|(_, plan)| plan)
    }

    pub fn followers(&self) -> Vec<usize> {
        self.followers
            .iter()
            .map(|follower| follower.link)
            .collect()
    }

    /// Each way to give the part's letters, beside the values of the other parts. `conic` is the normal
    /// form of a Pell driver.
    pub fn values(
        &self,
        assignment: &Assignment,
        conic: Option<&Conic>,
        work: &Work,
    ) -> Result<Vec<Vec<Branch>>, Stop> {
        let t = Polynomial::line(0, 1);
        let starts = match (conic, &self.shape) {
            (Some(conic), _) => Vec::from(
                [[1, 1], [1, -1], [-1, 1], [-1, -1]]
                    .map(|[s, r]| [conic.x.letter(s), conic.y.letter(r).turned()]),
            ),
            (None, Shape::Parabola(x)) => vec![[x.clone(), t]],
            (None, Shape::Graph(ways)) => {
                Vec::from_iter(ways.iter().flatten().map(|w| [t.clone(), w.clone()]))
            }
            _ => unreachable!("a driver is a Pell equation, a parabola or a graph"),
        };
        let mut all = Vec::from_iter(starts.into_iter().map(|[x, w]| {
            let mut values = constants(assignment);
            values[self.link.letters[1]] = Some(self.own.of_both([&x, &w]));
            values[self.link.letters[0]] = Some(x);
            values
        }));
        for Follower {
            letters: [known, new],
            ways,
            ..
        } in &self.followers
        {
            work.allow(
                (all.len() * ways.len()) as u64,
                CURVES,
                "there are too many families",
            )?;
            for values in std::mem::take(&mut all) {
                for way in ways {
                    let (mut values, known) = (
                        values.clone(),
                        values[*known].as_ref().expect("it is known"),
                    );
                    work.spend(way.cost_of(known), "the families are too large")?;
                    values[*new] = Some(way.of(known));
                    all.push(values);
                }
            }
        }
        Ok(all)
    }
}

impl Follower {
    fn bits(&self) -> u32 {
        self.ways
            .iter()
            .map(|way| way.denominator().significant_bits())
            .sum()
    }
}

pub fn constants(assignment: &Assignment) -> Vec<Branch> {
    assignment
        .iter()
        .map(|value| value.as_ref().map(Polynomial::constant))
        .collect()
}

/// The curve with these values, on which the links must be 0 and the question's conditions must hold.
/// `None` if one of them fails everywhere.
pub fn curve(
    question: &Question,
    (values, only_squared): (Vec<Branch>, &[bool]),
    links: &[&Link],
    conic: Option<&Conic>,
    work: &Work,
) -> Result<Option<Curve>, Stop> {
    let value = |place: usize| {
        values[place].as_ref().ok_or_else(|| {
            Stop::Undecided(format!(
                "a side condition binds {}, which is free beside other letters that vary; this method does not cover that",
                question.letters[place]
            ))
        })
    };
    let mut demands = Vec::new();
    for link in links {
        let ([x, y], polynomial) = (link.letters.map(value), link.polynomial());
        let (x, y) = (x?, y?);
        work.spend(
            polynomial.cost_of(x) + polynomial.cost_of(y),
            "the families are too large",
        )?;
        demands.push(Ok((polynomial.of_both([x, y]), &[Ordering::Equal][..])));
    }
    for condition in &question.conditions {
        let mut terms = condition.difference.terms.iter();
        let sum = terms.try_fold(Polynomial::constant(0), |sum, (monomial, c)| {
            let mut term = Polynomial::constant(c);
            for letter in monomial {
                let factor = value(question.place(letter))?;
                work.spend(
                    Polynomial::line(0, c).cost_of(factor),
                    "the families are too large",
                )?;
                term = &term * factor;
            }
            Ok(&sum + &term)
        });
        demands.push(sum.map(|sum| (sum, condition.relation.signs())));
    }

    let (mut constraints, mut open) = (Vec::new(), Ok(()));
    for demand in demands {
        let (mut polynomial, signs) = match demand {
            Ok(demand) => demand,
            Err(stop) => {
                open = Err(stop);
                continue;
            }
        };
        if let Some(conic) = conic {
            work.spend(
                4 * conic.y_squared().cost_of(&polynomial),
                "the families are too large",
            )?;
            let [p, q] = conic.reduced(&polynomial);
            polynomial = &p + &(&q * &Polynomial::line(0, 1).turned());
        }
        if polynomial.degree() > 0 {
            constraints.push(Constraint { polynomial, signs });
        } else if !signs.contains(&polynomial.sign_at_infinity()) {
            return Ok(None);
        }
    }
    open?;
    let mut curve = Curve {
        values,
        constraints,
        is_even: false,
    }
    .with_plus(only_squared);
    curve.is_even =
        conic.is_none() && curve.of(&Polynomial::line(0, -1)).with_plus(only_squared) == curve;
    Ok(Some(curve))
}
