//! Sweeps of all D(n)-triples.

use pellsweep_parametric::Outcome;

use crate::{family, sweep, sweep_in_pieces, sweep_on};

/// n, the last c, and the triples, extensions, checksum and findings from c = 1 on. The extensions come
/// from the formula for d±, and for n = 256 from a search.
type Row = (i64, u64, [u64; 4]);

const QUICK: [Row; 4] = [
    (1, 1500, [2282, 2294, 356457198040, 0]),
    (4, 600, [723, 738, 1930169740, 0]),
    (256, 300, [289, 197, 8138665, 38]),
    (1, 10_000, [20937, 20991, 895347417021214, 0]),
];
const LONG: [Row; 3] = [
    (1, 100_000, [278960, 279167, 2057933390711415898, 0]),
    (1, 1_000_000, [3488117, 3488738, 470858302063370160, 0]),
    (1, 10_000_000, [41875789, 41877544, 8873233207395012516, 0]),
];

fn check(rows: &[Row], sweep: fn(&str) -> Outcome) {
    for (n, to, known) in rows {
        let outcome = sweep(&format!("triples | 1 | {to} | n {n}"));
        let (counts, findings) = (outcome.counts, outcome.findings.len() as u64);
        let found = [counts.systems, counts.solutions, counts.checksum, findings];
        assert_eq!(found, *known, "n = {n}, c to {to}");
        assert_eq!((counts.not_tuples, outcome.undecided), (0, Vec::new()));
    }
}

#[test]
fn known_rows_agree_by_any_threads_and_cuts() {
    check(&QUICK[..3], |command| sweep_on(1, command));
    check(&QUICK, sweep_in_pieces);
}

#[test]
#[ignore = "takes minutes"]
fn long_rows_agree() {
    check(&LONG, sweep_in_pieces);
}

#[test]
fn the_triples_are_those_of_the_definition_for_many_n() {
    let is_square = |value: i128| value >= 0 && value.isqrt().pow(2) == value;
    for n in [
        -36,
        -8,
        -7,
        -1,
        2,
        5,
        8,
        9,
        17,
        48,
        73,
        1296,
        2_985_984,
        -99_999_999,
    ] {
        let (mut count, first) = (0, if n < -100 { 10_000 } else { 1 });
        for c in first..first + 130 {
            let partners = Vec::from_iter((1..c).filter(|a| is_square(a * c + n)));
            for (place, b) in partners.iter().enumerate() {
                count += (partners[..place].iter().filter(|a| is_square(*a * b + n))).count();
            }
        }
        let counts = sweep(&format!("triples | {first} | {} | n {n}", first + 129)).counts;
        assert_eq!(
            (counts.systems, counts.not_tuples),
            (count as u64, 0),
            "n = {n}"
        );
    }
}

#[test]
fn a_finding_is_described_and_can_be_rerun() {
    let family = family("triples | 1 | 300 | n 256");
    assert_eq!(family.parameter_names(), ["c", "a", "b"]);
    assert_eq!(family.describe(&[105, 1, 33]), "d = 68, 18240");
    assert_eq!(
        family.command(&[105, 1, 33]).unwrap(),
        "pellsweep extend 1 33 105 --n 256 --certificate proof.cert"
    );
    let others: [&[i128]; 5] = [
        &[92, 7, 60],
        &[105, 33, 1],
        &[105, 1, 34],
        &[105],
        &[i128::MAX, 1, 2],
    ];
    assert!(others.iter().all(|instance| !family.confirms(instance)));
    assert!(family.contains(&family.example(200, 300).unwrap()));
}
