//! Arithmetic modulo a number below 2⁶³.

pub fn product(a: u64, b: u64, modulus: u64) -> u64 {
    match a.checked_mul(b) {
        Some(product) => product % modulus,
        None => (u128::from(a) * u128::from(b) % u128::from(modulus)) as u64,
    }
}

/// Of two residues.
pub fn sum(a: u64, b: u64, modulus: u64) -> u64 {
    (a + b).min((a + b).wrapping_sub(modulus))
}

fn power(base: u64, exponent: u64, modulus: u64) -> u64 {
    let bits = (0..u64::BITS - exponent.leading_zeros()).rev();
    bits.fold(1, |power, bit| {
        let square = product(power, power, modulus);
        match exponent >> bit & 1 {
            0 => square,
            _ => product(square, base, modulus),
        }
    })
}

/// Of a number that is prime to the modulus.
pub fn inverse(a: u64, modulus: u64) -> u64 {
    let (mut rests, mut factors) = ((modulus, a % modulus), (0i64, 1i64));
    while rests.1 > 1 {
        let quotient = rests.0 / rests.1;
        rests = (rests.1, rests.0 % rests.1);
        factors = (factors.1, factors.0 - quotient as i64 * factors.1);
    }
    factors.1.rem_euclid(modulus as i64) as u64
}

/// A square root of a residue modulo a prime, by Tonelli and Shanks.
pub fn square_root(n: u64, p: u64) -> Option<u64> {
    if n < 2 {
        return Some(n);
    }
    let times = |a, b| product(a, b, p);
    // For a number whose order is 2^k, this is k.
    let order = |mut x: u64| {
        let mut k = 0;
        while x != 1 {
            (x, k) = (times(x, x), k + 1);
        }
        k
    };
    let twos = (p - 1).trailing_zeros();
    let odd = (p - 1) >> twos;
    let half = power(n, odd / 2, p);
    // Throughout, root² = n·error.
    let mut root = times(half, n);
    let mut error = times(half, root);
    if error == 1 {
        return Some(root);
    } else if order(error) == twos {
        return None;
    }
    let generator = (2..p)
        .map(|z| power(z, odd, p))
        .find(|&g| order(g) == twos)?;
    while error != 1 {
        let step = power(generator, 1 << (twos - order(error) - 1), p);
        (root, error) = (times(root, step), times(error, times(step, step)));
    }
    Some(root)
}
