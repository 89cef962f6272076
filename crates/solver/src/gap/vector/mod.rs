//! The vector fast path: many candidates in lockstep, in pairs of doubles.
//! `docs/fast-path.md` proves its errors.

mod acosh;
mod double;
mod exclude;
mod line;

use acosh::{SERIES_FROM, TABLES};
pub(super) use double::Double;
use exclude::excluded;
use line::Candidates;
pub(super) use line::Line;

use crate::lanes::{Job, Kernel, Lanes};

/// Below this x, θ in pairs of doubles is too coarse for nearly every candidate.
const LEAST_X: f64 = 7.0;

/// Below this x, the multiplier q would have to pass 2⁵³.
pub(super) const LEAST_X_TO_EXCLUDE: u64 = 4;

/// A multiple of every group's width.
const WIDEST: usize = 16;

/// Appends to `open` the index of each candidate that is not proved to have no larger solution.
pub(super) fn sift(kernel: Kernel, x: &[u64], z: &[u64], open: &mut Vec<usize>) {
    kernel.run(Sift { x, z, open });
}

struct Sift<'a> {
    x: &'a [u64],
    z: &'a [u64],
    open: &'a mut Vec<usize>,
}

impl Job for Sift<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let (tables, width) = (&*TABLES, V::Group::WIDTH);
        for (group, (mut x, mut z)) in self.x.chunks(width).zip(self.z.chunks(width)).enumerate() {
            let present = u64::MAX >> (64 - x.len());
            let filled;
            if x.len() < width {
                filled = [x, z].map(fill);
                (x, z) = (&filled[0], &filled[1]);
            }
            let (x, z) = (Double::<V::Group>::load(x).hi, Double::load(z));
            let mut settled = V::Group::splat(LEAST_X - 1.0).less(x)
                & V::Group::splat(SERIES_FROM as f64 - 1.0).less(z.hi);
            if settled != 0 {
                let candidates = Candidates::of(tables, x, z);
                for sign in [1.0, -1.0] {
                    settled &= excluded(&candidates.line(sign));
                }
            }
            let mut open = present & !settled;
            while open != 0 {
                self.open
                    .push(group * width + open.trailing_zeros() as usize);
                open &= open - 1;
            }
        }
    }
}

/// Repeats values to fill a group.
fn fill(values: &[u64]) -> [u64; WIDEST] {
    std::array::from_fn(|i| values[i % values.len()])
}

/// The lines of the plus sign and the minus sign, unless z is too small for this path.
pub(super) fn lines(kernel: Kernel, x: u64, z: u64) -> Option<[Line<f64>; 2]> {
    struct Lines(u64, u64);
    impl Job for Lines {
        type Output = [Line<f64>; 2];

        #[inline(always)]
        fn run<V: Lanes>(self) -> Self::Output {
            let candidates = Candidates::of(
                &TABLES,
                V::splat(self.0 as f64),
                Double::load(&[self.1; WIDEST]),
            );
            [candidates.line(1.0), candidates.line(-1.0)]
                .map(|line| Line::from_parts(line.parts().map(first_lane)))
        }
    }
    (z >= SERIES_FROM as u64).then(|| kernel.run(Lines(x, z)))
}

/// For each line, whether it is proved to have no solution. The lines may come from fixed point,
/// which is slower to compute but leaves more precision to spare.
pub(super) fn exclude_each(kernel: Kernel, lines: &[Line<f64>]) -> Vec<bool> {
    kernel.run(ExcludeEach(lines))
}

struct ExcludeEach<'a>(&'a [Line<f64>]);

impl Job for ExcludeEach<'_> {
    type Output = Vec<bool>;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Vec<bool> {
        let mut answers = Vec::with_capacity(self.0.len());
        let mut columns = [[0.0; WIDEST]; 7];
        for lines in self.0.chunks(V::Group::WIDTH) {
            for (lane, line) in lines.iter().cycle().take(V::Group::WIDTH).enumerate() {
                for (column, part) in columns.iter_mut().zip(line.parts()) {
                    column[lane] = part;
                }
            }
            let mut parts = [V::Group::splat(0.0); 7];
            for (part, column) in parts.iter_mut().zip(&columns) {
                *part = Lanes::load(column);
            }
            let proved = excluded(&Line::from_parts(parts));
            answers.extend((0..lines.len()).map(|lane| proved >> lane & 1 == 1));
        }
        answers
    }
}

fn first_lane<V: Lanes>(vector: V) -> f64 {
    let mut lanes = [0.0; WIDEST];
    vector.store(&mut lanes);
    lanes[0]
}
