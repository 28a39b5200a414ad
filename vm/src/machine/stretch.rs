//! `STRETCH`: a window from each start.

use bumpalo::collections::Vec;

use super::days::Frame;
use super::profile::Span;
use super::store::{ProfileId, Recipe, Store};
use super::value::{Canvas, Value};
use crate::reach::Ruler;
use crate::time::{BLOCK_DAYS, DAY, DAY_U32, MARGIN};

/// A later start can end sooner, where a month is short or the clocks change, but not one this much
/// later.
pub const DISORDER_DAYS: usize = 8;

/// Starts of one day that follow one rule.
struct Group {
    count: usize,
    /// The length of each window if it `slides`, or else their end, from midnight.
    amount: i64,
    slides: bool,
    last_end: i64,
}

fn groups<'r>(
    mut starts: &'r [Span],
    midnight: i64,
    ruler: &'r mut Ruler<'_>,
) -> impl Iterator<Item = Group> + 'r {
    core::iter::from_fn(move || {
        let first = midnight + i64::from(starts.first()?.start);
        let ending = ruler.ending(first);
        let count = starts
            .partition_point(|span| midnight + i64::from(span.start) < ending.until)
            .max(1);
        let last = midnight + i64::from(starts[count - 1].start);
        starts = &starts[count..];
        let (amount, last_end) = match ending.slides {
            true => (ending.end - first, ending.end + last - first),
            false => (ending.end - midnight, ending.end),
        };
        Some(Group {
            count,
            amount,
            slides: ending.slides,
            last_end,
        })
    })
}

/// The latest end of the windows that a settled value starts in its block, and the last day with a
/// start.
pub fn latest_end(
    starts: Value<'_>,
    frame: Frame,
    store: &Store,
    ruler: &mut Ruler<'_>,
) -> Option<(i64, usize)> {
    if starts
        .0
        .iter()
        .all(|class| store[class.profile].starts().is_empty())
    {
        return None;
    }
    let by_day = starts.by_day();
    let last_day = by_day
        .iter()
        .rposition(|&profile| !store[profile].starts().is_empty())?;
    let ends = (last_day.saturating_sub(DISORDER_DAYS)..=last_day).filter_map(|day| {
        groups(
            store[by_day[day]].starts(),
            frame.midnight(MARGIN + day),
            ruler,
        )
        .map(|group| group.last_end)
        .max()
    });
    Some((ends.max()?, last_day))
}

impl<'a> Canvas<'a, '_> {
    /// Stretches a settled value. Windows from earlier blocks last until `reached`, which moves on
    /// past this one.
    pub fn stretch(
        &mut self,
        starts: Value<'a>,
        reached: &mut i64,
        ruler: &mut Ruler<'_>,
    ) -> Value<'a> {
        let block_start = self.frame.midnight(MARGIN);
        if starts
            .0
            .iter()
            .all(|class| self.store[class.profile].starts().is_empty())
        {
            return self.intervals(core::iter::once(block_start - DAY..*reached));
        }
        let mut result = self.partition();
        if *reached >= block_start {
            // Of the day before the block, only the last instant is ever read.
            result.assign_day(MARGIN - 1, ProfileId::FULL);
        }
        let mut key = Vec::new_in(self.arena);
        let by_day = starts.by_day();
        for (day, &profile) in by_day.iter().enumerate().take(BLOCK_DAYS) {
            let midnight = self.frame.midnight(MARGIN + day);
            let carried = reached.saturating_sub(midnight).clamp(0, DAY) as u32;
            key.clear();
            key.extend_from_slice(&[Recipe::Stretch as u32, profile.0, carried]);
            for group in groups(self.store[profile].starts(), midnight, ruler) {
                key.extend_from_slice(&[
                    group.count as u32,
                    group.amount.min(DAY) as u32,
                    group.slides.into(),
                ]);
                *reached = group.last_end.max(*reached);
            }
            let stretched = match (&key[3..], carried) {
                ([], 0) => continue,
                ([], DAY_U32) => ProfileId::FULL,
                (rules, _) => self.store.derive(&key, |store, draft| {
                    let mut starts = store[profile].starts().iter();
                    draft.reserve(starts.len() + 1);
                    draft.add(0, carried, false);
                    for &[count, amount, slides] in rules.as_chunks().0 {
                        for span in starts.by_ref().take(count as usize) {
                            draft.add(
                                span.start,
                                (span.start * slides + amount).min(DAY_U32),
                                true,
                            );
                        }
                    }
                }),
            };
            result.assign_day(MARGIN + day, stretched);
        }
        result.finish()
    }
}
