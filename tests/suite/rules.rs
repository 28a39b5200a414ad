//! The `rule` language: values, and predicates against their direct evaluation.

use daymask::rule::{Period, Type, Value};
use daymask::{Compiler, ErrorKind};
use jiff::{SignedDuration, Timestamp};
use proptest::prelude::*;
use proptest::sample::select;

use crate::support::*;

fn evaluate(expression: &str) -> Result<String, ErrorKind> {
    let value = Compiler::new()
        .compile_rule(expression, &[])
        .and_then(|rule| rule.evaluate(&[]));
    value
        .map(|value| value.to_string())
        .map_err(|error| error.kind())
}

#[test]
fn values() {
    let cases = [
        ("date('2024-01-31') + 1 month", "2024-02-29"),
        ("date('2024-01-31') + 1 day", "2024-02-01T00:00:00"),
        ("period('P1M2D') + date('2023-01-30')", "2023-03-02"),
        (
            "datetime('2024-03-31T08:00') - period('P1M1D')",
            "2024-02-28T08:00:00",
        ),
        ("time('23:30:00') + 45 minutes", "00:15:00"),
        ("time('01:00:00') - time('23:00:00')", "-PT22H"),
        (
            "datetime('2024-03-02T01:00:00') - date('2024-02-28')",
            "P3DT1H",
        ),
        (
            "calendarDiff(date('2023-01-31'), date('2023-02-28'))",
            "P1M",
        ),
        (
            "calendarDiff(date('2025-03-10'), date('2024-01-15'))",
            "-P1Y1M23D",
        ),
        ("-1 years 6 months", "-P1Y6M"),
        ("toString(duration('PT90M')) = 'PT1H30M'", "true"),
        ("period('P1Y') = period('P12M') and not 1 > 2", "true"),
        (
            "weekOfYear(date('2021-01-03')) + quarterOfYear(date('2021-12-01')) * dayOfYear(date('2021-02-01'))",
            "181",
        ),
        ("dayOfWeek(datetime('2026-03-02T09:00:00').date)", "Monday"),
    ];
    for (expression, value) in cases {
        assert_eq!(evaluate(expression), Ok(value.into()), "{expression}");
    }
}

#[test]
fn refusals() {
    let cases = [
        ("9223372036854775807 + 1", ErrorKind::Overflow),
        ("-(-9223372036854775807 - 1)", ErrorKind::Overflow),
        ("4294967296 * 4294967296", ErrorKind::Overflow),
        (
            "9223372036854775807 seconds + 1 second",
            ErrorKind::Overflow,
        ),
        ("999999999999 years", ErrorKind::Overflow),
        ("date('9999-12-31') + 1 day", ErrorKind::Overflow),
        ("date('0001-01-01') - 1 month", ErrorKind::Overflow),
        (
            "date('2024-01-01') + 9223372036854775807 seconds",
            ErrorKind::Overflow,
        ),
        ("period('P1M') - period('P1D')", ErrorKind::InvalidValue),
        ("time('23:59:60')", ErrorKind::InvalidValue),
        ("datetime('2024-01-01T00:00:00Z')", ErrorKind::InvalidValue),
        ("1 month + 1 day", ErrorKind::Type),
        ("1 month < 2 months", ErrorKind::Type),
        ("time('09:00:00').year", ErrorKind::Type),
        ("t.hour", ErrorKind::Type),
    ];
    for (expression, kind) in cases {
        assert_eq!(evaluate(expression), Err(kind), "{expression}");
    }
}

#[test]
fn a_host_evaluates_many_times_and_is_held_to_its_declaration() {
    let variables = [
        ("placed", Type::DateTime),
        ("term", Type::Period),
        ("waived", Type::Boolean),
    ];
    let rule = Compiler::new()
        .compile_rule("waived or (placed + term).year > 2026", &variables)
        .unwrap();
    let placed = Value::from(jiff::civil::date(2026, 3, 2).at(9, 15, 0, 999));
    let ask = |months, waived: bool| {
        rule.evaluate(&[
            placed.clone(),
            Period::new(months, 0).unwrap().into(),
            waived.into(),
        ])
        .map_err(|error| error.kind())
    };
    assert_eq!(rule.result_type(), Type::Boolean);
    assert_eq!(
        [ask(9, false), ask(10, false), ask(i32::MAX, true)],
        [false, true, true].map(|truth| Ok(truth.into()))
    );
    assert_eq!(ask(i32::MAX, false), Err(ErrorKind::Overflow));
    assert_eq!(rule.evaluate(&[]).unwrap_err().kind(), ErrorKind::Type);
    assert_eq!(
        rule.evaluate(&[placed, SignedDuration::ZERO.into(), true.into()])
            .unwrap_err()
            .kind(),
        ErrorKind::Type
    );
}

