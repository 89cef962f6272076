//! The parameters of a family, and the values that they take.

use pellsweep_notation::{Cause, Formula};
use rug::Rational;

use crate::refusal::{Refusal, refuse};

/// One value of the axis is the least that can be leased or saved. This many take some minutes.
pub const MAX_INSTANCES_PER_VALUE: u64 = 10_000_000;
/// No parameter is further from 0.
const MAX_VALUE: i128 = 10i128.pow(30);

/// The axis, whose range is no part of the family, and the inner parameters.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Ranges {
    /// The axis is first.
    pub names: Vec<String>,
    /// The ends for each later parameter, in those before it. It takes the integers between them.
    pub inner: Vec<[Formula; 2]>,
}

/// What is known of an inner parameter over a range of the axis.
pub struct Extent<'a> {
    pub name: &'a str,
    /// It never has more values than this at a time.
    pub count: i128,
}

pub fn as_parameter(value: &Rational) -> Option<i128> {
    let value = value.is_integer().then(|| value.numer().to_i128())??;
    (value.unsigned_abs() <= MAX_VALUE.unsigned_abs()).then_some(value)
}

fn integers_between(low: Rational, high: Rational) -> Option<[i128; 2]> {
    Some([as_parameter(&low.ceil())?, as_parameter(&high.floor())?])
}

impl Ranges {
    /// The first and the last value of the parameter after these. The last may be less than the first.
    pub fn after(&self, outer: &[i128]) -> Result<[i128; 2], String> {
        let [low, high] = &self.inner[outer.len() - 1];
        let ends = || {
            let ends = integers_between(low.value(outer)?, high.value(outer)?);
            ends.ok_or(Cause::from("it is past the limit of 10^30"))
        };
        let name = &self.names[outer.len()];
        ends().map_err(|cause| format!("the range of {name} has no value: {cause}"))
    }

    pub fn contains(&self, instance: &[i128]) -> bool {
        let is_inside = |place: usize| {
            let ends = self.after(&instance[..place]);
            ends.is_ok_and(|[low, high]| (low..=high).contains(&instance[place]))
        };
        instance.len() == self.names.len()
            && (-MAX_VALUE..=MAX_VALUE).contains(&instance[0])
            && (1..instance.len()).all(is_inside)
    }

    /// By interval arithmetic, so a part of a range never has a greater extent than the whole.
    pub fn extents(&self, from: i128, to: i128) -> Result<Vec<Extent<'_>>, Refusal> {
        let (mut ends, mut extents) = (vec![[from, to]], Vec::new());
        for (name, [low, high]) in self.names[1..].iter().zip(&self.inner) {
            let bounded = || {
                let ([least, _], [_, most]) = (low.bounds(&ends)?, high.bounds(&ends)?);
                let [first, last] = integers_between(least, most)?;
                let [_, width] = (high.clone() - low).bounds(&ends)?;
                let width = width.floor().numer().to_i128().unwrap_or(i128::MAX);
                Some(([first, last.max(first)], width.min(last - first) + 1))
            };
            let Some((own, count)) = bounded() else {
                return refuse(format!(
                    "the range of {name} may pass the limit of 10^30, or divide by 0; narrow the ranges before it"
                ));
            };
            ends.push(own);
            extents.push(Extent { name, count });
        }
        Ok(extents)
    }

    /// A bound on the instances for one value of the axis, where an empty range counts as one.
    pub fn instances(extents: &[Extent]) -> i128 {
        let counts = extents.iter().map(|extent| extent.count.max(1));
        counts.fold(1, i128::saturating_mul)
    }

    pub fn check(&self, from: i128, to: i128) -> Result<(), Refusal> {
        let axis = &self.names[0];
        let is_far = |end: &i128| !(-MAX_VALUE..=MAX_VALUE).contains(end);
        if let Some(end) = [from, to].into_iter().find(is_far) {
            return refuse(format!("{axis} = {end} is past the limit of 10^30"));
        } else if from > to {
            return refuse(format!(
                "the range of {axis} is reversed: it starts at {from} and ends at {to}"
            ));
        }
        let extents = self.extents(from, to)?;
        let instances = Self::instances(&extents);
        let widest = extents.iter().max_by_key(|extent| extent.count);
        let Some(widest) = widest.filter(|_| instances > i128::from(MAX_INSTANCES_PER_VALUE))
        else {
            return Ok(());
        };
        refuse(format!(
            "one value of {axis} may have {instances} instances, which is too long to lease: the limit is {MAX_INSTANCES_PER_VALUE}. \
             Make {} the axis by giving its --for first, or narrow the inner ranges",
            widest.name
        ))
    }

    /// About how many instances there are. It adds up over cuts, as the axis has fixed blocks, eight to
    /// each doubling, in which every value counts the same.
    pub fn rough_count(&self, mut from: i128, to: i128) -> f64 {
        let mut count = 0.0;
        while from <= to {
            let shift = (from ^ (from >> 127))
                .checked_ilog2()
                .unwrap_or(0)
                .saturating_sub(3);
            let start = from >> shift << shift;
            let last = to.min(start | ((1 << shift) - 1));
            let extents = self.extents(start, start).unwrap_or_default();
            let each = Self::instances(&extents).min(MAX_INSTANCES_PER_VALUE.into());
            count += each as f64 * (last.abs_diff(from) + 1) as f64;
            let Some(next) = last.checked_add(1) else {
                break;
            };
            from = next;
        }
        count
    }
}
