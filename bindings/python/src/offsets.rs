//! A zone's offsets, tabled so that one is found in a few instructions.

use std::sync::OnceLock;

use daymask::TimeUnit;
use daymask::internal::TimeZone;
use daymask_vm::raw::{DAY, SECOND, Segment, segment_at};

const BUCKETS: usize = 4096;
const BUCKETS_BEFORE_1970: i64 = 1024;
/// For each unit, how many make a second, and the bits of a bucket's length.
const SCALES: [(i64, u32); 4] = [(1, 21), (1_000, 31), (1_000_000, 41), (1_000_000_000, 51)];
/// A bucket has 2 to this power slices, each of about 18 hours.
const SLICE_BITS: u32 = 5;
const SLICES: usize = BUCKETS << SLICE_BITS;
const UNSTEADY: i16 = i16::MIN;

/// A zone's offsets from about 1900 to 2180, in one unit.
pub struct Offsets {
    buckets: Box<[Bucket; BUCKETS]>,
    /// A bucket is 2 to this power long, which is about 25 days.
    bits: u32,
    per_second: i64,
    steady_minutes: OnceLock<Box<[i16; SLICES]>>,
}

#[derive(Clone, Copy)]
struct Bucket {
    change: i64,
    /// Before the change, and from it on.
    offsets: [i64; 2],
}

impl Offsets {
    /// The offset in a bucket that has several changes.
    const UNKNOWN: i64 = i64::MIN;

    /// `delay` is how much later than its instant a change counts, given the offsets around it.
    pub fn new(zone: &TimeZone, unit: TimeUnit, delay: fn(i64, i64) -> i64) -> Offsets {
        let (per_second, bits) = SCALES[unit as usize];
        let ticks = |millis: i64| (millis / SECOND).saturating_mul(per_second);
        let first = -(BUCKETS_BEFORE_1970 << bits);
        let mut segment = segment_at(zone, unit.to_millis(first) - 2 * DAY);
        let mut next = segment_at(zone, segment.end);
        let change = |segment: Segment, next: Segment| match segment.end {
            i64::MAX => i64::MAX,
            end => ticks(end + delay(segment.offset, next.offset)),
        };
        let bucket = |index: i64| {
            let (start, end) = (index << bits, (index + 1) << bits);
            let mut found = Bucket {
                change: end,
                offsets: [ticks(segment.offset); 2],
            };
            while change(segment, next) < end {
                let (at, offset) = (change(segment, next), ticks(next.offset));
                found = match found.offsets[0] {
                    _ if at <= start => Bucket {
                        change: end,
                        offsets: [offset; 2],
                    },
                    before if found.change == end => Bucket {
                        change: at,
                        offsets: [before, offset],
                    },
                    _ => Bucket {
                        change: at,
                        offsets: [Self::UNKNOWN; 2],
                    },
                };
                (segment, next) = (next, segment_at(zone, next.end));
            }
            found
        };

        Offsets {
            buckets: table((-BUCKETS_BEFORE_1970..).map(bucket)),
            bits,
            per_second,
            steady_minutes: OnceLock::new(),
        }
    }

    pub fn per_second(&self) -> i64 {
        self.per_second
    }

    pub fn steady(&self) -> Steady<'_> {
        let (bits, per_minute) = (self.bits - SLICE_BITS, 60 * self.per_second);
        let minutes = |slice: i64| match [slice << bits, ((slice + 1) << bits) - 1]
            .map(|time| self.at(time))
        {
            [Some(first), Some(last)] if first == last && first % per_minute == 0 => {
                (first / per_minute) as i16
            }
            _ => UNSTEADY,
        };
        let slices = -BUCKETS_BEFORE_1970 << SLICE_BITS..;
        Steady {
            minutes: self
                .steady_minutes
                .get_or_init(|| table(slices.map(minutes))),
            bits,
            per_minute,
        }
    }

    #[inline(always)]
    pub fn at(&self, time: i64) -> Option<i64> {
        let bucket = self
            .buckets
            .get(((time >> self.bits) + BUCKETS_BEFORE_1970) as usize)?;
        // A branch here would be mispredicted by times in no order.
        let offset = bucket.offsets[usize::from(time >= bucket.change)];
        (offset != Self::UNKNOWN).then_some(offset)
    }
}

/// The offset of each slice that has only one, of whole minutes. For a column this is twice as
/// quick as the buckets, since it takes one load where they take two in a row.
#[derive(Clone, Copy)]
pub struct Steady<'o> {
    minutes: &'o [i16; SLICES],
    bits: u32,
    per_minute: i64,
}

impl Steady<'_> {
    #[inline(always)]
    pub fn at(self, time: i64) -> Option<i64> {
        let slice = (time >> self.bits) + (BUCKETS_BEFORE_1970 << SLICE_BITS);
        let minutes = *self.minutes.get(slice as usize)?;
        (minutes != UNSTEADY).then(|| i64::from(minutes) * self.per_minute)
    }
}

fn table<T, const N: usize>(endless: impl Iterator<Item = T>) -> Box<[T; N]> {
    let entries: Box<[T]> = endless.take(N).collect();
    entries.try_into().ok().expect("there are N entries")
}
