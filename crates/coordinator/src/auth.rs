//! Tokens and rates, checked before a request's body is read.
//!
//! This only saves work. The store looks the token up again in each call, so a revocation
//! takes effect at once.

use std::{
    collections::HashMap,
    net::IpAddr,
    sync::{Arc, Mutex},
    time::Instant,
};

use axum::{
    Router,
    extract::{Request, State},
    middleware::{self, Next},
    response::Response,
};
use pellsweep_protocol::Token;
use pellsweep_store::{Refusal, Store};
use tonic::{Code, Status, transport::server::TlsConnectInfo};

use crate::{
    allowance::{Allowance, Limit},
    grpc_status::status,
    listener::Peer,
};

/// Calls with one token, whichever workers share it.
const CALLS_PER_TOKEN: Limit = Limit {
    per_second: 2000.0,
    at_once: 4000.0,
};
/// Calls from one address with tokens that turn out not to be valid.
const GUESSES_PER_ADDRESS: Limit = Limit {
    per_second: 10.0,
    at_once: 20.0,
};
/// The addresses remembered.
const ADDRESSES: usize = 10_000;

/// The hash of the token that a request came with.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct TokenHash(pub [u8; 32]);

/// How a refusal is put to the caller.
type Answer = fn(Status) -> Response;

pub(crate) struct Authenticator {
    store: Store,
    tokens: Mutex<HashMap<TokenHash, Allowance>>,
    addresses: Mutex<HashMap<IpAddr, Allowance>>,
}

async fn authenticate(
    State((authenticator, answer)): State<(Arc<Authenticator>, Answer)>,
    mut request: Request,
    next: Next,
) -> Response {
    let token = request
        .headers()
        .get("authorization")
        .and_then(|value| Token::from_header(value.as_bytes()));
    let peer = request
        .extensions()
        .get::<TlsConnectInfo<Arc<Peer>>>()
        .map(|info| info.get_ref().clone());
    let (Some(token), Some(peer)) = (token, peer) else {
        return answer(Status::unauthenticated(
            "the call has no token: join with the string that `pellsweep invite` prints",
        ));
    };
    let hash = TokenHash(token.hash());
    if let Err(refusal) = authenticator.check(hash, peer.address).await {
        return answer(refusal);
    }
    peer.admit();
    request.extensions_mut().insert(hash);
    let response = next.run(request).await;
    if Status::from_header_map(response.headers())
        .is_some_and(|status| status.code() == Code::Unauthenticated)
    {
        authenticator.tokens.lock().unwrap().remove(&hash);
    }
    response
}

impl Authenticator {
    pub(crate) fn new(store: Store) -> Arc<Self> {
        Arc::new(Self {
            store,
            tokens: Mutex::default(),
            addresses: Mutex::default(),
        })
    }

    /// Checks the token of each request on these routes.
    pub(crate) fn guard(self: &Arc<Self>, routes: Router, answer: Answer) -> Router {
        let state = (self.clone(), answer);
        routes.layer(middleware::from_fn_with_state(state, authenticate))
    }

    async fn check(&self, hash: TokenHash, from: IpAddr) -> Result<(), Status> {
        if let Some(allowance) = self.tokens.lock().unwrap().get_mut(&hash) {
            return allowance.spend(Instant::now());
        }
        self.with_guesses(from, |guesses| guesses.spend(Instant::now()))?;
        if !self.store.is_invited(hash.0).await.map_err(status)? {
            tracing::warn!(%from, "refusing an unknown or revoked token");
            return Err(status(Refusal::Token.into()));
        }
        self.with_guesses(from, Allowance::refund);
        self.tokens
            .lock()
            .unwrap()
            .entry(hash)
            .or_insert_with(|| Allowance::new(CALLS_PER_TOKEN));
        Ok(())
    }

    fn with_guesses<T>(&self, from: IpAddr, change: impl FnOnce(&mut Allowance) -> T) -> T {
        let mut addresses = self.addresses.lock().unwrap();
        if addresses.len() >= ADDRESSES {
            addresses.clear();
        }
        change(
            addresses
                .entry(from)
                .or_insert_with(|| Allowance::new(GUESSES_PER_ADDRESS)),
        )
    }
}
