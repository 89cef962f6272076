//! What a worker says of itself.

use pellsweep_solver::wide::{MAX_B, MAX_NARROW_B};
use pellsweep_workload::Workload;

use crate::{Malformed, limits, require, v1};

/// The same for workers on one machine. It tells nothing else about the machine.
pub type MachineId = [u8; 16];

impl v1::Worker {
    /// The largest b that this worker may be given, from [`MAX_NARROW_B`] to [`MAX_B`].
    pub fn checked_largest_b(&self) -> Result<u128, Malformed> {
        let stated = self.largest_b.map_or(MAX_NARROW_B, u128::from);
        require(
            stated >= MAX_NARROW_B,
            "a worker's largest b must be at least 9·10^18",
        )?;
        Ok(stated.min(MAX_B))
    }

    /// The kinds of workload that it may be given. Each is a name and a version.
    pub fn checked_kinds(&self) -> Result<Vec<String>, Malformed> {
        require(
            self.kinds.len() <= limits::KINDS,
            "the worker states too many kinds",
        )?;
        for kind in &self.kinds {
            limits::check_name("a kind", kind)?;
        }
        Ok(match self.kinds.is_empty() {
            true => Workload::RELEASED.iter().map(Workload::kind).collect(),
            false => self.kinds.clone(),
        })
    }

    /// The machine that it runs on, if it says.
    pub fn checked_machine(&self) -> Result<Option<MachineId>, Malformed> {
        if self.machine.is_empty() {
            return Ok(None);
        }
        let id = self.machine.as_slice().try_into();
        id.map(Some)
            .map_err(|_| Malformed("a machine's id must be 16 bytes long".into()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_worker_is_given_no_more_than_it_and_we_can_do() {
        let largest = |stated: Option<u128>| {
            let worker = v1::Worker {
                largest_b: stated.map(Into::into),
                ..Default::default()
            };
            worker.checked_largest_b().ok()
        };
        assert_eq!(largest(None), Some(MAX_NARROW_B));
        assert_eq!(largest(Some(1 << 70)), Some(1 << 70));
        assert_eq!(largest(Some(u128::MAX)), Some(MAX_B));
        assert_eq!(largest(Some(0)), None);
    }

    #[test]
    fn a_machine_has_a_whole_id_or_none() {
        let machine = |length| {
            let worker = v1::Worker {
                machine: vec![7; length],
                ..Default::default()
            };
            worker.checked_machine().ok()
        };
        assert_eq!(
            [0, 16, 15, 17].map(machine),
            [Some(None), Some(Some([7; 16])), None, None]
        );
    }
}
