//! Loads, verifies and runs the bytecode that [daymask] compiles from schedules.
//!
//! This crate has no parser and needs only `alloc`. Compile a schedule elsewhere
//! (`daymask compile`, or `Schedule::to_bytes` in a build script) and hand the bytes to
//! [`Program::from_bytes`]:
//!
//! ```
//! # let bytes = include_bytes!("../tests/office.dmk");
//! let office = daymask_vm::Program::from_bytes(bytes)?; // T[9..<17] AND WD[MON..FRI]
//! assert!(office.contains_millis(1_772_442_900_000)); // Monday 2026-03-02, 09:15 UTC
//! # Ok::<(), daymask_vm::LoadError>(())
//! ```
//!
//! # Features
//!
//! - `std` (default): chooses the batch kernel at run time, and reads the machine's zone database.
//! - `bundled-zones` (default): a copy of the zone database, used unless the machine's is newer.
//!
//! [daymask]: https://docs.rs/daymask

#![no_std]
// The lint cannot tell that most items are reachable only through the hidden `raw` module.
#![allow(missing_docs)]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

// Lowest first. Each group imports only from itself and the groups before it.
mod calendar;
mod error;
mod hash;
mod time;
mod wire;
mod zone;
mod zone_data;

mod format;
mod op;
mod operand;
mod reach;

mod code;
mod verify;

mod machine;

mod table;

mod flat;

mod batch;
mod compare;
mod day_counts;
mod firing;
mod measure;
mod program;
mod search;
mod windows;

mod loader;
mod set;

pub use error::{LoadError, LoadErrorKind};
pub use loader::Loader;
pub use program::Program;
pub use time::{MAX_MILLIS, MIN_MILLIS, TimeUnit};
pub use windows::{Window, Windows};
pub use zone_data::{ZoneData, zone_data};

/// What the compiler needs to build and inspect programs. It may change in any release.
#[doc(hidden)]
pub mod raw {
    pub use crate::batch::Kernel;
    pub use crate::calendar::{CivilDate, easter_sunday, weekday};
    pub use crate::compare::{Witnesses, witnesses};
    pub use crate::format::{Image, MAGIC};
    pub use crate::machine::{Profile, Span, TraceStep};
    pub use crate::op::{Op, instructions};
    pub use crate::operand::{DayField, ListField, MAX_DAY_MOVE, Period, Roll, ZoneMode};
    pub use crate::reach::Reach;
    pub use crate::set::SetIndex;
    pub use crate::time::{DAY, END, HOUR, MINUTE, SECOND, day_and_time, supported_part};
    pub use crate::verify::Limits;
    pub use crate::wire::{Reader, Wire};
    pub use crate::zone::{Clock, Segment, embedded_zone, fixed_offset, segment_at, zone_label};
    pub use crate::zone_data::find_zone;
}
