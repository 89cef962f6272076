//! The line that joins a bare machine, run by a real shell and a real curl.

use std::{
    env, fs,
    path::{Path, PathBuf},
    process::Command,
    sync::Arc,
};

use pellsweep_coordinator::{KeyPin, pasted_command};
use pellsweep_protocol::{JoinString, Token, cryptography};
use pellsweep_solver::wide::Method;
use pellsweep_testkit::{Process, Signal, free_port};
use rustls::{
    ServerConfig,
    pki_types::PrivatePkcs8KeyDer,
    sign::{CertifiedKey, SingleCertAndKey},
};
use sqlx::{Connection, PgConnection};
use tempfile::TempDir;
use tokio::{
    io::{AsyncBufReadExt, AsyncWriteExt, BufReader},
    net::TcpListener,
    task::JoinHandle,
};
use tokio_rustls::TlsAcceptor;

use crate::harness::*;

const BINARY: &str = env!("CARGO_BIN_EXE_pellsweep");

/// A home folder, with a folder for programs that go before the system's.
struct Spare(TempDir);

impl Spare {
    fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn shell(&self, script: &str) -> Process {
        fs::write(self.path("typed"), script).unwrap();
        let path = format!(
            "{}:{}",
            self.path("bin").display(),
            env::var("PATH").unwrap()
        );
        let mut shell = Command::new("sh");
        shell.arg("typed").current_dir(&self.0).env_clear();
        Process::spawn(shell.env("PATH", path).env("HOME", self.0.path()))
    }

    async fn run(&self, script: &str) -> Outcome {
        Outcome::of(self.shell(script)).await
    }

    async fn paste(&self, line: &str) -> Outcome {
        self.run(&format!("{line} -s -- --exit-when-idle --threads 1"))
            .await
    }

    /// Puts a script in the place of a program, which it can call as `real`.
    async fn wrap(&self, program: &str, body: &str) {
        let real = format!("real() {{ PATH=${{PATH#*:}} {program} \"$@\"; }}");
        // A file that this process has had open for writing may stay busy in its other children.
        let script = format!(
            "mkdir -p bin; cat >bin/{program} <<'END'\n#!/bin/sh\n{real}\n{body}\nEND\nchmod +x bin/*"
        );
        assert_eq!(self.run(&script).await.code, Some(0));
    }

    /// Every file that the line has left.
    async fn files(&self) -> Vec<PathBuf> {
        let found = self.run("find .cache -type f").await.stdout;
        found.lines().map(|name| self.path(name)).collect()
    }

    async fn has_only(&self, binary: &Path) -> bool {
        matches!(&self.files().await[..], [file] if fs::read(file).unwrap() == fs::read(binary).unwrap())
    }
}

/// A new invitation's join string and line.
async fn invite(cluster: &Cluster, name: &str, addresses: &str) -> (JoinString, String) {
    let invited = cluster
        .run(&format!("invite --name {name} --address {addresses}"))
        .await;
    assert_eq!(invited.stdout.lines().count(), 1, "{invited:?}");
    let line = invited.stderr.lines().find(|line| line.ends_with("| sh"));
    (invited.stdout.parse().unwrap(), line.unwrap().into())
}

fn address(cluster: &Cluster) -> String {
    format!("127.0.0.1:{}", cluster.port)
}

fn secret(join: &JoinString) -> String {
    join.reveal().rsplit('/').next().unwrap().into()
}

#[track_caller]
fn assert_ends(outcome: &Outcome, code: i32, message: &str) {
    let fits = outcome.code == Some(code) && outcome.stderr.contains(message);
    assert!(fits, "{outcome:?}");
}

