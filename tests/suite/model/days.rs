//! Random nests of the day operators, and their days one date at a time, straight from the
//! definitions.

use std::cell::RefCell;
use std::collections::HashMap;
use std::fmt;

use daymask::{MAX_MILLIS, MIN_MILLIS};
use jiff::civil::{Date, date};
use jiff::tz::TimeZone;
use jiff::{Span, Timestamp};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::support::{DAY, HOUR};

const FURTHEST: i64 = 366;

#[derive(Clone, Debug)]
pub enum Days {
    Weekdays(Vec<i64>),
    MonthDay(i64),
    /// Day numbers, which may be years apart.
    Dates(Vec<i64>),
    Easter(i64),
    Except(Box<Days>, Box<Days>),
    Pick(Vec<i64>, &'static str, Box<Days>),
    Shift(i64, Box<Days>),
    Along(i64, Box<Days>, Box<Days>),
    Roll(&'static str, Box<Days>, Box<Days>),
}

#[derive(Clone, Debug)]
pub struct DayCase {
    pub zone: &'static str,
    /// A day number.
    pub focus: i64,
    pub days: Days,
}

pub fn day_cases() -> impl Strategy<Value = DayCase> {
    let (first, last) = (MIN_MILLIS / DAY, MAX_MILLIS / DAY);
    // The edges of blocks and of pages, a date that never was, and both ends of time.
    let scenes = vec![
        ("UTC", 0),
        ("America/Los_Angeles", 80 * 256),
        ("Asia/Tokyo", 81 * 256),
        ("Europe/London", 128 * 256),
        ("Pacific/Apia", 15_338),
        ("UTC", first + 30),
        ("Etc/GMT+8", first + 30),
        ("Pacific/Kiritimati", last - 30),
        ("UTC", last - 30),
    ];
    select(scenes).prop_flat_map(move |(zone, focus)| {
        let dates = vec(
            (-800..800i64).prop_map(move |away| (focus + away).clamp(first, last)),
            1..6,
        );
        let leaf = prop_oneof![
            3 => vec(1..8i64, 1..6).prop_map(Days::Weekdays),
            2 => select(vec![1, 15, 29, 31]).prop_map(Days::MonthDay),
            2 => dates.prop_map(Days::Dates),
            1 => (-FURTHEST..=FURTHEST).prop_map(Days::Easter),
        ];
        leaf.prop_recursive(3, 6, 2, operators)
            .prop_map(move |days| DayCase { zone, focus, days })
    })
}

fn operators(inner: BoxedStrategy<Days>) -> impl Strategy<Value = Days> {
    let one = || inner.clone().prop_map(Box::new);
    let number = || {
        prop_oneof![4 => 1..4i64, 2 => 4..60i64, 1 => 360..=FURTHEST]
            .prop_flat_map(|size| select(vec![size, -size]))
    };
    let period = select(vec!["week", "month", "quarter", "year"]);
    let way = select(vec![
        "next",
        "prev",
        "nearest",
        "next in month",
        "prev in month",
    ]);
    prop_oneof![
        1 => (one(), one()).prop_map(|(days, others)| Days::Except(days, others)),
        2 => (vec(number(), 1..4), period, one()).prop_map(|(ranks, period, days)| Days::Pick(ranks, period, days)),
        1 => (number(), one()).prop_map(|(by, days)| Days::Shift(by, days)),
        2 => (number(), one(), one()).prop_map(|(by, days, along)| Days::Along(by, days, along)),
        3 => (way, one(), one()).prop_map(|(way, days, onto)| Days::Roll(way, days, onto)),
    ]
}

impl fmt::Display for Days {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list = |numbers: &[i64]| super::joined(numbers, ", ", i64::to_string);
        match self {
            Days::Weekdays(weekdays) => write!(f, "WD[{}]", list(weekdays)),
            Days::MonthDay(day) => write!(f, "MD[{day}]"),
            Days::Dates(days) => write!(
                f,
                "D[{}]",
                super::joined(days, ", ", |&day| civil(day).to_string())
            ),
            Days::Easter(offset) => write!(f, "EASTER[{offset}]"),
            Days::Except(days, others) => write!(f, "({days} AND NOT {others})"),
            Days::Pick(ranks, period, days) => {
                write!(f, "PICK[{} of {period}]({days})", list(ranks))
            }
            Days::Shift(by, days) => write!(f, "SHIFT[{by}]({days})"),
            Days::Along(by, days, along) => write!(f, "SHIFT[{by}]({days} ALONG {along})"),
            Days::Roll(way, days, onto) => write!(f, "ROLL[{way}]({days} ONTO {onto})"),
        }
    }
}

/// Past year 9999 it is that year's last day, which is past supported time too.
fn civil(day: i64) -> Date {
    date(1970, 1, 1).saturating_add(Span::new().days(day))
}

/// By the rule that was printed in Nature in 1876, as a month and a day.
fn easter(year: i64) -> (i64, i64) {
    let (cycle, century, rest) = (year % 19, year / 100, year % 100);
    let moon =
        (19 * cycle + century - century / 4 - (century - (century + 8) / 25 + 1) / 3 + 15) % 30;
    let to_sunday = (32 + 2 * (century % 4) + 2 * (rest / 4) - moon - rest % 4) % 7;
    let count = moon + to_sunday - 7 * ((cycle + 11 * moon + 22 * to_sunday) / 451) + 114;
    (count / 31, count % 31 + 1)
}

fn is_easter(day: i64) -> bool {
    // The calendar's dates repeat every 400 years, though Easter does not.
    let cycles = i64::from(day > 2_900_000);
    let date = civil(day - cycles * 146_097);
    let year = i64::from(date.year()) + cycles * 400;
    year >= 0 && easter(year) == (date.month().into(), date.day().into())
}

pub struct NaiveDays<'d> {
    days: &'d Days,
    zone: TimeZone,
    operands: Vec<NaiveDays<'d>>,
    known: RefCell<HashMap<i64, bool>>,
    known_places: RefCell<HashMap<i64, Option<i64>>>,
}

