//! The fast path: one y against many x in lockstep. It can only exclude a line or leave it open.

mod draw;
mod exclude;
mod logs;
#[cfg(test)]
mod tests;

use draw::FineLine;
pub(super) use draw::Shared;
pub(super) use logs::Logs;

use crate::{
    lanes::{CHUNK, Columns, Job, Kernel, Lanes, Open, Twin},
    line_test::{Stop, find_multipliers},
};

/// The logarithms of a chunk of x.
pub(super) type LogColumns = Columns<4, CHUNK>;

/// The state of one thread. Each of the three stages is a loop of its own, since one loop for all
/// would need more registers than a processor has.
pub(super) struct FastPath {
    kernel: Kernel,
    lines: Columns<7, CHUNK>,
    multipliers: Columns<2, CHUNK>,
}

impl FastPath {
    pub fn new(kernel: Kernel) -> Box<Self> {
        Box::new(Self {
            kernel,
            lines: Columns::new(),
            multipliers: Columns::new(),
        })
    }

    /// A bit for each of the first `count` ≥ 1 values of x whose line is not proved to hold no
    /// solution and no near miss.
    pub fn left_open(&mut self, shared: &Shared, of_x: &LogColumns, count: usize) -> u128 {
        let kernel = self.kernel;
        let undrawn = kernel.run(Draw(self, shared, of_x, count));
        kernel.run(FindMultipliers(self, count));
        (undrawn.0 | kernel.run(Exclude(self, count)).0) & u128::MAX >> (CHUNK - count)
    }
}

struct Draw<'a>(&'a mut FastPath, &'a Shared, &'a LogColumns, usize);

impl Job for Draw<'_> {
    type Output = Open;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Open {
        let (Self(path, shared, of_x, count), mut open) = (self, Open::default());
        for at in (0..count.min(CHUNK)).step_by(V::Group::WIDTH) {
            let (line, drawn) = FineLine::<V::Group>::draw(of_x.load(at).into(), shared);
            path.lines.store(at, line.parts());
            open.add_all_but::<V::Group>(drawn, at);
        }
        open
    }
}

struct FindMultipliers<'a>(&'a mut FastPath, usize);

impl Job for FindMultipliers<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Self(
            FastPath {
                lines, multipliers, ..
            },
            count,
        ) = self;
        find_multipliers::<V, FineLine<V>, _>(lines, count, Stop::AtOneRow, multipliers);
    }
}

struct Exclude<'a>(&'a FastPath, usize);

impl Job for Exclude<'_> {
    type Output = Open;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Open {
        let (Self(path, count), mut open) = (self, Open::default());
        for at in (0..count.min(CHUNK)).step_by(Twin::<V>::WIDTH) {
            let line = FineLine::<Twin<V>>::from(path.lines.load(at));
            open.add_all_but::<Twin<V>>(exclude::excluded(&line, path.multipliers.load(at)), at);
        }
        open
    }
}
