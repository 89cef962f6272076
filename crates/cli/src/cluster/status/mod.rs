//! `status`.

mod layout;
mod text;
mod workloads;

use std::{
    io::{self, IsTerminal},
    time::Duration,
};

use super::database::Database;
use crate::output;
use text::describe;

const WATCH_INTERVAL: Duration = Duration::from_secs(2);
const CLEAR_SCREEN: &str = "\x1b[H\x1b[2J";

#[derive(clap::Args)]
pub struct Args {
    /// Show it anew every two seconds
    #[arg(long)]
    watch: bool,
    /// Print one line of JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    database: Database,
}

pub async fn run(args: Args) -> anyhow::Result<()> {
    let store = args.database.open().await?;
    loop {
        match store.status().await {
            Ok(status) if args.json => output::print_json(&status)?,
            Ok(status) if args.watch && io::stdout().is_terminal() => {
                output::print(CLEAR_SCREEN.to_owned() + &describe(&status))?
            }
            Ok(status) => output::print(describe(&status))?,
            Err(error) if args.watch => output::note(error),
            Err(error) => return Err(error.into()),
        }
        if !args.watch {
            return Ok(());
        }
        tokio::time::sleep(WATCH_INTERVAL).await;
    }
}
