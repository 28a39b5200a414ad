//! Firings: windows with an end of their own, which may lie past the next one's start.

use jiff::tz::TimeZone;

use crate::op::{Op, instructions};
use crate::program::Program;
use crate::reach::{EndFinder, Reach};
use crate::time::{END, SUPPORTED};

#[doc(hidden)]
impl Program {
    /// How far each firing reaches, if the schedule is a stretch of firings.
    pub fn firing_reach(&self) -> Option<(Reach, &TimeZone)> {
        let code = &self.code;
        let mut main = instructions(code.reader(code.main()).0).map(|(_, op)| op);
        match (main.next()?, main.next()?) {
            (Op::Stretch { zone, reach, .. }, Op::Return) if code.image.has_firings => {
                Some((reach, code.zone(zone)))
            }
            _ => None,
        }
    }

    /// The end of the firing or the window that starts at an instant.
    pub fn own_end(&self, start: i64) -> Option<i64> {
        if !SUPPORTED.contains(&start) {
            return None;
        }
        match self.firing_reach() {
            Some((reach, zone)) => Some(EndFinder::new(reach, zone).ending(start).end.min(END)),
            None if self.contains_millis(start) => Some(self.window_end(start, END)),
            None => None,
        }
    }
}
