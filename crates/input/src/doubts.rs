//! Numbers that can be read exactly, but may not be what was meant.

/// Spreadsheets keep this many digits.
const KEPT_DIGITS: usize = 15;

/// A double holds every integer up to here.
const EXACT_IN_DOUBLES: u128 = 1 << 53;

/// Whether a cell is written as programs write a number whose last digits they have dropped:
/// as `1.23457E+11`, with zeros after the fifteenth digit, or as a double past 2⁵³ with all its digits.
pub(crate) fn looks_rounded(cell: &str, value: u128) -> bool {
    if value < 10 || !cell.contains('+') && cell.len() <= KEPT_DIGITS {
        return false;
    }
    let is_large_double = value > EXACT_IN_DOUBLES && value as f64 as u128 == value;
    if let Some((mantissa, _)) = cell.split_once("E+").or_else(|| cell.split_once("e+")) {
        let digits = mantissa.matches(char::is_numeric).count();
        return is_large_double || digits <= value.ilog10() as usize;
    } else if cell.trim_end_matches('0').ends_with('.') {
        return is_large_double;
    }
    let significant = cell.trim_end_matches('0').len();
    cell.len() > KEPT_DIGITS
        && cell.bytes().all(|c| c.is_ascii_digit())
        && (KEPT_DIGITS - 2..=KEPT_DIGITS).contains(&significant)
}

/// Whether a cell is like `12/3` or `2026-03-01`, which are a quotient and a difference too.
pub(crate) fn looks_like_date(cell: &str) -> bool {
    let is_short = |part: &str| (1..=2).contains(&part.len());
    let is_year = |part: &str| part.len() == 4;
    let parts = || Vec::from_iter(cell.split(['/', '-']));
    cell.contains(['/', '-'])
        && cell
            .bytes()
            .all(|c| c.is_ascii_digit() || b"/-".contains(&c))
        && match parts()[..] {
            [day, month] => cell.contains('/') && is_short(day) && is_short(month),
            [first, month, last] => {
                is_short(month) && [first, last].iter().all(|it| is_short(it) || is_year(it))
            }
            _ => false,
        }
}

/// Whether a row with this cell is a spreadsheet's line of totals.
pub(crate) fn names_a_total(cell: &str) -> bool {
    let word = cell.trim_end_matches([':', ' ']);
    ["total", "totals", "subtotal", "grand total", "sum"]
        .iter()
        .any(|name| word.eq_ignore_ascii_case(name))
}
