//! How two schedules' instants relate.

use std::fmt;

use daymask_vm::MIN_MILLIS;
use daymask_vm::raw::{Witnesses, witnesses};
use jiff::Timestamp;

use crate::schedule::Schedule;
use crate::time_point::{PRESENT, TimeRange, timestamp};

/// The first of these that holds of two sets of instants. It displays as its lower-case name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Relation {
    /// They have the same instants, however those are divided into windows.
    Equal,
    /// The second has all of the first's, and more.
    Subset,
    /// The first has all of the second's, and more.
    Superset,
    /// They share none.
    Disjoint,
    /// They share some, and each has some of its own.
    Overlap,
}

impl fmt::Display for Relation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(["equal", "subset", "superset", "disjoint", "overlap"][*self as usize])
    }
}

/// The result of [`Schedule::compare`].
#[derive(Clone, Copy, Debug)]
pub struct Comparison(Witnesses);

impl Comparison {
    /// How the first schedule relates to the second.
    pub fn relation(&self) -> Relation {
        match self.0 {
            [None, None, _] => Relation::Equal,
            [None, ..] => Relation::Subset,
            [_, None, _] => Relation::Superset,
            [.., None] => Relation::Disjoint,
            _ => Relation::Overlap,
        }
    }

    /// An instant that only the first schedule has.
    pub fn only_in_first(&self) -> Option<Timestamp> {
        self.0[0].and_then(timestamp)
    }

    /// An instant that only the second schedule has.
    pub fn only_in_second(&self) -> Option<Timestamp> {
        self.0[1].and_then(timestamp)
    }

    /// An instant that both have.
    pub fn in_both(&self) -> Option<Timestamp> {
        self.0[2].and_then(timestamp)
    }
}

/// # Comparing
impl Schedule {
    /// Compares two schedules' instants exactly, over a range or with `..` over all supported time.
    ///
    /// ```
    /// let cron = daymask::compile("0 9 * * MON#1")?;
    /// let migrated = daymask::compile(r#"T[9:00] AND SLOT["first Mondays"]"#)?;
    /// assert_eq!(cron.compare(&migrated, ..).relation(), daymask::Relation::Equal);
    /// # Ok::<(), daymask::Error>(())
    /// ```
    pub fn compare(&self, other: &Schedule, range: impl TimeRange) -> Comparison {
        let range = range.supported_millis();
        // An example from the year 1 would be right, but of little use.
        let pivot = if range.start == MIN_MILLIS {
            PRESENT.clamp(range.start, range.end)
        } else {
            range.start
        };
        let later = witnesses(self.program(), other.program(), pivot..range.end, [None; 3]);
        Comparison(witnesses(
            self.program(),
            other.program(),
            range.start..pivot,
            later,
        ))
    }
}
