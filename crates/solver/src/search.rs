//! Exact search.

use rug::Integer;

/// Whether x and x′, both at least 2, solve x² − a·y² = 1 for one a.
pub(crate) fn share_an_a(x: &Integer, other: &Integer) -> bool {
    ((x.clone().square() - 1u32) * (other.clone().square() - 1u32)).is_perfect_square()
}
