//! Joining by one pasted command. It fetches `join.sh`, which fetches this very binary.
//!
//! People keep their lines across upgrades. So the path `/join` stays, and its script may rely on
//! no more than the line has always given it.

use std::{
    collections::HashMap,
    env, io,
    sync::{Arc, Mutex},
    time::Instant,
};

use axum::{
    Extension, Router,
    body::Bytes,
    extract::State,
    http::StatusCode,
    response::{IntoResponse, Response},
    routing::get,
};
use pellsweep_protocol::JoinString;
use pellsweep_store::{Refusal, Store};
use tokio::sync::OnceCell;
use tonic::{Code, Status};

use crate::{
    allowance::{Allowance, Limit},
    auth::{Authenticator, TokenHash},
    grpc_status::status,
    identity::KeyPin,
};

/// Downloads of the binary with one token.
const DOWNLOADS_PER_TOKEN: Limit = Limit {
    per_second: 0.5,
    at_once: 30.0,
};

/// The command that makes a worker of a machine with only `sh` and `curl`.
///
/// - With `--pinnedpubkey`, curl sends nothing to a server with another key. `-k` turns off only
///   the check by authorities, and `-q` the user's `.curlrc`.
/// - Shells have `echo` built in, so the token is on no program's command line.
/// - The quotes let any shell take the command, and keep a part of it from running.
/// - Workers use no proxy, so curl must not either.
pub fn pasted_command(join: &JoinString, pin: &KeyPin) -> String {
    let addresses = Vec::from_iter(join.addresses.iter().map(|one| format!("\"{one}\"")));
    format!(
        "echo 'j=\"{}\"; \
         get() {{ echo \"Authorization: Bearer ${{j##*/}}\" | \
         curl -q -gsSk --pinnedpubkey {} --noproxy \"*\" -H @- \"$@\"; }}; \
         for a in {}; do s=$(get -m 20 \"https://$a/join\") && eval \"$s\"; done; exit 1' | sh",
        join.reveal(),
        pin.as_str(),
        addresses.join(" ")
    )
}

struct Downloads {
    store: Store,
    allowances: Mutex<HashMap<TokenHash, Allowance>>,
    binary: OnceCell<Bytes>,
}

pub(crate) fn router(store: Store, authenticator: &Arc<Authenticator>) -> Router {
    let downloads = Arc::new(Downloads {
        store,
        allowances: Mutex::default(),
        binary: OnceCell::new(),
    });
    let routes = Router::new()
        .route("/join", get(script))
        .route("/join/pellsweep", get(binary))
        .with_state(downloads);
    authenticator.guard(routes, refusal)
}

/// The line runs whatever its coordinator answers, so a refusal is a command that gives the reason.
fn refusal(status: Status) -> Response {
    let code = match status.code() {
        Code::Unauthenticated => StatusCode::UNAUTHORIZED,
        Code::ResourceExhausted => StatusCode::TOO_MANY_REQUESTS,
        _ => StatusCode::SERVICE_UNAVAILABLE,
    };
    let reason = quoted(&format!("pellsweep: {}", status.message()));
    (code, format!("echo {reason} >&2\n")).into_response()
}

/// The text as one word of a shell.
fn quoted(text: &str) -> String {
    format!("'{}'", text.replace('\'', r"'\''"))
}

async fn script(
    State(downloads): State<Arc<Downloads>>,
    Extension(token): Extension<TokenHash>,
) -> Result<String, Response> {
    downloads.expect_invited(token).await.map_err(refusal)?;
    let system = rustix::system::uname();
    let kind = [system.sysname(), system.machine()].map(|word| word.to_string_lossy());
    let script = include_str!("join.sh");
    Ok(format!("served_kind={}\n{script}", quoted(&kind.join(" "))))
}

async fn binary(
    State(downloads): State<Arc<Downloads>>,
    Extension(token): Extension<TokenHash>,
) -> Result<Bytes, Response> {
    downloads.binary_for(token).await.map_err(refusal)
}

impl Downloads {
    /// The authenticator remembers a token that has been revoked since.
    async fn expect_invited(&self, token: TokenHash) -> Result<(), Status> {
        let is_invited = self.store.is_invited(token.0).await.map_err(status)?;
        is_invited
            .then_some(())
            .ok_or_else(|| status(Refusal::Token.into()))
    }

    fn spend(&self, token: TokenHash) -> Result<(), Status> {
        let mut allowances = self.allowances.lock().unwrap();
        let allowance = allowances
            .entry(token)
            .or_insert_with(|| Allowance::new(DOWNLOADS_PER_TOKEN));
        allowance.spend(Instant::now()).map_err(|_| {
            Status::resource_exhausted(format!(
                "the limit is {} downloads a minute for one invitation",
                DOWNLOADS_PER_TOKEN.per_second * 60.0
            ))
        })
    }

    async fn binary_for(&self, token: TokenHash) -> Result<Bytes, Status> {
        self.expect_invited(token).await?;
        self.spend(token)?;
        let binary = self.binary.get_or_try_init(own_binary).await;
        binary.cloned().map_err(|error| {
            Status::unavailable(format!("the coordinator cannot read its binary: {error}"))
        })
    }
}

async fn own_binary() -> io::Result<Bytes> {
    // This path leads to the running binary even after an upgrade has replaced its file.
    let path = match env::consts::OS {
        "linux" => "/proc/self/exe".into(),
        _ => env::current_exe()?,
    };
    Ok(tokio::fs::read(path).await?.into())
}
