//! Random systems in every style that is read, with labels, markup and table cells round them.

use fastrand::Rng;
use pellsweep_systems::{Quadratic, Question, System};

/// Letters, a coefficient, and whether its sign is free.
type Term = (Vec<&'static str>, i64, bool);

/// The letters as they are read, and then as they may be typed.
const LETTERS: [(&str, &[&str]); 8] = [
    ("x", &["x", "𝑥"]),
    ("y", &["y"]),
    ("z", &["z", "ｚ"]),
    ("n", &["n"]),
    ("a", &["a"]),
    ("λ", &["λ", "{\\lambda}"]),
    ("u_1", &["u_1", "u₁", "u_{1}", "u[1]"]),
    ("v'", &["v'", "v′"]),
];

/// What parts two equations for certain.
const SEPARATORS: [&str; 12] = [
    ", ",
    "; ",
    ";",
    " and ",
    " AND ",
    " && ",
    "\n",
    "\r\n",
    "\t",
    " \\\\[2pt] ",
    ",\\quad ",
    " \\text{ and } ",
];
/// What is left where a separator was lost, or is also something else.
const WEAK_SEPARATORS: [&str; 7] = [",", " ", "  ", " & ", "&", "\\;", " et "];

const WRAPPERS: [(&str, &str); 11] = [
    ("", ""),
    ("", "."),
    ("$$\n", "\n$$"),
    ("\\[ ", " \\]"),
    ("{", "};"),
    ("[", "]"),
    ("```text\n", "\n```"),
    ("\\begin{alignat*}{2} ", " \\end{alignat*}"),
    ("\\left\\{\\begin{array}{l}", "\\end{array}\\right."),
    ("Solve[{", "}, {x, y}, Integers]"),
    ("• ", " in integers"),
];

/// `#` stands for a number. These are read rightly, with a note or without.
const LABELS: [(&str, &str); 13] = [
    ("(#) ", ""),
    ("#) ", ""),
    ("#. ", ""),
    ("[#] ", ""),
    ("eq#: ", ""),
    ("", " (#)"),
    ("", " (#.2)"),
    ("", " [#, 14]"),
    ("", " — (#)"),
    ("", " ... (#)"),
    ("", " & (#)"),
    ("", " \\qquad (ii)"),
    ("", " \\tag{#}"),
];
/// These may be part of the equation.
const WEAK_LABELS: [(&str, &str); 8] = [
    ("(2-#) ", ""),
    ("", " [3-#]"),
    ("", " {#}"),
    ("2024-03-01 ", ""),
    ("(#)", ""),
    ("", "(#)"),
    ("", " - (#)"),
    ("", "-(#)"),
];
/// What may stand at the ends of a row.
const CELLS: [(&str, &str); 13] = [
    ("#\t", ""),
    ("#,", ""),
    ("#;", ""),
    ("#   ", ""),
    ("# & ", ""),
    ("- ", ""),
    ("Fermat\t", ""),
    ("", "\t#"),
    ("", "\t-#"),
    ("", ",#"),
    ("", " #"),
    ("", " & #"),
    ("", ",Baker 1969"),
];

fn pick<T: Copy>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}

/// Often of three digits, which look like a group of thousands.
fn size(random: &mut Rng) -> i64 {
    let limit = pick(random, &[3, 10, 10, 1000, 1000, 2_000_000]);
    random.i64(1..limit)
}

/// One to three equations that share their first letter.
fn equations(random: &mut Rng) -> Vec<Vec<Term>> {
    let mut letters = LETTERS.map(|letter| letter.0);
    random.shuffle(&mut letters);
    let (x, count) = (letters[0], pick(random, &[1, 2, 2, 2, 3]));
    let equation = |&y: &&'static str| {
        let mut monomials = vec![vec![x, x], vec![y, y], vec![]];
        let others = [vec![x], vec![y], vec![x, y]];
        monomials.extend(others.into_iter().filter(|_| random.u8(..8) == 0));
        random.shuffle(&mut monomials);
        let mut is_free = random.u8(..8) == 0;
        let term = |letters| {
            (
                letters,
                size(random) * pick(random, &[1, -1]),
                std::mem::take(&mut is_free),
            )
        };
        monomials.into_iter().map(term).collect()
    };
    letters[1..=count].iter().map(equation).collect()
}

