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
/// Hits of one word that are listed without a branch.
const AT_ONCE: usize = 2;
/// Hits wait until there are this many, so that they fill whole vectors.
const ENOUGH_HITS: usize = 256;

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
                signed_v: [0.0; _],
                p: [0.0; _],
                lanes: [0; _],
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
    p: Vec<f64>,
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
        self.p.resize(self.offset.len(), 0.0);
        self.period = 0;
        for start in (0..len).step_by(inverses.len()) {
            for ((offset, p), pair) in self.offset[start..]
                .iter_mut()
                .zip(&mut self.p[start..])
                .zip(inverses)
            {
                let next = pair.0.wrapping_add(shift);
                let next = next.min(next.wrapping_sub(u));
                let parity = if odd & !(first ^ next) == 0 { 0 } else { u };
                *offset = f64::from(self.period.wrapping_add(next).wrapping_add(parity) as i32);
                *p = f64::from(pair.1 as i32);
            }
            self.period += u << odd;
        }
        // No comparison holds for a NaN, so the padding never hits.
        self.offset[len..].fill(f64::NAN);
        self.slope.resize(self.p.len(), 0.0);
        self.intercept.resize(self.p.len(), 0.0);
        for ((slope, intercept), &p) in self.slope.iter_mut().zip(&mut self.intercept).zip(&self.p)
        {
            [*slope, *intercept] = filter.coefficients(p);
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
                let (offsets, inverses) = (&row.offset[block.clone()], &row.p[block.clone()]);
                let (slopes, intercepts) = (&row.slope[block.clone()], &row.intercept[block]);
                // Each stage has a loop of its own. A store to an address that takes long to compute
                // would hold up every later load.
                let [plus, minus] = sift::<V>(&filter, base, [offsets, slopes, intercepts]);
                hits.add(&plus, 1.0, base, offsets, inverses);
                hits.add(&minus, -1.0, base, offsets, inverses);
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
    signed_v: [f64; Self::ROOM],
    p: [f64; Self::ROOM],
    len: usize,
    /// Room for the places of one block's hits.
    lanes: [u16; BLOCK + AT_ONCE],
}

impl Hits {
    const ROOM: usize = ENOUGH_HITS + 2 * BLOCK + WIDEST;

    #[inline(always)]
    fn add(
        &mut self,
        bits: &[u8; BLOCK / 8],
        sign: f64,
        base: f64,
        offsets: &[f64],
        inverses: &[f64],
    ) {
        let words = bits[..offsets.len() / 8]
            .as_chunks()
            .0
            .iter()
            .map(|&bytes| u64::from_le_bytes(bytes));
        if words.clone().fold(0, |all, word| all | word) == 0 {
            return;
        }
        // A few places are written whether or not the word has so many bits, which spares most
        // mispredicted branches.
        let (lanes, mut count) = (&mut self.lanes, 0);
        for (start, mut word) in (0u16..).step_by(WORD).zip(words) {
            let end = count + word.count_ones() as usize;
            loop {
                for place in &mut lanes[count..][..AT_ONCE] {
                    *place = start + word.trailing_zeros() as u16;
                    word &= word.wrapping_sub(1);
                }
                count += AT_ONCE;
                if count >= end {
                    break;
                }
            }
            count = end;
        }
        let places = self.signed_v[self.len..]
            .iter_mut()
            .zip(&mut self.p[self.len..]);
        for ((v, p), &lane) in places.zip(&lanes[..count]) {
            (*v, *p) = (
                (base + offsets[usize::from(lane)]) * sign,
                inverses[usize::from(lane)],
            );
        }
        self.len += count;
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
            let mut roots = window.roots(
                V::Group::load(&self.signed_v[start..]),
                V::Group::load(&self.p[start..]),
            );
            let present = u64::MAX >> (64 - width.min(end - start));
            if present & !roots.unsure == V::Group::ALL {
                push_layers(&mut roots, batch);
            }
            let left = present & V::Group::splat(0.0).less(roots.count);
            if left != 0 {
                push_runs::<V>(&roots, left, window, batch);
            }
        }
        self.signed_v.copy_within(end..self.len, 0);
        self.p.copy_within(end..self.len, 0);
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
