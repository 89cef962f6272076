//! The three stages of the vector path for long lines, each a loop of its own over a chunk of
//! candidates. One loop for all would need more registers than a processor has.

mod anchor;
mod exclude;
mod line;

use anchor::{Anchor, MOST_X};
use exclude::{excluded, multipliers, quickly_excluded};
pub(in crate::gap) use line::LongLine;
use line::VectorLogs;

use super::{
    acosh::{Acosh, SERIES_FROM, TABLES, anchor_of},
    columns::Chunk,
};
use crate::{
    gap::theorem::{Scope, Sign},
    lanes::{CHUNK, Columns, Double, Job, Lanes, Open, Twin, WIDEST},
    line_test::Target,
};

/// The lines of one sign, and for each two multipliers.
pub(super) struct LinesOfSign {
    pub lines: Columns<7, CHUNK>,
    multipliers: Columns<2, CHUNK>,
}

impl LinesOfSign {
    pub fn new() -> Self {
        Self {
            lines: Columns::new(),
            multipliers: Columns::new(),
        }
    }
}

/// What one group leaves to the next, which often has the same x.
pub(super) struct LastGroup {
    scope: Scope,
    anchor: Anchor,
    /// The last group's x, and their logarithms.
    x: Columns<1, WIDEST>,
    of_x: Columns<4, WIDEST>,
}

impl LastGroup {
    pub fn new(scope: Scope) -> Self {
        let anchor = Anchor::near(2.0, SERIES_FROM as f64, scope);
        Self {
            scope,
            anchor,
            x: Columns::new(),
            of_x: Columns::new(),
        }
    }

    /// Whether one anchor serves the whole group. If so, it becomes the present one.
    #[inline(always)]
    fn find_anchor<G: Lanes>(&mut self, x: G, z: G, [first_x, first_z]: [f64; 2]) -> bool {
        if first_x > MOST_X || first_z < SERIES_FROM as f64 || !x.equals(G::splat(first_x)) {
            return false;
        }
        if !anchor_of(z).equals(G::splat(anchor_of(first_z))) {
            return false;
        }
        if !self.anchor.serves(first_x, first_z) {
            self.anchor = Anchor::near(first_x, first_z, self.scope);
        }
        true
    }

    /// The logarithms of a group.
    #[inline(always)]
    fn logs<G: Lanes>(&mut self, x: G, z: Double<G>) -> VectorLogs<G> {
        let [last] = self.x.load::<G>(0);
        if !x.equals(last) {
            let Acosh {
                value,
                shortfall,
                inverse_square,
            } = TABLES.acosh_of_any(x);
            self.x.store(0, [x]);
            self.of_x
                .store(0, [value.hi, value.lo, shortfall, inverse_square]);
        }
        let [hi, lo, shortfall, inverse_square] = self.of_x.load(0);
        let of_x = Acosh {
            value: Double { hi, lo },
            shortfall,
            inverse_square,
        };
        VectorLogs::of(x, of_x, TABLES.acosh(z), self.scope)
    }
}

/// The first stage. It leaves open each candidate whose z is too small for its lines to count.
pub(super) struct DrawLong<'a> {
    pub chunk: Chunk<'a>,
    pub last: &'a mut LastGroup,
    pub signs: &'a mut [LinesOfSign; 2],
}

impl Job for DrawLong<'_> {
    type Output = Open;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Open {
        let Self {
            chunk,
            last,
            signs: [plus, minus],
        } = self;
        let mut open = Open::default();
        for start in (0..chunk.len()).step_by(V::Group::WIDTH) {
            let (x, z) = (chunk.x::<V::Group>(start), chunk.z::<V::Group>(start));
            let large_enough = V::Group::splat(SERIES_FROM as f64 - 1.0).less(z.hi);
            open.add_all_but::<V::Group>(large_enough, start);

            if last.find_anchor(x, z.hi, [chunk.x(start), chunk.z(start).hi]) {
                let offsets = last.anchor.offsets(z);
                plus.lines
                    .store(start, last.anchor.line(&offsets, Sign::Plus).parts());
                minus
                    .lines
                    .store(start, last.anchor.line(&offsets, Sign::Minus).parts());
            } else {
                let logs = last.logs(x, z);
                plus.lines.store(start, logs.line(Sign::Plus).parts());
                minus.lines.store(start, logs.line(Sign::Minus).parts());
            }
        }
        open
    }
}

/// The second stage, for the first so many lines of one sign.
pub(super) struct FindMultipliers<'a>(pub &'a mut LinesOfSign, pub usize);

impl Job for FindMultipliers<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Self(of_sign, count) = self;
        for at in (0..count.min(CHUNK)).step_by(V::Group::WIDTH) {
            let lines = of_sign.lines.load_group::<V, _>(at);
            of_sign
                .multipliers
                .store_group::<V>(at, multipliers(&lines));
        }
    }
}

/// The third stage, likewise. It leaves open each line that it cannot exclude.
pub(super) struct ExcludeLong<'a>(pub &'a LinesOfSign, pub Target, pub usize);

impl Job for ExcludeLong<'_> {
    type Output = Open;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Open {
        let Self(of_sign, target, count) = self;
        let starts = (0..count.min(CHUNK)).step_by(Twin::<V>::WIDTH);
        let (mut doubtful, mut open) = (Open::default(), Open::default());
        for at in starts.clone() {
            let line = LongLine::<Twin<V>>::from(of_sign.lines.load(at));
            let settled = quickly_excluded(&line, of_sign.multipliers.load(at), target);
            doubtful.add_all_but::<Twin<V>>(settled, at);
        }
        if doubtful.0 == 0 {
            return open;
        }
        for at in starts {
            let settled = doubtful.settled::<Twin<V>>(at);
            if settled != Twin::<V>::ALL {
                let line = LongLine::<Twin<V>>::from(of_sign.lines.load(at));
                let more = excluded(&line, of_sign.multipliers.load(at), target);
                open.add_all_but::<Twin<V>>(settled | more, at);
            }
        }
        open
    }
}
