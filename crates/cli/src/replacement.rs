//! Replaces a file in one step, so that a crash leaves the old file or the new one, whole.

use std::{
    fs::{self, Permissions},
    io::{self, BufWriter, Write},
    os::unix::fs::PermissionsExt,
    path::{Path, PathBuf},
};

use tempfile::NamedTempFile;

/// The new contents of a file. If it is dropped with no commit, the file stays as it was.
pub struct Replacement {
    new: BufWriter<NamedTempFile>,
    path: PathBuf,
}

impl Replacement {
    /// Starts an empty one. It follows a link, and keeps the old file's permissions.
    pub fn beside(path: &Path) -> io::Result<Self> {
        let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
        let old = fs::metadata(&path).map(|found| found.permissions());
        let new = tempfile::Builder::new()
            .permissions(old.unwrap_or(Permissions::from_mode(0o666)))
            .tempfile_in(path.parent().unwrap_or(&path))
            .map(BufWriter::new)?;
        Ok(Self { new, path })
    }

    /// Puts it in the file's place, once it is on disk.
    pub fn commit(self) -> io::Result<()> {
        let new = self.new.into_inner()?;
        new.as_file().sync_all()?;
        new.persist(self.path)?;
        Ok(())
    }
}

impl Write for Replacement {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.new.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.new.flush()
    }
}