fn clean(equations: &[Vec<Term>]) -> Question {
    let alternatives = |terms: &Vec<Term>| {
        let signed = |sign| {
            terms.iter().map(move |(letters, c, is_free)| {
                (letters.clone(), c * if *is_free { sign } else { 1 })
            })
        };
        vec![Quadratic::new(signed(1)), Quadratic::new(signed(-1))]
    };
    Question::new(equations.iter().map(alternatives).collect(), Vec::new()).unwrap()
}

/// One writer's habits.
struct Style {
    space: &'static str,
    minus: &'static str,
    either: &'static str,
    times: &'static str,
    square: &'static str,
    equals: &'static str,
    thousands: &'static str,
    letters: usize,
}

impl Style {
    fn new(random: &mut Rng) -> Self {
        Self {
            space: pick(random, &["", " "]),
            minus: pick(random, &["-", "-", "−", "–"]),
            either: pick(random, &["±", "+/-", "\\pm "]),
            times: pick(random, &["", "", "", " ", "*", "·", " \\cdot ", "\\,"]),
            square: pick(random, &["^2", "^2", "**2", "²", "^{2}", "^(2)"]),
            equals: pick(random, &["=", "=", "==", "&=", "＝"]),
            thousands: pick(random, &["", "", "", "", "_", "{,}", "\\,"]),
            letters: random.usize(..12),
        }
    }

    fn term(&self, letters: &[&str], size: i64) -> String {
        let mut number = size.to_string();
        for place in (1..number.len()).rev().skip(2).step_by(3) {
            number.insert_str(place, self.thousands);
        }
        let typed = |name: &&str| {
            let forms = LETTERS.iter().find(|letter| letter.0 == *name).unwrap().1;
            forms[self.letters % forms.len()].to_string()
        };
        let mut factors = match letters {
            [x, y] if x == y => vec![typed(x) + self.square],
            _ => letters.iter().map(typed).collect(),
        };
        if size != 1 || factors.is_empty() {
            factors.insert(0, number);
        }
        factors.join(self.times)
    }

    /// The terms, times `sign`.
    fn side(&self, terms: &[Term], sign: i64) -> String {
        let mut side = String::new();
        for (letters, c, is_free) in terms {
            let mark = match (is_free, c * sign < 0) {
                (true, _) => self.either,
                (_, true) => self.minus,
                _ if side.is_empty() => "",
                _ => "+",
            };
            let space = if side.is_empty() { "" } else { self.space };
            side += &format!("{space}{mark}{space}{}", self.term(letters, c.abs()));
        }
        if side.is_empty() { "0".into() } else { side }
    }

    /// A free sign is first read as a plus, so its term is made positive.
    fn equation(&self, random: &mut Rng, terms: &mut [Term]) -> String {
        terms
            .iter_mut()
            .filter(|term| term.2)
            .for_each(|term| term.1 = term.1.abs());
        let (left, right) = terms.split_at(random.usize(1..=terms.len()));
        let Self { space, equals, .. } = self;
        format!(
            "{}{space}{equals}{space}{}",
            self.side(left, 1),
            self.side(right, -1)
        )
    }
}

fn between(marks: (&str, &str), number: i64, text: &str) -> String {
    let [before, after] = [marks.0, marks.1].map(|mark| mark.replace('#', &number.to_string()));
    format!("{before}{text}{after}")
}

