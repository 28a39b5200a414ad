//! Depends on `daymask-vm` alone, without its `std` feature or any zone data.

use daymask_vm::{LoadError, Program};

static OFF_PEAK: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/off-peak.dmk"));

fn main() -> Result<(), LoadError> {
    let off_peak = Program::from_bytes(OFF_PEAK)?;
    let monday_morning = 1_772_442_900_000;
    let wait = off_peak
        .next_millis(monday_morning)
        .map(|start| (start - monday_morning) / 60_000);
    println!(
        "{} bytes of schedule; minutes until off-peak: {wait:?}",
        OFF_PEAK.len()
    );
    assert_eq!(
        (off_peak.contains_millis(monday_morning), wait),
        (false, Some(705))
    );
    Ok(())
}
