//! Cron and Timeslot: clock changes against a second-by-second model, and each form against its
//! `ptw` twin.

use daymask::{Compiler, Relation};
use jiff::Timestamp;
use jiff::tz::TimeZone;
use proptest::prelude::*;
use proptest::sample::select;

use crate::support::*;

/// A field, and the test that it stands for.
type Field = (&'static str, fn(i64) -> bool);

const SIXTY: [Field; 8] = [
    ("35,55", |n| n == 35 || n == 55),
    ("41-58/7", |n| matches!(n, 41 | 48 | 55)),
    ("*", |_| true),
    ("0", |n| n == 0),
    ("*/20", |n| n % 20 == 0),
    ("0-59", |_| true),
    ("29-31,59", |n| matches!(n, 29..=31 | 59)),
    ("10/25", |n| n % 25 == 10),
];
const HOURS: [Field; 6] = [
    ("*", |_| true),
    ("*/2", |n| n % 2 == 0),
    ("0", |n| n == 0),
    ("2", |n| n == 2),
    ("1-3", |n| matches!(n, 1..=3)),
    ("1,23", |n| n == 1 || n == 23),
];

#[test]
fn next_prev_and_contains_agree_with_a_ticking_clock() {
    let pattern = (
        proptest::option::of(select(&SIXTY)),
        select(&SIXTY),
        select(&HOURS),
    );
    for_all(
        150,
        (select(&CLOCK_CHANGES), pattern, any::<u64>()),
        |((zone_name, change), (second, minute, hour), seed)| {
            let text = format!(
                "{} {} {} * * *",
                second.map_or("", |field| field.0),
                minute.0,
                hour.0
            );
            let (schedule, zone) = (
                compile_in(&text, zone_name),
                TimeZone::get(zone_name).unwrap(),
            );
            let (tick, has_fixed_times) = (
                if second.is_some() { 1 } else { 60 },
                !minute.0.starts_with('*') && !hour.0.starts_with('*'),
            );
            let is_due = |wall: i64| {
                second.is_none_or(|field| field.1(wall.rem_euclid(60)))
                    && minute.1(wall.div_euclid(60).rem_euclid(60))
                    && hour.1(wall.rem_euclid(86_400) / 3600)
            };
            let wall_at = |second: i64| {
                second
                    + i64::from(
                        zone.to_offset(Timestamp::from_second(second).unwrap())
                            .seconds(),
                    )
            };

            // As Debian's cron runs: a job with fixed times is due for each reading that the clock
            // has not shown before.
            let (from, to) = (at(change) / 1000 - 4 * 3600, at(change) / 1000 + 26 * 3600);
            let (mut latest, mut firings) = (wall_at(from) - tick, Vec::new());
            for now in (from..to).step_by(tick as usize) {
                let wall = wall_at(now);
                let first_new = if has_fixed_times { latest + tick } else { wall };
                firings.extend(
                    (first_new..=wall)
                        .step_by(tick as usize)
                        .any(is_due)
                        .then_some(now * 1000),
                );
                latest = latest.max(wall);
            }
            let windows =
                Vec::from_iter(firings.iter().map(|&firing| (firing, firing + tick * 1000)));
            assert!(
                bounds(schedule.windows(from * 1000..to * 1000)) == windows,
                "{text} in {zone_name}"
            );

            let mut random = fastrand::Rng::with_seed(seed);
            let starts = (0..300).map(|_| {
                at(change)
                    + random.i64(-7200..7200) / [1, 60, 1800][random.usize(0..3)] * 1000
                    + random.i64(-1..=1) * random.i64(0..3).pow(9)
            });
            for start in starts {
                let (before, through) = (
                    firings.partition_point(|&firing| firing < start),
                    firings.partition_point(|&firing| firing <= start),
                );
                assert!(
                    firings
                        .get(through)
                        .is_none_or(|&next| schedule.next_millis(start) == Some(next)),
                    "{text} after {start}"
                );
                assert!(
                    before == 0 || schedule.prev_millis(start) == Some(firings[before - 1]),
                    "{text} before {start}"
                );
                assert_eq!(
                    schedule.contains(start),
                    through > 0 && start < windows[through - 1].1
                );
            }
        },
    );
}

#[test]
fn each_form_has_the_instants_of_its_twin() {
    let twins = [
        ("0 9 * * MON#1", r#"T[9:00] AND SLOT["first Mondays"]"#),
        ("0 0 L-2,1 * *", "T[0:00] AND MD[-3,1]"),
        ("0 0 * * FRIL,1#L", "T[0:00] AND WD[MON,FRI] AND NTH[-1]"),
        ("0 0 13 * 5", "T[0:00] AND (MD[13] OR WD[FRI])"),
        ("0 0 */2 * 5", "T[0:00] AND MD[2n+1] AND WD[FRI]"),
        (
            "0 0 ? * FRI-SUN WOY:*/2",
            "T[0:00] AND WD[5..7] AND W[2n+1]",
        ),
        (
            "0 0 0 1 jan/3 * 2020/4",
            "T[0:00:00] AND MD[1] AND M[3n+1] AND Y[4n+2020] AND Y[1..3000]",
        ),
        ("@weekly", "T[0:00:00] AND WD[SUN]"),
        ("* * 1W * *", "WD[1..5] AND MD[1] OR WD[1] AND MD[2,3]"),
        (
            "* * 15W * *",
            "WD[1..5] AND MD[15] OR WD[5] AND MD[14] OR WD[1] AND MD[16]",
        ),
        ("* * LW * *", "WD[1..5] AND MD[-1] OR WD[5] AND MD[-3..-2]"),
        ("* * 31W * *", "M[1,3,5,7,8,10,12] AND CRON['* * LW * *']"),
        ("0 9 * * 4 EOD:E1W", "WD[4] AND T[9..<24] OR WD[5..7]"),
        (
            "first Mondays, Fridays, 5, Sundays",
            "NTH[1] AND WD[1,5] OR MD[5] OR WD[7]",
        ),
        (
            "Tuesdays, Thursday except odd date, -1",
            "WD[2,4] AND NOT MD[2n+1,-1]",
        ),
        ("module 3 residue 1, 2 day", "YD[3n+1, 3n+2]"),
        ("even Mondays, date", "W[2n] AND WD[1] OR MD[2n]"),
        (
            "forth from end Sundays, penultimate Saturdays, day",
            "WD[1..7]",
        ),
    ];
    for (form, twin) in twins {
        let found = compile_in(form, "UTC").compare(
            &compile_in(twin, "UTC"),
            at("1970-01-01T00:00Z")..at("3100-01-01T00:00Z"),
        );
        assert_eq!(found.relation(), Relation::Equal, "{form}: {found:?}");
    }
}

#[test]
fn each_end_form_ends_where_it_says() {
    // From Wednesday 2024-01-31, 09:00 UTC.
    let ends = [
        ("S2H30M", "2024-01-31T11:30Z"),
        ("S30M", "2024-01-31T09:30Z"),
        ("8H", "2024-01-31T17:00Z"),
        ("E30M", "2024-01-31T09:30Z"),
        ("S1MT1M", "2024-02-29T09:01Z"),
        ("S1MT30S", "2024-02-29T09:00:30Z"),
        ("1D START", "2024-02-01T09:00Z"),
        ("E1D", "2024-02-01T00:00Z"),
        ("E2M", "2024-03-01T00:00Z"),
        ("E2W3DT6H30M", "2024-02-15T06:30Z"),
        ("E1Y6M2DT4H", "2025-07-03T04:00Z"),
        ("E2H Q", "2024-04-01T02:00Z"),
        ("E1D W", "2024-02-06T00:00Z"),
        ("E13M M E[label]", "2025-02-01T00:00Z"),
    ];
    for (form, end) in ends {
        let schedule = compile_in(&format!("0 9 * * * EOD:{form}"), "UTC");
        let firing = schedule.next_firing(at("2024-01-31T00:00Z")).unwrap();
        assert_eq!(
            bounds([firing].into_iter()),
            [(at("2024-01-31T09:00Z"), at(end))],
            "{form}"
        );
        assert_eq!(
            (
                schedule.has_eod(),
                schedule.firing_at(at("2024-01-31T09:10Z"))
            ),
            (true, Some(firing))
        );
        assert_eq!(
            schedule.prev_firing(at("2024-01-31T09:00:00.001Z")),
            Some(firing)
        );
    }
    let plain = compile_in("0 9 * * *", "UTC");
    assert_eq!(
        (plain.has_eod(), plain.firing_at(at("2024-01-31T09:01Z"))),
        (false, None)
    );
}

#[test]
fn an_earlier_firing_can_outlast_a_later_one() {
    // Both end on 29 February, the earlier at 23:00 and the later at 01:00.
    let both = "CRON['0 0 23 30 1 * 2024 EOD:S1MT0S'] OR CRON['0 0 1 31 1 * 2024 EOD:S1MT0S']";
    for expression in [both, "0 0 1,23 30 1 * 2024 EOD:S1MT0S"] {
        let last = compile_in(expression, "UTC")
            .windows(..)
            .next_back()
            .unwrap();
        assert_eq!(last.end_millis(), at("2024-02-29T23:00Z"));
    }
    // The clocks go back between 01:30 and 01:10, and a day later 01:30 is the later.
    let folded = compile_in(
        "FOR[1d](TZ[UTC](D[2024-11-03] AND T[5:30, 6:10]))",
        "America/New_York",
    );
    assert_eq!(
        bounds(folded.windows(..)),
        [(at("2024-11-03T05:30Z"), at("2024-11-04T06:30Z"))]
    );
}

#[test]
fn only_a_quartz_style_weekday_number_warns() {
    let warnings = |expression| {
        Compiler::new()
            .compile_with_warnings(expression)
            .unwrap()
            .1
            .len()
    };
    assert_eq!(
        [
            "0 0 9 ? * 2",
            "0 0 9 ? * MON",
            "0 0 9 * * 2",
            "0 9 ? * 2",
            "0 0 9 ? * MON#2"
        ]
        .map(warnings),
        [1, 0, 0, 0, 0]
    );
}

#[test]
fn a_comment_changes_nothing_and_stays_last_when_displayed() {
    let commented = compile_in("0 9 * * MON#1  # first, TZ:UTC [5 * 2] = x", "Asia/Tokyo");
    let plain = compile_in("0 9 * * MON#1", "Asia/Tokyo");
    assert_eq!(commented.to_stripped_bytes(), plain.to_stripped_bytes());
    assert_eq!(
        commented.to_string(),
        "0 9 * * MON#1 TZ:Asia/Tokyo  # first, TZ:UTC [5 * 2] = x"
    );

    for text in [
        "@daily\t#nightly\n",
        "CRON['0 0 * * * # nightly'] AND WD[THU]",
    ] {
        assert!(compile_in(text, "UTC").contains(0), "{text}");
    }
    let labelled = compile_in("0 9 * * * EOD:S1H E[run #2] # note", "UTC");
    assert!(labelled.disassemble().contains("label: run #2\n"));
    for text in [
        "0 9 * * # 1",
        "0 9 * * * # first\n0 17 * * *",
        "# only a comment",
    ] {
        assert!(daymask::compile(text).is_err(), "{text}");
    }
}
