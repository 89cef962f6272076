//! Picks the shortest of three ways to do an operation: in 64 bits, in 128, or by GMP.

use rug::Integer;

use super::Whole;

#[inline(always)]
pub fn look<T>(
    a: &impl Whole,
    short: impl FnOnce(i64) -> T,
    word: impl FnOnce(i128) -> T,
    long: impl FnOnce(&Integer) -> T,
) -> T {
    match (a.short(), a.word()) {
        (Some(a), _) => short(a),
        (_, Some(a)) => word(a),
        _ => a.with_long(long),
    }
}

#[inline(always)]
pub fn unary<Z: Whole>(
    a: &Z,
    short: impl FnOnce(i64) -> Option<i64>,
    word: impl FnOnce(i128) -> Option<i128>,
    long: impl FnOnce(&Integer) -> Integer,
) -> Z {
    binary([a, a], |a, _| short(a), |a, _| word(a), |a, _| long(a))
}

/// Only the case of 64 bits is inlined.
#[inline(always)]
pub fn binary<Z: Whole>(
    [a, b]: [&Z; 2],
    short: impl FnOnce(i64, i64) -> Option<i64>,
    word: impl FnOnce(i128, i128) -> Option<i128>,
    long: impl FnOnce(&Integer, &Integer) -> Integer,
) -> Z {
    if let (Some(a), Some(b)) = (a.short(), b.short())
        && let Some(result) = short(a, b)
    {
        return Z::of(result);
    }
    wide([a, b], word, long)
}

#[inline(never)]
pub fn wide<Z: Whole>(
    [a, b]: [&Z; 2],
    word: impl FnOnce(i128, i128) -> Option<i128>,
    long: impl FnOnce(&Integer, &Integer) -> Integer,
) -> Z {
    #[cold]
    #[inline(never)]
    fn by_gmp<Z: Whole>(a: &Z, b: &Z, long: impl FnOnce(&Integer, &Integer) -> Integer) -> Z {
        a.with_long(|a| b.with_long(|b| long(a, b))).into()
    }
    if let (Some(a), Some(b)) = (a.word(), b.word())
        && let Some(result) = word(a, b)
    {
        return result.into();
    }
    by_gmp(a, b, long)
}
