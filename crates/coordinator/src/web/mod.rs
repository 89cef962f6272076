//! The status page, the metrics and the health check. All of it is read-only.
//!
//! The page is rendered here and holds no script. Templates escape every value, so a name that a
//! user chose stays text. However many visitors there are, they use at most four connections.

mod cache;
mod chart;
mod format;
mod frontier;
mod metrics;
mod page;
mod sections;

use std::{sync::Arc, time::Duration};

use axum::{
    Router,
    extract::{Query, State},
    http::{HeaderValue, StatusCode, header},
    middleware::map_response,
    response::{Html, IntoResponse, Response},
    routing::get,
};
use pellsweep_store::{Store, page::Snapshot};
use serde::Deserialize;
use tokio::{sync::Semaphore, time::timeout};

use cache::Cache;
use sections::lookup::{self, Answer};

const CACHE_FOR: Duration = Duration::from_secs(2);
const LOOKUPS_AT_ONCE: usize = 2;
const LOOKUP_WAIT: Duration = Duration::from_secs(5);
const UNREACHABLE: &str = "the database does not answer\n";

struct Site {
    store: Store,
    snapshot: Cache<Snapshot>,
    health: Cache<()>,
    lookups: Semaphore,
}

pub(crate) fn router(store: Store) -> Router {
    let site = Site {
        store,
        snapshot: Cache::new(CACHE_FOR),
        health: Cache::new(CACHE_FOR),
        lookups: Semaphore::new(LOOKUPS_AT_ONCE),
    };
    let asset = |kind, body| get(async move || ([(header::CONTENT_TYPE, kind)], body));
    Router::new()
        .route("/", get(status_page))
        .route("/metrics", get(metrics))
        .route("/healthz", get(health))
        .route(
            "/style.css",
            asset("text/css; charset=utf-8", include_str!("assets/style.css")),
        )
        .route(
            "/icon.svg",
            asset("image/svg+xml", include_str!("assets/icon.svg")),
        )
        .fallback((
            StatusCode::NOT_FOUND,
            "no such page: try /, /metrics or /healthz\n",
        ))
        .layer(map_response(add_headers))
        .with_state(Arc::new(site))
}

async fn add_headers(mut response: Response) -> Response {
    let policy =
        "default-src 'none'; style-src 'self'; img-src 'self'; form-action 'self'; base-uri 'none'";
    for (name, value) in [
        (header::CONTENT_SECURITY_POLICY, policy),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::CACHE_CONTROL, "no-cache"),
    ] {
        response
            .headers_mut()
            .insert(name, HeaderValue::from_static(value));
    }
    response
}

#[derive(Deserialize)]
struct Request {
    #[serde(default)]
    b: String,
    /// Present, with any value, to keep the page from reloading.
    paused: Option<String>,
}

async fn status_page(State(site): State<Arc<Site>>, Query(request): Query<Request>) -> Response {
    let Some(snapshot) = site.snapshot.get(site.store.snapshot()).await else {
        return (StatusCode::SERVICE_UNAVAILABLE, Html(page::unreachable().0)).into_response();
    };
    let answer = site.look_up(&request.b).await;
    let status = match answer {
        Some(Answer::Invalid(_)) => StatusCode::BAD_REQUEST,
        Some(Answer::Unavailable) => StatusCode::SERVICE_UNAVAILABLE,
        _ => StatusCode::OK,
    };
    let reload = answer.is_none() && request.paused.is_none();
    let lookup = (snapshot.status.has_main() || answer.is_some())
        .then(|| lookup::section(&request.b, answer.as_ref()));
    let page = page::status(&snapshot, lookup, reload);
    (status, Html(page.0)).into_response()
}

impl Site {
    /// `None` if nothing was asked.
    async fn look_up(&self, text: &str) -> Option<Answer> {
        if text.trim().is_empty() {
            return None;
        }
        let b = match lookup::parse(text) {
            Ok(b) => b,
            Err(why) => return Some(Answer::Invalid(why)),
        };
        let Ok(_turn) = timeout(LOOKUP_WAIT, self.lookups.acquire()).await else {
            return Some(Answer::Unavailable);
        };
        let found = cache::logged(self.store.look_up(b).await);
        Some(found.map_or(Answer::Unavailable, |found| Answer::Found(b, found)))
    }
}

async fn metrics(State(site): State<Arc<Site>>) -> Response {
    let kind = [(
        header::CONTENT_TYPE,
        "text/plain; version=0.0.4; charset=utf-8",
    )];
    match site.snapshot.get(site.store.snapshot()).await {
        Some(snapshot) => (kind, metrics::render(&snapshot)).into_response(),
        None => (StatusCode::SERVICE_UNAVAILABLE, UNREACHABLE).into_response(),
    }
}

async fn health(State(site): State<Arc<Site>>) -> (StatusCode, &'static str) {
    match site.health.get(site.store.answers()).await {
        Some(_) => (StatusCode::OK, "ok\n"),
        None => (
            StatusCode::SERVICE_UNAVAILABLE,
            "the database does not answer, or a command holds it up\n",
        ),
    }
}