impl<'d> NaiveDays<'d> {
    pub fn new(days: &'d Days, zone: &str) -> NaiveDays<'d> {
        let operands = match days {
            Days::Pick(.., only) | Days::Shift(_, only) => vec![only],
            Days::Except(first, second)
            | Days::Along(_, first, second)
            | Days::Roll(_, first, second) => vec![first, second],
            _ => Vec::new(),
        };
        NaiveDays {
            days,
            zone: TimeZone::get(zone).unwrap(),
            operands: operands
                .into_iter()
                .map(|operand| NaiveDays::new(operand, zone))
                .collect(),
            known: RefCell::default(),
            known_places: RefCell::default(),
        }
    }

    /// `None` if no supported instant has that date.
    pub fn some_instant_of(&self, day: i64) -> Option<i64> {
        let has_date = |&instant: &i64| {
            let offset = self
                .zone
                .to_offset(Timestamp::from_millisecond(instant).unwrap());
            (instant + i64::from(offset.seconds()) * 1000).div_euclid(DAY) == day
        };
        [12, 0, 24]
            .into_iter()
            .map(|hours| (day * DAY + hours * HOUR).clamp(MIN_MILLIS, MAX_MILLIS))
            .find(has_date)
    }

    pub fn has(&self, day: i64) -> bool {
        let known = self.known.borrow().get(&day).copied();
        let has = known.unwrap_or_else(|| self.some_instant_of(day).is_some() && self.selects(day));
        self.known.borrow_mut().insert(day, has);
        has
    }

    fn selects(&self, day: i64) -> bool {
        let operand = |at: usize, day: i64| self.operands[at].has(day);
        match *self.days {
            Days::Weekdays(ref weekdays) => {
                weekdays.contains(&civil(day).weekday().to_monday_one_offset().into())
            }
            Days::MonthDay(wanted) => i64::from(civil(day).day()) == wanted,
            Days::Dates(ref days) => days.contains(&day),
            Days::Easter(offset) => is_easter(day - offset),
            Days::Except(..) => operand(0, day) && !operand(1, day),
            Days::Pick(ref ranks, period, _) => {
                let count = |step: i64| {
                    let onwards = (0..=FURTHEST).map(|away| day + away * step);
                    let together = onwards
                        .take_while(|&other| period_of(other, period) == period_of(day, period));
                    together.filter(|&other| operand(0, other)).count() as i64
                };
                operand(0, day) && (ranks.contains(&count(-1)) || ranks.contains(&-count(1)))
            }
            Days::Shift(by, _) => operand(0, day - by),
            Days::Along(..) | Days::Roll(..) => {
                operand(1, day)
                    && (day - FURTHEST..=day + FURTHEST)
                        .any(|from| self.place_of(from) == Some(day))
            }
        }
    }

    /// Where a day of the first operand is moved to.
    fn place_of(&self, day: i64) -> Option<i64> {
        let nth = |n: i64| {
            let onwards = (1..=FURTHEST).map(|away| day + away * n.signum());
            onwards
                .filter(|&other| self.operands[1].has(other))
                .nth(n.unsigned_abs() as usize - 1)
        };
        let in_month = |found: Option<i64>| {
            found.filter(|&other| period_of(other, "month") == period_of(day, "month"))
        };
        let work_out = || match *self.days {
            _ if !self.operands[0].has(day) => None,
            Days::Along(by, ..) => nth(by),
            _ if self.operands[1].has(day) => Some(day),
            Days::Roll("next", ..) => nth(1),
            Days::Roll("prev", ..) => nth(-1),
            Days::Roll("next in month", ..) => in_month(nth(1)).or_else(|| nth(-1)),
            Days::Roll("prev in month", ..) => in_month(nth(-1)).or_else(|| nth(1)),
            _ => match (nth(-1), nth(1)) {
                (Some(prev), Some(next)) if day - prev < next - day => Some(prev),
                (prev, next) => next.or(prev),
            },
        };
        *self
            .known_places
            .borrow_mut()
            .entry(day)
            .or_insert_with(work_out)
    }
}

fn period_of(day: i64, period: &str) -> i64 {
    let months = || i64::from(civil(day).year()) * 12 + i64::from(civil(day).month()) - 1;
    match period {
        "week" => (day + 3).div_euclid(7),
        "month" => months(),
        "quarter" => months().div_euclid(3),
        _ => months().div_euclid(12),
    }
}
