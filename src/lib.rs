//! Compiles schedules to a compact bytecode, and checks millions of timestamps against them.
//!
//! ```
//! let office = daymask::compile("TZ[Europe/London](T[9..<17] AND WD[MON..FRI])")?;
//!
//! let friday: jiff::Timestamp = "2026-07-03T15:30:00+01:00".parse()?;
//! assert!(office.contains(friday));
//! assert_eq!(office.next(friday), Some("2026-07-06T09:00:00+01:00".parse()?));
//! assert_eq!(office.count_batch(&[friday.as_millisecond(), 0]), 1);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`compile`] recognises the language (see [`Dialect`]). A [`Compiler`] adds a default zone, a
//! [`Library`] of named schedules, warnings and limits. A [`ScheduleSet`] asks many schedules at
//! once, and [`rule`] evaluates date arithmetic for a rule engine.
//!
//! A schedule is a set of instants from [`MIN_MILLIS`] to [`MAX_MILLIS`], divided into windows.
//! Nothing here reads the clock, the locale or the machine's own zone.
//!
//! # Features
//!
//! - `cli` (default): the `daymask` command. It implies `files`.
//! - `files`: libraries from TOML, with their date lists.
//! - `serde`: a [`Schedule`] reads from and writes as its expression.
//! - `chrono`: chrono's `DateTime` is a [`TimePoint`].

// Lowest first. Each group imports only from itself and the groups before it.
mod dialect;
mod error;
mod field;
mod hash;
mod library;
mod limits;
mod other_crons;
mod ranges;
mod source;
mod text;
mod time_point;
mod wall_clock;
mod zones;

mod syntax;

mod ir;

mod link;

mod business_days;
mod compare;
mod own_ends;
mod schedule;
mod set;

mod combination;
mod compiler;
mod display;
mod inline_bytecode;
mod inspect;
#[cfg(feature = "files")]
mod library_file;
pub mod rule;

// Beside the layers: it imports only from the first group.
#[cfg(feature = "files")]
#[doc(hidden)]
pub mod reader;

pub use compare::{Comparison, Relation};
pub use compiler::{Compiler, compile};
pub use daymask_vm::{
    LoadErrorKind, MAX_MILLIS, MIN_MILLIS, TimeUnit, Window, Windows, ZoneData, zone_data,
};
pub use dialect::Dialect;
pub use error::{Error, ErrorKind, Note, Warning};
pub use inspect::{Calendar, Part};
pub use library::{Entry, Library};
pub use schedule::Schedule;
pub use set::{ScheduleSet, SetMatches};
pub use time_point::{TimePoint, TimeRange};

/// What the bindings, tests and benchmarks of this repository need. It may change in any
/// release.
#[doc(hidden)]
pub mod internal {
    pub use jiff::tz::TimeZone;

    pub use crate::combination::Combination;
    pub use crate::inspect::Instruction;
    pub use crate::wall_clock::{instant_of, offset_at};
}

/// The manual's Rust examples run as doctests.
#[cfg(all(doctest, feature = "files", feature = "serde"))]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/embedding.md")]
#[doc = include_str!("../docs/rule.md")]
struct Manual;
