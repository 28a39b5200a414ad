//! `ZONE`: from wall-clock days to UTC days.

use core::ops::Range;

use bumpalo::collections::Vec;
use jiff::tz::TimeZone;

use super::days::Days;
use super::store::{ProfileId, Recipe};
use super::value::{Canvas, Partition, Value};
use crate::operand::ZoneMode;
use crate::time::{BLOCK_DAYS, DAY, DAY_U32, MARGIN, MINUTE, SECOND};
use crate::zone::segment_at;

/// The UTC days that are worked out: the block, and enough before it to see a change of offset that
/// reaches in.
const MOVED_DAYS: Range<usize> = MARGIN - 4..MARGIN + BLOCK_DAYS;

/// UTC instants that show the wall clock at one offset.
struct Passage {
    instants: Range<i64>,
    offset: i64,
}

/// Part of a wall-clock day's profile, placed in a UTC day: profile, from, to, and where `from`
/// lands.
type Piece = [u32; 4];

impl<'a> Canvas<'a, '_> {
    pub fn leave_zone(
        &mut self,
        mut wall: Value<'a>,
        zone: &TimeZone,
        mode: ZoneMode,
    ) -> Value<'a> {
        let keeps_starts = mode != ZoneMode::Merge;
        if wall.is_always(ProfileId::EMPTY) || (wall.is_always(ProfileId::FULL) && !keeps_starts) {
            return wall;
        }
        if keeps_starts {
            wall = self.mark_starts(wall);
        }

        let (mut passages, mut after_gaps) = (Vec::new_in(self.arena), Vec::new_in(self.arena));
        let end = self.frame.midnight(MOVED_DAYS.end);
        let mut segment = segment_at(zone, self.frame.midnight(MOVED_DAYS.start));
        let mut latest_reading = i64::MIN;
        loop {
            let repeats_once = matches!(mode, ZoneMode::OnceSecond | ZoneMode::OnceMinute);
            let first_new = if repeats_once {
                latest_reading.saturating_sub(segment.offset)
            } else {
                i64::MIN
            };
            let instants = segment.start.max(first_new)..segment.end.min(end);
            passages.push(Passage {
                instants,
                offset: segment.offset,
            });
            if segment.end >= end {
                break;
            }
            let next = segment_at(zone, segment.end);
            let gap = next.start + segment.offset..next.start + next.offset;
            latest_reading = latest_reading.max(gap.start);
            after_gaps.extend(
                self.window_after_gap(wall, gap, mode)
                    .map(|length| next.start..next.start + length),
            );
            segment = next;
        }

        let mut result = self.partition();
        let mut done = Days::NONE;
        for passage in &passages {
            done = done | self.move_whole_days(wall, passage, keeps_starts, &mut result);
        }
        let mut rest = Days::range(MOVED_DAYS) & !done;
        while let Some(index) = rest.first() {
            result.assign_day(
                index,
                self.move_changing_day(wall, &passages, index, keeps_starts),
            );
            rest = rest & !Days::single(index);
        }
        after_gaps
            .into_iter()
            .fold(result.finish(), |moved, window| {
                let window = self.intervals([window]);
                self.unite(moved, window, true)
            })
    }

    /// The length of the window that starts where a gap ends, if starts were skipped in the gap.
    fn window_after_gap(&self, wall: Value<'a>, gap: Range<i64>, mode: ZoneMode) -> Option<i64> {
        let profile_at = |instant: i64| &self.store[wall.profile_on(self.frame.index_of(instant))];
        let length = match mode {
            ZoneMode::Merge => return None,
            ZoneMode::Keep => profile_at(gap.end)
                .contains(gap.end.rem_euclid(DAY) as u32)
                .then_some(1)?,
            ZoneMode::OnceSecond => SECOND,
            ZoneMode::OnceMinute => MINUTE,
        };
        let skips_a_start = day_parts(gap).any(|(midnight, from, to)| {
            let starts = profile_at(midnight).starts();
            starts
                .get(starts.partition_point(|span| span.start < from))
                .is_some_and(|span| span.start < to)
        });
        skips_a_start.then_some(length)
    }

    /// Each UTC day inside a passage is the end of one wall-clock day and the beginning of the
    /// next.
    fn move_whole_days(
        &mut self,
        wall: Value<'a>,
        passage: &Passage,
        keeps_starts: bool,
        result: &mut Partition<'a>,
    ) -> Days {
        let Range { start, end } = passage.instants;
        let whole = self
            .frame
            .select((start + DAY - 1).div_euclid(DAY)..end.div_euclid(DAY));
        let (ahead, seam) = (
            passage.offset.div_euclid(DAY),
            passage.offset.rem_euclid(DAY) as u32,
        );
        let mut seconds = Vec::with_capacity_in(wall.0.len(), self.arena);
        seconds.extend(
            wall.0
                .iter()
                .map(|class| (class.days.looking_ahead(ahead + 1), class.profile)),
        );
        for first in wall.0 {
            let first_days = first.days.looking_ahead(ahead) & whole;
            for &(second_days, second) in &seconds {
                let days = first_days & second_days;
                if !days.is_empty() {
                    let pieces = [
                        [first.profile.0, seam, DAY_U32, 0],
                        [second.0, 0, seam, DAY_U32 - seam],
                    ];
                    result.assign(days, self.splice(&pieces, keeps_starts));
                }
            }
        }
        whole
    }

    fn move_changing_day(
        &mut self,
        wall: Value<'a>,
        passages: &[Passage],
        index: usize,
        keeps_starts: bool,
    ) -> ProfileId {
        let today = self.frame.midnight(index);
        let mut pieces = Vec::new_in(self.arena);
        for Passage { instants, offset } in passages {
            let readings =
                instants.start.max(today) + offset..instants.end.min(today + DAY) + offset;
            for (midnight, from, to) in day_parts(readings) {
                let lands_at = midnight + i64::from(from) - offset - today;
                pieces.push([
                    wall.profile_on(self.frame.index_of(midnight)).0,
                    from,
                    to,
                    lands_at as u32,
                ]);
            }
        }
        self.splice(&pieces, keeps_starts)
    }

    fn splice(&mut self, pieces: &[Piece], keeps_starts: bool) -> ProfileId {
        if pieces.iter().all(|piece| piece[0] == ProfileId::EMPTY.0) {
            return ProfileId::EMPTY;
        }
        let mut key = Vec::with_capacity_in(2 + 4 * pieces.len(), self.arena);
        key.extend_from_slice(&[Recipe::Splice as u32, keeps_starts.into()]);
        key.extend_from_slice(pieces.as_flattened());
        self.store.derive(&key, |store, draft| {
            let spans_of = |&[profile, from, to, _]: &Piece| {
                let spans = store[ProfileId(profile)].spans_from(from);
                &spans[..spans.partition_point(|span| span.start < to)]
            };
            draft.reserve(pieces.iter().map(|piece| spans_of(piece).len()).sum());
            for piece @ &[profile, from, to, lands_at] in pieces {
                for &span in spans_of(piece) {
                    let starts = keeps_starts
                        && span.start >= from
                        && store[ProfileId(profile)].is_start(span);
                    draft.add(
                        span.start.max(from) - from + lands_at,
                        span.end.min(to) - from + lands_at,
                        starts,
                    );
                }
            }
        })
    }
}

/// Cuts a range at each midnight, into that midnight and the milliseconds after it.
fn day_parts(range: Range<i64>) -> impl Iterator<Item = (i64, u32, u32)> {
    let midnights =
        (range.start.div_euclid(DAY)..=(range.end - 1).div_euclid(DAY)).map(|day| day * DAY);
    midnights
        .map(move |midnight| {
            (
                midnight,
                (range.start - midnight).max(0) as u32,
                (range.end - midnight).min(DAY) as u32,
            )
        })
        .filter(|(_, from, to)| from < to)
}
