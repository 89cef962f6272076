//! Words, keys and refusals.

use pellsweep_parametric::Parametric;

use crate::{ask, family};

/// Each key, and ways to ask for its family. Keys are stored in files and databases.
const KEYS: [(&str, &[&str]); 12] = [
    ("triples n=-4", &["triples | 1 | 1e6 | n -2^2"]),
    (
        "extend k-1, k+1, 16k^3-4k; n=1; for k",
        &[
            "extend | k-1 | k+1 | 16k^3-4k | for k=2..1e6",
            "extend | 4k(2k-1)(2k+1) | 1+k | k - 1 | for k = 2 ... 1,000,000",
            "extend | {k − 1, k + 1, 16k³ − 4k} | for 2 ≤ k ≤ 5.4·10⁸",
            "extend | {k-1, | k+1, | 16*k**3-4*k} | for k in [-5..5]",
            "extend | k-1 k+1 16k^3-4k | for k=7",
        ],
    ),
    (
        "extend fib(2k), fib(2k+2), fib(2k+4); n=1; for k",
        &["extend | fib(2k) | Fibonacci[2(k+2)] | fibonacci(2+2k) | for k=1..48"],
    ),
    (
        "extend k^2/2+k/2, 3*2^k, chebyshev_t(k, 2)*lucas(k); n=k^2; for k; expect 4k",
        &[
            "extend | (k(k+1)/2, 3*2^k, lucas(k)chebyshev_T(k,2)) | n k² | for k=1..9 | expect d = 4k | expect 2k+2k",
        ],
    ),
    (
        "extend 1, 3, (2^k)^2+(k-1)^(-1); n=1; for k",
        &["extend | fib(2) | 3 | 2^k*2^k+1/(k-1) | for k=1..9"],
    ),
    (
        "system x^2-a*z^2=1, y^2-b*z^2=1; for b; for a=2..b-1; expect z=0",
        &[
            "system | x^2-a*z^2=1 | y^2-b*z^2=1 | for b=3..1000 | for a=2..b-1 | expect z=0",
            "system | bz² + 1 = y², az² + 1 = x² | for b=3..9 | for a=1+1..-1+b | expect 0=z",
        ],
    ),
    (
        "system (c-2)*u^2-c*z^2=-2, (2c+1)*u^2-2c*v^2=1; for c; expect u=1",
        &["system | (2c+1)u^2-2cv^2=1 | (c-2)u^2-cz^2=-2 | for c=3..179558 | expect u=1"],
    ),
    (
        "system 5x^2-y^2=+/-4k, x>k; for k; expect x=1, y=2k+1",
        &["system | y^2 = 5x^2 ± 4k | k < x | for k=1..9 | expect y=2k+1,x=1"],
    ),
    (
        "system x^2-2y^2=1+/-(k+1); for k; expect k=3; expect x=+/-k",
        &["system | x^2-2y^2=1±(-k-1) | for k=1..9 | expect x=±k | expect 3=k"],
    ),
    (
        "system x_1^2-\\alpha*y'^2=2*e+3; for \\alpha; for e=1..\\alpha/2",
        &["system | x₁² − α y'² = 3 + 2e | for α=2..9 | for e=1..α/2"],
    ),
    (
        "system x^2+k*x*y-y^2=(-1)^k; for k",
        &["system | x^2+k*x*y-y^2=(-1)^k | for k=1..9"],
    ),
    (
        "system x^2-chebyshev_u(a, 3)*y^2=fib(a); for a",
        &["system | x^2 - chebyshevU(a,3)y^2 = fib(a) | for a=1..9"],
    ),
];

#[test]
fn every_way_to_write_a_family_gives_its_key_with_no_note() {
    for (key, commands) in KEYS {
        for command in commands {
            let asked = ask(command).unwrap_or_else(|cause| panic!("{command}: {cause}"));
            assert_eq!(asked.family.to_string(), key);
            assert_eq!(key.parse(), Ok(asked.family));
            assert_eq!(asked.notes, [""; 0], "{command}");
        }
    }
}

#[test]
fn a_guess_gets_a_note() {
    let asked = ask("system | x^2-k*y^2-1 | for k=-1e3..2^10").unwrap();
    assert_eq!((asked.from, asked.to), (-1000, 1024));
    assert!(asked.notes[0].contains("is read as equal to 0"));
}

#[test]
fn a_key_with_one_character_changed_is_refused_or_is_another_family() {
    for (key, _) in KEYS {
        let own: Parametric = key.parse().unwrap();
        for at in 0..key.len() {
            for new in ["", " ", "9", "k", "-", "(", ";", "^"] {
                let changed = [&key[..at], new, &key[at + 1..]].concat();
                if let Ok(other) = changed.parse::<Parametric>() {
                    assert_eq!(other.to_string(), changed);
                    assert_eq!(other == own, changed == key);
                    let _ = (other.check_range(-3, 3), other.example(1, 3));
                }
            }
        }
    }
}

#[test]
fn a_key_must_be_canonical_and_small() {
    let nested = (0..40).fold("k".to_owned(), |inner, _| format!("(k+1)^9/({inner}+1)"));
    for key in [
        "",
        "gap",
        "triples n=01",
        "triples n=0",
        "triples n=1; for c",
        "extend k-1, 1+k, 4k; n=1; for k",
        "extend k-1, k+1, 4k; n=1; for k=1..2",
        "extend k-1, k+1, 4k; n=1",
        "extend 1, 2, (k+1)^999999999999; n=1; for k",
        "extend 1, k, 9^9^9^9; n=1; for k",
        "extend 1, k, fib(10^18); n=1; for k",
        &format!("extend 1, 2, {nested}; n=1; for k"),
        &format!("extend 1, 2, {}k; n=1; for k", "9".repeat(2000)),
    ] {
        assert!(key.parse::<Parametric>().is_err(), "{key}");
    }
}

