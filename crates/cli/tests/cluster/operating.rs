//! Setting up, backing up and upgrading, and the errors on the way.

use std::os::unix::fs::PermissionsExt;

use pellsweep_solver::Method;
use pellsweep_testkit::{Database, Postgres, Process, Signal, free_port};

use crate::harness::*;

#[tokio::test]
async fn an_unreachable_database_gets_one_line_that_names_the_cause() {
    let url = format!("postgres://user:secret@127.0.0.1:{}/pellsweep", free_port());
    for command in [
        "status",
        "submit --to 10",
        "export",
        "invite --address a:1",
        "coordinator --database-wait-seconds 0",
    ] {
        let outcome = run(&url, command).await;
        outcome.fails_with(1, "Connection refused");
        assert!(
            outcome.stderr.lines().count() == 1 && !outcome.stderr.contains("secret"),
            "{outcome:?}"
        );
    }
    run("mysql://user:secret@host/x", "status")
        .await
        .fails_with(1, "not of the form postgres://");
    run(&url, "submit --from 10 --to 5")
        .await
        .fails_with(2, "reversed");

    let db = Database::new().await;
    run(db.url(), "status")
        .await
        .fails_with(1, "no pellsweep schema");
    run(
        &db.url().replace("pellsweep_test_", "missing_"),
        "coordinator",
    )
    .await
    .fails_with(1, "does not exist");
}

#[tokio::test]
async fn a_damaged_join_string_is_named_and_not_echoed() {
    let outcome = Outcome::of(worker("pellsweep1:host:1/abcdef/5ec2e7", "")).await;
    outcome.fails_with(1, "cut short or damaged");
    assert!(!outcome.stderr.contains("5ec2e7"));
}

#[tokio::test]
async fn invitations_can_be_made_before_any_coordinator_and_kept_in_a_file() {
    let (db, folder, port) = (
        Database::new().await,
        tempfile::tempdir().unwrap(),
        free_port(),
    );
    let invite = format!("invite --address 127.0.0.1:{port}");
    let printed = run(db.url(), &invite).await;
    assert_eq!(printed.stdout.lines().count(), 1);
    assert!(
        printed.stderr.contains("docker run")
            && printed.stderr.matches(printed.stdout.trim()).count() == 3
    );
    run(db.url(), &format!("{invite} --name invite-1"))
        .await
        .fails_with(1, "there is an invitation named");

    let file = folder.path().join("join");
    let to_file = format!("{invite} --name kept --join-file {}", file.display());
    succeed(db.url(), &to_file).await;
    let join = std::fs::read_to_string(&file).unwrap();
    succeed(db.url(), &to_file).await;
    assert_eq!(std::fs::read_to_string(&file).unwrap(), join);
    assert_eq!(file.metadata().unwrap().permissions().mode() & 0o777, 0o600);

    // As a Windows editor would save it.
    let utf16: Vec<u8> = format!("\u{feff}{}\r\n", join.trim())
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    std::fs::write(&file, utf16).unwrap();
    let worker = Process::spawn(pellsweep("worker --exit-when-idle --join-file").arg(&file));
    let _coordinator = coordinator(db.url(), port, QUICK);
    assert_eq!(Outcome::of(worker).await.code, Some(0));

    std::fs::write(&file, "my notes").unwrap();
    run(db.url(), &to_file)
        .await
        .fails_with(1, "it is left as it is");
}

#[tokio::test]
async fn a_database_from_a_newer_version_is_left_alone() {
    let db = Database::new().await;
    succeed(db.url(), "submit --to 10").await;
    db.sql("INSERT INTO _sqlx_migrations VALUES (9999, 'future', now(), true, '', 0)")
        .await;
    for command in ["status", "submit --to 20", "coordinator"] {
        run(db.url(), command)
            .await
            .fails_with(1, "upgraded by a newer pellsweep");
    }
}

#[tokio::test]
async fn a_backup_from_mid_sweep_is_restored_on_a_new_server_and_the_sweep_ends() {
    let old_server = Postgres::start();
    let mut old = Cluster::on(Database::on(&old_server).await, QUICK).await;
    old.succeed("submit --method paper --to 1e4").await;
    let mut hand = old.hand("hand");
    hand.work(honest).await;
    hand.lease().await;
    let dump = old.db.dump().await;

    // This worker's results never reach the backup, and it lives through the restore.
    let mut worker = old.worker("survivor");
    worker.logs("reported").await;
    old.coordinator.signal(Signal::KILL);
    old.coordinator.exit_code().await;
    let server = Postgres::start();
    let db = Database::on(&server).await;
    db.restore(&dump).await;

    let _coordinator = coordinator(db.url(), old.port, QUICK);
    succeed(db.url(), "submit --method paper --to 1e4 --once --wait").await;
    assert_eq!(coverage(&db).await, "paper|2|10000");
    assert_eq!(tally(&db, Method::Paper).await, PAPER_TO_1E4);
    assert_eq!(
        db.sql_as_reader("SELECT count(*) FROM bounds")
            .await
            .unwrap(),
        "9900"
    );
}
