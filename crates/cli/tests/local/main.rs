//! The commands that need no database, run as a user runs them.

mod certificates;
mod errors;
mod fuzz;
mod help;
mod pair;
mod parser_properties;
mod run;
mod solve;
mod sweep;
mod verify;