#[test]
fn bad_input_is_refused_with_its_cause() {
    let table = "
        extend | k-1 | k+1 | 4j | for k=2..9 => the letter j is unknown
        extend | F(2k) | k+1 | 4k | for k=2..9 => fib(n)
        extend | k-1 | k+1 | 4к | for k=2..9 => Cyrillic
        extend | k-1 | k+1 | 4k | for k=9..2 => reversed: it starts at 9 and ends at 2
        extend | k-1 | k+1 | 4k | for k=2.. => an end is missing
        extend | k-1 | k+1 | 4k | for k=2-100 => as in k=2..100
        extend | k-1 | k+1 | 4k | for 2..100 => as in k=2..100
        extend | k-1 | k+1 | 4k | for kk=2..9 => a parameter is one letter
        extend | k-1 | k+1 | 4k | for k=1/2..9 => 1/2 is no whole number
        extend | k-1 | k+1 | 4k | for k=2..1e31 => limit of 10^30
        extend | k-1 | k+1 | 4k | for k=2..9 | for k=1..2 => has a range already
        extend | k-1 | k+1 | 4k | for k=2..9 | for j=1..2 => nothing depends on the parameter j
        extend | k-1 | k+1 | 4k => from 1 to 8 parameters
        extend | k-1 | k+1 | for k=2..9 => from 3 to 12 elements, not 2
        extend | k+1 | 1+k | 4k | for k=2..9 => different positive integers
        extend | 0 | k | 4k | for k=2..9 => different positive integers
        extend | {1,000,k} | for k=2..9 => part of a number
        extend | k±1 | k | 4k | for k=2..9 => ± stands for two values
        extend | 1 | k | 4k | for k=2..9 | n 0 => n must not be 0
        extend | 1 | k | 4k | for k=2..9 | expect d+k => the letter d is unknown
        extend | 1 | 3 | 2^k | for k=2..1e6 => 2^k is too large at k = 1000000
        extend | 1 | 3 | fib(k) | for k=2..5000 => too large at k = 5000
        extend | 1 | 3 | k^(1/2) | for k=2..9 => an exponent must be a whole number
        extend | 1 | 3 | k/0 | for k=2..9 => divides by 0
        extend | 1 | 3 | (k+1)^200 | for k=2..9 => limit of 2000 bytes
        extend | 1 | 3 | chebyshev_t(k) | for k=2..9 => chebyshev_t(n, x)
        extend | 1 | 3 | ж | for ж=2..9 => Latin or Greek
        extend | a | b | 1 | for a=2..b | for b=3..9 => b is used before its --for
        extend | a | b | 1 | for a=2..9 | for b=9..3 => the range of b is reversed
        extend | a | b | 1 | for a=5..9 | for b=a..3 => the range of b is reversed
        extend | a | b | 1 | for a=2..9 | for b=1..c => the letter c is unknown
        extend | a | b | 1 | for a=2..9 | for b=1..1e9 => Make b the axis
        extend | a | b | 1 | for a=2..99 | for b=1..2^a => too long to lease
        extend | a | b | 1 | for a=-9..9 | for b=1..9/a => divide by 0
        system | x^2-a*z^2=1 | y^2-b*z^2=1 | for b=3..9 => a*z^2 is not quadratic
        system | x^2-k*z^2=a | for k=3..9 => if one is a parameter
        system | x^2-k*y^2=2^y | for k=3..9 => 2^y is not quadratic
        system | x^2-k*y^2+y^2k=1 | for k=3..9 => y cancels
        system | x^2-k*y^2=1 | u^2-v^2=k | for k=3..9 => must share a letter
        system | (x±1)(y±1)=k | for k=3..9 => one ± cannot multiply another
        system | x^2-k*y^2=1 | for k=3..9 | expect w=0 => the letter w is unknown
        system | x^2-k*y^2=1 | for k=3..9 | expect ; => an expectation is a condition
        system | x>k | for k=3..9 => there is no equation
        triples | 0 | 9 => cannot start at 0
        triples | 9 | 8 => reversed
        triples | 1 | 1e13 => limit of 10^12
        triples | 1 | 9 | n 1e9 => limit of 10^8
        triples | 1 | 9 | n 0 => n must not be 0";
    let mut wrong = Vec::new();
    for (command, cause) in table
        .lines()
        .filter_map(|row| row.trim().split_once(" => "))
    {
        let refusal = ask(command).err().map(|it| it.to_string());
        if !refusal.as_ref().is_some_and(|it| it.contains(cause)) {
            wrong.push((command, refusal));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn an_inner_range_that_moves_with_the_axis_is_measured_by_its_width() {
    let moving = family("extend | 1 | a | b | for a=1..1e20 | for b=a^1+1..a+100");
    assert!(moving.check_range(5, 5).is_ok());
    let growing = family("extend | 1 | a | b | for b=3..1e7 | for a=2..b-1");
    assert!(growing.check_range(3, 20_000_000).is_err());
    let parts = growing.work(3, 777) + growing.work(778, 10_000);
    assert!((parts / growing.work(3, 10_000) - 1.0).abs() < 1e-12);
    assert!(growing.work(5001, 10_000) > 2.5 * growing.work(3, 5000));
}
