//! A program written against version 0.1.1, which names every item of its interface with its type.
//!
//! **Never edit this file.** If it stops compiling or passing, a user's program has broken too.

use std::{
    cmp::Ordering,
    error::Error,
    fmt::{Debug, Display},
    panic::{RefUnwindSafe, UnwindSafe},
    str::FromStr,
};

use pellsweep_systems::{
    Answer, Cancelled, Control, Extensions, Family, Integer, MAX_DIGITS, MAX_TEXT_BYTES, ReadError,
    Solution, System, TooLarge, Triple, TripleError, Verdict, read_integer,
};
use serde::Serialize;
use serde_json::{Value, json};

fn is_plain<T: Clone + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static>() {}
fn is_comparable<T: Eq>() {}
fn is_shown<T: Display>() {}
fn is_ordered<T: Copy + Ord>() {}

fn message(error: impl Error + Clone + Eq + Send + Sync + 'static) -> String {
    error.to_string()
}

fn solve(line: &str) -> Answer {
    let solve: fn(&System, &Control) -> Result<Answer, Cancelled> = System::solve;
    solve(&line.parse().unwrap(), &Control::default()).unwrap()
}

/// Later versions may add keys.
#[track_caller]
fn json_with(result: &impl Serialize, expected: Value) -> Value {
    let found = serde_json::to_value(result).unwrap();
    for (key, value) in expected.as_object().unwrap() {
        assert_eq!(found.get(key), Some(value), "{key}");
    }
    found
}

#[test]
fn types_keep_their_traits() {
    is_plain::<(Answer, Extensions, Family, System, Triple)>();
    is_plain::<(ReadError, TooLarge, TripleError, Verdict)>();
    is_comparable::<(ReadError, System, TooLarge, Triple, TripleError, Verdict)>();
    is_shown::<Answer>();
    is_shown::<Extensions>();
    is_shown::<Family>();
    is_shown::<System>();
    is_ordered::<Verdict>();
    let _: rug::Integer = Integer::new();
    let _: pellsweep_solver::Control = Control::default();
    let _: fn(Cancelled) -> pellsweep_solver::Cancelled = |cancelled| cancelled;
}

#[test]
fn verdicts() {
    let name: fn(Verdict) -> &'static str = Verdict::name;
    let all = [Verdict::Complete, Verdict::Infinite, Verdict::Undecided];
    for verdict in all {
        let expected = match verdict {
            Verdict::Complete => "complete",
            Verdict::Infinite => "infinite",
            Verdict::Undecided => "undecided",
        };
        assert_eq!((name(verdict), &*verdict.to_string()), (expected, expected));
    }
    let order = [all[0].cmp(&all[1]), all[1].cmp(&all[2])];
    assert_eq!(order, [Ordering::Less; 2]);
}

#[test]
fn systems_are_read_or_built() {
    let read: fn(&str, &str) -> Result<System, ReadError> = System::read;
    let parse: fn(&str) -> Result<System, ReadError> = System::from_str;
    let diagonal: fn([i64; 3], [i64; 3]) -> Result<System, TooLarge> = System::diagonal::<i64>;
    let system = diagonal([3, -1, 2], [8, -1, 7]).unwrap();
    assert_eq!(read("3x^2 - 2 = y^2", "8x² − 7 = z²"), Ok(system.clone()));
    assert_eq!(parse("3x^2-2=y^2, 8x^2-7=z^2"), Ok(system.clone()));
    let equations: [String; 2] = system.equations();
    assert_eq!(equations, ["3x² − y² = 2", "8x² − z² = 7"]);
    assert_eq!(system.to_string(), "3x² − y² = 2,  8x² − z² = 7");

    let chain = parse("n(n+1)/2 = m^2 = 2k^2").unwrap();
    let (letters, only_squared): ([&str; 3], [bool; 3]) = (chain.letters(), chain.only_squared());
    assert_eq!(letters, ["m", "n", "k"]);
    assert_eq!(only_squared, [true, false, true]);
}

#[test]
fn limits_and_errors() {
    let (digits, bytes): (u32, usize) = (MAX_DIGITS, MAX_TEXT_BYTES);
    assert!(digits >= 1000 && bytes >= 16_384);
    let read: fn(&str) -> Result<Integer, ReadError> = read_integer;
    assert_eq!(read("-10^6+1"), Ok(Integer::from(-999_999)));
    assert_eq!(read("1,000,000"), Ok(Integer::from(1_000_000)));
    assert!(read("1.5").is_err() && read("10.000").is_err());

    let error: ReadError = System::read("x^2 = y^2 + 1)", "x = z").unwrap_err();
    let (column, cause): (usize, &str) = (error.column(), error.cause());
    assert!(column == 14 && !cause.is_empty() && !cause.contains('\n'));
    assert!(message(error.clone()).contains(cause));

    let huge = Integer::from(Integer::u_pow_u(10, digits));
    let row = [huge.clone(), Integer::from(1), Integer::from(1)];
    let error @ TooLarge = System::diagonal(row.clone(), row).unwrap_err();
    assert!(message(error).contains("digits"));
    assert_eq!(
        Triple::new([1.into(), 2.into(), huge], 1.into()),
        Err(TripleError::from(error))
    );
}

