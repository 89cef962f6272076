//! Who and what is refused.

use pellsweep_protocol::{
    Fingerprint, JoinString, Token, channel,
    v1::{self, coordinator_client::CoordinatorClient},
};
use pellsweep_testkit::PATIENCE;
use tokio::{io::AsyncReadExt, net::TcpStream};
use tonic::Code;

use crate::{harness::*, scripted_worker::Hand};

/// All that a report could change.
const STATE: &str = "SELECT t::text FROM private.reports t UNION ALL SELECT t::text FROM private.leases t
    UNION ALL SELECT t::text FROM private.queue t UNION ALL SELECT t::text FROM private.workers t
    UNION ALL SELECT t::text FROM private.bounds t UNION ALL SELECT t::text FROM private.findings t";

#[tokio::test]
async fn a_missing_wrong_or_revoked_token_is_refused() {
    let cluster = Cluster::start(&format!("{QUICK} --log-level trace")).await;
    let join = cluster.join_string();
    let mut tokenless =
        CoordinatorClient::new(channel(&join.addresses[0], join.fingerprint, PATIENCE));
    let request = v1::LeaseRequest {
        worker: Some(cluster.hand("x").me),
        lease_key: vec![0; 16],
        ..Default::default()
    };
    assert_eq!(
        tokenless.lease(request).await.unwrap_err().code(),
        Code::Unauthenticated
    );

    let wrong = JoinString {
        token: Token::random(),
        ..join
    };
    Outcome::of(worker(&wrong.reveal(), ""))
        .await
        .fails_with(1, "the token is unknown or has been revoked");
    assert_eq!(cluster.db.sql("SELECT count(*) FROM workers").await, "0");

    let mut invited = worker(&cluster.join, "--log-level trace");
    invited.logs("waiting for work").await;
    cluster.succeed("revoke all").await;
    let ended = Outcome::of(invited).await;
    ended.fails_with(1, "has been revoked");
    assert_eq!(cluster.db.sql("SELECT state FROM workers").await, "revoked");

    let token = cluster.join.rsplit('/').next().unwrap();
    let stored = cluster
        .db
        .sql("SELECT t::text FROM private.invites t")
        .await;
    assert!(
        [ended.stderr, cluster.coordinator.stderr(), stored]
            .iter()
            .all(|text| !text.contains(token))
    );
}

#[tokio::test]
async fn a_coordinator_with_another_fingerprint_is_refused() {
    let cluster = Cluster::start(QUICK).await;
    let other = JoinString {
        fingerprint: Fingerprint::of(b"another certificate"),
        ..cluster.join_string()
    };
    Outcome::of(worker(&other.reveal(), ""))
        .await
        .fails_with(1, "does not have the fingerprint");
    assert_eq!(cluster.db.sql("SELECT count(*) FROM workers").await, "0");
}

#[tokio::test]
async fn strangers_are_slowed_down_and_cut_off_while_workers_go_on() {
    let cluster = Cluster::start(STEADY).await;
    let mut invited = cluster.hand("invited");
    invited.ask().await.unwrap();
    let mut silent = TcpStream::connect(("127.0.0.1", cluster.port))
        .await
        .unwrap();

    let mut stranger = Hand::new(
        &JoinString {
            token: Token::random(),
            ..cluster.join_string()
        },
        "stranger",
    );
    let mut codes = Vec::new();
    while codes.last() != Some(&Code::ResourceExhausted) && codes.len() < 2000 {
        codes.push(stranger.ask().await.unwrap_err().code());
    }
    assert_eq!(
        (codes[0], codes.last()),
        (Code::Unauthenticated, Some(&Code::ResourceExhausted))
    );
    invited.ask().await.unwrap();

    let read = tokio::time::timeout(PATIENCE, silent.read(&mut [0; 100]))
        .await
        .expect("it is cut off");
    assert_eq!(read.unwrap_or(0), 0);
    invited.ask().await.unwrap();
}

#[tokio::test]
async fn a_worker_can_report_only_on_its_own_leases() {
    let cluster = Cluster::start(STEADY).await;
    cluster.succeed("submit --to 100").await;
    let held = cluster.hand("owner").lease().await;
    let elsewhere = cluster
        .succeed(&format!("invite --address 127.0.0.1:{}", cluster.port))
        .await;
    for mut other in [
        cluster.hand("other"),
        Hand::new(&elsewhere.parse().unwrap(), "owner"),
    ] {
        assert!(other.ask_with(held.key.clone()).await.unwrap().is_none());
        assert_eq!(
            other
                .send(&held, (&held.solve()).into())
                .await
                .unwrap_err()
                .code(),
            Code::NotFound
        );
        assert!(!other.heartbeat(&held).await);
    }
    assert_eq!(cluster.coverage().await, "");
}

