//! The four languages, and telling them apart.

use std::fmt;
use std::str::FromStr;

use super::timeslot;
use crate::error::{Error, ErrorKind};
use crate::text::quoted;

/// A language that schedules are written in. It parses from and displays as its lower-case name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// The main language: `T[9..<17] AND WD[MON..FRI]`.
    Ptw,
    /// Cron, with JCRON's extensions: `0 9 * * MON#1`.
    Cron,
    /// Timeslot: `first Mondays, last Fridays`.
    Timeslot,
    /// EdgeRules date predicates: `t.weekday <= 5 and t.hour >= 9`.
    Rule,
}

impl Dialect {
    pub(crate) const ALL: [Dialect; 4] = [
        Dialect::Ptw,
        Dialect::Cron,
        Dialect::Timeslot,
        Dialect::Rule,
    ];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Dialect::Ptw => "ptw",
            Dialect::Cron => "cron",
            Dialect::Timeslot => "timeslot",
            Dialect::Rule => "rule",
        }
    }

    /// The language that a text most resembles, whether or not it is valid.
    pub(crate) fn likeliest(text: &str) -> Dialect {
        let text = text.trim_start();
        let begins = |prefix: &str| {
            text.get(..prefix.len())
                .is_some_and(|head| head.eq_ignore_ascii_case(prefix))
        };
        let is_cron_field = |word: &&str| {
            word.bytes()
                .all(|b| b.is_ascii_digit() || b"*?/,-".contains(&b))
        };
        let begins_with_fields = |count: usize| {
            let words = text.split_whitespace().take(count);
            words
                .take_while(|word| is_cron_field(word) && !word.ends_with(','))
                .count()
                == count
        };
        let first_symbol = text
            .bytes()
            .find(|b| !b.is_ascii_alphabetic() && !b" \t\r\n(".contains(b));
        if matches!(first_symbol, Some(b'[' | b'#' | b'~' | b'!')) {
            Dialect::Ptw
        } else if begins("@")
            || begins("*")
            || begins("TZ=")
            || begins("CRON_TZ=")
            || begins_with_fields(3)
        {
            Dialect::Cron
        } else if text.contains(['=', '<', '>', '"', '\''])
            || text.contains("t.")
            || text.contains("(t)")
        {
            if text.contains('[') {
                Dialect::Ptw
            } else {
                Dialect::Rule
            }
        } else if text.contains('*') || begins_with_fields(2) {
            Dialect::Cron
        } else if timeslot::is_resembled_by(text) {
            Dialect::Timeslot
        } else {
            Dialect::Ptw
        }
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Dialect {
    type Err = Error;

    fn from_str(name: &str) -> Result<Dialect, Error> {
        Dialect::ALL
            .into_iter()
            .find(|dialect| dialect.name().eq_ignore_ascii_case(name))
            .ok_or_else(|| {
                let message = format_args!(
                    "unknown dialect {}: it is ptw, cron, timeslot or rule",
                    quoted(name)
                );
                Error::new(ErrorKind::InvalidValue, message)
            })
    }
}
