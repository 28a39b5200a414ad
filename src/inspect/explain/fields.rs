//! English for single fields. Each phrase can follow "it holds".

use std::ops::Range;

use daymask_vm::raw::{CivilDate, DAY, DayField, HOUR, ListField, MINUTE, Reach, SECOND};

use crate::field::{ALL_HOURS, ALL_SIXTY, Field, Scale};
use crate::inspect::notation::{broken_down, period_name, progression, time_of_day};
use crate::ranges::Ranges;
use crate::text::{MONTHS, WEEKDAYS, listed};

/// A longer list ends with a count.
const MAX_LISTED: usize = 24;

pub fn phrase(field: &Field) -> String {
    match *field {
        Field::Constant(true) => "at all times".into(),
        Field::Constant(false) => "never".into(),
        Field::In(_, ref ranges) if ranges.is_empty() => "never".into(),
        Field::EveryMonth {
            anchor,
            period,
            length,
        } => format!(
            "for {length} months every {period} months, from {} {}",
            MONTHS[anchor as usize % 12],
            anchor / 12
        ),
        Field::Easter(ref offsets) => format!("on {}", each(offsets, from_easter)),
        Field::In(Scale::Day(field), ref values) => days(field, values),
        Field::In(Scale::List(field), ref ranges) => list(field, ranges),
        Field::Clock {
            hours,
            minutes,
            seconds,
        } => clock(hours, minutes, seconds),
        Field::Every {
            anchor,
            period,
            length,
        } => {
            format!(
                "for {} every {}, from {}",
                duration(length),
                duration(period).trim_start_matches("1 "),
                moment(anchor)
            )
        }
    }
}

fn from_easter(offset: i64) -> String {
    match offset {
        -2 => "Good Friday".into(),
        0 => "Easter Sunday".into(),
        1 => "Easter Monday".into(),
        ..0 => format!("the {} day before Easter", ordinal(-offset)),
        _ => format!("the {} day after Easter", ordinal(offset)),
    }
}

fn days(field: DayField, values: &Ranges) -> String {
    let from_end = || each(values, ordinal_from_end);
    match field {
        DayField::Weekday => format!("on {}", weekdays(values)),
        DayField::Month => format!(
            "in {}",
            each(values, |month| MONTHS[month as usize - 1].into())
        ),
        DayField::MonthDay => format!("on the {} of the month", stepped(values, ordinal)),
        DayField::MonthDayFromEnd => match values[..] {
            [Range { start: 1, end }] if end > 2 => {
                format!("on the last {} days of the month", end - 1)
            }
            _ => format!("on the {} day of the month", from_end()),
        },
        DayField::Nth | DayField::NthFromEnd => nth_weekdays(field, values, "of each weekday"),
        DayField::IsoWeek => match progression(values) {
            Some((1, 2, 53)) => "in odd-numbered weeks".into(),
            Some((2, 2, 52)) => "in even-numbered weeks".into(),
            _ => format!(
                "in {} {} of the year",
                plural("week", values),
                stepped(values, |week| week.to_string())
            ),
        },
        DayField::MonthLength => format!(
            "in months of {} days",
            each(values, |days| days.to_string())
        ),
        DayField::NearestWeekday => {
            format!(
                "on the weekday nearest the {} of the month",
                each(values, ordinal)
            )
        }
        DayField::NearestWeekdayFromEnd if values.to_mask() == 0b10 => {
            "on the last weekday of the month".into()
        }
        DayField::NearestWeekdayFromEnd => {
            format!("on the weekday nearest the {} day of the month", from_end())
        }
    }
}

pub fn weekdays(values: &Ranges) -> String {
    each(values, |day| WEEKDAYS[day as usize - 1].into())
}

