//! From a schedule back to the trees of its source.
//!
//! The source is taken at its word, and is not compiled again: a later release may well write other
//! code for it.

use std::sync::Arc;

use daymask_vm::raw::find_zone;

use crate::limits::Limits;
use crate::link::{Gathered, gather};
use crate::schedule::Schedule;
use crate::zones::Zones;

/// There are none if the source was stripped, or is over the limits.
pub fn reparse(schedule: &Schedule, limits: &Limits) -> Option<Gathered> {
    let source = schedule.source()?;
    let loaded = loaded_zones(schedule);
    // The schedule's own zones come first, since its host may have supplied them.
    let lookup = move |name: &str| match loaded
        .names
        .iter()
        .position(|known| known.eq_ignore_ascii_case(name))
    {
        Some(index) => Some(loaded.zones[index].clone()),
        None => find_zone(name),
    };
    let zones = Zones::new(Some(Arc::new(lookup)));
    let library = source.library()?;
    gather(
        source.expression().clone(),
        Some(&library),
        source.zone.as_deref(),
        zones,
        limits,
    )
    .ok()
}

/// The zones that the code runs with.
pub fn loaded_zones(schedule: &Schedule) -> Zones {
    let program = schedule.program();
    let mut zones = Zones::default();
    for (name, index) in program.image().zones.iter().zip(0..) {
        zones.names.push(name.clone());
        zones.zones.push(program.zone(Some(index)).clone());
    }
    zones
}
