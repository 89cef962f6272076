//! What the coordinator and the worker share: logs and signals.

use std::{
    io::{self, IsTerminal},
    process::ExitCode,
};

use clap::ValueEnum;
use tokio::signal::unix::{SignalKind, signal};
use tokio_util::sync::CancellationToken;
use tracing::Level;
use tracing_subscriber::{filter::Targets, fmt, prelude::*};

/// How to log.
#[derive(Clone, Copy, clap::Args)]
pub struct Logs {
    /// How to write logs, which go to standard error
    #[arg(
        long,
        value_name = "FORMAT",
        env = "PELLSWEEP_LOG_FORMAT",
        default_value = "text",
        ignore_case = true
    )]
    log_format: Format,
    /// The least that is logged: error, warn, info or debug
    #[arg(
        long,
        value_name = "LEVEL",
        env = "PELLSWEEP_LOG_LEVEL",
        default_value = "info"
    )]
    log_level: Level,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    Text,
    Json,
}

impl Logs {
    /// For a command that ends by itself.
    pub const WARNINGS: Self = Self {
        log_format: Format::Text,
        log_level: Level::WARN,
    };

    /// Starts logging.
    pub fn start(self) {
        // Libraries stay silent at every level: some would log headers, and so tokens. The
        // database's own warnings are let through, since a migration may have one to give.
        let ours = tracing_subscriber::registry().with(
            Targets::new()
                .with_target("pellsweep", self.log_level)
                .with_target("sqlx::postgres::notice", Level::WARN),
        );
        let layer = fmt::layer()
            .with_writer(io::stderr)
            .with_target(false)
            .log_internal_errors(false);
        match self.log_format {
            Format::Text => ours
                .with(layer.with_ansi(io::stderr().is_terminal()))
                .init(),
            Format::Json => ours.with(layer.json().flatten_event(true)).init(),
        }
    }

    /// Ends with an error. A reader of JSON logs gets it as JSON.
    pub fn fail(self, error: anyhow::Error) -> anyhow::Result<ExitCode> {
        if self.log_format == Format::Text {
            return Err(error);
        }
        tracing::error!("{error:#}");
        Ok(ExitCode::FAILURE)
    }
}

/// A token that is cancelled by SIGTERM or Ctrl-C. A second Ctrl-C ends the process at once.
pub fn shutdown_signal() -> io::Result<CancellationToken> {
    let (mut terminate, mut interrupt) = (
        signal(SignalKind::terminate())?,
        signal(SignalKind::interrupt())?,
    );
    let shutdown = CancellationToken::new();
    let token = shutdown.clone();
    tokio::spawn(async move {
        loop {
            // Schedulers repeat SIGTERM, and only a person presses Ctrl-C twice.
            let is_interrupt = tokio::select! {
                _ = terminate.recv() => false,
                _ = interrupt.recv() => true,
            };
            if is_interrupt && token.is_cancelled() {
                std::process::exit(1);
            }
            tracing::info!("stopping");
            token.cancel();
        }
    });
    Ok(shutdown)
}
