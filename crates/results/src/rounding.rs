//! Notices integers that a tool has passed through floating point.
//!
//! We write integers as strings, and some tools write them back bare. Past 2⁵³ they may then have
//! lost digits. A true value can look the same by chance, so a file is refused only if all its long
//! bare integers look rounded. One that does not shows that the tool kept digits.

use std::{cell::LazyCell, collections::HashSet};

use crate::{Record, json::EXACT_IN_DOUBLES};

#[derive(Default)]
pub(crate) struct Rounding {
    /// The line, key and digits of the first that looks rounded.
    suspect: Option<(u64, String, String)>,
    keeps_digits: bool,
}

impl Rounding {
    /// Looks at the bare integers in the text of one record.
    pub(crate) fn survey(&mut self, line: u64, text: &str, record: &Record) {
        // Only what was read counts, and that is what we would write back between quotes.
        let read = LazyCell::new(|| {
            HashSet::<String>::from_iter(record.to_string().split('"').map(Into::into))
        });
        for (colon, _) in text.match_indices(':') {
            let value = text[colon + 1..].trim_start();
            let (sign, value) = value.split_at(usize::from(value.starts_with('-')));
            let digits = &value[..value.bytes().take_while(u8::is_ascii_digit).count()];
            if digits
                .parse::<u128>()
                .map_or(digits.is_empty(), |it| it < EXACT_IN_DOUBLES)
                || !read.contains(&format!("{sign}{digits}"))
            {
                continue;
            }
            let key = text[..colon].rsplit('"').nth(1).unwrap_or_default();
            let double: f64 = digits.parse().expect("digits are a number");
            // A double is written with all its digits, with 17, or with as few as tell it apart.
            let with_17 = format!("{double:.16e}").replace('.', "");
            let with_17 = format!(
                "{:0<1$}",
                with_17.split('e').next().unwrap_or(""),
                digits.len()
            );
            if ![format!("{double:.0}"), with_17, double.to_string()].contains(&digits.into()) {
                self.keeps_digits = true;
            } else if self.suspect.as_ref().is_none_or(|first| {
                first.0 == line && digits.parse() == Ok(record.result.tally.checksum)
            }) {
                // The ends of a range are often round, so the checksum is the better witness.
                self.suspect = Some((line, key.into(), format!("{sign}{digits}")));
            }
        }
    }

    /// The line, key and digits of an integer that cannot be relied on.
    pub(crate) fn finish(self) -> Option<(u64, String, String)> {
        self.suspect.filter(|_| !self.keeps_digits)
    }
}
