//! What checking a file found, for programs.

use pellsweep_results::{
    Place,
    json::{RangeJson, digits, write_cases},
};
use pellsweep_workload::{Range, Workload};
use serde::{Serialize, Serializer, ser::SerializeMap};

use crate::{NearMissReview, Problem, Review, WorkloadReview};

impl Serialize for Review {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("verdict", self.verdict_name())?;
        map.serialize_entry("seed", &digits(self.seed))?;
        map.serialize_entry("methods", &self.workloads)?;
        map.serialize_entry("problems", &self.problems)?;
        map.serialize_entry(
            "sha256",
            &Vec::from_iter(self.sha256.iter().map(hex::encode)),
        )?;
        map.serialize_entry("statement", &self.statement())?;
        map.end()
    }
}

/// Its keys are those of the workload's lines, where it shares them.
impl Serialize for WorkloadReview {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (total, mut map) = (&self.total, serializer.serialize_map(None)?);
        let name = match total.workload {
            Workload::Main(_) => "method",
            _ => "workload",
        };
        let count = total.workload.words().counted;
        let passed_over = Vec::from_iter(self.passed_over.iter().map(RangeJson::from));
        let on_trust = Vec::from_iter(self.on_trust.iter().map(Trusted));
        map.serialize_entry(name, &total.workload.to_string())?;
        write_range(&mut map, total.range)?;
        map.serialize_entry("lines", &self.lines)?;
        map.serialize_entry("given_up", &self.given_up)?;
        map.serialize_entry(count, &digits(total.tally.candidates))?;
        if let Some(counts) = &total.counts {
            map.serialize_entry("solutions", &digits(counts.solutions))?;
        }
        map.serialize_entry("checksum", &digits(total.tally.checksum))?;
        map.serialize_entry("recomputed", &self.recomputed)?;
        map.serialize_entry("in_sums", &self.in_sums)?;
        map.serialize_entry("passed_over", &passed_over)?;
        map.serialize_entry("rerun", &self.rerun)?;
        map.serialize_entry("near_misses", &self.near_misses)?;
        map.serialize_entry("sampled", &self.sampled)?;
        map.serialize_entry("on_trust", &on_trust)?;
        write_cases(&mut map, total)?;
        map.end()
    }
}

struct Trusted<'a>(&'a (Place, Range));

impl Serialize for Trusted<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let ((place, range), mut map) = (self.0, serializer.serialize_map(None)?);
        map.serialize_entry("line", &place.line)?;
        if let Some(file) = place.file.as_deref() {
            map.serialize_entry("file", file)?;
        }
        write_range(&mut map, *range)?;
        map.end()
    }
}

impl Serialize for NearMissReview {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        let no_evidence = Vec::from_iter(self.no_evidence.iter().map(RangeJson::from));
        map.serialize_entry("count", &digits(self.evidence.count))?;
        map.serialize_entry("expected", &self.evidence.expected)?;
        map.serialize_entry("listed", &self.evidence.listed)?;
        map.serialize_entry("listed_expected", &self.evidence.listed_expected)?;
        map.serialize_entry("no_evidence", &no_evidence)?;
        map.end()
    }
}

impl Serialize for Problem {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        let lines = Vec::from_iter(self.places.iter().map(|place| place.line));
        let files = Vec::from_iter(self.places.iter().filter_map(|it| it.file.as_deref()));
        map.serialize_entry("kind", &self.fault)?;
        map.serialize_entry("lines", &lines)?;
        if !files.is_empty() {
            map.serialize_entry("files", &files)?;
        }
        if let Some(range) = self.range {
            write_range(&mut map, range)?;
        }
        map.serialize_entry("message", &self.message)?;
        map.end()
    }
}

fn write_range<M: SerializeMap>(map: &mut M, range: Range) -> Result<(), M::Error> {
    map.serialize_entry("from", &digits(range.from()))?;
    map.serialize_entry("to", &digits(range.to()))
}
