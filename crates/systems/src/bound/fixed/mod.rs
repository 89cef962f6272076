//! Lemma E in fixed point, for equations whose numbers are machine words (section 10 of
//! `docs/systems-proof.md`). All pairs of classes share one continued fraction.

mod float;
mod limbs;
mod multipliers;
#[cfg(test)]
mod tests;

use float::{Float, LOG_BITS};
use limbs::{Limbs, joined};
use multipliers::Multipliers;
use smallvec::SmallVec;

use super::reduction::{EXCESS, Pair, Reduction, Reductions};
use crate::{
    conic::{Conic, Orbits},
    whole::Whole,
    work::{Stop, Work},
};

/// μ and τ are within 2^this last places, with room for the one that a distance may lose.
const ERROR_BITS: u32 = 30;

/// The cost of a logarithm, and of trying one q on one pair, for each word.
const LOG_COST: u64 = 40;
const TRY_COST: u64 = 4;

/// Reduces those open pairs that fractions of N words and a q of Q words suffice for.
#[inline(never)]
pub fn reduce<Z: Whole, const N: usize, const Q: usize>(
    orbits: [&Orbits<Z>; 2],
    reductions: &mut Reductions<Z>,
    is_dependent: impl Fn(Pair) -> bool,
    work: &Work,
) -> Result<(), Stop> {
    let Some(limit @ ..0x1_0000_0000_0000_0000_0000_0000) = unsigned(&reductions.exponent_limit)
    else {
        return Ok(());
    };
    let logs = 6 + orbits[0].classes.len() + orbits[1].classes.len();
    work.spend((logs * N) as u64 * LOG_COST, EXCESS)?;
    let mut shares = [Shares::<N>::new(), Shares::new()];
    let Some(mu) = quotients(orbits, &mut shares) else {
        return Ok(());
    };
    let mut open = SmallVec::<[(Pair, Limbs<N>); 4]>::new();
    for [i, j] in reductions.open().filter(|&pair| !is_dependent(pair)) {
        open.push(([i, j], shares[0][i].minus(shares[1][j])));
    }

    let (mut multipliers, least) = (Multipliers::<N, Q>::of(mu), Limbs::whole(4 * limit));
    while !open.is_empty()
        && let Some(q) = multipliers.next_from(least)
    {
        work.spend((N * (1 + open.len())) as u64 * TRY_COST, EXCESS)?;
        let Some(drift) = drift(mu, Limbs::whole(limit), q) else {
            continue;
        };
        let mut index = 0;
        while let Some(&(pair, tau)) = open.get(index) {
            match bits(tau, drift, q) {
                Some(bits) => {
                    reductions.insert(
                        pair,
                        Reduction {
                            two_terms: false,
                            q: whole(q),
                            bits,
                        },
                    );
                    open.swap_remove(index);
                }
                None => index += 1,
            }
        }
    }
    Ok(())
}

/// At least M·‖qμ‖ and the error of ‖qτ‖ together, if that is surely below 1.
#[inline(always)]
fn drift<const N: usize, const Q: usize>(
    mu: Limbs<N>,
    limit: Limbs<2>,
    q: Limbs<Q>,
) -> Option<Limbs<N>> {
    let distance = mu.multiple(q).distance();
    let error_bits = limit.bits() + q.bits() + ERROR_BITS;
    (error_bits.max(limit.bits() + distance.bits()) < Limbs::<N>::BITS)
        .then(|| distance.multiple(limit).plus(Limbs::power_of_2(error_bits)))
}

/// A number with (‖qτ‖ − M·‖qμ‖)/q > 2^−bits, if the left side is surely positive.
#[inline(always)]
fn bits<const N: usize, const Q: usize>(
    tau: Limbs<N>,
    drift: Limbs<N>,
    q: Limbs<Q>,
) -> Option<u32> {
    let (margin, is_negative) = tau.multiple(q).distance().overflowing_minus(drift);
    if is_negative || margin == Limbs::ZERO {
        return None;
    }
    let (above, below) = (q.bits(), margin.bits());
    let is_less = q.leading(above) < margin.leading(below);
    Some(Limbs::<N>::BITS + above - below + u32::from(!is_less))
}

#[inline(always)]
fn unsigned(n: &impl Whole) -> Option<u128> {
    n.word().map(i128::unsigned_abs)
}

#[inline(always)]
fn whole<Z: Whole, const Q: usize>(q: Limbs<Q>) -> Z {
    if q.bits() < 128 {
        return (joined(q.0[1], q.0[0]) as i128).into();
    }
    rug::Integer::from_digits(&q.0, rug::integer::Order::Lsf).into()
}

/// For each class of one equation, (256 + log 2P)/log η modulo 1. τ is the difference of two.
type Shares<const N: usize> = SmallVec<[Limbs<N>; 4]>;

/// Gives μ modulo 1, and fills in the shares.
#[inline(always)]
fn quotients<Z: Whole, const N: usize>(
    orbits: [&Orbits<Z>; 2],
    shares: &mut [Shares<N>; 2],
) -> Option<Limbs<N>> {
    let slopes = [slope(&orbits[0].conic)?, slope(&orbits[1].conic)?];
    let units = [
        unit_log(orbits[0], slopes[0])?,
        unit_log(orbits[1], slopes[1])?,
    ];
    let root = Float::scaled(units[1], LOG_BITS as i32).inverse_root()?;
    for side in 0..2 {
        let axis = &orbits[side].conic.x;
        let mut offset = Limbs::fraction(&[1 << 62]);
        if !axis.u.is(1) {
            offset = offset.minus(Float::of(unsigned(&axis.u)?).log()?);
        }
        for [x, y] in &orbits[side].classes {
            let mut twice_p = sum(unsigned(x)?, unsigned(y)?, slopes[side]);
            if !axis.k.is(1) {
                twice_p = twice_p.times(Float::of(unsigned(&axis.k)?));
            }
            shares[side].push(twice_p.log()?.plus(offset));
        }
    }
    let inverse = root.times(root);
    let inverse = inverse
        .mantissa
        .down(u32::try_from(-inverse.exponent).ok()?);
    let quotient = |log: Limbs<N>| log.times(inverse, 0).up(LOG_BITS);
    for side in shares {
        side.iter_mut().for_each(|share| *share = quotient(*share));
    }
    Some(quotient(units[0]))
}

/// √(−b/a).
#[inline(always)]
fn slope<Z: Whole, const N: usize>(conic: &Conic<Z>) -> Option<Float<N>> {
    let root = Float::of(unsigned(&conic.d())?).inverse_root()?;
    Some(root.times(Float::of(unsigned(&conic.b)?)))
}

#[inline(always)]
fn unit_log<Z: Whole, const N: usize>(orbits: &Orbits<Z>, slope: Float<N>) -> Option<Limbs<N>> {
    let [t, w] = &orbits.unit.parts;
    let mut unit = sum(unsigned(t)?, unsigned(&w.times(&orbits.conic.a))?, slope);
    unit.exponent -= i32::from(orbits.unit.is_halved);
    unit.log()
}

/// x + y·slope, where x and y are not both 0.
#[inline(always)]
fn sum<const N: usize>(x: u128, y: u128, slope: Float<N>) -> Float<N> {
    match (x, y) {
        (_, 0) => Float::of(x),
        (0, _) => slope.times(Float::of(y)),
        _ => slope.times(Float::of(y)).plus(Float::of(x)),
    }
}
