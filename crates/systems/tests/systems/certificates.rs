//! Certificates against `checker/system.gp`.

use std::process::Command;

use pellsweep_systems::{Control, Integer, Question, Tuple, Verdict};

use crate::{
    ask,
    asked::{COMPLETE, WIDE_CONIC},
    brute_force, extend,
    planted::large_systems,
    questions::{conics, random_questions},
    rows::rows,
    solve, solve_line,
};

/// The checker's last line, after its exit status has been held against that line.
fn check(certificates: &str) -> String {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, certificates).unwrap();
    let checker = concat!(env!("CARGO_MANIFEST_DIR"), "/../../checker/system.gp");
    let mut gp = Command::new("gp");
    let output = gp
        .args(["-q", "-f", checker])
        .env("CERTIFICATE", file.path())
        .output();
    let output = output.expect("gp is installed");
    let text = String::from_utf8_lossy(&output.stdout);
    let last = text.lines().last().unwrap_or_else(|| panic!("{output:?}"));
    assert_eq!(
        output.status.success(),
        last.starts_with("accepted"),
        "{output:?}"
    );
    if let Some(number) = last
        .split([' ', ':'])
        .find_map(|word| word.parse::<usize>().ok())
        .filter(|_| !output.status.success())
    {
        let before = Vec::from_iter(
            certificates
                .lines()
                .take(number)
                .skip(number.saturating_sub(12)),
        );
        return format!("{last}\n{}", before.join("\n"));
    }
    last.into()
}

#[track_caller]
fn assert_accepted(certificates: Vec<String>) {
    assert_eq!(
        check(&certificates.concat()),
        format!("accepted: {}", certificates.len())
    );
}

#[track_caller]
fn assert_rejected(certificate: &str, claim: &str) {
    let outcome = check(certificate);
    assert!(
        outcome.starts_with("REJECTED") && outcome.lines().next().unwrap().contains(claim),
        "{claim}: {outcome}"
    );
}

#[test]
fn every_row_is_accepted() {
    assert_accepted(
        rows()
            .iter()
            .map(|row| solve(&row.system()).certificate())
            .collect(),
    );
}

/// The checker finds the classes in its own way, so this compares far more than small solutions.
#[test]
fn systems_of_every_shape_are_accepted() {
    let answers = brute_force::random_systems(6)
        .take(1500)
        .map(brute_force::answer);
    let decided = answers.filter(|answer| answer.verdict() != Verdict::Undecided);
    assert_accepted(decided.map(|answer| answer.certificate()).collect());
}

/// Their reductions take fixed point of both lengths and MPFR, and their classes a scan and lattices.
#[test]
fn triples_across_the_borders_of_machine_words_are_accepted() {
    let control = Control::default();
    let certificates = (2..32u32)
        .flat_map(|bits| {
            let k = (Integer::from(1) << bits) + bits;
            let (square, cube) = (k.clone().square(), k.clone().square() * &k);
            [
                ([k.clone() - 1, k.clone() + 1, cube * 16 - k.clone() * 4], 1),
                ([square.clone() - 1, square.clone() + 1, square * 4], 1),
                ([k.clone() - 2, k.clone() + 2, k * 4], 4),
            ]
        })
        .map(|(elements, n): ([Integer; 3], i32)| {
            let tuple = Tuple::new(elements.into(), n.into()).unwrap();
            tuple.extend(&control).unwrap().certificate()
        });
    assert_accepted(certificates.collect());
}

#[test]
fn questions_of_every_shape_are_accepted() {
    let asked = conics(3)
        .step_by(29)
        .chain(random_questions(7, 1..=3).take(2000));
    let resolutions = asked.map(|asked| asked.solve());
    let decided = resolutions.filter(|resolution| resolution.verdict() != Verdict::Undecided);
    assert_accepted(decided.map(|resolution| resolution.certificate()).collect());
}

#[test]
fn large_systems_and_triples_are_accepted() {
    let large = large_systems()
        .into_iter()
        .map(|(line, ..)| solve_line(&line).certificate());
    let triples = [
        extend(&[1, 3, 8], 1).certificate(),
        extend(&[1, 2, 5], -1).certificate(),
        extend(&[3, 15, 32], 4).certificate(),
    ];
    assert_accepted(large.chain(triples).collect());
}

