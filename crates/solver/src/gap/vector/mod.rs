//! The vector fast path: many candidates in lockstep, in pairs of doubles.
//! `docs/fast-path.md` proves its errors.

mod acosh;
mod columns;
mod long;
mod short;

use columns::{CHUNK, Chunk, Open};
pub(super) use long::Line;
use long::{Check, Draw, Memory, Search, Side};
use short::Short;
pub(super) use short::ShortLine;

use super::{batch::Candidates, theorem::Scope};
use crate::lanes::{Kernel, WIDEST};

/// The state of one thread.
pub(super) struct Sieve {
    kernel: Kernel,
    window: f64,
    memory: Memory,
    sides: [Side; 2],
    short: Short,
}

impl Sieve {
    pub fn new(kernel: Kernel, scope: Scope) -> Box<Self> {
        Box::new(Self {
            kernel,
            window: scope.window(),
            memory: Memory::new(scope),
            sides: [Side::new(), Side::new()],
            short: Short::new(scope),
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
        if self.kernel.run(short::Draw(&mut self.short, chunk)) {
            self.exclude_short(0, count).0 | self.exclude_short(1, count).0
        } else {
            self.draw(chunk).0 | self.exclude(0, count).0 | self.exclude(1, count).0
        }
    }

    fn draw(&mut self, chunk: Chunk) -> Open {
        self.kernel.run(Draw {
            chunk,
            memory: &mut self.memory,
            sides: &mut self.sides,
        })
    }

    fn exclude(&mut self, side: usize, count: usize) -> Open {
        self.kernel.run(Search(&mut self.sides[side], count));
        self.kernel.run(Check {
            side: &self.sides[side],
            count,
            window: self.window,
        })
    }

    fn exclude_short(&mut self, side: usize, count: usize) -> Open {
        match side {
            0 => (self.kernel).run(short::Exclude::<true>(&mut self.short, count)),
            _ => (self.kernel).run(short::Exclude::<false>(&mut self.short, count)),
        }
    }

    /// The lines of the plus sign and the minus sign for the first of these candidates, unless its z
    /// is too small for this path.
    pub fn lines(&mut self, candidates: Candidates) -> Option<[Line<f64>; 2]> {
        let open = in_whole_groups(candidates.columns(), |chunk| self.draw(chunk));
        (open.0 & 1 == 0).then(|| {
            self.sides
                .each_ref()
                .map(|side| Line::from(side.lines.load(0)))
        })
    }

    /// The same as short lines, if they are such.
    pub fn short_lines(&mut self, candidates: Candidates) -> Option<[ShortLine<f64>; 2]> {
        let draw = |chunk: Chunk| self.kernel.run(short::Draw(&mut self.short, chunk));
        in_whole_groups(candidates.columns(), draw).then(|| self.short.first_lines())
    }

    /// Whether any lane excludes this line.
    pub fn excludes(&mut self, line: Line<f64>) -> bool {
        (0..WIDEST).for_each(|lane| self.sides[0].lines.store(lane, line.parts()));
        self.exclude(0, WIDEST).0.count_ones() < WIDEST as u32
    }

    /// Whether any lane excludes this short line, of the plus sign (0) or the minus sign (1).
    pub fn excludes_short(&mut self, side: usize, line: ShortLine<f64>) -> bool {
        self.short.fill(side, line);
        self.exclude_short(side, WIDEST).0.count_ones() < WIDEST as u32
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
