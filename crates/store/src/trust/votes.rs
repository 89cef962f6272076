//! Which runs of one range are right. There is no SQL here.
//!
//! A run has two parts, its result and its near misses, and each is decided among the runs that
//! have it. A part is decided by the coordinator's own run, or else by two workers that agree.
//! Two things stand above a count of heads:
//!
//! * A run that lacks a fact which exact arithmetic has confirmed in another run decides nothing.
//! * Workers of one machine cannot by themselves outvote another machine.

use pellsweep_workload::NearMisses;

use crate::tables::runs::COORDINATOR;

/// Closenesses are claimed only to a tolerance, so one is less than another only by this factor.
const CLEARLY_CLOSER: f64 = 0.99;

/// A counted report or one of its audits.
#[derive(Clone, Debug, Default, sqlx::FromRow)]
pub(super) struct Vote {
    pub id: i64,
    pub worker_id: i64,
    pub machine: Option<String>,
    pub is_imported: bool,
    digest: Vec<u8>,
    near_miss_digest: Option<Vec<u8>>,
    candidates: i64,
    /// `None` for a family, since a recount does not see the findings that a run leaves out of it.
    checksum: Option<i64>,
    tally_checked: Option<bool>,
    findings: i32,
    /// Whether its workload has near misses.
    owes_near_misses: bool,
    /// The k and the closeness of its listed near misses. Needed only if the runs disagree.
    #[sqlx(skip)]
    pub listed: Vec<(i64, f64)>,
    /// Whether it has ever disagreed with another run.
    is_contested: bool,
    /// Whether it has too few near misses.
    shortfall: bool,
    /// Whether it is an imported line that may not be cited on its own word.
    is_unproved: bool,
}

/// The column `audit`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, sqlx::Type)]
#[sqlx(type_name = "text", rename_all = "lowercase")]
pub(super) enum AuditState {
    Unaudited,
    Passed,
    Disputed,
}

/// What the runs of a range come to.
#[derive(Debug, PartialEq)]
pub(super) struct Decision {
    pub state: AuditState,
    /// The runs that are shown to be wrong.
    pub wrong: Vec<i64>,
    /// Whether runs of the range disagree, or once did.
    pub is_contested: bool,
    /// Whether the other runs are shown to be right, so that no more are needed.
    pub is_final: bool,
    /// Whether the further run that it needs is one that a coordinator makes if no worker can.
    pub is_urgent: bool,
    /// Whether only a run with near misses can help.
    pub needs_near_misses: bool,
}

type Part = fn(&Vote) -> Option<&[u8]>;
const RESULT: Part = |vote| Some(&vote.digest);
const NEAR_MISSES: Part = |vote| vote.near_miss_digest.as_deref();

impl Vote {
    /// Whether this run has a confirmed fact that the other lacks.
    fn outranks(&self, other: &Self) -> bool {
        let has_other_tally =
            (self.candidates, self.checksum) != (other.candidates, other.checksum);
        self.findings > other.findings
            || (self.tally_checked == Some(true) && has_other_tally)
            || self
                .listed
                .iter()
                .any(|&near_miss| other.should_have_listed(near_miss))
    }

    fn should_have_listed(&self, (k, closeness): (i64, f64)) -> bool {
        let has_room = self.listed.len() < NearMisses::LISTED
            || self
                .listed
                .iter()
                .any(|listed| closeness < CLEARLY_CLOSER * listed.1);
        self.near_miss_digest.is_some()
            && has_room
            && self.listed.iter().all(|listed| listed.0 != k)
    }
}

fn is_unanimous(votes: &[&Vote], part: Part) -> bool {
    let mut values = votes.iter().filter_map(|vote| part(vote));
    values
        .next()
        .is_none_or(|first| values.all(|value| value == first))
}

/// Whether the runs agree on all that they have in common.
pub(super) fn agree<'a>(votes: impl IntoIterator<Item = &'a Vote>) -> bool {
    let votes = Vec::from_iter(votes);
    is_unanimous(&votes, RESULT) && is_unanimous(&votes, NEAR_MISSES)
}

