//! Calls on the coordinators, each tried until one of them answers.

use std::{
    error::Error as _,
    sync::{
        Mutex,
        atomic::{AtomicU32, Ordering::Relaxed},
    },
    time::Duration,
};

use pellsweep_protocol::{
    Address, Client, JoinString, WrongFingerprint, channel, client, limits, v1,
};
use tonic::{Code, Response, Status};

use crate::{Error, pace::Backoff};

/// The longest wait between tries, until a coordinator names one.
const FIRST_RETRY_LIMIT: Duration = Duration::from_secs(5);
/// A coordinator that does not answer a ping is given up on well before this. It covers a report
/// of the greatest length on a slow line.
const CALL_LIMIT: Duration = Duration::from_secs(600);

pub(crate) struct Link {
    join: JoinString,
    pub me: v1::Worker,
    /// The connection in use, after how many changes of address.
    current: Mutex<(usize, Option<Client>)>,
    /// What a coordinator has said is the longest to wait between tries; 0 until one has answered.
    retry_millis: AtomicU32,
}

pub(crate) enum Receipt {
    Stored(v1::Outcome),
    /// This report will never be taken, for this reason, though others may be.
    Rejected(String),
}

/// A final answer that is not the one hoped for.
enum Refusal {
    OfWorker(Error),
    OfMessage(String),
}

impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Self {
        match refusal {
            Refusal::OfWorker(error) => error,
            Refusal::OfMessage(reason) => Self::Refused(reason),
        }
    }
}

impl Link {
    pub(crate) fn new(join: JoinString, me: v1::Worker) -> Self {
        Self {
            join,
            me,
            current: Mutex::default(),
            retry_millis: AtomicU32::new(0),
        }
    }

    pub(crate) fn has_connected(&self) -> bool {
        self.retry_millis.load(Relaxed) > 0
    }

    pub(crate) fn retry_limit(&self) -> Duration {
        match self.retry_millis.load(Relaxed) {
            0 => FIRST_RETRY_LIMIT,
            millis => Duration::from_millis(millis.into()),
        }
    }

    pub(crate) async fn lease(
        &self,
        key: [u8; 16],
        speeds: v1::LeaseRequest,
    ) -> Result<v1::LeaseResponse, Error> {
        let request = &v1::LeaseRequest {
            worker: Some(self.me.clone()),
            lease_key: key.into(),
            ..speeds
        };
        let send = |mut client: Client| async move { client.lease(request.clone()).await };
        let offer = self.call(send).await?;
        self.retry_millis.store(offer.retry_millis.max(10), Relaxed);
        Ok(offer)
    }

    /// Whether the lease's result is still wanted. Each try sends the `steps` of that moment.
    pub(crate) async fn heartbeat(
        &self,
        key: [u8; 16],
        steps: impl Fn() -> Option<u64> + Sync,
    ) -> Result<bool, Error> {
        let request = &|| v1::HeartbeatRequest {
            worker: Some(self.me.clone()),
            lease_key: key.into(),
            steps: steps(),
        };
        let send = |mut client: Client| async move { client.heartbeat(request()).await };
        Ok(!self.call(send).await?.stop)
    }

    pub(crate) async fn report(
        &self,
        key: [u8; 16],
        result: v1::ReportRequest,
        seconds: f64,
    ) -> Result<Receipt, Error> {
        let request = &v1::ReportRequest {
            worker: Some(self.me.clone()),
            lease_key: key.into(),
            seconds,
            ..result
        };
        let send = |mut client: Client| async move { client.report(request.clone()).await };
        match self.call(send).await {
            Ok(response) => Ok(Receipt::Stored(response.outcome())),
            Err(Refusal::OfMessage(reason)) => Ok(Receipt::Rejected(reason)),
            Err(Refusal::OfWorker(error)) => Err(error),
        }
    }

    pub(crate) async fn release(&self, key: [u8; 16], failure: &str) -> Result<(), Error> {
        let request = &v1::ReleaseRequest {
            worker: Some(self.me.clone()),
            lease_key: key.into(),
            failure: limits::reason(failure),
        };
        let send = |mut client: Client| async move { client.release(request.clone()).await };
        self.call(send).await?;
        Ok(())
    }

    pub(crate) async fn leave(&self) -> Result<(), Error> {
        let request = &v1::LeaveRequest {
            worker: Some(self.me.clone()),
        };
        let send = |mut client: Client| async move { client.leave(request.clone()).await };
        self.call(send).await?;
        Ok(())
    }

    async fn call<A, F>(&self, send: impl Fn(Client) -> F) -> Result<A, Refusal>
    where
        F: Future<Output = Result<Response<A>, Status>>,
    {
        let mut backoff = Backoff::default();
        loop {
            let (turn, client) = self.connection();
            let answer = tokio::time::timeout(CALL_LIMIT, send(client)).await;
            let status = match answer
                .unwrap_or_else(|_| Err(Status::deadline_exceeded("no answer")))
            {
                Ok(response) => {
                    if !backoff.is_fresh() {
                        tracing::info!(address = %self.address(turn), "the coordinator answers again");
                    }
                    return Ok(response.into_inner());
                }
                Err(status) => status,
            };
            self.expect_passing(&status, turn)?;
            if backoff.is_worth_logging() {
                tracing::warn!(address = %self.address(turn), cause = cause(&status), "a call has failed; will keep trying");
            }
            self.move_on(turn);
            backoff.wait(self.retry_limit()).await;
        }
    }

    /// Trouble on the way arrives under many codes, so it is the final ones that are listed.
    fn expect_passing(&self, status: &Status, turn: usize) -> Result<(), Refusal> {
        let message = limits::reason(status.message());
        // Once the join string has worked, another certificate is more likely a passing mix-up of
        // addresses, and no reason to throw finished work away.
        if WrongFingerprint::caused(status) && !self.has_connected() {
            return Err(Refusal::OfWorker(Error::WrongFingerprint(
                self.address(turn).clone(),
            )));
        }
        match status.code() {
            _ if status.source().is_some() => Ok(()),
            Code::Unauthenticated | Code::PermissionDenied | Code::FailedPrecondition => {
                Err(Refusal::OfWorker(Error::Refused(message)))
            }
            Code::Unimplemented => Err(Refusal::OfWorker(Error::Refused(
                "it does not speak this protocol: install the coordinator's version of pellsweep here".into(),
            ))),
            Code::InvalidArgument | Code::OutOfRange | Code::NotFound => Err(Refusal::OfMessage(message)),
            _ => Ok(()),
        }
    }

    fn address(&self, turn: usize) -> &Address {
        &self.join.addresses[turn % self.join.addresses.len()]
    }

    fn connection(&self) -> (usize, Client) {
        let (turn, connection) = &mut *self.current.lock().unwrap();
        // A dead peer is noticed after twice this, which leaves time to save the lease elsewhere.
        let patience = (self.retry_limit() * 2).max(Duration::from_secs(1));
        let connect = || {
            client(
                channel(self.address(*turn), self.join.fingerprint, patience),
                &self.join.token,
            )
        };
        (*turn, connection.get_or_insert_with(connect).clone())
    }

    /// Gives up on a connection, unless another call has already done so.
    fn move_on(&self, failed_turn: usize) {
        let mut current = self.current.lock().unwrap();
        if current.0 == failed_turn {
            *current = (failed_turn + 1, None);
        }
    }
}

/// The innermost error, which is the one that says what happened.
fn cause(status: &Status) -> String {
    let innermost = std::iter::successors(status.source(), |&error| error.source()).last();
    innermost.map_or_else(|| status.message().to_owned(), ToString::to_string)
}
