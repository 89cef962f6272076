//! A user's text, made safe to show in a message.

use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};

/// The start of a user's text, made safe to show inside a one-line message.
pub fn excerpt(text: &str) -> String {
    const SHOWN: usize = 60;
    let mut shown = printable(&text.chars().take(SHOWN).collect::<String>());
    if text.chars().nth(SHOWN).is_some() {
        shown.push('…');
    }
    shown
}

/// A user's text with line breaks, terminal escapes and invisible characters spelled out.
pub fn printable(text: &str) -> String {
    let mut shown = String::new();
    for c in text.chars() {
        if is_invisible(c) {
            shown.extend(c.escape_default());
        } else {
            shown.push(c);
        }
    }
    shown
}

/// Whether a character steers the terminal or the direction of the text, or shows as nothing.
pub fn is_invisible(c: char) -> bool {
    use GeneralCategory::{Control, Format, LineSeparator, ParagraphSeparator};
    let is_filler = matches!(c, '\u{115f}' | '\u{1160}' | '\u{3164}' | '\u{ffa0}');
    let is_selector = matches!(
        c,
        '\u{34f}' | '\u{17b4}' | '\u{17b5}' | '\u{180b}'..='\u{180f}' | '\u{fe00}'..='\u{fe0f}' | '\u{e0000}'..='\u{e0fff}'
    );
    let category = c.general_category();
    is_filler
        || is_selector
        || matches!(
            category,
            Control | Format | LineSeparator | ParagraphSeparator
        )
}
