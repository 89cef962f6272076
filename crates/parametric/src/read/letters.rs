//! The parameters that `--for` declares, and the letters that may be used beside them.

use pellsweep_notation::{
    Expander, Expression, Fault, Formula, Noted, Span, look_alike, read_expression, read_span,
};

use crate::{
    family::{Ranges, as_parameter},
    refusal::{Refusal, refuse},
};

const MAX_PARAMETERS: usize = 8;
const MAX_EXPECTATIONS: usize = 32;

/// The notes on how the texts of one family were read.
#[derive(Default)]
pub struct Notes(pub Vec<String>);

impl Notes {
    /// What was read from this text.
    pub fn take<T>(&mut self, text: &str, read: Result<Noted<T>, Fault>) -> Result<T, Refusal> {
        let Noted { value, notes } = read.map_err(|fault| Refusal::of(text, fault.cause))?;
        for note in notes {
            if !self.0.contains(&note.text) {
                self.0.push(note.text);
            }
        }
        Ok(value)
    }

    /// An expression in the parameters.
    pub fn formula(&mut self, text: &str, expander: &mut Expander) -> Result<Formula, Refusal> {
        let tree = self.take(text, read_expression(text))?;
        refuse_unknown(text, &tree, expander.names())?;
        (expander.formula(&tree)).map_err(|fault| Refusal::of(text, fault.cause))
    }

    /// A whole number.
    pub fn integer(&mut self, text: &str) -> Result<i128, Refusal> {
        let tree = self.take(text, read_expression(text))?;
        whole_number(text, &tree)
    }
}

fn whole_number(text: &str, tree: &Expression) -> Result<i128, Refusal> {
    let value = (tree.number()).map_err(|fault| Refusal::of(text, fault.cause))?;
    as_parameter(&value).ok_or_else(|| match value.is_integer() {
        true => Refusal::of(text, "this is past the limit of 10^30"),
        false => Refusal::of(text, format!("{value} is no whole number")),
    })
}

pub fn refuse_unknown(text: &str, tree: &Expression, known: &[String]) -> Result<(), Refusal> {
    let mut letters = tree.letters().into_iter();
    let Some((letter, _)) = letters.find(|letter| !known.iter().any(|name| name == letter.0))
    else {
        return Ok(());
    };
    let twin = known.iter().find_map(|name| look_alike(name, letter));
    let remedy = match letter {
        "F" | "L" | "T" | "U" => {
            "the sequences are fib(n), lucas(n), chebyshev_t(n, x) and chebyshev_u(n, x)".into()
        }
        _ => format!("if it is a parameter, give its range, as in --for {letter}=1..100"),
    };
    let cause = twin.unwrap_or_else(|| format!("the letter {letter} is unknown; {remedy}"));
    Err(Refusal::of(text, cause))
}

pub fn limit_expectations(count: usize) -> Result<(), Refusal> {
    match count > MAX_EXPECTATIONS {
        true => refuse(format!("a family may have {MAX_EXPECTATIONS} expectations")),
        false => Ok(()),
    }
}

/// The ranges, and the ends of the axis.
pub fn read_ranges(texts: &[&str], notes: &mut Notes) -> Result<(Ranges, [i128; 2]), Refusal> {
    if !(1..=MAX_PARAMETERS).contains(&texts.len()) {
        return refuse(format!(
            "a family has from 1 to {MAX_PARAMETERS} parameters, each with a range such as --for k=2..100"
        ));
    }
    let spans = texts.iter().map(|text| notes.take(text, read_span(text)));
    let spans = spans.collect::<Result<Vec<Span>, _>>()?;
    let names = Vec::from_iter(spans.iter().map(|span| span.letter.clone()));
    let (mut expander, mut inner) = (Expander::new(&names), Vec::new());
    for (place, (text, Span { letter, ends })) in texts.iter().zip(&spans).enumerate() {
        let (earlier, later) = names.split_at(place);
        if earlier.contains(letter) {
            return Err(Refusal::of(text, format!("{letter} has a range already")));
        } else if let Some(cause) = earlier.iter().find_map(|name| look_alike(name, letter)) {
            return Err(Refusal::of(text, cause));
        }
        let mut used = ends.iter().flat_map(Expression::letters);
        if let Some((early, _)) = used.find(|used| later.iter().any(|name| name == used.0)) {
            let cause = format!(
                "{early} is used before its --for; a range may use only earlier parameters"
            );
            return Err(Refusal::of(text, cause));
        }
        let [low, high] = ends.each_ref().map(|end| {
            refuse_unknown(text, end, earlier)?;
            (expander.formula(end)).map_err(|fault| Refusal::of(text, fault.cause))
        });
        inner.push([low?, high?]);
    }
    inner.remove(0);
    let [from, to] = (spans[0].ends.each_ref()).map(|end| whole_number(texts[0], end));
    Ok((Ranges { names, inner }, [from?, to?]))
}

/// `used` has the places of the letters in the equations, or in the elements and n.
pub fn refuse_unused(ranges: &Ranges, mut used: Vec<usize>) -> Result<(), Refusal> {
    used.extend(ranges.inner.iter().flatten().flat_map(Formula::letters));
    match (0..ranges.names.len()).find(|place| !used.contains(place)) {
        None => Ok(()),
        Some(place) => refuse(format!(
            "nothing depends on the parameter {}; leave out its --for",
            ranges.names[place]
        )),
    }
}
