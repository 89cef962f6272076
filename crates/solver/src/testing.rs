//! Helpers for the unit tests.

use std::{env, fs, ops, path::Path};

use rug::Integer;

/// A random integer whose greatest length in bits is itself random.
pub fn integer(rng: &mut fastrand::Rng, bits: ops::Range<u32>) -> Integer {
    let bits = rng.u32(bits);
    let words = (0..bits.div_ceil(64)).fold(Integer::new(), |sum, _| (sum << 64) + rng.u64(..));
    words.keep_bits(bits)
}

/// A random number from `from` to `to`, with every length about as likely as any other.
pub fn spread(rng: &mut fastrand::Rng, from: u64, to: u64) -> u64 {
    wide_spread(rng, from.into(), to.into()) as u64
}

/// The same for 128 bits.
pub fn wide_spread(rng: &mut fastrand::Rng, from: u128, to: u128) -> u128 {
    let length = rng.u32(from.ilog2()..=to.ilog2());
    rng.u128(from.max(1 << length)..=to.min(u128::MAX >> (127 - length)))
}

/// An OEIS table from the folder that `PELLSWEEP_OEIS_DIR` names. Their licence keeps the tables
/// out of this project, so the tests that read them have nothing to do without that variable.
pub fn oeis_file(name: &str) -> Option<String> {
    let folder = env::var_os("PELLSWEEP_OEIS_DIR")?;
    Some(fs::read_to_string(Path::new(&folder).join(name)).expect("the OEIS table is readable"))
}

/// The terms of one sequence in `oeis_terms.txt`.
pub fn oeis_terms(number: &str) -> Option<Vec<Integer>> {
    let table = oeis_file("oeis_terms.txt")?;
    let line = table
        .lines()
        .find(|line| line.starts_with(number))
        .expect("the sequence is listed");
    let terms = line.split_whitespace().nth(2).expect("the line has terms");
    Some(
        terms
            .split(',')
            .map(|term| term.parse().expect("a term is an integer"))
            .collect(),
    )
}

/// The right side of the one line `Definition <head> := … .` of a file in `proofs/`.
pub fn coq_definition(file: &str, head: &str) -> String {
    let start = format!("Definition {head} := ");
    let proofs = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../proofs");
    let statement = fs::read_to_string(proofs.join(file)).unwrap();
    let bodies: Vec<_> = statement
        .lines()
        .filter_map(|line| line.strip_prefix(&start)?.strip_suffix('.'))
        .collect();
    assert_eq!(bodies.len(), 1, "{file} must define {head} once");
    bodies[0].to_owned()
}

/// The value of such a definition that is a product of powers, such as `9 * 10 ^ 18`.
pub fn coq_value(file: &str, name: &str) -> u128 {
    let power = |factor: &str| {
        let (base, exponent) = factor.split_once(" ^ ").unwrap_or((factor, "1"));
        base.parse::<u128>().unwrap().pow(exponent.parse().unwrap())
    };
    coq_definition(file, name).split(" * ").map(power).product()
}
