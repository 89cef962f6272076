//! One instance by itself. Its parameters may come from outside, and be anything.

use std::fmt;

use pellsweep_solver::{Control, with_default_rounding};
use pellsweep_systems::bulk::{Int, Whole};

use crate::{
    family::{Body, Parametric, Values},
    judge::{Judge, Ruling},
    outcome::Counts,
    sweep::{Cursor, Step},
    triples::{Lister, Sieve, is_pair},
};

/// A description has so many solutions at most, and a value in it so many characters.
const SHOWN: usize = 4;
const WIDTH: usize = 60;
/// How far an example is looked for.
const TRIES: u64 = 1000;

/// The solutions that make an instance a finding. `Display` shows them in a short line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unexpected {
    /// Their share of [`Counts::solutions`], which is 0 if they are infinitely many.
    pub count: u64,
    /// Their share of [`Counts::checksum`].
    pub checksum: u64,
    line: String,
}

impl fmt::Display for Unexpected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.line)
    }
}

impl Parametric {
    /// Solves an instance again, and gives its unexpected solutions if it has any and each passes exact
    /// substitution, or if the solver proves that there are infinitely many.
    pub fn unexpected(&self, instance: &[i128]) -> Option<Unexpected> {
        if !self.contains(instance) {
            return None;
        }
        let (control, mut counts) = (Control::default(), Counts::zero(self.expectations().len()));
        let rule = || Judge::new(self, &control).rule(instance, &mut counts);
        let mut own = Counts::default();
        let line = match with_default_rounding(rule).ok()? {
            Ruling::Infinite => "infinitely many solutions".into(),
            Ruling::Unexpected(all) if all.iter().all(|it| self.is_solution(instance, it)) => {
                let (names, shared) = match self.body() {
                    Body::System(system) => (system.unknowns(), system.shared),
                    _ => (&["d".into()][..], 0),
                };
                all.iter().for_each(|it| own.add_solution(&it[shared]));
                listed(names, &all)
            }
            _ => return None,
        };
        Some(Unexpected {
            count: own.solutions,
            checksum: own.checksum,
            line,
        })
    }

    /// Whether an instance is a finding.
    pub fn confirms(&self, instance: &[i128]) -> bool {
        self.unexpected(instance).is_some()
    }

    /// Its unexpected solutions, in a short line.
    pub fn describe(&self, instance: &[i128]) -> String {
        let unexpected = self.unexpected(instance);
        unexpected.map_or_else(|| "no unexpected solution is known".into(), |it| it.line)
    }

    /// The shell command that solves it and writes a certificate, unless it is skipped or has no value.
    pub fn command(&self, instance: &[i128]) -> Option<String> {
        if !self.contains(instance) {
            return None;
        }
        let words = if let Body::System(system) = self.body() {
            let quoted = system.clauses.iter().map(|clause| {
                let text = clause.written_at(instance, &system.letters).ok()?;
                Some(format!("'{}'", text.replace('\'', r"'\''")))
            });
            format!("system {}", quoted.collect::<Option<Vec<_>>>()?.join(" "))
        } else {
            let (elements, n) = self.tuple_at(instance)?;
            let elements = Vec::from_iter(elements.iter().map(Int::to_string)).join(" ");
            match n == Int::of(1) {
                true => format!("extend {elements}"),
                false => format!("extend {elements} --n {n}"),
            }
        };
        Some(format!("pellsweep {words} --certificate proof.cert"))
    }

    /// An early instance of the range that has a [`command`](Self::command), if one is soon found.
    pub fn example(&self, from: i128, to: i128) -> Option<Vec<i128>> {
        self.check_range(from, to).ok()?;
        if let &Body::Triples(n) = self.body() {
            let (first, last) = (from as u64, (to as u64).min(from as u64 + TRIES));
            let sieve = Sieve::new(n, last);
            let mut lister = Lister::new(&sieve);
            lister.open(first, last);
            return (first..=last).find_map(|c| {
                let (&a, later) = lister.partners(c).split_first()?;
                let &b = later.iter().find(|&&b| is_pair(n, a, b))?;
                Some(vec![c.into(), a.into(), b.into()])
            });
        }
        let mut cursor = Cursor::new(self.ranges(), from, to);
        let mut steps = (0..TRIES).flat_map(|_| cursor.take(1));
        steps.find_map(|step| match step {
            Step::Run { first, .. } => self.command(&first).map(|_| first),
            Step::Broken(_) => None,
        })
    }

    fn tuple_at(&self, instance: &[i128]) -> Option<(Vec<Int>, Int)> {
        let mut elements = Vec::new();
        let n = match self.body() {
            Body::System(_) => return None,
            Body::Extend(tuple) => tuple.at(instance, &mut elements).ok()??,
            &Body::Triples(n) => {
                elements.extend([1, 2, 0].map(|place| Int::from(instance[place])));
                n.into()
            }
        };
        Some((elements, n))
    }

    fn is_solution(&self, instance: &[i128], solution: &[Int]) -> bool {
        if let Body::System(system) = self.body() {
            let values = Values::new(instance, solution);
            return system.clauses.iter().all(|clause| clause.holds(&values));
        }
        self.tuple_at(instance).is_some_and(|(elements, n)| {
            let (d, n) = (solution[0].to_integer(), n.to_integer());
            d > 0 && (elements.iter()).all(|e| (e.to_integer() * &d + &n).is_perfect_square())
        })
    }
}

/// As in `d = 33, 320` or `(x, y) = (1, 2)`.
fn listed(names: &[String], solutions: &[Vec<Int>]) -> String {
    let tuple = |parts: Vec<String>| match &parts[..] {
        [only] => only.clone(),
        _ => format!("({})", parts.join(", ")),
    };
    let value = |value: &Int| match value.to_string() {
        whole if whole.len() <= WIDTH => whole,
        whole => {
            let digits = whole.trim_start_matches('-').len();
            format!("{}… ({digits} digits)", &whole[..WIDTH / 3])
        }
    };
    let shown = solutions.iter().take(SHOWN);
    let shown = Vec::from_iter(shown.map(|it| tuple(it.iter().map(value).collect())));
    let line = format!("{} = {}", tuple(names.into()), shown.join(", "));
    match solutions.len() - shown.len() {
        0 => line,
        more => format!("{line} and {more} more"),
    }
}
