//! The stages of the vector path for a chunk in which every x is large.
//!
//! More than half of all candidates are such. Their lines are so short that θ and φ need one double
//! each, and the plus sign's φ can count as an error.

mod exclude;
mod line;
mod log;

use exclude::{excluded, multipliers};
pub(in crate::gap) use line::ShortLine;
use log::TABLE;

use super::columns::Chunk;
use crate::{
    gap::theorem::{Scope, Sign},
    lanes::{CHUNK, Columns, Double, Job, Lanes, Open, Twin, WIDEST},
};

/// The errors of a short line are proved from this x and this z on.
const LEAST_SHORT_X: f64 = (1 << 18) as f64;
const LEAST_SHORT_Z: f64 = (1u64 << 41) as f64;

/// The state of one thread.
pub(super) struct ShortLines {
    scope: Scope,
    /// The last group's x, which the next often has too; and log γ(x) in two parts, with x⁻².
    x: Columns<1, WIDEST>,
    of_x: Columns<3, WIDEST>,
    /// For the plus sign and the minus sign.
    pub lines: [Columns<5, CHUNK>; 2],
    multipliers: Columns<2, CHUNK>,
}

impl ShortLines {
    pub fn new(scope: Scope) -> Self {
        Self {
            scope,
            x: Columns::new(),
            of_x: Columns::new(),
            lines: [Columns::new(), Columns::new()],
            multipliers: Columns::new(),
        }
    }
}

/// Draws the lines of a chunk, and says whether all were short.
pub(super) struct DrawShort<'a>(pub &'a mut ShortLines, pub Chunk<'a>);

impl Job for DrawShort<'_> {
    type Output = bool;

    #[inline(always)]
    fn run<V: Lanes>(self) -> bool {
        let (Self(short, chunk), table) = (self, &*TABLE);
        for start in (0..chunk.len()).step_by(V::Group::WIDTH) {
            let (x, z) = (chunk.x::<V::Group>(start), chunk.z::<V::Group>(start).hi);
            if x.any_less(V::Group::splat(LEAST_SHORT_X))
                || z.any_less(V::Group::splat(LEAST_SHORT_Z))
            {
                return false;
            }
            let lanes = (0..V::Group::WIDTH).step_by(Twin::<V>::WIDTH);
            let [last] = short.x.load::<V::Group>(0);
            if !x.equals(last) {
                short.x.store(0, [x]);
                for lane in lanes.clone() {
                    let [x] = short.x.load::<Twin<V>>(lane);
                    let (Double { hi, lo }, inverse_square) = table.of_x(x);
                    short.of_x.store(lane, [hi, lo, inverse_square]);
                }
            }
            for lane in lanes {
                let log_e = table.of_z::<Twin<V>>(chunk.z(start + lane));
                let ([x], [hi, lo, inverse_square]) = (short.x.load(lane), short.of_x.load(lane));
                let logs = [Double { hi, lo }, log_e];
                let [plus, minus] = ShortLine::both(x, inverse_square, logs, short.scope);
                short.lines[Sign::Plus as usize].store(start + lane, plus.parts());
                short.lines[Sign::Minus as usize].store(start + lane, minus.parts());
            }
        }
        true
    }
}

/// Of the first so many lines of one sign, leaves open those that it cannot exclude.
pub(super) struct ExcludeShort<'a>(pub &'a mut ShortLines, pub Sign, pub usize);

impl Job for ExcludeShort<'_> {
    type Output = Open;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Open {
        // Each sign gets loops of its own, with no test of the sign in them.
        match self {
            Self(short, Sign::Plus, count) => exclude::<V>(short, Sign::Plus, count.min(CHUNK)),
            Self(short, Sign::Minus, count) => exclude::<V>(short, Sign::Minus, count.min(CHUNK)),
        }
    }
}

#[inline(always)]
fn exclude<V: Lanes>(short: &mut ShortLines, sign: Sign, count: usize) -> Open {
    let (lines, target) = (&short.lines[sign as usize], short.scope.target());
    if all_are_empty::<V::Group>(lines, count) {
        return Open::default();
    }
    for at in (0..count).step_by(V::Group::WIDTH) {
        let group = multipliers(&lines.load_group::<V, _>(at), sign);
        short.multipliers.store_group::<V>(at, group);
    }
    let mut open = Open::default();
    for at in (0..count).step_by(Twin::<V>::WIDTH) {
        let line = ShortLine::<Twin<V>>::from(lines.load(at));
        let settled = excluded(&line, sign, short.multipliers.load(at), target);
        open.add_all_but::<Twin<V>>(settled, at);
    }
    open
}

/// Whether each of the first so many lines has a limit below 1, as those of the largest x do.
#[inline(always)]
fn all_are_empty<G: Lanes>(lines: &Columns<5, CHUNK>, count: usize) -> bool {
    for at in (0..count).step_by(G::WIDTH) {
        if ShortLine::<G>::from(lines.load(at))
            .limit
            .less(G::splat(1.0))
            != G::ALL
        {
            return false;
        }
    }
    true
}
