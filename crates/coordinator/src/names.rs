//! The names that a new worker may not take, since they could deceive whoever reads its results.

/// How the views begin the names of the sources that are no workers.
const RESERVED: [&str; 2] = ["(coordinator)", "import:"];

/// What is wrong with a name, in words that follow "may not".
pub(crate) fn fault(name: &str) -> Option<&'static str> {
    if pellsweep_input::printable(name) != name {
        Some("hold an invisible character")
    } else if RESERVED.iter().any(|reserved| imitates(name, reserved)) {
        Some("begin like `(coordinator)` or `import:`")
    } else if name.trim_start().starts_with(['=', '+', '-', '@']) {
        Some("begin with =, +, - or @, which a spreadsheet takes for a formula")
    } else {
        None
    }
}

/// Case and spaces aside, and with any character from outside ASCII in up to half of the places,
/// since many of those look like ours.
fn imitates(name: &str, reserved: &str) -> bool {
    let mut own = name.chars().filter(|c| !c.is_whitespace());
    let mut strange = 0;
    let fits = reserved.chars().all(|wanted| {
        own.next().is_some_and(|c| {
            strange += usize::from(!c.is_ascii());
            c.eq_ignore_ascii_case(&wanted) || !c.is_ascii()
        })
    });
    fits && 2 * strange <= reserved.len() + 1
}

#[cfg(test)]
mod tests {
    use super::fault;

    #[test]
    fn deceiving_names_are_told_from_ordinary_ones() {
        for name in [
            "( Coordinator )",
            " import:gap.jsonl",
            "imроrt：x",
            "=1+1",
            "@SUM(A1)",
            "a\u{202e}b",
        ] {
            assert!(fault(name).is_some(), "{name}");
        }
        for name in [
            "coordinator",
            "importer",
            "node-3 (spare)",
            "slurm:17",
            "вычислитель-один",
            "計算機",
        ] {
            assert_eq!(fault(name), None, "{name}");
        }
    }
}
