//! Gathers candidates, so that the kernels get them many at a time.
//!
//! A z can have 78 bits, so it is held as high·2⁴⁰ + low. Both parts are integers below 2⁵¹ in size,
//! which doubles add exactly.

use crate::lanes::{Job, Kernel, Lanes, WIDEST, nearest_integer};

const CAPACITY: usize = 512;
const HIGH_BITS: u32 = 40;
pub(super) const HIGH_UNIT: f64 = (1u64 << HIGH_BITS) as f64;

/// 0, 1, 2, …
const COUNTING: [f64; WIDEST] = {
    let (mut values, mut i) = ([0.0; WIDEST], 0);
    while i < WIDEST {
        values[i] = i as f64;
        i += 1;
    }
    values
};

/// The two parts of a number below 2⁹⁰.
pub(super) fn split(n: u128) -> [f64; 2] {
    [n >> HIGH_BITS, n % (1 << HIGH_BITS)].map(|part| part as i64 as f64)
}

/// Some candidates, as three columns of one length.
#[derive(Clone, Copy)]
pub(super) struct Candidates<'a>([&'a [f64]; 3]);

impl<'a> Candidates<'a> {
    /// x, and the high and the low part of z.
    #[inline(always)]
    pub fn columns(self) -> [&'a [f64]; 3] {
        self.0
    }

    pub fn len(self) -> usize {
        self.0[0].len()
    }

    /// One x and its z.
    #[inline]
    pub fn get(self, index: usize) -> (u64, u128) {
        let [x, high, low] = self.0.map(|column| nearest_integer(column[index]));
        (
            x as u64,
            ((i128::from(high) << HIGH_BITS) + i128::from(low)) as u128,
        )
    }

    pub fn iter(self) -> impl Iterator<Item = (u64, u128)> {
        (0..self.len()).map(move |index| self.get(index))
    }

    /// The sum of the z modulo 2⁶⁴.
    pub fn checksum(self, kernel: Kernel) -> u64 {
        (kernel.run(Sum(self.0[1])) << HIGH_BITS).wrapping_add(kernel.run(Sum(self.0[2])))
    }
}

/// The sum of a column modulo 2⁶⁴. As a job, the loop is compiled with the kernel's vectors.
struct Sum<'a>(&'a [f64]);

impl Job for Sum<'_> {
    type Output = u64;

    #[inline(always)]
    fn run<V: Lanes>(self) -> u64 {
        let mut sum = 0u64;
        for &part in self.0 {
            sum = sum.wrapping_add(nearest_integer(part) as u64);
        }
        sum
    }
}

/// Candidates that are kept, for tests and benchmarks.
#[derive(Default)]
pub(crate) struct Listed([Vec<f64>; 3]);

impl Listed {
    pub(super) fn all(&self) -> Candidates<'_> {
        Candidates(self.0.each_ref().map(Vec::as_slice))
    }

    /// In batches, as a sweep would meet them.
    pub(super) fn batches(&self) -> impl Iterator<Item = Candidates<'_>> {
        let len = self.0[0].len();
        (0..len).step_by(CAPACITY).map(move |start| {
            Candidates(
                self.0
                    .each_ref()
                    .map(|column| &column[start..len.min(start + CAPACITY)]),
            )
        })
    }

    /// How many there are.
    pub fn len(&self) -> usize {
        self.all().len()
    }

    /// Each x with its z.
    pub fn iter(&self) -> impl Iterator<Item = (u64, u128)> {
        self.all().iter()
    }
}

impl FromIterator<(u64, u128)> for Listed {
    fn from_iter<I: IntoIterator<Item = (u64, u128)>>(candidates: I) -> Self {
        let mut listed = Self::default();
        for (x, z) in candidates {
            let [high, low] = split(z);
            for (column, value) in listed.0.iter_mut().zip([x as f64, high, low]) {
                column.push(value);
            }
        }
        listed
    }
}

/// Takes some candidates, and says whether more are wanted.
pub(super) type Consumer<'a> = &'a mut dyn FnMut(Candidates) -> bool;

/// The candidates (x, z), (x, z + step), …, `count` in all. z and the step are each a high and a
/// low part. The sizes of the low parts are at most 2⁵⁰ for z and 2⁴⁰ for the step.
#[derive(Clone, Copy)]
pub(super) struct Progression {
    pub x: f64,
    pub z: [f64; 2],
    pub step: [f64; 2],
    pub count: u64,
}

impl Progression {
    pub fn of(x: u64, z: u128, step: u128, count: u64) -> Self {
        Self {
            x: x as f64,
            z: split(z),
            step: split(step),
            count,
        }
    }

    /// x and the two parts of z, for the terms with these numbers.
    #[inline(always)]
    fn terms<V: Lanes>(self, numbers: V) -> [V; 3] {
        [
            V::splat(self.x),
            numbers.loose_mul_add(V::splat(self.step[0]), V::splat(self.z[0])),
            numbers.loose_mul_add(V::splat(self.step[1]), V::splat(self.z[1])),
        ]
    }

