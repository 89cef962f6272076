//! The argument for two equations with one shared letter, in sentences.

use super::equations::{counted, signed};
use crate::{
    bound::Reductions,
    case::{Bounded, Case},
    conic::{Axis, Conic, Orbits},
    names::{capitals, unused},
    polynomial::{power, written_sum},
    shape::Shape,
    system::{Equation, System},
};

const CLASSES_SHOWN: usize = 6;
const LARGEST_MODULUS: u32 = 32;

pub fn steps(given: &System, case: &Case, is_infinite: bool) -> Vec<String> {
    let eliminated = given.eliminated();
    let system = eliminated.as_ref().unwrap_or(given);
    let mut steps = Vec::new();
    if eliminated.is_some() {
        let (letter, [_, eliminant]) = (&given.letters[0], system.equations());
        steps.push(format!(
            "Eliminating {letter} gives {eliminant}, which takes the place of equation 2."
        ));
    }
    steps.extend(case.solved().into_iter().map(|(index, orbits)| {
        format!(
            "Equation {} is {}",
            index + 1,
            classes(system, index, orbits)
        )
    }));
    steps.extend(argument(system, case, is_infinite));
    steps
}

fn argument(system: &System, case: &Case, is_infinite: bool) -> Vec<String> {
    let x = &system.letters[0];
    let congruence = if is_infinite {
        "Those that do are the families."
    } else {
        "None does."
    };
    match case {
        Case::Insoluble(index) => {
            vec![format!(
                "Equation {} has no solution in integers: {}.",
                index + 1,
                why_none(system, *index)
            )]
        }
        Case::Finite { index, values } => vec![
            format!(
                "Equation {} allows just {} of {x}: {}.",
                index + 1,
                counted(*values, "value"),
                why_few(system, *index)
            ),
            format!("Each was tested exactly in equation {}.", 2 - index),
        ],
        Case::Vanishing => {
            let conics = system.equations.each_ref().map(Conic::of);
            let [first, second] = [0, 1].map(|i| written_conic(system, i, &conics[i]));
            let [[_, y], [_, z]] = [0, 1].map(|i| unknowns(system, i, &conics[i]));
            vec![
                format!("The equations are {first} and {second}."),
                format!(
                    "Eliminating {x} makes {z}² a multiple of {y}² by a fraction that is no square. So {y} = {z} = 0, and that was tested exactly."
                ),
            ]
        }
        Case::Searched {
            why,
            solved: (index, _),
            bound,
            tested,
        } => {
            let mut steps = match why {
                Bounded::FiniteConic => vec![format!(
                    "Equation {} is a sum or a difference of two squares, so |{x}| ≤ {bound}.",
                    2 - index
                )],
                Bounded::OneField => vec![format!(
                    "Both equations belong to one quadratic field, and are not proportional. Each writes {x} as a number of that field plus a small conjugate and a constant. The difference of the two numbers is not 0, so its norm cannot be small. That gives |{x}| ≤ {bound}."
                )],
                Bounded::TwoFields(_, reductions) => linear_form(system, reductions),
            };
            steps.push(format!(
                "Up to there the classes of equation {} give {} of {x}. Each was tested exactly in both equations.",
                index + 1,
                counted(*tested, "value"),
            ));
            steps
        }
        Case::Periodic {
            solved: (index, _), ..
        } => vec![format!(
            "By equation {}, {} is free or a polynomial in those unknowns. Which exponents make all three letters whole is a matter of congruences, so one period of each class was tested. {congruence}",
            2 - index,
            system.letters[2 - index],
        )],
        Case::Polynomial => vec![format!(
            "Each letter is free, or a polynomial in one and the same of them. Which values make all three whole is a matter of congruences, and those were solved. {congruence}"
        )],
    }
}

pub fn why_none(system: &System, index: usize) -> String {
    obstruction(&system.equations[index]).unwrap_or_else(|| why_few(system, index))
}

/// A small modulus at which an equation fails, since a reader can check that at once.
fn obstruction(equation: &Equation) -> Option<String> {
    let modulus = (2..=LARGEST_MODULUS).find(|&modulus| equation.residues(modulus) == 0)?;
    Some(format!("it has none modulo {modulus}"))
}