#[tokio::test]
async fn the_line_starts_a_worker_and_fetches_the_new_binary_after_an_upgrade() {
    let (mut cluster, spare) = (Cluster::start(STEADY).await, Spare::new());
    // Nothing listens at the first address. Only curl knows the second, which is too long for DNS.
    let name = "x".repeat(70);
    let addresses = format!("127.0.0.1:{},{name}:{}", free_port(), cluster.port);
    let (join, line) = invite(&cluster, "lab", &addresses).await;
    let curl = format!(
        r#"echo "$@" >>arguments
        for x; do shift; set -- "$@" "$(printf %s "$x" | sed s/{name}/127.0.0.1/)"; done
        real "$@""#
    );
    spare.wrap("curl", &curl).await;
    cluster.succeed("submit --to 1e6").await;
    assert_ends(&spare.paste(&line).await, 0, "fetched pellsweep");
    assert_eq!(tally(&cluster.db, Method::Gap).await, GAP_TO_1E6);
    assert!(spare.has_only(BINARY.as_ref()).await);
    let arguments = fs::read_to_string(spare.path("arguments")).unwrap();
    assert!(arguments.contains("/join/pellsweep") && !arguments.contains(&secret(&join)));

    let upgrade = format!("cp '{BINARY}' newer; echo more >>newer");
    assert_eq!(spare.run(&upgrade).await.code, Some(0));
    cluster.coordinator.signal(Signal::KILL);
    cluster.coordinator.exit_code().await;
    let options = format!(
        "coordinator --listen {} --http 127.0.0.1:0",
        address(&cluster)
    );
    let mut newer = Command::new(spare.path("newer"));
    newer.args(options.split(' '));
    cluster.coordinator = Process::spawn(newer.env("DATABASE_URL", cluster.db.url()));
    cluster.coordinator.logs("listening").await;
    assert_ends(&spare.paste(&line).await, 0, "fetched pellsweep");
    assert!(spare.has_only(&spare.path("newer")).await);
}

/// Serves one connection a script that makes the file `ran`. It returns the request, if one came.
async fn impostor(certificate: &[u8], key: &rcgen::KeyPair) -> (String, JoinHandle<String>) {
    let key = PrivatePkcs8KeyDer::from(key.serialize_der()).into();
    let key = cryptography().key_provider.load_private_key(key).unwrap();
    let identity = CertifiedKey::new(vec![certificate.to_vec().into()], key);
    let config = ServerConfig::builder_with_provider(cryptography())
        .with_safe_default_protocol_versions()
        .unwrap()
        .with_no_client_auth()
        .with_cert_resolver(Arc::new(SingleCertAndKey::from(identity)));
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let address = listener.local_addr().unwrap().to_string();
    let serve = async move {
        let (stream, mut request) = (listener.accept().await.unwrap().0, String::new());
        if let Ok(stream) = TlsAcceptor::from(Arc::new(config)).accept(stream).await {
            let mut stream = BufReader::new(stream);
            while stream.read_line(&mut request).await.unwrap_or(0) > "\r\n".len() {}
            let answer = b"HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\ntouch ran";
            let _ = stream.write_all(answer).await;
            let _ = stream.shutdown().await;
        }
        request
    };
    (address, tokio::spawn(serve))
}

#[tokio::test]
async fn a_server_with_another_key_gets_no_token_and_runs_nothing() {
    let (cluster, spare) = (Cluster::start(STEADY).await, Spare::new());
    let own = rcgen::generate_simple_self_signed(["pellsweep".into()]).unwrap();
    let copied = "SELECT certificate FROM private.identity";
    let mut db = PgConnection::connect(cluster.db.url()).await.unwrap();
    let copied: Vec<u8> = sqlx::query_scalar(copied).fetch_one(&mut db).await.unwrap();

    for (name, certificate) in [("own", &own.cert.der()[..]), ("copied", &copied)] {
        let (address, request) = impostor(certificate, &own.signing_key).await;
        let (_, line) = invite(&cluster, name, &address).await;
        let cause = if name == "own" { "pinned" } else { "curl: " };
        assert_ends(&spare.paste(&line).await, 1, cause);
        assert_eq!(request.await.unwrap(), "");
        assert!(!spare.path("ran").exists());
    }

    // Only the pin stood in the way.
    let (address, request) = impostor(own.cert.der(), &own.signing_key).await;
    let (join, _) = invite(&cluster, "trusting", &address).await;
    let pin = KeyPin::of(own.cert.der()).unwrap();
    spare.paste(&pasted_command(&join, &pin)).await;
    assert!(request.await.unwrap().contains(&secret(&join)));
    assert!(spare.path("ran").exists());
}

