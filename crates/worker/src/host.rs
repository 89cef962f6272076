//! Being a good guest on a spare machine.

use std::fs::{File, OpenOptions, TryLockError};

use pellsweep_protocol::limits;
use rustix::fs::OFlags;

/// A name for a worker that is given none: the host's, or `HOST-2`, `HOST-3` and so on beside
/// other workers. It is the same after a restart, so a barred machine stays barred.
pub struct HostName {
    /// The name.
    pub name: String,
    /// Keeps other processes from taking the name.
    _lock: Option<File>,
}

impl HostName {
    /// Takes the first free name, for as long as this value lives.
    pub fn take() -> Self {
        let system = rustix::system::uname();
        let host = limits::reason(&system.nodename().to_string_lossy()).replace('/', "-");
        let host = if host.trim().is_empty() {
            "worker"
        } else {
            &host
        };
        let mut names =
            std::iter::once(host.to_owned()).chain((2..).map(|number| format!("{host}-{number}")));
        let free = names.find_map(|name| match lock(&name) {
            Err(TryLockError::WouldBlock) => None,
            // With nowhere to put a lock, workers on this host share a name, which is safe.
            taken => Some(Self {
                name,
                _lock: taken.ok(),
            }),
        });
        free.expect("the names never run out")
    }
}

fn lock(name: &str) -> Result<File, TryLockError> {
    use std::os::unix::fs::OpenOptionsExt;
    let path = std::env::temp_dir().join(format!("pellsweep-worker-{name}.lock"));
    // The folder is shared, so the file may be another user's, or a link, or a pipe.
    let mut options = OpenOptions::new();
    options
        .read(true)
        .custom_flags((OFlags::NOFOLLOW | OFlags::NONBLOCK).bits() as i32);
    let file = options
        .open(&path)
        .or_else(|_| options.append(true).create(true).open(&path))
        .map_err(TryLockError::Error)?;
    file.try_lock()?;
    Ok(file)
}

/// Makes this thread, and those that it starts, at least this nice to other programs.
pub fn lower_priority(niceness: i32) -> std::io::Result<()> {
    if rustix::process::getpriority_process(None)? < niceness {
        rustix::process::setpriority_process(None, niceness)?;
    }
    Ok(())
}
