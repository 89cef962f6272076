//! Sweeps past 9·10¹⁸, and what older workers and older queries see of them.

use pellsweep_protocol::v1::Outcome::{Compared, Counted};
use pellsweep_solver::wide::{
    self, Control, MAX_B, MAX_NARROW_B, Method, Options, Range, Report, Undecided,
};

use crate::harness::*;

#[tokio::test]
async fn a_released_worker_and_a_new_one_share_a_sweep_across_9e18() {
    let cluster = Cluster::start(STEADY).await;
    let (mut old, mut new) = (cluster.hand("old").released(), cluster.hand("new"));
    cluster
        .succeed("submit --from 9e18-1e5 --to 9e18+1e5")
        .await;
    let narrow = old.lease().await;
    assert_eq!(narrow.work().1.to(), MAX_NARROW_B);
    assert!(old.is_idle().await);
    assert_eq!(new.work(honest).await, Counted);
    assert_eq!(old.finish(&narrow, honest).await, Counted);
    assert!(old.is_idle().await, "it cannot audit the wide range");
    assert_eq!(new.work(honest).await, Compared);

    let summary = cluster
        .run("submit --from 9e18-1e5 --to 9e18+1e5 --once --wait --json")
        .await
        .json();
    assert_eq!(summary["verdict"], "settled");
    let range = Range::new(MAX_NARROW_B - 100_000, MAX_NARROW_B + 100_000).unwrap();
    let truth = wide::sweep(Method::Gap, range, Options::default(), &Control::default())
        .unwrap()
        .tally;
    assert_eq!(
        tally(&cluster.db, Method::Gap).await,
        format!("{}|{}", truth.candidates, truth.checksum)
    );
    assert_eq!(
        cluster.db.sql(CHECKED).await,
        "gap|8999999999999900000|9000000000000100000"
    );
    for view in ["coverage", "checked_coverage", "ranges"] {
        let part = cluster
            .db
            .sql_as_reader(&format!(
                "SELECT int8range(b_from, b_to) FROM {view} WHERE b_to > 5"
            ))
            .await;
        assert_eq!(part.unwrap(), "[8999999999999900000,9000000000000000000)");
    }
    assert_eq!(
        cluster
            .db
            .sql("SELECT b_from, b_to, state FROM progress")
            .await,
        "8999999999999900000||done"
    );
}

#[tokio::test]
async fn the_released_views_hide_no_finding_past_their_limit() {
    let cluster = Cluster::start(STEADY).await;
    let [mut a, mut b, mut c] = ["a", "b", "c"].map(|name| cluster.hand(name));
    assert!(c.is_idle().await);
    cluster.succeed("submit --from 1e30-9 --to 1e30").await;
    let open = |report: &mut Report| {
        report.undecided.push(Undecided {
            b: MAX_B - 1,
            x: None,
            reason: "too hard".into(),
        })
    };
    a.work(open).await;
    let db = &cluster.db;
    assert_eq!(db.sql("SELECT b, reason FROM undecided").await, "|too hard");
    assert_eq!(
        db.sql("SELECT b FROM wide.undecided").await,
        (MAX_B - 1).to_string()
    );
    let verdicts = "SELECT verdict(1e30), verdict(1e30 - 1), verdict(1e30 - 10), verdict(1e20)";
    assert_eq!(
        db.sql_as_reader(verdicts).await.unwrap(),
        "settled|undecided|not swept|not swept"
    );
    assert!(
        db.sql_as_reader("SELECT verdict(1e30 + 1)")
            .await
            .unwrap_err()
            .contains("up to 1e30")
    );
    assert!(
        cluster
            .succeed("export")
            .await
            .contains(&format!(r#""b":"{}""#, MAX_B - 1))
    );

    b.work(honest).await;
    db.sql(&planted_exception("1e20")).await;
    let rows = "SELECT count(*), count(b) FROM (SELECT b_to FROM mismatches UNION ALL SELECT b FROM exceptions) found (b)";
    assert_eq!(db.sql(rows).await, "3|0");
    cluster
        .run("submit --method paper --to 1e19")
        .await
        .fails_with(2, "gap");
}

#[tokio::test]
async fn a_worker_is_given_nothing_past_the_greatest_b_that_it_states() {
    let cluster = Cluster::start(STEADY).await;
    let limit = 10u128.pow(20);
    let mut hand = cluster.hand("hand");
    hand.me.largest_b = Some(limit.into());
    cluster.succeed("submit --from 1e20-9 --to 1e30").await;
    assert_eq!(
        hand.lease().await.work().1,
        Range::new(limit - 9, limit).unwrap()
    );
    assert!(hand.is_idle().await);

    let next = cluster.hand("other").lease().await.work().1;
    let seconds = wide::cost::seconds(Method::Gap, next);
    assert!(
        next.from() == limit + 1 && (50.0..70.0).contains(&seconds),
        "{next}: {seconds} s"
    );
    assert_eq!(cluster.coverage().await, "");
}

#[tokio::test]
async fn the_two_schemas_have_the_same_released_views_and_differ_only_in_the_type_of_b() {
    let cluster = Cluster::start(STEADY).await;
    let differences = "WITH columns AS (SELECT table_schema, table_name, column_name, ordinal_position, data_type FROM information_schema.columns)
        SELECT DISTINCT column_name, p.data_type, w.data_type
        FROM (SELECT * FROM columns WHERE table_schema = 'public' AND table_name NOT IN
            ('citable', 'results', 'findings', 'open_cases', 'workloads', 'sweeps', 'disagreements')) p
        FULL JOIN (SELECT * FROM columns WHERE table_schema = 'wide') w USING (table_name, column_name, ordinal_position)
        WHERE p.data_type IS DISTINCT FROM w.data_type ORDER BY 1";
    assert_eq!(
        cluster.db.sql_as_reader(differences).await.unwrap(),
        "b|bigint|numeric\nb_from|bigint|numeric\nb_to|bigint|numeric"
    );
}
