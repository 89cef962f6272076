//! Certificates: lines of words and integers, for `checker/system.gp`. `docs/systems-certificates.md` has
//! the format.

use std::{collections::BTreeSet, fmt::Display};

use rug::Integer;

use crate::{
    answer::Answer,
    bound::Reduction,
    case::Case,
    conic::Conic,
    linked::{Argument, Step},
    quadratic::Quadratic,
    question::{Question, Relation},
    resolution::{Proof, Resolution},
    triple::Extensions,
    tuple::TupleExtensions,
};

impl Resolution {
    /// The certificate. A file may hold several, one after another.
    pub fn certificate(&self) -> String {
        certificate(self, None)
    }
}

impl TupleExtensions {
    /// The certificate. A file may hold several, one after another.
    pub fn certificate(&self) -> String {
        certificate(self.resolution(), Some(self))
    }
}

impl Answer {
    /// The certificate. A file may hold several, one after another.
    pub fn certificate(&self) -> String {
        self.resolution().certificate()
    }
}

impl Extensions {
    /// The certificate. A file may hold several, one after another.
    pub fn certificate(&self) -> String {
        self.extensions.certificate()
    }
}

fn certificate(resolution: &Resolution, extensions: Option<&TupleExtensions>) -> String {
    let proof = resolution.outcome.as_ref().ok().map(|proved| &proved.proof);
    let system = resolution.system.as_ref();
    let system = system.filter(|_| !matches!(proof, Some(Proof::Choices(_))));
    let (kind, tuple_key) = system.map_or(("question", "tuple"), |_| ("system", "triple"));
    let mut lines = Lines(format!("pellsweep-certificate {kind} 1\n"));
    if let Some(tuple) = extensions.map(TupleExtensions::tuple) {
        lines.add(tuple_key, tuple.elements.iter().chain([&tuple.n]));
    }
    match system {
        Some(system) => {
            for equation in &system.equations {
                lines.add("equation", equation.coefficients());
            }
        }
        None => lines.add_question(&resolution.question),
    }
    for p in resolution.probable_primes() {
        lines.add("prime", [p]);
    }
    if let Some(Proof::Pair(case)) = proof {
        lines.add_case(case);
    }
    lines.add_solutions(resolution.solutions().unwrap_or_default());
    for solution in resolution.isolated() {
        lines.add("isolated", solution);
    }
    for d in extensions
        .and_then(TupleExtensions::values)
        .unwrap_or_default()
    {
        lines.add("extension", [d]);
    }
    if let Some(Proof::Choices(arguments)) = proof {
        for (number, argument) in (1..).zip(arguments) {
            lines.add("choice", [number]);
            lines.add_argument(argument);
        }
    }
    lines.add("verdict", [resolution.verdict()]);
    lines.0
}

struct Lines(String);

impl Lines {
    fn add(&mut self, start: &str, words: impl IntoIterator<Item: Display>) {
        self.0 += start;
        self.0
            .extend(words.into_iter().map(|word| format!(" {word}")));
        self.0 += "\n";
    }

    fn add_solutions(&mut self, solutions: &[Vec<Integer>]) {
        for solution in solutions {
            self.add("solution", solution);
        }
    }

    /// Letters and links are numbered from 1, and the letter 0 stands for the number 1.
    fn add_question(&mut self, question: &Question) {
        let terms = |quadratic: &Quadratic| {
            Vec::from_iter(quadratic.in_order().into_iter().map(|(monomial, c)| {
                let [i, j] = [0, 1].map(|k| monomial.get(k).map_or(0, |l| question.place(l) + 1));
                format!("{c} {i} {j}")
            }))
        };
        self.add("letters", [question.letters.len()]);
        for (number, alternatives) in (1..).zip(&question.equations) {
            for alternative in alternatives {
                self.add(&format!("alternative {number}"), terms(alternative));
            }
        }
        let conditions = question.conditions.iter().map(|condition| {
            let relation = match condition.relation {
                Relation::Less => "<",
                Relation::AtMost => "<=",
                Relation::Greater => ">",
                Relation::AtLeast => ">=",
                Relation::Unequal => "!=",
            };
            (relation, terms(&condition.difference))
        });
        for (relation, terms) in BTreeSet::from_iter(conditions) {
            self.add(&format!("condition {relation}"), terms);
        }
    }

    fn add_argument(&mut self, Argument { choice, steps }: &Argument) {
        let from_1 = |indices: &[usize]| Vec::from_iter(indices.iter().map(|index| index + 1));
        for (number, link) in (1..).zip(&choice.links) {
            let [x, y] = link.letters.map(|place| place + 1);
            self.add(&format!("link {number} {x} {y}"), link.coefficients());
        }
        for (number, origin) in (choice.factors().len() + 1..).zip(&choice.origins) {
            self.add(&format!("eliminant {number}"), from_1(origin));
        }
        for step in steps {
            match step {
                Step::Few { link, letter, .. } => self.add("few", from_1(&[*link, *letter])),
                Step::Curve {
                    link,
                    letter,
                    followers,
                    ..
                } => {
                    self.add(
                        "curve",
                        from_1(&[&[*link, *letter], &followers[..]].concat()),
                    );
                }
                Step::Modulus(modulus) => self.add("modulus", [modulus]),
                Step::Pair { .. } => {}
            }
        }
        // The lines of a pair run on to the next pair, so these come last.
        for step in steps {
            if let Step::Pair {
                links: [first, second],
                letter,
                case,
                solutions,
                ..
            } = step
            {
                self.add("pair", from_1(&[*first, *second, *letter]));
                self.add_case(case);
                self.add_solutions(solutions);
            }
        }
    }

    fn add_case(&mut self, case: &Case) {
        self.add(
            &format!("case {}", case.name()),
            case.equation().map(|index| index + 1),
        );
        for (index, orbits) in case.solved() {
            let (number, Conic { a, b, c, x, y }) = (index + 1, &orbits.conic);
            self.add(&format!("form {number}"), [a, b, c, &x.k, &y.k]);
            self.add(&format!("unit {number}"), &orbits.unit.parts);
            for class in &orbits.classes {
                self.add(&format!("class {number}"), class);
            }
        }
        if let Some(reductions) = case.reductions() {
            self.add("exponents", [&reductions.exponent_limit]);
            for ([i, j], Reduction { two_terms, q, bits }) in reductions.pairs() {
                let terms = if *two_terms { 2 } else { 3 };
                self.add(
                    &format!("reduction {} {} {terms} {q}", i + 1, j + 1),
                    [bits],
                );
            }
        }
        if let Case::Searched { bound, .. }
        | Case::Periodic {
            bound: Some(bound), ..
        } = case
        {
            self.add("bound", [bound]);
        }
    }
}
