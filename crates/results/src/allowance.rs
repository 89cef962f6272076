//! Limits on reading, so that endless input is refused long before memory runs out.

use std::{
    cell::Cell,
    env,
    io::{self, Read},
};

use pellsweep_input::{excerpt, parse_number};
use pellsweep_workload::{Case, Integer};

use crate::{FileError, Record};

/// Names another limit on memory, in MiB.
pub(crate) const VARIABLE: &str = "PELLSWEEP_RESULTS_MIB";
const DEFAULT_MIB: u64 = 768;

/// What any line is taken to need: its entry, and room for a list of entries to grow.
const ENTRY_BYTES: usize = 512;
/// What the allocator may add to a small block.
const BLOCK_BYTES: usize = 32;
/// The most text between two records. It is room for the longest record in the widest encoding.
const STRETCH_MIB: usize = 32;

/// The memory that is left for the lines of results files. Files that are held together share one.
#[derive(Debug)]
pub struct Allowance {
    mib: u64,
    left: u64,
}

impl Allowance {
    /// The whole limit: the default, or what the environment names.
    pub fn new() -> Result<Self, FileError> {
        let named = env::var_os(VARIABLE).unwrap_or_default();
        let mib = match named.to_string_lossy().trim() {
            "" => DEFAULT_MIB,
            text => parse_number(text).map_err(|_| FileError::Variable(excerpt(text)))?,
        };
        let left = mib.saturating_mul(1 << 20);
        Ok(Self { mib, left })
    }

    /// A record counts for half its text at least, so that padding cannot go on for ever either.
    pub(crate) fn spend_on(&mut self, record: &Record, text: &str) -> Result<(), FileError> {
        self.spend((ENTRY_BYTES + heap_bytes(record)).max(text.len() / 2))
    }

    pub(crate) fn spend_on_fragment(&mut self) -> Result<(), FileError> {
        self.spend(ENTRY_BYTES)
    }

    fn spend(&mut self, bytes: usize) -> Result<(), FileError> {
        self.left = (self.left.checked_sub(bytes as u64)).ok_or(FileError::Spent(self.mib))?;
        Ok(())
    }
}

fn heap_bytes(record: &Record) -> usize {
    fn list<T>(items: &Vec<T>) -> usize {
        items.capacity() * size_of::<T>()
    }
    let integer = |n: &Integer| BLOCK_BYTES + n.capacity() / 8;
    let text = |text: &String| BLOCK_BYTES + text.capacity();
    let case = |it: &Case| list(&it.others) + it.others.iter().map(integer).sum::<usize>();
    let result = &record.result;
    let findings = result.findings.iter().map(case);
    let undecided = (result.undecided.iter()).map(|it| case(&it.case) + text(&it.reason));
    let near_misses = result.near_misses.iter().map(|it| list(&it.closest));
    findings.chain(undecided).chain(near_misses).sum::<usize>()
        + list(&result.findings)
        + list(&result.undecided)
        + result.counts.as_ref().map_or(0, |it| list(&it.met))
        + text(&record.solver_version)
}

/// Fails once too much has been read since `bytes` was last set to 0. Blank lines and comments take
/// no memory, so only this ends an endless run of them.
pub(crate) struct Stretch<'a, R> {
    pub(crate) source: R,
    pub(crate) bytes: &'a Cell<usize>,
}

impl<R: Read> Read for Stretch<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.bytes.get() > STRETCH_MIB << 20 {
            return Err(io::Error::other(format!(
                "it goes on for more than the limit of {STRETCH_MIB} MiB with no finished range"
            )));
        }
        let count = self.source.read(buffer)?;
        self.bytes.set(self.bytes.get() + count);
        Ok(count)
    }
}