#[test]
fn no_line_can_be_taken_out() {
    for certificate in [
        extend(&[1, 3, 8], 1).certificate(),
        solve_line("x^2 - 2y^2 = -1, x^2 - 3z^2 = 1").certificate(),
        solve_line("30x^2 - y^2 = 399, 270x^2 - 4z^2 = 4284").certificate(),
        solve_line("8x^2 - y^2 = 32, 32x^2 - 64z^2 = 128").certificate(),
        solve_line("x^2 + y^2 = 25, x^2 - z^2 = 9").certificate(),
    ] {
        let mut lines = Vec::from_iter(certificate.split_inclusive('\n'));
        for index in 0..lines.len() {
            let line = lines.remove(index);
            let claim = match line.split(' ').next().unwrap() {
                "class" => "classes of equation",
                "reduction" => "every pair of classes is reduced",
                "solution" | "extension" => "are all there",
                _ => "it is not so that",
            };
            assert_rejected(&lines.concat(), claim);
            lines.insert(index, line);
        }
    }
}

/// Changes one number of the first line that starts so.
fn edit(certificate: &str, start: &str, position: usize, change: fn(Integer) -> Integer) -> String {
    let line = certificate
        .lines()
        .find(|line| line.starts_with(start))
        .unwrap();
    let mut words = Vec::from_iter(line.split(' ').map(String::from));
    words[position] = change(words[position].parse().unwrap()).to_string();
    certificate.replacen(line, &words.join(" "), 1)
}

#[test]
fn false_numbers_are_rejected() {
    let three_terms = solve_line("3x^2 - 2 = y^2, 8x^2 - 7 = z^2").certificate();
    let two_terms = solve_line("x^2 - 2y^2 = -1, x^2 - 3z^2 = 1").certificate();
    for certificate in [&three_terms, &two_terms] {
        assert_rejected(&edit(certificate, "exponents", 1, |m| m / 100), "Matveev");
        assert_rejected(
            &edit(certificate, "reduction", 4, |q| q - 1),
            "the reduction of",
        );
        assert_rejected(
            &edit(certificate, "reduction", 5, |bits| bits - 1),
            "the reduction of",
        );
        assert_rejected(
            &edit(certificate, "bound", 1, |bound| bound - 1),
            "the bound is proved",
        );
        assert_rejected(&edit(certificate, "unit 2", 2, |t| t + 1), "the unit");
        assert_rejected(
            &edit(certificate, "solution", 1, |x| x + 1),
            "is a solution",
        );
    }
    assert_rejected(
        &edit(&three_terms, "reduction", 3, |_| 2.into()),
        "dependent",
    );
    assert_rejected(
        &edit(&extend(&[1, 3, 8], 1).certificate(), "triple", 3, |c| c + 1),
        "the triple's",
    );
    assert_rejected(
        &three_terms.replace("bound ", "bound quit(0)+"),
        "is an integer",
    );
}

#[test]
fn a_false_case_or_verdict_is_rejected() {
    let certificate = solve_line("3x^2 - 2 = y^2, 8x^2 - 7 = z^2").certificate();
    let true_case = certificate
        .lines()
        .find(|line| line.starts_with("case"))
        .unwrap();
    for case in [
        "insoluble",
        "finite",
        "vanishing",
        "bounded",
        "one_field",
        "periodic",
        "polynomial",
        "other",
    ] {
        assert_rejected(
            &certificate.replace(true_case, &format!("case {case} 1")),
            "it is not so that",
        );
    }
    assert_rejected(&certificate.replace("complete", "infinite"), "the verdict");
    assert_rejected(
        &solve_line("x^2 - 2y^2 = 1, x = z^2").certificate(),
        "was decided",
    );

    for line in [
        "x^2 - 2y^2 = 1, x^2 - 18z^2 = 1",
        "x^2 - 2y^2 = 1, x = 7z + 3",
        "x = y^2, x = 5z + 4",
    ] {
        let certificate = solve_line(line)
            .certificate()
            .replace("infinite", "complete");
        let kept = certificate
            .split_inclusive('\n')
            .filter(|line| !line.starts_with("solution") && !line.starts_with("bound"));
        assert_rejected(&String::from_iter(kept), "the verdict");
    }
}

#[test]
fn a_line_that_would_go_unchecked_is_rejected() {
    for (certificate, claim) in [
        (
            include_str!("../inputs/typeset-minus.cert"),
            "line 2 is printable ASCII",
        ),
        (
            include_str!("../inputs/ignored-bound.cert"),
            "'bound 1000' belongs here",
        ),
        (
            include_str!("../inputs/unknown-line.cert"),
            "'Extension 777480' belongs here",
        ),
    ] {
        assert_rejected(certificate, claim);
    }
    let certificate = extend(&[1, 3, 8], 1).certificate();
    for (line, claim) in [
        ("solution 1 1 1", "no line is given twice"),
        ("solution 01 1 1", "is an integer"),
        ("\0solution 5 5 5", "printable ASCII"),
        ("class 3 1 1", "belongs here"),
        ("reduction 1 1 3 25595895223844066312 67", "reduced once"),
    ] {
        let added = certificate.replace("verdict", &format!("{line}\nverdict"));
        assert_rejected(&added, claim);
    }
    assert_rejected(
        &edit(&certificate, "reduction", 3, |_| 7.into()),
        "the reduction of",
    );
    assert_rejected(
        &certificate.replace("reduced 1", "reduced 1 2"),
        "the case is known",
    );
    let finite = solve_line("x^2 + y^2 = 25, x^2 - z^2 = 9").certificate();
    assert_rejected(
        &finite.replace("verdict", "bound 1\nverdict"),
        "belongs here",
    );
}

