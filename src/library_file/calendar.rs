//! The all-day events of an iCalendar file.

use std::ops::Range;

use daymask_vm::raw::{DAY, HOUR, MINUTE, SECOND, find_zone};
use ical::PropertyParser;
use ical::property::Property;
use jiff::Span;
use jiff::civil::DateTime;
use jiff::tz::TimeZone;

use crate::reader::Tally;
use crate::text::{counted, quoted};
use crate::wall_clock::{day_number, offset_at};

pub struct AllDayEvents {
    pub days: Vec<Range<i64>>,
    pub notes: Vec<String>,
}

pub fn is_calendar(bytes: &[u8]) -> bool {
    const OPENING: &[u8] = b"BEGIN:VCALENDAR";
    let head = bytes.trim_ascii_start().get(..OPENING.len());
    head.is_some_and(|head| head.eq_ignore_ascii_case(OPENING))
}

/// Times in UTC are moved to `input_zone`, or else to the calendar's own zone or the entry's, if
/// they are midnight there.
pub fn all_day_events(
    text: &str,
    input_zone: Option<&TimeZone>,
    entry_zone: Option<&str>,
) -> Result<AllDayEvents, String> {
    let calendar = Calendar::parse(text)?;
    let named_zones = [calendar.zone.as_deref(), entry_zone]
        .into_iter()
        .flatten()
        .filter_map(find_zone);
    let zones = Vec::from_iter(input_zone.cloned().into_iter().chain(named_zones));
    let mut days = Vec::new();
    let mut timed = Tally::default();
    let mut guessed = Tally::default();
    for event in calendar
        .events
        .iter()
        .filter(|event| !event.has("STATUS", "CANCELLED"))
    {
        let Some(found) = event.days(&zones)? else {
            timed.note(|| event.name());
            continue;
        };
        if event.get("RRULE").or(event.get("RDATE")).is_some() {
            return Err(format!(
                "the event {} has a recurrence rule; list its dates, or write it as an expression",
                event.name()
            ));
        }
        if found.is_guess {
            guessed.note(|| event.name());
        }
        days.push(found.days);
    }
    if days.is_empty() {
        return Err("it has no all-day events".into());
    }
    let mut notes = Vec::new();
    if timed.count > 0 {
        notes.push(format!(
            "left out {} with a time of day (first: {})",
            counted(timed.count, "event"),
            timed.first
        ));
    }
    if guessed.count > 0 {
        notes.push(format!(
            "took {} in UTC to be from Hawaii or New Zealand (first: {}); `input_zone` says where \
             for sure",
            counted(guessed.count, "all-day event"),
            guessed.first
        ));
    }
    Ok(AllDayEvents { days, notes })
}

#[derive(Default)]
struct Calendar {
    zone: Option<String>,
    events: Vec<Event>,
}

impl Calendar {
    fn parse(text: &str) -> Result<Calendar, String> {
        let mut calendar = Calendar::default();
        let mut open = Vec::<String>::new();
        let mut properties = Vec::new();
        for property in PropertyParser::from_reader(text.trim_start().as_bytes()) {
            let property = property.map_err(|error| error.to_string())?;
            let is_in_event = open.last().is_some_and(|name| name == "VEVENT");
            let value = property.value.as_deref().unwrap_or_default().trim();
            match property.name.to_ascii_uppercase().as_str() {
                "BEGIN" => open.push(value.to_ascii_uppercase()),
                "END" => {
                    open.pop();
                    if is_in_event {
                        calendar.events.push(Event(std::mem::take(&mut properties)));
                    }
                }
                _ if is_in_event => properties.push(property),
                "X-WR-TIMEZONE" => calendar.zone = Some(value.into()),
                _ => {}
            }
        }
        match open.pop() {
            Some(name) => Err(format!("it is cut off inside {}", quoted(&name))),
            None => Ok(calendar),
        }
    }
}

struct Event(Vec<Property>);

struct WholeDays {
    days: Range<i64>,
    is_guess: bool,
}

impl Event {
    fn get(&self, name: &str) -> Option<&str> {
        let property = self
            .0
            .iter()
            .find(|property| property.name.eq_ignore_ascii_case(name))?;
        Some(property.value.as_deref()?.trim())
    }

