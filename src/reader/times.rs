//! Reading one time: what the written values mean, and when they could mean two things.

use daymask_vm::raw::{DAY, HOUR, MINUTE, SECOND, find_zone, fixed_offset};
use jiff::fmt::strtime::BrokenDownTime;

use super::bytes::decode;
use super::iso::{self, Months};
use super::options::{DateOrder, Options};
use super::reading::{Reading, Unreadable};
use super::scan::{Written, scan};
use super::split::trimmed;
use super::unix::Number;
use crate::text::quoted;
use crate::wall_clock::{instant_of, offset_at};

type Outcome = Result<Reading, Unreadable>;

/// Reads the times of one file, which may settle things for one another.
#[derive(Clone)]
pub struct TimeReader {
    pub options: Options,
    /// As given, or as the first date that could be only one thing has it.
    pub order: Option<DateOrder>,
    /// The year and month of the last time that had no year.
    syslog: Option<(i64, i64)>,
    months: Months,
}

impl TimeReader {
    pub fn new(options: Options) -> TimeReader {
        TimeReader {
            order: options.order,
            options,
            syslog: None,
            months: Months::new(),
        }
    }

    /// Reads a cell that holds a time and nothing else.
    pub fn read(&mut self, cell: &[u8]) -> Outcome {
        self.read_plain(cell)
            .map_or_else(|| self.read_any(trimmed(cell)), Ok)
    }

    /// Reads a cell only if it is plain RFC 3339.
    #[inline(always)]
    pub fn read_plain(&mut self, cell: &[u8]) -> Option<Reading> {
        let is_allowed = self.options.time_format.is_none() && !self.options.is_date_list;
        is_allowed.then(|| iso::read(cell, &mut self.months))?
    }

    fn read_any(&mut self, text: &[u8]) -> Outcome {
        if let Some(format) = &self.options.time_format {
            let parsed = BrokenDownTime::parse(format, text).map_err(|_| Unreadable::NotATime);
            return parsed.and_then(|parsed| self.formatted(parsed));
        }
        if let Some(number) = Number::parse(text) {
            return number.millis(self.options.unit).map(Reading::Instant);
        }
        match scan(text) {
            Some((written, [])) => self.judge(&written),
            _ if text.contains(&b'+')
                && decode(text)
                    .replace(',', ".")
                    .parse::<f64>()
                    .is_ok_and(|number| number >= 1e8) =>
            {
                Err(Unreadable::because(
                    "a spreadsheet has rounded it; export the column with all its digits",
                ))
            }
            _ => Err(Unreadable::NotATime),
        }
    }

