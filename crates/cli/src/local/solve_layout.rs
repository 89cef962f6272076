//! Sections of wrapped text, in which `solve` shows its working.

use std::fmt::{self, Formatter};

use pellsweep_solver::wide::Integer;

const WIDTH: usize = 100;
/// Longer numbers are cut. The JSON has them whole.
pub const MOST_DIGITS: usize = 70;
/// Stands for a space at which no line may break.
const TIE: char = '~';

/// Starts a new line with this text, and wraps it under its first word.
pub fn line(f: &mut Formatter<'_>, lead: &str, text: &str) -> fmt::Result {
    let indent = lead.chars().count();
    write!(f, "\n{lead}")?;
    let mut column = indent;
    for word in text.split(' ') {
        let length = word.chars().count();
        if column > indent && column + 1 + length > WIDTH {
            write!(f, "\n{:indent$}", "")?;
            column = indent;
        } else if column > indent {
            f.write_str(" ")?;
            column += 1;
        }
        f.write_str(&word.replace(TIE, " "))?;
        column += length;
    }
    Ok(())
}

pub fn section(f: &mut Formatter<'_>, title: &str, texts: &[&str]) -> fmt::Result {
    write!(f, "\n\n{title}")?;
    texts.iter().try_for_each(|text| line(f, "  ", text))
}

pub fn short(number: &Integer) -> String {
    let digits = number.to_string();
    match digits.len() {
        ..=MOST_DIGITS => digits,
        length => format!(
            "{}…{}~({length}~digits)",
            &digits[..20],
            &digits[length - 20..]
        ),
    }
}
