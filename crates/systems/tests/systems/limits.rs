//! Past a limit there is a refusal or no list at all.

use pellsweep_systems::{
    Cancelled, Control, Integer, MAX_DIGITS, Question, System, TooLarge, Verdict,
};
use rug::ops::Pow;

use crate::{ask, solve_line};

const HARD_TO_FACTOR: &str = "(2^521 - 1)(2^607 - 1)";

#[test]
fn too_much_work_is_undecided() {
    for (line, reason) in [
        (
            format!("x^2 - 2y^2 = 1, x^2 - 3z^2 = ({HARD_TO_FACTOR})^2"),
            "equation 2: a number of 340 digits is too hard to factor",
        ),
        (
            "x^2 - (10^40 + 7)y^2 = 1, z^2 - 3x^2 = 1".into(),
            "equation 1: its unit is too large",
        ),
        (
            "x^2 - y^2 = 30030^20, x^2 - z^2 = 30030^22".into(),
            "too many divisors",
        ),
        (
            "x^2 - 2y^2 = (23*47*71*73)^6, x^2 - 3z^2 = -2(23*47*71*73)^6".into(),
            "too many pairs",
        ),
        (
            "x^2 = 10^9 y, x = z".into(),
            "period of a congruence is too long",
        ),
        ("x^2 - 2y^2 = 1, x = z^2".into(), "quartic"),
    ] {
        let answer = solve_line(&line);
        assert_eq!(
            (answer.verdict(), answer.solutions()),
            (Verdict::Undecided, None),
            "{answer}"
        );
        assert!(answer.reason().unwrap().contains(reason), "{answer}");
        assert!(serde_json::to_value(&answer).unwrap()["solutions"].is_null());
    }
}

/// Its search has fewer steps than their limit, but they are long, and no small modulus spares one.
#[test]
fn long_steps_count_for_more() {
    let (c, m) = (
        "(7*17*23*31)^4",
        "2^6*3^2*5*7*11*13*17*19*23*29*31*37*41*43",
    );
    let answer = solve_line(&format!("x^2-2y^2={c}, (1+{m}*10^440)^2(x+{m})^2-2z^2={c}"));
    assert!(
        answer
            .reason()
            .unwrap()
            .contains("the last search is too long"),
        "{answer}"
    );
}

#[test]
fn the_output_is_limited() {
    for (line, verdict) in [
        (
            "(x+1)^2-(10^12+39)(y+1)^2=(3*5*13*17*23)^2, (z+1)^2=(x+1)^2",
            Verdict::Undecided,
        ),
        (
            "(x+1)^2-(y+1)^2=(3*5*7*11*13)^6*17^2, (z+1)^2=x^2",
            Verdict::Undecided,
        ),
        // Its families are short, and their first members long.
        (
            "(x+1)^2-2y^2=(7*17*23*31)^4, z=10^999x^2",
            Verdict::Infinite,
        ),
    ] {
        let answer = solve_line(line);
        let lengths = [
            answer.to_string().len(),
            serde_json::to_string(&answer).unwrap().len(),
        ];
        assert_eq!(answer.verdict(), verdict, "{line}");
        assert!(
            lengths.iter().all(|&length| length < 11_000_000),
            "{lengths:?}"
        );
    }
}

#[test]
fn a_hard_equation_does_no_harm_if_the_other_decides() {
    for other in ["x^2 - 3z^2 = -1", "x^2 + z^2 = 25"] {
        let answer = solve_line(&format!("x^2 - 2y^2 = {HARD_TO_FACTOR}, {other}"));
        assert_eq!(answer.solutions().unwrap().len(), 0, "{answer}");
    }
}

#[test]
fn a_probable_prime_is_declared() {
    let answer = solve_line("x^2 - 2y^2 = 2^89 - 1, x^2 - 3z^2 = 1");
    assert_eq!(answer.probable_primes(), [(1u128 << 89) - 1]);
    assert!(answer.to_string().contains("Baillie"));
}

#[test]
fn a_coefficient_past_the_limit_is_refused() {
    let row = |c: Integer| [1.into(), 1.into(), c];
    let limit = Integer::from(10).pow(MAX_DIGITS);
    assert!(System::diagonal(row(1 - limit.clone()), row(1.into())).is_ok());
    assert_eq!(System::diagonal(row(-limit), row(1.into())), Err(TooLarge));
}

#[test]
fn a_brief_call_gives_the_same_answer_or_none() {
    let brief = |text: &str| Question::read(&[text]).unwrap().solve_briefly();
    let easy = "x^2 - 61y^2 = 1";
    assert_eq!(brief(easy).unwrap().to_string(), ask(easy).to_string());
    assert!(brief(&format!("x*y = {HARD_TO_FACTOR}")).is_none());
}

#[test]
fn a_cancelled_call_gives_no_answer() {
    let control = Control::default();
    control.cancel();
    let system = System::diagonal([3, -1, 2], [8, -1, 7]).unwrap();
    assert_eq!(system.solve(&control).err(), Some(Cancelled));
}