fn share_a_machine(votes: &[&Vote]) -> bool {
    votes
        .iter()
        .all(|vote| vote.machine.is_some() && vote.machine == votes[0].machine)
}

/// The value of a part that stands, if one does.
fn winner(votes: &[Vote], part: Part) -> Option<&[u8]> {
    let voters = Vec::from_iter(votes.iter().filter(|vote| part(vote).is_some()));
    let mut sound = voters.clone();
    sound.retain(|vote| !votes.iter().any(|other| other.outranks(vote)));
    if let Some(own) = sound.iter().find(|vote| vote.worker_id == COORDINATOR) {
        return part(own);
    }
    let mut carried = sound.iter().filter_map(|vote| part(vote)).filter(|&value| {
        let backers = Vec::from_iter(
            sound
                .iter()
                .copied()
                .filter(|vote| part(vote) == Some(value)),
        );
        backers.len() > 1 && (!share_a_machine(&backers) || share_a_machine(&voters))
    });
    carried
        .next()
        .filter(|&first| carried.all(|value| value == first))
}

/// Decides among a counted report, which comes first, and its audits.
pub(super) fn decide(votes: &[Vote]) -> Decision {
    let counted = &votes[0];
    let (result, near_misses) = (winner(votes, RESULT), winner(votes, NEAR_MISSES));
    let differs = |own: Option<&[u8]>, right: Option<&[u8]>| {
        own.zip(right).is_some_and(|(own, right)| own != right)
    };
    let (wrong, rest): (Vec<_>, Vec<_>) = votes
        .iter()
        .partition(|vote| differs(RESULT(vote), result) || differs(NEAR_MISSES(vote), near_misses));

    let is_contested = counted.is_contested || !agree(votes);
    let is_urgent = is_contested || counted.shortfall || (counted.is_unproved && votes.len() > 1);
    let is_overruled = wrong.iter().any(|vote| vote.id == counted.id);
    // A run with no near misses cannot clear those that are in doubt.
    let doubts_near_misses = is_urgent && !is_overruled && NEAR_MISSES(counted).is_some();
    let is_decided = if doubts_near_misses {
        result.and(near_misses)
    } else {
        result.or(near_misses)
    }
    .is_some();
    // Agreement on a tally shows no work, since the closed form gives it too.
    let is_evidence = |vote: &Vote| NEAR_MISSES(vote).is_some() && !vote.shortfall;
    let lacks_evidence = counted.is_unproved
        && counted.owes_near_misses
        && near_misses.is_none()
        && !votes.iter().any(is_evidence);
    let is_final = is_decided && !lacks_evidence && agree(rest.iter().copied());
    Decision {
        state: match (is_contested, votes.len()) {
            (true, _) if is_overruled || !is_final => AuditState::Disputed,
            (false, 1) => AuditState::Unaudited,
            _ => AuditState::Passed,
        },
        wrong: wrong.iter().map(|vote| vote.id).collect(),
        is_contested,
        is_final,
        is_urgent,
        needs_near_misses: (doubts_near_misses || lacks_evidence) && is_unanimous(&rest, RESULT),
    }
}

#[cfg(test)]
mod tests {
    use super::{AuditState::*, *};

    /// The run of a worker that finds no near misses.
    fn run(worker: i64, result: u8) -> Vote {
        Vote {
            id: worker,
            worker_id: worker,
            digest: vec![result],
            checksum: Some(result.into()),
            ..Vote::default()
        }
    }

    fn listing(worker: i64, ks: &[u8]) -> Vote {
        let listed = ks.iter().map(|&k| (k.into(), f64::from(k))).collect();
        Vote {
            near_miss_digest: Some(ks.into()),
            listed,
            ..run(worker, 7)
        }
    }

    fn on(machine: &str, vote: Vote) -> Vote {
        Vote {
            machine: Some(machine.into()),
            ..vote
        }
    }

    fn outcome<const N: usize>(votes: [Vote; N]) -> (AuditState, Vec<i64>) {
        let Decision { state, wrong, .. } = decide(&votes);
        (state, wrong)
    }

