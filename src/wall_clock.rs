//! Between wall-clock times and instants, in milliseconds.

use daymask_vm::raw::{CivilDate, Clock, DAY, segment_at};
use daymask_vm::{MAX_MILLIS, MIN_MILLIS};
use jiff::civil::Date;
use jiff::tz::TimeZone;

/// About 22 years of days.
const REMEMBERED_DAYS: usize = 8192;

/// Days since 1970-01-01.
pub fn day_number(date: Date) -> i64 {
    CivilDate {
        year: date.year().into(),
        month: date.month(),
        day: date.day(),
    }
    .to_day()
}

/// The instant of one wall-clock reading, by the rule of [`WallClock::resolve`].
pub fn instant_of(zone: &TimeZone, wall: i64) -> i64 {
    Clock::new(zone).resolve(wall).0
}

/// How many milliseconds the wall clock is ahead of UTC at an instant.
pub fn offset_at(zone: &TimeZone, instant: i64) -> i64 {
    segment_at(zone, instant).offset
}

/// Remembers the offset of each day that has only one, so that times in any order are quick.
#[derive(Clone)]
pub struct WallClock {
    zone: TimeZone,
    /// A day number and its offset in milliseconds, at the day's place modulo the length.
    offsets: Vec<(i32, i32)>,
}

impl WallClock {
    /// A clock that remembers nothing yet.
    pub fn new(zone: TimeZone) -> WallClock {
        WallClock {
            zone,
            offsets: vec![(i32::MIN, 0); REMEMBERED_DAYS],
        }
    }

    /// The instant of a reading, and whether the clocks skip or repeat it. As in jiff's compatible
    /// rule, a skipped reading moves forward by the gap, and a repeated one takes its first
    /// occurrence.
    #[inline]
    pub fn resolve(&mut self, wall: i64) -> (i64, bool) {
        let day = wall.div_euclid(DAY);
        match self.offsets[day as usize % REMEMBERED_DAYS] {
            (known, offset) if i64::from(known) == day => (wall - i64::from(offset), false),
            _ => self.work_out(wall, day),
        }
    }

    fn work_out(&mut self, wall: i64, day: i64) -> (i64, bool) {
        if !(MIN_MILLIS - 2 * DAY..MAX_MILLIS + 2 * DAY).contains(&wall) {
            return (wall, false);
        }
        let mut segment = segment_at(&self.zone, (day - 2) * DAY);
        if segment.end >= (day + 3) * DAY {
            self.offsets[day as usize % REMEMBERED_DAYS] = (day as i32, segment.offset as i32);
            return (wall - segment.offset, false);
        }
        let mut readings = 0;
        loop {
            readings +=
                usize::from((segment.start..segment.end).contains(&(wall - segment.offset)));
            if segment.end >= (day + 3) * DAY {
                return (instant_of(&self.zone, wall), readings != 1);
            }
            segment = segment_at(&self.zone, segment.end);
        }
    }
}
