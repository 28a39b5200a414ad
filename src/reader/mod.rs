//! Reading times out of files as people have them: lists, tables, JSON Lines and logs.
//!
//! It knows nothing of schedules. The command and date lists use it; it may change in any release.

mod arguments;
mod bytes;
mod columns;
mod iso;
mod json;
mod layout;
mod options;
mod reading;
mod records;
mod scan;
mod split;
mod table;
mod tally;
mod times;
mod unix;
mod write;

pub use crate::text::{printable, quoted};
pub use arguments::read_arguments;
pub use bytes::{Input, decode, read_text};
pub use options::{DateOrder, Format, Options};
pub use records::{Batch, INVALID, Records};
pub use tally::{Tallies, Tally};
pub use write::write_time;
