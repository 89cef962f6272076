//! Checks pellsweep's results by routes of its own.
