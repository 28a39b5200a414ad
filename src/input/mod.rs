//! Reading times out of files as people have them: lists, tables, JSON Lines and logs.

mod bytes;
mod columns;
mod iso;
mod json;
mod layout;
mod records;
mod scan;
mod split;
mod table;
mod times;
mod unix;

use daymask_vm::TimeUnit;

pub use bytes::read_text;
pub use records::Records;
#[cfg(feature = "cli")]
pub use {
    bytes::decode,
    records::{Batch, INVALID},
    times::{Reading, TimeReader},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DateOrder {
    DayFirst,
    MonthFirst,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum Format {
    /// One time on each line
    Lines,
    /// A table with commas, semicolons, tabs or bars
    Csv,
    /// A table with tabs
    Tsv,
    /// One JSON object on each line
    Jsonl,
    /// Lines with a time somewhere in them
    Log,
}

/// What the user has said. The rest is found from the file.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub format: Option<Format>,
    pub column: Option<String>,
    pub time_format: Option<String>,
    pub unit: Option<TimeUnit>,
    pub order: Option<DateOrder>,
    pub year: Option<i64>,
    pub skips_invalid: bool,
    /// Records are whole days, and may have comments and names beside them.
    pub is_date_list: bool,
}
