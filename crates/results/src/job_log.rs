//! What a sweep prints on standard error, which a job's log mixes with the lines of results.

/// The labels of a [`Summary`](crate::Summary), each filled with spaces to this width.
const LABEL_WIDTH: usize = 12;
const LABELS: [&str; 12] = [
    "b",
    "method",
    "candidates",
    "checksum",
    "near misses",
    "closest",
    "no evidence",
    "largest",
    "not swept",
    "undecided",
    "EXCEPTION",
    "verdict",
];

/// Whether this is a line of a sweep's summary or of its progress. The lines of results say all that
/// those do. A line that has run into one of results is neither.
pub(crate) fn is_message(text: &str) -> bool {
    let label = text.get(..LABEL_WIDTH).filter(|label| label.ends_with(' '));
    let is_summary = label.is_some_and(|label| LABELS.contains(&label.trim_end()));
    let is_progress = (text.split_once("%, ETA ")).is_some_and(|it| it.0.parse::<f64>().is_ok());
    (is_summary || is_progress) && !text.contains('{')
}
