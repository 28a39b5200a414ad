//! What reading one time gives.

use std::borrow::Cow;

use super::bytes::decode;
use super::options::Options;
use crate::text::quoted;

/// Milliseconds since 1970.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reading {
    Instant(i64),
    Wall(i64),
    /// The wall-clock midnight of a date that has no time.
    Date(i64),
}

#[derive(Debug)]
pub enum Unreadable {
    NotATime,
    /// The record has no such cell, or an empty one.
    Missing,
    /// The day and the month could be either way round.
    NeedsOrder,
    /// It is written as a time, but it is not one, or not surely one.
    Because(Cow<'static, str>),
}

impl Unreadable {
    pub fn because(cause: impl Into<Cow<'static, str>>) -> Unreadable {
        Unreadable::Because(cause.into())
    }

    pub fn explain(&self, text: &[u8], options: &Options) -> String {
        let (text, or_else) = (
            quoted(&decode(text)),
            "write it as `2026-03-02T09:15:00Z`, or say --time-format",
        );
        match self {
            Unreadable::Missing => format!("the time is missing from {text}"),
            Unreadable::NotATime if options.is_date_list => {
                format!("{text} is no date: write it as `2026-12-25`")
            }
            Unreadable::NotATime => format!("no time can be read from {text}: {or_else}"),
            Unreadable::NeedsOrder if options.is_date_list => {
                format!("{text} could be two dates: give the entry `day_first = true` or `false`")
            }
            Unreadable::NeedsOrder => {
                format!("{text} could be two dates: say --day-first or --month-first")
            }
            Unreadable::Because(cause) => format!("no time can be read from {text}: {cause}"),
        }
    }
}
