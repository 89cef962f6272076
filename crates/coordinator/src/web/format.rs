//! Numbers and times for people to read.

use pellsweep_store::Interval;

/// Digits in groups of three. The space is a narrow one that does not break, and the look-up and
/// the commands read it back.
pub(super) fn grouped(number: impl ToString) -> String {
    let digits = number.to_string();
    let mut text = String::new();
    for (place, digit) in digits.char_indices() {
        if digits.len() > 4 && place > 0 && (digits.len() - place).is_multiple_of(3) {
            text.push('\u{202f}');
        }
        text.push(digit);
    }
    text
}

/// 10 to this power.
pub(super) fn power(exponent: i32) -> String {
    let raised = |c: char| {
        c.to_digit(10)
            .and_then(|d| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(d as usize))
    };
    let exponent: String = exponent
        .to_string()
        .chars()
        .map(|c| raised(c).unwrap_or('⁻'))
        .collect();
    format!("10{exponent}")
}

fn times_power(mantissa: &str, exponent: i32) -> String {
    match mantissa.trim_end_matches('0').trim_end_matches('.') {
        "1" => power(exponent),
        mantissa => format!("{mantissa}·{}", power(exponent)),
    }
}

/// Three digits of a positive number, rounded down: a frontier is never overstated.
pub(super) fn at_least(number: i128) -> String {
    let digits = number.to_string();
    if digits.len() <= 4 {
        return digits;
    }
    times_power(
        &format!("{}.{}", &digits[..1], &digits[1..3]),
        digits.len() as i32 - 1,
    )
}

/// Exact: as a power of ten where three digits say it all, and in full otherwise.
pub(super) fn exact(number: i128) -> String {
    match number.to_string().trim_end_matches('0').len() {
        _ if number < 0 => format!("−{}", exact(-number)),
        ..=3 => at_least(number),
        _ => grouped(number),
    }
}

pub(super) fn range(interval: &Interval) -> String {
    format!("{} to {}", exact(interval.from), exact(interval.to))
}

/// Three significant digits of a measured quantity.
pub(super) fn about(value: f64) -> String {
    let scientific = format!("{value:.2e}");
    match scientific
        .split_once('e')
        .map(|(mantissa, exponent)| (mantissa, exponent.parse()))
    {
        Some((mantissa, Ok(exponent @ (..-3 | 4..)))) => times_power(mantissa, exponent),
        _ => scientific.parse().unwrap_or(value).to_string(),
    }
}

/// A share from 0 to 1, rounded down so that 100% means all of it.
pub(super) fn percent(share: f64) -> String {
    format!("{}%", (share * 1000.0).floor() / 10.0)
}

/// A span of time in its two largest units.
pub(super) fn duration(seconds: f64) -> String {
    match seconds.round() as u64 {
        s @ ..60 => format!("{s} s"),
        s @ ..3600 => format!("{} min", s / 60),
        s @ ..86_400 => format!("{} h {} min", s / 3600, s / 60 % 60),
        s @ ..63_115_200 => format!("{} d {} h", s / 86_400, s / 3600 % 24),
        s => format!("{} years", s / 31_557_600),
    }
}

/// The time of day in UTC, from minutes since 1970.
pub(super) fn clock(minute: i64) -> String {
    format!("{:02}:{:02}", minute / 60 % 24, minute % 60)
}

/// A count with its noun.
pub(super) fn count(number: i64, noun: &str) -> String {
    format!(
        "{} {noun}{}",
        grouped(number),
        if number == 1 { "" } else { "s" }
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_frontier_is_never_rounded_up() {
        assert_eq!(at_least(9_999_999_999_999_999), "9.99·10¹⁵");
        assert_eq!(at_least(10_000_000_000_000_000), "10¹⁶");
        assert_eq!(at_least(2_500_001), "2.5·10⁶");
        assert_eq!(at_least(24), "24");
        assert_eq!(percent(0.9999), "99.9%");
    }

    #[test]
    fn exact_numbers_read_back_as_themselves() {
        for number in [
            1,
            100,
            9999,
            10_000,
            10_001,
            125_000,
            1_234_000,
            10_i128.pow(12) + 39,
            9 * 10_i128.pow(18),
            10_i128.pow(30) - 1,
            10_i128.pow(30),
        ] {
            for text in [exact(number), grouped(number)] {
                assert_eq!(
                    pellsweep_input::parse_wide_number(&text),
                    Ok(number as u128),
                    "{text}"
                );
            }
        }
    }

    #[test]
    fn a_sign_is_no_digit() {
        let shown = [0, -30, -1_000_000, -123_456].map(exact);
        assert_eq!(shown, ["0", "−30", "−10⁶", "−123\u{202f}456"]);
    }

    #[test]
    fn measured_quantities_have_three_digits() {
        let shown = [0.0, 0.012345, 12.0, 999.9, 9999.0, 3.345e14].map(about);
        assert_eq!(shown, ["0", "0.0123", "12", "1000", "10⁴", "3.34·10¹⁴"]);
        assert_eq!(
            [59.0, 3725.0, 90_000.0].map(duration),
            ["59 s", "1 h 2 min", "1 d 1 h"]
        );
    }
}
