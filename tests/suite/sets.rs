//! A set must answer as its schedules do, which the other properties hold to the naive evaluator.

use daymask::{MAX_MILLIS, MIN_MILLIS, Schedule, ScheduleSet, TimeUnit};
use proptest::prelude::*;

use crate::model::{Case, cases};
use crate::support::*;

fn assert_agrees(set: &ScheduleSet, instant: i64) {
    let schedules = set.schedules();
    let positions = |test: &dyn Fn(&Schedule) -> bool| {
        Vec::from_iter((0..schedules.len()).filter(|&at| test(&schedules[at])))
    };
    let holding = positions(&|schedule| schedule.contains(instant));
    assert_eq!(
        Vec::from_iter(set.matches(instant).iter()),
        holding,
        "at {instant}"
    );
    let pairs = set.contains_pairs(
        &positions(&|_| true),
        &vec![instant; schedules.len()],
        TimeUnit::Millis,
    );
    assert_eq!(Vec::from_iter(pairs.iter_ones()), holding, "at {instant}");

    let first = schedules
        .iter()
        .filter_map(|schedule| schedule.next(instant))
        .min();
    let expected = first.map(|first| {
        (
            first,
            positions(&|schedule| schedule.next(instant) == Some(first)),
        )
    });
    assert_eq!(
        set.next(instant)
            .map(|(when, which)| (when, which.iter().collect())),
        expected,
        "after {instant}"
    );
}

/// Around the next edges of some of its schedules, from instants near `focus`.
fn assert_agrees_at_edges(set: &ScheduleSet, focus: i64, rounds: usize, seed: u64) {
    let mut random = fastrand::Rng::with_seed(seed);
    for _ in 0..rounds {
        let from = focus + random.i64(-DAY..DAY) * random.choice([1, 1, 300]).unwrap();
        assert_agrees(set, from);
        let window = random
            .choice(set.schedules())
            .and_then(|one| one.windows(from..from + 40 * DAY).next());
        for edge in window
            .iter()
            .flat_map(|window| [window.start_millis(), window.end_millis()])
        {
            assert_agrees(set, edge - 1);
            assert_agrees(set, edge);
        }
    }
}

/// `next` on a schedule that never starts again may run it to the end of time, which is too slow to
/// do so often.
fn starting_every_year(case: &Case) -> Schedule {
    let (compiler, text) = case.compiler_and_text();
    let text = format!("(({text}) AND NOT M[8]) OR (M[8] AND WD[3])");
    compiler.compile(&text).unwrap()
}

#[test]
fn a_set_of_any_schedules() {
    for_all(
        12,
        (proptest::collection::vec(cases(), 0..40), any::<u64>()),
        |(cases, seed)| {
            let set = ScheduleSet::from_iter(
                cases
                    .iter()
                    .chain(cases.iter().step_by(2))
                    .map(starting_every_year),
            );
            for case in cases.iter().take(3) {
                assert_agrees_at_edges(&set, case.focus, 20, seed);
            }
        },
    );
}

#[test]
fn a_set_with_planes_and_with_terms_that_are_doubtful() {
    let expressions = |n: usize| {
        [
            format!("{n} {} * * *", n % 24),
            format!("{n} */7 9-16 * * 1-5"),
            format!(
                "T[{}:{n:02}..<{}] AND WD[1..{}]",
                n % 12,
                13 + n % 11,
                1 + n % 7
            ),
            format!("T[1:00:{n:02}.250..<2:30, 3:{n:02}..<4:00:00.500]"),
            format!("EVERY[{}min from 2024-01-01T00:00]", 1300 + n),
            format!("0 2 {} * * EOD:E{}D", 1 + n % 28, 1 + n % 3),
        ]
    };
    for (zone, change) in [CLOCK_CHANGES[0], CLOCK_CHANGES[4]] {
        let set = ScheduleSet::from_iter(
            (0..40)
                .flat_map(expressions)
                .map(|text| compile_in(&text, zone)),
        );
        assert_agrees_at_edges(&set, at(change), 150, 1);
    }
}

#[test]
fn a_set_whose_next_start_is_far_off_or_never() {
    let set = ScheduleSet::from_iter(
        ["0 0 29 2 *", "D[2031-05-01]", "Y[2020..2030]"].map(|text| compile_in(text, "UTC")),
    );
    let last_of_a_block = 80 * 256 * DAY - 1;
    for instant in [
        i64::MIN,
        MIN_MILLIS,
        last_of_a_block - 500,
        last_of_a_block,
        at("2028-03-01T00:00Z"),
        MAX_MILLIS,
        i64::MAX,
    ] {
        assert_agrees(&set, instant);
        assert_agrees(&ScheduleSet::new([]), instant);
    }
}

#[test]
fn threads_share_one_index() {
    let set = ScheduleSet::from_iter(
        (0..200).map(|n| compile_in(&format!("* {} * * {}", n % 24, n % 7), "Europe/Paris")),
    );
    std::thread::scope(|scope| {
        for seed in 0..4 {
            let set = &set;
            scope.spawn(move || assert_agrees_at_edges(set, at("2026-03-29T01:00Z"), 20, seed));
        }
    });
}