/// "on the first and third Monday of the month".
pub fn nth_weekdays(field: DayField, values: &Ranges, weekdays: &str) -> String {
    let word = |nth: i64| match (
        field,
        ["first", "second", "third", "fourth", "fifth"][nth as usize - 1],
    ) {
        (DayField::Nth, word) => word.into(),
        (_, "first") => "last".into(),
        (_, word) => format!("{word} last"),
    };
    format!("on the {} {weekdays} of the month", each(values, word))
}

fn list(field: ListField, ranges: &Ranges) -> String {
    let domain = field.domain();
    let open_ended = |range: &Range<i64>, write: &dyn Fn(i64) -> String| match (
        range.start <= domain.start,
        range.end >= domain.end,
    ) {
        (true, _) => Some(format!("before {}", write(range.end))),
        (_, true) => Some(format!("from {} on", write(range.start))),
        _ => None,
    };
    let year = |year: i64| year.to_string();
    let bounded = match (field, &ranges[..]) {
        (ListField::Year, [only]) => open_ended(only, &year),
        (ListField::Date, [only]) => open_ended(only, &date),
        _ => None,
    };
    bounded.unwrap_or_else(|| match field {
        ListField::YearDay => format!("on the {} day of the year", stepped(ranges, ordinal)),
        ListField::Year => format!("in {}", stepped(ranges, year)),
        ListField::Date => format!("on {}", each(ranges, date)),
        ListField::Time => times(ranges),
        ListField::DateTime => some(ranges.iter().map(|range| {
            open_ended(range, &moment).unwrap_or_else(|| format!("from {}", between(range, moment)))
        })),
    })
}

fn times(spans: &Ranges) -> String {
    let are_all = |unit: i64| {
        spans
            .iter()
            .all(|span| span.end - span.start == unit && span.start % unit == 0)
    };
    let to_the_second = |span: &Range<i64>| {
        format!(
            "{}:{:02}",
            time_of_day(span.start / MINUTE * MINUTE),
            span.start / SECOND % 60
        )
    };
    match (are_all(MINUTE), are_all(SECOND)) {
        (true, _) => format!(
            "at {}",
            some(spans.iter().map(|span| time_of_day(span.start)))
        ),
        (_, true) => format!("at {}", some(spans.iter().map(to_the_second))),
        _ => some(spans.iter().map(|span| between(span, time_of_day))),
    }
}

fn between(range: &Range<i64>, write: impl Fn(i64) -> String) -> String {
    match range.end.rem_euclid(SECOND) {
        1 => format!(
            "{} to {} inclusive",
            write(range.start),
            write(range.end - 1)
        ),
        _ => format!("{} to {}", write(range.start), write(range.end)),
    }
}

fn clock(hours: u32, minutes: u64, seconds: u64) -> String {
    let cycle = |mask: u64, unit: &str| {
        let values = Ranges::of_mask(mask);
        let step = values
            .values()
            .nth(1)
            .filter(|step| 60 % step == 0 && values.values().eq((0..60).step_by(*step as usize)));
        match step {
            Some(1) => format!("every {unit}"),
            Some(step) => format!("every {step} {unit}s"),
            None => format!(
                "at {} {}",
                plural(unit, &values),
                stepped(&values, |value| value.to_string())
            ),
        }
    };
    let (by_second, by_minute) = (cycle(seconds, "second"), cycle(minutes, "minute"));
    let of_the_hour = if by_minute.starts_with("at") {
        format!("{by_minute} of the hour")
    } else {
        by_minute
    };
    let within_hour = match (minutes, seconds) {
        (_, ALL_SIXTY | 1) => of_the_hour,
        (ALL_SIXTY, _) if by_second.starts_with("every") => by_second,
        (ALL_SIXTY, _) => format!("{by_second} of every minute"),
        _ => format!("{by_second}, {of_the_hour}"),
    };
    let spans = Ranges::of_mask(hours.into());
    match hours {
        ALL_HOURS => within_hour,
        _ => format!(
            "{within_hour} from {}",
            some(
                spans
                    .iter()
                    .map(|span| between(&(span.start * HOUR..span.end * HOUR), time_of_day))
            )
        ),
    }
}

