//! The share of a sweep that people are shown.

use crate::{desk::Desk, harness::*};

/// The percentage that `status` gives for the sweep named `new`.
async fn shown(cluster: &Cluster) -> f64 {
    let text = cluster.succeed("status").await;
    let row = text.lines().find(|line| line.contains(" new ")).unwrap();
    let mut cells = row.split_whitespace();
    let share = cells.find_map(|cell| cell.strip_suffix('%'));
    share.unwrap().parse().unwrap()
}

/// Has a tenth of 10⁶ + 1 to 1.01·10⁶ swept. A short sweep cuts that much off the queue.
async fn sweep_a_tenth(cluster: &Cluster) {
    cluster.succeed("submit --from 1e6+1 --to 1e6+1000").await;
    cluster.hand("hand").work(honest).await;
}

#[tokio::test]
async fn what_was_imported_before_a_sweep_is_no_progress() {
    let desk = Desk::new().await;
    let (cluster, file) = (&desk.cluster, desk.file("record", "--to 1e6").await);
    cluster.succeed(&format!("import {file}")).await;
    cluster.succeed("submit --to 1.01e6 --name new").await;
    assert_eq!(shown(cluster).await, 0.0);
    sweep_a_tenth(cluster).await;
    assert_eq!(shown(cluster).await, 10.0);
    let released = "SELECT done > 0.99 FROM progress WHERE name = 'new'";
    assert_eq!(cluster.db.sql(released).await, "t");

    // What is taken back is new work too, and progress in it shows at once.
    cluster.succeed("requeue --import record").await;
    assert_eq!(shown(cluster).await, 0.0);
    cluster.succeed("submit --to 1e4").await;
    cluster.hand("hand").work(honest).await;
    let share = shown(cluster).await;
    assert!((9.0..11.0).contains(&share), "{share}");
}

#[tokio::test]
async fn what_is_imported_under_a_running_sweep_is_no_progress() {
    let desk = Desk::new().await;
    let (cluster, file) = (&desk.cluster, desk.file("record", "--to 1e6").await);
    cluster.succeed("submit --to 1.01e6 --name new").await;
    cluster.succeed(&format!("import {file}")).await;
    assert_eq!(shown(cluster).await, 0.0);
    sweep_a_tenth(cluster).await;
    assert_eq!(shown(cluster).await, 10.0);

    // Half of the new work goes, and the part that was swept stays.
    let file = desk.file("end", "--from 1005001 --to 1.01e6").await;
    cluster.succeed(&format!("import {file}")).await;
    assert_eq!(shown(cluster).await, 20.0);
}
