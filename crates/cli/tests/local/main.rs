//! The commands that need no database, run as a user runs them.

mod certificates;
mod common_z;
mod errors;
mod fuzz;
mod help;
mod near_misses;
mod pair;
mod parser_properties;
mod peoples_files;
mod run;
mod shards;
mod solve;
mod sweep;
mod triples;
mod verify;
mod workloads;
