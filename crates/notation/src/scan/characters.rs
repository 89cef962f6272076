//! Typeset characters, and letters that look like others.

pub const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";
pub const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉";

/// Each alphabet's letters that look like Latin ones, and those.
const TWINS: [(&str, &str, &str); 2] = [
    (
        "Cyrillic",
        "аеорсухкіјѕАВЕКМНОРСТУХ",
        "aeopcyxkijsABEKMHOPCTYX",
    ),
    ("Greek", "οΑΒΕΖΗΙΚΜΝΟΡΤΥΧ", "oABEZHIKMNOPTYX"),
];

/// The keyboard's form of a typeset character.
pub fn plain(c: char) -> char {
    let from = |first: u8, offset: u32| char::from(first + offset as u8);
    match c {
        '\0'..='\n' | '\r' | ' '..='~' => c,
        '−' | '–' | '—' | '‐' | '‑' | '‒' | '﹣' => '-',
        '×' | '·' | '⋅' | '∙' | '∗' => '*',
        '÷' | '∕' | '⁄' => '/',
        'ˆ' => '^',
        '“' | '”' | '„' => '"',
        '‘' | '’' | '′' => '\'',
        'ℎ' => 'h',
        '！'..='～' => from(b'!', c as u32 - '！' as u32),
        // Bold, italic and other alphabets of mathematics, each A to Z and then a to z.
        '\u{1d400}'..='\u{1d6a3}' => match (c as u32 - 0x1d400) % 52 {
            offset @ ..26 => from(b'A', offset),
            offset => from(b'a', offset - 26),
        },
        '\u{200b}' | '\u{feff}' | '\u{2060}'..='\u{2062}' => ' ',
        '\u{b}' | '\u{c}' | '\u{85}' | '\u{2028}' | '\u{2029}' => '\n',
        _ if c.is_whitespace() => ' ',
        _ => c,
    }
}

/// Whether it can name an unknown. A raised letter such as ⁿ, a numeral such as Ⅱ, or a filler cannot.
pub fn is_letter(c: char) -> bool {
    let is_raised = matches!(
        c,
        'ª' | 'º' | '\u{2b0}'..='\u{2ff}' | '\u{1d2c}'..='\u{1dbf}' | '\u{2070}'..='\u{209f}'
    );
    c.is_ascii_alphabetic()
        || (c.is_alphabetic() && !is_raised && !c.is_numeric() && !crate::is_invisible(c))
}

/// If two different names look the same: a sentence that says so.
pub fn look_alike(first: &str, second: &str) -> Option<String> {
    let twin = |c: char| {
        TWINS.iter().find_map(|(alphabet, own, latin)| {
            let found = own.chars().zip(latin.chars()).find(|pair| pair.0 == c);
            found.map(|pair| (*alphabet, pair.1))
        })
    };
    let looks = |name: &str| {
        let seen = name.chars().filter(|&c| c != '_');
        String::from_iter(seen.map(|c| twin(c).map_or(c, |twin| twin.1)))
    };
    if first == second || looks(first) != looks(second) {
        return None;
    }
    let alphabet = |name: &str| name.chars().find_map(twin).map_or("Latin", |twin| twin.0);
    Some(match [first, second].map(alphabet) {
        [one, other] if one == other => {
            format!("{first} and {second} would be two letters; write the index in one way")
        }
        [one, other] => format!(
            "{first} is {one} and {second} is {other}, so they would be two letters; use one alphabet"
        ),
    })
}
