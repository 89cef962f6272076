//! The cells of a row, and which of them holds b.

use std::{fmt, str::FromStr};

use crate::{
    Line, ListError, MAX_TITLES, could_be_list, doubts::looks_like_date, excerpt,
    lines::is_lost_value, parse_wide_number,
};

/// How many lines are looked at to tell a table from a plain list.
pub(crate) const HEAD: usize = MAX_TITLES + 20;

/// In the order tried. A space stands for any run of white space, and is tried last.
const DELIMITERS: [char; 4] = ['\t', ';', ',', ' '];

/// A column of a table, as a user names it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Column {
    /// By its place, from 1.
    Number(usize),
    /// By its heading.
    Name(String),
}

impl FromStr for Column {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.trim().parse() {
            Ok(0) => Err("columns are counted from 1"),
            Ok(number) => Ok(Self::Number(number)),
            Err(_) if text.trim().is_empty() => Err("it must be a column's heading or its number"),
            Err(_) => Ok(Self::Name(text.trim().into())),
        }
    }
}

impl fmt::Display for Column {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => write!(f, "{number}"),
            Self::Name(name) => write!(f, "'{}'", excerpt(name)),
        }
    }
}

/// The cells of a row, without their quotes and without the empty ones at its end.
/// `None` if a quote stays open, as when a cell has a line break in it.
pub fn cells(line: &Line, delimiter: char) -> Option<Vec<String>> {
    let leading = if delimiter == '\t' {
        line.leading_tabs
    } else {
        0
    };
    let (mut cells, mut cell) = (vec![String::new(); leading], String::new());
    let (mut is_quoted, mut was_quoted) = (false, false);
    for c in line.text.chars() {
        let ends_cell = c == delimiter || (delimiter == ' ' && c == '\t');
        if c == '"' && (was_quoted || cell.trim().is_empty()) {
            (is_quoted, was_quoted) = (!is_quoted, true);
        } else if is_quoted || !ends_cell {
            cell.push(c);
        } else if delimiter != ' ' || was_quoted || !cell.is_empty() {
            cells.push(std::mem::take(&mut cell).trim().into());
            was_quoted = false;
        }
    }
    cells.push(cell.trim().into());
    while cells.pop_if(|cell| cell.is_empty()).is_some() {}
    (!is_quoted).then_some(cells)
}

/// Where b stands in each row.
pub(crate) struct Table {
    pub(crate) delimiter: char,
    /// From 0.
    pub(crate) column: usize,
    /// The heading's cells, if there is one.
    pub(crate) heading: Option<Vec<String>>,
}

/// How many lines at the top are no data, and the table below them. A plain list has none.
pub(crate) fn layout(
    head: &[Line],
    asked: Option<&Column>,
) -> Result<(usize, Option<Table>), ListError> {
    let name = match asked {
        Some(Column::Name(name)) => name,
        _ => "b",
    };
    let top = lines_above_the_data(head, name);
    let (title, rows) = (head[..top].last(), &head[top..]);
    let Some(first) = rows.first() else {
        return Ok((top, None));
    };
    let headed = title.and_then(|title| heading(title, first, name));
    let width = |delimiter| cells(first, delimiter).map_or(2, |cells| cells.len());
    let delimiter = (headed.as_ref().map(|found| found.0))
        .or_else(|| DELIMITERS.into_iter().find(|&it| is_named_row(rows, it)))
        .or_else(|| DELIMITERS.into_iter().find(|&it| width(it) > 1));
    let heading = headed.map(|found| found.1);
    let named = heading
        .as_ref()
        .map_or(vec![], |cells| positions(cells, name));
    let is_lone_heading = title.is_some_and(|title| is_just(title, name));
    let column = match (asked, &named[..], delimiter) {
        (Some(Column::Number(number)), ..) => number - 1,
        (_, &[only], _) => only,
        (_, [], _) if is_lone_heading => return Ok((top, None)),
        (Some(asked), [], _) => return Err(ListError::NoSuchColumn(asked.clone())),
        (None, [], Some(delimiter)) if heading.is_some() || is_named_row(rows, delimiter) => {
            let shown = title.filter(|_| heading.is_some()).unwrap_or(first);
            // What stands over the numbers may be a spoilt row, and no heading.
            let is_spoilt = |cell: &String| is_lost_value(cell) || cell.split(' ').any(is_number);
            let over = |column: usize| heading.as_ref().and_then(|cells| cells.get(column));
            let column =
                only_numbers(rows, delimiter).filter(|&it| !over(it).is_some_and(is_spoilt));
            column.ok_or_else(|| unclear(shown))?
        }
        (None, [], _) => return Ok((top, None)),
        _ => return Err(unclear(&head[top - 1])),
    };
    let table = Table {
        delimiter: delimiter.unwrap_or('\t'),
        column,
        heading,
    };
    Ok((top, Some(table)))
}

