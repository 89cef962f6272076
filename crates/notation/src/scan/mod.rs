//! Cuts a text into tokens. All that differs between a keyboard, a PDF, a program and LaTeX ends here.

mod characters;
mod cursor;
mod latex;
mod letters;
mod literal;

pub use characters::look_alike;
use characters::{SUPERSCRIPTS, is_letter};
use cursor::Cursor;
pub use latex::ascii_name;

use crate::{
    fault::{Cause, Fault},
    text::{Text, quoted},
    token::{Gap, Kind, Relation, Token},
    tree::Sign,
};

/// What the text is known to hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Context<'a> {
    Number,
    /// With the places of the commas that mark no thousands, though they look so.
    Statements(&'a [usize]),
}

/// It never fails: what has no meaning becomes a token that holds its fault.
pub(crate) fn scan(text: &mut Text, context: Context) -> Vec<Token> {
    let mut scanner = Scanner {
        cursor: Cursor::new(&text.typed),
        text,
        context,
        tokens: Vec::new(),
        start: 0,
        gap: Gap::None,
        is_quoted: false,
    };
    while !scanner.cursor.rest().is_empty() {
        scanner.start = scanner.cursor.at;
        if let Some(kind) = scanner.next() {
            scanner.push(kind);
        }
    }
    letters::refuse_lost_powers(scanner.text, &mut scanner.tokens);
    scanner.tokens
}

/// The longer of two that start alike comes first.
static SYMBOLS: [(&str, Kind); 33] = [
    ("+/-", Kind::Sign(Sign::Either)),
    ("±", Kind::Sign(Sign::Either)),
    ("+", Kind::Sign(Sign::Plus)),
    ("-", Kind::Sign(Sign::Minus)),
    ("**", Kind::Power),
    ("^", Kind::Power),
    ("*", Kind::Times),
    ("/", Kind::Over),
    ("(", Kind::Open(')')),
    ("[", Kind::Open(']')),
    ("{", Kind::Open('}')),
    (")", Kind::Close(')')),
    ("]", Kind::Close(']')),
    ("}", Kind::Close('}')),
    ("==", Kind::Relation(Relation::Equal)),
    ("=", Kind::Relation(Relation::Equal)),
    ("!=", Kind::Relation(Relation::Unequal)),
    ("<>", Kind::Relation(Relation::Unequal)),
    ("≠", Kind::Relation(Relation::Unequal)),
    ("<=", Kind::Relation(Relation::AtMost)),
    ("≤", Kind::Relation(Relation::AtMost)),
    ("⩽", Kind::Relation(Relation::AtMost)),
    ("<", Kind::Relation(Relation::Less)),
    (">=", Kind::Relation(Relation::AtLeast)),
    ("≥", Kind::Relation(Relation::AtLeast)),
    ("⩾", Kind::Relation(Relation::AtLeast)),
    (">", Kind::Relation(Relation::Greater)),
    (",", Kind::Comma),
    (":=", Kind::Colon),
    (":", Kind::Colon),
    ("…", Kind::Dots),
    ("⋯", Kind::Dots),
    ("→", Kind::Dots),
];

struct Scanner<'a> {
    text: &'a mut Text,
    cursor: Cursor,
    context: Context<'a>,
    tokens: Vec<Token>,
    /// Where the token in hand starts, and the white space before it.
    start: usize,
    gap: Gap,
    /// Whether a single quote is open.
    is_quoted: bool,
}

impl Scanner<'_> {
    fn push(&mut self, kind: Kind) {
        self.tokens.push(Token {
            kind,
            at: self.start,
            end: self.cursor.at,
            gap: std::mem::replace(&mut self.gap, Gap::None),
        });
    }

    fn space(&mut self, gap: Gap) -> Option<Kind> {
        let is_second = self.gap == Gap::Space && gap == Gap::Space;
        self.gap = self.gap.max(if is_second { Gap::Wide } else { gap });
        None
    }

    fn unknown(&self, cause: impl Into<Cause>) -> Kind {
        Kind::Unknown(Fault::new(self.start, cause))
    }

    fn typed(&self) -> String {
        quoted(&self.text.typed[self.start..self.cursor.at])
    }

    fn follows_operand(&self) -> bool {
        self.tokens.last().is_some_and(Token::ends_operand)
    }

    /// The next token, or nothing for white space and the like.
    fn next(&mut self) -> Option<Kind> {
        let (c, after) = (self.cursor.peek(0), self.cursor.peek(1));
        let touches_operand = self.gap == Gap::None && self.follows_operand();
        let starts_line = self.tokens.is_empty() || self.gap == Gap::Line;
        let is_prose = self.context != Context::Number;
        if c.is_ascii_digit() || (c == '.' && after.is_ascii_digit() && !touches_operand) {
            return Some(self.literal().unwrap_or_else(Kind::Unknown));
        } else if SUPERSCRIPTS.contains(c) {
            return Some(self.superscript());
        } else if self.eat_integers() {
            return Some(Kind::Integers);
        } else if is_letter(c) {
            return Some(self.word_or_letter());
        } else if is_prose && starts_line && "•◦▪‣*>".contains(c) && after == ' ' {
            self.cursor.at += 1;
            return Some(Kind::Separator);
        } else if self.cursor.eat("-/+") || self.cursor.eat("∓") {
            return Some(self.minus_or_plus());
        } else if let Some((_, kind)) = SYMBOLS.iter().find(|symbol| self.cursor.eat(symbol.0)) {
            return Some(kind.clone());
        }
        self.cursor.at += 1;
        Some(match c {
            ' ' => return self.space(Gap::Space),
            '\t' => return self.space(Gap::Tab),
            '\n' | '\r' => return self.space(Gap::Line),
            '\\' => return self.command(),
            '&' if self.cursor.eat("&") => Kind::Separator,
            '&' if is_prose => return self.space(Gap::Ampersand),
            '~' if is_prose => return self.space(Gap::Thin),
            '`' if self.cursor.eat("``") => {
                // A fence may name its language.
                (self.cursor).attempt(|cursor| {
                    cursor.run(|c| c.is_ascii_alphabetic());
                    "\r\n".contains(cursor.peek(0)).then_some(())
                });
                Kind::Separator
            }
            '\'' => {
                self.is_quoted = !self.is_quoted;
                Kind::Separator
            }
            ';' | '"' | '$' | '`' | '∧' => Kind::Separator,
            '|' if self.text.typed.starts_with(&['|', ' ']) && after.is_whitespace() => {
                Kind::Separator
            }
            '.' if self.ends_sentence() => Kind::Separator,
            '.' if !self.cursor.run(|c| c == '.').is_empty() => Kind::Dots,
            '∈' => self.unknown(ONLY_INTEGERS),
            _ => self.unknown(format!("{} has no meaning here", self.typed())),
        })
    }

    /// Whether the point just taken does so. With a space before it, it may be a product.
    fn ends_sentence(&self) -> bool {
        (self.gap == Gap::None && self.cursor.peek(0).is_whitespace())
            || !self.cursor.rest().iter().any(|c| c.is_alphanumeric())
    }

    fn minus_or_plus(&mut self) -> Kind {
        let note = format!(
            "{} is read as a free sign, apart from any ±; to tie the signs, ask each case by itself",
            self.typed()
        );
        self.text.guess(self.start, note);
        Kind::Sign(Sign::Either)
    }
}

const ONLY_INTEGERS: &str = "the unknowns are integers; narrow them with a condition such as x > 0";
