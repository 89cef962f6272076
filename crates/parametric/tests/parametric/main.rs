//! Families, through the crate's interface.

mod reading;
mod sweeping;
mod triples;

use pellsweep_parametric::{Outcome, Parametric, Refusal, Request};
use pellsweep_solver::Control;

/// Reads a command's words, given with ` | ` between them and as `for k=1..2`, `n 4` and `expect z=0`.
fn ask(command: &str) -> Result<Request, Refusal> {
    let words = Vec::from_iter(command.split(" | "));
    let all = |flag| Vec::from_iter(words.iter().filter_map(|word| word.strip_prefix(flag)));
    let is_plain = |word: &&str| {
        !["for ", "n ", "expect "]
            .iter()
            .any(|it| word.starts_with(it))
    };
    let plain = Vec::from_iter(words[1..].iter().copied().filter(is_plain));
    let n = all("n ").pop().unwrap_or("1");
    match words[0] {
        "system" => Parametric::system(&plain, &all("for "), &all("expect ")),
        "extend" => Parametric::extend(&plain, n, &all("for "), &all("expect ")),
        _ => Parametric::triples(n, plain[0], plain[1]),
    }
}

fn family(command: &str) -> Parametric {
    ask(command).unwrap().family
}

fn sweep_on(threads: usize, command: &str) -> Outcome {
    let Request {
        family, from, to, ..
    } = ask(command).unwrap();
    family.run(from, to, threads, &Control::default()).unwrap()
}

fn sweep(command: &str) -> Outcome {
    sweep_on(2, command)
}

/// The sum of the outcomes for pieces that grow, on one, two and three threads in turn.
fn sweep_in_pieces(command: &str) -> Outcome {
    let asked = ask(command).unwrap();
    let run = |from: i128, threads| {
        let to = asked.to.min(2 * from - asked.from);
        (asked.family.run(from, to, threads, &Control::default())).unwrap()
    };
    let mut sum = run(asked.from, 1);
    for threads in (1..=3).cycle() {
        if sum.to == asked.to {
            break;
        }
        let piece = run(sum.to + 1, threads);
        assert_eq!(piece.overflow, None);
        sum.to = piece.to;
        sum.counts += &piece.counts;
        sum.findings.extend(piece.findings);
        sum.undecided.extend(piece.undecided);
    }
    sum
}
