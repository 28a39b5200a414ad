//! Holiday lists: a table or plain list of dates, or the all-day events of an iCalendar file.

use std::ops::Range;
use std::path::Path;

use daymask_vm::raw::DAY;
use ical::PropertyParser;
use ical::property::Property;
use jiff::tz::TimeZone;

use crate::error::{Error, ErrorKind};
use crate::library::{DateList, Entry};
use crate::reader::{Input, Options, Records};
use crate::text::{iso_date, quoted};
use crate::wall_clock::day_number;

/// An entry that reads its file when it is first used.
pub fn entry(path: &Path, options: Options) -> Entry {
    let name = path.display().to_string();
    // The working directory may have changed by then.
    let path = std::path::absolute(path).unwrap_or_else(|_| path.into());
    Entry::deferred(move || expression(Input::whole_file(&path, &name)?, options.clone()))
}

/// The `D[…]` field of a file's dates.
fn expression(input: Input, options: Options) -> Result<DateList, Error> {
    let name = input.name.clone();
    let refuse = |cause: &str| Error::new(ErrorKind::Library, format_args!("{name}: {cause}"));
    let (ranges, if_empty) = match input.text().filter(|text| is_calendar(text)) {
        Some(text) => (
            all_day_events(&text).map_err(|cause| refuse(&cause))?,
            "it has no all-day events",
        ),
        None => (listed_dates(input, options)?, "it has no dates"),
    };
    if ranges.is_empty() {
        return Err(refuse(if_empty));
    }
    let item = |days: &Range<i64>| match days.end - days.start {
        1 => iso_date(days.start),
        _ => format!("{}..{}", iso_date(days.start), iso_date(days.end - 1)),
    };
    let expression = format!("D[{}]", Vec::from_iter(ranges.iter().map(item)).join(", ")).into();
    Ok(DateList {
        expression,
        notes: Vec::new(),
    })
}

fn is_calendar(text: &str) -> bool {
    const OPENING: &str = "BEGIN:VCALENDAR";
    let head = text.trim_start().get(..OPENING.len());
    head.is_some_and(|head| head.eq_ignore_ascii_case(OPENING))
}

fn listed_dates(input: Input, options: Options) -> Result<Vec<Range<i64>>, Error> {
    let mut records = Records::open(input, options, TimeZone::UTC)?;
    let mut days = Vec::new();
    while let Some(batch) = records.next_batch()? {
        days.extend(
            batch
                .instants
                .iter()
                .map(|midnight| midnight.div_euclid(DAY))
                .map(|day| day..day + 1),
        );
    }
    Ok(days)
}

fn all_day_events(text: &str) -> Result<Vec<Range<i64>>, String> {
    let mut ranges = Vec::new();
    let mut components = Vec::new();
    let mut event = Vec::new();
    for property in PropertyParser::from_reader(text.trim_start().as_bytes()) {
        let property = property.map_err(|error| error.to_string())?;
        let in_event = components.last().is_some_and(|name| name == "VEVENT");
        match property.name.to_ascii_uppercase().as_str() {
            "BEGIN" => components.push(
                property
                    .value
                    .unwrap_or_default()
                    .trim()
                    .to_ascii_uppercase(),
            ),
            "END" => {
                components.pop();
                if in_event {
                    ranges.extend(days_of(&std::mem::take(&mut event))?);
                }
            }
            _ if in_event => event.push(property),
            _ => {}
        }
    }
    components.pop().map_or(Ok(ranges), |open| {
        Err(format!("it is cut off inside {}", quoted(&open)))
    })
}

/// `None` for an event that is cancelled or has a time of day.
fn days_of(event: &[Property]) -> Result<Option<Range<i64>>, String> {
    let get = |name: &str| {
        Some(
            event
                .iter()
                .find(|property| property.name.eq_ignore_ascii_case(name))?
                .value
                .as_deref()?
                .trim(),
        )
    };
    let name = quoted(get("SUMMARY").or(get("UID")).unwrap_or("with no name"));
    if get("STATUS").is_some_and(|status| status.eq_ignore_ascii_case("CANCELLED")) {
        return Ok(None);
    }
    if get("RRULE").or(get("RDATE")).is_some() {
        return Err(format!(
            "the event {name} has a recurrence rule; list its dates, or write it as an expression"
        ));
    }
    let start = get("DTSTART").ok_or_else(|| format!("the event {name} has no start"))?;
    // Outlook writes all-day events from midnight to midnight, and says so.
    if start.contains('T') && get("X-MICROSOFT-CDO-ALLDAYEVENT") != Some("TRUE") {
        return Ok(None);
    }
    let day = |text: &str| {
        let date = text
            .get(..8)
            .and_then(|digits| digits.parse::<jiff::civil::Date>().ok());
        let date = date
            .ok_or_else(|| format!("the event {name} has the impossible date {}", quoted(text)))?;
        Ok::<_, String>(day_number(date))
    };
    let first = day(start)?;
    let end = match (get("DTEND"), get("DURATION")) {
        (Some(end), _) => day(end)?,
        (None, Some(length)) => {
            let span = length
                .parse::<jiff::Span>()
                .map_err(|_| format!("the event {name} has the length {}", quoted(length)))?;
            first + i64::from(span.get_weeks() * 7 + span.get_days() + span.get_hours() / 24)
        }
        (None, None) => first,
    };
    if end < first {
        Err(format!("the event {name} ends before it starts"))
    } else {
        Ok(Some(first..end.max(first + 1)))
    }
}
