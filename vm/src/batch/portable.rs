//! The kernel for any processor.

use super::sheet::Sheet;
use super::{Group, Kernel, Verdicts};
use crate::table::{CELLS_PER_WORD, CUT, INSIDE};
use crate::time::TimeUnit;

pub const KERNEL: Kernel = Kernel { name: "portable", check };

/// Constant divisors become multiplications.
fn check(sheet: &Sheet, groups: &[Group], out: &mut [Verdicts]) {
    let by_minute = sheet.cell > sheet.unit.per_second() as u64;
    let specialised = match (sheet.unit, by_minute) {
        (TimeUnit::Seconds, true) => check_in::<1, 60>,
        (TimeUnit::Seconds, false) => check_in::<1, 1>,
        (TimeUnit::Millis, true) => check_in::<1_000, 60>,
        (TimeUnit::Millis, false) => check_in::<1_000, 1>,
        (TimeUnit::Micros, true) => check_in::<1_000_000, 60>,
        (TimeUnit::Micros, false) => check_in::<1_000_000, 1>,
        (TimeUnit::Nanos, true) => check_in::<1_000_000_000, 60>,
        (TimeUnit::Nanos, false) => check_in::<1_000_000_000, 1>,
    };
    specialised(sheet, groups, out);
}

fn check_in<const PER_SECOND: u64, const CELL_SECONDS: u64>(
    sheet: &Sheet,
    groups: &[Group],
    out: &mut [Verdicts],
) {
    let (days, cells) = (sheet.days(), sheet.cells());
    let look_up = |timestamp: i64| {
        let offset = timestamp.wrapping_sub(sheet.base) as u64;
        let (day, cell) = (offset / (86_400 * PER_SECOND), offset / (CELL_SECONDS * PER_SECOND));
        let cell = (cell - day * (86_400 / CELL_SECONDS)) as u32;
        let row = *days.get(usize::try_from(day).ok()?)? as u32;
        Some(cells.get((row + cell / CELLS_PER_WORD) as usize)? >> (cell % CELLS_PER_WORD * 2))
    };
    for (group, verdicts) in groups.iter().zip(out) {
        let (mut inside, mut unsure) = (0, 0);
        for (lane, &timestamp) in group.iter().enumerate() {
            match look_up(timestamp) {
                Some(bits) if bits & CUT == 0 => inside |= u64::from(bits & INSIDE) << lane,
                _ => unsure |= 1 << lane,
            }
        }
        *verdicts = Verdicts { inside, unsure };
    }
}
