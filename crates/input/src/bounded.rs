//! Takes in a whole list before any line of it is parsed, so that an endless one is refused at the
//! speed of reading.

use std::io::{Cursor, Read};

use crate::{Lines, TextError, unpack::Unpacked};

/// The most bytes of a list, both before and after it is unpacked.
pub const MAX_LIST_BYTES: usize = 500_000_000;

/// A list may have so many lines for each row that it may hold, blank lines and comments included.
const LINES_A_ROW: usize = 3;

const CHUNK_BYTES: u64 = 8192;

/// The lines of a list that may hold `max_rows` rows of `max_line_bytes` each.
pub fn list_lines(
    source: impl Read,
    max_rows: usize,
    max_line_bytes: usize,
) -> Result<Lines<impl Read>, TextError> {
    let mut source = source.take(MAX_LIST_BYTES as u64 + 1);
    let text = take_in(&mut source, LINES_A_ROW * max_rows, max_line_bytes);
    match source.limit() {
        0 => Err(TextError::TooManyBytes),
        _ => Lines::new(Cursor::new(text?), max_line_bytes),
    }
}

/// It stops early inside a line that is too long, which [`Lines`] then refuses by its number.
fn take_in(
    source: &mut dyn Read,
    max_lines: usize,
    max_line_bytes: usize,
) -> Result<Vec<u8>, TextError> {
    let (mut source, mut text) = (Unpacked::new(source)?, Vec::new());
    let (mut line_feeds, mut returns, mut line_start) = (0, 0, 0);
    // A line end may have three more bytes, in UTF-32.
    while text.len() - line_start <= max_line_bytes + 4 {
        let start = text.len();
        if (&mut source).take(CHUNK_BYTES).read_to_end(&mut text)? == 0 {
            break;
        }
        let chunk = &text[start..];
        line_feeds += chunk.iter().filter(|&&byte| byte == b'\n').count();
        returns += chunk.iter().filter(|&&byte| byte == b'\r').count();
        if let Some(last) = chunk.iter().rposition(|byte| b"\n\r".contains(byte)) {
            line_start = start + last + 1;
        }
        if line_feeds.max(returns) > max_lines {
            return Err(TextError::TooManyLines(max_lines));
        } else if text.len() > MAX_LIST_BYTES {
            return Err(TextError::TooManyBytes);
        }
    }
    Ok(text)
}