    /// Reads the first date and time in a line; in a date list, the date that begins it.
    pub fn find(&mut self, line: &[u8]) -> Outcome {
        let line = trimmed(line);
        let first_word = line
            .split(|byte| b" \t]".contains(byte))
            .next()
            .map(|word| word.strip_prefix(b"[").unwrap_or(word));
        let leading = first_word
            .and_then(Number::parse)
            .filter(|number| number.is_plausible() && self.options.time_format.is_none());
        let begins_word = |at: usize| {
            line[at].is_ascii_alphanumeric()
                && (at == 0 || !line[at - 1].is_ascii_alphanumeric() && line[at - 1] != b'.')
        };
        for rest in (0..line.len())
            .filter(|&at| begins_word(at))
            .map(|at| &line[at..])
        {
            if let Some(format) = &self.options.time_format {
                if let Ok((parsed, _)) = BrokenDownTime::parse_prefix(format, rest) {
                    return self.formatted(parsed);
                }
            } else if let Some((written, after)) = scan(rest) {
                let ends_cleanly = !matches!(after, [b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' | b'+', ..] | [b':' | b'.', b'0'..=b'9', ..]);
                if self.options.is_date_list {
                    let has_another = (0..after.len()).any(|at| scan(&after[at..]).is_some());
                    let is_alone =
                        after.first().is_none_or(|byte| b" \t:".contains(byte)) && !has_another;
                    return if is_alone {
                        self.judge(&written)
                    } else {
                        Err(Unreadable::because("each line has one date"))
                    };
                }
                if written.time.is_some() && leading.is_none() {
                    return if ends_cleanly {
                        self.judge(&written)
                    } else {
                        Err(Unreadable::NotATime)
                    };
                }
            }
        }
        leading
            .ok_or(Unreadable::NotATime)?
            .millis(self.options.unit)
            .map(Reading::Instant)
    }

    fn formatted(&mut self, mut parsed: BrokenDownTime) -> Outcome {
        let refuse = |error: jiff::Error| Unreadable::because(error.to_string());
        if let Some(year) = self.options.year.filter(|_| parsed.year().is_none()) {
            parsed.set_year(Some(year as i16)).map_err(refuse)?;
        }
        if let Some(instant) = parsed.timestamp() {
            return Ok(Reading::Instant(
                instant.as_nanosecond().div_euclid(1_000_000) as i64,
            ));
        }
        let moment = parsed.to_datetime().map_err(refuse)?;
        self.judge(&Written {
            year: Some(moment.year().into()),
            month: moment.month().into(),
            day: moment.day().into(),
            time: parsed.hour().map(|_| {
                [
                    moment.hour().into(),
                    moment.minute().into(),
                    moment.second().into(),
                    moment.millisecond().into(),
                ]
            }),
            offset: parsed
                .offset()
                .map(|offset| i64::from(offset.seconds()) * SECOND),
            zone: parsed.iana_time_zone().map(str::as_bytes),
            ..Written::default()
        })
    }

    fn judge(&mut self, written: &Written<'_>) -> Outcome {
        let (month, day) = self.month_and_day(written)?;
        let year = self.year(written, month)?;
        let cause = match (written.is_order_open, self.order) {
            (true, Some(DateOrder::DayFirst)) => "there is no such date, reading the day first",
            (true, Some(DateOrder::MonthFirst)) => "there is no such date, reading the month first",
            _ => "there is no such date",
        };
        let midnight = self
            .months
            .day(year, month, day)
            .ok_or(Unreadable::because(cause))?
            * DAY;
        let Some([hour, minute, second, millis]) = written.time else {
            return Ok(Reading::Date(midnight));
        };
        let hour = match (written.is_afternoon, hour, minute + second + millis) {
            (Some(is_afternoon), 0..=12, _) => hour % 12 + 12 * i64::from(is_afternoon),
            (None, 0..24, _) | (None, 24, 0) => hour,
            _ => return Err(Unreadable::because("there is no such hour")),
        };
        if minute > 59 || second > 60 || written.offset.is_some_and(|offset| offset.abs() >= DAY) {
            return Err(Unreadable::because("there is no such time or offset"));
        }
        // Unix time has no leap second, so it shares the second before.
        in_its_zone(
            midnight + hour * HOUR + minute * MINUTE + second.min(59) * SECOND + millis,
            written,
        )
    }

    fn month_and_day(&mut self, written: &Written<'_>) -> Result<(i64, i64), Unreadable> {
        let (first, second) = (written.day, written.month);
        if written.is_order_open && self.order.is_none() && first != second {
            self.order = Some(match (first, second) {
                (13..=31, 1..=12) => DateOrder::DayFirst,
                (1..=12, 13..=31) => DateOrder::MonthFirst,
                (1..=12, 1..=12) => return Err(Unreadable::NeedsOrder),
                _ => return Ok((second, first)),
            });
        }
        Ok(
            if written.is_order_open && self.order == Some(DateOrder::MonthFirst) {
                (first, second)
            } else {
                (second, first)
            },
        )
    }

    fn year(&mut self, written: &Written<'_>, month: i64) -> Result<i64, Unreadable> {
        match written.year {
            // `13/03/26` could have its year first, so no file settles that.
            Some(_)
                if written.has_short_year
                    && written.is_order_open
                    && self.options.order.is_none() =>
            {
                Err(Unreadable::NeedsOrder)
            }
            Some(year) if written.has_short_year => Ok(year + if year < 69 { 2000 } else { 1900 }),
            Some(year) => Ok(year),
            None => {
                let first = self
                    .options
                    .year
                    .ok_or(Unreadable::because("it has no year: say --year"))?;
                // A log that steps from December to January has passed New Year.
                let year = self
                    .syslog
                    .map_or(first, |(year, before)| year + (before - month) / 10);
                self.syslog = Some((year, month));
                Ok(year)
            }
        }
    }
}

fn in_its_zone(wall: i64, written: &Written<'_>) -> Outcome {
    if let Some(name) = written.abbreviation {
        return Err(Unreadable::because(format!(
            "`{name}` names no one zone: write an offset, or leave it out and say --input-zone"
        )));
    }
    let Some(name) = written.zone.map(decode) else {
        return Ok(written.offset.map_or(Reading::Wall(wall), |offset| {
            Reading::Instant(wall - offset)
        }));
    };
    let zone = fixed_offset(&name)
        .or_else(|| find_zone(&name))
        .ok_or_else(|| Unreadable::because(format!("{} is no zone", quoted(&name))))?;
    match written.offset {
        None => Ok(Reading::Instant(instant_of(&zone, wall))),
        // RFC 9557: `Z` gives the instant and claims nothing about the zone's offset.
        Some(offset)
            if offset == 0 || (offset_at(&zone, wall - offset) - offset).abs() < MINUTE =>
        {
            Ok(Reading::Instant(wall - offset))
        }
        Some(_) => Err(Unreadable::because(format!(
            "{name} has another offset at that time"
        ))),
    }
}
