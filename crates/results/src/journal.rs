//! A results file that one sweep holds open, and only ever adds whole lines to.

use std::{
    fs::{self, File, TryLockError},
    io::{self, Write},
    os::unix::fs::MetadataExt,
    path::{Path, PathBuf},
};

use pellsweep_workload::{Range, RangeResult};

use crate::{Conflict, Contents, Entry, FileError, Merged, Record, merge, record::MAX_LINE_BYTES};

/// Why a sweep cannot use a file.
#[derive(Debug, thiserror::Error)]
pub enum JournalError {
    /// The system refused.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// It is a device or a pipe.
    #[error("it is not a regular file, so a sweep could not resume from it")]
    NotRegular,
    /// It is locked.
    #[error("another sweep is writing to it; wait for that one, or name another file")]
    Busy,
    /// It is gzipped.
    #[error("it is compressed, so lines cannot be added safely; unpack it with gunzip first")]
    Compressed,
    /// It holds something else.
    #[error("{0}; the file is left as it was")]
    NotUnderstood(FileError),
    /// Two of its lines cannot both stay.
    #[error(transparent)]
    Conflict(#[from] Conflict),
    /// It has lines that cover a part of this range of the sweep, or say something else of it.
    #[error("it has other lines for {0}")]
    OtherLines(String),
    /// It was replaced by one that cannot be used, and the sweep's lines were saved at this path.
    #[error("it was replaced during the sweep, whose lines are now in {}: {}", .0.display(), .1)]
    Replaced(PathBuf, Box<Self>),
    /// The record for this range could not be read back.
    #[error("the result for {0} lists too many open cases for one line; sweep narrower ranges")]
    LineTooLong(Range),
}

/// An open results file. The lock on it ends with the process, however that ends.
///
/// Editors and sync tools put a new file in the place of an old one. So before each line is added,
/// and at the end, whatever is then at the path gets the lines that it lacks.
#[derive(Debug)]
pub struct Journal {
    path: PathBuf,
    open: OpenFile,
    /// What was passed over when the file was opened. Its entries are in [`held`](Self::held).
    pub contents: Contents,
    /// What was done so that no value counts twice. The file itself keeps those lines. Tell the user.
    pub repairs: Vec<String>,
    /// The file must hold these two lists, which have each value once between them.
    held: Vec<Entry>,
    added: Vec<Record>,
}

impl Journal {
    /// Opens or creates the file, and drops a torn last line. A refused file is not changed.
    pub fn open(path: &Path) -> Result<Self, JournalError> {
        let (open, contents, Merged { entries, repairs }) = OpenFile::new(path)?;
        Ok(Self {
            path: path.into(),
            open,
            contents,
            repairs,
            held: entries,
            added: Vec::new(),
        })
    }

    /// What was dropped, passed over or counted once in the file of this name, for the user.
    pub fn notes(&self, name: &str) -> Vec<String> {
        let torn = (self.contents.torn.iter()).map(|line| {
            format!(
                "dropped line {} of {name}, which was cut short",
                line.number
            )
        });
        Vec::from_iter(
            torn.chain(self.contents.notes(name))
                .chain(self.repairs.clone()),
        )
    }

    /// The lines that the file had when it was opened, with each value once.
    pub fn held(&self) -> &[Entry] {
        &self.held
    }

    fn records(&self) -> impl Iterator<Item = &Record> {
        (self.held.iter().map(|entry| &entry.record)).chain(&self.added)
    }

    /// Adds a line in the file's own encoding, and waits until it is on disk.
    pub fn append(&mut self, record: &Record) -> Result<(), JournalError> {
        self.added.push(record.clone());
        if self.open.is_at(&self.path) {
            self.open.write([record])
        } else {
            self.restore()
        }
    }

    /// Reads the file that is at the path now, and adds what it lacks.
    pub fn restore(&mut self) -> Result<(), JournalError> {
        // It may be the same file, and then our own lock would be in the way.
        let _ = self.open.file.unlock();
        let restored = OpenFile::new(&self.path).and_then(|(mut open, _, merged)| {
            open.write(lacking(self.records(), &merged)?)?;
            Ok(open)
        });
        self.open = restored.map_err(|cause| match self.rescue() {
            Ok(path) => JournalError::Replaced(path, cause.into()),
            Err(_) => cause,
        })?;
        Ok(())
    }

