//! The gRPC calls: check the message, ask the store, word the answer.

use std::{sync::Arc, time::Duration};

use pellsweep_protocol::{PROTOCOL_VERSION, limits, v1};
use pellsweep_solver::wide::{METHOD_VERSION, VERSION};
use pellsweep_store::{Caller, Delivery, Key, Lease, Offer, Opening, Outcome, Refusal};
use tonic::{Request, Response, Status};

use crate::{
    auth::TokenHash,
    grpc_status::status,
    names,
    scrutiny::scrutinize,
    shared::Shared,
    sizing::{self, Capacity},
};

pub(crate) struct Service(pub Arc<Shared>);

type Reply<T> = Result<Response<T>, Status>;

fn check_versions(worker: &v1::Worker) -> Result<(), Status> {
    let (theirs, ours) = (
        (worker.protocol_version, worker.method_version),
        (PROTOCOL_VERSION, METHOD_VERSION),
    );
    if theirs == ours {
        return Ok(());
    }
    Err(Status::failed_precondition(format!(
        "this worker has protocol version {} and method version {}, and the coordinator has {} and {}: \
         install pellsweep {VERSION} on the worker{}",
        theirs.0,
        theirs.1,
        ours.0,
        ours.1,
        if theirs > ours {
            ", or upgrade the coordinator"
        } else {
            ""
        },
    )))
}

fn caller<T>(
    request: &Request<T>,
    worker: impl Fn(&T) -> &Option<v1::Worker>,
) -> Result<Caller, Status> {
    let hash = request
        .extensions()
        .get::<TokenHash>()
        .ok_or_else(|| status(Refusal::Token.into()))?;
    let worker = worker(request.get_ref())
        .clone()
        .ok_or_else(|| Status::invalid_argument("the worker is missing"))?;
    check_versions(&worker)?;
    limits::check_name("the worker's name", &worker.name)?;
    limits::check_name("the solver's version", &worker.solver_version)?;
    limits::check_name("the kernel's name", &worker.kernel)?;
    Ok(Caller {
        token_hash: Some(hash.0),
        machine: worker.checked_machine()?.map(hex::encode),
        kinds: worker.checked_kinds()?,
        max_b: worker.checked_largest_b()? as i128,
        // The two came with the same version.
        finds_near_misses: worker.largest_b.is_some(),
        name_fault: names::fault(&worker.name),
        name: worker.name,
        solver_version: worker.solver_version,
        kernel: worker.kernel,
        threads: worker.threads.clamp(1, u16::MAX.into()) as u16,
    })
}

fn key(bytes: &[u8]) -> Result<Key, Status> {
    bytes
        .try_into()
        .map_err(|_| Status::invalid_argument("a lease key must be 16 bytes long"))
}

fn millis(duration: Duration) -> u32 {
    duration.as_millis().try_into().unwrap_or(u32::MAX)
}

fn task(lease: &Lease) -> v1::Task {
    v1::Task {
        keep_bounds: lease.keep_bounds,
        suspect: lease.is_suspect(),
        ..v1::Task::new(&lease.span.workload, lease.span.range)
    }
}

fn delivery(request: v1::ReportRequest, finds_near_misses: bool) -> Result<Delivery, Status> {
    if !(0.0..1e10).contains(&request.seconds) {
        return Err(Status::invalid_argument(
            "the time taken is not a plausible number of seconds",
        ));
    }
    let (key, seconds) = (key(&request.lease_key)?, request.seconds);
    let mut result = request.into_result()?;
    // Only an older worker is excused from them. Any other that says nothing has found none.
    if finds_near_misses && result.workload.has_near_misses() {
        result.near_misses.get_or_insert_default();
    }
    Ok(scrutinize(key, result, seconds))
}

#[tonic::async_trait]
impl v1::coordinator_server::Coordinator for Service {
    async fn lease(&self, request: Request<v1::LeaseRequest>) -> Reply<v1::LeaseResponse> {
        let Shared {
            store,
            config,
            outlook,
        } = &*self.0;
        let caller = caller(&request, |request| &request.worker)?;
        let request = request.into_inner();
        let key = key(&request.lease_key)?;
        let (time, workers) = (config.range_time, outlook.borrow().workers);
        let carve = move |opening: Opening| {
            let capacity = Capacity::stated(&request, caller.threads, &opening.span.workload);
            sizing::carve(opening, capacity, time, workers)
        };
        let offer = store
            .claim(&caller, key, config.lease, carve)
            .await
            .map_err(status)?;
        Ok(Response::new(v1::LeaseResponse {
            task: if let Offer::Lease(lease) = &offer {
                Some(task(lease))
            } else {
                None
            },
            heartbeat_millis: millis(config.heartbeat()),
            retry_millis: millis(config.lease / 10),
            all_done: matches!(offer, Offer::AllDone),
        }))
    }

    async fn heartbeat(
        &self,
        request: Request<v1::HeartbeatRequest>,
    ) -> Reply<v1::HeartbeatResponse> {
        let caller = caller(&request, |request| &request.worker)?;
        let key = key(&request.get_ref().lease_key)?;
        let wanted = self
            .0
            .store
            .heartbeat(&caller, key, self.0.config.lease, request.get_ref().steps)
            .await
            .map_err(status)?;
        Ok(Response::new(v1::HeartbeatResponse { stop: !wanted }))
    }

    async fn report(&self, request: Request<v1::ReportRequest>) -> Reply<v1::ReportResponse> {
        let caller = caller(&request, |request| &request.worker)?;
        let request = request.into_inner();
        // Exact arithmetic on long integers must not hold up other workers' heartbeats.
        let is_quick = (request.report.as_ref()).is_some_and(|report| report.exceptions.is_empty());
        let check = move || delivery(request, caller.finds_near_misses);
        let delivery = match is_quick {
            true => check(),
            false => (tokio::task::spawn_blocking(check).await)
                .map_err(|_| Status::internal("the report could not be checked"))?,
        }?;
        let share = self.0.config.audit_share;
        let audit = rand::random_bool(share)
            || (share > 0.0 && delivery.result.workload.is_always_audited());
        let outcome = match self
            .0
            .store
            .report(&caller, &delivery, audit)
            .await
            .map_err(status)?
        {
            Outcome::Counted => v1::Outcome::Counted,
            Outcome::Compared => v1::Outcome::Compared,
            Outcome::Repeated => v1::Outcome::Repeated,
            Outcome::Unused => v1::Outcome::Unused,
            Outcome::Refuted => v1::Outcome::Refuted,
        };
        tracing::debug!(worker = caller.name, ?outcome, "stored a report");
        Ok(Response::new(v1::ReportResponse {
            outcome: outcome.into(),
        }))
    }

    async fn release(&self, request: Request<v1::ReleaseRequest>) -> Reply<v1::ReleaseResponse> {
        let caller = caller(&request, |request| &request.worker)?;
        let v1::ReleaseRequest {
            lease_key, failure, ..
        } = request.get_ref();
        limits::check_text("the failure", failure, limits::REASON_CHARS)?;
        let failure = Some(failure.as_str()).filter(|failure| !failure.is_empty());
        self.0
            .store
            .release(&caller, key(lease_key)?, failure)
            .await
            .map_err(status)?;
        Ok(Response::new(v1::ReleaseResponse {}))
    }

    async fn leave(&self, request: Request<v1::LeaveRequest>) -> Reply<v1::LeaveResponse> {
        self.0
            .store
            .leave(&caller(&request, |request| &request.worker)?)
            .await
            .map_err(status)?;
        Ok(Response::new(v1::LeaveResponse {}))
    }
}