pub fn why_few(system: &System, index: usize) -> String {
    let equation = &system.equations[index];
    match Shape::of(equation) {
        Shape::Few(_) if equation.own.is_zero() || equation.shared.is_zero() => {
            "it has at most one letter".into()
        }
        Shape::Finite(conic) => {
            let form = written_conic(system, index, &conic);
            if conic.b > 0 {
                format!(
                    "it is the ellipse {form}, whose points follow from the factors of the right side"
                )
            } else {
                format!(
                    "it is {form}, a difference of squares, whose points follow from the divisors of the right side"
                )
            }
        }
        Shape::Pell(conic) => format!(
            "it is {}, and no square root of {} modulo the right side, or modulo its quotient by a square, leads to a class of solutions",
            written_conic(system, index, &conic),
            conic.d(),
        ),
        _ => format!(
            "it is {}, where both unknowns must be 0",
            written_conic(system, index, &Conic::of(equation))
        ),
    }
}

/// The normal form of an equation, and its solutions.
pub fn classes(system: &System, index: usize, orbits: &Orbits) -> String {
    let (symbol, exponent) = (["α", "β"][index], &exponents(system)[index]);
    let [x, y] = unknowns(system, index, &orbits.conic);
    let shown = orbits.classes.iter().take(CLASSES_SHOWN);
    let mut list = Vec::from_iter(shown.map(|class| orbits.written_point(class))).join(", ");
    if orbits.classes.len() > CLASSES_SHOWN {
        list += &format!(", … ({} classes)", orbits.classes.len());
    }
    format!(
        "{}. Up to signs its solutions are {} = {symbol}·({})^{exponent}, with {exponent} ≥ 0 and {symbol} {} {list}.",
        written_conic(system, index, &orbits.conic),
        orbits.written_unknowns([&x, &y]),
        orbits.written_unit(),
        if orbits.classes.len() == 1 {
            "="
        } else {
            "one of"
        },
    )
}

fn linear_form(system: &System, reductions: &Reductions) -> Vec<String> {
    let (x, [m, n]) = (&system.letters[0], exponents(system));
    let Reductions {
        threshold,
        exponent_limit,
        ..
    } = reductions;
    let weakest = reductions.weakest();
    let dependent = match reductions
        .pairs()
        .filter(|(_, reduction)| reduction.two_terms)
        .count()
    {
        0 => String::new(),
        count => format!(
            " For {count} of them γ⁶ is exactly a product of powers of ε and η, and Λ has two terms."
        ),
    };
    vec![
        format!(
            "Call the two units ε and η. Both equations give {x}, so a solution with |{x}| ≥ {threshold} has 0 < |Λ| ≤ {threshold}/|{x}|, where Λ = {m}·log ε − {n}·log η + log γ, and γ is α/β times a constant."
        ),
        format!("Matveev's bound gives {m}, {n} < {exponent_limit}."),
        format!(
            "Baker–Davenport reduction was applied to {} (α, β).{dependent} At worst, with the multiplier {}, it gives |Λ| > 2^−{}. So |{x}| ≤ {}.",
            counted(reductions.pairs().count(), "pair"),
            weakest.q,
            weakest.bits,
            reductions.bound(),
        ),
    ]
}

fn exponents(system: &System) -> [String; 2] {
    unused(
        &system.letters,
        [["m", "n"], ["i", "j"], ["r", "s"], ["g", "h"]],
    )
}

/// A conic's unknowns keep the user's letters where they equal them.
fn unknowns(system: &System, index: usize, conic: &Conic) -> [String; 2] {
    [(0, &conic.x), (1 + index, &conic.y)].map(|(place, Axis { k, u, v })| {
        let is_letter = k == u && *v == 0;
        match (is_letter, place) {
            (true, _) => system.letters[place].clone(),
            (false, 0) => format!("{}{}", capitals(&system.letters)[0], ["₁", "₂"][index]),
            (false, _) => capitals(&system.letters)[place].clone(),
        }
    })
}

fn written_conic(system: &System, index: usize, conic: &Conic) -> String {
    let [x, y] = unknowns(system, index, conic);
    let left = written_sum([(&conic.a, power(&x, 2)), (&conic.b, power(&y, 2))]);
    let changes = [(x, &conic.x, 0), (y, &conic.y, 1 + index)].map(|(name, axis, place)| {
        let letter = &system.letters[place];
        (name != *letter).then(|| format!("{name} = {}", axis.unknown().written(letter)))
    });
    let changes = Vec::from_iter(changes.into_iter().flatten()).join(" and ");
    let equation = format!("{left} = {}", signed(&conic.c));
    if changes.is_empty() {
        equation
    } else {
        format!("{equation} with {changes}")
    }
}