#[test]
fn asked_questions_and_tuples_are_accepted() {
    let others = [
        "2n+1=x^2, 3n+1=y^2, n>0",
        "1000001n+1=x^2, n=y^2",
        "x*y=0, x*z=0",
        "x^2=9",
        WIDE_CONIC,
    ];
    let texts = COMPLETE.iter().map(|(text, ..)| *text).chain(others);
    let tuples = [extend(&[1, 3, 8, 120], 1), extend(&[1, 33, 105, 320], 256)];
    let tuples = tuples.iter().map(|tuple| tuple.certificate());
    assert_accepted(
        texts
            .map(|text| ask(text).certificate())
            .chain(tuples)
            .collect(),
    );
}

#[test]
fn no_line_of_a_question_can_be_taken_out() {
    for certificate in [
        ask("n+1=x^2, 3n+1=y^2, 8n+1=z^2, n>0").certificate(),
        ask("x^2-x*y-y^2=±1, x>0, y>0, x<5").certificate(),
        ask("x*y=x+2").certificate(),
        ask("3x+2=y^2, x^2-2z^2=1").certificate(),
    ] {
        let mut lines = Vec::from_iter(certificate.split_inclusive('\n'));
        for index in 0..lines.len() {
            let line = lines.remove(index);
            assert_rejected(&lines.concat(), "it is not so that");
            lines.insert(index, line);
        }
    }
}

#[test]
fn a_false_step_of_a_question_is_rejected() {
    let linked = "n+1=x^2, 3n+1=y^2, 8n+1=z^2";
    let bounded = "x^2-2y^2=1, x>0, x<100";
    for (text, old, new, claim) in [
        (
            linked,
            "3 0 -1 0 0 -2",
            "3 0 -1 0 0 2",
            "the eliminant follows",
        ),
        (
            linked,
            "link 1 1 2 0 0 1 -1 0 -1",
            "link 1 1 2 0 0 1 -1 0 1",
            "a factor of its equation",
        ),
        (linked, "complete", "infinite", "the verdict"),
        (bounded, "-100 0 0", "-578 0 0", "are all there"),
        (bounded, "-100 0 0", "-99 0 0", "is a solution"),
        (bounded, "condition <", "condition !=", "the verdict"),
        (bounded, "curve 1 1", "few 1 1", "has no solution"),
        (bounded, "curve 1 1", "modulus 8", "no solution modulo 8"),
        (bounded, "choice", "isolated 1 0\nchoice", "belongs here"),
        ("y=x^2, y>3, y<30", "-30 0 0", "-37 0 0", "are all there"),
        (
            "x^2-2y^2=1, x=z^2, z=w, x<0",
            "undecided",
            "complete",
            "every choice",
        ),
        (
            "x^2-2y^2=1, x=z, z=w",
            "curve 1 2 2 3",
            "curve 1 2 2",
            "the steps settle",
        ),
        (
            "3x+2=y^2, x^2-2z^2=1",
            "modulus 3",
            "modulus 5",
            "no solution modulo 5",
        ),
        (
            "x^2+y^2=25",
            "letters 2",
            "letters 2\nalternative 1 1 1 1 1 2 2 -50 0 0",
            "every choice",
        ),
        (
            "x*y=6",
            "few 1 2",
            "curve 1 2",
            "the other letter is squared",
        ),
    ] {
        let certificate = ask(text).certificate();
        assert!(certificate.contains(old), "{old}: {certificate}");
        assert_rejected(&certificate.replacen(old, new, 1), claim);
    }
    let tuple = extend(&[1, 33, 105, 320], 256).certificate();
    assert_rejected(&tuple.replace("tuple 1 33", "tuple 1 34"), "the tuple's");
    assert_rejected(&tuple.replace("extension 18240\n", ""), "the extensions");
}

/// The checker could not factor this constant itself.
#[test]
fn a_certificate_passes_large_primes_on() {
    let question = Question::read(&["x^2 + y^2 = (2^521-1)(2^607-1)"]).unwrap();
    let hinted = question.with_factors([(Integer::from(1) << 521) - 1]);
    let certificate = hinted.solve(&Control::default()).unwrap().certificate();
    assert_rejected(&edit(&certificate, "prime", 1, |p| p + 2), "is a prime");
    assert_accepted(vec![certificate]);
}
