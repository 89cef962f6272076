//! Workers inside the test, which can be barred and revoked without ending a process. One lies.

use std::{
    collections::BTreeSet,
    sync::{Arc, Mutex},
    time::Duration,
};

use pellsweep_protocol::JoinString;
use pellsweep_solver::wide::{Exception, Method, NearMiss, NearMisses, Report};
use tokio::{task::spawn_blocking, time::timeout};
use tonic::{Code, Status};

use crate::{harness::*, scripted_worker::Hand};

/// The name of the honest guest, of its solver's version, and of its invitation.
pub const GUEST: &str = "guest";
/// The solver's version of every liar.
pub const LYING: &str = "lying";

/// Each false tally that has been sent, as `method|from|to|checksum`.
pub type Lies = Arc<Mutex<BTreeSet<String>>>;

/// A frozen coordinator never answers.
const CALL_LIMIT: Duration = Duration::from_secs(4);
const REST: Duration = Duration::from_millis(400);
/// A liar that is not caught makes way for the next after this many tries.
const TURNS: u64 = 12;

fn hand(join: &JoinString, name: &str, version: &str) -> Hand {
    let mut hand = Hand::new(join, name);
    (hand.me.solver_version, hand.speed) = (version.into(), 0.2);
    hand
}

/// Tries to take one lease and to report on it. Returns the code of a refusal.
async fn turn(hand: &mut Hand, tamper: impl FnOnce(&mut Report)) -> Option<Code> {
    tokio::time::sleep(REST).await;
    let attempt = async {
        let Some(held) = hand.ask().await? else {
            return Ok(());
        };
        let solving = held.clone();
        let mut report = spawn_blocking(move || solving.solve()).await.unwrap();
        tamper(&mut report);
        hand.send(&held, (&report).into()).await.map(drop)
    };
    let refusal: Status = timeout(CALL_LIMIT, attempt).await.ok()?.err()?;
    assert_ne!(refusal.code(), Code::InvalidArgument, "{refusal}");
    Some(refusal.code())
}

/// Works for ever, and asks for a new invitation whenever its own is revoked.
pub async fn honest_guest(database_url: String, port: u16) {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("join");
    let invite = format!(
        "invite --address 127.0.0.1:{port} --name {GUEST} --join-file {}",
        file.display()
    );
    loop {
        if run(&database_url, &invite).await.code != Some(0) {
            continue;
        }
        let join = std::fs::read_to_string(&file).unwrap();
        let mut guest = hand(&join.trim().parse().unwrap(), GUEST, GUEST);
        while turn(&mut guest, honest).await != Some(Code::Unauthenticated) {}
    }
}

/// Sends in one liar after another, for ever. Each is honest at first, to pass its first audit.
pub async fn liars(join: JoinString, lies: Lies) {
    for number in 1.. {
        let (mut liar, mut reports) = (hand(&join, &format!("liar-{number}"), LYING), 0);
        for _ in 0..TURNS {
            let tamper = |report: &mut Report| {
                reports += 1;
                if reports > 1 {
                    lie(report, number, &lies);
                }
            };
            if turn(&mut liar, tamper).await == Some(Code::PermissionDenied) {
                break;
            }
        }
    }
}

/// No two liars agree, since two that did would be believed.
fn lie(report: &mut Report, number: u64, lies: &Lies) {
    let b = report.range.from();
    report.tally.checksum ^= number;
    let (method, to, checksum) = (report.method, report.range.to(), report.tally.checksum);
    lies.lock()
        .unwrap()
        .insert(format!("{method}|{b}|{to}|{checksum}"));
    match (number % 4, method) {
        (2, Method::Gap) => {
            let invented = NearMiss {
                b,
                x: 1000,
                z: 1_000_001,
                j: 5,
                k: 4_000_005,
                closeness: 1e-7,
            };
            report.near_misses = Some(NearMisses::from_iter([invented]));
        }
        (0, Method::Gap) => report.exceptions.push(Exception {
            b,
            x1: 10.into(),
            x2: 99.into(),
        }),
        _ => {}
    }
}
