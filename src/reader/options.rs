//! What the user can say about a file.

use daymask_vm::TimeUnit;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DateOrder {
    DayFirst,
    MonthFirst,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Lines,
    Csv,
    Tsv,
    Jsonl,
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
