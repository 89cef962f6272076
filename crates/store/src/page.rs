//! What the status page and the metrics read.
