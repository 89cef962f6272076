//! Values of b past 9·10¹⁸ on the wire.
//!
//! Each value has one spelling. A wide one leaves the plain fields at 0, which is no b, so a peer
//! that skips the wide fields refuses the message and cannot take it for another.

use pellsweep_solver::wide::{MAX_NARROW_B, Method, Range};

use crate::{Malformed, v1};

impl From<u128> for v1::Uint128 {
    fn from(value: u128) -> Self {
        Self {
            high: (value >> 64) as u64,
            low: value as u64,
        }
    }
}

impl From<v1::Uint128> for u128 {
    fn from(wire: v1::Uint128) -> Self {
        Self::from(wire.high) << 64 | Self::from(wire.low)
    }
}

/// The plain field and the wide field that together carry one b.
pub(crate) type Fields = (u64, Option<v1::Uint128>);

fn fields(b: u128, is_wide: bool) -> Fields {
    if is_wide {
        (0, Some(b.into()))
    } else {
        (b as u64, None)
    }
}

fn value((plain, wide): Fields) -> u128 {
    wide.map_or(plain.into(), u128::from)
}

fn misplaced() -> Malformed {
    Malformed(
        "the wide fields are for what goes past 9·10^18, and the plain fields for the rest".into(),
    )
}

pub(crate) fn write_b(b: u128) -> Fields {
    fields(b, b > MAX_NARROW_B)
}

pub(crate) fn read_b(wire: Fields) -> Result<u128, Malformed> {
    let b = value(wire);
    (write_b(b) == wire).then_some(b).ok_or_else(misplaced)
}

pub(crate) fn write_range(range: Range) -> [Fields; 2] {
    [range.from(), range.to()].map(|end| fields(end, !range.is_narrow()))
}

pub(crate) fn read_range(method: Method, wire: [Fields; 2]) -> Result<Range, Malformed> {
    let [from, to] = wire.map(value);
    let range =
        Range::for_method(method, from, to).map_err(|error| Malformed(error.to_string()))?;
    (write_range(range) == wire)
        .then_some(range)
        .ok_or_else(misplaced)
}

#[cfg(test)]
mod tests {
    use pellsweep_solver::wide::MAX_B;

    use super::*;

    const NARROW: u128 = MAX_NARROW_B;

    #[test]
    fn a_peer_that_skips_the_wide_fields_reads_the_same_range_or_none() {
        let ends = [2, NARROW, NARROW + 1, 1 << 63, (1 << 64) + 5, MAX_B];
        for (index, from) in ends.into_iter().enumerate() {
            for &to in &ends[index..] {
                let range = Range::new(from, to).unwrap();
                let wire = write_range(range);
                assert_eq!(read_range(Method::Gap, wire), Ok(range));
                let seen = pellsweep_solver::Range::new(wire[0].0, wire[1].0).ok();
                assert_eq!(seen.map(Into::into), (to <= NARROW).then_some(range));
            }
            assert_eq!(read_b(write_b(from)), Ok(from));
        }
    }

    #[test]
    fn a_value_in_the_wrong_fields_is_malformed() {
        let wide = |b: u128| Some(b.into());
        for wire in [(0, wide(5)), (5, wide(MAX_B)), (NARROW as u64 + 1, None)] {
            assert_eq!(read_b(wire), Err(misplaced()));
            assert_eq!(read_range(Method::Gap, [wire; 2]), Err(misplaced()));
        }
        let half_wide = [(5, None), (0, wide(MAX_B))];
        assert_eq!(read_range(Method::Gap, half_wide), Err(misplaced()));
    }

    #[test]
    fn a_range_past_its_methods_limit_is_malformed() {
        assert!(read_range(Method::Gap, [write_b(MAX_B + 1); 2]).is_err());
        assert!(read_range(Method::Paper, [write_b(NARROW + 1); 2]).is_err());
    }
}