    /// Saves every record beside the file, or else among the temporary files.
    fn rescue(&self) -> io::Result<PathBuf> {
        let mut name = self.path.file_name().unwrap_or_default().to_owned();
        name.push(format!(".rescued-{}", std::process::id()));
        let save = |path: PathBuf| {
            let mut file = File::create_new(&path)?;
            for record in self.records() {
                file.write_all(format!("{record}\n").as_bytes())?;
            }
            file.sync_all().map(|()| path)
        };
        save(self.path.with_file_name(&name)).or_else(|_| save(std::env::temp_dir().join(&name)))
    }
}

/// The records whose ranges the file does not touch. It must hold the others as they are.
fn lacking<'a>(
    records: impl Iterator<Item = &'a Record>,
    file: &Merged,
) -> Result<Vec<&'a Record>, JournalError> {
    let mut lacking = Vec::new();
    for record in records {
        let own = &record.result;
        let at = file.entries.partition_point(|it| {
            (&it.record.result.workload, it.range().to()) < (&own.workload, own.range.from())
        });
        let held = file.entries.get(at).map(|entry| &entry.record.result);
        let sum = |it: &RangeResult| (it.range, it.tally, it.verdict());
        match held.filter(|it| it.workload == own.workload && it.range.from() <= own.range.to()) {
            None => lacking.push(record),
            Some(held) if sum(held) == sum(own) => {}
            Some(_) => return Err(JournalError::OtherLines(own.workload.at(own.range))),
        }
    }
    Ok(lacking)
}

/// A locked file that ends with a whole line.
#[derive(Debug)]
struct OpenFile {
    file: File,
    encoding: pellsweep_input::Encoding,
    /// How long it is, if nobody else has written to it.
    length: u64,
}

impl OpenFile {
    fn new(path: &Path) -> Result<(Self, Contents, Merged), JournalError> {
        let mut file = File::options()
            .read(true)
            .append(true)
            .create(true)
            .open(path)?;
        if !file.metadata()?.is_file() {
            return Err(JournalError::NotRegular);
        }
        refuse_if_busy(file.try_lock())?;
        let mut contents = Contents::read(&file).map_err(JournalError::NotUnderstood)?;
        if contents.is_compressed {
            return Err(JournalError::Compressed);
        }
        let merged = merge(std::mem::take(&mut contents.entries))?;
        if let Some(torn) = &contents.torn {
            file.set_len(torn.offset)?;
        } else if !contents.has_final_line_end {
            file.write_all(&contents.encoding.encode("\n"))?;
        }
        sync_name(path);
        let open = Self {
            length: file.metadata()?.len(),
            encoding: contents.encoding,
            file,
        };
        Ok((open, contents, merged))
    }

    fn is_at(&self, path: &Path) -> bool {
        let both = self.file.metadata().ok().zip(fs::metadata(path).ok());
        both.is_some_and(|(ours, found)| {
            (ours.dev(), ours.ino(), self.length) == (found.dev(), found.ino(), found.len())
        })
    }

    fn write<'a>(
        &mut self,
        records: impl IntoIterator<Item = &'a Record>,
    ) -> Result<(), JournalError> {
        for record in records {
            let line = self.encoding.encode(&format!("{record}\n"));
            if line.len() > MAX_LINE_BYTES {
                return Err(JournalError::LineTooLong(record.result.range));
            }
            self.file.write_all(&line)?;
            self.length += line.len() as u64;
        }
        Ok(self.file.sync_data()?)
    }
}

/// Some cluster file systems have no locks, and each says so with an error of its own. Two sweeps
/// there repeat each other's lines or leave an overlap, and either is found.
pub(crate) fn refuse_if_busy(lock: Result<(), TryLockError>) -> Result<(), JournalError> {
    match lock {
        Err(TryLockError::WouldBlock) => Err(JournalError::Busy),
        Ok(()) | Err(TryLockError::Error(_)) => Ok(()),
    }
}

/// A new file outlives a power cut only if its folder is on disk too. Not every system can ask that.
fn sync_name(path: &Path) {
    if let Ok(path) = path.canonicalize()
        && let Some(Ok(folder)) = path.parent().map(File::open)
    {
        let _ = folder.sync_all();
    }
}
