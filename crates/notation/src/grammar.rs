//! Sums, products, powers and brackets, by recursive descent.

use crate::{
    fault::{Fault, fault},
    function::Function,
    text::Text,
    token::{Kind, Token},
    tree::{Expression, Node, Sign},
};

/// This bounds the recursion.
const MAX_DEPTH: usize = 100;

/// One side of a statement, or a number. `end` is the place after its last token.
pub(crate) fn expression(
    text: &mut Text,
    tokens: &[Token],
    end: usize,
) -> Result<Expression, Fault> {
    refuse_prose(text, tokens)?;
    let mut parser = Parser {
        text,
        tokens,
        next: 0,
        end,
        depth: 0,
    };
    let tree = parser.sum()?;
    match parser.peek() {
        None => Ok(tree),
        Some(Kind::Close(bracket)) => {
            fault(parser.at(), format!("this '{bracket}' closes no bracket"))
        }
        Some(_) => fault(parser.at(), "the expression should end here"),
    }
}

/// A word or a stray character is the likeliest cause of whatever else is wrong near it.
pub(crate) fn refuse_prose(text: &Text, tokens: &[Token]) -> Result<(), Fault> {
    let Some(index) = tokens.iter().position(Token::is_prose) else {
        return Ok(());
    };
    if let Kind::Unknown(fault) = &tokens[index].kind {
        return Err(fault.clone());
    }
    let word = text.quote(&tokens[index..=index]);
    let cause = format!(
        "{word} is a word, and an unknown must be a single letter; put a comma between equations"
    );
    fault(tokens[index].at, cause)
}

struct Parser<'a> {
    text: &'a mut Text,
    tokens: &'a [Token],
    next: usize,
    end: usize,
    depth: usize,
}

type Parsed = Result<Expression, Fault>;