#[tokio::test]
async fn a_machine_that_cannot_run_the_binary_is_told_what_to_do() {
    let cluster = Cluster::start(STEADY).await;
    let (_, line) = invite(&cluster, "lab", &address(&cluster)).await;
    let spoil_the_download = "real \"$@\" || exit; for f in .cache/*/*/part.*; do \
                              [ ! -f $f ] || echo 'exit 127' >$f; done";
    for (program, stand_in, cause, remedy) in [
        ("uname", "echo Darwin vax", "is Darwin vax", "scripts/build"),
        ("curl", spoil_the_download, "does not run", "scripts/build"),
        ("chmod", "true", "no folder", "XDG_CACHE_HOME"),
    ] {
        let spare = Spare::new();
        spare.wrap(program, stand_in).await;
        let outcome = spare.paste(&line).await;
        assert_ends(&outcome, 1, cause);
        assert_ends(&outcome, 1, remedy);
        assert_eq!(spare.files().await, [] as [PathBuf; 0]);
    }
    assert_eq!(cluster.db.sql("SELECT count(*) FROM workers").await, "0");
}

/// The status codes of so many requests, without their bodies.
async fn codes(cluster: &Cluster, path: &str, token: &str, count: usize) -> Vec<String> {
    let urls = format!("https://{}{path} ", address(cluster)).repeat(count);
    let curl = format!("curl -skI --http1.1 -H 'Authorization: Bearer {token}' {urls}");
    let heads = Spare::new().run(&curl).await.stdout;
    let firsts = heads
        .lines()
        .filter_map(|line| line.strip_prefix("HTTP/1.1 "));
    firsts.map(|line| line[..3].into()).collect()
}

#[tokio::test]
async fn downloads_need_a_valid_token_and_are_limited_for_each() {
    let (cluster, spare) = (Cluster::start(STEADY).await, Spare::new());
    let (join, line) = invite(&cluster, "lab", &address(&cluster)).await;
    let binary = "/join/pellsweep";
    let answers = codes(&cluster, binary, &secret(&join), 100).await;
    assert_eq!(answers[..30], ["200"; 30]);
    assert!(answers.contains(&"429".into()), "{answers:?}");
    let other = secret(&cluster.join_string());
    assert_eq!(codes(&cluster, binary, &other, 1).await, ["200"]);

    // The line uses up the allowance before each download of its own, until it has had to wait.
    let greedy = format!(
        "case \"$*\" in *{binary}) [ -e waited ] || until real -skI -H 'Authorization: Bearer {}' \
         https://{}{binary} | grep -q '^HTTP.* 429'; do :; done ;; esac; real \"$@\"",
        secret(&join),
        address(&cluster)
    );
    spare.wrap("curl", &greedy).await;
    spare.wrap("sleep", "touch waited; real 2").await;
    let mut outcome = spare.paste(&line).await;
    while outcome.code == Some(0) && !spare.path("waited").exists() {
        outcome = spare.paste(&line).await;
    }
    assert_ends(&outcome, 0, "30 downloads a minute");

    cluster.succeed("revoke lab").await;
    let unknown = JoinString {
        token: Token::random(),
        ..cluster.join_string()
    };
    for token in ["".into(), secret(&unknown), secret(&join)] {
        for path in ["/join", binary] {
            assert_eq!(codes(&cluster, path, &token, 1).await, ["401"]);
        }
    }
    assert_ends(&spare.paste(&line).await, 1, "has been revoked");
}
