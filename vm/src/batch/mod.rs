//! Checking many timestamps at once.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod flat;
mod group;
mod kernel;
#[cfg(target_arch = "x86_64")]
mod lanes;
mod portable;

use alloc::vec::Vec;

use bitvec::vec::BitVec;

use crate::program::Program;
use crate::time::TimeUnit;
use flat::FlatTables;
use group::{Answers, GROUP, Group};
pub use kernel::Kernel;

/// Groups for each call of a kernel: few enough that the unsure lanes are still in cache
/// afterwards.
const STRIDE: usize = 128;
/// Below this many timestamps, laying out flat tables costs more than it saves.
const MIN_FOR_KERNEL: usize = 2048;

/// What dataframes store for a missing time.
const MISSING_TIME: i64 = i64::MIN;

/// What a batch check learns on the way, at no cost.
#[derive(Clone, Copy, Default)]
pub struct Findings {
    /// Some timestamp is `i64::MIN`. No kernel is sure of that one, so it is always seen singly.
    pub has_missing_time: bool,
}

impl Kernel {
    /// Fastest first.
    pub fn available() -> impl Iterator<Item = Kernel> {
        #[cfg(target_arch = "x86_64")]
        let vector = [avx512::kernel(), avx2::kernel()];
        #[cfg(not(target_arch = "x86_64"))]
        let vector = [None];
        vector.into_iter().flatten().chain([portable::KERNEL])
    }

    pub fn best() -> Kernel {
        Kernel::available().next().unwrap_or(portable::KERNEL)
    }
}

impl Program {
    /// Checks Unix milliseconds, with a bit for each.
    pub fn contains_batch(&self, instants: &[i64]) -> BitVec {
        let mut words = Vec::with_capacity(
            instants.len().div_ceil(GROUP) * size_of::<u64>() / size_of::<usize>(),
        );
        self.check_batch(Kernel::best(), instants, TimeUnit::Millis, &mut |found| {
            let parts = |&word: &u64| {
                (0..u64::BITS)
                    .step_by(usize::BITS as usize)
                    .map(move |at| (word >> at) as usize)
            };
            words.extend(found.iter().flat_map(parts));
        });
        let mut bits = BitVec::from_vec(words);
        bits.truncate(instants.len());
        bits
    }

    /// Checks timestamps in any unit, into the caller's buffer.
    ///
    /// # Panics
    ///
    /// If the two slices differ in length.
    pub fn contains_batch_into(&self, timestamps: &[i64], unit: TimeUnit, out: &mut [bool]) {
        self.check_into_flags(timestamps, unit, out);
    }

    #[doc(hidden)]
    pub fn check_into_flags(
        &self,
        timestamps: &[i64],
        unit: TimeUnit,
        out: &mut [bool],
    ) -> Findings {
        /// Each byte as eight flags.
        static SPREAD: [[bool; 8]; 256] = {
            let (mut table, mut bit) = ([[false; 8]; 256], 0);
            while bit < 256 * 8 {
                table[bit / 8][bit % 8] = (bit / 8) >> (bit % 8) & 1 == 1;
                bit += 1;
            }
            table
        };
        assert_eq!(
            timestamps.len(),
            out.len(),
            "the output must be as long as the input"
        );
        let mut groups = out.chunks_mut(GROUP);
        self.check_batch(Kernel::best(), timestamps, unit, &mut |found| {
            for (word, group) in found.iter().zip(&mut groups) {
                let spread = word.to_le_bytes().map(|byte| SPREAD[usize::from(byte)]);
                match <&mut [bool; GROUP]>::try_from(&mut *group) {
                    Ok(whole) => whole.copy_from_slice(spread.as_flattened()),
                    Err(_) => group.copy_from_slice(&spread.as_flattened()[..group.len()]),
                }
            }
        })
    }

    /// Checks timestamps in any unit, into the caller's bitmap: least significant bit first, as in
    /// Arrow. The spare bits of the last byte are cleared.
    ///
    /// # Panics
    ///
    /// If `out` does not have `timestamps.len().div_ceil(8)` bytes.
    pub fn contains_batch_into_bitmap(&self, timestamps: &[i64], unit: TimeUnit, out: &mut [u8]) {
        assert_eq!(
            timestamps.len().div_ceil(8),
            out.len(),
            "the output must have a bit for each input"
        );
        let (whole, tail) = out.as_chunks_mut::<8>();
        let mut whole = whole.iter_mut();
        self.check_batch(Kernel::best(), timestamps, unit, &mut |found| {
            for bytes in found.iter().map(|word| word.to_le_bytes()) {
                match whole.next() {
                    Some(slot) => *slot = bytes,
                    None => tail.copy_from_slice(&bytes[..tail.len()]),
                }
            }
        });
    }

    /// How many of these Unix milliseconds are in a window.
    pub fn count_batch(&self, instants: &[i64]) -> usize {
        self.count_with(Kernel::best(), instants, TimeUnit::Millis)
    }

    #[doc(hidden)]
    pub fn count_with(&self, kernel: Kernel, timestamps: &[i64], unit: TimeUnit) -> usize {
        let mut count = 0;
        self.check_batch(kernel, timestamps, unit, &mut |found| {
            count += found
                .iter()
                .map(|word| word.count_ones() as usize)
                .sum::<usize>();
        });
        count
    }

    /// Gives `sink` the answers in order, 64 to a word.
    #[doc(hidden)]
    pub fn check_batch(
        &self,
        kernel: Kernel,
        timestamps: &[i64],
        unit: TimeUnit,
        sink: &mut dyn FnMut(&[u64]),
    ) -> Findings {
        let mut findings = Findings::default();
        let mut rest = timestamps;
        if timestamps.len() >= MIN_FOR_KERNEL {
            let groups;
            (groups, rest) = timestamps.as_chunks::<GROUP>();
            let mut flat = FlatTables::new(self, timestamps, unit);
            let mut answers = [Answers::default(); STRIDE];
            let mut words = [0; STRIDE];
            for stride in groups.chunks(STRIDE) {
                (kernel.check)(&flat, stride, &mut answers);
                for ((group, &answers), word) in stride.iter().zip(&answers).zip(&mut words) {
                    *word = self.decide_unsure(group, answers, &mut flat, &mut findings);
                }
                sink(&words[..stride.len()]);
            }
        }
        for group in rest.chunks(GROUP) {
            let mut word = 0;
            for (lane, &timestamp) in group.iter().enumerate() {
                findings.has_missing_time |= timestamp == MISSING_TIME;
                word |= u64::from(self.contains_millis(unit.to_millis(timestamp))) << lane;
            }
            sink(&[word]);
        }
        findings
    }

    /// Asks the tables about the lanes that a kernel left open, and returns all the group's
    /// answers.
    #[inline]
    fn decide_unsure(
        &self,
        group: &Group,
        answers: Answers,
        flat: &mut FlatTables,
        findings: &mut Findings,
    ) -> u64 {
        let Answers {
            mut inside,
            mut unsure,
        } = answers;
        while unsure != 0 {
            let lane = unsure.trailing_zeros();
            let timestamp = group[lane as usize];
            findings.has_missing_time |= timestamp == MISSING_TIME;
            flat.load_block_of(self, timestamp);
            inside |= u64::from(self.contains_millis(flat.unit.to_millis(timestamp))) << lane;
            unsure &= unsure - 1;
        }
        inside
    }
}
