//! Machine words against GMP alone, with numbers of every length up to past the last border.

use rug::Integer;

use super::*;
use crate::conic::{Conic, Orbits, Units};

/// A number of this length: any, or one next to a power of 2.
fn number(random: &mut fastrand::Rng, bits: u32) -> Integer {
    let (least, small) = (Integer::from(1) << (bits - 1), random.u32(..3));
    match random.u32(..4) {
        0 => least + small,
        1 => (least * 2u32 - small - 1u32).max(1.into()),
        _ => least + (Integer::from(random.u128(..)) << bits >> 129u32),
    }
}

/// The attempt with no text, but with all the work that a question may take.
fn solutions<Z: Whole>(rows: &[[Integer; 5]; 2]) -> Option<Vec<[Integer; 3]>> {
    let (control, mut found) = (Control::default(), Vec::<[Z; 3]>::new());
    pells::solutions(
        &rows.each_ref().map(Equation::of),
        &mut Work::new(&control),
        &mut found,
    )?;
    Some(found.iter().map(|s| s.each_ref().map(Z::to)).collect())
}

fn extensions<Z: Whole>(elements: &[Integer], n: i64) -> Option<Vec<Integer>> {
    let (control, mut found) = (Control::default(), Vec::<Z>::new());
    let elements = Vec::from_iter(elements.iter().map(Whole::to));
    pells::extensions(&elements, &Z::of(n), &mut Work::new(&control), &mut found)?;
    Some(found.iter().map(Z::to).collect())
}

#[test]
fn the_scan_finds_the_classes_of_the_lattices() {
    fn classes<Z: Whole>([a, b, c]: [i64; 3], units: Units) -> Option<(Vec<Integer>, bool)> {
        let control = Control::default();
        let (conic, mut work) = (
            Conic::diagonal(&Z::of(a), &Z::of(-b), &Z::of(c)),
            Work::new(&control),
        );
        let orbits = conic
            .is_pell()
            .then(|| Orbits::of(&conic, units, &mut work).unwrap())??;
        let mut sizes = Vec::new();
        let add = |x: &Z| {
            sizes.push(x.to());
            Ok(())
        };
        orbits.sizes(&Z::of(1).shifted(150), &work, add).unwrap();
        sizes.sort();
        Some((sizes, orbits.unit.is_halved))
    }
    let (mut random, mut halved) = (fastrand::Rng::with_seed(1), 0);
    for round in 0..6000 {
        let [a, b, x, y] = [40, 40, 30, 30].map(|top| random.i64(0..top));
        let (a, b) = (a + 1, b + 1);
        let c = if round % 4 == 0 {
            random.i64(-99..99)
        } else {
            a * x * x - b * y * y
        };
        let truth = classes::<Integer>([a, b, c], Units::Whole);
        assert_eq!(
            classes::<Int>([a, b, c], Units::Whole),
            truth,
            "{a} {b} {c}"
        );
        let by_halves = classes::<Int>([a, b, c], Units::Halves);
        halved += u32::from(by_halves.as_ref().is_some_and(|found| found.1));
        assert_eq!(
            by_halves.map(|found| found.0),
            truth.map(|found| found.0),
            "{a} {b} {c}"
        );
    }
    assert!(halved > 100, "{halved}");
}

#[test]
fn planted_solutions_of_every_length_are_found() {
    let (mut random, mut solved) = (fastrand::Rng::with_seed(2), 0);
    for ([mut x, mut y], [t, w], d) in [
        ([1, 0], [2i32, 1], 3i32),
        ([3, 1], [3, 2], 2),
        ([3, 1], [9, 4], 5),
    ]
    .map(|(start, unit, d)| (start.map(Integer::from), unit, d))
    {
        let n: Integer = x.clone().square() - y.clone().square() * d;
        while x.significant_bits() < 200 {
            (x, y) = (x.clone() * t + y.clone() * w * d, x * w + y * t);
            // (x + v)² − (X² + m)·z² = −m has the solution z = 1 at x + v = X.
            let (v, m) = (
                [0, random.i32(-9..9)][random.usize(..2)],
                [1, -1, 2, 4, -4][random.usize(..5)],
            );
            let rows = [
                [1.into(), 0.into(), (-d).into(), 0.into(), -n.clone()],
                [
                    1.into(),
                    (2 * v).into(),
                    -(x.clone() + v).square() - m,
                    0.into(),
                    (v * v + m).into(),
                ],
            ];
            let found = solutions::<Int>(&rows);
            assert_eq!(found, solutions::<Integer>(&rows), "{rows:?}");
            if let Some(found) = found {
                assert!(
                    found.contains(&[x.clone(), y.clone(), 1.into()]),
                    "{rows:?}"
                );
                solved += 1;
            }
        }
    }
    assert!(solved > 200, "{solved}");
}

#[test]
fn triples_of_every_length_have_their_regular_extensions() {
    let (mut random, mut solved) = (fastrand::Rng::with_seed(3), 0);
    for round in 0..600 {
        let bits = 2 + round as u32 / 9;
        // Long triples for n = 256 have huge units.
        let root: i32 = [1, 2, 1, 2, if bits < 8 { 16 } else { 1 }][round % 5];
        let (n, short) = (root * root, random.u32(1..bits.min(12)));
        let lengths = if random.bool() {
            [bits - short, short]
        } else {
            [short, bits - short]
        };
        let [a, j] = lengths.map(|bits| number(&mut random, bits));
        let r: Integer = a.clone() * &j + root;
        let b: Integer = (r.clone() + root) * &j;
        let regular = |[a, b, c]: [&Integer; 3]| {
            let squares = [[a, b], [a, c], [b, c]].map(|[e, f]| e.clone() * f + n);
            let rst = squares.iter().product::<Integer>().sqrt();
            ((a.clone() * b * c + rst) * 2u32)
                .exactly_over(&n.into())
                .map(|d| d + a + b + c)
        };
        let mut c = r * 2u32 + &a + &b;
        if round % 2 == 0 && b.significant_bits() < 34 {
            c = regular([&a, &b, &c]).unwrap_or(c);
        }
        if c.significant_bits() > 104 || a == b {
            continue;
        }
        let (d, mut elements) = (regular([&a, &b, &c]), [a, b, c]);
        elements.sort();
        let found = extensions::<Int>(&elements, n.into());
        assert_eq!(
            found,
            extensions::<Integer>(&elements, n.into()),
            "{elements:?}"
        );
        if let (Some(found), Some(d)) = (found, d) {
            assert!(found.contains(&d), "{elements:?}");
            solved += 1;
        }
    }
    assert!(solved > 350, "{solved}");
}
