//! What must hold of each parser on any bytes. The seeded tests and `fuzz/` both run these.
//! Each returns whether the input was accepted.

use std::fmt::Display;

use pellsweep_input::{MAX_NUMBER, MAX_WIDE_NUMBER, parse_number, read_list};
use pellsweep_protocol::JoinString;
use pellsweep_results::{Contents, Record, Summary};

fn refused_in_one_line(error: &impl Display) -> bool {
    let message = error.to_string();
    assert!(
        message.len() < 2000 && !message.contains(char::is_control),
        "{message:?}"
    );
    false
}

pub fn number(bytes: &[u8]) -> bool {
    let text = String::from_utf8_lossy(bytes);
    let number = match parse_number(&text) {
        Ok(number) => number,
        Err(error) => return refused_in_one_line(&error),
    };
    assert!(number <= MAX_NUMBER);
    // Wherever the standard library reads the text too, the two must agree.
    assert!(text.parse::<u64>().ok().is_none_or(|plain| plain == number));
    assert!(
        text.parse::<f64>()
            .ok()
            .is_none_or(|rounded| rounded == number as f64)
    );
    true
}

pub fn list(bytes: &[u8]) -> bool {
    let list = match read_list(bytes, None) {
        Ok(list) => list,
        Err(error) => return refused_in_one_line(&error),
    };
    assert!(
        list.numbers
            .iter()
            .all(|b| (1..=MAX_WIDE_NUMBER).contains(b))
    );
    true
}

pub fn results_file(bytes: &[u8]) -> bool {
    let contents = match Contents::read(bytes) {
        Ok(contents) => contents,
        Err(error) => return refused_in_one_line(&error),
    };
    for entry in &contents.entries {
        let record = &entry.record;
        // Only the largest log ε is rounded on the way out.
        let mut exact = record.clone();
        exact.result.largest = None;
        assert_eq!(exact.to_string().parse::<Record>(), Ok(exact));
        let summary = Summary::new(&record.result.workload, entry.range(), [record]);
        assert_eq!(
            summary.verdict().name() == "settled",
            record.result.verdict().name() == "settled"
        );
        assert!(summary.to_string().contains(summary.verdict().name()));
    }
    // Dropping a torn line loses no record.
    if let Some(torn) = contents.torn.filter(|_| !contents.entries.is_empty()) {
        assert_eq!(
            Contents::read(&bytes[..torn.offset as usize])
                .unwrap()
                .entries,
            contents.entries
        );
    }
    true
}

pub fn join_string(bytes: &[u8]) -> bool {
    let join = match String::from_utf8_lossy(bytes).parse::<JoinString>() {
        Ok(join) => join,
        Err(error) => return refused_in_one_line(&error),
    };
    assert_eq!(join.reveal().parse::<JoinString>().ok(), Some(join));
    true
}