    fn has(&self, name: &str, value: &str) -> bool {
        self.get(name)
            .is_some_and(|found| found.eq_ignore_ascii_case(value))
    }

    fn name(&self) -> String {
        quoted(
            self.get("SUMMARY")
                .or(self.get("UID"))
                .unwrap_or("with no name"),
        )
    }

    /// `None` for an event with a time of day.
    fn days(&self, zones: &[TimeZone]) -> Result<Option<WholeDays>, String> {
        let start_text = self
            .get("DTSTART")
            .ok_or_else(|| format!("the event {} has no start", self.name()))?;
        let is_said_to_be_all_day = !start_text.contains('T')
            || self.has("X-MICROSOFT-CDO-ALLDAYEVENT", "TRUE")
            || self.has("X-MICROSOFT-MSNCALENDAR-ALLDAYEVENT", "TRUE");
        let written = match self.as_written(start_text) {
            Err(_) if !is_said_to_be_all_day && !start_text.contains("T000000") => return Ok(None),
            written => written?,
        };
        let is_in_utc = start_text.ends_with(['Z', 'z']);
        let in_zone = |zone| {
            written.start + offset_at(zone, written.start)
                ..written.end + offset_at(zone, written.end)
        };
        let local = zones
            .iter()
            .filter(|_| is_in_utc)
            .map(in_zone)
            .find(|local| local.start % DAY == 0);
        let (local, is_guess) = match local {
            Some(local) => (local, false),
            None if is_in_utc && is_said_to_be_all_day => from_nearest_midnight(written),
            None => (written, false),
        };

        // Some programs end a day at 23:59.
        let end = (local.end + MINUTE).div_euclid(DAY);
        let first = local.start.div_euclid(DAY);
        let is_whole_days = local.start % DAY == 0 && end > first && local.end <= end * DAY;
        Ok(
            (is_whole_days || is_said_to_be_all_day).then_some(WholeDays {
                days: first..end.max(first + 1),
                is_guess,
            }),
        )
    }

    /// Its start and end on the clock that they are written in.
    fn as_written(&self, start_text: &str) -> Result<Range<i64>, String> {
        let name = self.name();
        let read = |text: &str| {
            wall_time(text)
                .ok_or_else(|| format!("the event {name} has the impossible date {}", quoted(text)))
        };
        let start = read(start_text)?;
        let end = match (self.get("DTEND"), self.get("DURATION")) {
            (Some(end), _) => read(end)?,
            (None, Some(text)) => {
                start
                    + length(text).ok_or_else(|| {
                        format!("the event {name} has the length {}", quoted(text))
                    })?
            }
            (None, None) => start,
        };
        if end.div_euclid(DAY) < start.div_euclid(DAY) {
            return Err(format!("the event {name} ends before it starts"));
        }
        Ok(start..end)
    }
}

/// Outlook writes a local midnight in UTC. Also returns whether it could be that of either side of
/// the date line.
fn from_nearest_midnight(written: Range<i64>) -> (Range<i64>, bool) {
    // Hawaii's midnight is at 10:00, and New Zealand's in summer at 11:00.
    const FIRST_OF_NEXT_DAY: i64 = 10 * HOUR + MINUTE;
    let time = written.start.rem_euclid(DAY);
    let start = written.start - time + if time >= FIRST_OF_NEXT_DAY { DAY } else { 0 };
    let days = (written.end - written.start + DAY / 2) / DAY;
    (
        start..start + days * DAY,
        (10 * HOUR..=11 * HOUR).contains(&time),
    )
}

fn wall_time(text: &str) -> Option<i64> {
    let time: DateTime = text.trim_end_matches(['Z', 'z']).parse().ok()?;
    let [hour, minute, second] = [time.hour(), time.minute(), time.second()].map(i64::from);
    Some(day_number(time.date()) * DAY + hour * HOUR + minute * MINUTE + second * SECOND)
}

fn length(text: &str) -> Option<i64> {
    let span: Span = text.parse().ok()?;
    let days = i64::from(span.get_weeks()) * 7 + i64::from(span.get_days());
    Some(
        days * DAY
            + i64::from(span.get_hours()) * HOUR
            + span.get_minutes() * MINUTE
            + span.get_seconds() * SECOND,
    )
}
