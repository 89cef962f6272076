//! Conics, linked equations, free signs and side conditions, against a search that knows no theory.

use std::collections::BTreeSet;

use pellsweep_systems::{
    Condition, Control, Integer, Quadratic, Question, Relation, Resolution, SolutionFamily, Verdict,
};

/// The search covers every letter up to this size.
const REACH: i64 = 16;
const LETTERS: [&str; 4] = ["a", "b", "c", "d"];

/// Two letters x and y by their places, and the coefficients of x², xy, y², x, y and 1.
pub type Terms = ([usize; 2], [i64; 6]);

#[derive(Clone, Debug, Default)]
pub struct Asked {
    pub equations: Vec<Vec<Terms>>,
    pub conditions: Vec<(Terms, Relation)>,
}

fn value<T>(([i, j], [a, b, c, d, e, f]): Terms, values: &[T]) -> T
where
    T: Clone + std::ops::Mul<i64, Output = T> + std::ops::Add<i64, Output = T>,
    T: std::ops::Mul<Output = T> + std::ops::Add<Output = T>,
{
    let [x, y] = [i, j].map(|place| move || values[place].clone());
    (x() * a + y() * b + d) * x() + (y() * c + e) * y() + f
}

fn holds(sign: std::cmp::Ordering, relation: Relation) -> bool {
    match relation {
        Relation::Less => sign.is_lt(),
        Relation::AtMost => sign.is_le(),
        Relation::Greater => sign.is_gt(),
        Relation::AtLeast => sign.is_ge(),
        Relation::Unequal => sign.is_ne(),
    }
}

impl Asked {
    pub fn solve(&self) -> Resolution {
        let quadratic = |&(places, coefficients): &Terms| {
            let [x, y] = places.map(|place| LETTERS[place]);
            let monomials = [vec![x, x], vec![x, y], vec![y, y], vec![x], vec![y], vec![]];
            Quadratic::new(monomials.into_iter().zip(coefficients))
        };
        let equations = self
            .equations
            .iter()
            .map(|all| all.iter().map(quadratic).collect());
        let conditions = self
            .conditions
            .iter()
            .map(|(terms, relation)| Condition::new(quadratic(terms), *relation));
        let question = Question::new(equations.collect(), conditions.collect()).unwrap();
        question.solve(&Control::default()).unwrap()
    }

    /// Each letter in turn takes every value, and each equation is tested once it has both of its own.
    fn search(&self, values: &mut Vec<i64>, unsigned: &[bool], found: &mut BTreeSet<Vec<i64>>) {
        let is_due = |([i, j], _): &Terms| *i.max(j) + 1 == values.len();
        let mut due = self.equations.iter().filter(|all| is_due(&all[0]));
        if !due.all(|all| all.iter().any(|&terms| value(terms, values) == 0)) {
            return;
        } else if values.len() == unsigned.len() {
            let mut conditions = self.conditions.iter();
            if conditions.all(|&(terms, relation)| holds(value(terms, values).cmp(&0), relation)) {
                let listed = values.iter().zip(unsigned);
                found.insert(
                    listed
                        .map(|(n, &unsigned)| if unsigned { n.abs() } else { *n })
                        .collect(),
                );
            }
            return;
        }
        for next in -REACH..=REACH {
            values.push(next);
            self.search(values, unsigned, found);
            values.pop();
        }
    }

    /// Returns the name of the case, and whether there is a solution.
    fn compare(&self) -> (String, bool) {
        let resolution = self.solve();
        let question = resolution.question();
        let mut order = Vec::from_iter(0..question.letters().len());
        order.sort_by_key(|&place| &question.letters()[place]);
        let unsigned = Vec::from_iter(order.iter().map(|&place| question.only_squared()[place]));

        let listed = resolution.solutions().or(resolution.unproved_solutions());
        let mut claimed = [listed.unwrap(), resolution.isolated()].concat();
        for family in resolution.families() {
            let description = family.to_string();
            let reach = match description.matches("any").count() {
                0 if description.contains("where") => 5,
                0 => 2 * REACH + 1,
                _ => REACH,
            };
            claimed.extend(family.members(reach as u32));
            follow_recurrences(family, &question.only_squared());
        }
        let mut small = BTreeSet::new();
        for solution in &claimed {
            let solution = Vec::from_iter(order.iter().map(|&place| solution[place].clone()));
            let is_root = |&terms: &Terms| value(terms, &solution) == 0;
            let meets = |&(terms, relation)| holds(value(terms, &solution).cmp0(), relation);
            assert!(
                self.equations.iter().all(|all| all.iter().any(is_root)),
                "{resolution}"
            );
            assert!(self.conditions.iter().all(meets), "{resolution}");
            if solution.iter().all(|n| *n.as_abs() <= REACH) {
                small.insert(Vec::from_iter(
                    solution.iter().map(Integer::to_i64_wrapping),
                ));
            }
        }
        if resolution.verdict() == Verdict::Undecided {
            let reason = resolution.reason().unwrap();
            let is_expected = reason.contains("does not cover") || reason.contains("period");
            assert!(is_expected, "{resolution}");
            return ("undecided".into(), !claimed.is_empty());
        }
        let mut searched = BTreeSet::new();
        self.search(&mut Vec::new(), &unsigned, &mut searched);
        assert_eq!(small, searched, "{resolution}");
        let certificate = resolution.certificate();
        let keys = certificate
            .lines()
            .filter_map(|line| line.split(' ').next());
        let last = keys
            .rev()
            .find(|key| ["few", "pair", "curve", "modulus"].contains(key));
        (last.unwrap_or("none").into(), !claimed.is_empty())
    }
}

