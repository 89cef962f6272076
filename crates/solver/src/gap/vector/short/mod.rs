//! The stages of the vector path for a chunk in which every x is large.
//!
//! More than half of all candidates are such. Their lines are so short that θ and φ need one double
//! each, and the plus sign's φ can count as an error.

mod exclude;
mod line;

use exclude::excluded;
pub(in crate::gap) use line::ShortLine;

use super::{
    columns::Chunk,
    split_log::{LEAST_Z, TABLE},
};
use crate::{
    gap::theorem::{Scope, Sign},
    lanes::{CHUNK, Columns, Double, Job, Lanes, Open, Twin},
    line_test::{Stop, find_multipliers},
};

/// The errors of a short line are proved from this x on, and from [`LEAST_Z`].
const LEAST_SHORT_X: f64 = (1 << 18) as f64;

/// The state of one thread.
pub(super) struct ShortLines {
    scope: Scope,
    /// log γ(z) in two parts; and log γ(x) likewise, with x⁻².
    of_z: Columns<2, CHUNK>,
    of_x: Columns<3, CHUNK>,
    /// For the plus sign and the minus sign.
    pub lines: [Columns<5, CHUNK>; 2],
    multipliers: Columns<2, CHUNK>,
}

impl ShortLines {
    pub fn new(scope: Scope) -> Self {
        Self {
            scope,
            of_z: Columns::new(),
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
        // Each stage has a loop of its own, which spares registers.
        let starts = (0..chunk.len()).step_by(V::Group::WIDTH);
        for start in starts.clone() {
            let (x, z) = (chunk.x::<V::Group>(start), chunk.z::<V::Group>(start));
            if x.any_less(V::Group::splat(LEAST_SHORT_X)) || z.hi.any_less(V::Group::splat(LEAST_Z))
            {
                return false;
            }
            let Double { hi, lo } = table.of_z(z);
            short.of_z.store(start, [hi, lo]);
        }
        for start in starts {
            let x = chunk.x::<V::Group>(start);
            if start > 0 && x.equals(chunk.x(start - V::Group::WIDTH)) {
                let same = short.of_x.load::<V::Group>(start - V::Group::WIDTH);
                short.of_x.store(start, same);
            } else {
                let (Double { hi, lo }, inverse_square) = table.of_x(x);
                short.of_x.store(start, [hi, lo, inverse_square]);
            }
        }
        for at in (0..chunk.len()).step_by(Twin::<V>::WIDTH) {
            let [hi, lo] = short.of_z.load::<Twin<V>>(at);
            let log_e = Double { hi, lo };
            let [hi, lo, inverse_square] = short.of_x.load(at);
            let logs = [Double { hi, lo }, log_e];
            let [plus, minus] = ShortLine::both(chunk.x(at), inverse_square, logs, short.scope);
            short.lines[Sign::Plus as usize].store(at, plus.parts());
            short.lines[Sign::Minus as usize].store(at, minus.parts());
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
    let stop = match sign {
        Sign::Plus => Stop::AtOneRow,
        Sign::Minus => Stop::AtBothRows,
    };
    find_multipliers::<V, ShortLine<V>, _>(lines, count, stop, &mut short.multipliers);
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