/// A text, and the question that it asks.
fn written(
    random: &mut Rng,
    style: &Style,
    labels: &[(&str, &str)],
    separators: &[&str],
) -> (String, Question) {
    let mut equations = equations(random);
    let (label, first) = (pick(random, labels), pick(random, &[1, 1, 7, 120]));
    let texts = equations.iter_mut().zip(first..);
    let texts = Vec::from_iter(
        texts.map(|(terms, number)| between(label, number, &style.equation(random, terms))),
    );
    (texts.join(pick(random, separators)), clean(&equations))
}

fn is_same(read: &Question, clean: Question) -> bool {
    *read == clean.with_notes(read.notes().iter().cloned())
}

#[test]
fn every_style_with_plain_labels_and_markup_is_read_as_the_clean_text() {
    let (random, mut noted) = (&mut Rng::with_seed(5), 0);
    for round in 0..4000 {
        let labels = if round % 2 == 0 {
            &LABELS[..]
        } else {
            &[("", "")]
        };
        let style = Style::new(random);
        let (text, clean) = written(random, &style, labels, &SEPARATORS);
        let text = between(pick(random, &WRAPPERS), 0, &text);
        let read = Question::read(&[&text]).unwrap_or_else(|error| panic!("{text}\n{error}"));
        assert!(is_same(&read, clean), "{text}\n{read:?}");
        noted += usize::from(round % 2 == 1 && !read.notes().is_empty());
    }
    // A reader that put a note on everything would pass the next test.
    assert!(
        noted < 100,
        "{noted} of 2000 texts without labels got a note"
    );
}

#[test]
fn no_text_is_silently_another_system() {
    let random = &mut Rng::with_seed(6);
    let labels = [&LABELS[..], &WEAK_LABELS, &WEAK_LABELS, &[("", ""); 20]].concat();
    let separators = [&SEPARATORS[..], &WEAK_SEPARATORS, &WEAK_SEPARATORS].concat();
    let (mut same, mut noted, mut refused) = (0, 0, 0);
    for _ in 0..20_000 {
        let mut style = Style::new(random);
        style.thousands = pick(random, &[style.thousands, style.thousands, ",", " "]);
        let (text, clean) = written(random, &style, &labels, &separators);
        let ends = if random.bool() { &CELLS[..] } else { &WRAPPERS };
        let text = between(pick(random, ends), size(random), &text);
        match Question::read(&[&text]) {
            Ok(read) if is_same(&read, clean) => same += 1,
            Ok(read) => {
                assert!(!read.notes().is_empty(), "{text}\n{read:?}");
                noted += 1;
            }
            Err(_) => refused += 1,
        }
    }
    assert!(
        same > 10_000 && noted > 500 && refused > 500,
        "{same} {noted} {refused}"
    );
}

#[test]
fn the_calls_without_notes_refuse_a_guess() {
    for (line, cause) in [
        (
            "x^2 - 2y^2 = -1 (1), x^2 - 3z^2 = 1 (2)",
            "'(1)' is read as a label",
        ),
        (
            "2\tx^2 - 2y^2 = -1, x^2 - 3z^2 = 1",
            "'2' is read as a cell",
        ),
        ("3x^2-y^2=2,8x^2-z^2=7,120", "'7,120' is read as one number"),
        ("x^2-2y^2=-1 & -x^2+3z^2=-1", "the & before"),
        ("x^2 - 2y^2 = -1 -x^2 + 3z^2 = -1", "middle of a chain"),
        ("5x^2 +- 4 = y^2, 2x^2 +- 1 = z^2", "±"),
        ("- x^2 - 2y^2 = -1\n- x^2 - 3z^2 = 1", "bullet"),
        ("3x^2 - y^2 - 2, 8x^2 - z^2 - 7", "no '='"),
    ] {
        let error = line.parse::<System>().unwrap_err();
        assert!(error.cause().contains(cause), "{error}");
        let read = Question::read(&[line]).unwrap();
        assert!(
            read.notes().iter().any(|note| note.contains(cause)),
            "{read:?}"
        );
    }
    let error = System::read("x^2 - 2y^2 = -1", "x^2 - 3z^2 = 1 (2)").unwrap_err();
    assert_eq!((error.index(), error.column()), (1, 16));
    assert!(pellsweep_systems::read_integer("1,250e9").is_err());
}

