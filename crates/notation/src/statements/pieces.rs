//! Cuts a text at its separators, and at the brackets of lists and of other programs' calls.

use crate::token::{Gap, Kind, Relation, Token};

/// Calls whose arguments are equations, perhaps with the unknowns and their domain.
const SOLVERS: [&str; 6] = [
    "solve",
    "isolve",
    "reduce",
    "findinstance",
    "diophantine",
    "diop",
];

/// The tokens of a text, with what is known of it as a whole.
pub struct Layout {
    /// Lists and calls are unwrapped, and every separator that parts pieces is a `Separator`.
    tokens: Vec<Token>,
    /// How many commas part pieces with no space after them, as in a CSV file.
    pub tight_commas: usize,
    /// Whether it has a call, in which a list of letters names the unknowns.
    pub is_code: bool,
    /// Whether a number has a space between it and the letter that it multiplies, past the first.
    pub spaces_products: bool,
}

/// A pair of brackets, by the index of its closing one, and what stands between them.
#[derive(Clone, Copy, Default)]
struct Pair {
    close: Option<usize>,
    has_relation: bool,
    has_separator: bool,
}

/// Whether these start a call of `Eq` or of a solver.
pub fn is_call(tokens: &[Token]) -> bool {
    let [
        Token {
            kind: Kind::Word(name),
            ..
        },
        Token {
            kind: Kind::Open(_),
            ..
        },
        ..,
    ] = tokens
    else {
        return false;
    };
    name == "Eq" || SOLVERS.iter().any(|it| it.eq_ignore_ascii_case(name))
}

impl Layout {
    pub fn of(mut tokens: Vec<Token>) -> Self {
        let pairs = pairs(&tokens);
        let is_code = tokens.windows(2).any(is_call);
        let spaces_products = (tokens.windows(2).skip(1))
            .any(|pair| pair[0].is_number() && pair[1].is_letter() && pair[1].gap == Gap::Space);
        // The end of a call of `Eq` whose comma is still to come.
        let (mut index, mut tight_commas, mut equation) = (0, 0, None);
        while let Some(token) = tokens.get(index) {
            let starts_piece = index == 0 || tokens[index - 1].kind == Kind::Separator;
            let ends_piece = |index: usize| tokens.get(index + 1).is_none_or(Token::is_separator);
            let Pair {
                close,
                has_relation,
                has_separator,
            } = pairs[index];
            let mut unwrapped = Vec::new();
            match (&token.kind, close) {
                (Kind::Word(name), _) if is_call(&tokens[index..]) => {
                    if let Some(close) = pairs[index + 1].close {
                        equation = (name == "Eq").then_some(close);
                        unwrapped = vec![index, index + 1, close];
                    }
                }
                (Kind::Comma, _) if equation.take().is_some_and(|close| index < close) => {
                    tokens[index].kind = Kind::Relation(Relation::Equal);
                }
                (Kind::Comma, _) => {
                    let is_tight = tokens.get(index + 1).is_some_and(Token::is_tight);
                    tight_commas += usize::from(is_tight);
                    unwrapped = vec![index];
                }
                (_, Some(close))
                    if has_relation || (has_separator && starts_piece && ends_piece(close)) =>
                {
                    unwrapped = vec![index, close];
                }
                (_, Some(close)) => index = close,
                // The brace of a system has no partner.
                (Kind::Open('}'), None) if starts_piece => unwrapped = vec![index],
                (Kind::Close('}'), _) if starts_piece && ends_piece(index) => {
                    unwrapped = vec![index]
                }
                _ => {}
            }
            for index in unwrapped {
                tokens[index].kind = Kind::Separator;
            }
            index += 1;
        }
        Self {
            tokens,
            tight_commas,
            is_code,
            spaces_products,
        }
    }

    /// None is empty. `∈ ℤ` is a piece by itself.
    pub fn pieces(&self) -> impl Iterator<Item = &[Token]> {
        let pieces = self.tokens.split(|token| token.kind == Kind::Separator);
        pieces.flat_map(|piece| piece.chunk_by(|_, next| next.kind != Kind::Integers))
    }

    pub fn has(&self, kind: &Kind) -> bool {
        self.tokens.iter().any(|token| token.kind == *kind)
    }

    /// Whether a letter of this label is an unknown elsewhere. Roman numerals are not.
    pub fn has_letter_outside(&self, label: &[Token]) -> bool {
        let is_roman = |name: &str| matches!(name, "i" | "v" | "I" | "V");
        label.iter().any(|own| {
            matches!(&own.kind, Kind::Letter(name) if !is_roman(name))
                && (self.tokens.iter()).any(|other| other.kind == own.kind && other.at != own.at)
        })
    }

    pub fn starts_line(&self, token: &Token) -> bool {
        token.gap == Gap::Line || self.tokens[0].at == token.at
    }

    pub fn has_tab(&self) -> bool {
        self.tokens.iter().any(|token| token.gap == Gap::Tab)
    }
}

/// For each token, the pair of brackets that it opens.
fn pairs(tokens: &[Token]) -> Vec<Pair> {
    let (mut pairs, mut open) = (vec![Pair::default(); tokens.len()], Vec::<usize>::new());
    for (index, token) in tokens.iter().enumerate() {
        let mut has_relation = token.is_relation() || is_call(&tokens[index..]);
        if let Kind::Close(bracket) = token.kind
            && let Some(start) = open.pop_if(|start| tokens[*start].kind == Kind::Open(bracket))
        {
            pairs[start].close = Some(index);
            has_relation = pairs[start].has_relation;
        }
        if let Some(&start) = open.last() {
            pairs[start].has_relation |= has_relation;
            pairs[start].has_separator |= token.is_separator();
        }
        if let Kind::Open(_) = token.kind {
            open.push(index);
        }
    }
    pairs
}
