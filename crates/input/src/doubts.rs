//! Numbers that can be read exactly, but may not be what was meant.

/// Whether a number with its thousands marked could as well be a list, as `61,109,181` could.
/// `1,000,000` could not, since nobody writes 000.
pub fn could_be_list(number: &str) -> bool {
    let stands_alone = |group: &str| {
        group.starts_with(|c| ('1'..='9').contains(&c)) && group.bytes().all(|c| c.is_ascii_digit())
    };
    number.contains([',', ' ']) && number.split([',', ' ']).all(stands_alone)
}

/// Spreadsheets keep this many digits.
const KEPT_DIGITS: usize = 15;

/// Whether a cell is written as programs write a number whose last digits they have dropped:
/// as `1.23457E+11`, or with zeros after the fifteenth digit.
pub(crate) fn looks_rounded(cell: &str, value: u128) -> bool {
    if value < 10 || !cell.contains('+') && cell.len() <= KEPT_DIGITS {
        return false;
    }
    if let Some((mantissa, _)) = cell.split_once("E+").or_else(|| cell.split_once("e+")) {
        return mantissa.matches(char::is_numeric).count() <= value.ilog10() as usize;
    }
    let significant = cell.trim_end_matches('0').len();
    cell.len() > KEPT_DIGITS
        && cell.bytes().all(|c| c.is_ascii_digit())
        && (KEPT_DIGITS - 2..=KEPT_DIGITS).contains(&significant)
}

/// Whether a row that starts with this cell is a spreadsheet's line of totals.
pub(crate) fn names_a_total(cell: &str) -> bool {
    let word = cell.trim_end_matches([':', ' ']);
    ["total", "totals", "subtotal", "grand total", "sum"]
        .iter()
        .any(|name| word.eq_ignore_ascii_case(name))
}
