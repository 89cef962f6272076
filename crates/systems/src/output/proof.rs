//! The proof of an answer, in sentences.

use super::{
    equations::{counted, shortened, signed},
    pair_proof,
};
use crate::{
    linked::{Argument, Link, Step, as_system},
    question::Question,
    resolution::{Proof, Resolution},
};

/// The arguments for later choices are left to the certificate.
const CHOICES_SHOWN: usize = 16;

/// None if the answer is undecided.
pub fn steps(resolution: &Resolution) -> Vec<String> {
    let Ok(proved) = &resolution.outcome else {
        return Vec::new();
    };
    let mut steps = match (&proved.proof, &resolution.system) {
        (Proof::Pair(case), Some(system)) => {
            pair_proof::steps(system, case, !proved.listed.families.is_empty())
        }
        (Proof::Choices(arguments), _) => choices(&resolution.question, arguments),
        (Proof::Pair(_), None) => unreachable!("only a system has such a proof"),
    };
    steps.extend(proved.probable_primes.iter().map(|p| {
        format!("The factor {p} was taken for a prime, as it passes the Baillie–PSW test. The checker of certificates proves it.")
    }));
    steps.iter().map(|step| shortened(step)).collect()
}

/// The argument by name. Several arguments are `combined`.
pub fn case_name(proof: &Proof) -> &'static str {
    let steps = match proof {
        Proof::Pair(case) => return case.name(),
        Proof::Choices(arguments) => match &arguments[..] {
            [] => return "insoluble",
            [only] => &only.steps[..],
            _ => &[],
        },
    };
    match steps {
        [Step::Few { values: 0, .. }] => "insoluble",
        [Step::Few { .. }] => "finite",
        [Step::Pair { case, .. }] => case.name(),
        [Step::Curve { orbits: None, .. }] => "polynomial",
        [Step::Curve { .. }] => "periodic",
        [Step::Modulus(_)] => "modulus",
        _ => "combined",
    }
}

fn choices(question: &Question, arguments: &[Argument]) -> Vec<String> {
    let (mut steps, count) = (Vec::new(), arguments.len());
    match count {
        0 => steps.push("One equation says that a number other than 0 is 0.".into()),
        1 => {}
        _ => steps.push(format!(
            "A solution makes one factor of each equation 0, for some choice of its signs. That leaves {count} cases."
        )),
    }
    for (number, argument) in (1..).zip(arguments.iter().take(CHOICES_SHOWN)) {
        let factors = argument.choice.factors().iter();
        let factors = Vec::from_iter(factors.map(|link| link.written(&question.letters)));
        if count > 1 {
            steps.push(format!("Case {number} is {}.", factors.join(", ")));
        } else if factors.is_empty() {
            steps.push("No equation binds a letter.".into());
        }
        let writer = Writer {
            letters: &question.letters,
            argument,
        };
        steps.extend(
            argument
                .steps
                .iter()
                .flat_map(|step| writer.sentences(step)),
        );
    }
    if count > CHOICES_SHOWN {
        steps.push("The other cases were settled likewise. The certificate has them all.".into());
    }
    if !question.conditions.is_empty() {
        steps.push("The side conditions were tested exactly. Along a family each can change only at the roots of a polynomial, and the members up to those were tested too.".into());
    }
    steps
}

struct Writer<'a> {
    letters: &'a [String],
    argument: &'a Argument,
}

impl Writer<'_> {
    fn sentences(&self, step: &Step) -> Vec<String> {
        let is_alone = self.argument.choice.links.len() == 1;
        let mut sentences = Vec::new();
        match step {
            Step::Few {
                link,
                letter,
                values,
            } => {
                let link = self.introduce(*link, *letter, &mut sentences);
                let (written, x) = (link.written(self.letters), &self.letters[*letter]);
                let why = match as_system(self.letters, [&link; 2]) {
                    None => format!(
                        "it is a product of two linear factors that equals {}, so its points follow from the divisors of that number",
                        signed(&link.right_side())
                    ),
                    Some(system) if *values == 0 => pair_proof::why_none(&system, 0),
                    Some(system) => pair_proof::why_few(&system, 0),
                };
                sentences.push(match values {
                    0 => format!("The equation {written} has no solution in integers: {why}."),
                    _ => format!(
                        "The equation {written} allows just {} of {x}: {why}.{}",
                        counted(*values, "value"),
                        if is_alone {
                            ""
                        } else {
                            " Each was tested exactly in the others."
                        },
                    ),
                });
            }
            Step::Pair {
                links,
                letter,
                system,
                case,
                ..
            } => {
                for link in links {
                    self.introduce(*link, *letter, &mut sentences);
                }
                let [first, second] = system.equations();
                sentences.push(format!(
                    "Take {first} as equation 1, and {second} as equation 2."
                ));
                sentences.extend(pair_proof::steps(system, case, false));
                if self.argument.choice.factors().len() > 2 || links[1] > 1 {
                    let x = &self.letters[*letter];
                    sentences.push(format!(
                        "Each {x} that is left was tested exactly in all the equations."
                    ));
                }
            }
            Step::Curve {
                link,
                letter,
                orbits,
                ..
            } => {
                let link = self.introduce(*link, *letter, &mut sentences);
                let system = as_system(self.letters, [&link; 2]).expect("a driver separates");
                sentences.extend(match orbits {
                    Some(orbits) => vec![
                        format!("The Pell equation is {}", pair_proof::classes(&system, 0, orbits)),
                        "Each letter is a polynomial in those unknowns. Which exponents make all letters whole is a matter of congruences, so one period of each class was tested.".into(),
                    ],
                    None => vec![format!(
                        "By {}{}, each letter is a polynomial in one unknown. Which values make all letters whole is a matter of congruences, and those were solved.",
                        link.written(self.letters),
                        if is_alone { "" } else { " and the other equations" },
                    )],
                });
            }
            Step::Modulus(modulus) => {
                sentences.push(format!("There is no solution modulo {modulus}."))
            }
        }
        sentences
    }

    /// Says where a link comes from and how it loses its product, and returns it with this letter as x.
    fn introduce(&self, index: usize, letter: usize, sentences: &mut Vec<String>) -> Link {
        let choice = &self.argument.choice;
        let link = choice.links[index].seen_from(letter);
        let written = link.written(self.letters);
        if let Some(place) = index.checked_sub(choice.factors().len()) {
            let [first, second, gone] = choice.origins[place];
            let [first, second] = [first, second].map(|i| choice.links[i].written(self.letters));
            let gone = &self.letters[gone];
            sentences.push(format!(
                "Eliminating {gone} from {first} and {second} gives {written}."
            ));
        }
        if let Some(system) = as_system(self.letters, [&link; 2]).filter(|_| link.product != 0) {
            let names = link.letters.map(|place| self.letters[place].as_str());
            let (w, value) = (&system.letters[1], link.substitute().written_in(names));
            let [separated, _] = system.equations();
            sentences.push(format!(
                "With {w} = {value}, the equation {written} becomes {separated}."
            ));
        }
        link
    }
}
