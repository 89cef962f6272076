//! Requests that wait together, so that one transaction can serve all that have gathered.
//!
//! A round trip to the database costs more than the row that it writes. A lone request is served at
//! once. The busier a batcher gets, the more share each transaction, and the less each one costs.

use std::{
    any::{Any, TypeId},
    collections::{HashMap, VecDeque},
    sync::{Arc, Mutex},
};

use sqlx::PgConnection;
use tokio::sync::oneshot;

use super::pool::Pool;
use crate::Result;

/// The most requests that one transaction serves.
const BATCH: usize = 256;

/// A kind of request with a batcher of its own.
pub(crate) trait Request: Send + Sync + Sized + 'static {
    type Answer: Clone + Send;

    /// The text that begins its transactions.
    const BEGIN: &str;

    /// Answers the first request and any number of the next, in order. The rest keep their places.
    /// No answer is passed on before the commit.
    fn serve(
        db: &mut PgConnection,
        batch: &[Self],
    ) -> impl Future<Output = Result<Vec<Self::Answer>>> + Send;
}

/// The batchers of this process, one for each kind of request.
pub(crate) struct Batchers {
    /// A connection for each batcher, so that none waits behind other calls.
    pub(super) pool: Pool,
    by_kind: Mutex<HashMap<TypeId, Arc<dyn Any + Send + Sync>>>,
}

impl Batchers {
    /// How many types implement [`Request`].
    pub(crate) const COUNT: usize = 4;

    pub(super) fn new(pool: Pool) -> Self {
        Self {
            pool,
            by_kind: Mutex::default(),
        }
    }

    pub(super) fn of<R: Request>(&self) -> Arc<Batcher<R>> {
        let mut by_kind = self.by_kind.lock().unwrap();
        let batcher = by_kind
            .entry(TypeId::of::<R>())
            .or_insert_with(|| Arc::new(Batcher::<R>::new()));
        batcher
            .clone()
            .downcast()
            .expect("each is kept under its own type")
    }
}

pub(super) struct Batcher<R: Request> {
    pub(super) waiting: Mutex<VecDeque<(R, Reply<R>)>>,
    pub(super) turn: tokio::sync::Mutex<()>,
}

type Reply<R> = oneshot::Sender<Result<<R as Request>::Answer>>;

impl<R: Request> Batcher<R> {
    fn new() -> Self {
        Self {
            waiting: Mutex::default(),
            turn: Default::default(),
        }
    }

    /// The next requests whose callers still wait.
    pub(super) fn take(&self) -> (Vec<R>, Vec<Reply<R>>) {
        let mut waiting = self.waiting.lock().unwrap();
        std::iter::from_fn(|| waiting.pop_front())
            .filter(|(_, reply)| !reply.is_closed())
            .take(BATCH)
            .unzip()
    }
}
