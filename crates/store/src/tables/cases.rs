//! A finding or an open case in the column `parameters`: each by its name, as a decimal string.

use std::collections::BTreeMap;

use pellsweep_workload::{Case, Integer, Workload};

pub(crate) fn write(workload: &Workload, case: &Case) -> String {
    let named = workload.parameters(case).into_iter();
    let named = BTreeMap::from_iter(named.map(|(name, value)| (name, value.to_string())));
    serde_json::to_string(&named).expect("every key is a string")
}

pub(crate) fn read(workload: &Workload, parameters: &str) -> sqlx::Result<Case> {
    let named: BTreeMap<&str, &str> =
        serde_json::from_str(parameters).map_err(sqlx::Error::decode)?;
    let mut values = workload
        .parameter_names()
        .iter()
        .map_while(|name| named.get(name));
    let at = values
        .next()
        .unwrap_or(&"")
        .parse()
        .map_err(sqlx::Error::decode)?;
    let others: Result<_, _> = values.map(|value| value.parse::<Integer>()).collect();
    let others = others.map_err(sqlx::Error::decode)?;
    Ok(Case { at, others })
}