    /// The rest, after at most [`CAPACITY`] terms.
    #[inline(always)]
    fn after(self, terms: u64) -> Self {
        let low = self.z[1] + terms as f64 * self.step[1];
        let carry = nearest_integer(low / HIGH_UNIT) as f64;
        Self {
            z: [
                self.z[0] + terms as f64 * self.step[0] + carry,
                low - carry * HIGH_UNIT,
            ],
            count: self.count - terms,
            ..self
        }
    }
}

/// Aligned, so that a vector at a multiple of its width straddles no two cache lines.
#[repr(align(64))]
struct Column([f64; CAPACITY + WIDEST]);

/// Candidates that wait for the consumer.
struct Buffer {
    columns: [Column; 3],
    /// Below [`CAPACITY`] between calls.
    len: usize,
}

impl Buffer {
    fn new() -> Self {
        Self {
            columns: [(); 3].map(|()| Column([0.0; _])),
            len: 0,
        }
    }

    /// Writes x and the two parts of z, this far past the end.
    #[inline(always)]
    fn write<V: Lanes>(&mut self, past_end: usize, values: [V; 3]) {
        for (Column(column), value) in self.columns.iter_mut().zip(values) {
            value.store(&mut column[self.len + past_end..]);
        }
    }

    /// Takes in what was written.
    #[inline(always)]
    fn advance(&mut self, count: usize, outlet: &mut Outlet) {
        self.len += count;
        if self.len >= CAPACITY {
            self.flush(CAPACITY, outlet);
        }
    }

    #[inline(never)]
    fn flush(&mut self, count: usize, outlet: &mut Outlet) {
        let columns = self
            .columns
            .each_ref()
            .map(|Column(column)| &column[..count]);
        outlet.wanted = (outlet.consumer)(Candidates(columns));
        for Column(column) in &mut self.columns {
            column.copy_within(count..self.len, 0);
        }
        self.len -= count;
    }
}

struct Outlet<'a> {
    consumer: Consumer<'a>,
    wanted: bool,
}

pub(super) struct Batch<'a> {
    /// One progression after another.
    runs: Buffer,
    /// Whole groups, each with one term from as many progressions.
    layers: Buffer,
    outlet: Outlet<'a>,
}

impl<'a> Batch<'a> {
    /// Runs `produce`, and hands everything that it pushes to the consumer.
    pub fn feed(consumer: Consumer<'a>, produce: impl FnOnce(&mut Self)) {
        let mut batch = Self {
            runs: Buffer::new(),
            layers: Buffer::new(),
            outlet: Outlet {
                consumer,
                wanted: true,
            },
        };
        produce(&mut batch);
        for buffer in [&mut batch.runs, &mut batch.layers] {
            buffer.flush(buffer.len, &mut batch.outlet);
        }
    }

    /// Pushes one candidate from each lane.
    #[inline(always)]
    pub fn push_layer<V: Lanes>(&mut self, x: V, [high, low]: [V; 2]) {
        self.layers.write(0, [x, high, low]);
        self.layers.advance(V::WIDTH, &mut self.outlet);
    }

    /// A progression that fits one vector is written without a loop, whose length would be
    /// mispredicted.
    #[inline(always)]
    pub fn push<V: Lanes>(&mut self, mut progression: Progression) {
        while progression.count > V::WIDTH as u64 {
            if !self.outlet.wanted {
                return;
            }
            let taken = progression.count.min((CAPACITY - self.runs.len) as u64);
            for first in (0..taken as usize).step_by(V::WIDTH) {
                let numbers = V::load(&COUNTING) + V::splat(first as i32 as f64);
                self.runs.write(first, progression.terms(numbers));
            }
            self.runs.advance(taken as usize, &mut self.outlet);
            progression = progression.after(taken);
        }
        self.runs.write(0, progression.terms(V::load(&COUNTING)));
        self.runs
            .advance(progression.count as usize, &mut self.outlet);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Push<'a, 'b>(&'a mut Batch<'b>, Progression);

    impl Job for Push<'_, '_> {
        type Output = ();

        #[inline(always)]
        fn run<V: Lanes>(self) {
            self.0.push::<V>(self.1);
        }
    }

    #[test]
    fn every_term_comes_out_exactly_and_in_order() {
        let mut rng = fastrand::Rng::with_seed(32);
        let progressions: Vec<_> = (0..300)
            .map(|i| {
                let count = rng.u64(..[3, 20, 1500][i % 3]) + if i == 7 { 100_000 } else { 0 };
                (
                    rng.u64(2..1 << 28),
                    rng.u128(..1 << 77),
                    rng.u128(..1 << 56),
                    count,
                )
            })
            .collect();
        let expected: Vec<_> = (progressions.iter())
            .flat_map(|&(x, z, step, count)| (0..count.into()).map(move |n| (x, z + n * step)))
            .collect();
        for kernel in Kernel::available() {
            let (mut found, mut checksum) = (Vec::new(), 0u64);
            let mut consumer = |candidates: Candidates| {
                found.extend(candidates.iter());
                checksum = checksum.wrapping_add(candidates.checksum(kernel));
                true
            };
            Batch::feed(&mut consumer, |batch| {
                for &(x, z, step, count) in &progressions {
                    kernel.run(Push(batch, Progression::of(x, z, step, count)));
                }
            });
            assert!(found == expected, "{kernel:?}");
            assert_eq!(
                checksum,
                expected.iter().map(|term| term.1).sum::<u128>() as u64
            );
        }
    }
}
