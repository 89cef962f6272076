//! `import`.

use std::{
    fs::File,
    io::{self, Read},
    path::{Path, PathBuf},
};

use anyhow::{Context, ensure};
use pellsweep_input::printable;
use pellsweep_protocol::limits;
use pellsweep_results::{Entry, Record};
use pellsweep_store::{ImportFile, ImportLine, Imported};
use sha2::{Digest, Sha256};

use super::database::Database;
use crate::{args, local, output};

/// With "import:" before it, a file's name must still do as that of a worker.
const NAME_CHARS: usize = limits::NAME_CHARS - "import:".len();

#[derive(clap::Args)]
pub struct Args {
    /// Files from `sweep --out`, `merge` or `export`
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Pass over a file that has been imported before, even if it was requeued since
    #[arg(long)]
    once: bool,
    /// Threads for the checks [default: every core]
    #[arg(long, value_name = "N", value_parser = args::threads, allow_hyphen_values = true)]
    threads: Option<usize>,
    #[command(flatten)]
    database: Database,
}

pub async fn run(args: Args) -> anyhow::Result<()> {
    // Before the checks, which take long.
    let store = args.database.open_or_set_up().await?;
    let (mut paths, mut files) = (Vec::new(), Vec::<ImportFile>::new());
    for path in args.files {
        let sha256 =
            hash(&path).with_context(|| format!("cannot read results from {}", path.display()))?;
        if args.once && store.was_imported(sha256).await? {
            output::print(format_args!("{} was imported before", name(&path)))?;
        } else if files.iter().all(|file| file.sha256 != sha256) {
            files.push(ImportFile {
                name: name(&path),
                sha256,
                lines: Vec::new(),
            });
            paths.push(path);
        }
    }
    if files.is_empty() {
        return Ok(());
    }

    let threads = args.threads.unwrap_or(0);
    let checking = move || read_checked(&paths, &mut files, threads).map(|()| files);
    let files = tokio::task::spawn_blocking(checking)
        .await?
        .context("nothing was imported")?;
    let (outcomes, withheld) = store.import(&files).await.context("nothing was imported")?;
    // What is withheld of a file stands under its own line, and that of earlier files above them all.
    let print_withheld = |is_of: &dyn Fn(&str) -> bool| {
        let mut those = withheld.iter().filter(|lines| is_of(&lines.file));
        those.try_for_each(|lines| output::print(super::withheld::describe(lines)))
    };
    print_withheld(&|name| files.iter().all(|file| file.name != name))?;
    for (place, (file, outcome)) in files.iter().zip(outcomes).enumerate() {
        output::print(describe(file, outcome))?;
        if files[place + 1..]
            .iter()
            .all(|later| later.name != file.name)
        {
            print_withheld(&|name| name == file.name)?;
        }
    }
    Ok(())
}

/// Fills in the lines of the files, if they all pass.
fn read_checked(paths: &[PathBuf], files: &mut [ImportFile], threads: usize) -> anyhow::Result<()> {
    for checked in local::checked_files(paths, threads)? {
        let (path, number) = (checked.path, checked.entry.line);
        let line = line(checked.entry, checked.is_recounted)
            .with_context(|| format!("{}, line {number}", path.display()))?;
        let place = paths
            .iter()
            .position(|given| given.to_string_lossy() == path.to_string_lossy());
        files[place.context("a line comes from no file")?]
            .lines
            .push(line);
    }
    for (path, file) in paths.iter().zip(files) {
        ensure!(
            hash(path)? == file.sha256,
            "{} changed while it was being checked",
            path.display()
        );
    }
    Ok(())
}

fn line(Entry { line, record, .. }: Entry, is_recounted: bool) -> anyhow::Result<ImportLine> {
    let Record {
        mut result,
        solver_version,
        ..
    } = record;
    limits::check_name("the solver's version", &solver_version)?;
    for open in &mut result.undecided {
        open.reason = limits::reason(&open.reason);
    }
    result.round_as_in_a_file();
    Ok(ImportLine {
        number: line,
        is_recounted,
        evidence: pellsweep_verify::near_misses::evidence(&result)?,
        result,
        solver_version,
    })
}

fn name(path: &Path) -> String {
    let name = path
        .file_name()
        .unwrap_or(path.as_os_str())
        .to_string_lossy();
    let name: String = printable(&name).chars().take(NAME_CHARS).collect();
    name.trim().to_owned()
}

fn hash(path: &Path) -> anyhow::Result<[u8; 32]> {
    ensure!(
        path != Path::new("-") && path.metadata()?.is_file(),
        "it is not a regular file, and an import reads each file more than once"
    );
    let (mut file, mut hash, mut buffer) = (File::open(path)?, Sha256::new(), vec![0; 1 << 16]);
    loop {
        match file.read(&mut buffer) {
            Ok(0) => return Ok(hash.finalize().into()),
            Ok(count) => hash.update(&buffer[..count]),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error.into()),
        }
    }
}

fn describe(
    file: &ImportFile,
    Imported {
        added,
        known,
        overlapping,
    }: Imported,
) -> String {
    let mut text = format!(
        "{}: imported {}",
        file.name,
        output::counted(added, "range")
    );
    if known > 0 {
        text += &format!("; {known} finished already");
    }
    if overlapping > 0 {
        text += &format!(
            "; {overlapping} left out for overlapping finished ranges, so `submit` must fill what they leave open"
        );
    }
    text
}
