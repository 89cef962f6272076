//! Gathers candidates, so that the kernels get them many at a time.

const CAPACITY: usize = 1024;
/// A progression this short is written without a loop, whose length would be mispredicted.
const SHORT: usize = 4;

/// Takes the x and the z of some candidates, and says whether more are wanted.
pub(super) type Consumer<'a> = &'a mut dyn FnMut(&[u64], &[u64]) -> bool;

/// The candidates (x, z), (x, z + step), …, `count` in all.
#[derive(Clone, Copy, Default)]
pub(super) struct Progression {
    pub x: u64,
    pub z: u64,
    pub step: u64,
    pub count: u64,
}

pub(super) struct Batch<'a> {
    x: [u64; CAPACITY + SHORT],
    z: [u64; CAPACITY + SHORT],
    len: usize,
    wanted: bool,
    consumer: Consumer<'a>,
}

impl<'a> Batch<'a> {
    /// Runs `produce`, and hands everything that it pushes to the consumer.
    pub fn feed(consumer: Consumer<'a>, produce: impl FnOnce(&mut Self)) {
        let mut batch = Self {
            x: [0; _],
            z: [0; _],
            len: 0,
            wanted: true,
            consumer,
        };
        produce(&mut batch);
        (batch.consumer)(&batch.x[..batch.len], &batch.z[..batch.len]);
    }

    #[inline(always)]
    pub fn push(
        &mut self,
        Progression {
            x,
            mut z,
            step,
            mut count,
        }: Progression,
    ) {
        while count > SHORT as u64 && self.wanted {
            let taken = count.min((CAPACITY - self.len) as u64);
            self.write(x, z, step, taken as usize);
            self.advance(taken as usize);
            (z, count) = (z + taken * step, count - taken);
        }
        self.write(x, z, step, SHORT);
        self.advance(SHORT.min(count as usize));
    }

    #[inline(always)]
    fn write(&mut self, x: u64, mut z: u64, step: u64, count: usize) {
        self.x[self.len..][..count].fill(x);
        for place in &mut self.z[self.len..][..count] {
            *place = z;
            z = z.wrapping_add(step);
        }
    }

    #[inline(always)]
    fn advance(&mut self, count: usize) {
        self.len += count;
        if self.len >= CAPACITY {
            self.flush();
        }
    }

    #[inline(never)]
    fn flush(&mut self) {
        self.wanted = (self.consumer)(&self.x[..CAPACITY], &self.z[..CAPACITY]);
        self.x.copy_within(CAPACITY.., 0);
        self.z.copy_within(CAPACITY.., 0);
        self.len -= CAPACITY;
    }
}
