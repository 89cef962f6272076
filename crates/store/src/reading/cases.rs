//! The findings and the open cases that `status` and the page list for each workload.

use std::{collections::BTreeMap, fmt};

use pellsweep_workload::Workload;
use serde::{Serialize, Serializer};
use sqlx::{FromRow, PgConnection};

use crate::Result;

/// The most of either that are listed for one workload.
const MOST_LISTED: i64 = 20;

/// The parameters of a case by name, as decimal strings. `Display` leaves out the middle of a long one.
#[derive(Debug)]
pub struct Parameters(Vec<(String, String)>);

/// A row of `findings`.
#[derive(Debug, Serialize, FromRow)]
#[allow(missing_docs, reason = "the view's comments describe the columns")]
pub struct ListedFinding {
    #[serde(skip)]
    pub(super) workload: String,
    #[sqlx(try_from = "String")]
    pub parameters: Parameters,
    pub known: bool,
}

/// A row of `open_cases`.
#[derive(Debug, Serialize, FromRow)]
#[allow(missing_docs, reason = "the view's comments describe the columns")]
pub struct ListedOpenCase {
    #[serde(skip)]
    pub(super) workload: String,
    #[sqlx(try_from = "String")]
    pub parameters: Parameters,
    pub reason: String,
}

/// Each workload's lowest findings, those that are not known first.
pub(super) async fn findings(db: &mut PgConnection) -> Result<Vec<ListedFinding>> {
    let sql = "SELECT workload, parameters::text, known
               FROM (SELECT *, row_number() OVER (PARTITION BY workload ORDER BY known, at, parameters) AS place
                     FROM private.confirmed) ranked
               WHERE place <= $1 ORDER BY place";
    Ok(sqlx::query_as(sql).bind(MOST_LISTED).fetch_all(db).await?)
}

/// Each workload's lowest open cases.
pub(super) async fn open(db: &mut PgConnection) -> Result<Vec<ListedOpenCase>> {
    let sql = "SELECT workload, parameters::text, reason
               FROM (SELECT *, row_number() OVER (PARTITION BY workload ORDER BY at, parameters) AS place
                     FROM open_cases) ranked
               WHERE place <= $1 ORDER BY place";
    Ok(sqlx::query_as(sql).bind(MOST_LISTED).fetch_all(db).await?)
}

impl Parameters {
    /// Puts them in the order in which a workload names them, with any others last.
    pub(super) fn arrange(&mut self, workload: &Workload) {
        let names = workload.parameter_names();
        let place = |name: &String| names.iter().position(|own| own == name);
        (self.0).sort_by_key(|(name, _)| place(name).unwrap_or(usize::MAX));
    }
}

impl TryFrom<String> for Parameters {
    type Error = serde_json::Error;

    fn try_from(json: String) -> serde_json::Result<Self> {
        let named: BTreeMap<String, String> = serde_json::from_str(&json)?;
        Ok(Self(Vec::from_iter(named)))
    }
}

impl Serialize for Parameters {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, value)| (name, value)))
    }
}

impl fmt::Display for Parameters {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let named = |(name, value): &(String, String)| format!("{name} = {}", shortened(value));
        f.write_str(&Vec::from_iter(self.0.iter().map(named)).join(", "))
    }
}

/// An integer of any size, with the middle of a long one left out.
pub fn shortened(integer: &str) -> String {
    match integer.trim_start_matches('-').len() {
        n @ 61.. if integer.is_ascii() => {
            let (head, tail) = (&integer[..20], &integer[integer.len() - 20..]);
            format!("{head}…{tail} ({n} digits)")
        }
        _ => integer.to_owned(),
    }
}
