//! What can go wrong.

/// The result of a call on the store.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a call on the store failed. Each message is one line that names the cause.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The URL cannot be read. The text never repeats it, since it may hold a password.
    #[error("the database URL is not of the form postgres://USER:PASSWORD@HOST:PORT/DATABASE")]
    Url,
    /// Nothing answered, or the server is starting. Trying again may help.
    #[error("cannot reach the database at {place}: {cause}")]
    Unreachable {
        /// The host and port.
        place: String,
        /// What happened.
        cause: String,
    },
    /// The server answers, but cannot be used with these settings. Waiting does not help.
    #[error("cannot use the database at {place}: {cause}")]
    Access {
        /// The host and port.
        place: String,
        /// What is wrong, and what to do about it.
        cause: String,
    },
    /// The schema is missing, or is not the one that this build knows.
    #[error("{0}")]
    Schema(String),
    /// The request makes no sense as things stand, and changed nothing.
    #[error("{0}")]
    Invalid(String),
    /// The worker is not let in.
    #[error("{0}")]
    Refused(Refusal),
    /// Another transaction moved the range meanwhile. Trying again helps.
    #[error("the range was being moved by another transaction")]
    Contended,
    /// Another session held a lock for too long, or won a race for one. Trying again may help.
    #[error("the database was interrupted: {0}, as another session holds a lock")]
    Blocked(String),
    /// The connection broke. Trying again may help.
    #[error("the database was interrupted: {0}")]
    Interrupted(String),
    /// A statement failed.
    #[error("database error: {0}")]
    Sql(String),
}

impl Error {
    /// Whether the same call may succeed later.
    pub fn is_passing(&self) -> bool {
        matches!(
            self,
            Self::Unreachable { .. } | Self::Blocked(_) | Self::Interrupted(_) | Self::Contended
        )
    }
}

/// Why a worker is not let in. Asking again does not help.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Refusal {
    /// The token is unknown or revoked.
    #[error("the token is unknown or has been revoked: ask the operator for a new join string")]
    Token,
    /// The worker is barred, for this reason.
    #[error(
        "this worker is barred because {0}: check the machine, then ask the operator to run `pellsweep unbar`"
    )]
    Barred(String),
    /// The solver's version is barred.
    #[error("solver version {0} is barred from this cluster: install another version of pellsweep")]
    Version(String),
    /// The invitation has been used under this many names.
    #[error(
        "this join string has been used by {0} workers, which is the limit: ask the operator for another"
    )]
    Crowded(i64),
    /// A new worker's name could deceive whoever reads it, for this reason.
    #[error("a new worker's name may not {0}: choose another with --name")]
    Name(&'static str),
    /// The lease does not exist, or is another worker's.
    #[error("this worker was given no such lease")]
    NoSuchLease,
}

impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Self {
        Self::Refused(refusal)
    }
}

impl From<sqlx::Error> for Error {
    fn from(error: sqlx::Error) -> Self {
        let has_code = |classes: &[&str]| {
            let code = error.as_database_error().and_then(|cause| cause.code());
            code.is_some_and(|code| classes.iter().any(|class| code.starts_with(class)))
        };
        match &error {
            // Deadlocks and lock time-outs.
            _ if has_code(&["40P01", "55P03"]) => Self::Blocked(describe(&error)),
            sqlx::Error::Io(_) => Self::Interrupted(describe(&error)),
            // Connection failures, rollbacks, shortages, shutdowns, idle transactions.
            _ if has_code(&["08", "40", "53", "57", "25P03"]) => {
                Self::Interrupted(describe(&error))
            }
            _ => Self::Sql(describe(&error)),
        }
    }
}

/// The cause alone, without the driver's preamble or the server's source line.
fn describe(error: &sqlx::Error) -> String {
    match error {
        sqlx::Error::Database(error) => error.message().to_owned(),
        sqlx::Error::Io(error) => error.to_string(),
        _ => error.to_string(),
    }
}