/// The recurrences must give the members, past those that they were fitted to.
fn follow_recurrences(family: &SolutionFamily, unsigned: &[bool]) {
    let Some(recurrences) = family.recurrences().and_then(Option::<Vec<_>>::from_iter) else {
        return;
    };
    let reach = recurrences.iter().map(|r| r.start.len()).max().unwrap() + 1;
    let sequences = Vec::from_iter(recurrences.into_iter().map(|recurrence| {
        let mut terms = recurrence.start;
        while terms.len() <= reach {
            let products = terms
                .iter()
                .rev()
                .zip(&recurrence.coefficients)
                .map(|(u, c)| u * c);
            terms.push(products.sum::<Integer>() + &recurrence.constant);
        }
        terms
    }));
    let members = family.members(reach as u32);
    for k in 0..members.len().min(reach + 1) {
        let values = sequences.iter().zip(unsigned);
        let member = values.map(|(u, &unsigned)| {
            if unsigned {
                u[k].clone().abs()
            } else {
                u[k].clone()
            }
        });
        assert!(
            members.contains(&member.collect()),
            "member {k} of {family}"
        );
    }
}

/// Every conic with coefficients up to this size, but only one of each and its negative.
pub fn conics(size: i64) -> impl Iterator<Item = Asked> {
    let base = 2 * size + 1;
    (base.pow(6) / 2..base.pow(6)).map(move |number| {
        let coefficients = [0, 1, 2, 3, 4, 5].map(|digit| number / base.pow(digit) % base - size);
        Asked {
            equations: vec![vec![([0, 1], coefficients)]],
            conditions: Vec::new(),
        }
    })
}

#[test]
fn every_conic_with_coefficients_up_to_3() {
    let seen = BTreeSet::from_iter(conics(3).map(|conic| conic.compare()));
    let kinds = [
        ("curve", false),
        ("curve", true),
        ("few", false),
        ("few", true),
        ("none", false),
        ("none", true),
    ];
    assert_eq!(seen, kinds.map(|(step, found)| (step.into(), found)).into());
}

/// From one to `most` linked equations. Most have a point in common, and many are degenerate. Some close a
/// cycle, have a free sign, or have side conditions.
pub fn random_questions(
    seed: u64,
    counts: std::ops::RangeInclusive<usize>,
) -> impl Iterator<Item = Asked> {
    let mut random = fastrand::Rng::with_seed(seed);
    std::iter::repeat_with(move || {
        let point = [0; 4].map(|_| random.i64(-4..=4));
        let (mut asked, mut letters, style) = (Asked::default(), 1, random.u8(..5));
        for _ in 0..random.usize(counts.clone()) {
            let closes = letters > 1 && random.u8(..10) == 0;
            letters += usize::from(!closes);
            let first = random.usize(..letters - 1) * random.usize(..2);
            let mut small =
                |size: i64, odds: u8| random.i64(-size..=size) * i64::from(random.u8(..odds) == 0);
            let mut coefficients = match style {
                0 => [0, 0, 1 + small(1, 3).abs(), small(9, 1), small(1, 3), 0],
                1 => [
                    1 + small(6, 1).abs(),
                    small(3, 3),
                    -1 - small(6, 1).abs(),
                    small(3, 3),
                    small(3, 3),
                    0,
                ],
                2 => [
                    small(2, 3),
                    small(2, 2),
                    small(2, 3),
                    small(2, 1),
                    small(2, 1),
                    0,
                ],
                3 => [1, 0, -2 * (1 + small(2, 1).abs()).pow(2), 0, small(1, 9), 0],
                _ => [
                    small(3, 1),
                    small(3, 2),
                    small(3, 2),
                    small(3, 1),
                    small(3, 1),
                    0,
                ],
            };
            let places = [first, letters - 1];
            coefficients[5] = if style == 3 {
                -1
            } else {
                small(1, 4) - value((places, coefficients), &point)
            };
            let mut alternatives = vec![(places, coefficients)];
            if random.u8(..6) == 0 {
                coefficients[random.usize(3..6)] *= -1;
                alternatives.push((places, coefficients));
            }
            asked.equations.push(alternatives);
        }
        for _ in 0..random.usize(..3) * random.usize(..2) {
            let relations = [
                Relation::Less,
                Relation::AtMost,
                Relation::Greater,
                Relation::AtLeast,
                Relation::Unequal,
            ];
            let (places, constant) = (
                [0; 2].map(|_| random.usize(..letters)),
                random.i64(-12..=12),
            );
            let shapes = [
                [0, 0, 0, 1, 0, constant],
                [0, 0, 0, 1, -1, 0],
                [1, 0, 0, 0, 0, -constant * 20],
                [0, 1, 0, 2, 1, constant],
            ];
            asked.conditions.push((
                (places, shapes[random.usize(..4)]),
                relations[random.usize(..5)],
            ));
        }
        asked
    })
}

#[test]
fn random_questions_of_one_or_two_equations() {
    assert_each_step_is_seen(random_questions(1, 1..=2).take(4000));
}

#[test]
fn random_questions_of_three_equations() {
    assert_each_step_is_seen(random_questions(2, 3..=3).take(2000));
}

fn assert_each_step_is_seen(questions: impl Iterator<Item = Asked>) {
    let seen = Vec::from_iter(questions.map(|asked| asked.compare()));
    let count = |step: &str, found| {
        seen.iter()
            .filter(|s| (&*s.0, s.1) == (step, found))
            .count()
    };
    for step in ["few", "pair", "curve"] {
        assert!(count(step, false) > 5 && count(step, true) > 5, "{step}");
    }
    let undecided = count("undecided", false) + count("undecided", true);
    assert!(undecided < seen.len() / 4, "{undecided}");
}
