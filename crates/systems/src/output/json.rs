//! Answers as JSON. Integers are decimal strings, and what does not apply is null.

use std::collections::BTreeMap;

use rug::Integer;
use serde::{Serialize, Serializer};

use super::proof;
use crate::{
    answer::Answer,
    case::Case,
    family::SolutionFamily,
    quadratic::Quadratic,
    question::Question,
    resolution::{Proof, Resolution},
    triple::Extensions,
    tuple::TupleExtensions,
};

type SolutionJson<'a> = BTreeMap<&'a str, String>;

#[derive(Serialize)]
struct AnswerJson<'a> {
    verdict: &'static str,
    #[serde(flatten)]
    tuple: Option<TupleJson>,
    solutions: Option<Vec<SolutionJson<'a>>>,
    families: Vec<FamilyJson<'a>>,
    equations: Vec<String>,
    shared: Option<&'a str>,
    case: Option<&'static str>,
    bound: Option<String>,
    proof: Vec<String>,
    probable_primes: Vec<String>,
    reason: Option<&'a str>,
    conditions: Vec<String>,
    isolated: Vec<SolutionJson<'a>>,
    unproved_solutions: Option<Vec<SolutionJson<'a>>>,
    notes: &'a [String],
}

#[derive(Serialize)]
struct FamilyJson<'a> {
    description: String,
    members: Vec<SolutionJson<'a>>,
    recurrences: Option<BTreeMap<&'a str, RecurrenceJson>>,
}

#[derive(Serialize)]
struct RecurrenceJson {
    start: Vec<String>,
    coefficients: Vec<String>,
    constant: String,
}

#[derive(Serialize)]
struct TupleJson {
    extensions: Option<Vec<String>>,
    triple: Vec<String>,
    n: String,
    is_triple: bool,
    regular: Option<Vec<String>>,
    unproved_extensions: Option<Vec<String>>,
}

impl<'a> AnswerJson<'a> {
    fn new(resolution: &'a Resolution, tuple: Option<TupleJson>) -> Self {
        let question = &resolution.question;
        let proof = resolution.outcome.as_ref().ok().map(|proved| &proved.proof);
        let named = |solutions| by_letter(question, solutions);
        let families = resolution.families().iter();
        Self {
            verdict: resolution.verdict().name(),
            tuple,
            solutions: resolution.solutions().map(named),
            families: families
                .map(|family| FamilyJson::new(question, family))
                .collect(),
            equations: question.equations(),
            shared: shared(question),
            case: proof.map(proof::case_name),
            bound: match (proof, &resolution.system) {
                (Some(Proof::Pair(Case::Searched { bound, .. })), Some(system))
                    if system.eliminated().is_none() =>
                {
                    Some(bound.to_string())
                }
                _ => None,
            },
            proof: proof::steps(resolution),
            probable_primes: strings(resolution.probable_primes()),
            reason: resolution.reason(),
            conditions: question.conditions(),
            isolated: named(resolution.isolated()),
            unproved_solutions: resolution.unproved_solutions().map(named),
            notes: question.notes(),
        }
    }
}

impl<'a> FamilyJson<'a> {
    fn new(question: &'a Question, family: &SolutionFamily) -> Self {
        let recurrences = family.recurrences().map(|all| {
            let bound = question
                .letters
                .iter()
                .zip(all)
                .filter_map(|(letter, r)| Some((letter, r?)));
            BTreeMap::from_iter(bound.map(|(letter, recurrence)| {
                let json = RecurrenceJson {
                    start: strings(&recurrence.start),
                    coefficients: strings(&recurrence.coefficients),
                    constant: recurrence.constant.to_string(),
                };
                (letter.as_str(), json)
            }))
        });
        Self {
            description: family.to_string(),
            members: by_letter(question, family.first_members()),
            recurrences,
        }
    }
}

/// The letter that is in every equation, if there are several equations and just one such letter.
fn shared(question: &Question) -> Option<&str> {
    let is_in_all = |letter: &&str| {
        let has = |quadratic: &Quadratic| quadratic.letters().contains(letter);
        question.equations.iter().all(|all| all.iter().any(has))
    };
    let mut letters = question
        .letters
        .iter()
        .map(String::as_str)
        .filter(is_in_all);
    letters
        .next()
        .filter(|_| question.equations.len() > 1 && letters.next().is_none())
}

fn by_letter<'a>(question: &'a Question, solutions: &[Vec<Integer>]) -> Vec<SolutionJson<'a>> {
    let letters = || question.letters.iter().map(String::as_str);
    let named = |solution: &Vec<Integer>| letters().zip(strings(solution)).collect();
    solutions.iter().map(named).collect()
}

fn strings(numbers: &[Integer]) -> Vec<String> {
    numbers.iter().map(Integer::to_string).collect()
}

impl Serialize for Resolution {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        AnswerJson::new(self, None).serialize(serializer)
    }
}

impl Serialize for TupleExtensions {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let tuple = self.tuple();
        let regular = |values: &[Integer]| {
            let regular = values.iter().filter(|d| tuple.is_regular(d));
            regular.map(Integer::to_string).collect()
        };
        let json = TupleJson {
            extensions: self.values().map(strings),
            triple: strings(&tuple.elements),
            n: tuple.n.to_string(),
            is_triple: tuple.failing_pair().is_none(),
            regular: self.values().map(regular),
            unproved_extensions: self.unproved_values().map(strings),
        };
        AnswerJson::new(self.resolution(), Some(json)).serialize(serializer)
    }
}

impl Serialize for Answer {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.resolution().serialize(serializer)
    }
}

impl Serialize for Extensions {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.extensions.serialize(serializer)
    }
}
