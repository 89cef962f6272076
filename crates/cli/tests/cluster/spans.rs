//! A scripted worker for the workloads that go by their keys.

use pellsweep_protocol::v1;
use pellsweep_workload::{Control, Options, RangeResult};
use tonic::Code;

use crate::{
    harness::Cluster,
    scripted_worker::{Hand, Held},
};

impl Cluster {
    /// A worker that says it does a million values of this workload in a second.
    pub fn hand_for(&self, name: &str, key: &str) -> Hand {
        Hand {
            paced: key.into(),
            ..self.hand(name)
        }
    }
}

impl Hand {
    /// Solves a lease, passes the result through `tamper`, and hands it in.
    pub async fn finish_span(
        &mut self,
        held: &Held,
        tamper: impl Fn(&mut RangeResult),
    ) -> Result<v1::Outcome, Code> {
        let (workload, range) = held.task.work().unwrap();
        assert_eq!(held.task.method, 0);
        let (options, control) = (Options::default().threads(1), Control::default());
        let mut result = workload.run(range, options, &control).unwrap();
        tamper(&mut result);
        let request = v1::ReportRequest::new(&result);
        let sent = self.send_request(held, request).await;
        sent.map_err(|status| status.code())
    }

    /// Takes a lease and finishes it.
    pub async fn work_span(&mut self, tamper: impl Fn(&mut RangeResult)) -> v1::Outcome {
        let held = self.lease().await;
        self.finish_span(&held, tamper).await.unwrap()
    }
}
