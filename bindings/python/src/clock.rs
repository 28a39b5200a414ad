//! Between a zone's wall clock and instants, by tables that its schedules share.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use daymask::internal::{TimeZone, instant_of, offset_at};
use daymask_vm::raw::{DAY, SECOND, segment_at};
use daymask_vm::{MAX_MILLIS, MIN_MILLIS, TimeUnit};

use crate::offsets::Offsets;

/// numpy's NaT.
pub const NOT_A_TIME: i64 = i64::MIN;
/// In values.
const CACHE_LINE: usize = 8;
const NEAR_SUPPORTED: Range<i64> = MIN_MILLIS - 2 * DAY..MAX_MILLIS + 2 * DAY;

pub struct Clock {
    pub zone: TimeZone,
    by_reading: [OnceLock<Offsets>; 4],
    by_instant: OnceLock<Offsets>,
}

impl Clock {
    pub fn of(zone: &TimeZone) -> Arc<Clock> {
        static NAMED: Mutex<BTreeMap<String, Arc<Clock>>> = Mutex::new(BTreeMap::new());
        let new = || {
            Arc::new(Clock {
                zone: zone.clone(),
                by_reading: Default::default(),
                by_instant: OnceLock::new(),
            })
        };
        let Some(name) = zone.iana_name() else {
            return new();
        };
        let mut named = NAMED.lock().unwrap_or_else(PoisonError::into_inner);
        // A calendar may bring rules of its own under a known name.
        let known = named.entry(name.into()).or_insert_with(new);
        if known.zone == *zone {
            known.clone()
        } else {
            new()
        }
    }

    pub fn is_utc(&self) -> bool {
        self.zone == TimeZone::UTC
    }

    /// A skipped reading moves forward by the gap, and a repeated one is its first occurrence.
    #[inline]
    pub fn instant_of(&self, wall: i64) -> i64 {
        match self.by_reading(TimeUnit::Millis).at(wall) {
            Some(offset) => wall - offset,
            None if NEAR_SUPPORTED.contains(&wall) => instant_of(&self.zone, wall),
            None => wall,
        }
    }

    /// With `fold=1` Python reads a skipped or repeated time by the offset after the change.
    pub fn instant_of_folded(&self, wall: i64) -> i64 {
        let mut segment = segment_at(&self.zone, wall - 2 * DAY);
        while segment.end < wall + 2 * DAY {
            let next = segment_at(&self.zone, segment.end);
            if wall < segment.end + segment.offset.min(next.offset) {
                break;
            }
            segment = next;
        }
        wall - segment.offset
    }

    #[inline]
    pub fn offset_at(&self, instant: i64) -> i64 {
        let offsets = self
            .by_instant
            .get_or_init(|| Offsets::new(&self.zone, TimeUnit::Millis, |_, _| 0));
        offsets
            .at(instant)
            .unwrap_or_else(|| offset_at(&self.zone, instant))
    }

    #[inline]
    fn by_reading(&self, unit: TimeUnit) -> &Offsets {
        self.by_reading[unit as usize].get_or_init(|| Offsets::new(&self.zone, unit, i64::max))
    }

    /// [`instant_of`](Self::instant_of) for each reading, in their unit, with NaT left as it is. It
    /// fails if the unit cannot hold an answer.
    pub fn convert(&self, walls: &[i64], unit: TimeUnit, instants: &mut [i64]) -> Option<()> {
        let offsets = self.by_reading(unit);
        let steady = offsets.steady();
        let convert = |wall: i64| match steady.at(wall) {
            Some(offset) => Some(wall - offset),
            None => self.convert_one(wall, unit, offsets),
        };
        let (lines, rest) = walls.as_chunks::<CACHE_LINE>();
        let (converted, converted_rest) = instants.as_chunks_mut::<CACHE_LINE>();
        for (instants, walls) in converted.iter_mut().zip(lines) {
            prefetch_after(walls);
            for (instant, &wall) in instants.iter_mut().zip(walls) {
                *instant = convert(wall)?;
            }
        }
        for (instant, &wall) in converted_rest.iter_mut().zip(rest) {
            *instant = convert(wall)?;
        }
        Some(())
    }

    #[cold]
    fn convert_one(&self, wall: i64, unit: TimeUnit, offsets: &Offsets) -> Option<i64> {
        if wall == NOT_A_TIME {
            return Some(wall);
        }
        let offset = offsets.at(wall).unwrap_or_else(|| {
            let millis = unit.to_millis(wall);
            (millis - self.instant_of(millis)) / SECOND * offsets.per_second()
        });
        wall.checked_sub(offset)
    }
}

/// The processor's own prefetching falls behind a loop that waits on a table.
#[inline(always)]
fn prefetch_after(_line: &[i64; CACHE_LINE]) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 has the instruction, which is only a hint and may be given any address.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(_line.as_ptr().wrapping_add(64 * CACHE_LINE).cast());
    }
}
