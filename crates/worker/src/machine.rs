//! Which machine this is. An audit on another one can find a bad processor.

use std::{fs, os::unix::fs::MetadataExt, path::Path};

use pellsweep_protocol::{JoinString, MachineId};
use sha2::{Digest, Sha256};

/// Random at each boot, and the one mark of a machine that its containers share.
const BOOT_ID: &str = "/proc/sys/kernel/random/boot_id";

/// A machine, as far as a worker can tell one from another.
#[derive(Clone, Debug)]
pub struct Machine {
    mark: Vec<u8>,
}

impl Machine {
    /// The running kernel, or else the host's name. Virtual machines on one host look different.
    pub fn detect() -> Self {
        Self::with_boot_id(BOOT_ID.as_ref())
    }

    fn with_boot_id(path: &Path) -> Self {
        let system = rustix::system::uname();
        let mark = match fs::read(path) {
            Ok(id) if is_from_the_kernel(path) => id,
            // Two hosts may then pass as one, which only makes audits more cautious.
            Ok(_) => {
                tracing::info!(
                    "this container hides which machine it is on, and counts as one with all such \
                     containers on the same build of Linux: name the machine with --machine"
                );
                [system.release().to_bytes(), system.version().to_bytes()].concat()
            }
            Err(_) => system.nodename().to_bytes().to_vec(),
        };
        Self { mark }
    }

    /// The machine that its owner calls so.
    pub fn named(name: &str) -> Self {
        Self { mark: name.into() }
    }

    /// What the coordinator is told. The mark is hashed with the cluster's certificate, so two
    /// clusters cannot even tell that they share a machine.
    pub(crate) fn id(&self, join: &JoinString) -> MachineId {
        let hash = Sha256::new()
            .chain_update("pellsweep machine")
            .chain_update(join.fingerprint.as_bytes())
            .chain_update(&self.mark)
            .finalize();
        std::array::from_fn(|index| hash[index])
    }
}

/// LXC and systemd-nspawn mount a file with a new random id over the kernel's, in each container.
fn is_from_the_kernel(path: &Path) -> bool {
    let device = |path: &Path| path.metadata().map(|file| file.dev()).ok();
    device(path) == device("/proc/sys".as_ref())
}

#[cfg(test)]
mod tests {
    use pellsweep_protocol::{Fingerprint, Token};

    use super::*;

    #[test]
    fn the_id_depends_on_the_machine_and_the_cluster_and_not_on_the_invitation() {
        let invitation = |cluster: &str| JoinString {
            addresses: Vec::new(),
            fingerprint: Fingerprint::of(cluster.as_bytes()),
            token: Token::random(),
        };
        let here = Machine::detect().id(&invitation("one"));
        assert_eq!(here, Machine::detect().id(&invitation("one")));
        assert_ne!(here, Machine::detect().id(&invitation("two")));
        assert_ne!(here, Machine::named("there").id(&invitation("one")));
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn only_a_boot_id_from_the_kernel_tells_machines_apart() {
        let mark = |path: &Path| Machine::with_boot_id(path).mark;
        let [one, other] = ["one", "other"].map(|id| {
            let file = tempfile::NamedTempFile::new().unwrap();
            fs::write(&file, id).unwrap();
            mark(file.path())
        });
        assert_eq!(one, other);
        // Containers have host names of their own too.
        assert_ne!(one, mark("/no/such/file".as_ref()));
        assert_eq!(mark("/proc/sys/kernel/ostype".as_ref()), b"Linux\n");
    }
}
