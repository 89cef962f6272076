//! Which database is meant, and the first connection to it, whose failure must name its cause.

use std::{env, time::Duration};

use sqlx::{ConnectOptions, PgConnection, postgres::PgConnectOptions};
use tokio::time::timeout;
use url::Url;

use super::{password, tls};
use crate::{Error, Result};

pub(super) const CONNECT_LIMIT: Duration = Duration::from_secs(6);

const REJECTED_BY_PG_HBA: &str = "28000";
const WRONG_PASSWORD: &str = "28P01";

/// libpq's parameters and variables that guard a connection, and that the driver skips in silence.
const UNSUPPORTED: [(&str, &str); 7] = [
    ("channel_binding", "PGCHANNELBINDING"),
    ("require_auth", "PGREQUIREAUTH"),
    ("gssencmode", "PGGSSENCMODE"),
    ("sslcrl", "PGSSLCRL"),
    ("sslcrldir", "PGSSLCRLDIR"),
    ("ssl_min_protocol_version", "PGSSLMINPROTOCOLVERSION"),
    ("service", "PGSERVICE"),
];

/// A database's URL, with libpq's variables for what it leaves out.
pub(super) struct Target {
    url: Url,
}

impl Target {
    pub(super) fn parse(url: &str) -> Result<Self> {
        let url = url.trim();
        if !url.starts_with("postgres://") && !url.starts_with("postgresql://") {
            return Err(Error::Url);
        }
        let url = url.parse().map_err(|_| Error::Url)?;
        Ok(Self { url })
    }

    /// The URL's last parameter with one of these names.
    fn parameter(&self, names: &[&str]) -> Option<String> {
        let pairs = self.url.query_pairs();
        let (_, value) = pairs.filter(|(key, _)| names.contains(&&**key)).last()?;
        Some(value.into_owned())
    }

    /// The parameter, or else the variable. An empty one counts as none.
    fn setting(&self, names: &[&str], variable: &str) -> Option<String> {
        let value = self.parameter(names).or_else(|| env::var(variable).ok());
        value.filter(|value| !value.is_empty())
    }

    /// Connects once, and returns the options that did it.
    pub(super) async fn connect(&self) -> Result<(PgConnectOptions, PgConnection)> {
        let tls = tls::Settings {
            mode: tls::mode(self.setting(&["sslmode", "ssl-mode"], "PGSSLMODE"))?,
            root: self.setting(&["sslrootcert", "ssl-root-cert", "ssl-ca"], "PGSSLROOTCERT"),
            certificate: self.setting(&["sslcert", "ssl-cert"], "PGSSLCERT"),
            key: self.setting(&["sslkey", "ssl-key"], "PGSSLKEY"),
        };
        let options = PgConnectOptions::from_url(&self.url)
            .map_err(|_| Error::Url)?
            .application_name("pellsweep")
            // PgBouncer refuses it as a parameter of the start-up. Each session sets it instead.
            .extra_float_digits(None)
            .disable_statement_logging();
        let (first, second) = tls.choices(options)?;
        self.warn_of_unsupported();

        let failure = match attempt(&first).await {
            Ok(connection) => return Ok((first, connection)),
            Err(failure) => failure,
        };
        // The server may let us in only with TLS, or only without.
        let (options, failure) = match second.filter(|_| has_code(&failure, REJECTED_BY_PG_HBA)) {
            None => (first, failure),
            Some(second) => match attempt(&second).await {
                Ok(connection) => return Ok((second, connection)),
                Err(later) if has_code(&later, WRONG_PASSWORD) => (second, later),
                Err(_) => (first, failure),
            },
        };
        Err(self.explain(&options, failure))
    }

    fn warn_of_unsupported(&self) {
        for (name, variable) in UNSUPPORTED {
            let is_demand = |value: &String| !["disable", "prefer"].contains(&value.as_str());
            if self.setting(&[name], variable).filter(is_demand).is_some() {
                tracing::warn!("the database's setting {name} is not supported, and has no effect");
            }
        }
    }

    fn explain(&self, options: &PgConnectOptions, failure: sqlx::Error) -> Error {
        let is_given = self.url.password().is_some() || self.parameter(&["password"]).is_some();
        match failure.as_database_error() {
            Some(refusal) if has_code(&failure, WRONG_PASSWORD) && !is_given => Error::Access {
                place: place(options),
                cause: format!("{}: {}", refusal.message(), password::origin(options)),
            },
            _ => explain(options, failure),
        }
    }
}

fn has_code(error: &sqlx::Error, code: &str) -> bool {
    let found = error.as_database_error().and_then(|error| error.code());
    found.as_deref() == Some(code)
}

/// Connects once, with options that have worked before.
pub(super) async fn open(options: &PgConnectOptions) -> Result<PgConnection> {
    let connected = Box::pin(attempt(options)).await;
    connected.map_err(|failure| explain(options, failure))
}

async fn attempt(options: &PgConnectOptions) -> sqlx::Result<PgConnection> {
    let late = format!("no answer in {} seconds", CONNECT_LIMIT.as_secs());
    let connected = timeout(CONNECT_LIMIT, options.connect()).await;
    connected.unwrap_or_else(|_| Err(std::io::Error::other(late).into()))
}

/// The error for a failed [`attempt`].
fn explain(options: &PgConnectOptions, failure: sqlx::Error) -> Error {
    let place = place(options);
    if let Some(cause) = tls::explain(options, &failure) {
        return Error::Access { place, cause };
    }
    match failure.into() {
        Error::Interrupted(cause) => Error::Unreachable { place, cause },
        other => other,
    }
}

pub(super) fn place(options: &PgConnectOptions) -> String {
    match options.get_socket() {
        Some(socket) => socket.display().to_string(),
        None => format!("{}:{}", options.get_host(), options.get_port()),
    }
}
