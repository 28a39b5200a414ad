//! The commands that put one question.

use jiff::SignedDuration;
use serde_json::json;

use super::args::{Advance, Compare, Elapsed, Eval, Starts, Windows};
use super::output::Output;
use super::{Failure, Outcome, bad_input};
use crate::rule::{Type, Value};
use crate::text::{printable, quoted};

pub fn windows(args: &Windows, out: &mut Output) -> Outcome {
    let (schedule, times) = args.subject.open()?;
    let range = times.range(&args.bounds)?;
    if args.count {
        out.count(schedule.count_windows(range))?;
        return Ok(true);
    }
    for window in schedule.windows(range) {
        let (first, last) = (
            times.print(window.start_millis()),
            times.print(window.end_millis() - 1),
        );
        out.result(
            format_args!("{first}\t{last}"),
            || json!({ "first": first, "last": last }),
        )?;
    }
    Ok(true)
}

pub fn starts(args: &Starts, goes_forward: bool, out: &mut Output) -> Outcome {
    let (schedule, times) = args.subject.open()?;
    let step = |&from: &i64| {
        if goes_forward {
            schedule.next_millis(from)
        } else {
            schedule.prev_millis(from)
        }
    };
    let (mut from, mut found) = (times.read(&args.from)?, 0);
    while found < args.n
        && let Some(start) = step(&from)
    {
        (from, found) = (start, found + 1);
        let first = times.print(start);
        if args.with_end {
            let last = schedule
                .firing_at(start)
                .filter(|firing| firing.end().is_some())
                .map(|firing| times.print(firing.end_millis() - 1));
            out.result(
                format_args!("{first}\t{}", last.as_deref().unwrap_or("-")),
                || json!({ "first": first, "last": last, "has_eod": schedule.has_eod() }),
            )?;
        } else {
            out.result(&first, || json!({ "first": first }))?;
        }
    }
    Ok(found > 0)
}

pub fn elapsed(args: &Elapsed, out: &mut Output) -> Outcome {
    let (schedule, times) = args.subject.open()?;
    let elapsed = schedule.elapsed(times.read(&args.from)?, times.read(&args.to)?);
    out.result(
        elapsed,
        || json!({ "elapsed": elapsed.to_string(), "millis": elapsed.as_millis() as i64 }),
    )?;
    Ok(true)
}

pub fn advance(args: &Advance, out: &mut Output) -> Outcome {
    let (schedule, times) = args.subject.open()?;
    let amount = args.duration.parse::<SignedDuration>().map_err(|_| {
        let cause = "write hours, minutes and seconds, as in `PT8H` or `1h30m`; a day of scheduled time has no fixed length";
        bad_input(format_args!("{} is no duration: {cause}", quoted(&args.duration)))
    })?;
    let Some(deadline) = schedule.advance(times.read(&args.from)?, amount) else {
        return Ok(false);
    };
    let deadline = times.print(deadline.as_millisecond());
    out.result(&deadline, || json!({ "time": deadline }))?;
    Ok(true)
}

pub fn compare(args: &Compare, out: &mut Output) -> Outcome {
    let compiler = args.subject.naming.compiler()?;
    let (first, times) = args.subject.open_with(&compiler)?;
    let second = args.subject.naming.schedule(&compiler, &args.other)?;
    let comparison = first.compare(&second, times.range(&args.bounds)?);
    let examples = [
        comparison.only_in_first(),
        comparison.only_in_second(),
        comparison.in_both(),
    ];
    let [only_first, only_second, both] =
        examples.map(|instant| instant.map(|instant| times.print(instant.as_millisecond())));
    let relation = comparison.relation().to_string();
    let labelled = [
        ("only in the first", &only_first),
        ("only in the second", &only_second),
        ("in both", &both),
    ];
    let lines: String = labelled
        .iter()
        .filter_map(|(label, time)| Some(format!("\n{}\t{label}", time.as_ref()?)))
        .collect();
    let json = || json!({ "relation": relation, "only_in_first": only_first, "only_in_second": only_second, "in_both": both });
    out.result(format_args!("{relation}{lines}"), json)?;
    Ok(true)
}

pub fn eval(args: &Eval, out: &mut Output) -> Outcome {
    let (names, values): (Vec<_>, Vec<_>) = args
        .variables
        .iter()
        .map(|text| variable(text))
        .collect::<Result<_, _>>()?;
    let declared: Vec<_> = names
        .into_iter()
        .zip(values.iter().map(Value::value_type))
        .collect();
    let value = args
        .naming
        .compiler()?
        .compile_rule(&args.expression, &declared)?
        .evaluate(&values)?;
    let typed = || match value {
        Value::Boolean(truth) => json!(truth),
        Value::Integer(number) => json!(number),
        _ => json!(value.to_string()),
    };
    out.result(
        printable(&value.to_string()),
        || json!({ "type": value.value_type().to_string(), "value": typed() }),
    )?;
    Ok(true)
}

/// `name=value` or `name:type=value`.
fn variable(text: &str) -> Result<(&str, Value), Failure> {
    let (name, value) = text
        .split_once('=')
        .ok_or_else(|| bad_input(format_args!("--var takes NAME=VALUE, not {}", quoted(text))))?;
    let (name, value_type) = match name.split_once(':') {
        Some((name, declared)) => (name, declared.trim().parse()?),
        None => (name, type_by_shape(value)),
    };
    let value = Value::parse(value_type, value)
        .map_err(|error| bad_input(format_args!("--var {name}: {}", error.message())))?;
    Ok((name.trim(), value))
}

/// By shape alone, so that a mistyped date is an error and not a string.
fn type_by_shape(value: &str) -> Type {
    match value.trim_start_matches('-').as_bytes() {
        b"true" | b"false" => Type::Boolean,
        [
            b'P',
            b'T' | b'0'..=b'9',
            b'0'..=b'9' | b'Y' | b'M' | b'W' | b'D',
            ..,
        ] => {
            if value
                .split('T')
                .next()
                .is_some_and(|date| date.contains(['Y', 'M']))
            {
                Type::Period
            } else {
                Type::Duration
            }
        }
        digits @ [b'0'..=b'9', ..] => match (digits.contains(&b'-'), digits.contains(&b':')) {
            (true, true) => Type::DateTime,
            (true, false) => Type::Date,
            (false, true) => Type::Time,
            (false, false) => Type::Integer,
        },
        _ => Type::String,
    }
}
