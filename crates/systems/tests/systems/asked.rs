//! Questions as people ask them, with answers that are known from elsewhere.

use pellsweep_systems::{Control, Integer, Question, TripleError, Tuple, Verdict};
use serde_json::{Value, json};

use crate::{ask, extend};

fn json_of(text: &str) -> Value {
    serde_json::to_value(ask(text)).unwrap()
}

/// One letter's values in a list of solutions.
fn values(solutions: &Value, letter: &str) -> Vec<i64> {
    let solutions = solutions.as_array().unwrap().iter();
    let values = solutions.map(|solution| solution[letter].as_str().unwrap().parse().ok());
    let mut values = Vec::from_iter(values.flatten());
    values.sort();
    values.dedup();
    values
}

pub const COMPLETE: [(&str, &str, &[i64]); 13] = [
    ("n+1=x^2, 3n+1=y^2, 8n+1=z^2", "n", &[0, 120]),
    ("n+1=w^2, 3n+1=x^2, 8n+1=y^2, 120n+1=z^2", "n", &[0]),
    ("y^2=5x^2±4, z^2=2x^2±1", "x", &[0, 1, 2, 5]),
    ("N = n(n+1)/2 = m^2 = k(3k-1)/2", "N", &[0, 1]),
    // Fibonacci numbers x that are Pell numbers too, by the forms that have them as roots.
    ("y^2-x*y-x^2=±1, z^2-2x*z-x^2=±1, x>=0", "x", &[0, 1, 2, 5]),
    ("x*y = 3x + 3y", "x", &[-6, 0, 2, 4, 6, 12]),
    ("x^2+y^2=25, x+y=7", "x", &[3, 4]),
    ("x^2-2y^2=1, x+y=5741", "x", &[3363, 19601]),
    ("x^2-2y^2=1, 3<x, x<=3363", "x", &[17, 99, 577, 3363]),
    ("x^2=y, 10^6-2000<y, y<10^6+2002", "x", &[999, 1000, 1001]),
    ("3x+2=y^2, x^2-2z^2=1", "x", &[]),
    ("x^2-2y^2=1, x=2z^2", "x", &[]),
    // The quartic's Pell equation has a solution modulo every number.
    ("x^2-34y^2=-1, x=z^2, z=w+1", "x", &[]),
];

#[test]
fn finite_answers_are_the_known_ones() {
    for (text, letter, expected) in COMPLETE {
        let answer = json_of(text);
        assert_eq!(answer["verdict"], "complete", "{text}");
        assert_eq!(values(&answer["solutions"], letter), expected, "{text}");
    }
    assert_eq!(
        json_of("3x+2=y^2, x^2-2z^2=1")["proof"][0],
        "There is no solution modulo 3."
    );
}

#[test]
fn a_family_starts_where_its_conditions_hold_and_has_recurrences() {
    let answer = json_of("2n+1=x^2, 3n+1=y^2, n>0");
    assert_eq!(values(&answer["solutions"], "n")[..3], [40, 3960, 388_080]);
    assert_eq!(
        answer["families"][0]["recurrences"]["n"],
        json!({"start": ["40", "3960"], "coefficients": ["98", "-1"], "constant": "40"})
    );
    let text = ask("x^2-2y^2=1, x>0, x≠17").to_string();
    assert!(text.contains("isolated  (x, y) = (3, 2)\n"), "{text}");
    assert!(
        text.contains("x(k+2) = 6x(k+1) − x(k), from x(0) = 99, x(1) = 577\n"),
        "{text}"
    );
}

/// Its X and Y repeat modulo the denominators only after millions of steps.
pub const WIDE_CONIC: &str =
    "1009x^2 + 3001x*y - 1013y^2 + 17x + 5y = 1009*49 + 3001*77 - 1013*121 + 174";

#[test]
fn a_conic_with_a_large_discriminant_has_its_planted_point() {
    let answer = ask(WIDE_CONIC);
    assert!(
        answer
            .solutions()
            .unwrap()
            .iter()
            .any(|point| *point == [7, 11])
    );
}

