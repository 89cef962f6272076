//! A finding or an open case in the column `parameters`: each by its name, as a decimal string.

use std::collections::BTreeMap;

use pellsweep_workload::{Case, Workload};

pub(crate) fn write(workload: &Workload, case: &Case) -> String {
    let named = workload.parameters(case).into_iter();
    let named = BTreeMap::from_iter(named.map(|(name, value)| (name, value.to_string())));
    serde_json::to_string(&named).expect("every key is a string")
}

pub(crate) fn read(workload: &Workload, parameters: &str) -> sqlx::Result<Case> {
    let named: BTreeMap<&str, &str> =
        serde_json::from_str(parameters).map_err(sqlx::Error::decode)?;
    let case = workload.case(|name| named.get(name)?.parse().ok());
    case.ok_or_else(|| sqlx::Error::Decode("a case has no value on its axis".into()))
}

pub(crate) fn read_all(workload: &Workload, all: &[String]) -> sqlx::Result<Vec<Case>> {
    all.iter().map(|each| read(workload, each)).collect()
}
