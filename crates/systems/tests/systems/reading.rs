//! Equations as people type and paste them.

use fastrand::Rng;
use pellsweep_systems::{MAX_TEXT_BYTES, System, read_integer};

use crate::reading_property;

const LINES: [&str; 17] = [
    "3x^2-2=y^2, 8x^2-7=z^2",
    "3x^2-2=y^2 8x^2-7=z^2",
    "3x^2 - 2 = y^2\t8x^2 - 7 = z^2",
    "y**2 == 3*x**2 - 2 and z**2 == 8*x**2 - 7",
    "3x² − y² = 2;  8·x² – z² = 7.",
    "-3x^2 + y^2 = -2, -z^2 + -7 = -8 x^2",
    "3𝑥ˆ2 − 2 = 𝑦ˆ2, ８ｘ＾２－７＝ｚ＾２",
    "'3x^2 - 2 = y^2' '8x^2 - 7 = z^2'",
    "\"3x^2 - 2 = y^2\",\"8x^2 - 7 = z^2\",,",
    "{3 x^2 - 2 == y^2, 8 x^2 - 7 == z^2}",
    "$3x^{2}-2=y^{2}$ and $8\\cdot{x}^{2}-7=z^{2}$",
    "\\begin{cases} 3x^2 - y^2 &= 2, \\\\ 8\\,x^2 - z^2 &= 7 \\end{cases}",
    "\\frac{3x^2 - y^2}{2} = 1 \\quad\\text{and}\\quad 8\\left(x-1\\right)[x+1] = z^2 - 1",
    "2x^2 + (x - y)(x + y) = 2, 0.8xx - z^2/10 = 0.7",
    "3x^2 - y^2 - 2 = 8x^2 - z^2 - 7 = 0",
    "3x^2 + 1,000 = y^2 + 1_002; 8x^2 + 1e6 = z^2 + 1 000 007",
    "3(x+1)^2 - 6x - 5 = y^2, 2^3x^2 - 7 = (-z)^(1+1)",
];

#[test]
fn many_spellings_give_one_system() {
    for line in LINES {
        let read = line
            .parse::<System>()
            .unwrap_or_else(|error| panic!("{error}"));
        assert_eq!(
            read,
            System::diagonal([3, -1, 2], [8, -1, 7]).unwrap(),
            "{line}"
        );
    }
}

#[test]
fn it_shows_how_it_read_them() {
    for (first, second, shown, shared) in [
        (
            "x(x+1)/2 = y^2",
            "z^2 = 3y^2 + 1",
            "x² + x − 2y² = 0,  3y² − z² = −1",
            "y",
        ),
        (
            "x_1^2 - 2x_{2}^2 = 1",
            "x₂² = 1,500α²",
            "x_1² − 2x_2² = 1,  x_2² − 1500α² = 0",
            "x_2",
        ),
        (
            "a + b^2 = a + 4",
            "-c^2 = -b",
            "0a² + b² = 4,  b − c² = 0",
            "b",
        ),
    ] {
        let system = System::read(first, second).unwrap();
        assert_eq!(
            (system.to_string().as_str(), system.letters()[0]),
            (shown, shared)
        );
    }
}

#[test]
fn an_error_points_at_its_place() {
    // The bar stands before the place.
    for (marked, cause) in [
        ("x^|3 = y^2", "power 1 or 2"),
        ("x^2|x = y^2", "degree above 2"),
        ("|x^2 + 2xy = 1", "product of two letters"),
        ("x|2 - 2y2 = 1", "write a square as x^2"),
        ("x^2 - 2y^2|", "no '='"),
        ("x^2 - 2y^2 = |", "is expected"),
        ("x^2 + |* y^2 = 1", "is expected"),
        ("|(x + 1^2 = y^2", "not closed"),
        ("(x + 1|]^2 = y^2", "')' is expected"),
        ("x + 1|)^2 = y^2", "closes no bracket"),
        ("x^2 − 5y² = |±4", "each sign"),
        ("|x^2 - y^2 <= 4", "inequalities"),
        ("1/|x = y^2", "denominator"),
        ("x^2|/(1-1) = y^2", "divides by 0"),
        ("x^|-2 = y^2", "from 0 up"),
        ("2^|x = y^2", "from 0 up"),
        ("|sqrt(x) = y", "single letter"),
        ("|\\sqrt{x} = y", "\\sqrt is not known"),
        ("x^2 - a|y^2 = 1", "degree above 2"),
        ("x^2 + u^2 = |y^2", "third letter"),
        ("|x^2 = 4", "two letters"),
        ("x^2 = 10|.000y^2", "thousands"),
        ("x^2 = 10^|1000y^2", "1000 digits"),
        ("x^2 = 9^|9^9y^2", "1000 digits"),
        ("x^2 = |1e99999999999y^2", "1000 digits"),
        ("x^2 |\u{1b}= y^2", "'\\u{1b}' has no meaning"),
        ("x = y, |x = w", "second equation"),
        ("|", "no equation"),
    ] {
        let error = System::read(&marked.replace('|', ""), "x^2 = z^2").unwrap_err();
        let column = marked.chars().position(|c| c == '|').unwrap() + 1;
        assert!(
            error.column() == column && error.cause().contains(cause),
            "{marked}: {error}"
        );
    }
}

