//! Requests that wait in line, so that one transaction can serve all that have gathered.
//!
//! A round trip to the database costs more than the row that it writes. A lone request is served at
//! once. The busier a line gets, the more share each transaction, and the less each one costs.

use std::{collections::VecDeque, sync::Mutex};

use sqlx::{PgConnection, PgPool};
use tokio::sync::oneshot;

use crate::{
    Error, Result, Store,
    claim::Arrival,
    front::FrontClaim,
    plain::PlainReport,
    session::{BRIEF, transaction},
};

/// The most requests that one transaction serves.
const BATCH: usize = 256;

/// A kind of request with a line of its own.
pub(crate) trait Request: Send + Sync + Sized + 'static {
    type Answer: Clone + Send;

    fn line(lines: &Lines) -> &Line<Self>;

    /// Answers the first request and any number of the next, in order. The rest keep their places.
    /// No answer is passed on before the commit.
    fn serve(
        db: &mut PgConnection,
        batch: &[Self],
    ) -> impl Future<Output = Result<Vec<Self::Answer>>> + Send;
}

/// The lines of this process.
pub(crate) struct Lines {
    /// A connection for each line, so that none waits behind other calls.
    pool: PgPool,
    pub arrivals: Line<Arrival>,
    pub front: Line<FrontClaim>,
    pub reports: Line<PlainReport>,
}

impl Lines {
    pub(crate) const COUNT: u32 = 3;

    pub(crate) fn new(pool: PgPool) -> Self {
        Self {
            pool,
            arrivals: Line::new(),
            front: Line::new(),
            reports: Line::new(),
        }
    }
}

pub(crate) struct Line<R: Request> {
    waiting: Mutex<VecDeque<(R, Reply<R>)>>,
    turn: tokio::sync::Mutex<()>,
}

type Reply<R> = oneshot::Sender<Result<<R as Request>::Answer>>;

impl<R: Request> Line<R> {
    fn new() -> Self {
        Self {
            waiting: Mutex::default(),
            turn: Default::default(),
        }
    }

    /// The next requests whose callers still wait.
    fn take(&self) -> (Vec<R>, Vec<Reply<R>>) {
        let mut waiting = self.waiting.lock().unwrap();
        std::iter::from_fn(|| waiting.pop_front())
            .filter(|(_, reply)| !reply.is_closed())
            .take(BATCH)
            .unzip()
    }
}

impl Store {
    /// Waits for the answer to a request. If its transaction fails, all in it get that error.
    pub(crate) async fn line_up<R: Request>(&self, request: R) -> Result<R::Answer> {
        let (reply, answer) = oneshot::channel();
        let line = R::line(&self.lines);
        line.waiting.lock().unwrap().push_back((request, reply));
        // Each request brings one turn, and each turn answers at least one request, so none is left
        // over. A turn is a task of its own, since its caller may give up while others wait for it.
        let store = Self {
            pool: self.lines.pool.clone(),
            lines: self.lines.clone(),
        };
        tokio::spawn(store.take_turn::<R>());
        let lost = |_| Error::Interrupted("the request was not answered".into());
        self.within(BRIEF, async { answer.await.map_err(lost)? })
            .await
    }

    async fn take_turn<R: Request>(self) {
        let line = R::line(&self.lines);
        let _turn = line.turn.lock().await;
        let (batch, replies) = line.take();
        if batch.is_empty() {
            return;
        }
        let answers = match transaction!(self, db => R::serve(db, &batch).await) {
            Ok(answers) => answers.into_iter().map(Ok).collect(),
            Err(error) => vec![Err(error); batch.len()],
        };

        let mut rest = batch.into_iter().zip(replies);
        for (answer, (_, reply)) in answers.into_iter().zip(&mut rest) {
            // A caller that has just gone will repeat its call, which is safe.
            let _ = reply.send(answer);
        }
        let mut waiting = line.waiting.lock().unwrap();
        rest.rev().for_each(|request| waiting.push_front(request));
    }
}
