//! What must hold of the reader for any bytes. `fuzz/` uses it too.

use pellsweep_systems::{Question, ReadError, System, Tuple};

/// A system is the question that its text asks, and reads back from how it is shown. Notes and errors
/// are safe to print, and an error points into the text. Returns whether the text is a system.
pub fn system(bytes: &[u8]) -> bool {
    let text = String::from_utf8_lossy(bytes);
    let question = Question::read(&[&text]);
    check(&text, question.as_ref().map(Question::notes));
    if !text.contains('=') {
        check(&text, Tuple::read(&[&text], "1").as_ref().map(Tuple::notes));
    }
    let system = text.parse::<System>();
    check(&text, system.as_ref().map(|_| &[][..]));
    let Ok(system) = system else {
        return false;
    };
    assert_eq!(question.unwrap().system().as_ref(), Some(&system), "{text}");
    // A name such as x2 is read only beside a square of its kind, which may have cancelled.
    let has_bare_index = |name: &&str| name.contains(char::is_numeric) && !name.contains('_');
    if !system.letters().iter().any(has_bare_index) {
        let [first, second] = system.equations();
        assert_eq!(System::read(&first, &second), Ok(system), "{text}");
    }
    true
}

fn check(text: &str, read: Result<&[String], &ReadError>) {
    let hidden = |message: &str| {
        message
            .matches(|c: char| c.is_control() || c == '\u{202e}')
            .count()
    };
    match read {
        Ok(notes) => assert!(notes.iter().all(|note| hidden(note) == 0), "{notes:?}"),
        Err(error) => {
            assert!(
                (1..=text.chars().count() + 1).contains(&error.column()),
                "{text}"
            );
            assert_eq!(hidden(&error.to_string()), 2, "{error:?}");
        }
    }
}
