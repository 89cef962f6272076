//! Square roots modulo the powers of a prime.

use crate::{whole::Whole, work::Stop};

/// For each j from 0 to `exponent`, all square roots of d modulo pʲ. p must not divide d.
pub fn square_roots<Z: Whole>(d: &Z, p: &Z, exponent: u32) -> Result<Vec<Vec<Z>>, Stop> {
    let mut levels = vec![vec![Z::of(0)]];
    let mut modulus = Z::of(1);
    for level in 0..exponent as usize {
        let higher = modulus.times(p);
        let (below, excess) = (levels[level].iter(), |r: &Z| {
            r.squared().minus(d).modulo(&higher)
        });
        let roots = if p.is(2) {
            let lifts = below.flat_map(|r| [r.clone(), r.plus(&modulus)]);
            lifts.filter(|r| excess(r).is_zero()).collect()
        } else if level == 0 {
            modulo_odd_prime(d, p)?
        } else {
            // Newton's step. 2r is prime to p.
            let lift = |r: &Z| match r.shifted(1).inverse(p) {
                inverse if inverse.is_zero() => Err(composite(p)),
                inverse => Ok(r.minus(&excess(r).times(&inverse)).modulo(&higher)),
            };
            below.map(lift).collect::<Result<_, Stop>>()?
        };
        levels.push(roots);
        modulus = higher;
    }
    Ok(levels)
}

/// Cipolla's method: if w = s² − d is no square, (s + √w)^((p+1)/2) is a root of d.
fn modulo_odd_prime<Z: Whole>(d: &Z, p: &Z) -> Result<Vec<Z>, Stop> {
    let is_no_square = |n: &Z| n.with_long(|n| p.with_long(|p| n.jacobi(p) == -1));
    let d = d.modulo(p);
    if is_no_square(&d) {
        return Ok(Vec::new());
    }
    let mut tries = (0..).map(|s| (Z::of(s), Z::of(s * s).minus(&d)));
    let (s, w) = tries
        .find(|(_, w)| is_no_square(w))
        .ok_or_else(|| composite(p))?;
    let exponent = p.plus(&Z::of(1)).half().to_integer();
    let (mut u, mut v) = (Z::of(1), Z::of(0));
    for bit in (0..exponent.significant_bits()).rev() {
        (u, v) = (
            v.squared().modulo(p).times(&w).plus(&u.squared()).modulo(p),
            u.times(&v).shifted(1).modulo(p),
        );
        if exponent.get_bit(bit) {
            (u, v) = (
                u.times(&s).plus(&v.times(&w)).modulo(p),
                v.times(&s).plus(&u).modulo(p),
            );
        }
    }
    if u.squared().modulo(p) != d {
        return Err(composite(p));
    }
    Ok(vec![p.minus(&u), u])
}

fn composite(p: &impl Whole) -> Stop {
    let p = p.to_integer();
    Stop::Undecided(format!("{p} passes the Baillie–PSW test but is no prime"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::whole::Int;

    #[test]
    fn it_agrees_with_a_search() {
        for (p, exponent) in [(2i64, 7), (3, 4), (5, 3), (17, 2), (97, 1)] {
            for d in (-60..60).filter(|d| d % p != 0) {
                let levels = square_roots::<Int>(&d.into(), &p.into(), exponent).unwrap();
                assert_eq!(levels.len(), exponent as usize + 1);
                for (level, mut roots) in (0..).zip(levels) {
                    let modulus = p.pow(level);
                    roots.sort();
                    let searched = (0..modulus).filter(|r| (r * r - d) % modulus == 0);
                    assert_eq!(
                        roots,
                        Vec::from_iter(searched.map(Int::from)),
                        "{d} modulo {modulus}"
                    );
                }
            }
        }
    }
}
