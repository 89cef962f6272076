//! Letters with their indices and primes, and the words that stand among them.

use super::{
    Scanner,
    characters::{SUBSCRIPTS, SUPERSCRIPTS},
};
use crate::{
    fault::Fault,
    function::Function,
    text::Text,
    token::{Gap, Kind, Relation, Token},
};

/// Words that only join statements.
pub(super) const JOINING: [&str; 5] = ["and", "where", "with", "for", "subject to"];

/// Magma's relations.
const RELATIONS: [(&str, Relation); 6] = [
    ("eq", Relation::Equal),
    ("ne", Relation::Unequal),
    ("lt", Relation::Less),
    ("le", Relation::AtMost),
    ("gt", Relation::Greater),
    ("ge", Relation::AtLeast),
];

const INTEGERS: [&str; 9] = [
    "∈ℤ",
    "∈ ℤ",
    "∈ Z",
    "\\in\\mathbb{Z}",
    "\\in \\mathbb{Z}",
    "\\in \\mathbb Z",
    "in integers",
    "over the integers",
    "Integers",
];

impl Scanner<'_> {
    pub(super) fn eat_integers(&mut self) -> bool {
        (self.cursor)
            .attempt(|cursor| {
                INTEGERS.iter().find(|phrase| cursor.eat(phrase))?;
                (!cursor.peek(0).is_alphanumeric()).then_some(())
            })
            .is_some()
    }

    /// Two letters in a row are a product, unless they stand apart like a word between two formulas.
    pub(super) fn word_or_letter(&mut self) -> Kind {
        if self.cursor.eat("subject to") {
            return Kind::Separator;
        } else if let Some(function) = self.function() {
            return Kind::Function(function);
        }
        let run = self.cursor.run(|c| c.is_ascii_alphabetic());
        let stands_apart =
            self.follows_operand() && self.gap >= Gap::Space && self.cursor.peek(0) == ' ';
        let relation = RELATIONS.iter().find(|word| word.0 == run);
        if JOINING.iter().any(|word| word.eq_ignore_ascii_case(&run)) {
            Kind::Separator
        } else if let Some(&(_, relation)) =
            relation.filter(|_| stands_apart && self.operand_follows())
        {
            Kind::Relation(relation)
        } else if run.starts_with("and") && run.len() <= 5 {
            self.cursor.at = self.start + 3;
            Kind::Separator
        } else if run.len() > 2 || run == "Eq" {
            Kind::Word(run)
        } else {
            self.cursor.at = self.start + 1;
            self.letter(self.cursor.before(self.cursor.at)[self.start])
        }
    }

    /// Takes the name of a function, if a bracket follows it.
    fn function(&mut self) -> Option<Function> {
        self.cursor.attempt(|cursor| {
            let name = cursor.run(|c| c.is_ascii_alphabetic() || c == '_');
            let is_called = "([".contains(cursor.peek(0));
            is_called.then(|| Function::named(&name))?
        })
    }

    /// Whether an operand comes after the space, perhaps with a minus that touches it.
    fn operand_follows(&self) -> bool {
        let first = self
            .cursor
            .peek(1 + usize::from(self.cursor.peek(1) == '-'));
        first.is_alphanumeric() || first == '('
    }

    /// Takes what belongs to the name of this letter.
    pub(super) fn letter(&mut self, letter: char) -> Kind {
        let cursor = &mut self.cursor;
        let subscript = (cursor.digits_between("_", ""))
            .or_else(|| cursor.digits_between("_{", "}"))
            .or_else(|| cursor.digits_between("[", "]"))
            .unwrap_or_else(|| cursor.digits_of(SUBSCRIPTS));
        let mut name = match subscript.is_empty() {
            true => format!("{letter}{}", cursor.digits()),
            false => format!("{letter}_{subscript}"),
        };
        if cursor.eat("_") {
            return Kind::Unknown(Fault::new(
                cursor.at - 1,
                "a subscript must be a number, as in x_1",
            ));
        }
        // Inside single quotes, a prime is told from the closing quote by what follows it.
        let goes_on = |c: char| "^*+-=)'".contains(c) || SUPERSCRIPTS.contains(c);
        while (!self.is_quoted || goes_on(cursor.peek(1))) && cursor.eat("'") {
            name.push('\'');
        }
        Kind::Letter(name)
    }
}

/// `x2` is a name if it is raised to a power, or if `x1` or its like is. Otherwise it may be a square
/// from a copy that lost its raised digits. `3x10^2` may be a product.
pub(super) fn refuse_lost_powers(text: &Text, tokens: &mut [Token]) {
    let parts = |token: &Token| match &token.kind {
        Kind::Letter(name) => {
            let mut characters = name.trim_end_matches('\'').chars();
            let letter = characters.next()?;
            Some((letter, characters.as_str().parse::<f64>().ok()?))
        }
        _ => None,
    };
    let raised = tokens.windows(2).filter(|pair| pair[1].kind == Kind::Power);
    let names =
        std::collections::BTreeSet::from_iter(raised.filter_map(|pair| Some(parts(&pair[0])?.0)));
    for index in 0..tokens.len() {
        let Some((letter, digits)) = parts(&tokens[index]) else {
            continue;
        };
        let typed = text.quote(&tokens[index..=index]);
        let cause = if digits == 10.0 && index > 0 && tokens[index - 1].is_number() {
            format!(
                "{typed} could be a letter with an index; write a product with *, and an index as in x_10"
            )
        } else if digits > 1.0 && !names.contains(&letter) {
            format!(
                "{typed} could have a power or an index; write a square as x^2, and an index as in x_2"
            )
        } else {
            continue;
        };
        tokens[index].kind = Kind::Unknown(Fault::new(tokens[index].at + 1, cause));
    }
}
