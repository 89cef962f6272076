//! The answer for a whole sweep, added up from its ranges.

use std::{collections::BTreeSet, fmt};

use pellsweep_input::printable;
use pellsweep_solver::wide::{
    Exception, Largest, Method, NearMisses, Range, Tally, Undecided, Verdict,
};

use crate::{Record, coverage};

/// What a sweep proved. `Display` writes it for people, and [`to_json`](Self::to_json) for programs.
#[derive(Clone, Debug, PartialEq)]
pub struct Summary {
    total: Record,
    missing: Vec<Range>,
    /// Those of the records that have any. The total has them only if every record does.
    near_misses: NearMisses,
    /// The ranges of the gap method's other records.
    no_evidence: Vec<Range>,
}

impl Summary {
    /// Adds up the records of this method that touch the range. They must not overlap.
    ///
    /// A tally cannot be split, so a record that sticks out widens the range. A b that no record
    /// covers, or an exception that exact arithmetic does not confirm, is undecided.
    pub fn new<'a>(
        method: Method,
        range: Range,
        records: impl IntoIterator<Item = &'a Record>,
    ) -> Self {
        let counts = |record: &&Record| {
            record.method == method && coverage::intersection(record.range, range).is_some()
        };
        let records: Vec<_> = records.into_iter().filter(counts).collect();
        let versions: BTreeSet<_> = records
            .iter()
            .map(|record| record.solver_version.as_str())
            .collect();
        let mut total = Record::new(
            method,
            range,
            Tally::default(),
            &Vec::from_iter(versions).join(", "),
        );
        for record in &records {
            add(&mut total, record);
        }
        total.exceptions.sort();
        total.undecided.sort();
        let missing = coverage::holes(range, records.iter().map(|record| record.range));
        let (mut near_misses, mut no_evidence) = (NearMisses::default(), Vec::new());
        for record in records.iter().filter(|_| method == Method::Gap) {
            match &record.near_misses {
                Some(found) => near_misses += found,
                None => no_evidence.push(record.range),
            }
        }
        if method == Method::Gap && no_evidence.is_empty() {
            total.near_misses = Some(near_misses.clone());
        }
        Self {
            total,
            missing,
            near_misses,
            no_evidence: coverage::union(no_evidence),
        }
    }

    /// `Settled` only if every b was swept, with no exception and no open case.
    pub fn verdict(&self) -> Verdict {
        let covered = if self.missing.is_empty() {
            Verdict::Settled
        } else {
            Verdict::Undecided
        };
        self.total.verdict().max(covered)
    }

    /// The records added up, as one line would give them.
    pub fn total(&self) -> &Record {
        &self.total
    }

    /// The parts of the range that no record covers.
    pub fn missing(&self) -> &[Range] {
        &self.missing
    }

    /// One line of JSON. If every b was swept, it is also a valid results file.
    pub fn to_json(&self) -> String {
        self.total.to_json(self.verdict(), &self.missing)
    }

    fn write_near_misses(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let NearMisses {
            count,
            checksum,
            closest,
        } = &self.near_misses;
        if self.no_evidence != [self.total.range] {
            writeln!(f, "near misses {count}, with checksum {checksum}")?;
        }
        if let Some(miss) = closest.first() {
            let (b, x, closeness) = (miss.b, miss.x, miss.closeness);
            writeln!(f, "closest     b = {b}, x = {x}, closeness {closeness:.4e}")?;
        }
        for range in &self.no_evidence {
            writeln!(
                f,
                "no evidence {range} was swept by a version that kept no near misses"
            )?;
        }
        Ok(())
    }
}

fn add(total: &mut Record, record: &Record) {
    total.range = coverage::hull(total.range, record.range);
    total.tally += record.tally;
    total.largest = total
        .largest
        .into_iter()
        .chain(record.largest)
        .reduce(|one, other| one.max(other));
    total.undecided.extend_from_slice(&record.undecided);
    for claim in &record.exceptions {
        if claim.is_confirmed() {
            total.exceptions.push(claim.clone());
        } else {
            total.undecided.push(Undecided {
                b: claim.b,
                x: Some(claim.x1.clone()),
                reason: "an exception was claimed, and exact arithmetic does not confirm it".into(),
            });
        }
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Record {
            method,
            range,
            tally,
            ..
        } = &self.total;
        writeln!(f, "b           {range}")?;
        writeln!(f, "method      {method}")?;
        writeln!(f, "candidates  {}", tally.candidates)?;
        writeln!(f, "checksum    {}", tally.checksum)?;
        if *method == Method::Gap {
            self.write_near_misses(f)?;
        }
        if let Some(most) = self.total.largest {
            writeln!(f, "largest     {}", describe_largest(most))?;
        }
        for hole in &self.missing {
            writeln!(f, "not swept   {hole}")?;
        }
        for case in &self.total.undecided {
            writeln!(f, "undecided   {}", describe_undecided(case))?;
        }
        for exception in &self.total.exceptions {
            writeln!(f, "EXCEPTION   {}", describe_exception(exception))?;
        }
        let meaning = match self.verdict() {
            Verdict::Settled => "for each of these b and every a ≥ 2 there is at most one solution",
            Verdict::Undecided => {
                "nothing is proved for the b listed above; the others are settled"
            }
            Verdict::Exception => "two solutions exist, confirmed in exact arithmetic",
        };
        write!(f, "verdict     {}: {meaning}", self.verdict())
    }
}

/// The largest bounds in words, on one line.
pub fn describe_largest(most: Largest) -> String {
    format!(
        "log ε = {:.4}, c_m = {}, c_n1 = {}, c_n2 = {}",
        most.log_epsilon, most.c_m, most.c_n1, most.c_n2
    )
}

/// An exception in words, on one line.
pub fn describe_exception(exception: &Exception) -> String {
    let Exception { b, x1, x2 } = exception;
    format!("b = {b}, a = {}: x = {x1} and x = {x2}", exception.a())
}

/// An open case in words, on one line.
pub fn describe_undecided(case: &Undecided) -> String {
    let candidate = case
        .x
        .as_ref()
        .map(|x| format!(", x = {x}"))
        .unwrap_or_default();
    format!("b = {}{candidate}: {}", case.b, printable(&case.reason))
}
