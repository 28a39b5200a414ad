//! A picture of a schedule: days by hours for up to two weeks, month grids for longer.

mod svg;
mod terminal;

use std::ops::Range;

use daymask_vm::raw::{CivilDate, DAY, segment_at, weekday};

use crate::Schedule;
use crate::error::{Error, ErrorKind};
use crate::text::{MONTHS, WEEKDAYS, shortened};
use crate::time_point::TimeRange;
use crate::wall_clock::offset_at;

const MAX_DAYS_BY_HOUR: i64 = 15;
const MAX_DAYS: i64 = 100 * 366;

/// A calendar picture on the schedule's own wall clock. It displays as text for a terminal, without
/// colour. How it looks may change between releases.
///
/// ```
/// let from: jiff::Timestamp = "2026-03-02T00:00:00Z".parse()?;
/// let to: jiff::Timestamp = "2026-03-09T00:00:00Z".parse()?;
/// let week = daymask::compile("T[9..<17] AND WD[MON..FRI]")?.calendar(from..to)?;
/// assert!(week.to_string().contains("Mon 2026-03-02"));
/// assert!(week.to_svg().starts_with("<svg"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Calendar {
    schedule: Schedule,
    instants: Range<i64>,
    /// On the wall clock.
    days: Range<i64>,
}

/// How much of some wall-clock time is scheduled.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fill {
    /// It is outside the range, or the clocks skip it.
    Absent,
    None,
    Part,
    All,
}

/// A month with the day number of its first day.
struct Month {
    name: String,
    first_day: i64,
    length: i64,
}

/// # Drawing
impl Schedule {
    /// A picture of a range.
    ///
    /// # Errors
    ///
    /// If the range is empty, or longer than 100 years.
    pub fn calendar(&self, range: impl TimeRange) -> Result<Calendar, Error> {
        let instants = range.supported_millis();
        if instants.is_empty() || instants.end - instants.start > MAX_DAYS * DAY {
            return Err(Error::new(
                ErrorKind::InvalidValue,
                "a calendar shows a range of up to 100 years that is not empty",
            ));
        }
        let day_of = |instant: i64| (instant + offset_at(self.zone(), instant)).div_euclid(DAY);
        let days = day_of(instants.start)..day_of(instants.start).max(day_of(instants.end - 1)) + 1;
        Ok(Calendar {
            schedule: self.clone(),
            instants,
            days,
        })
    }
}

impl Calendar {
    fn is_by_hour(&self) -> bool {
        self.days.end - self.days.start <= MAX_DAYS_BY_HOUR
    }

    /// The title or id of the entry, or else the schedule in English.
    fn title(&self) -> String {
        let named = self
            .schedule
            .source()
            .filter(|source| source.texts[0].entry.dialect.is_none())
            .and_then(|source| {
                let text = source.texts.get(1)?;
                text.entry.title().or(text.id.as_deref()).map(String::from)
            });
        shortened(
            &named.unwrap_or_else(|| self.schedule.explain().lines().take(1).collect()),
            90,
        )
    }

    fn clock_note(&self) -> String {
        format!("times in {}", shortened(self.schedule.zone_name(), 40))
    }

    /// The fill of some wall-clock time, and its scheduled milliseconds. A repeated hour counts
    /// twice.
    fn measure(&self, wall: Range<i64>) -> (Fill, i64) {
        let (mut at, mut length, mut scheduled) = (wall.start - 2 * DAY, 0, 0);
        while at < wall.end + 2 * DAY {
            let segment = segment_at(self.schedule.zone(), at);
            let start = (wall.start - segment.offset)
                .max(segment.start)
                .max(self.instants.start);
            let end = (wall.end - segment.offset)
                .min(segment.end)
                .min(self.instants.end)
                .max(start);
            (length, scheduled) = (
                length + end - start,
                scheduled + self.schedule.elapsed_millis(start, end),
            );
            at = segment.end;
        }
        let fill = match scheduled {
            _ if length == 0 => Fill::Absent,
            0 => Fill::None,
            _ if scheduled == length => Fill::All,
            _ => Fill::Part,
        };
        (fill, scheduled)
    }

    fn whole_day(&self, day: i64) -> (Fill, i64) {
        self.measure(day * DAY..(day + 1) * DAY)
    }

    fn cells(&self, day: i64, length: i64) -> impl Iterator<Item = Fill> + '_ {
        (day * DAY..(day + 1) * DAY)
            .step_by(length as usize)
            .map(move |start| self.measure(start..start + length).0)
    }

    fn months(&self) -> Vec<Month> {
        let first = CivilDate {
            day: 1,
            ..CivilDate::from_day(self.days.start)
        };
        let month = |date: CivilDate| Month {
            name: format!("{} {}", MONTHS[date.month as usize - 1], date.year),
            first_day: date.to_day(),
            length: date.days_in_month().into(),
        };
        (0..)
            .map(|count| month(first.add_months(count)))
            .take_while(|month| month.first_day < self.days.end)
            .collect()
    }
}

impl Month {
    /// The day of the month in a week's row and a weekday's column, both from 0.
    fn day_at(&self, row: i64, column: i64) -> Option<i64> {
        Some(row * 7 + column - weekday(self.first_day) + 2)
            .filter(|day| (1..=self.length).contains(day))
    }
}

fn day_label(day: i64) -> String {
    format!(
        "{} {}",
        &WEEKDAYS[weekday(day) as usize - 1][..3],
        super::notation::iso_date(day)
    )
}
