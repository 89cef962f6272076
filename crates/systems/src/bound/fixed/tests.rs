use pellsweep_solver::Control;
use rug::{Float as Precise, Integer, integer::Order};

use super::*;
use crate::{
    bound::two_fields,
    conic::{Axis, Unit, Units},
    whole::Int,
};

const BITS: u32 = 600;

fn precise<const N: usize>(fraction: Limbs<N>) -> Precise {
    Precise::with_val(BITS, Integer::from_digits(&fraction.0, Order::Lsf)) >> Limbs::<N>::BITS
}

/// The distance modulo 1, in last places.
fn error<const N: usize>(fraction: Limbs<N>, truth: Precise) -> f64 {
    let difference = truth - precise(fraction);
    ((difference.clone() - difference.round()).abs() << Limbs::<N>::BITS).to_f64()
}

/// A positive number of at most so many bits: any, or one next to a power of 2 or to the edge of a row.
fn number(random: &mut fastrand::Rng, most_bits: u32) -> u128 {
    let n = random.u128(1 << 127..);
    let cleared = n >> random.u32(70..128) << 70;
    let cleared = cleared << cleared.leading_zeros();
    let n = [n, n, cleared, cleared - 1, u128::MAX][random.usize(..5)];
    (n >> (128 - random.u32(1..=most_bits))).max(1)
}

fn operations_keep_to_their_errors<const N: usize>() {
    let mut random = fastrand::Rng::with_seed(N as u64);
    let value = |float: Float<N>| precise(float.mantissa) << float.exponent;
    let relative =
        |float, truth: Precise| ((value(float) / truth - 1u32).abs() << Limbs::<N>::BITS).to_f64();
    for _ in 0..3000 {
        let [a, b] = [0, 0].map(|_| Float::<N>::of(number(&mut random, 127)));
        let Some(root) = a.inverse_root() else {
            panic!("{a:?}");
        };
        assert!(relative(root, value(a).sqrt().recip()) < 250.0, "{a:?}");
        let product = root.times(b);
        assert!(
            relative(product, value(root) * value(b)) < 50.0,
            "{a:?} {b:?}"
        );
        assert!(relative(product.plus(root), value(product) + value(root)) < 8.0);
        for float in [a, product] {
            let allowed = 120.0 + f64::from(float.exponent.abs());
            let error = error(float.log().unwrap(), value(float).ln() >> LOG_BITS);
            assert!(error < allowed, "{float:?}");
        }
    }
}

#[test]
fn each_operation_keeps_to_its_error() {
    operations_keep_to_their_errors::<4>();
    operations_keep_to_their_errors::<6>();
}

/// The logarithms need no true solutions, so any numbers serve.
fn quotients_keep_to_their_error<const N: usize>() {
    let mut random = fastrand::Rng::with_seed(N as u64);
    for round in 0..2000 {
        let mut side = |most_bits: u32| {
            let mut any = |bits: u32| Int::from(number(&mut random, bits.min(most_bits)) as i128);
            let [k, u] = [any(127), any(127)].map(|n| if round % 3 == 0 { n } else { 1.into() });
            let (a, b) = (any(60), any(60).negated());
            let x = Axis { k, u, v: 0.into() };
            Orbits {
                conic: Conic {
                    a,
                    b,
                    c: 1.into(),
                    y: x.clone(),
                    x,
                },
                unit: Unit {
                    parts: [any(126).plus(&4.into()), any(60)],
                    is_halved: round % 2 == 0,
                },
                classes: [
                    [any(127), any(127)],
                    [0.into(), any(127)],
                    [any(127), 0.into()],
                ]
                .into_iter()
                .collect(),
            }
        };
        let orbits = [side(127), side([2, 30, 127][round % 7 % 3])];
        let mut shares = [Shares::<N>::new(), Shares::new()];
        let mu = quotients(orbits.each_ref(), &mut shares).unwrap();

        let real = |n: &Int| Precise::with_val(BITS, n.to_integer());
        let units = orbits.each_ref().map(|Orbits { conic, unit, .. }| {
            let sum = real(&unit.parts[1]) * real(&conic.d()).sqrt() + real(&unit.parts[0]);
            (sum >> u32::from(unit.is_halved)).ln()
        });
        let allowed = f64::from(1 << (ERROR_BITS - 1));
        assert!(error(mu, units[0].clone() / &units[1]) < allowed);
        for class in 0..3 {
            let [first, second] = orbits.each_ref().map(|Orbits { conic, classes, .. }| {
                let [x, y] = classes[class].each_ref().map(real);
                let sum = y * (-real(&conic.b) / real(&conic.a)).sqrt() + x;
                (sum * real(&conic.x.k) / real(&conic.x.u)).ln()
            });
            let tau = shares[0][class].minus(shares[1][class]);
            assert!(
                error(tau, (first - second) / &units[1]) < allowed,
                "{orbits:?}"
            );
        }
    }
}

#[test]
fn mu_and_tau_keep_to_their_error() {
    quotients_keep_to_their_error::<4>();
    quotients_keep_to_their_error::<6>();
}

/// τ is chosen so that |m·μ + τ − n| is as small as asked, and both are then moved by their whole error.
#[test]
fn the_bound_is_never_above_a_planted_form() {
    let (mut random, mut reduced) = (fastrand::Rng::with_seed(3), 0);
    for _ in 0..2000 {
        let mu = Limbs([0; 4].map(|_| random.u64(..)));
        let limit = number(&mut random, 80);
        let m = [limit - 1, random.u128(..limit), 0][random.usize(..3)];
        let smallness = random.u32(2..250);
        let tau = Limbs::power_of_2(256 - smallness).minus(mu.multiple(Limbs::<2>::whole(m)));
        let moved = Limbs::power_of_2(ERROR_BITS - 1);
        let [mu, tau] = [mu, tau].map(|n| {
            if random.bool() {
                n.plus(moved)
            } else {
                n.minus(moved)
            }
        });
        let mut multipliers = Multipliers::<4, 2>::of(mu);
        let qs = std::iter::from_fn(|| multipliers.next_from(Limbs::whole(4 * limit)));
        let least = qs
            .filter_map(|q| bits(tau, drift(mu, Limbs::whole(limit), q)?, q))
            .min();
        assert!(least.is_none_or(|bits| bits > smallness), "{mu:?} {tau:?}");
        reduced += u32::from(least.is_some());
    }
    assert!(reduced > 1200, "{reduced}");
}

#[test]
fn fixed_point_gives_the_reductions_of_mpfr_at_less_cost() {
    fn reduced<Z: Whole>(k: i128) -> (Vec<(Integer, u32)>, u64) {
        let control = Control::default();
        let conics = [k - 1, 16 * k * k * k - 4 * k]
            .map(|e| Conic::<Z>::diagonal(&e.into(), &(-k - 1).into(), &(e - k - 1).into()));
        let solve = |conic| Orbits::of(conic, Units::Whole, &mut Work::new(&control));
        let (orbits, work) = (
            conics.each_ref().map(|c| solve(c).unwrap().unwrap()),
            Work::new(&control),
        );
        let found = two_fields(conics.each_ref(), orbits.each_ref(), &work).unwrap();
        let pairs = found.pairs().map(|(_, pair)| (pair.q.to(), pair.bits));
        (pairs.collect(), work.spent())
    }
    for k in (1..18).map(|e| 3i128.pow(e)) {
        let (fixed, intervals) = (reduced::<Int>(k), reduced::<Integer>(k));
        assert_eq!(fixed.0, intervals.0, "{k}");
        assert!(2 * fixed.1 < intervals.1, "{k}");
    }
}
