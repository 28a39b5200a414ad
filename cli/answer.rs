//! The answer for one record, and how it is written.

use std::io::Write;

use daymask::reader::Cell;
use jiff::SignedDuration;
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
            Kind::Elapsed(None) => write_duration(answer, text),
            Kind::Elapsed(Some(unit)) => {
                _ = write!(text, "{}", answer as f64 / unit.name_and_millis().1)
            }
            Kind::Days => text.extend_from_slice(itoa::Buffer::new().format(answer).as_bytes()),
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

/// As jiff writes it, but whole seconds in a third of the time.
#[inline]
fn write_duration(millis: i64, text: &mut Vec<u8>) {
    if millis == 0 {
        return text.extend_from_slice(b"PT0S");
    }
    if millis < 0 || millis % 1000 != 0 {
        return text.extend(SignedDuration::from_millis(millis).to_string().bytes());
    }
    let seconds = millis as u64 / 1000;
    text.extend_from_slice(b"PT");
    for (count, unit) in [
        (seconds / 3600, b'H'),
        (seconds / 60 % 60, b'M'),
        (seconds % 60, b'S'),
    ] {
        if count > 0 {
            itoa::Buffer::new()
                .format(count)
                .bytes()
                .chain([unit])
                .for_each(|byte| text.push(byte));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn durations_are_written_as_jiff_does() {
        for millis in (-4000..8000)
            .map(|step| step * 500 * 7)
            .chain([i64::MAX / 1000 * 1000])
        {
            let mut text = Vec::new();
            write_duration(millis, &mut text);
            assert_eq!(
                text,
                SignedDuration::from_millis(millis).to_string().as_bytes()
            );
        }
    }
}
