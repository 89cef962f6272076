//! The vector fast path: many candidates in lockstep, in pairs of doubles.
//! `docs/fast-path.md` proves its errors.

mod acosh;
mod columns;
mod long;
mod short;

use columns::Chunk;
use long::{DrawLong, ExcludeLong, FindMultipliers, LastGroup, LinesOfSign, LongLine};
use short::{DrawShort, ExcludeShort, ShortLine, ShortLines};

use super::{
    batch::Candidates,
    theorem::{Scope, Sign},
};
use crate::{
    lanes::{CHUNK, Kernel, Open, WIDEST},
    line_test::Target,
};

/// The state of one thread.
pub(super) struct VectorPath {
    kernel: Kernel,
    target: Target,
    last: LastGroup,
    long: [LinesOfSign; 2],
    short: ShortLines,
}

impl VectorPath {
    pub fn new(kernel: Kernel, scope: Scope) -> Box<Self> {
        Box::new(Self {
            kernel,
            target: scope.target(),
            last: LastGroup::new(scope),
            long: [LinesOfSign::new(), LinesOfSign::new()],
            short: ShortLines::new(scope),
        })
    }

    /// Appends to `open` each candidate that is not proved to have no larger solution and no near miss.
    pub fn sift(&mut self, candidates: Candidates, open: &mut Vec<(u64, u128)>) {
        for start in (0..candidates.len()).step_by(CHUNK) {
            let count = CHUNK.min(candidates.len() - start);
            let columns = candidates.columns().map(|column| &column[start..][..count]);
            let lanes = in_whole_groups(columns, |chunk| self.left_open(chunk));
            let mut left = (u128::MAX >> (CHUNK - count)) & lanes;
            while left != 0 {
                open.push(candidates.get(start + left.trailing_zeros() as usize));
                left &= left - 1;
            }
        }
    }

    fn left_open(&mut self, chunk: Chunk) -> u128 {
        let count = chunk.len();
        if self.draw_short(chunk) {
            self.exclude_short(Sign::Plus, count).0 | self.exclude_short(Sign::Minus, count).0
        } else {
            self.draw_long(chunk).0
                | self.exclude_long(Sign::Plus, count).0
                | self.exclude_long(Sign::Minus, count).0
        }
    }

    fn draw_long(&mut self, chunk: Chunk) -> Open {
        self.kernel.run(DrawLong {
            chunk,
            last: &mut self.last,
            signs: &mut self.long,
        })
    }

    fn exclude_long(&mut self, sign: Sign, count: usize) -> Open {
        let of_sign = &mut self.long[sign as usize];
        self.kernel.run(FindMultipliers(of_sign, count));
        self.kernel.run(ExcludeLong(of_sign, self.target, count))
    }

    fn draw_short(&mut self, chunk: Chunk) -> bool {
        self.kernel.run(DrawShort(&mut self.short, chunk))
    }

    fn exclude_short(&mut self, sign: Sign, count: usize) -> Open {
        self.kernel.run(ExcludeShort(&mut self.short, sign, count))
    }

    /// The line of each sign for the first of these candidates, unless its z is too small for this
    /// path.
    pub fn long_lines(&mut self, candidates: Candidates) -> Option<[LongLine<f64>; 2]> {
        let open = in_whole_groups(candidates.columns(), |chunk| self.draw_long(chunk));
        let first = |of_sign: &LinesOfSign| of_sign.lines.load(0).into();
        (open.0 & 1 == 0).then(|| self.long.each_ref().map(first))
    }

    /// The same as short lines, if they are such.
    pub fn short_lines(&mut self, candidates: Candidates) -> Option<[ShortLine<f64>; 2]> {
        in_whole_groups(candidates.columns(), |chunk| self.draw_short(chunk))
            .then(|| (self.short.lines.each_ref()).map(|lines| lines.load(0).into()))
    }

    /// Whether any lane excludes this line.
    pub fn excludes_long(&mut self, sign: Sign, line: LongLine<f64>) -> bool {
        (0..WIDEST).for_each(|lane| self.long[sign as usize].lines.store(lane, line.parts()));
        self.exclude_long(sign, WIDEST).0.count_ones() < WIDEST as u32
    }

    /// The same for a short line.
    pub fn excludes_short(&mut self, sign: Sign, line: ShortLine<f64>) -> bool {
        (0..WIDEST).for_each(|lane| self.short.lines[sign as usize].store(lane, line.parts()));
        self.exclude_short(sign, WIDEST).0.count_ones() < WIDEST as u32
    }
}

/// Hands over at most a chunk of candidates, with the last repeated to fill its group.
fn in_whole_groups<T>(columns: [&[f64]; 3], take: impl FnOnce(Chunk) -> T) -> T {
    let count = columns[0].len();
    if count.is_multiple_of(WIDEST) {
        return take(Chunk(columns));
    }
    let filled =
        columns.map(|column| std::array::from_fn::<_, CHUNK, _>(|i| column[i.min(count - 1)]));
    take(Chunk(
        (filled.each_ref()).map(|column| &column[..count.next_multiple_of(WIDEST)]),
    ))
}
