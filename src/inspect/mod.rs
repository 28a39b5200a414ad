//! Schedules as people read them: disassembly, English and pictures.

mod calendar;
mod dump;
mod explain;
mod notation;
mod reparse;

pub use calendar::Calendar;
pub use dump::Instruction;
pub use explain::Part;
pub use reparse::reparse;
