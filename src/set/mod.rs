//! Asking many schedules at once.

mod hour;

use std::fmt;
use std::sync::{Arc, Mutex};

use bitvec::vec::BitVec;
use daymask_vm::raw::HOUR;
use daymask_vm::{MAX_MILLIS, MIN_MILLIS};
use jiff::Timestamp;

use crate::schedule::Schedule;
use crate::time_point::{TimePoint, timestamp};
use hour::Hour;

/// Enough for events that arrive a few hours out of order, or for a few streams at once.
const REMEMBERED_HOURS: usize = 8;
/// Laying out an hour costs about as much as asking each schedule a few times, so stray instants do
/// not.
const QUESTIONS_BEFORE_LAYOUT: u32 = 3;

/// Many schedules, asked together: which hold an instant, and which starts next.
///
/// Once an hour has been asked about a few times, the set lays out all its schedules for that hour,
/// and an answer is little more than copying a bit for each. So it is at its best on instants that
/// advance, as events do.
///
/// ```
/// let expressions = ["WD[MON..FRI]", "0 2 * * *", "last Fridays"];
/// let schedules = expressions.into_iter().map(daymask::compile);
/// let set: daymask::ScheduleSet = schedules.collect::<Result<_, _>>()?;
///
/// let friday: jiff::Timestamp = "2026-03-27T12:00:00Z".parse()?;
/// assert_eq!(set.matches(friday).iter().collect::<Vec<_>>(), [0, 2]);
/// let (when, which) = set.next(friday).unwrap();
/// assert_eq!(when.to_string(), "2026-03-28T02:00:00Z");
/// assert!(which.matched(1));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct ScheduleSet {
    schedules: Arc<[Schedule]>,
    recent: Arc<[Mutex<Recent>; REMEMBERED_HOURS]>,
}

#[derive(Default)]
struct Recent {
    start: i64,
    questions: u32,
    layout: Option<Arc<Hour>>,
}

impl ScheduleSet {
    /// The schedules are known by their positions.
    pub fn new(schedules: impl IntoIterator<Item = Schedule>) -> ScheduleSet {
        ScheduleSet {
            schedules: schedules.into_iter().collect(),
            recent: Arc::default(),
        }
    }

    /// The schedules, in the order given.
    pub fn schedules(&self) -> &[Schedule] {
        &self.schedules
    }

    /// Which schedules hold an instant.
    pub fn matches(&self, instant: impl TimePoint) -> SetMatches {
        let instant = instant.unix_millis();
        let mut bits = match self.hour_of(instant) {
            Some(hour) => BitVec::from_vec(hour.matches(instant, &self.schedules)),
            None => {
                let word = |group: &[Schedule]| {
                    group.iter().rfold(0, |word, one| {
                        word << 1 | usize::from(one.contains_millis(instant))
                    })
                };
                BitVec::from_vec(
                    self.schedules
                        .chunks(usize::BITS as usize)
                        .map(word)
                        .collect(),
                )
            }
        };
        bits.truncate(self.schedules.len());
        SetMatches(bits)
    }

    /// The first window start strictly after an instant, and the schedules that start then.
    pub fn next(&self, instant: impl TimePoint) -> Option<(Timestamp, SetMatches)> {
        let instant = instant.unix_millis();
        let (start, indexes) = match self.hour_of(instant) {
            Some(hour) => hour.next(instant, &self.schedules),
            None => hour::earliest(
                self.schedules
                    .iter()
                    .map(|schedule| schedule.next_millis(instant))
                    .zip(0..),
            ),
        }?;
        let mut bits = BitVec::repeat(false, self.schedules.len());
        indexes
            .into_iter()
            .for_each(|index| bits.set(index as usize, true));
        Some((timestamp(start)?, SetMatches(bits)))
    }

    /// The layout of an instant's hour, if it is asked about enough to have one.
    fn hour_of(&self, instant: i64) -> Option<Arc<Hour>> {
        let number = (MIN_MILLIS..=MAX_MILLIS)
            .contains(&instant)
            .then(|| instant.div_euclid(HOUR))?;
        let mut recent = self.recent[number as usize % REMEMBERED_HOURS]
            .lock()
            .ok()?;
        if recent.start != number * HOUR {
            *recent = Recent {
                start: number * HOUR,
                ..Recent::default()
            };
        }
        if recent.questions < QUESTIONS_BEFORE_LAYOUT {
            recent.questions += 1;
            return None;
        }
        Some(
            recent
                .layout
                .get_or_insert_with(|| Arc::new(Hour::new(number * HOUR, &self.schedules)))
                .clone(),
        )
    }
}

impl FromIterator<Schedule> for ScheduleSet {
    fn from_iter<I: IntoIterator<Item = Schedule>>(schedules: I) -> ScheduleSet {
        ScheduleSet::new(schedules)
    }
}

impl fmt::Debug for ScheduleSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ScheduleSet")
            .field("schedules", &self.schedules.len())
            .finish_non_exhaustive()
    }
}

/// Some of the schedules of a [`ScheduleSet`], by position.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SetMatches(BitVec);

impl SetMatches {
    /// Whether the schedule at a position is among them.
    pub fn matched(&self, index: usize) -> bool {
        self.0.get(index).is_some_and(|bit| *bit)
    }

    /// Whether there are any.
    pub fn matched_any(&self) -> bool {
        self.0.any()
    }

    /// How many there are.
    pub fn count(&self) -> usize {
        self.0.count_ones()
    }

    /// Their positions, in order.
    pub fn iter(&self) -> impl Iterator<Item = usize> + '_ {
        self.0.iter_ones()
    }
}
