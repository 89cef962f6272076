//! A worker whose every call a test makes by hand.

use pellsweep_protocol::{Client, JoinString, PROTOCOL_VERSION, channel, client, v1};
use pellsweep_solver::wide::{Control, MAX_B, METHOD_VERSION, Method, Options, Range, Report};
use pellsweep_testkit::PATIENCE;
use pellsweep_workload::{RangeResult, Workload};
use tonic::Status;

use crate::harness::Cluster;

pub struct Hand {
    pub client: Client,
    pub me: v1::Worker,
    /// The speed that it claims, which sets the size of its ranges.
    pub speed: f64,
    /// The key of the other workload for which it claims a pace.
    pub paced: String,
}

/// A lease in hand.
#[derive(Clone, Debug)]
pub struct Held {
    pub key: Vec<u8>,
    pub task: v1::Task,
}

impl Held {
    /// Its task, which must be for the main system.
    pub fn work(&self) -> (Method, Range) {
        let (workload, range) = self.task.work().unwrap();
        let report = RangeResult::empty(workload, range).to_report().unwrap();
        (report.method, report.range)
    }

    pub fn solve(&self) -> Report {
        let (method, range) = self.work();
        let options = Options::default()
            .threads(1)
            .keep_bounds(self.task.keep_bounds);
        pellsweep_solver::wide::sweep(method, range, options, &Control::default()).unwrap()
    }
}

impl Cluster {
    pub fn hand(&self, name: &str) -> Hand {
        Hand::new(&self.join_string(), name)
    }
}

impl Hand {
    pub fn new(join: &JoinString, name: &str) -> Self {
        let me = v1::Worker {
            name: name.into(),
            protocol_version: PROTOCOL_VERSION,
            method_version: METHOD_VERSION,
            solver_version: pellsweep_solver::VERSION.into(),
            kernel: "by hand".into(),
            threads: 1,
            largest_b: Some(MAX_B.into()),
            machine: Vec::new(),
            kinds: Workload::kinds(),
        };
        Self {
            client: client(
                channel(&join.addresses[0], join.fingerprint, PATIENCE),
                &join.token,
            ),
            me,
            speed: 1.0,
            paced: "toy".into(),
        }
    }

    /// Makes it speak as a worker of the first release, which knows no wide b and no near misses.
    pub fn released(mut self) -> Self {
        (self.me.largest_b, self.me.kinds) = (None, Vec::new());
        self
    }

    pub fn on_machine(mut self, number: u8) -> Self {
        self.me.machine = vec![number; 16];
        self
    }

    pub async fn ask_with(&mut self, key: Vec<u8>) -> Result<Option<Held>, Status> {
        let (paper_speed, gap_speed) = (self.speed, self.speed);
        let request = v1::LeaseRequest {
            worker: Some(self.me.clone()),
            lease_key: key.clone(),
            paper_speed,
            gap_speed,
            paces: [(
                self.paced.clone(),
                v1::Pace {
                    values: 1e6,
                    seconds: 1.0,
                },
            )]
            .into(),
        };
        Ok(self
            .client
            .lease(request)
            .await?
            .into_inner()
            .task
            .map(|task| Held { key, task }))
    }

    pub async fn ask(&mut self) -> Result<Option<Held>, Status> {
        self.ask_with(rand::random::<[u8; 16]>().into()).await
    }

    pub async fn lease(&mut self) -> Held {
        self.ask().await.unwrap().expect("there is work")
    }

    /// Whether the lease is still wanted.
    pub async fn heartbeat(&mut self, held: &Held) -> bool {
        self.heartbeat_at(held, None).await
    }

    /// The same, from a solver that has taken so many steps.
    pub async fn heartbeat_at(&mut self, held: &Held, steps: Option<u64>) -> bool {
        let request = v1::HeartbeatRequest {
            worker: Some(self.me.clone()),
            lease_key: held.key.clone(),
            steps,
        };
        !self
            .client
            .heartbeat(request)
            .await
            .unwrap()
            .into_inner()
            .stop
    }

    pub async fn send(
        &mut self,
        held: &Held,
        report: v1::RangeReport,
    ) -> Result<v1::Outcome, Status> {
        let report = Some(report);
        self.send_request(
            held,
            v1::ReportRequest {
                report,
                ..Default::default()
            },
        )
        .await
    }

    pub async fn send_request(
        &mut self,
        held: &Held,
        result: v1::ReportRequest,
    ) -> Result<v1::Outcome, Status> {
        let request = v1::ReportRequest {
            worker: Some(self.me.clone()),
            lease_key: held.key.clone(),
            seconds: 1.0,
            ..result
        };
        Ok(self.client.report(request).await?.into_inner().outcome())
    }

    /// Solves a lease, passes the report through `tamper`, and hands it in.
    pub async fn finish(&mut self, held: &Held, tamper: impl Fn(&mut Report)) -> v1::Outcome {
        let mut report = held.solve();
        report.near_misses.take_if(|_| self.me.largest_b.is_none());
        tamper(&mut report);
        self.send(held, (&report).into()).await.unwrap()
    }

    /// Takes a lease and finishes it.
    pub async fn work(&mut self, tamper: impl Fn(&mut Report)) -> v1::Outcome {
        let held = self.lease().await;
        self.finish(&held, tamper).await
    }

    /// Hands a lease back as failed.
    pub async fn fail(&mut self, held: &Held) {
        let request = v1::ReleaseRequest {
            worker: Some(self.me.clone()),
            lease_key: held.key.clone(),
            failure: "planted failure".into(),
        };
        self.client.release(request).await.unwrap();
    }

    /// Whether it is offered nothing. Asking also makes it known to be alive.
    pub async fn is_idle(&mut self) -> bool {
        self.ask().await.unwrap().is_none()
    }

    pub async fn leave(&mut self) {
        self.client
            .leave(v1::LeaveRequest {
                worker: Some(self.me.clone()),
            })
            .await
            .unwrap();
    }
}
