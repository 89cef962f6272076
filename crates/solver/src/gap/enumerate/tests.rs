//! Single tasks, against roots found with integers. A whole pass takes seconds.

use std::collections::BTreeMap;

use rug::Integer;

use super::{Pass, TASKS, task::Task};
use crate::{
    gap::{
        batch::{Batch, Candidates},
        theorem::X_END,
    },
    lanes::Kernel,
    question::Range,
};

/// Each (b, x, z) of the task in the range, in order, by the Chinese remainder theorem.
fn by_integers(task: Task, range: Range) -> Vec<(u128, u64, u128)> {
    let (m, u) = (u128::from(task.cofactor), u128::from(task.u));
    let mut found = Vec::new();
    for v in (task.first..=task.last).map(u128::from) {
        let inverse = Integer::from(v * v).invert(&(u * u).into()).ok();
        let Some(inverse) = inverse.filter(|_| m == 2 || v % 2 == 1) else {
            continue;
        };
        let (x, step) = (m * u * v, m * u * u * v * v);
        let root = (2 * v * v * inverse.to_u128().unwrap() + step - 1) % step;
        let [least, most] = [range.from(), range.to()].map(|b| x * b.isqrt() / step);
        for n in least..=most + 1 {
            for z in [n * step + root, (n + 1) * step - root] {
                let b = (Integer::from(z).square() - 1u32).div_exact(&(x * x).into());
                let b = b.to_u128().filter(|&b| range.contains(b));
                found.extend(b.map(|b| (b, x as u64, z)));
            }
        }
    }
    found.sort_unstable();
    found.dedup();
    found
}

fn assert_found(task: Task, range: Range, expected: &[(u128, u64, u128)]) {
    let mut expected: Vec<_> = expected.iter().map(|&(_, x, z)| (x, z)).collect();
    expected.sort_unstable();
    for kernel in Kernel::available() {
        let mut found = Vec::new();
        let mut consumer = |candidates: Candidates| {
            found.extend(candidates.iter());
            true
        };
        Batch::feed(&mut consumer, |batch| {
            Pass::new(range).run(kernel, task, batch);
        });
        found.sort_unstable();
        assert!(found == expected, "{task:?} on {kernel:?} for {range}");
    }
}

/// The ranges end on candidates and then just inside them. Each v has a few roots, or seldom one.
#[test]
fn a_task_gives_its_roots_up_to_the_very_ends_of_the_range() {
    for (cofactor, u, first) in [
        (2, 1, 1),
        (1, 3, 3),
        (2, 70, 900_001),
        (2, 11_000, 11_500),
        (1, 16_001, 16_100),
    ] {
        let last = (first + 600).min((X_END as u32 - 1) / (cofactor * u));
        let task = Task {
            cofactor,
            u,
            first,
            last,
        };
        let spacing = u128::from(u * (first + 100));
        for root in [10u128.pow(9), 9 * 10u128.pow(14)] {
            for width in [spacing / 20, 4 * spacing] {
                let around = Range::new(root.pow(2), (root + width).pow(2)).unwrap();
                let all = by_integers(task, around);
                let (from, to) = (all[0].0, all[all.len() - 1].0);
                assert_found(task, Range::new(from, to).unwrap(), &all);

                let inside = Range::new(from + 1, to - 1).unwrap();
                assert_found(task, inside, &by_integers(task, inside));
            }
        }
    }
}

#[test]
fn the_tasks_hold_every_pair_once() {
    let mut next_v = BTreeMap::new();
    for task in TASKS.iter() {
        let least_v = if task.cofactor * task.u == 1 {
            2
        } else {
            task.u
        };
        let next = next_v.entry((task.cofactor, task.u)).or_insert(least_v);
        assert!(task.first == *next && task.first <= task.last, "{task:?}");
        *next = task.last + 1;
    }
    for (m, u) in (1..1 << 15).flat_map(|u| [(1, u), (2, u)]) {
        let is_small = |v: u32| u64::from(m * u) * u64::from(v) < X_END;
        match next_v.get(&(m, u)) {
            Some(&v) => assert!(is_small(v - 1) && !is_small(v), "{m}, {u}"),
            None => assert!(!is_small(u) || (m, u % 2) == (1, 0), "{m}, {u}"),
        }
    }
    assert!(next_v.keys().all(|&(m, u)| m == 2 || u % 2 == 1));
}
