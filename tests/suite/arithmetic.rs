//! `elapsed`, `advance`, counts and comparisons, against summed windows.

use daymask::{MAX_MILLIS, MIN_MILLIS, Relation, Schedule};
use proptest::prelude::*;
use proptest::sample::select;

use crate::model::{Case, Expr, cases};
use crate::support::*;

fn total(schedule: &Schedule, from: i64, to: i64) -> i64 {
    schedule
        .windows(from..to)
        .map(|window| window.end_millis() - window.start_millis())
        .sum()
}

#[test]
fn totals_are_sums_of_windows_and_advance_inverts_them() {
    let reach = || select(vec![HOUR, 3 * DAY, 900 * DAY]).prop_flat_map(|most| 0..most);
    for_all(250, (cases(), reach(), reach()), |(case, back, ahead)| {
        let (schedule, from, to) = (case.compile(), case.focus - back, case.focus + ahead);
        let expected = total(&schedule, from, to);
        assert_eq!(
            schedule.elapsed_batch(&[from, to], &[to, from]),
            [expected, -expected]
        );
        assert_eq!(
            schedule.count_windows(from..to),
            schedule.windows(from..to).count() as u64
        );
        let (first, last) = (
            schedule.windows(from..to).next(),
            schedule.windows(from..to).next_back(),
        );
        assert_eq!(
            schedule.advance_batch(&[from], expected),
            [Some(last.map_or(from, |window| window.end_millis()))]
        );
        assert_eq!(
            schedule.advance_millis(to, -expected),
            Some(first.map_or(to, |window| window.start_millis()))
        );
    });
}

#[test]
fn totals_cross_centuries_and_stop_at_the_ends_of_time() {
    let leap_days = compile_in("M[2] AND MD[29]", "UTC");
    assert_eq!(leap_days.count_windows(..), 2424);
    assert_eq!(leap_days.elapsed_millis(i64::MIN, i64::MAX), 2424 * DAY);
    assert_eq!(
        leap_days.advance_millis(i64::MIN, 2424 * DAY),
        Some(at("9996-03-01T00:00Z"))
    );
    assert_eq!(
        leap_days.advance_millis(i64::MAX, -2424 * DAY),
        Some(at("0004-02-29T00:00Z"))
    );
    for amount in [2424 * DAY + 1, -1, i64::MAX, i64::MIN] {
        assert_eq!(leap_days.advance_millis(MIN_MILLIS, amount), None);
    }
    assert_eq!(
        compile_in("WD[1..7]", "UTC").elapsed_millis(i64::MAX, i64::MIN),
        MIN_MILLIS - MAX_MILLIS - 1
    );
}

#[test]
fn comparisons_follow_from_the_time_in_each_and_in_both() {
    for_all(400, (cases(), cases(), 0..4), |(first, other, kind)| {
        let beside = |expr| Case {
            expr,
            ..first.clone()
        };
        let (a, b) = (first.expr.clone(), other.expr);
        let second = beside(match kind {
            0 => Expr::Or(vec![a.clone(), b]),
            1 => Expr::And(vec![a.clone(), b]),
            2 => Expr::And(vec![Expr::Not(a.clone().into()), b]),
            _ => b,
        });
        let (from, to) = (first.focus - 200 * DAY + 5, first.focus + 3 * DAY);
        let both = total(
            &beside(Expr::And(vec![a, second.expr.clone()])).compile(),
            from,
            to,
        );
        let (first, second) = (first.compile(), second.compile());
        let expected = match (
            total(&first, from, to) - both,
            total(&second, from, to) - both,
            both,
        ) {
            (0, 0, _) => Relation::Equal,
            (0, ..) => Relation::Subset,
            (_, 0, _) => Relation::Superset,
            (.., 0) => Relation::Disjoint,
            _ => Relation::Overlap,
        };
        let found = first.compare(&second, from..to);
        assert_eq!(found.relation(), expected);
        for (example, holds) in [
            (found.only_in_first(), (true, false)),
            (found.only_in_second(), (false, true)),
            (found.in_both(), (true, true)),
        ] {
            assert!(
                example.is_none_or(|at| (first.contains(at), second.contains(at)) == holds
                    && (from..to).contains(&at.as_millisecond()))
            );
        }
    });
}

#[test]
fn a_comparison_over_all_time_finds_one_millisecond() {
    let office = compile_in(OFFICE, "America/New_York");
    for instant in ["0002-01-06T03:00", "9998-12-31T23:00"] {
        let more = compile_in(
            &format!("{OFFICE} OR TZ[UTC](DT[{instant}..{instant}])"),
            "America/New_York",
        );
        let found = office.compare(&more, ..);
        assert_eq!(
            (
                found.relation(),
                found.only_in_second().unwrap().as_millisecond()
            ),
            (Relation::Subset, at(&format!("{instant}Z")))
        );
    }
}