#[test]
fn a_line_must_be_two_equations_that_share_one_letter() {
    for (line, cause) in [
        ("x^2 - 2y^2 = 1", "put a comma"),
        ("x = y, y = z, z = x", "third equation"),
        ("x^2 = y, y^2 = x", "just one letter"),
        ("x^2 = y, z^2 = w", "must share a letter"),
        ("y^2 = 2x^2 + 1 x^2 = 3z^2 + 1", "put a comma here"),
    ] {
        let error = line.parse::<System>().unwrap_err();
        assert!(error.cause().contains(cause), "{error}");
    }
}

#[test]
fn long_and_deep_texts_are_refused_in_few_words() {
    for (text, cause) in [
        ("(".repeat(5000) + "=", "nested"),
        ("2^".repeat(5000) + "=", "nested"),
        ("\\frac".repeat(3000), "nested"),
        (
            format!("x = z, x = y + {}", "9".repeat(1001)),
            "1000 digits",
        ),
        ("x+".repeat(MAX_TEXT_BYTES), "bytes"),
    ] {
        let message = text.parse::<System>().unwrap_err().to_string();
        assert!(message.contains(cause) && message.len() < 300, "{message}");
    }
}

#[test]
fn integers_are_read_exactly() {
    for (text, value) in [
        ("−4", -4),
        ("10**12+39", 1_000_000_000_039i64),
        ("2.5E9", 2_500_000_000),
        ("1,000", 1000),
        ("9·10¹⁵", 9_000_000_000_000_000),
    ] {
        assert_eq!(read_integer(text), Ok(value.into()));
    }
    for text in ["", "1.5", "1,5", "10.000", "3x", "1 2", "1=1"] {
        assert!(read_integer(text).is_err(), "{text}");
    }
}

/// A random expression in x of at most this degree, and its values at −1, 0 and 1.
fn expression(random: &mut Rng, degree: u32, depth: u32) -> (String, [i128; 3]) {
    if depth == 0 {
        let n = random.i128(0..30);
        return match random.u32(0..=degree) {
            0 => (n.to_string(), [n; 3]),
            1 => (format!("{n}x"), [-n, 0, n]),
            _ => (
                format!(
                    "-{n} x{}",
                    random.choice(["^2", "**2", "²", "^{2}"]).unwrap()
                ),
                [-n, 0, -n],
            ),
        };
    }
    let (kind, split) = (random.u8(..4), random.u32(0..=degree));
    let degrees = [
        [degree; 2],
        [degree; 2],
        [split, degree - split],
        [degree / 2; 2],
    ][usize::from(kind)];
    let [(left, a), (right, b)] = degrees.map(|degree| expression(random, degree, depth - 1));
    let (open, close) = random
        .choice([("(", ")"), ("[", "]"), ("{", "}"), ("\\left(", "\\right)")])
        .unwrap();
    let (minus, times) = (
        random.choice(["-", " − "]).unwrap(),
        random.choice(["", "*", " \\cdot "]).unwrap(),
    );
    let (text, operation): (_, fn(i128, i128) -> i128) = match kind {
        0 => (format!("{left} + {right}"), |a, b| a + b),
        1 => (format!("{left}{minus}{open}{right}{close}"), |a, b| a - b),
        2 => (
            format!("{open}{left}{close}{times}{open}{right}{close}"),
            |a, b| a * b,
        ),
        _ => (format!("{minus}{open}{left}{close}^2/3*3"), |a, _| -a * a),
    };
    (text, [0, 1, 2].map(|i| operation(a[i], b[i])))
}

#[test]
fn random_expressions_are_multiplied_out_rightly() {
    let mut random = Rng::with_seed(3);
    for _ in 0..500 {
        let (text, [below, middle, above]) = expression(&mut random, 2, 3);
        let (square, linear) = ((above + below) / 2 - middle, (above - below) / 2);
        let read = |left: &str| System::read(&format!("0x + {left} = y"), "x = z").unwrap();
        assert_eq!(
            read(&text),
            read(&format!("{square}xx + {linear}x + {middle}")),
            "{text}"
        );
    }
}

#[test]
fn damaged_lines_are_read_or_refused_cleanly() {
    let (mut random, mut accepted) = (Rng::with_seed(4), 0);
    let characters = Vec::from_iter(LINES.concat().chars());
    for line in LINES.iter().cycle().take(5000) {
        let mut text = Vec::from_iter(line.chars());
        for _ in 0..random.u8(1..3) {
            let start = random.usize(..text.len());
            let inserted = random
                .choice(&characters)
                .filter(|_| random.bool())
                .copied();
            text.splice(start..start + random.usize(..2), inserted);
        }
        accepted += usize::from(reading_property::system(String::from_iter(text).as_bytes()));
    }
    assert!((500..4500).contains(&accepted), "{accepted}");
}
