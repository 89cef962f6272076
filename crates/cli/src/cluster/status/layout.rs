//! Tables and lists that fit a screen.

use pellsweep_store::Interval;

use crate::output::counted;

/// The most rows of a table. JSON has them all.
pub const ROWS: usize = 20;

pub fn span(interval: &Interval) -> String {
    format!("{} to {}", interval.from, interval.to)
}

/// Says so if fewer were shown than there are.
pub fn rest(shown: usize, all: usize, noun: &str, source: &str) -> Option<String> {
    let more = || counted(all - shown, &format!("more {noun}"));
    (all > shown).then(|| format!("and {} that {source} shows", more()))
}

pub fn table<const N: usize>(
    titles: [&str; N],
    rows: impl ExactSizeIterator<Item = [String; N]>,
    if_empty: &str,
) -> String {
    let count = rows.len();
    if count == 0 {
        return if_empty.into();
    }
    let rows: Vec<_> = std::iter::once(titles.map(String::from))
        .chain(rows.take(ROWS))
        .collect();
    let widths: [usize; N] = std::array::from_fn(|i| {
        rows.iter()
            .map(|row| row[i].chars().count())
            .max()
            .unwrap_or(0)
    });
    let line = |row: &[String; N]| {
        let cells = row
            .iter()
            .zip(widths)
            .map(|(cell, width)| format!("{cell:width$}  "));
        cells.collect::<String>().trim_end().to_owned()
    };
    rows.iter()
        .map(line)
        .chain(rest(ROWS, count, "row", "--json"))
        .collect::<Vec<_>>()
        .join("\n")
}
