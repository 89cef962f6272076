//! What a text is cut into.

use rug::Rational;

use crate::{fault::Fault, function::Function, tree::Sign};

/// How the sides of a statement compare.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Relation {
    /// =
    Equal,
    /// ≠
    Unequal,
    /// <
    Less,
    /// ≤
    AtMost,
    /// \>
    Greater,
    /// ≥
    AtLeast,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// With the places of the spaces and commas in it that might as well end a number.
    Number(Rational, Vec<usize>),
    Letter(String),
    Word(String),
    /// A bracket follows it.
    Function(Function),
    Sign(Sign),
    Times,
    Over,
    Power,
    /// LaTeX's `\frac`.
    Fraction,
    /// With the bracket that must close it.
    Open(char),
    Close(char),
    Relation(Relation),
    Comma,
    /// Anything else that stands between two statements.
    Separator,
    /// What follows a name, as in `Example 3:`.
    Colon,
    /// What leads the eye to a label.
    Dots,
    /// `∈ ℤ`, which goes without saying.
    Integers,
    /// A fault, unless it stands in a label or a cell that is left out.
    Unknown(Fault),
}

/// The widest kind of white space before a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Gap {
    None,
    /// LaTeX's `\,` and its like.
    Thin,
    Space,
    /// Two spaces or more.
    Wide,
    /// It aligns LaTeX's formulas, parts its cells, and is also typed for "and".
    Ampersand,
    Tab,
    Line,
}

#[derive(Clone, Debug)]
pub(crate) struct Token {
    pub kind: Kind,
    /// The index of its first character, and of the one after its last.
    pub at: usize,
    pub end: usize,
    pub gap: Gap,
}

impl Token {
    pub fn is_number(&self) -> bool {
        matches!(self.kind, Kind::Number(..))
    }

    pub fn is(&self, number: usize) -> bool {
        matches!(&self.kind, Kind::Number(value, _) if *value == number)
    }

    pub fn is_letter(&self) -> bool {
        matches!(self.kind, Kind::Letter(_))
    }

    pub fn is_function(&self) -> bool {
        matches!(self.kind, Kind::Function(_))
    }

    pub fn is_sign(&self) -> bool {
        matches!(self.kind, Kind::Sign(_))
    }

    pub fn is_minus(&self) -> bool {
        self.kind == Kind::Sign(Sign::Minus)
    }

    pub fn is_relation(&self) -> bool {
        matches!(self.kind, Kind::Relation(_))
    }

    pub fn is_separator(&self) -> bool {
        matches!(self.kind, Kind::Comma | Kind::Separator)
    }

    pub fn is_prose(&self) -> bool {
        matches!(self.kind, Kind::Word(_) | Kind::Unknown(_))
    }

    /// Whether no white space stands before it.
    pub fn is_tight(&self) -> bool {
        self.gap == Gap::None
    }

    pub fn starts_operand(&self) -> bool {
        self.is_atom()
            || matches!(
                self.kind,
                Kind::Open(_) | Kind::Fraction | Kind::Function(_)
            )
    }

    pub fn ends_operand(&self) -> bool {
        self.is_atom() || matches!(self.kind, Kind::Close(_))
    }

    fn is_atom(&self) -> bool {
        self.is_number() || self.is_letter() || self.is_prose()
    }

    /// The places in a number where it might as well end.
    pub fn marks(&self) -> &[usize] {
        match &self.kind {
            Kind::Number(_, marks) => marks,
            _ => &[],
        }
    }
}

pub(crate) fn has_relation(tokens: &[Token]) -> bool {
    tokens.iter().any(Token::is_relation)
}

/// Whether these are letters with arithmetic on them, and no words. `fib(k+1)` may name a row.
pub(crate) fn is_formula(tokens: &[Token]) -> bool {
    let is_operator =
        |token: &Token| token.is_sign() || matches!(token.kind, Kind::Power | Kind::Times);
    tokens.iter().any(Token::is_letter)
        && tokens.iter().any(is_operator)
        && !(tokens.iter()).any(|token| token.is_prose() || token.is_function())
}

/// Whether these are one number, perhaps with a minus that touches it.
pub(crate) fn is_lone_number(tokens: &[Token]) -> bool {
    match tokens {
        [number] => number.is_number(),
        [minus, number] => minus.is_minus() && number.is_number() && number.is_tight(),
        _ => false,
    }
}
