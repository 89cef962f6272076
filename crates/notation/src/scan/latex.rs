//! LaTeX's commands.

use super::{ONLY_INTEGERS, Scanner, letters::JOINING};
use crate::{
    token::{Gap, Kind, Relation},
    tree::Sign,
};

/// In the order of the alphabet from α, with ς and ο, which have no commands, left empty.
const GREEK: [&str; 25] = [
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa",
    "lambda", "mu", "nu", "xi", "", "pi", "rho", "", "sigma", "tau", "upsilon", "phi", "chi",
    "psi", "omega",
];

/// Environments whose first argument describes their columns.
const WITH_COLUMNS: [&str; 5] = ["alignat", "alignedat", "array", "subarray", "tabular"];

impl Scanner<'_> {
    /// What follows a backslash.
    pub(super) fn command(&mut self) -> Option<Kind> {
        let mut name = self.cursor.run(|c| c.is_ascii_alphabetic());
        if name.is_empty() && !self.cursor.rest().is_empty() {
            name.push(self.cursor.peek(0));
            self.cursor.at += 1;
        }
        Some(match name.as_str() {
            "left" | "right" if self.cursor.eat(".") => Kind::Separator,
            "left" | "right" | "big" | "bigl" | "bigr" | "Big" | "Bigl" | "Bigr" => return None,
            "," | ";" | ":" | "!" | " " | "displaystyle" | "nonumber" | "notag" => {
                return self.space(Gap::Thin);
            }
            "cdot" | "times" => Kind::Times,
            "frac" | "dfrac" | "tfrac" => {
                self.push(Kind::Fraction);
                self.cursor.run(|c| c == ' ');
                self.push_digit();
                self.push_digit();
                return None;
            }
            "{" | "lbrace" => Kind::Open('}'),
            "}" | "rbrace" => Kind::Close('}'),
            "pm" => {
                // This space only ends the command.
                self.cursor.eat(" ");
                Kind::Sign(Sign::Either)
            }
            "mp" => self.minus_or_plus(),
            "ne" | "neq" => Kind::Relation(Relation::Unequal),
            "lt" => Kind::Relation(Relation::Less),
            "le" | "leq" | "leqslant" => Kind::Relation(Relation::AtMost),
            "gt" => Kind::Relation(Relation::Greater),
            "ge" | "geq" | "geqslant" => Kind::Relation(Relation::AtLeast),
            "dots" | "ldots" | "cdots" => Kind::Dots,
            "in" => self.unknown(ONLY_INTEGERS),
            "(" | ")" | "[" | "]" | "quad" | "qquad" | "land" | "wedge" | "eqno" | "item"
            | "hline" => Kind::Separator,
            "\\" => {
                self.eat_row_spacing();
                Kind::Separator
            }
            "begin" => self.environment(),
            "end" | "tag" | "label" | "cite" | "hspace" => {
                self.cursor.eat("*");
                self.with_argument(|_| true, "an argument in braces must follow")
            }
            "text" | "textrm" | "mbox" => self.with_argument(
                |text| {
                    JOINING.contains(&text.trim_start_matches(',').trim()) || text.trim().is_empty()
                },
                "the only text that may stand here is a word such as 'and'",
            ),
            _ => match letter(&name) {
                Some(letter) => self.letter(letter),
                None => {
                    let typed = self.typed();
                    self.unknown(format!(
                        "the command {} is not known",
                        typed.trim_matches('\'')
                    ))
                }
            },
        })
    }

    /// A command that parts statements, if its argument passes the test.
    fn with_argument(&mut self, is_allowed: fn(&str) -> bool, cause: &str) -> Kind {
        match self.cursor.argument('{', '}') {
            Some(argument) if is_allowed(&argument) => Kind::Separator,
            _ => self.unknown(cause),
        }
    }

    fn environment(&mut self) -> Kind {
        let Some(name) = self.cursor.argument('{', '}') else {
            return self.unknown("the environment's name must follow, in braces");
        };
        let _ = self.cursor.eat("[t]") || self.cursor.eat("[b]") || self.cursor.eat("[c]");
        if WITH_COLUMNS.contains(&name.trim_end_matches('*')) {
            self.cursor.argument('{', '}');
        } else if self.cursor.peek(0) == '{' && self.cursor.peek(1).is_ascii_digit() {
            let note = format!(
                "the braces after {} are read as part of the equation; leave them out if they hold its argument",
                self.typed()
            );
            self.text.guess(self.cursor.at, note);
        }
        Kind::Separator
    }

    /// Takes the `[2pt]` of `\\[2pt]`.
    fn eat_row_spacing(&mut self) {
        let units = ["pt", "mm", "cm", "em", "ex", "in"];
        self.cursor.attempt(|cursor| {
            let length = cursor.argument('[', ']')?;
            units.iter().find(|unit| length.ends_with(*unit))
        });
    }
}

/// A letter's name in ASCII that reads back as the same letter, if it has one.
pub fn ascii_name(name: &str) -> Option<String> {
    let mut characters = name.chars();
    let first = characters.next()?;
    if first.is_ascii() {
        return Some(name.into());
    }
    let commands = GREEK.into_iter().chain(["ell"]).filter(|it| !it.is_empty());
    let mut commands = commands.flat_map(|it| [it.into(), it[..1].to_uppercase() + &it[1..]]);
    let command = commands.find(|command: &String| letter(command) == Some(first))?;
    Some(format!("\\{command}{}", characters.as_str()))
}

fn letter(command: &str) -> Option<char> {
    let name = command.strip_prefix("var").unwrap_or(command);
    let is_it = |known: &&str| !name.is_empty() && known.eq_ignore_ascii_case(name);
    let first = if name.starts_with(char::is_uppercase) {
        'Α'
    } else {
        'α'
    };
    match GREEK.iter().position(is_it) {
        Some(index) => (first..).nth(index),
        None => (command == "ell").then_some('ℓ'),
    }
}