impl<'a> Parser<'a> {
    fn rest(&self) -> &'a [Token] {
        &self.tokens[self.next..]
    }

    fn peek(&self) -> Option<&'a Kind> {
        self.rest().first().map(|token| &token.kind)
    }

    fn at(&self) -> usize {
        self.rest().first().map_or(self.end, |token| token.at)
    }

    fn eat(&mut self, kind: &Kind) -> bool {
        let found = self.peek() == Some(kind);
        self.next += usize::from(found);
        found
    }

    fn sum(&mut self) -> Parsed {
        let at = self.at();
        let mut terms = vec![self.signed(Self::product)?];
        while let Some(Kind::Sign(_)) = self.peek() {
            terms.push(self.signed(Self::product)?);
        }
        Ok(flat(terms, Node::Sum, at))
    }

    fn product(&mut self) -> Parsed {
        let start = self.at();
        let mut factors = vec![self.signed(Self::power)?];
        loop {
            let at = self.at();
            factors.push(match self.peek() {
                Some(Kind::Letter(_) | Kind::Open(_) | Kind::Fraction | Kind::Function(_)) => {
                    self.doubt_unwritten_product();
                    self.power()?
                }
                Some(Kind::Number(..)) => {
                    let cause = "a sign is missing before this number; write a square as x^2";
                    return fault(at, cause);
                }
                _ if self.eat(&Kind::Times) => self.signed(Self::power)?,
                _ if self.eat(&Kind::Over) => {
                    Node::Reciprocal(self.signed(Self::power)?.into()).at(at)
                }
                _ => return Ok(flat(factors, Node::Product, start)),
            });
        }
    }

    /// What `rule` reads, perhaps after a sign.
    fn signed(&mut self, rule: fn(&mut Self) -> Parsed) -> Parsed {
        let Some(&Kind::Sign(sign)) = self.peek() else {
            return rule(self);
        };
        let at = self.at();
        self.doubt_two_signs();
        self.next += 1;
        Ok(Node::Signed(sign, rule(self)?.into()).at(at))
    }

    fn power(&mut self) -> Parsed {
        let at = self.at();
        let base = self.deeper(Self::atom)?;
        if !self.eat(&Kind::Power) {
            return Ok(base);
        }
        let exponent = self.deeper(|parser| parser.signed(Self::power))?;
        Ok(Node::Power([base, exponent].into()).at(at))
    }

    fn deeper(&mut self, rule: fn(&mut Self) -> Parsed) -> Parsed {
        if self.depth == MAX_DEPTH {
            let cause = format!("this is nested past the limit of {MAX_DEPTH} levels");
            return fault(self.at(), cause);
        }
        self.depth += 1;
        let tree = rule(self);
        self.depth -= 1;
        tree
    }

    fn atom(&mut self) -> Parsed {
        let (at, kind) = (self.at(), self.peek());
        self.next += usize::from(kind.is_some());
        match kind {
            Some(Kind::Number(value, _)) => Ok(Node::Number(value.clone()).at(at)),
            Some(Kind::Letter(name)) => Ok(Node::Letter(name.clone()).at(at)),
            Some(&Kind::Function(function)) => self.call(function, at),
            Some(Kind::Fraction) => {
                let (above, below) = (self.deeper(Self::atom)?, self.deeper(Self::atom)?);
                Ok(Node::Product(vec![above, Node::Reciprocal(below.into()).at(at)]).at(at))
            }
            Some(&Kind::Open(bracket)) => {
                let inner = self.sum()?;
                self.close(bracket, at).map(|()| inner)
            }
            _ => fault(at, "a number, a letter or a bracket is expected here"),
        }
    }

    /// `at` is the place of the bracket that is open.
    fn close(&mut self, bracket: char, at: usize) -> Result<(), Fault> {
        if self.eat(&Kind::Close(bracket)) {
            Ok(())
        } else if self.peek().is_none() {
            fault(at, "this bracket is not closed")
        } else {
            fault(self.at(), format!("'{bracket}' is expected here"))
        }
    }

    /// The arguments of the function whose name is at `at`.
    fn call(&mut self, function: Function, at: usize) -> Parsed {
        let (open, Some(&Kind::Open(bracket))) = (self.at(), self.peek()) else {
            return fault(self.at(), "a bracket is expected here");
        };
        self.next += 1;
        let mut arguments = vec![self.sum()?];
        while self.eat(&Kind::Comma) {
            arguments.push(self.sum()?);
        }
        self.close(bracket, open)?;
        if arguments.len() != function.arity() {
            let usage = ["(n)", "(n, x), with a space after the comma"][function.arity() - 1];
            return fault(at, format!("write this as {}{usage}", function.name()));
        }
        Ok(Node::Call(function, arguments).at(at))
    }

    /// People type `+-` for ±, and programs print it before a negative coefficient.
    fn doubt_two_signs(&mut self) {
        let [first, second, term, ..] = self.rest() else {
            return;
        };
        if !second.is_sign() || (term.is_tight() && !second.is_tight()) {
            return;
        }
        let typed = self.text.quote(&self.rest()[..2]);
        let note = match (&first.kind, &second.kind) {
            (Kind::Sign(Sign::Either), _) | (_, Kind::Sign(Sign::Either)) => return,
            (one, other) if one == other => format!("{typed} is read as a plus"),
            _ => format!("{typed} is read as a minus; for both signs write ± or +/-"),
        };
        // No program starts a side with a plus, or puts a space after the second sign alone.
        let is_typed = self.next == 0 || (second.is_tight() && !term.is_tight());
        self.text.note(first.at, is_typed, note);
    }

    /// Nobody multiplies as in `y(1)`, `f(x)` or `7 [12]`, and `2\frac12` is also two and a half.
    fn doubt_unwritten_product(&mut self) {
        let (before, rest) = (&self.tokens[self.next - 1], self.rest());
        let is = |index: usize, test: fn(&Token) -> bool| rest.get(index).is_some_and(test);
        let closes = |token: &Token| matches!(token.kind, Kind::Close(_));
        if rest[0].kind == Kind::Fraction {
            let is_numerical =
                is(1, Token::is_number) || (is(2, Token::is_number) && is(3, closes));
            if before.is_number() && is_numerical {
                let note =
                    "a number before a fraction is read as a factor; for a mixed number write +";
                self.text.remark(rest[0].at, note);
            }
        } else if before.is_letter()
            && !rest[0].is_letter()
            && is(1, Token::is_letter)
            && is(2, closes)
        {
            // LaTeX's writers put braces round anything.
            if rest[0].kind != Kind::Open('}') {
                let typed = self.text.quote(&self.tokens[self.next - 1..][..4]);
                let note = format!(
                    "{typed} is read as a product; give a function or a term of a sequence one letter"
                );
                self.text.remark(before.at, note);
            }
        } else if !rest[0].is_letter() && is(1, Token::is_number) && is(2, closes) {
            let is_raised = is(3, |token| token.kind == Kind::Power);
            let follows_exponent = self.next >= 4 && self.tokens[self.next - 4].kind == Kind::Power;
            let is_usual = rest[0].is_tight()
                && ((before.kind == rest[2].kind && !follows_exponent)
                    || (before.is_number() && is_raised && rest[0].kind == Kind::Open(')')));
            if !is_usual {
                let typed = self.text.quote(&rest[..3]);
                let note = format!(
                    "{typed} is read as a factor; leave out a label, and write an index as in x_1"
                );
                self.text.guess(rest[0].at, note);
            }
        }
    }
}

fn flat(mut parts: Vec<Expression>, join: fn(Vec<Expression>) -> Node, at: usize) -> Expression {
    match parts.len() {
        1 => parts.remove(0),
        _ => join(parts).at(at),
    }
}
