//! The tables for one batch, laid out flat so that a look-up is two loads.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::group::{Answers, GROUP, Group};
use crate::hash::{HASHER, Map};
use crate::program::Program;
use crate::table::{ALL_INSIDE, CELLS_PER_WORD, CUT, Row};
use crate::time::{BLOCK_DAYS, FIRST_BLOCK, LAST_BLOCK, SECOND, TimeUnit};

/// The first row says that all its cells are cut, which leaves them to the tables.
const NOT_LOADED: u32 = 0;
const MAX_CELL_WORDS: usize = 4 << 20;
/// How many timestamps show where a batch lies.
const SAMPLE: usize = 64;

/// For a timestamp `t`, kernels take `offset = min(t - base, length)` as unsigned, then the word
/// `cells[days[offset / day] + offset % day / cell / 16]`.
///
/// They rely on two things: `days` has an entry for `length`, which is never loaded, and each entry
/// is the start of a whole row in `cells`.
pub struct FlatTables {
    pub unit: TimeUnit,
    pub base: i64,
    pub length: u64,
    /// In the batch's unit.
    pub day: u64,
    pub cell: u64,
    days: Vec<u32>,
    cells: Vec<u32>,
    first_block: i32,
    is_loaded: Vec<bool>,
    /// By the address of the row's cells, which the program keeps.
    row_starts: Map<*const u32, u32>,
}

impl FlatTables {
    /// Covers the blocks where most of a sample lies. They are loaded as timestamps turn up in
    /// them.
    pub fn new(program: &Program, timestamps: &[i64], unit: TimeUnit) -> FlatTables {
        let day = 86_400 * unit.per_second();
        let block = day * BLOCK_DAYS as i64;
        let mut sample: [i64; SAMPLE] =
            core::array::from_fn(|i| timestamps[(timestamps.len() - 1) / (SAMPLE - 1) * i]);
        sample.sort_unstable();
        let representable = (i64::MIN / block).max(FIRST_BLOCK.into())
            ..(i64::MAX / block).min(i64::from(LAST_BLOCK) + 1);
        let blocks = likely_blocks(
            &sample.map(|t| t.div_euclid(block)),
            timestamps.len(),
            representable,
        );
        let count = (blocks.end - blocks.start) as usize;
        let mut flat = FlatTables {
            unit,
            base: blocks.start * block,
            length: count as u64 * block as u64,
            day: day as u64,
            cell: (i64::from(program.table.cell_size.millis) / SECOND * unit.per_second()) as u64,
            days: vec![NOT_LOADED; count * BLOCK_DAYS + 1],
            cells: vec![CUT * ALL_INSIDE; program.table.cell_size.words()],
            first_block: blocks.start as i32,
            is_loaded: vec![false; count],
            row_starts: Map::with_hasher(HASHER),
        };
        sample
            .iter()
            .for_each(|&timestamp| flat.load_block_of(program, timestamp));
        flat
    }

    pub fn days(&self) -> &[u32] {
        &self.days
    }

    pub fn cells(&self) -> &[u32] {
        &self.cells
    }

    /// The answer for a whole group, if it lies in one run of equal words, as sorted input mostly
    /// does.
    #[inline(always)]
    pub fn shared_answer(&self, group: &Group) -> Option<Answers> {
        let (first, word) = (group[0], self.cell * u64::from(CELLS_PER_WORD));
        let spread = group[GROUP - 1].wrapping_sub(first) as u64;
        let is_between =
            |all, timestamp: &i64| all & (timestamp.wrapping_sub(first) as u64 <= spread);
        if spread >= 16 * word || !group.iter().fold(true, is_between) {
            return None;
        }
        let offset = first.wrapping_sub(self.base) as u64;
        let row = *self.days.get(usize::try_from(offset / self.day).ok()?)? as usize;
        let time = offset % self.day;
        let last = Some(time + spread).filter(|&last| last < self.day)?;
        let (&bits, rest) = self.cells[row + (time / word) as usize..=row + (last / word) as usize]
            .split_first()?;
        let is_uniform = matches!(bits, 0 | ALL_INSIDE) && rest.iter().all(|&other| other == bits);
        is_uniform.then_some(Answers {
            inside: if bits == 0 { 0 } else { u64::MAX },
            unsure: 0,
        })
    }

    #[inline]
    pub fn load_block_of(&mut self, program: &Program, timestamp: i64) {
        let offset = timestamp.wrapping_sub(self.base) as u64;
        let index = offset / (self.day * BLOCK_DAYS as u64);
        if offset < self.length && !self.is_loaded[index as usize] {
            self.load(program, index as usize);
        }
    }

    #[cold]
    fn load(&mut self, program: &Program, index: usize) {
        self.is_loaded[index] = true;
        let block = program.block(self.first_block + index as i32);
        let mut starts = [NOT_LOADED; BLOCK_DAYS];
        starts
            .iter_mut()
            .zip(&block.rows)
            .for_each(|(start, row)| *start = self.start_of(row));
        let entries = self.days[index * BLOCK_DAYS..].iter_mut();
        entries
            .zip(&block.row_of_day)
            .for_each(|(entry, &row)| *entry = starts[usize::from(row)]);
    }

    fn start_of(&mut self, row: &Row) -> u32 {
        let cells = &mut self.cells;
        *self
            .row_starts
            .entry(row.cells.as_ptr())
            .or_insert_with(|| {
                if cells.len() > MAX_CELL_WORDS {
                    return NOT_LOADED;
                }
                cells.extend_from_slice(&row.cells);
                (cells.len() - row.cells.len()) as u32
            })
    }
}

/// The blocks around a sorted sample, without its wildest values, and no more than the batch can
/// pay for.
fn likely_blocks(sample: &[i64; SAMPLE], timestamps: usize, allowed: Range<i64>) -> Range<i64> {
    const WILD_AT_EACH_END: usize = 2;
    const TIMESTAMPS_TO_PAY_FOR_A_BLOCK: i64 = 64;
    let low = sample[WILD_AT_EACH_END];
    let middle = sample[SAMPLE / 2];
    let high = sample[SAMPLE - 1 - WILD_AT_EACH_END];
    let slack = (high - low) / 4 + 1;
    let affordable = timestamps as i64 / TIMESTAMPS_TO_PAY_FOR_A_BLOCK;
    let first = (low - slack)
        .max(middle - affordable)
        .clamp(allowed.start, allowed.end);
    let last = (high + slack).min(middle + affordable);
    first..(last + 1).clamp(first, allowed.end)
}
