//! What AVX2 and AVX-512 share.

use super::{Lanes, offset_bits};

/// The entry of a table that each lane picks, for [`Lanes::lookup`]. Separate loads are quicker than
/// the gather instructions.
#[allow(unsafe_code)]
#[inline(always)]
pub(super) fn entries<V: Lanes, const WIDTH: usize, const N: usize>(
    picks: V,
    table: &[[f64; 2]; N],
) -> [&[f64; 2]; WIDTH] {
    let (mut offsets, mut entries) = ([0.0; WIDTH], [&table[0]; WIDTH]);
    (picks.and(V::pattern(offset_bits::<N>()))).store(&mut offsets);
    for (entry, offset) in entries.iter_mut().zip(&offsets) {
        // SAFETY: the read is through a reference, and the mask leaves the offset of an entry.
        // It is volatile because from memory the offsets cost no vector instructions.
        *entry = unsafe {
            let offset = std::ptr::from_ref(offset).cast::<usize>().read_volatile();
            &*table.as_ptr().byte_add(offset)
        };
    }
    entries
}

/// Makes the calling function align its stack. Without it, every vector that is spilled straddles
/// two cache lines.
#[inline(always)]
pub(super) fn align_stack() {
    #[repr(align(64))]
    struct Aligned(u8);
    std::hint::black_box(&mut Aligned(0).0);
}
