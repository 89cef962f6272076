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

use crate::lanes::{Job, Kernel, Lanes, Twin};

/// Vectors that move together.
type Group<V> = Twin<Twin<V>>;

/// A multiple of every group's width.
const WIDEST: usize = 64;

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
        let (tables, width) = (&*TABLES, Group::<V>::WIDTH);
        for (group, (mut x, mut z)) in self.x.chunks(width).zip(self.z.chunks(width)).enumerate() {
            let present = u64::MAX >> (64 - x.len());
            let filled;
            if x.len() < width {
                filled = [x, z].map(fill);
                (x, z) = (&filled[0], &filled[1]);
            }
            let z = Double::<Group<V>>::load(z);
            let candidates = Candidates::new(tables, Double::load(x).hi, z);
            let mut settled = Group::splat(SERIES_FROM as f64 - 1.0).less(z.hi);
            for sign in [1.0, -1.0] {
                settled &= excluded(&candidates.line(sign));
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
            let candidates = Candidates::new(
                &TABLES,
                V::splat(self.0 as f64),
                Double::load(&[self.1; WIDEST]),
            );
            [
                candidates.line(1.0).map(first_lane),
                candidates.line(-1.0).map(first_lane),
            ]
        }
    }
    (z >= SERIES_FROM as u64).then(|| kernel.run(Lines(x, z)))
}

/// Gives every lane of a group this line, and returns a bit for each that excludes it.
pub(super) fn excluded_lanes(kernel: Kernel, line: Line<f64>) -> u64 {
    struct Exclude(Line<f64>);
    impl Job for Exclude {
        type Output = u64;

        #[inline(always)]
        fn run<V: Lanes>(self) -> u64 {
            excluded(&self.0.map(Group::<V>::splat))
        }
    }
    kernel.run(Exclude(line))
}

fn first_lane<V: Lanes>(vector: V) -> f64 {
    let mut lanes = [0.0; WIDEST];
    vector.store(&mut lanes);
    lanes[0]
}

impl<V> Line<V> {
    fn map<W>(self, convert: impl Fn(V) -> W) -> Line<W> {
        Line {
            theta: Double {
                hi: convert(self.theta.hi),
                lo: convert(self.theta.lo),
            },
            phi: Double {
                hi: convert(self.phi.hi),
                lo: convert(self.phi.lo),
            },
            theta_error: convert(self.theta_error),
            phi_error: convert(self.phi_error),
            limit: convert(self.limit),
        }
    }
}
