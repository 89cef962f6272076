//! One task of the fixed pass: a quick filter over every v, then the roots of those that it keeps.

use super::{
    filter::Filter,
    inverses::Inverses,
    task::Task,
    window::{Roots, Window},
};
use crate::{
    gap::batch::{Batch, Progression},
    lanes::{Job, Kernel, Lanes, WIDEST, nearest_integer},
    question::Range,
};

/// Values of v whose hits are gathered in one word. A row is padded to a multiple of this.
const WORD: usize = 64;
/// A row holds at least this many values of v, repeating the residues if need be.
const SHORTEST_ROW: usize = 512;
/// Values of v that are filtered before their hits are listed.
const BLOCK: usize = 1024;
/// Hits wait until there are this many, so that they fill whole vectors.
const ENOUGH_HITS: usize = 256;

/// A hit is one double, ±(v + p·`P_UNIT`) with the sign of its root. That is exact, and rounds to
/// ±v, since v < 2²⁹ and p < 2¹⁴.
const P_UNIT: f64 = 1.0 / (1 << 15) as f64;

/// Progressions up to this length move side by side. Their low parts then stay below 2⁵⁰.
const MOST_LAYERS: f64 = 512.0;

/// The state of one thread.
pub(in crate::gap) struct Pass {
    range: Range,
    inverses: Inverses,
    row: Row,
    hits: Box<Hits>,
}

