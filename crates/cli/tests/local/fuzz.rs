//! A short seeded run of the fuzz targets, by mutating their seeds. `fuzz/run` is the guided one.

use std::fs;

use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

use crate::parser_properties;

const ROUNDS: usize = 5000;
const BYTES: &[u8] = b"0123456789eE^*+-.,_ \"{}[]():@/#\\\r\n\0\xff\xfe\xe2";

fn mutate(input: &mut Vec<u8>, random: &mut Xoshiro256PlusPlus) {
    let start = random.random_range(0..=input.len());
    let end = input.len().min(start + random.random_range(0..4));
    let byte = BYTES[random.random_range(0..BYTES.len())];
    match random.random_range(0..8) {
        0 => input.truncate(start),
        1 => input.extend_from_within(start..),
        2 => drop(input.drain(start..end)),
        3 => drop(input.splice(start..start, input[start..end].repeat(9))),
        _ => drop(input.splice(start..end.min(start + 1), [byte])),
    }
}

fn fuzz(target: &str, property: fn(&[u8]) -> bool) {
    let folder = format!("{}/../../fuzz/seeds/{target}", env!("CARGO_MANIFEST_DIR"));
    let mut seeds = Vec::from_iter(
        fs::read_dir(folder)
            .unwrap()
            .map(|entry| fs::read(entry.unwrap().path()).unwrap()),
    );
    seeds.sort();
    assert!(seeds.iter().all(|seed| property(seed)));
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(7);
    let mut accepted = 0;
    for seed in seeds.iter().cycle().take(ROUNDS) {
        let mut input = seed.clone();
        for _ in 0..random.random_range(1..4) {
            mutate(&mut input, random);
        }
        accepted += usize::from(property(&input));
    }
    assert!(
        (ROUNDS / 100..ROUNDS * 9 / 10).contains(&accepted),
        "{accepted} inputs were accepted"
    );
}

#[test]
fn numbers() {
    fuzz("number", parser_properties::number);
}

#[test]
fn lists() {
    fuzz("list", parser_properties::list);
}

#[test]
fn results_files() {
    fuzz("results_file", parser_properties::results_file);
}

#[test]
fn join_strings() {
    fuzz("join_string", parser_properties::join_string);
}