#[test]
fn the_order_of_the_equations_does_not_matter() {
    for text in ["1000001n+1=x^2, n=y^2", "n=y^2, 1000001n+1=x^2"] {
        let answer = json_of(text);
        assert_eq!(answer["verdict"], "infinite", "{text}");
        assert_eq!(
            answer["solutions"][1],
            json!({"n": "4000000", "x": "2000001", "y": "2000"})
        );
    }
}

#[test]
fn a_quartic_shows_what_a_search_finds_and_proves_nothing() {
    let answer = json_of("x^2+1=2y^2, y=z^2");
    assert_eq!(
        (&answer["verdict"], &answer["solutions"]),
        (&json!("undecided"), &Value::Null)
    );
    assert_eq!(values(&answer["unproved_solutions"], "y"), [1, 169]);
    // Past the reach of the search by letters.
    let answer = json_of("x^2-2y^2=1, x=z^2+131836323-11000^2");
    assert!(values(&answer["unproved_solutions"], "z").contains(&11_000));
    assert!(json_of("x^2+y^2=25")["unproved_solutions"].is_null());
}

#[test]
fn a_known_factor_splits_a_hard_constant() {
    let question = Question::read(&["x*y = (2^521-1)(2^607-1)"]).unwrap();
    let hints = [Integer::from(91), ((Integer::from(1) << 521) - 1) * 5];
    let answer = question
        .with_factors(hints)
        .solve(&Control::default())
        .unwrap();
    assert_eq!(answer.solutions().unwrap().len(), 8);
}

#[test]
fn another_pair_is_tried_when_a_constant_is_too_hard() {
    let hard = "(2^521-1)(2^607-1)";
    let answer = ask(&format!("x^2-2y^2=1, x^2-3z^2=1, x^2-5w^2=({hard})^2"));
    assert_eq!(answer.verdict(), Verdict::Complete);
}

#[test]
fn tuples_say_which_extensions_are_regular() {
    for (elements, n, all, regular) in [
        (&[1, 3, 8][..], 1, json!(["120"]), json!(["120"])),
        (&[1, 3, 8, 120], 1, json!([]), json!([])),
        // From the D(256)-quintuple {1, 33, 105, 320, 18240}.
        (
            &[1, 33, 105],
            256,
            json!(["68", "320", "18240"]),
            json!(["320"]),
        ),
        (&[1, 33, 105, 320], 256, json!(["18240"]), json!(["18240"])),
        (&[1, 2, 5], -1, json!(["1"]), json!([])),
    ] {
        let answer = serde_json::to_value(extend(elements, n)).unwrap();
        assert_eq!(
            (&answer["extensions"], &answer["regular"]),
            (&all, &regular),
            "{elements:?}"
        );
    }
    let text = extend(&[1, 33, 105], 256).to_string();
    assert!(
        text.contains("irregular d = 68\nregular   d = 320\nirregular d = 18240\n"),
        "{text}"
    );
    assert_eq!(
        Tuple::new(vec![1.into(); 2], 1.into()),
        Err(TripleError::Count(2))
    );
}

/// Dujella and Pethő: {1, 3, c} is extended just by the c before and the c after.
fn decided_triples(range: std::ops::RangeInclusive<usize>) -> usize {
    let mut c = vec![Integer::new(), Integer::from(8)];
    while c.len() < 77 {
        c.push(c[c.len() - 1].clone() * 14 - &c[c.len() - 2] + 8);
    }
    let is_decided = |&k: &usize| {
        let tuple = Tuple::new(vec![1.into(), 3.into(), c[k].clone()], 1.into()).unwrap();
        let extensions = tuple.extend(&Control::default()).unwrap();
        let expected = [c[k - 1].clone(), c[k + 1].clone()];
        let values = extensions.values();
        values
            .inspect(|values| assert_eq!(*values, &expected[usize::from(k == 1)..]))
            .is_some()
    };
    range.filter(is_decided).count()
}

#[test]
#[ignore = "takes some seconds of factoring"]
fn the_triples_of_dujella_and_petho() {
    let decided = decided_triples(1..=75);
    println!("{decided} of 75 are decided");
    assert!(decided >= 73);
}