    #[test]
    fn an_imported_line_without_near_misses_needs_a_run_that_has_enough() {
        let line = || Vote {
            is_unproved: true,
            owes_near_misses: true,
            tally_checked: Some(true),
            ..run(1, 7)
        };
        let idle = Vote {
            shortfall: true,
            ..listing(2, &[])
        };
        assert!(!decide(&[line()]).is_urgent);
        for audit in [run(2, 7), idle] {
            let next = decide(&[line(), audit]);
            assert!(!next.is_final && next.is_urgent && next.needs_near_misses);
        }
        assert!(decide(&[line(), listing(2, &[5])]).is_final);
        let of_a_family = Vote {
            owes_near_misses: false,
            ..line()
        };
        assert!(decide(&[of_a_family, run(2, 7)]).is_final);
    }

    #[test]
    fn it_takes_two_workers_or_the_coordinator_to_decide() {
        assert_eq!(outcome([run(1, 7)]), (Unaudited, vec![]));
        assert_eq!(outcome([run(1, 7), run(2, 7)]), (Passed, vec![]));
        assert_eq!(
            outcome([run(1, 7), run(2, 8), run(3, 9)]),
            (Disputed, vec![])
        );
        assert_eq!(
            outcome([run(1, 7), run(2, 8), run(3, 7)]),
            (Passed, vec![2])
        );
        assert_eq!(
            outcome([run(1, 7), run(2, 8), run(3, 8)]),
            (Disputed, vec![1])
        );
        assert_eq!(
            outcome([run(1, 7), run(2, 8), run(COORDINATOR, 9)]),
            (Disputed, vec![1, 2])
        );
    }

    #[test]
    fn no_majority_and_no_coordinator_outvotes_a_confirmed_fact() {
        let finder = Vote {
            findings: 1,
            ..run(1, 7)
        };
        let checked = Vote {
            tally_checked: Some(true),
            ..run(1, 7)
        };
        for right in [finder, checked] {
            let outnumbered = [right.clone(), run(2, 8), run(3, 8), run(COORDINATOR, 8)];
            assert_eq!(outcome(outnumbered), (Disputed, vec![]));
            let second = Vote {
                id: 4,
                worker_id: 4,
                ..right.clone()
            };
            assert_eq!(
                outcome([right, run(2, 8), run(3, 8), second]),
                (Passed, vec![2, 3])
            );
        }
        assert_eq!(
            outcome([listing(1, &[]), listing(2, &[5]), listing(3, &[])]),
            (Disputed, vec![])
        );
        let (closest, lacking_one) = (Vec::from_iter(1..=32), Vec::from_iter(2..=33));
        let outnumbered = [
            listing(1, &lacking_one),
            listing(2, &closest),
            listing(3, &lacking_one),
        ];
        assert_eq!(outcome(outnumbered), (Disputed, vec![]));
        let seconded = [
            listing(1, &closest),
            listing(2, &lacking_one),
            listing(3, &closest),
        ];
        assert_eq!(outcome(seconded), (Passed, vec![2]));
    }

    #[test]
    fn one_machine_decides_only_among_its_own_workers() {
        let two_against = |machine| {
            [
                on("m", run(1, 7)),
                on(machine, run(2, 8)),
                on("m", run(3, 7)),
            ]
        };
        assert_eq!(outcome(two_against("m")), (Passed, vec![2]));
        assert_eq!(outcome(two_against("n")), (Disputed, vec![]));
    }

    #[test]
    fn a_run_without_near_misses_agrees_with_any_but_clears_no_doubt() {
        assert!(decide(&[listing(1, &[5]), run(2, 7)]).is_final);
        assert!(decide(&[run(1, 7), listing(2, &[5])]).is_final);
        let short = Vote {
            shortfall: true,
            ..listing(1, &[])
        };
        for votes in [
            &[short.clone(), run(2, 7)][..],
            &[listing(1, &[5]), listing(2, &[]), run(3, 7)],
        ] {
            let decision = decide(votes);
            assert!(!decision.is_final && decision.is_urgent && decision.needs_near_misses);
        }
        assert!(decide(&[short, listing(2, &[])]).is_final);
    }
}
