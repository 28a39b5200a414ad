//! Times as the command line reads and prints them.

use std::ops::Range;

use daymask_vm::raw::{DAY, MINUTE, SECOND};
use jiff::Timestamp;
use jiff::tz::TimeZone;

use super::args::{Bounds, Reading as ReadingArgs};
use super::output::{warn, warning};
use super::{Failure, bad_input};
use crate::input::{DateOrder, Options, Reading, TimeReader};
use crate::inspect::iso_date;
use crate::time_point::timestamp;
use crate::wall_clock::WallClock;
use crate::{Compiler, MAX_MILLIS, MIN_MILLIS};

pub struct Times {
    pub options: Options,
    pub input_zone: TimeZone,
    pub is_strict: bool,
    output_zone: TimeZone,
}

impl Times {
    pub fn new(args: &ReadingArgs, zone: TimeZone, is_strict: bool) -> Result<Times, Failure> {
        let input_zone = args
            .input_zone
            .as_ref()
            .map(|name| Compiler::new().zone(name).default_time_zone())
            .transpose()?;
        let order = args
            .day_first
            .then_some(DateOrder::DayFirst)
            .or(args.month_first.then_some(DateOrder::MonthFirst));
        let options = Options {
            time_format: args.time_format.clone(),
            unit: args.unit,
            order,
            year: args.year,
            ..Options::default()
        };
        Ok(Times {
            options,
            input_zone: input_zone.unwrap_or_else(|| zone.clone()),
            is_strict,
            output_zone: zone,
        })
    }

    /// Reads arguments. If `skips_invalid`, one that is no time is `None`.
    pub fn read_all<T: AsRef<str>>(
        &self,
        texts: &[T],
        skips_invalid: bool,
    ) -> Result<Vec<Option<i64>>, Failure> {
        let (mut reader, mut clock) = (
            TimeReader::new(self.options.clone()),
            WallClock::new(self.input_zone.clone()),
        );
        let (mut instants, mut unclear, mut skipped) = (Vec::new(), Vec::new(), Vec::new());
        for text in texts.iter().map(AsRef::as_ref) {
            instants.push(match reader.read(text.as_bytes()) {
                _ if text.eq_ignore_ascii_case("now") => Some(Timestamp::now().as_millisecond()),
                Ok(Reading::Instant(instant)) => Some(instant),
                Ok(Reading::Wall(wall) | Reading::Date(wall)) => {
                    let (instant, is_unclear) = clock.resolve(wall);
                    unclear.extend(is_unclear.then_some(text));
                    Some(instant)
                }
                Err(why) => {
                    let hint = if std::path::Path::new(text).is_file() {
                        "; to read a file, say --input"
                    } else {
                        ""
                    };
                    skipped.push(why.explain(text.as_bytes(), &self.options) + hint);
                    if skips_invalid {
                        None
                    } else {
                        return Err(bad_input(&skipped[0]));
                    }
                }
            });
        }
        let first = |texts: Option<&str>| texts.unwrap_or("").to_owned();
        self.report(
            (unclear.len() as u64, first(unclear.first().copied())),
            (
                skipped.len() as u64,
                first(skipped.first().map(|text| &**text)),
            ),
        )?;
        Ok(instants)
    }

    /// One warning for each of two counts that is not zero, each with its first case.
    pub fn report(&self, unclear: (u64, String), skipped: (u64, String)) -> Result<(), Failure> {
        let counted =
            |count: u64, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
        let unclear = (unclear.0 > 0).then(|| {
            let rule = "a skipped one is moved forward by the gap, and a repeated one is read as its first occurrence";
            warning(format_args!("the clocks skip or repeat {} (first: {}); {rule}", counted(unclear.0, "local time"), unclear.1))
        });
        let skipped = (skipped.0 > 0).then(|| {
            warning(format_args!(
                "skipped {} (first: {})",
                counted(skipped.0, "invalid record"),
                skipped.1
            ))
        });
        warn(
            &Vec::from_iter(unclear.into_iter().chain(skipped)),
            self.is_strict,
        )
    }

    pub fn read(&self, text: &str) -> Result<i64, Failure> {
        Ok(self.read_all(&[text], false)?[0].unwrap_or_default())
    }

    /// A missing bound is the end of supported time.
    pub fn range(&self, bounds: &Bounds) -> Result<Range<i64>, Failure> {
        let read = |bound: &Option<String>, default| {
            bound.as_ref().map_or(Ok(default), |text| self.read(text))
        };
        let range = read(&bounds.from, i64::MIN)?..read(&bounds.to, i64::MAX)?;
        if range.end < range.start {
            Err(bad_input("--to is before --from"))
        } else {
            Ok(range)
        }
    }

    /// RFC 3339, which has no seconds in an offset and no year 0. The instant is exact even so.
    pub fn print(&self, instant: i64) -> String {
        let instant = instant.clamp(MIN_MILLIS - DAY, MAX_MILLIS + 2 * DAY);
        let seconds = timestamp(instant.div_euclid(SECOND) * SECOND)
            .map_or(0, |at| self.output_zone.to_offset(at).seconds());
        let minutes = Some(i64::from(seconds / 60))
            .filter(|minutes| instant + minutes * MINUTE >= MIN_MILLIS)
            .unwrap_or(0);
        let wall = instant + minutes * MINUTE;
        let (second, millis) = (wall.rem_euclid(DAY) / SECOND, wall.rem_euclid(SECOND));
        let fraction = if millis == 0 {
            String::new()
        } else {
            format!(".{millis:03}")
        };
        let offset = match minutes {
            0 if self.output_zone == TimeZone::UTC => "Z".into(),
            _ => format!(
                "{}{:02}:{:02}",
                if minutes < 0 { '-' } else { '+' },
                minutes.abs() / 60,
                minutes.abs() % 60
            ),
        };
        format!(
            "{}T{:02}:{:02}:{:02}{fraction}{offset}",
            iso_date(wall.div_euclid(DAY)),
            second / 3600,
            second / 60 % 60,
            second % 60
        )
    }
}
