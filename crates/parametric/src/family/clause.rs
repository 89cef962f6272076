//! An equation or a condition, in parameters and unknowns.

use std::collections::BTreeMap;

use pellsweep_notation::{Cause, Formula, Monomial, Relation, written_sum};
use pellsweep_systems::bulk::{Int, Whole};
use rug::Rational;

/// How `fixed` ± `free[0]` ± … compares with 0, for some choice of the signs. The parameters are the
/// first letters, and the unknowns follow them.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Clause {
    pub relation: Relation,
    /// For each of `fixed` and `free`, the monomials in the unknowns, with their coefficients.
    pub sums: Vec<BTreeMap<Monomial, Formula>>,
    fixed: Formula,
    free: Vec<Formula>,
}

impl Clause {
    /// Each sum gets a plus before its first term, so that the sides may be written either way round.
    pub fn new(fixed: Formula, free: Vec<Formula>, relation: Relation, parameters: usize) -> Self {
        let is_turned = |sum: &Formula| {
            let first = sum.collected(parameters).pop_first();
            first.is_some_and(|(_, coefficient)| coefficient.leads_with_minus())
        };
        let upright = |sum: Formula| if is_turned(&sum) { -sum } else { sum };
        let relation = match (relation, is_turned(&fixed)) {
            (Relation::Less, true) => Relation::Greater,
            (Relation::AtMost, true) => Relation::AtLeast,
            (Relation::Greater, true) => Relation::Less,
            (Relation::AtLeast, true) => Relation::AtMost,
            _ => relation,
        };
        let fixed = upright(fixed);
        let mut free = Vec::from_iter(free.into_iter().map(upright));
        free.retain(|sum| sum.terms().len() > 0);
        free.sort();
        let sums = [&fixed].into_iter().chain(&free);
        Self {
            relation,
            sums: sums.map(|sum| sum.collected(parameters)).collect(),
            fixed,
            free,
        }
    }

    /// The places of its letters, in order.
    pub fn letters(&self) -> Vec<usize> {
        let mut letters = self.fixed.letters();
        letters.extend(self.free.iter().flat_map(Formula::letters));
        letters.into_iter().collect()
    }

    /// For each choice of the signs, whether each of the `sums` has a minus.
    pub fn choices(&self) -> impl Iterator<Item = impl Fn(usize) -> bool> {
        (0..1u32 << self.free.len()).map(|choice| move |sum: usize| (choice << 1) >> sum & 1 == 1)
    }

    /// Whether it holds for these values of all the letters. It does not where it has no value.
    pub fn holds(&self, values: &Values) -> bool {
        let sums = [&self.fixed].into_iter().chain(&self.free);
        let Ok(sums) = (sums.map(|sum| values.of(sum))).collect::<Result<Vec<_>, _>>() else {
            return false;
        };
        self.choices().any(|is_minus| {
            let signed = sums.iter().cloned().enumerate();
            let signed = signed.map(|(place, sum)| if is_minus(place) { -sum } else { sum });
            let sign = signed.sum::<Rational>().cmp0();
            match self.relation {
                Relation::Equal => sign.is_eq(),
                Relation::Unequal => sign.is_ne(),
                Relation::Less => sign.is_lt(),
                Relation::AtMost => sign.is_le(),
                Relation::Greater => sign.is_gt(),
                Relation::AtLeast => sign.is_ge(),
            }
        })
    }

    pub fn written(&self, names: &[String]) -> String {
        written(&self.sums, self.relation, names)
    }

    /// With numbers for the parameters. A term that is 0 stays, since its letter does.
    pub fn written_at(&self, instance: &[i128], names: &[String]) -> Result<String, Cause> {
        let mut sums = self.sums.clone();
        for coefficient in sums.iter_mut().flat_map(BTreeMap::values_mut) {
            *coefficient = Formula::number(coefficient.value(instance)?);
        }
        Ok(written(&sums, self.relation, names))
    }
}

/// The unknowns of the fixed sum stand on the left, and all else on the right.
fn written(sums: &[BTreeMap<Monomial, Formula>], relation: Relation, names: &[String]) -> String {
    let mut left = sums[0].clone();
    let mut right = -left.remove(&Monomial::default()).unwrap_or_default();
    if left.is_empty() {
        left = (-right).collected(0);
        right = -left.remove(&Monomial::default()).unwrap_or_default();
    }
    let mut text = written_sum(&left, names);
    text += match relation {
        Relation::Equal => "=",
        Relation::Unequal => "!=",
        Relation::Less => "<",
        Relation::AtMost => "<=",
        Relation::Greater => ">",
        Relation::AtLeast => ">=",
    };
    if right.terms().len() > 0 || sums.len() == 1 {
        text += &right.written(names);
    }
    for free in &sums[1..] {
        let sum = written_sum(free, names);
        text += &match sum.contains(['+', '-']) {
            true => format!("+/-({sum})"),
            false => format!("+/-{sum}"),
        };
    }
    text
}

/// Values for the parameters and then for the unknowns.
pub enum Values {
    Words(Vec<i128>),
    Long(Vec<rug::Integer>),
}

impl Values {
    pub fn new(instance: &[i128], solution: &[Int]) -> Self {
        let given = || instance.iter().copied();
        let words = given().map(Some).chain(solution.iter().map(Int::word));
        match words.collect() {
            Some(words) => Self::Words(words),
            None => {
                let unknowns = solution.iter().map(Int::to_integer);
                Self::Long(given().map(Into::into).chain(unknowns).collect())
            }
        }
    }

    fn of(&self, formula: &Formula) -> Result<Rational, Cause> {
        match self {
            Self::Words(words) => formula.value(words),
            Self::Long(long) => formula.exact(long),
        }
    }
}
