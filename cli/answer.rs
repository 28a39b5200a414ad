//! The answer for one record, and how it is written.

use std::io::Write;

use daymask::reader::Cell;
use jiff::SignedDuration;
use jiff::fmt::temporal::SpanPrinter;
use serde_json::{Value, json};

use crate::args::Unit;
use crate::times::Times;

impl Unit {
    fn name_and_millis(self) -> (&'static str, f64) {
        match self {
            Unit::Hours => ("hours", 3_600_000.0),
            Unit::Minutes => ("minutes", 60_000.0),
            Unit::Seconds => ("seconds", 1000.0),
        }
    }
}

/// What a command's answers are. Each is a number, unless the schedule has none for that record.
#[derive(Clone, Copy)]
pub enum Kind {
    Truth,
    /// Milliseconds, as an ISO duration or else a plain number.
    Elapsed(Option<Unit>),
    Days,
    Instant,
}

impl Kind {
    /// `text` is room to write it in.
    #[inline]
    pub fn cell<'t>(self, answer: i64, times: &Times, text: &'t mut Vec<u8>) -> Cell<'t> {
        text.clear();
        // Writing to memory does not fail.
        match self {
            Kind::Truth => text.extend_from_slice(if answer == 0 { b"false" } else { b"true" }),
            Kind::Elapsed(None) => {
                _ = SpanPrinter::new()
                    .print_duration(&SignedDuration::from_millis(answer), &mut *text)
            }
            Kind::Elapsed(Some(unit)) => {
                _ = write!(text, "{}", answer as f64 / unit.name_and_millis().1)
            }
            Kind::Days => _ = write!(text, "{answer}"),
            Kind::Instant => text.extend(times.print(answer).bytes()),
        }
        match self {
            Kind::Elapsed(None) | Kind::Instant => Cell::Text(text),
            _ => Cell::Bare(text),
        }
    }

    pub fn json(self, answer: Option<i64>, times: &Times) -> Value {
        match self {
            Kind::Truth => json!({ "match": answer.map(|truth| truth != 0) }),
            Kind::Elapsed(unit) => {
                let duration = answer.map(|millis| SignedDuration::from_millis(millis).to_string());
                let mut object = json!({ "elapsed": duration, "millis": answer });
                if let Some((name, millis)) = unit.map(Unit::name_and_millis) {
                    object[name] = json!(answer.map(|elapsed| elapsed as f64 / millis));
                }
                object
            }
            Kind::Days => json!({ "days": answer }),
            Kind::Instant => json!({ "time": answer.map(|instant| times.print(instant)) }),
        }
    }
}
