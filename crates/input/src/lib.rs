//! Reads numbers and text files as people type and save them.
