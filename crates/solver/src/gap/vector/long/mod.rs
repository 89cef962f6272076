//! The three stages of the vector path for lines of any length, each a loop of its own over a chunk
//! of candidates. One loop for all would need more registers than a processor has.

mod anchor;
mod exclude;
mod line;

use anchor::{Anchor, MOST_X};
use exclude::{excluded, multipliers, quickly_excluded};
pub(in crate::gap) use line::Line;
use line::Logs;

use super::{
    acosh::{Acosh, SERIES_FROM, TABLES, anchor_of},
    columns::{CHUNK, Chunk, Columns, Open},
};
use crate::{
    gap::theorem::Scope,
    lanes::{Double, Job, Lanes, Twin, WIDEST},
};

/// The lines of one sign, and for each two multipliers.
pub(super) struct Side {
    pub lines: Columns<7, CHUNK>,
    multipliers: Columns<2, CHUNK>,
}

impl Side {
    pub fn new() -> Self {
        Self {
            lines: Columns::new(),
            multipliers: Columns::new(),
        }
    }
}

/// What one group leaves to the next, which often has the same x.
pub(super) struct Memory {
    scope: Scope,
    anchor: Anchor,
    /// The last group's x, and their logarithms.
    x: Columns<1, WIDEST>,
    of_x: Columns<4, WIDEST>,
}

impl Memory {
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
    fn logs<G: Lanes>(&mut self, x: G, z: Double<G>) -> Logs<G> {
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
        Logs::of(x, of_x, TABLES.acosh(z), self.scope)
    }
}

/// The first stage. It leaves open each candidate whose z is too small for its lines to count.
pub(super) struct Draw<'a> {
    pub chunk: Chunk<'a>,
    pub memory: &'a mut Memory,
    pub sides: &'a mut [Side; 2],
}

impl Job for Draw<'_> {
    type Output = Open;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Open {
        let Self {
            chunk,
            memory,
            sides,
        } = self;
        let mut open = Open::default();
        for start in (0..chunk.len()).step_by(V::Group::WIDTH) {
            let (x, z) = (chunk.x::<V::Group>(start), chunk.z::<V::Group>(start));
            let large_enough = V::Group::splat(SERIES_FROM as f64 - 1.0).less(z.hi);
            open.add_all_but::<V::Group>(large_enough, start);

            if memory.find_anchor(x, z.hi, [chunk.x(start), chunk.z(start).hi]) {
                let offsets = memory.anchor.offsets(z);
                (sides[0].lines).store(start, memory.anchor.line(&offsets, 0).parts());
                (sides[1].lines).store(start, memory.anchor.line(&offsets, 1).parts());
            } else {
                let logs = memory.logs(x, z);
                sides[0].lines.store(start, logs.line(1.0).parts());
                sides[1].lines.store(start, logs.line(-1.0).parts());
            }
        }
        open
    }
}

/// The second stage, for the first so many lines of a side.
pub(super) struct Search<'a>(pub &'a mut Side, pub usize);

impl Job for Search<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Self(side, count) = self;
        for at in (0..count.min(CHUNK)).step_by(V::Group::WIDTH) {
            let lines = side.lines.load_group::<V, _>(at);
            side.multipliers.store_group::<V>(at, multipliers(&lines));
        }
    }
}

/// The third stage. It leaves open each line that it cannot exclude.
pub(super) struct Check<'a> {
    pub side: &'a Side,
    pub count: usize,
    pub window: f64,
}

impl Job for Check<'_> {
    type Output = Open;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Open {
        let Self {
            side,
            count,
            window,
        } = self;
        let starts = (0..count.min(CHUNK)).step_by(Twin::<V>::WIDTH);
        let (mut doubtful, mut open) = (Open::default(), Open::default());
        for at in starts.clone() {
            let line = Line::<Twin<V>>::from(side.lines.load(at));
            let settled = quickly_excluded(&line, side.multipliers.load(at), window);
            doubtful.add_all_but::<Twin<V>>(settled, at);
        }
        if doubtful.0 == 0 {
            return open;
        }
        for at in starts {
            let settled = doubtful.settled::<Twin<V>>(at);
            if settled != Twin::<V>::ALL {
                let line = Line::<Twin<V>>::from(side.lines.load(at));
                let more = excluded(&line, side.multipliers.load(at), window);
                open.add_all_but::<Twin<V>>(settled | more, at);
            }
        }
        open
    }
}
