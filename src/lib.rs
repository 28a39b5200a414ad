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
//! [`compile`] recognises four languages (see [`Dialect`]). A [`Compiler`] adds a default zone, a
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

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod compare;
mod compiler;
mod error;
#[cfg(feature = "files")]
#[cfg_attr(not(feature = "cli"), allow(dead_code))]
mod input;
mod inspect;
mod ir;
mod library;
mod link;
pub mod rule;
mod schedule;
mod set;
mod source;
mod syntax;
mod text;
mod time_point;
mod wall_clock;
mod zones;

pub use compare::{Comparison, Relation};
pub use compiler::Compiler;
pub use daymask_vm::{LoadErrorKind, MAX_MILLIS, MIN_MILLIS, TimeUnit, Window, Windows};
pub use error::{Error, ErrorKind, Warning};
pub use inspect::{Calendar, Part};
pub use library::{Entry, Library};
pub use schedule::Schedule;
pub use set::{ScheduleSet, SetMatches};
pub use syntax::Dialect;
pub use time_point::{TimePoint, TimeRange};

/// What the bindings, tests and benchmarks of this repository need. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use jiff::tz::TimeZone;

    pub use crate::wall_clock::{WallClock, instant_of, offset_at};
}

/// Compiles an expression in any of the four languages, in UTC unless it names a zone.
///
/// ```
/// assert!(daymask::compile("0 9 * * MON#1").is_ok());
/// assert!(daymask::compile("last Fridays").is_ok());
/// ```
///
/// # Errors
///
/// If the expression is invalid. The error underlines the place.
pub fn compile(expression: &str) -> Result<Schedule, Error> {
    Compiler::new().compile(expression)
}

/// The manual's Rust examples run as doctests.
#[cfg(all(doctest, feature = "files", feature = "serde"))]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/embedding.md")]
#[doc = include_str!("../docs/rule.md")]
struct Manual;

type Map<K, V> = hashbrown::HashMap<K, V, ahash::RandomState>;

/// Fixed seeds, so that nothing depends on the machine's entropy. No map's order reaches the
/// output.
const HASHER: ahash::RandomState = ahash::RandomState::with_seeds(1, 2, 3, 4);
