//! Limits on rates.

use std::time::Instant;

use tonic::Status;

/// How often something may be done.
#[derive(Clone, Copy)]
pub(crate) struct Limit {
    pub per_second: f64,
    /// After a rest.
    pub at_once: f64,
}

/// What is left of a limit: a token bucket.
pub(crate) struct Allowance {
    limit: Limit,
    left: f64,
    at: Instant,
}

impl Allowance {
    pub(crate) fn new(limit: Limit) -> Self {
        Self {
            limit,
            left: limit.at_once,
            at: Instant::now(),
        }
    }

    pub(crate) fn spend(&mut self, now: Instant) -> Result<(), Status> {
        let Limit {
            per_second,
            at_once,
        } = self.limit;
        let earned = now.saturating_duration_since(self.at).as_secs_f64() * per_second;
        (self.left, self.at) = ((self.left + earned).min(at_once), now);
        if self.left < 1.0 {
            return Err(Status::resource_exhausted(format!(
                "the limit is {per_second} such calls a second"
            )));
        }
        self.left -= 1.0;
        Ok(())
    }

    /// Takes back one `spend`.
    pub(crate) fn refund(&mut self) {
        self.left += 1.0;
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;

    #[test]
    fn an_allowance_refills_at_its_rate_and_no_further_than_its_burst() {
        let mut allowance = Allowance::new(Limit {
            per_second: 10.0,
            at_once: 20.0,
        });
        let start = allowance.at;
        let mut passed = |millis| {
            (0..100)
                .filter(|_| {
                    allowance
                        .spend(start + Duration::from_millis(millis))
                        .is_ok()
                })
                .count()
        };
        assert_eq!(
            [passed(0), passed(0), passed(550), passed(60_000)],
            [20, 0, 5, 20]
        );
    }
}