fn predicate(focus: i64) -> impl Strategy<Value = String> {
    let near = move |format: &'static str| {
        (-200_000..200_000i64).prop_map(move |seconds| {
            Timestamp::from_second(focus / 1000 + seconds)
                .unwrap()
                .strftime(format)
                .to_string()
        })
    };
    let number = |name: &'static str, values: std::ops::Range<i64>| {
        (Just(name), values.prop_map(|value| value.to_string())).boxed()
    };
    let sides = prop_oneof![
        prop_oneof![
            number("t.hour", -1..25),
            number("t.minute + 5", 0..66),
            number("t.time.second", 0..61),
            number("t.weekday", 0..9)
        ],
        prop_oneof![
            number("t.day", 0..33),
            number("t.date.month", 0..14),
            number("t.year - 1", 1967..2025),
            number("lastDayOfMonth(t)", 27..33)
        ],
        prop_oneof![
            number("weekOfYear(t)", 0..55),
            number("quarterOfYear(t)", 0..6),
            number("dayOfYear(t)", 0..368)
        ],
        (
            Just("t.day"),
            (-2..31).prop_map(|days| format!("lastDayOfMonth(t) - {days}"))
        ),
        (Just("t.time"), near("time('%T')")),
        (
            select(vec!["t", "t.date", "t + 90 minutes", "t.date - 5 hours"]),
            prop_oneof![near("date('%F')"), near("datetime('%FT%T')")]
        ),
    ];
    let compared = (
        sides,
        select(vec!["=", "<>", "<", "<=", ">", ">="]),
        any::<bool>(),
    )
        .prop_map(|((left, right), operator, is_swapped)| {
            if is_swapped {
                format!("{right} {operator} {left}")
            } else {
                format!("{left} {operator} {right}")
            }
        });
    let leaf = prop_oneof![
        8 => compared,
        1 => near("t - datetime('%FT%T') < -3 hours"),
        1 => near("dayOfWeek(t) = '%A' or monthOfYear(t) <> '%B'"),
    ];
    leaf.prop_recursive(3, 8, 2, |inner| {
        (
            inner.clone(),
            select(vec!["and", "or", "and not", "=", "<>"]),
            inner,
        )
            .prop_map(|(left, operator, right)| format!("({left}) {operator} ({right})"))
    })
}

#[test]
fn lowered_predicates_agree_with_direct_evaluation() {
    let cases = select(&CLOCK_CHANGES).prop_flat_map(|(zone, change)| {
        (
            Just(zone),
            Just(at(change)),
            predicate(at(change)),
            any::<u64>(),
        )
    });
    for_all(600, cases, |(zone, focus, text, seed)| {
        let (schedule, mut random) = (compile_in(&text, zone), fastrand::Rng::with_seed(seed));
        let rule = Compiler::new()
            .compile_rule(&text, &[("t", Type::DateTime)])
            .unwrap();
        let edges = bounds(schedule.windows(focus - 3 * DAY..focus + 3 * DAY).take(60))
            .into_iter()
            .flat_map(|(start, end)| [start - 1, start, end - 1, end]);
        for instant in edges.chain(
            (0..200)
                .map(|index| focus + random.i64(-DAY..DAY) * [3, 400][index % 2] + index as i64),
        ) {
            let wall = schedule
                .zone()
                .to_datetime(Timestamp::from_millisecond(instant).unwrap());
            assert_eq!(
                Value::from(schedule.contains(instant)),
                rule.evaluate(&[wall.into()]).unwrap(),
                "{text} at {wall}"
            );
        }
    });
}

#[test]
fn what_cannot_be_lowered_is_refused() {
    for text in [
        "t.hour = t.minute",
        "(t + 1 hour).hour = 3",
        "t + 1 month > date('2026-01-01')",
        "t.time + 1 hour < time('02:00:00')",
        "(t.date + 0 days).hour = 0",
        "toString(t) = ''",
    ] {
        assert_eq!(
            daymask::compile(text).unwrap_err().kind(),
            ErrorKind::Unsupported,
            "{text}"
        );
    }
}

#[test]
fn comments_end_with_their_line_and_not_inside_strings() {
    assert_eq!(evaluate("1 // one, it's [1]\n + 2 // two").unwrap(), "3");
    assert_eq!(evaluate("'http://a' // b").unwrap(), "http://a");
    assert!(compile_in("// T[9] is too early\nt.hour = 0", "UTC").contains(0));
}

#[test]
fn only_the_exact_shape_of_a_date_is_no_subtraction() {
    assert_eq!(evaluate("2026-12-25 - 2026-10-10"), Err(ErrorKind::Syntax));
    assert_eq!(evaluate("1+2026-99-99"), Err(ErrorKind::Syntax));
    for (text, value) in [
        ("2026 - 12 - 25", "1989"),
        ("2026-1-10", "2015"),
        ("2026-10-100", "1916"),
    ] {
        assert_eq!(evaluate(text).unwrap(), value);
    }
}