#[test]
fn a_complete_answer() {
    let answer = solve("3x^2-2=y^2, 8x^2-7=z^2");
    let system: &System = answer.system();
    let verdict: Verdict = answer.verdict();
    let solutions: Option<&[Solution]> = answer.solutions();
    let first: &[Integer; 3] = &solutions.unwrap()[0];
    let (families, primes): (&[Family], &[Integer]) = (answer.families(), answer.probable_primes());
    let (reason, certificate): (Option<&str>, String) = (answer.reason(), answer.certificate());
    assert_eq!(system.letters(), ["x", "y", "z"]);
    assert_eq!((verdict, reason), (Verdict::Complete, None));
    assert_eq!(solutions.unwrap(), [[1, 1, 1], [11, 19, 31]]);
    assert!(*first == [1, 1, 1] && families.is_empty() && primes.is_empty());
    assert!(certificate.starts_with("pellsweep-certificate system "));
    assert!(answer.to_string().contains("(x, y, z) = (11, 19, 31)"));
    let found = json_with(
        &answer,
        json!({
            "verdict": "complete",
            "solutions": [{"x": "1", "y": "1", "z": "1"}, {"x": "11", "y": "19", "z": "31"}],
            "families": [],
            "equations": ["3x² − y² = 2", "8x² − z² = 7"],
            "shared": "x",
            "case": "reduced",
            "probable_primes": [],
            "reason": null,
        }),
    );
    let bound: Integer = found["bound"].as_str().unwrap().parse().unwrap();
    assert!(bound >= 11 && found["proof"][0].is_string());
}

#[test]
fn an_infinite_answer() {
    let answer = solve("x^2-2y^2=1, x^2-8z^2=1");
    let members: fn(&Family, u32) -> Vec<Solution> = Family::members;
    let first_members: fn(&Family) -> Vec<Solution> = Family::first_members;
    let family = &answer.families()[0];
    assert_eq!(answer.verdict(), Verdict::Infinite);
    assert_eq!(first_members(family)[..2], [[1, 0, 0], [3, 2, 1]]);
    assert!(members(family, 3).iter().any(|it| *it == [17, 12, 6]));
    let found = json_with(&answer, json!({"verdict": "infinite", "reason": null}));
    let second = json!({"x": "3", "y": "2", "z": "1"});
    assert_eq!(found["solutions"][1], second);
    assert_eq!(found["families"][0]["members"][1], second);
    assert_eq!(found["families"][0]["description"], family.to_string());
}

#[test]
fn an_undecided_answer_lists_no_solution() {
    // The constant is a product of two primes of over 150 digits each.
    let answer = solve("x^2-2y^2=(2^521-1)(2^607-1), x^2-3z^2=(2^521-1)(2^607-1)");
    let expected = json!({
        "verdict": answer.verdict().name(),
        "reason": answer.reason(),
    });
    let found = json_with(&answer, expected);
    // A later version may decide it.
    let is_undecided = answer.verdict() == Verdict::Undecided;
    assert_eq!(answer.reason().is_some(), is_undecided);
    assert_eq!(answer.solutions().is_none(), is_undecided);
    assert_eq!(found["solutions"].is_null(), is_undecided);
}

#[test]
fn triples() {
    let new: fn([Integer; 3], Integer) -> Result<Triple, TripleError> = Triple::new;
    let extend: fn(&Triple, &Control) -> Result<Extensions, Cancelled> = Triple::extend;
    let of = |elements: [i32; 3], n: i32| new(elements.map(Integer::from), n.into());

    let triple = of([8, 1, 3], 1).unwrap();
    let extensions = extend(&triple, &Control::default()).unwrap();
    let values: Option<&[Integer]> = extensions.values();
    let (verdict, answer): (Verdict, &Answer) = (extensions.verdict(), extensions.answer());
    let certificate: String = extensions.certificate();
    assert_eq!(values.unwrap(), [120]);
    assert_eq!([verdict, answer.verdict()], [Verdict::Complete; 2]);
    assert!(answer.solutions().unwrap().iter().any(|it| it[0] == 11));
    assert!(certificate.starts_with("pellsweep-certificate system "));
    assert!(extensions.to_string().contains("d = 120"));
    json_with(
        &extensions,
        json!({
            "verdict": "complete",
            "extensions": ["120"],
            "triple": ["1", "3", "8"],
            "n": "1",
            "is_triple": true,
            "equations": ["3x² − y² = 2", "8x² − z² = 7"],
            "shared": "x",
            "reason": null,
        }),
    );

    let other = of([1, 3, 15], 1).unwrap();
    let pair: Option<[&Integer; 2]> = other.failing_pair();
    assert_eq!(pair.unwrap().map(Integer::clone), [3, 15]);
    assert_eq!(triple.failing_pair(), None);

    for (refused, expected) in [
        (of([1, -3, 8], 1), "-3"),
        (of([1, 3, 3], 1), "3 twice"),
        (of([1, 3, 8], 0), "zero"),
    ] {
        let error = refused.unwrap_err();
        let found = match &error {
            TripleError::NotPositive(element) => Integer::to_string(element),
            TripleError::Repeated(element) => format!("{} twice", Integer::to_string(element)),
            TripleError::ZeroN => "zero".into(),
            TripleError::TooLarge(TooLarge) => "large".into(),
            _ => "other".into(),
        };
        assert!(found == expected && !message(error).is_empty());
    }
}

#[test]
fn work_can_be_cancelled() {
    let control = Control::default();
    control.cancel();
    let system = System::diagonal([3, -1, 2], [8, -1, 7]).unwrap();
    assert!(matches!(system.solve(&control), Err(Cancelled)));
}
