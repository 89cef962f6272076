//! Reading a row of `reports` back as a result.

use pellsweep_workload::{Counts, Largest, NearMiss, NearMisses, OpenCase, RangeResult, Tally};
use sqlx::{FromRow, Row, postgres::PgRow};

use super::{cases, numeric::whole, span::Span};

/// All but its near misses and bounds. The row must also have the arrays `found` and `undecided`.
pub(crate) fn claim(row: &PgRow) -> sqlx::Result<RangeResult> {
    let Span { workload, range } = Span::from_row(row)?;
    let counts: Option<Vec<i64>> = row.try_get("counts")?;
    let counts = Vec::from_iter(counts.into_iter().flatten().map(i64::cast_unsigned));
    let open_case = |(parameters, reason): (String, _)| {
        let case = cases::read(&workload, &parameters)?;
        Ok(OpenCase { case, reason })
    };
    let undecided: Vec<_> = row.try_get("undecided")?;
    Ok(RangeResult {
        tally: Tally {
            candidates: row.try_get::<i64, _>("candidates")? as u64,
            checksum: row.try_get::<i64, _>("checksum")? as u64,
        },
        counts: Counts::from_list(&counts),
        findings: cases::read_all(&workload, &row.try_get::<Vec<_>, _>("found")?)?,
        undecided: (undecided.into_iter().map(open_case)).collect::<sqlx::Result<_>>()?,
        ..RangeResult::empty(workload, range)
    })
}

/// All that a line of a file has. The row must have the array `closest` as well.
pub(crate) fn result(row: &PgRow) -> sqlx::Result<RangeResult> {
    let result = RangeResult {
        largest: largest(row)?,
        near_misses: near_misses(row)?,
        ..claim(row)?
    };
    result.checked().map_err(sqlx::Error::decode)
}

fn largest(row: &PgRow) -> sqlx::Result<Option<Largest>> {
    let Some(log_epsilon) = row.try_get("max_log_epsilon")? else {
        return Ok(None);
    };
    Ok(Some(Largest {
        log_epsilon,
        c_m: whole(row.try_get("max_c_m")?)?,
        c_n1: row.try_get::<i32, _>("max_c_n1")? as u32,
        c_n2: row.try_get::<i32, _>("max_c_n2")? as u32,
    }))
}

fn near_misses(row: &PgRow) -> sqlx::Result<Option<NearMisses>> {
    let Some(count) = row.try_get::<Option<i64>, _>("near_misses")? else {
        return Ok(None);
    };
    let near_miss = |(b, x, z, j, k, closeness): (_, i64, _, i64, i64, _)| {
        let (b, z, [x, j, k]) = (whole(b)?, whole(z)?, [x, j, k].map(i64::cast_unsigned));
        Ok(NearMiss {
            b,
            x,
            z,
            j,
            k,
            closeness,
        })
    };
    let closest: Vec<_> = row.try_get("closest")?;
    Ok(Some(NearMisses {
        count: count as u64,
        checksum: row.try_get::<i64, _>("near_miss_checksum")? as u64,
        closest: closest
            .into_iter()
            .map(near_miss)
            .collect::<sqlx::Result<_>>()?,
    }))
}