#[test]
fn what_is_read_to_the_letter_may_get_a_note_too() {
    for (text, note) in [
        ("f(x) = x^2 + 1", "'f(x)' is read as a product"),
        ("x^2 - 2y^2 = -1 — 1", "'— 1' is read as part"),
        ("x^2 - 2y^2 = 2\\frac12", "mixed number"),
        ("(2) x^2 - 2y^2 = (-1)", "'(2)' is read as part"),
        ("x^2 = 2e+3", "with the letter e"),
        ("x^2 - 2y^2 = 1e+16", "as one number"),
        ("x^2 ± xy = ∓1", "a free sign"),
        ("\\begin{xalignat}{2} x^2 - 2y^2 = 1", "its argument"),
    ] {
        let read = Question::read(&[text]).unwrap();
        assert!(
            matches!(read.notes(), [only] if only.contains(note)),
            "{read:?}"
        );
    }
}

#[test]
fn the_calls_without_notes_read_what_programs_print() {
    for line in [
        "3x^2+-1y^2=2, 8x^2+-1z^2=7",
        "(3)x^2+(-1)y^2=(2), (8) x^2 + (-1) z^2 = (7)",
        "- 3 x^{2} + y^{2} = -2, 8 x^{2} - z^{2} = 7",
    ] {
        assert_eq!(
            line.parse(),
            Ok(System::diagonal([3, -1, 2], [8, -1, 7]).unwrap()),
            "{line}"
        );
    }
}

#[test]
fn conditions_and_chains_have_many_spellings() {
    let read = |text: &str| Question::read(&[text]).unwrap_or_else(|error| panic!("{error}"));
    for (text, plain) in [
        ("x^2-2y^2=1 (x, y > 0)", "x^2-2y^2=1; x>0; y>0"),
        (
            "x^2-2y^2=1 with 0 < x \\le 10^3",
            "x^2-2y^2=1; 0<x; x<=1000",
        ),
        ("x^2-2y^2=1, x ≠ y, x,y ∈ ℤ", "x^2-2y^2=1; x!=y"),
        ("2x^2 = y^2 + 1 ≥ 5", "2x^2=y^2+1; y^2+1>=5"),
        ("N = x^2 = 2y^2 = z+1", "x^2=N; 2y^2=N; z+1=N"),
        ("| x^2 = 2y^2 + 1 | x^2 = 3z^2 |", "x^2=2y^2+1; x^2=3z^2"),
        ("x^2 - 2y^2\n  = 1", "x^2-2y^2=1"),
    ] {
        assert_eq!(read(text), read(plain), "{text}");
    }
}

#[test]
fn a_refusal_names_the_true_cause() {
    for (text, cause) in [
        ("x^2 - 2y^2 = 1, x odd", "'odd' is a word"),
        ("x^2 - 2y^2 = 1 (mod 4)", "'mod' is a word"),
        ("x^2 - 2y^2 = 1,5", "could mark decimals"),
        ("x^2 - 2y^2 = 1, x ∈ ℕ", "a condition such as"),
        ("Solve[x^2 - 2y^2 == 1, {x, y}, Reals]", "'Reals' is a word"),
        ("x^2 - 2y^2 = z^2 - 3x^2 = ±1", "write the equations apart"),
        ("x^2 = 2ⁿ", "'ⁿ' has no meaning"),
        ("x^2 = 3x10^2", "write a product with *"),
        ("x1^2 = 2y^2, x_1 = z^2", "write the index in one way"),
        ("x^2 - 2y^2 = 1, x != ±1", "cannot have ±"),
        ("x = y ±1 ±2 ±3 ±4 ±5 ±6 ±7", "6 free signs"),
        ("x = \u{202e}y", "'\\u{202e}' has no meaning"),
    ] {
        let error = Question::read(&[text]).unwrap_err();
        assert!(error.cause().contains(cause), "{error}");
    }
}