/// "for 8 hours", "until 2 hours after the end of the quarter".
pub fn reach(reach: Reach) -> String {
    let calendar = broken_down(reach.months.into(), &[(12, "year"), (1, "month")])
        .into_iter()
        .chain(broken_down(reach.days.into(), &[(1, "day")]));
    let amount = counted(calendar.chain(broken_down(reach.millis as i64, &UNITS[2..])));
    let Some(period) = reach.end_of.map(period_name) else {
        return format!("for {amount}");
    };
    let end = match reach.further_ends {
        0 => format!("the end of the {period}"),
        1 => format!("the end of the next {period}"),
        later => format!("the end of the {} {period} after", ordinal(later.into())),
    };
    if amount.is_empty() {
        format!("until {end}")
    } else {
        format!("until {amount} after {end}")
    }
}

const UNITS: [(i64, &str); 6] = [
    (7 * DAY, "week"),
    (DAY, "day"),
    (HOUR, "hour"),
    (MINUTE, "minute"),
    (SECOND, "second"),
    (1, "millisecond"),
];

/// In the largest unit that measures it.
fn duration(millis: i64) -> String {
    counted(
        UNITS
            .iter()
            .find(|(length, _)| millis % length == 0)
            .map(|&(length, name)| (millis / length, name))
            .into_iter(),
    )
}

fn counted<'u>(counts: impl Iterator<Item = (i64, &'u str)>) -> String {
    counts
        .map(|(count, unit)| format!("{count} {unit}{}", if count == 1 { "" } else { "s" }))
        .collect::<Vec<_>>()
        .join(" ")
}

fn date(day: i64) -> String {
    let CivilDate { year, month, day } = CivilDate::from_day(day);
    format!("{day} {} {year}", MONTHS[month as usize - 1])
}

fn moment(millis: i64) -> String {
    match millis.rem_euclid(DAY) {
        0 => date(millis.div_euclid(DAY)),
        time => format!("{} {}", date(millis.div_euclid(DAY)), time_of_day(time)),
    }
}

pub fn ordinal_from_end(number: i64) -> String {
    if number == 1 {
        "last".into()
    } else {
        format!("{} last", ordinal(number))
    }
}

pub fn ordinal(number: i64) -> String {
    let suffix = if number / 10 % 10 == 1 {
        "th"
    } else {
        ["th", "st", "nd", "rd"]
            .get(number as usize % 10)
            .unwrap_or(&"th")
    };
    format!("{number}{suffix}")
}

fn plural(noun: &str, values: &Ranges) -> String {
    format!(
        "{noun}{}",
        if values.values().nth(1).is_some() {
            "s"
        } else {
            ""
        }
    )
}

fn some(mut items: impl Iterator<Item = String>) -> String {
    let mut shown: Vec<_> = items.by_ref().take(MAX_LISTED).collect();
    shown.extend(
        Some(items.count())
            .filter(|&more| more > 0)
            .map(|more| format!("{more} more")),
    );
    listed(&shown, "and")
}

/// Runs of three or more are written as "a to b".
fn each(values: &Ranges, write: impl Fn(i64) -> String) -> String {
    some(
        values
            .iter()
            .flat_map(|range| match range.end - range.start {
                1 | 2 => range.clone().map(&write).collect(),
                _ => vec![format!(
                    "{} to {}",
                    write(range.start),
                    write(range.end - 1)
                )],
            }),
    )
}

fn stepped(values: &Ranges, write: impl Fn(i64) -> String) -> String {
    match progression(values) {
        Some((first, step, last)) => format!(
            "{}, {}, {} and so on to {}",
            write(first),
            write(first + step),
            write(first + 2 * step),
            write(last)
        ),
        None => each(values, write),
    }
}