impl Pass {
    pub fn new(range: Range) -> Self {
        Self {
            range,
            inverses: Inverses::default(),
            row: Row::default(),
            hits: Box::new(Hits {
                packed: [0.0; _],
                len: 0,
            }),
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

/// The values of v in one period that are coprime to u, as offsets from its start, each with its p.
#[derive(Default)]
struct Row {
    period: u32,
    offset: Vec<f64>,
    /// The offset plus p·[`P_UNIT`].
    packed: Vec<f64>,
    /// Each p's [`Filter::coefficients`].
    slope: Vec<f64>,
    intercept: Vec<f64>,
}

impl Row {
    #[inline(always)]
    fn fill(
        &mut self,
        Task {
            cofactor, u, first, ..
        }: Task,
        inverses: &[(u32, u32)],
        filter: &Filter,
    ) {
        // An odd x needs an odd v, and u is then odd too.
        let (odd, shift) = (cofactor & 1, u - first % u);
        let copies = SHORTEST_ROW.div_ceil(inverses.len());
        let len = copies * inverses.len();
        self.offset.resize(len.next_multiple_of(WORD), 0.0);
        self.packed.resize(self.offset.len(), 0.0);
        self.period = 0;
        for start in (0..len).step_by(inverses.len()) {
            for ((offset, packed), pair) in self.offset[start..]
                .iter_mut()
                .zip(&mut self.packed[start..])
                .zip(inverses)
            {
                let next = pair.0.wrapping_add(shift);
                let next = next.min(next.wrapping_sub(u));
                let parity = if odd & !(first ^ next) == 0 { 0 } else { u };
                *offset = f64::from(self.period.wrapping_add(next).wrapping_add(parity) as i32);
                *packed = *offset + f64::from(pair.1 as i32) * P_UNIT;
            }
            self.period += u << odd;
        }
        // No comparison holds for a NaN, so the padding never hits.
        self.offset[len..].fill(f64::NAN);
        self.slope.resize(self.offset.len(), 0.0);
        self.intercept.resize(self.offset.len(), 0.0);
        let coefficients = self.slope.iter_mut().zip(&mut self.intercept);
        for ((slope, intercept), (packed, offset)) in
            coefficients.zip(self.packed.iter().zip(&self.offset))
        {
            [*slope, *intercept] = filter.coefficients((packed - offset) / P_UNIT);
        }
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
        let Self {
            pass:
                Pass {
                    range,
                    inverses,
                    row,
                    hits,
                },
            task,
            batch,
        } = self;
        let window = Window::new(*range, task);
        if window.last < task.first {
            return;
        }
        let filter = Filter::new(*range, task);
        row.fill(task, inverses.modulo(task.u), &filter);
        for base in (task.first..=window.last)
            .step_by(row.period as usize)
            .map(f64::from)
        {
            for start in (0..row.offset.len()).step_by(BLOCK) {
                let block = start..row.offset.len().min(start + BLOCK);
                let (offsets, packed) = (&row.offset[block.clone()], &row.packed[block.clone()]);
                let (slopes, intercepts) = (&row.slope[block.clone()], &row.intercept[block]);
                // Each stage has a loop of its own. A store to an address that takes long to compute
                // would hold up every later load.
                let [plus, minus] = sift::<V>(&filter, base, [offsets, slopes, intercepts]);
                hits.add::<V>(&plus, 1.0, base, packed);
                hits.add::<V>(&minus, -1.0, base, packed);
                if hits.len >= ENOUGH_HITS {
                    hits.follow::<V>(false, &window, batch);
                }
            }
        }
        hits.follow::<V>(true, &window, batch);
    }
}

/// For the plus root and the minus root, a bit for every v that might have one in the range.
#[inline(always)]
fn sift<V: Lanes>(filter: &Filter, base: f64, columns: [&[f64]; 3]) -> [[u8; BLOCK / 8]; 2] {
    // Byte by byte, since a store is quicker than a shift and an or.
    let mut bytes = [[0u8; BLOCK / 8]; 2];
    let [offsets, slopes, intercepts] = columns.map(|column| column.as_chunks::<WORD>().0);
    for (word, ((offsets, slopes), intercepts)) in
        (0..BLOCK / WORD).zip(offsets.iter().zip(slopes).zip(intercepts))
    {
        for byte in 0..WORD / 8 {
            let (mut plus, mut minus) = (0, 0);
            for lane in (0..8 / V::WIDTH).map(|vector| vector * V::WIDTH) {
                let at = 8 * byte + lane;
                let v = V::load(&offsets[at..]) + V::splat(base);
                let hits = filter.hits(v, [V::load(&slopes[at..]), V::load(&intercepts[at..])]);
                plus |= hits[0] << lane;
                minus |= hits[1] << lane;
            }
            bytes[0][8 * word + byte] = plus as u8;
            bytes[1][8 * word + byte] = minus as u8;
        }
    }
    bytes
}

/// The values of v that passed the filter, each with the sign of its root and with its p.
struct Hits {
    packed: [f64; ENOUGH_HITS + 2 * BLOCK + WORD],
    len: usize,
}

impl Hits {
    #[inline(always)]
    fn add<V: Lanes>(&mut self, bits: &[u8; BLOCK / 8], sign: f64, base: f64, packed: &[f64]) {
        let words = bits[..packed.len() / 8].as_chunks().0.iter();
        let words = words.map(|&bytes| u64::from_le_bytes(bytes));
        if words.clone().fold(0, |all, word| all | word) == 0 {
            return;
        }
        let mut len = self.len;
        for (word, packed) in words.zip(packed.as_chunks::<WORD>().0) {
            let room = self.packed[len..].first_chunk_mut();
            V::pick(
                word,
                packed,
                [sign, sign * base],
                room.expect("a block's hits fit"),
            );
            len += word.count_ones() as usize;
        }
        self.len = len;
    }

    /// Pushes the candidates of the hits that fill whole groups, or of all, and forgets those.
    #[inline(always)]
    fn follow<V: Lanes>(&mut self, all: bool, window: &Window, batch: &mut Batch) {
        let width = V::Group::WIDTH;
        let end = if all {
            self.len
        } else {
            self.len / width * width
        };
        for start in (0..end).step_by(width) {
            let packed = V::Group::load(&self.packed[start..]);
            let signed_v = packed.round();
            let p = (packed - signed_v).abs() * V::Group::splat(1.0 / P_UNIT);
            let mut roots = window.roots(signed_v, p);
            let present = u64::MAX >> (64 - width.min(end - start));
            if present & !roots.unsure == V::Group::ALL {
                push_layers(&mut roots, batch);
            }
            let left = present & V::Group::splat(0.0).less(roots.count);
            if left != 0 {
                push_runs::<V>(&roots, left, window, batch);
            }
        }
        self.packed.copy_within(end..self.len, 0);
        self.len -= end;
    }
}

/// Pushes terms of all progressions together, for as long as each has one left.
#[inline(always)]
fn push_layers<G: Lanes>(roots: &mut Roots<G>, batch: &mut Batch) {
    let one = G::splat(1.0);
    if G::splat(MOST_LAYERS).any_less(roots.count) {
        return;
    }
    while !roots.count.any_less(one) {
        batch.push_layer(roots.x, roots.z);
        roots.z = [roots.z[0] + roots.step[0], roots.z[1] + roots.step[1]];
        roots.count = roots.count - one;
    }
}

/// Pushes the progressions of these lanes one by one.
#[inline(always)]
fn push_runs<V: Lanes>(
    roots: &Roots<V::Group>,
    mut lanes: u64,
    window: &Window,
    batch: &mut Batch,
) {
    let Roots {
        x,
        z,
        step,
        count,
        unsure,
    } = *roots;
    let mut columns = [[0.0; WIDEST]; 6];
    for (column, values) in columns
        .iter_mut()
        .zip([x, z[0], z[1], step[0], step[1], count])
    {
        values.store(column);
    }
    while lanes != 0 {
        let lane = lanes.trailing_zeros() as usize % WIDEST;
        let at = |column: usize| columns[column][lane];
        let progression = Progression {
            x: at(0),
            z: [at(1), at(2)],
            step: [at(3), at(4)],
            count: nearest_integer(at(5)) as u64,
        };
        if unsure >> lane & 1 == 0 {
            batch.push::<V>(progression);
        } else {
            batch.push::<V>(window.trim(progression));
        }
        lanes &= lanes - 1;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// With wrong coefficients it can keep every v, which no test of the candidates would notice.
    #[test]
    fn the_filter_keeps_few_v_of_a_narrow_range() {
        let task = Task {
            cofactor: 2,
            u: 70,
            first: 900_001,
            last: 910_000,
        };
        let range = Range::new(10u128.pow(18), 10u128.pow(18) + 10u128.pow(15)).unwrap();
        let (filter, mut row) = (Filter::new(range, task), Row::default());
        row.fill(task, Inverses::default().modulo(task.u), &filter);
        let columns = [&row.offset[..], &row.slope, &row.intercept];
        let bits = sift::<f64>(&filter, task.first.into(), columns);
        let kept: u32 = bits.as_flattened().iter().map(|it| it.count_ones()).sum();
        assert!((1..30).contains(&kept), "{kept}");
    }
}
