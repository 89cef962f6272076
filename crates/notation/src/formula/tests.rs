use rug::Rational;

use crate::{Expander, Formula, read_expression, read_number};

fn names() -> [String; 2] {
    ["k", "m"].map(String::from)
}

fn formula(text: &str) -> Formula {
    let tree = read_expression(text).unwrap().value;
    Expander::new(&names()).formula(&tree).unwrap()
}

const SAMPLES: [&str; 12] = [
    "(k-m)^3-2k",
    "k(k+1)/2+m/3",
    "k^40-m^41",
    "(k^2-1)/(m-1)",
    "(-1)^k*2^(m+9)",
    "m^k",
    "(1/2)^(k m)",
    "3^(k/2)",
    "fib(3k)-lucas(m)^2",
    "lucas(k)",
    "chebyshev_t(k, m/2)",
    "chebyshev_u(k+m, m)",
];

#[test]
fn each_sequence_follows_its_recurrence_in_both_directions() {
    for (name, first, second, p, q) in [
        ("fib(k)", 0, 1, 1, -1),
        ("lucas(k)", 2, 1, 1, -1),
        ("chebyshev_t(k, 3)", 1, 3, 6, 1),
        ("chebyshev_u(k, -2)", 1, -4, -4, 1),
    ] {
        let at = |k| formula(name).value(&[k]).unwrap();
        assert_eq!([at(0), at(1)], [first, second]);
        (-70..70).for_each(|k| assert_eq!(at(k + 2), at(k + 1) * p - at(k) * q, "{name} at {k}"));
    }
    assert_eq!(read_number("2fib(10)+1").unwrap().value, 111);
}

#[test]
fn words_and_long_numbers_give_the_value_of_the_text() {
    let mut compared = 0;
    for text in SAMPLES {
        let formula = formula(text);
        assert_eq!(self::formula(&formula.written(&names())), formula);
        for (k, m) in (-9..=9).flat_map(|k| (-9..=9).map(move |m| (k, m))) {
            let exact = formula.exact(&[k.into(), m.into()]);
            assert_eq!(formula.value(&[k, m]), exact, "{text} at {k}, {m}");
            let plain = text.replace('k', &format!("({k})"));
            if let Ok(read) = read_number(&plain.replace('m', &format!("({m})"))) {
                assert_eq!(exact, Ok(read.value), "{text} at {k}, {m}");
                compared += 1;
            }
        }
    }
    assert!(compared > 3000);
}

#[test]
fn bounds_hold_every_value_and_shrink_with_the_ranges() {
    let ranges = [[-4, 3], [-3, -1], [0, 2], [2, 5]];
    let mut compared = 0;
    for formula in SAMPLES.map(formula) {
        for ends in ranges.iter().flat_map(|&k| ranges.map(|m| [k, m])) {
            let Some([low, high]) = formula.bounds(&ends) else {
                continue;
            };
            let [ks, ms] = ends.map(|[first, last]| first..=last);
            for (k, m) in ks.flat_map(|k| ms.clone().map(move |m| (k, m))) {
                let narrow = formula.bounds(&[[k, k], [m, m]]).unwrap();
                let value: Option<Rational> = formula.value(&[k, m]).ok();
                let chain = [&low, &narrow[0]].into_iter().chain(&value);
                let is_nested = chain.chain([&narrow[1], &high]).is_sorted();
                assert!(is_nested, "{} at {k}, {m}", formula.written(&names()));
                compared += 1;
            }
        }
    }
    assert!(compared > 2000);
}
