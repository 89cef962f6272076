//! Prometheus's text format.

/// One metric: its labels, with their braces, and its value for each.
pub(super) fn family(
    name: &str,
    help: &str,
    samples: impl IntoIterator<Item = (String, impl ToString)>,
) -> String {
    let kind = if name.ends_with("_total") {
        "counter"
    } else {
        "gauge"
    };
    let mut text = format!("# HELP pellsweep_{name} {help}\n# TYPE pellsweep_{name} {kind}\n");
    for (labels, value) in samples {
        text += &format!("pellsweep_{name}{labels} {}\n", value.to_string());
    }
    text
}

pub(super) fn single(name: &str, help: &str, value: impl ToString) -> String {
    family(name, help, [(String::new(), value)])
}
