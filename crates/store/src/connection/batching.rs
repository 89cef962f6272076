//! Serving the requests that a [batcher](super::batcher) has gathered, in one transaction.

use tokio::sync::oneshot;

use super::{
    batcher::Request,
    session::{BRIEF, connected},
};
use crate::{Error, Result, Store};

impl Store {
    /// Waits for the answer to a request. If its transaction fails, all in it get that error.
    pub(crate) async fn in_batch<R: Request>(&self, request: R) -> Result<R::Answer> {
        let (reply, answer) = oneshot::channel();
        let batcher = self.batchers.of::<R>();
        batcher.waiting.lock().unwrap().push_back((request, reply));
        // Each request brings one turn, and each turn answers at least one request, so none is left
        // over. A turn is a task of its own, since its caller may give up while others wait for it.
        tokio::spawn(self.apart().take_turn::<R>());
        let lost = |_| Error::Interrupted("the request was not answered".into());
        self.within(BRIEF, async { answer.await.map_err(lost)? })
            .await
    }

    async fn take_turn<R: Request>(self) {
        let batcher = self.batchers.of::<R>();
        let _turn = batcher.turn.lock().await;
        let (batch, replies) = batcher.take();
        if batch.is_empty() {
            return;
        }
        let answers = match connected!(self, BRIEF, Some(R::BEGIN), db => R::serve(db, &batch).await)
        {
            Ok(answers) => answers.into_iter().map(Ok).collect(),
            Err(error) => vec![Err(error); batch.len()],
        };

        let mut rest = batch.into_iter().zip(replies);
        for (answer, (_, reply)) in answers.into_iter().zip(&mut rest) {
            // A caller that has just gone will repeat its call, which is safe.
            let _ = reply.send(answer);
        }
        let mut waiting = batcher.waiting.lock().unwrap();
        rest.rev().for_each(|request| waiting.push_front(request));
    }
}
