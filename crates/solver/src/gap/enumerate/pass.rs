//! One task of the fixed pass.
//!
//! With x = m·u·v and p·v ≡ 1 (mod u), the roots are z = ±(m·v²·c − 1) + n·m·u²v², where
//! c = (2/m)·(3p² − 2p³v) is 2/(m·v²) modulo u². So z/x ≈ uv·(n ± c/u²), and c/u² is linear in v
//! for each residue of v. Doubles find every n that might put b in the range, with a margin wider
//! than their errors. Integers then decide.

use super::{Task, inverses::Inverses};
use crate::{
    Range,
    gap::batch::Batch,
    lanes::{Job, Kernel, Lanes},
};

/// Values of v whose hits are gathered in one word.
const BLOCK: usize = 64;
/// A row holds at least this many values of v, repeating the residues if need be.
const SHORTEST_ROW: usize = 256;
/// Covers the rounding of c/u², which is below 2³⁰ in size.
const SLACK: f64 = 1.0 / (1 << 19) as f64;

/// The state of one thread.
pub(in crate::gap) struct Pass {
    range: Range,
    /// z/x and its approximation lie within `radius` of `centre`.
    centre: f64,
    radius: f64,
    inverses: Inverses,
    row: Row,
}

/// The values of v in one period that are coprime to u, as offsets from its start, each with its p.
#[derive(Default)]
struct Row {
    period: u32,
    offset: Vec<f64>,
    p: Vec<f64>,
}

impl Pass {
    pub fn new(range: Range) -> Self {
        let (low, high) = ((range.from() as f64).sqrt(), (range.to() as f64).sqrt());
        // z/x is within 1 of √b, and within 1 of its approximation. `rough_recip` adds the rest.
        let radius = (high - low) / 2.0 + 2.0 + high / (1 << 26) as f64;
        Self {
            range,
            centre: (high + low) / 2.0,
            radius,
            inverses: Inverses::default(),
            row: Row::default(),
        }
    }

    /// Pushes every candidate of the range that belongs to this task.
    pub fn run(&mut self, kernel: Kernel, task: Task, batch: &mut Batch) {
        kernel.run(Rows {
            pass: self,
            task,
            batch,
        });
    }
}

impl Row {
    #[inline(always)]
    fn fill(
        &mut self,
        Task {
            cofactor, u, first, ..
        }: Task,
        inverses: &[(u32, u32)],
    ) {
        // An odd x needs an odd v, and u is then odd too.
        let (odd, shift) = (cofactor & 1, u - first % u);
        let step = u << odd;
        self.offset.clear();
        self.p.clear();
        self.period = 0;
        while self.offset.len() < SHORTEST_ROW {
            let start = self.period;
            self.offset.extend(inverses.iter().map(|&(r, _)| {
                let offset = (r + shift).min((r + shift).wrapping_sub(u));
                f64::from((start + offset + (odd & !(first + offset)) * u) as i32)
            }));
            self.p
                .extend(inverses.iter().map(|&(_, p)| f64::from(p as i32)));
            self.period += step;
        }
        // No comparison holds for a NaN, so the padding never hits.
        let len = self.offset.len().next_multiple_of(BLOCK);
        self.offset.resize(len, f64::NAN);
        self.p.resize(len, 0.0);
    }
}

struct Rows<'a, 'b> {
    pass: &'a mut Pass,
    task: Task,
    batch: &'a mut Batch<'b>,
}

impl Job for Rows<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Self { pass, task, batch } = self;
        pass.row.fill(task, pass.inverses.modulo(task.u));
        let (row, u) = (&pass.row, f64::from(task.u));
        let window = Window {
            centre: pass.centre / u,
            radius: pass.radius / u,
            scale: 2.0 / (f64::from(task.cofactor) * u * u),
        };
        // Past this v, even the least root is beyond the range.
        let last = task.last.min(((pass.centre + pass.radius) * u) as u32);
        let mut roots = [[0.0; BLOCK]; 4];
        for base in (task.first..=last).step_by(row.period as usize) {
            for (offset, p) in row
                .offset
                .chunks_exact(BLOCK)
                .zip(row.p.chunks_exact(BLOCK))
            {
                let mut hits = [0; 2];
                for at in (0..BLOCK).step_by(V::WIDTH) {
                    let v = V::load(&offset[at..]) + V::splat(base.into());
                    let (middles, reach) = window.around(v, V::load(&p[at..]));
                    for side in 0..2 {
                        hits[side] |= middles[side].fraction().abs().less(reach) << at;
                        (middles[side] - reach).store(&mut roots[side][at..]);
                        (middles[side] + reach).store(&mut roots[2 + side][at..]);
                    }
                }
                for (side, sign) in [(0, 1), (1, -1)] {
                    while hits[side] != 0 {
                        let lane = hits[side].trailing_zeros() as usize;
                        hits[side] &= hits[side] - 1;
                        let v = i64::from(base) + offset[lane] as i64;
                        // For x = 2 the two roots are one.
                        if v <= i64::from(last) && (v > 1 || side == 0) {
                            let n = [
                                roots[side][lane].ceil() as i64,
                                roots[2 + side][lane].floor() as i64,
                            ];
                            progression(pass.range, task, v, p[lane] as i64, sign, n, batch);
                        }
                    }
                }
            }
        }
    }
}

/// The range of z/x, divided by u, and the factor 2/(m·u²).
struct Window {
    centre: f64,
    radius: f64,
    scale: f64,
}

impl Window {
    /// For the plus root and the minus root, a number that every n of the range is near; and how near.
    #[inline(always)]
    fn around<V: Lanes>(&self, v: V, p: V) -> ([V; 2], V) {
        let position = (V::splat(3.0) - (p + p) * v) * (p * p * V::splat(self.scale));
        let inverse = v.rough_recip();
        let middle = inverse * V::splat(self.centre);
        (
            [middle - position, middle + position],
            inverse * V::splat(self.radius) + V::splat(SLACK),
        )
    }
}

/// Pushes the roots with n from `first` to `last`, without those at either end that miss the range.
#[inline(always)]
fn progression(
    range: Range,
    task: Task,
    v: i64,
    p: i64,
    sign: i64,
    [first, last]: [i64; 2],
    batch: &mut Batch,
) {
    let (m, u) = (i64::from(task.cofactor), i64::from(task.u));
    let (x, step) = (m * u * v, m * u * v * u * v);
    // The terms can pass 2⁶³, but their sum is near the range.
    let root = (2 * v * v)
        .wrapping_mul(p * p * (3 - 2 * p * v))
        .wrapping_sub(1)
        .wrapping_mul(sign);
    let mut z = root.wrapping_add(first.wrapping_mul(step));
    let mut count = last - first + 1;

    let bound = |b: u64| u128::from(b) * u128::from((x * x) as u64) + 1;
    let square = |z: i64| u128::from(z.max(0) as u64).pow(2);
    while count > 0 && square(z) < bound(range.from()) {
        (z, count) = (z + step, count - 1);
    }
    while count > 0 && square(z + (count - 1) * step) > bound(range.to()) {
        count -= 1;
    }
    if count > 0 {
        batch.push(x as u64, z as u64, step as u64, count as u64);
    }
}