#[tokio::test]
async fn a_malformed_or_oversized_report_is_refused_and_changes_nothing() {
    let cluster = Cluster::start(STEADY).await;
    cluster.succeed("submit --method paper --to 100").await;
    let mut hand = cluster.hand("hand");
    let held = hand.lease().await;
    let (good, before) = (
        v1::RangeReport::from(&held.solve()),
        cluster.db.sql(STATE).await,
    );

    fn claim(b: u64, bytes: usize) -> v1::Exception {
        v1::Exception {
            b,
            x1: vec![2],
            x2: vec![7; bytes],
            wide_b: None,
        }
    }
    type Damage = fn(&mut v1::RangeReport);
    let cases: [(Code, Damage); 8] = [
        (Code::InvalidArgument, |report| {
            *report = v1::RangeReport::default()
        }),
        (Code::InvalidArgument, |report| report.b_to += 1),
        (Code::InvalidArgument, |report| report.bounds.clear()),
        (Code::InvalidArgument, |report| {
            report.candidates -= u64::from(report.bounds.remove(50).candidates)
        }),
        (Code::InvalidArgument, |report| report.checksum = u64::MAX),
        (Code::InvalidArgument, |report| {
            (report.exceptions, report.verdict) =
                (vec![claim(101, 1)], v1::Verdict::Exception.into())
        }),
        (Code::InvalidArgument, |report| {
            report.exceptions.push(claim(24, 20_000))
        }),
        (Code::OutOfRange, |report| {
            report.exceptions.push(claim(24, 5 << 20))
        }),
    ];
    for (case, (code, damage)) in cases.into_iter().enumerate() {
        let mut report = good.clone();
        damage(&mut report);
        assert_eq!(
            hand.send(&held, report).await.unwrap_err().code(),
            code,
            "case {case}"
        );
        assert_eq!(cluster.db.sql(STATE).await, before, "case {case}");
    }
    assert_eq!(hand.send(&held, good).await.unwrap(), v1::Outcome::Counted);
}

#[tokio::test]
async fn names_stay_text_or_are_refused() {
    let cluster = Cluster::start(STEADY).await;
    let name = "'; DROP TABLE x;-- <script>";
    cluster.hand(name).ask().await.unwrap();
    assert!(cluster.succeed("status").await.contains(name));
    for name in ["", "two\nlines", "nul\0", &"x".repeat(101)] {
        assert_eq!(
            cluster.hand(name).ask().await.unwrap_err().code(),
            Code::InvalidArgument
        );
    }
}

#[tokio::test]
async fn the_reader_sees_every_view_and_nothing_else_and_cannot_write() {
    let cluster = Cluster::start(STEADY).await;
    let db = &cluster.db;
    for view in db
        .sql("SELECT viewname FROM pg_views WHERE schemaname = 'public'")
        .await
        .lines()
    {
        db.sql_as_reader(&format!("SELECT * FROM {view}"))
            .await
            .unwrap();
    }
    assert_eq!(
        db.sql_as_reader("SELECT verdict(24)").await.unwrap(),
        "not swept"
    );
    let limits = "SELECT current_setting('statement_timeout'), current_setting('idle_in_transaction_session_timeout')";
    assert_eq!(db.sql_as_reader(limits).await.unwrap(), "2min|1min");

    for forbidden in [
        "SELECT * FROM private.identity",
        "SELECT * FROM private.invites",
        "SELECT * FROM private.leases",
        "DELETE FROM undecided",
        "UPDATE invites SET revoked_at = NULL",
        "CREATE TABLE mine (x integer)",
        "CREATE TEMPORARY TABLE mine (x integer)",
        "CREATE SCHEMA mine",
        "SELECT lo_create(0)",
        "LOCK private.barred_versions",
    ] {
        // A reader may leave its read-only default, so only its privileges count.
        let error = db
            .sql_as_reader(&format!("BEGIN READ WRITE; {forbidden}"))
            .await
            .unwrap_err();
        assert!(error.contains("permission denied"), "{forbidden}: {error}");
    }
}
