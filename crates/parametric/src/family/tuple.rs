//! A family of `extend`, and the tuple that an instance of it is.

use pellsweep_notation::{Cause, Formula};
use pellsweep_systems::bulk::{Int, Whole};

use super::system::no_value;

/// Elements and an n, in the parameters.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TupleFamily {
    pub elements: Vec<Formula>,
    pub n: Formula,
    /// The extensions that the user expects.
    pub expected: Vec<Formula>,
}

impl TupleFamily {
    /// Whether n is a square, or has a parameter.
    pub fn may_be_regular(&self) -> bool {
        (self.n.constant()).is_none_or(|n| n.numer().is_perfect_square())
    }

    /// Puts an instance's elements in `elements`, in rising order, and gives its n. `None` if they are
    /// not different positive integers. The error is the reason why it is no question.
    pub fn at(&self, instance: &[i128], elements: &mut Vec<Int>) -> Result<Option<Int>, String> {
        elements.clear();
        for formula in &self.elements {
            let element = whole(formula, instance).map_err(|it| no_value("an element", &it))?;
            elements.extend(element.filter(Int::is_positive));
        }
        elements.sort_unstable();
        elements.dedup();
        if elements.len() < self.elements.len() {
            return Ok(None);
        }
        match whole(&self.n, instance).map_err(|cause| no_value("n", &cause))? {
            Some(n) if n.is_zero() => Err("n is 0".into()),
            Some(n) => Ok(Some(n)),
            None => Err("n is no whole number".into()),
        }
    }
}

/// The value, unless it is a fraction.
pub fn whole(formula: &Formula, instance: &[i128]) -> Result<Option<Int>, Cause> {
    if let Some(word) = formula.word(instance) {
        return Ok(Some(word.into()));
    }
    let (value, denominator) = formula.value(instance)?.into_numer_denom();
    Ok((denominator == 1).then(|| value.into()))
}
