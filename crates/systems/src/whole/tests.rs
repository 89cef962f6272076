use super::*;

/// Every result of every operation.
fn results<Z: Whole>(a: &Integer, b: &Integer) -> Vec<Option<Integer>> {
    let (a, b) = (a.to::<Z>(), b.to::<Z>());
    let positive = b.size().plus(&Z::of(1));
    let flags = [a.is_negative(), a.is_positive(), a.is(-1), a < b, a == b];
    let mut all = vec![
        a.plus(&b),
        a.minus(&b),
        a.times(&b),
        a.over(&positive.negated()),
        a.floor_over(&positive),
        a.ceiling_over(&positive),
        a.modulo(&positive),
        a.modulo(&positive.negated()),
        a.gcd(&b),
        a.inverse(&positive),
        a.negated(),
        a.half(),
        a.shifted(b.bits()),
        a.clone().with_sign_of(&b),
        a.size().root(),
        Z::of(a.bits().into()),
        Z::of(a.low_bits() as i64),
    ];
    all.extend(flags.map(|flag| Z::of(flag.into())));
    let some = [
        a.exact_root(),
        a.squared().exact_root(),
        a.squared().minus(&Z::of(1)).exact_root(),
        a.exactly_over(&positive),
        a.times(&positive).exactly_over(&positive),
    ];
    let all = all.into_iter().map(Some).chain(some);
    Vec::from_iter(all.map(|n| Some(n?.to_integer())))
}

#[test]
fn machine_words_agree_with_gmp_at_every_border() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut numbers = Vec::new();
    for bits in [
        0u32, 1, 26, 31, 32, 52, 53, 62, 63, 64, 65, 104, 126, 127, 128,
    ] {
        let power = Integer::from(1) << bits;
        let below = Integer::from(random.u128(..)) >> (128 - bits);
        for n in [power.clone() - 1, power.clone() + 1, power, below] {
            numbers.extend([-n.clone(), n]);
        }
    }
    for a in &numbers {
        for b in &numbers {
            assert_eq!(results::<Int>(a, b), results::<Integer>(a, b), "{a}, {b}");
        }
    }
}
