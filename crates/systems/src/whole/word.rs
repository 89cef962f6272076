//! Exact arithmetic on 128 bits, with the processor's quicker instructions where 64 suffice. `None`
//! leaves a case to GMP.

#[inline(always)]
fn short(a: i128, b: i128) -> Option<(i64, i64)> {
    Some((a.try_into().ok()?, b.try_into().ok()?))
}

#[inline(always)]
pub fn bits(a: i128) -> u32 {
    u128::BITS - a.unsigned_abs().leading_zeros()
}

#[inline(always)]
pub fn product(a: i128, b: i128) -> Option<i128> {
    match short(a, b) {
        Some((a, b)) => Some(i128::from(a) * i128::from(b)),
        None => long_product(a, b),
    }
}

#[inline(never)]
fn long_product(a: i128, b: i128) -> Option<i128> {
    a.checked_mul(b)
}

#[inline(always)]
pub fn quotient(a: i128, b: i128) -> Option<i128> {
    match short(a, b) {
        _ if b == 1 => Some(a),
        Some((a, b)) => a.checked_div(b).map(i128::from),
        None => a.checked_div(b),
    }
}

/// The quotient and the remainder, which is from 0 up.
#[inline(always)]
pub fn divide(a: i128, b: i128) -> Option<(i128, i128)> {
    let quotient = quotient(a, b)?;
    let rest = a - quotient * b;
    Some(match rest < 0 {
        true => (quotient - b.signum(), rest.checked_add(b.checked_abs()?)?),
        false => (quotient, rest),
    })
}

pub fn gcd(a: i128, b: i128) -> Option<i128> {
    let (a, b) = (a.unsigned_abs(), b.unsigned_abs());
    let (mut large, mut small) = (a.max(b), a.min(b));
    while small > 1 && large > u128::from(u64::MAX) {
        (large, small) = (small, large % small);
    }
    match small {
        0 => large.try_into().ok(),
        1 => Some(1),
        _ => Some(short_gcd(large as u64 % small as u64, small as u64).into()),
    }
}

/// Stein's method. b must not be 0.
pub fn short_gcd(mut a: u64, mut b: u64) -> u64 {
    if a == 0 {
        return b;
    }
    let twos = (a | b).trailing_zeros();
    (a, b) = (a >> a.trailing_zeros(), b >> b.trailing_zeros());
    while a != b {
        let zeros = a.wrapping_sub(b).trailing_zeros();
        (a, b) = (a.abs_diff(b) >> zeros, a.min(b));
    }
    a << twos
}

/// The inverse of a modulo a positive number, or 0 if there is none.
pub fn inverse(a: i128, modulus: i128) -> Option<i128> {
    let (a, modulus) = short(divide(a, modulus)?.1, modulus)?;
    Some(short_inverse(a, modulus).unwrap_or(0).into())
}

/// The inverse of a ≥ 0 modulo a positive number, if there is one.
pub fn short_inverse(a: i64, modulus: i64) -> Option<i64> {
    let (mut rests, mut factors) = ([modulus as u64, a as u64 % modulus as u64], [0, 1]);
    // The factors grow to at most the modulus.
    while rests[1] > 1 {
        let quotient = (rests[0] / rests[1]) as i64;
        rests = [rests[1], rests[0] % rests[1]];
        factors = [factors[1], factors[0] - quotient * factors[1]];
    }
    match rests {
        [_, 1] => Some(factors[1] + if factors[1] < 0 { modulus } else { 0 }),
        _ => (modulus == 1).then_some(0),
    }
}

/// The square root, rounded down.
#[inline]
pub fn root(a: i128) -> Option<i128> {
    if let Ok(a @ 0..) = i64::try_from(a) {
        // In any rounding mode the guess is within 1.
        let guess = (a as f64).sqrt() as i64 as u64;
        let root = guess - u64::from(guess * guess > a as u64);
        return Some((root + u64::from((root + 1) * (root + 1) <= a as u64)).into());
    }
    a.checked_isqrt()
}

/// Whether some square has this remainder modulo 64.
#[inline(always)]
pub fn may_be_square(low_bits: u64) -> bool {
    const SQUARES: u64 = {
        let (mut set, mut n) = (0, 0);
        while n < 64 {
            set |= 1 << (n * n % 64);
            n += 1;
        }
        set
    };
    SQUARES >> (low_bits % 64) & 1 == 1
}

/// The square root of a square, and `None` for any other number.
#[inline]
pub fn exact_root(a: i128) -> Option<i128> {
    if !may_be_square(a as u64) {
        return None;
    }
    root(a).filter(|root| root * root == a)
}
