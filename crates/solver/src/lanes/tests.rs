//! Each instruction set against plain arithmetic.

use super::*;

/// Every operation, on one block of 64 values.
struct Everything<'a>(&'a [[f64; 64]; 3]);

impl Job for Everything<'_> {
    type Output = Vec<[f64; 64]>;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Self::Output {
        let table: [[f64; 2]; 8] = std::array::from_fn(|i| [i as f64, (i * i) as f64]);
        let mut out = vec![[0.0; 64]; 21];
        for at in (0..64).step_by(2 * V::WIDTH) {
            let [a, b, c] = self.0;
            let (a, b, c) = (
                Twin::<V>::load(&a[at..]),
                Twin::load(&b[at..]),
                Twin::load(&c[at..]),
            );
            let results = [
                a + b,
                a - b,
                a * b,
                a / b,
                a.mul_add(b, c),
                a.mul_sub(b, c),
                a.neg_mul_add(b, c),
                a.round(),
                a.fraction().abs(),
                a.times_sign(b),
                a.shift_right(7),
                a.lookup(&table)[0] - a.lookup(&table)[1],
                a.if_less(b, c, a),
                Twin::splat(3.0),
                a.rough_recip() * a,
                a.abs().recip_from_above() * a.abs(),
                a.larger_size(b) + a.min(c),
                a.loose_mul_add(b, c),
                a.recip(),
                a.and(b).or(c.shift_right(12)),
            ];
            for (row, result) in out.iter_mut().zip(results) {
                result.store(&mut row[at..]);
            }
            assert_eq!(a.any_less(b), a.less(b) != 0);
            assert!(!a.any_less(a));
            assert!(a.equals(a));
            assert_eq!(a.equals(a.if_less(b, c, a)), !a.any_less(b));
            let negative = a.less(Twin::splat(0.0));
            assert_eq!(a.all_have(1 << 63), negative == Twin::<V>::ALL);
            assert!(a.or(Twin::pattern(5)).all_have(5));
            assert_eq!((a.below(b) & b.below(c)).bits(), a.less(b) & b.less(c));
            assert_eq!((a.below(b) | b.below(c)).bits(), a.less(b) | b.less(c));
            for lane in 0..2 * V::WIDTH {
                out[20][at + lane] = (a.less(b) >> lane & 1) as f64;
            }
        }
        out
    }
}

#[test]
fn every_instruction_set_agrees_with_plain_arithmetic() {
    let mut rng = fastrand::Rng::with_seed(8);
    for _ in 0..50 {
        let input =
            [[0.0; 64]; 3].map(|row| row.map(|_| (rng.f64() - 0.5) * 2f64.powi(rng.i32(-3..58))));
        for kernel in Kernel::available() {
            let out = kernel.run(Everything(&input));
            for i in 0..64 {
                let [a, b, c] = input.map(|row| row[i]);
                let expected = [
                    a + b,
                    a - b,
                    a * b,
                    a / b,
                    a.mul_add(b, c),
                    a.mul_add(b, -c),
                    (-a).mul_add(b, c),
                    a.round_ties_even(),
                    (a - a.round_ties_even()).abs(),
                    a * b.signum(),
                    f64::from_bits(a.to_bits() >> 7),
                    (a.to_bits() / 16 % 8) as f64 - (a.to_bits() / 16 % 8).pow(2) as f64,
                    if a < b { c } else { a },
                    3.0,
                ];
                assert!(
                    out.iter().zip(expected).all(|(row, value)| row[i] == value),
                    "{kernel:?}"
                );
                assert!((out[14][i] - 1.0).abs() < 2f64.powi(-41));
                assert!((1.0..=1.125).contains(&out[15][i]));
                assert_eq!(out[16][i], a.abs().max(b.abs()) + f64::min(a, c));
                assert!([a.mul_add(b, c), a * b + c].contains(&out[17][i]));
                assert!(out[18][i].mul_add(a, -1.0).abs() < 1.000_001 * ROUNDOFF);
                let [a_bits, b_bits, c_bits] = [a, b, c].map(f64::to_bits);
                assert_eq!(out[19][i].to_bits(), a_bits & b_bits | c_bits >> 12);
                assert_eq!(out[20][i] == 1.0, a < b);
            }
        }
    }
}

#[test]
fn every_instruction_set_picks_the_values_whose_bits_are_set() {
    struct Pick(u64);
    impl Job for Pick {
        type Output = [f64; 64];

        #[inline(always)]
        fn run<V: Lanes>(self) -> [f64; 64] {
            let mut out = [0.0; 64];
            V::pick(
                self.0,
                &std::array::from_fn(|i| i as f64),
                [-1.0, 0.5],
                &mut out,
            );
            out
        }
    }
    let mut rng = fastrand::Rng::with_seed(39);
    let random = (0..200).map(|_| rng.u64(..) & rng.u64(..) >> rng.u32(..64));
    for bits in random.chain([0, 1 << 63, u64::MAX]) {
        let set = (0..64).filter(|bit| bits >> bit & 1 == 1);
        let expected = Vec::from_iter(set.map(|bit| 0.5 - f64::from(bit)));
        for kernel in Kernel::available() {
            assert_eq!(kernel.run(Pick(bits))[..expected.len()], expected);
        }
    }
}

/// Otherwise the tests of each kernel could all be running one.
#[test]
fn each_kernel_runs_with_its_own_vectors() {
    struct Width;
    impl Job for Width {
        type Output = usize;

        #[inline(always)]
        fn run<V: Lanes>(self) -> usize {
            V::WIDTH
        }
    }
    for (kernel, width) in [
        (Kernel::Reference, 1),
        (Kernel::Scalar, 1),
        (Kernel::Neon, 2),
        (Kernel::Avx2, 4),
        (Kernel::Avx512, 8),
    ] {
        let width = if kernel.is_available() { width } else { 1 };
        assert_eq!((kernel.run(Width), kernel.is_vector()), (width, width > 1));
    }
    #[cfg(target_arch = "x86_64")]
    assert_eq!(
        Kernel::Avx2.is_available(),
        is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma")
    );
}
