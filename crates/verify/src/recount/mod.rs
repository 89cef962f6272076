//! Holds claimed tallies to the true ones, which are counted without the solver.

mod in_blocks;
mod outcome;

use pellsweep_workload::{
    Cancelled, Case, Control, Form, Parametric, RangeResult, Tally, Workload,
};

pub use outcome::Recount;

use crate::{common_z, job::Job, random::Random, tally, triples};

/// One batch may take about this many seconds of one core. Past that, the claims for a common z are
/// sampled, and those of triples wait for the next batch.
const BATCH_SECONDS: f64 = 300.0;

/// Checks one batch of a workload's claims, and answers for each, in the order given. The seed fixes
/// the sample, if one is taken.
///
/// It takes a few minutes of one core, and leaves [`Recount::Open`] what does not fit in that, but
/// never every claim, unless the workload has no recount.
///
/// Blocks, and runs its own threads; 0 means every core. `on_progress` gets the share of a pass
/// that is done, and starts again from 0 if a wrong tally calls for another.
pub fn recount(
    claims: &[&RangeResult],
    seed: u64,
    threads: usize,
    control: &Control,
    on_progress: impl Fn(f64) + Sync,
) -> Result<Vec<Recount>, Cancelled> {
    let job = Job::new(threads, control, on_progress);
    batch(claims, false, &mut Random::new(seed), &job)
}

/// The same. If `full`, it checks each claim alone and passes none over, however long that takes.
pub(crate) fn batch(
    claims: &[&RangeResult],
    full: bool,
    random: &mut Random,
    job: &Job,
) -> Result<Vec<Recount>, Cancelled> {
    match claims.first().map(|claim| &claim.workload) {
        Some(&Workload::GAP) => {
            let claims = Vec::from_iter(claims.iter().map(|it| (it.range, it.tally)));
            in_blocks::narrow_down(&claims, full, |ranges| tally::tallies(ranges, job))
        }
        Some(Workload::CommonZ) => {
            let budget = if full { f64::INFINITY } else { BATCH_SECONDS };
            of_common_z(claims, budget, random, job)
        }
        Some(Workload::Family(family)) if let Form::Triples { n } = family.form() => {
            of_triples(family, n, claims, job)
        }
        _ => Ok(vec![Recount::Open; claims.len()]),
    }
}

/// Takes the claims in a random order, and counts each that the seconds left allow.
fn of_common_z(
    claims: &[&RangeResult],
    mut seconds: f64,
    random: &mut Random,
    job: &Job,
) -> Result<Vec<Recount>, Cancelled> {
    let mut chosen = Vec::from_iter(0..claims.len());
    chosen.sort_by_cached_key(|_| random.below(u64::MAX));
    chosen.retain(|&at| {
        let cost = common_z::seconds(&[claims[at].range]);
        let fits = cost <= seconds;
        seconds -= if fits { cost } else { 0.0 };
        fits
    });
    let ranges = Vec::from_iter(chosen.iter().map(|&at| claims[at].range));
    let mut found = vec![Recount::PassedOver; claims.len()];
    for (at, truth) in chosen.into_iter().zip(common_z::tallies(&ranges, job)?) {
        found[at] = outcome(claims[at].tally == truth, truth);
    }
    Ok(found)
}

fn of_triples(
    family: &Parametric,
    n: i64,
    claims: &[&RangeResult],
    job: &Job,
) -> Result<Vec<Recount>, Cancelled> {
    let mut spent = 0.0;
    let ranges = Vec::from_iter(claims.iter().map(|it| it.range).take_while(|&range| {
        let has_time = spent < BATCH_SECONDS;
        spent += triples::seconds(n, range);
        has_time
    }));
    let counts = claims.iter().zip(triples::recount(n, &ranges, job)?);
    let mut found = Vec::from_iter(counts.map(|(claim, count)| {
        let truth = Tally {
            candidates: count.triples,
            checksum: count.checksum,
        };
        let Tally {
            candidates,
            checksum,
        } = claim.tally;
        let solutions = claim.counts.as_ref().map_or(0, |it| it.solutions);
        let findings = Vec::from_iter(claim.findings.iter().map(Case::instance));
        let open = Vec::from_iter(claim.undecided.iter().map(|it| it.case.instance()));
        let agrees = triples::agrees(
            family, count, candidates, solutions, checksum, &findings, &open,
        );
        outcome(agrees, truth)
    }));
    found.resize(claims.len(), Recount::Open);
    Ok(found)
}

fn outcome(is_right: bool, truth: Tally) -> Recount {
    if is_right {
        Recount::Right
    } else {
        Recount::Wrong(truth)
    }
}
