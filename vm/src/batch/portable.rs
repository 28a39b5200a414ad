//! The kernel for any processor.

use super::flat::FlatTables;
use super::group::{Answers, Group};
use super::kernel::Kernel;
use crate::table::{ALL_INSIDE, CELLS_PER_WORD, CUT, INSIDE};
use crate::time::TimeUnit;

pub const KERNEL: Kernel = Kernel {
    name: "portable",
    check,
};

/// Constant divisors become multiplications.
fn check(flat: &FlatTables, groups: &[Group], out: &mut [Answers]) {
    let by_minute = flat.cell > flat.unit.per_second() as u64;
    let specialised = match (flat.unit, by_minute) {
        (TimeUnit::Seconds, true) => check_in::<1, 60>,
        (TimeUnit::Seconds, false) => check_in::<1, 1>,
        (TimeUnit::Millis, true) => check_in::<1_000, 60>,
        (TimeUnit::Millis, false) => check_in::<1_000, 1>,
        (TimeUnit::Micros, true) => check_in::<1_000_000, 60>,
        (TimeUnit::Micros, false) => check_in::<1_000_000, 1>,
        (TimeUnit::Nanos, true) => check_in::<1_000_000_000, 60>,
        (TimeUnit::Nanos, false) => check_in::<1_000_000_000, 1>,
    };
    specialised(flat, groups, out);
}

fn check_in<const PER_SECOND: u64, const CELL_SECONDS: u64>(
    flat: &FlatTables,
    groups: &[Group],
    out: &mut [Answers],
) {
    let (days, cells) = (flat.days(), flat.cells());
    let look_up = |timestamp: i64| {
        let offset = timestamp.wrapping_sub(flat.base) as u64;
        let day = offset / (86_400 * PER_SECOND);
        let cell = offset / (CELL_SECONDS * PER_SECOND);
        let cell = (cell - day * (86_400 / CELL_SECONDS)) as u32;
        let row = *days.get(usize::try_from(day).ok()?)?;
        Some(cells.get((row + cell / CELLS_PER_WORD) as usize)? >> (cell % CELLS_PER_WORD * 2))
    };
    let one_by_one = |group: &Group| {
        let mut inside = 0;
        let mut unsure = 0;
        for (quarter, timestamps) in group.as_chunks::<16>().0.iter().enumerate() {
            let pairs = timestamps.iter().fold(0, |pairs: u32, &timestamp| {
                pairs >> 2 | look_up(timestamp).unwrap_or(CUT) << 30
            });
            inside |= even_bits(pairs / INSIDE) << (16 * quarter);
            unsure |= even_bits(pairs / CUT) << (16 * quarter);
        }
        Answers { inside, unsure }
    };
    for (group, answers) in groups.iter().zip(out) {
        *answers = flat
            .shared_answer(group)
            .unwrap_or_else(|| one_by_one(group));
    }
}

/// Packs every second bit.
fn even_bits(bits: u32) -> u64 {
    let steps = [
        (1, 0x3333_3333),
        (2, 0x0f0f_0f0f),
        (4, 0x00ff_00ff),
        (8, 0x0000_ffff),
    ];
    steps
        .into_iter()
        .fold(bits & ALL_INSIDE, |bits, (by, kept)| {
            (bits | bits >> by) & kept
        })
        .into()
}
