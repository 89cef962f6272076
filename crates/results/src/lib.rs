//! The results file of pellsweep, and the local sweep that resumes from it.
