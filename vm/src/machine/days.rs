//! Sets of days within the frame of one run.

use core::ops::{BitAnd, BitOr, Not, Range};

use bitvec::array::BitArray;

use crate::time::{BLOCK_DAYS, DAY, FRAME_DAYS, MARGIN};

const WORDS: usize = FRAME_DAYS / 32;

/// A block and its margins.
#[derive(Clone, Copy)]
pub struct Frame {
    pub block: i32,
    pub first_day: i64,
}

impl Frame {
    pub fn of(block: i32) -> Frame {
        Frame {
            block,
            first_day: i64::from(block) * BLOCK_DAYS as i64 - MARGIN as i64,
        }
    }

    pub fn days(self) -> Range<i64> {
        self.first_day..self.first_day + FRAME_DAYS as i64
    }

    pub fn midnight(self, index: usize) -> i64 {
        (self.first_day + index as i64) * DAY
    }

    pub fn instants(self) -> Range<i64> {
        self.midnight(0)..self.midnight(FRAME_DAYS)
    }

    /// The instant must be in the frame.
    pub fn index_of(self, instant: i64) -> usize {
        (instant.div_euclid(DAY) - self.first_day) as usize
    }

    /// The part of a range of day numbers that is in the frame.
    pub fn select(self, days: Range<i64>) -> Days {
        let index = |day: i64| (day - self.first_day).clamp(0, FRAME_DAYS as i64) as usize;
        Days::range(index(days.start)..index(days.end))
    }
}

/// Words are 32 bits wide because `bitvec` has no wider ones on 32-bit targets.
#[derive(Clone, Copy)]
pub struct Days(BitArray<[u32; WORDS]>);

impl Days {
    pub const NONE: Days = Days(BitArray::ZERO);
    pub const ALL: Days = Days(BitArray {
        data: [u32::MAX; WORDS],
        ..BitArray::ZERO
    });

    pub fn from_words(word: impl FnMut(usize) -> u32) -> Days {
        Days(BitArray::new(core::array::from_fn(word)))
    }

    pub fn range(indexes: Range<usize>) -> Days {
        let below = |index: usize, word: usize| {
            ((1u64 << index.saturating_sub(word * 32).min(32)) - 1) as u32
        };
        Days::from_words(|word| below(indexes.end, word) & !below(indexes.start, word))
    }

    /// The days of the block itself.
    pub fn core() -> Days {
        Days::range(MARGIN..MARGIN + BLOCK_DAYS)
    }

    pub fn single(index: usize) -> Days {
        let mut days = Days::NONE;
        days.insert(index);
        days
    }

    pub fn insert(&mut self, index: usize) {
        self.0.set(index, true);
    }

    /// Adds up to 32 days, from an index that may be outside the frame.
    pub fn insert_word(&mut self, index: i64, bits: u32) {
        let spread = u64::from(bits) << index.rem_euclid(32);
        for (word, half) in [
            (index.div_euclid(32), spread as u32),
            (index.div_euclid(32) + 1, (spread >> 32) as u32),
        ] {
            if (0..WORDS as i64).contains(&word) {
                self.0.data[word as usize] |= half;
            }
        }
    }

    pub fn contains(&self, index: usize) -> bool {
        self.0[index]
    }

    pub fn is_empty(&self) -> bool {
        self.0.data.iter().fold(0, |any, word| any | word) == 0
    }

    pub fn count(&self) -> usize {
        self.0.count_ones()
    }

    pub fn first(&self) -> Option<usize> {
        self.0.first_one()
    }

    /// The days for which the day `distance` later is in the set. The distance is under a word.
    pub fn looking_ahead(&self, distance: i64) -> Days {
        let word = |index: i64| {
            u64::from(
                usize::try_from(index)
                    .ok()
                    .and_then(|i| self.0.data.get(i))
                    .map_or(0, |&w| w),
            )
        };
        let (words, bits) = (distance.div_euclid(32), distance.rem_euclid(32));
        Days::from_words(|i| {
            ((word(i as i64 + words) | word(i as i64 + words + 1) << 32) >> bits) as u32
        })
    }

    /// The days of the block itself, numbered from 0.
    pub fn core_words(&self) -> [u64; BLOCK_DAYS / 64] {
        core::array::from_fn(|i| {
            u64::from(self.0.data[2 * i + 1]) | u64::from(self.0.data[2 * i + 2]) << 32
        })
    }

    /// Writes `value` at each day of the block that is in the set.
    pub fn mark<T: Copy>(&self, by_day: &mut [T; BLOCK_DAYS], value: T) {
        for (mut word, slots) in self
            .core_words()
            .into_iter()
            .zip(by_day.as_chunks_mut::<64>().0)
        {
            while word != 0 {
                slots[word.trailing_zeros() as usize] = value;
                word &= word - 1;
            }
        }
    }
}

impl BitAnd for Days {
    type Output = Days;

    fn bitand(self, other: Days) -> Days {
        Days::from_words(|i| self.0.data[i] & other.0.data[i])
    }
}

impl BitOr for Days {
    type Output = Days;

    fn bitor(self, other: Days) -> Days {
        Days::from_words(|i| self.0.data[i] | other.0.data[i])
    }
}

impl Not for Days {
    type Output = Days;

    fn not(self) -> Days {
        Days(!self.0)
    }
}