fn unclear(line: &Line) -> ListError {
    ListError::WhichColumn(line.number, excerpt(&line.text))
}

/// A heading that names the column is the last line that can stand there.
fn lines_above_the_data(head: &[Line], name: &str) -> usize {
    for (top, line) in head.iter().enumerate().take(MAX_TITLES) {
        let names_it = |(_, cells): (char, Vec<String>)| !positions(&cells, name).is_empty();
        let heads = |next: &Line| {
            let found = heading(line, next, name).filter(|found| found.0 != ' ');
            found.is_some_and(|found| has_cells(next, found.0) && names_it(found))
        };
        // A row that only names a section may stand between the heading and the data.
        let is_section = |row: &&Line| {
            row.looks_like_title() && !DELIMITERS[..3].iter().any(|&it| has_cells(row, it))
        };
        let next = head[top + 1..].iter().find(|row| !is_section(row));
        if DELIMITERS.iter().any(|&it| is_named_row(&head[top..], it)) {
            return top;
        } else if is_just(line, name) || next.is_some_and(heads) {
            return top + 1;
        } else if !line.looks_like_title() {
            return top;
        }
    }
    head.len().min(MAX_TITLES)
}

fn is_just(line: &Line, name: &str) -> bool {
    (line.text.trim_matches(['"', ',', ';'])).eq_ignore_ascii_case(name)
}

fn has_cells(line: &Line, delimiter: char) -> bool {
    cells(line, delimiter).is_none_or(|cells| cells.len() > 1)
}

/// The delimiter and the cells, if this title is the heading of a table that starts with this row.
fn heading(title: &Line, row: &Line, name: &str) -> Option<(char, Vec<String>)> {
    // Such as 1,000 or 1 000 000 under "Values of b, part 2".
    let is_one_number = parse_wide_number(&row.text).is_ok() && !could_be_list(&row.text);
    DELIMITERS.into_iter().find_map(|delimiter| {
        let names = cells(title, delimiter).filter(|names| names.len() > 1)?;
        let is_named = !positions(&names, name).is_empty();
        let fits = match delimiter {
            ' ' => !is_one_number && cells(row, ' ').is_some_and(|it| it.len() == names.len()),
            _ => is_named || (!is_one_number && has_cells(row, delimiter)),
        };
        fits.then_some((delimiter, names))
    })
}

/// The columns with this heading. Case matters only if it must.
fn positions(heading: &[String], name: &str) -> Vec<usize> {
    let matching = |same: fn(&str, &str) -> bool| {
        Vec::from_iter((0..heading.len()).filter(|&at| same(&heading[at], name)))
    };
    let exact = matching(|one, other| one == other);
    if exact.is_empty() {
        matching(str::eq_ignore_ascii_case)
    } else {
        exact
    }
}

/// Whether the first of these lines is like `Fermat,61`: words and a number, with a number in the
/// same place below it. Words alone do not make such a line a title.
fn is_named_row(lines: &[Line], delimiter: char) -> bool {
    let Some(row) = cells(&lines[0], delimiter).filter(|_| delimiter != ' ') else {
        return false;
    };
    let below = lines
        .get(1)
        .map(|line| cells(line, delimiter).unwrap_or_default());
    let goes_on = |at: usize| match &below {
        Some(below) => below.len() > 1 && below.get(at).is_some_and(|cell| is_number(cell)),
        None => true,
    };
    let is_word = |cell: &String| {
        cell.contains(|c: char| c.is_alphabetic() || c == '\u{fffd}') && !is_number(cell)
    };
    row.iter().any(is_word) && (0..row.len()).any(|at| is_number(&row[at]) && goes_on(at))
}

/// The one column that has numbers in it.
fn only_numbers(rows: &[Line], delimiter: char) -> Option<usize> {
    let rows = rows.iter().filter_map(|row| cells(row, delimiter));
    let mut numbers = (rows.flat_map(|row| row.into_iter().enumerate()))
        .filter_map(|(at, cell)| is_number(&cell).then_some(at));
    let first = numbers.next()?;
    numbers.all(|at| at == first).then_some(first)
}

fn is_number(cell: &str) -> bool {
    parse_wide_number(cell).is_ok() && !looks_like_date(cell)
}
