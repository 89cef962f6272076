//! What a sweep prints on standard error, which a job's log mixes with the lines of results.

/// The labels of a [`Summary`](crate::Summary), each filled with spaces to this width.
const LABEL_WIDTH: usize = 12;
const LABELS: &str = "method,problem,family,candidates,systems,skipped,not tuples,solutions,expected,\
    checksum,near misses,closest,no evidence,largest,not swept,undecided,known,EXCEPTION,to rerun,\
    stopped,verdict";

/// Whether this is a line of a sweep's summary or of its progress. The lines of results say all that
/// those do. A line that has run into one of results is neither.
pub(crate) fn is_message(text: &str) -> bool {
    let label = text.get(..LABEL_WIDTH).filter(|label| label.ends_with(' '));
    // The first line has the name of the axis for its label.
    let is_range = |rest: &str| {
        let ends = rest.split_once(" to ");
        ends.is_some_and(|(from, to)| [from, to].iter().all(|end| end.parse::<i128>().is_ok()))
    };
    let is_summary = label.is_some_and(|label| {
        LABELS.split(',').any(|known| known == label.trim_end()) || is_range(&text[LABEL_WIDTH..])
    });
    let is_progress = (text.split_once("%, ETA ")).is_some_and(|it| it.0.parse::<f64>().is_ok());
    (is_summary || is_progress) && !text.contains('{')
}
