//! `invite` and `revoke`.

use std::{
    io::Write,
    path::{Path, PathBuf},
};

use anyhow::Context;
use pellsweep_coordinator::{KeyPin, fingerprint, key_pin, pasted_command};
use pellsweep_protocol::{Address, JoinString, Token};
use tempfile::NamedTempFile;

use super::{database::Database, worker::read_join_file};
use crate::output;

#[derive(clap::Args)]
pub struct InviteArgs {
    /// The coordinator as workers reach it; give several, and a worker moves on when one fails
    #[arg(long, value_name = "HOST:PORT", required = true, value_delimiter = ',')]
    address: Vec<Address>,
    /// What `revoke` will call the invitation [default: invite-1, invite-2, …]
    #[arg(long, value_parser = super::name)]
    name: Option<String>,
    /// Write the string to this file, unless it holds a valid one; an invitation of the same name is replaced
    #[arg(long, value_name = "FILE")]
    join_file: Option<PathBuf>,
    #[command(flatten)]
    database: Database,
}

pub async fn invite(args: InviteArgs) -> anyhow::Result<()> {
    let store = args.database.open_or_set_up().await?;
    let fingerprint = fingerprint(&store).await?;
    let join = JoinString {
        addresses: args.address,
        fingerprint,
        token: Token::random(),
    };
    let Some(path) = args.join_file else {
        let pin = key_pin(&store).await?;
        let name = store
            .invite(args.name.as_deref(), join.token.hash(), false)
            .await?;
        output::print(join.reveal())?;
        output::note(instructions(&name, &join, &pin));
        return Ok(());
    };

    let old = if path.is_file() && path.metadata()?.len() > 0 {
        let advice = "it is left as it is: remove it, or choose another file";
        Some(read_join_file(&path).map_err(|error| anyhow::anyhow!("{error:#}; {advice}"))?)
    } else {
        None
    };
    if let Some(old) = old
        && (&old.addresses, old.fingerprint) == (&join.addresses, join.fingerprint)
        && store.is_invited(old.token.hash()).await?
    {
        output::note(format_args!(
            "{} already holds a valid join string",
            path.display()
        ));
        return Ok(());
    }
    // The file is written first, so that a folder that cannot be written costs nobody their token.
    let cannot_write = || format!("cannot write {}", path.display());
    let file = private_file_beside(&path, &join).with_context(cannot_write)?;
    let name = store
        .invite(args.name.as_deref(), join.token.hash(), true)
        .await?;
    file.persist(&path)
        .map_err(|error| error.error)
        .with_context(cannot_write)?;
    output::note(format_args!(
        "wrote the invitation {name:?} to {}",
        path.display()
    ));
    Ok(())
}

fn private_file_beside(path: &Path, join: &JoinString) -> std::io::Result<NamedTempFile> {
    if path.exists() && !path.is_file() {
        return Err(std::io::Error::other("it is no regular file"));
    }
    let mut file = NamedTempFile::new_in(path.parent().unwrap_or(Path::new(".")))?;
    writeln!(file, "{}", join.reveal())?;
    file.as_file().sync_all()?;
    Ok(file)
}

fn instructions(name: &str, join: &JoinString, pin: &KeyPin) -> String {
    let command = pasted_command(join, pin);
    let join = join.reveal();
    format!(
        "\nThis is the invitation {name:?}. It is a secret, is shown only now, and serves any number of machines.\n\
         \nOn a Linux machine with only sh and curl, paste:\n  {command}\n\
         \nOn a machine with pellsweep, paste:\n  PELLSWEEP_JOIN='{join}' pellsweep worker\n\
         \nOn a machine with its Docker image:\n  docker run -d --restart unless-stopped --cpu-shares 2 \
         --hostname \"$(hostname)\" -e PELLSWEEP_JOIN='{join}' pellsweep worker"
    )
}

#[derive(clap::Args)]
pub struct RevokeArgs {
    /// The invitation
    #[arg(value_parser = super::name)]
    name: String,
    #[command(flatten)]
    database: Database,
}

pub async fn revoke(RevokeArgs { name, database }: RevokeArgs) -> anyhow::Result<()> {
    database.open().await?.revoke(&name).await?;
    output::print(format_args!("revoked {name:?}"))
}
