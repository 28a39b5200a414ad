//! The everyday ways of writing a date and a time, read without yet judging the values.
//!
//! jiff parses each standard by itself, and whole strings only. Files mix the standards with their
//! own habits, and a log's time has no marked end, so one scanner reads them all.

use daymask_vm::raw::{HOUR, MINUTE, SECOND};

use crate::text::{MONTHS, WEEKDAYS, number_of};

/// Abbreviations that name a zone, but not always the same one.
const ABBREVIATIONS: [&str; 36] = [
    "EST", "EDT", "CST", "CDT", "MST", "MDT", "PST", "PDT", "ET", "CT", "MT", "PT", "AKST", "AKDT",
    "HST", "AST", "BRT", "BST", "IST", "CET", "CEST", "EET", "EEST", "WET", "WEST", "MSK", "JST",
    "KST", "HKT", "SGT", "AEST", "AEDT", "AWST", "NZST", "NZDT", "SAST",
];
/// RFC 2822 gives the first eight these offsets, in hours.
const RFC_2822_OFFSETS: [i64; 8] = [-5, -4, -6, -5, -7, -6, -8, -7];

/// What was written.
#[derive(Default)]
pub struct Written<'t> {
    pub year: Option<i64>,
    pub has_short_year: bool,
    pub month: i64,
    pub day: i64,
    /// The month and the day are numbers before the year, so they may be the other way round.
    pub is_order_open: bool,
    /// Hour, minute, second and millisecond.
    pub time: Option<[i64; 4]>,
    pub is_afternoon: Option<bool>,
    pub offset: Option<i64>,
    pub zone: Option<&'t [u8]>,
    pub abbreviation: Option<&'static str>,
    pub is_rfc_2822: bool,
}

/// A date, with any time and zone, at the start of some bytes; and the bytes after it.
pub fn scan(bytes: &[u8]) -> Option<(Written<'_>, &[u8])> {
    let mut scanner = Scanner(bytes);
    let mut written = scanner.date()?;
    if let Some((time, is_afternoon)) = scanner.attempt(Scanner::joined_time) {
        (written.time, written.is_afternoon) = (Some(time), is_afternoon);
        scanner.zone(&mut written);
    }
    if written.year.is_none() {
        // `date` and asctime put the year last; syslog has none.
        written.time?;
        written.year = scanner.attempt(|scanner| {
            scanner
                .gap()?
                .digits(4, 4)
                .filter(|_| scanner.0.first().is_none_or(|b| b" ]".contains(b)))
        });
    }
    Some((written, scanner.0))
}

/// Whether a cell is a time of day and nothing else.
pub fn is_time_of_day(bytes: &[u8]) -> bool {
    let mut scanner = Scanner(bytes);
    scanner.time(false).is_some() && scanner.0.is_empty()
}

#[derive(Clone, Copy)]
struct Scanner<'t>(&'t [u8]);

impl<'t> Scanner<'t> {
    /// Moves on only if `read` succeeds.
    fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut trial = *self;
        read(&mut trial).inspect(|_| *self = trial)
    }

    fn one_of(&mut self, bytes: &[u8]) -> Option<u8> {
        self.attempt(|scanner| {
            scanner
                .0
                .split_off_first()
                .copied()
                .filter(|byte| bytes.contains(byte))
        })
    }

    fn run(&mut self, belongs: impl Fn(&u8) -> bool) -> &'t [u8] {
        let run;
        (run, self.0) = self
            .0
            .split_at(self.0.iter().take_while(|byte| belongs(byte)).count());
        run
    }

    /// Any spaces, with the no-break ones that spreadsheets write.
    fn spaces(&mut self) -> &mut Self {
        while let [b' ' | 0xa0, rest @ ..]
        | [0xc2, 0xa0, rest @ ..]
        | [0xe2, 0x80, 0xaf, rest @ ..] = self.0
        {
            self.0 = rest;
        }
        self
    }

    fn gap(&mut self) -> Option<&mut Self> {
        let before = self.0.len();
        (self.spaces().0.len() < before).then_some(self)
    }

    /// A whole run of digits, of a length within bounds.
    fn digits(&mut self, fewest: usize, most: usize) -> Option<i64> {
        let value = |digits: &[u8]| {
            digits
                .iter()
                .fold(0, |sum, digit| sum * 10 + i64::from(digit - b'0'))
        };
        self.attempt(|scanner| {
            Some(scanner.run(u8::is_ascii_digit))
                .filter(|run| (fewest..=most).contains(&run.len()))
                .map(value)
        })
    }

    fn word(&mut self) -> &'t str {
        std::str::from_utf8(self.run(u8::is_ascii_alphabetic)).unwrap_or("")
    }

    fn word_among(&mut self, words: &[&str]) -> Option<usize> {
        self.attempt(|scanner| {
            let word = scanner.word();
            words
                .iter()
                .position(|known| known.eq_ignore_ascii_case(word))
        })
    }

    fn name(&mut self, names: &[&str]) -> Option<i64> {
        let number = self.attempt(|scanner| match scanner.word() {
            "Sept" | "SEPT" => number_of("Sep", names),
            word => number_of(word, names),
        })?;
        self.one_of(b".");
        Some(number)
    }

    fn day_of_month(&mut self) -> Option<i64> {
        self.digits(1, 2)
            .inspect(|_| _ = self.word_among(&["st", "nd", "rd", "th"]))
    }

    fn last_year(&mut self, date: Written<'t>) -> Option<Written<'t>> {
        let long = self.digits(4, 4);
        Some(Written {
            year: Some(long.or_else(|| self.digits(2, 2))?),
            has_short_year: long.is_none(),
            ..date
        })
    }

    fn date(&mut self) -> Option<Written<'t>> {
        if self.name(&WEEKDAYS).is_some() {
            self.one_of(b",");
            self.spaces();
        }
        if let Some(month) = self.name(&MONTHS) {
            self.spaces().one_of(b"-/");
            let date = Written {
                month,
                day: self.day_of_month()?,
                ..Written::default()
            };
            if self
                .clone()
                .gap()
                .is_some_and(|after| after.digits(1, 2).is_some() && after.one_of(b":").is_some())
            {
                return Some(date);
            }
            self.one_of(b",-/");
            return self.spaces().last_year(date);
        }
        if let Some(all) =
            self.attempt(|scanner| scanner.digits(8, 8).filter(|_| scanner.0.starts_with(b"T")))
        {
            return Some(Written {
                year: Some(all / 10_000),
                month: all / 100 % 100,
                day: all % 100,
                ..Written::default()
            });
        }
        if let Some(year) = self.digits(4, 4) {
            let separator = self.one_of(b"-/.")?;
            let month = self.digits(1, 2).or_else(|| self.name(&MONTHS))?;
            self.one_of(&[separator])?;
            return Some(Written {
                year: Some(year),
                month,
                day: self.digits(1, 2)?,
                ..Written::default()
            });
        }
        let day = self.day_of_month()?;
        let separator = self.one_of(b"-/.");
        if let Some(month) = self.attempt(|scanner| scanner.spaces().name(&MONTHS)) {
            self.one_of(b",-/");
            return self.spaces().last_year(Written {
                month,
                day,
                is_rfc_2822: separator.is_none(),
                ..Written::default()
            });
        }
        let month = self.digits(1, 2)?;
        self.one_of(&[separator?])?;
        self.last_year(Written {
            month,
            day,
            is_order_open: true,
            ..Written::default()
        })
    }

    fn joined_time(&mut self) -> Option<([i64; 4], Option<bool>)> {
        let joint = self.one_of(b"Tt:_,");
        if self.gap().is_none() {
            joint.filter(|&joint| joint != b',')?;
        }
        self.word_among(&["at"]);
        self.spaces().time(matches!(joint, Some(b'T' | b't')))
    }

    fn time(&mut self, follows_t: bool) -> Option<([i64; 4], Option<bool>)> {
        let run_together = |scanner: &mut Self| {
            scanner
                .digits(6, 6)
                .or_else(|| Some(scanner.digits(4, 4)? * 100))
        };
        let (mut time, mut has_minutes) = ([0; 4], true);
        if let Some(all) = self.attempt(|scanner| run_together(scanner).filter(|_| follows_t)) {
            time = [all / 10_000, all / 100 % 100, all % 100, self.fraction()];
        } else {
            time[0] = self.digits(1, 2)?;
            let mut part =
                || self.attempt(|scanner| scanner.one_of(b":").and_then(|_| scanner.digits(2, 2)));
            match (part(), part()) {
                (Some(minute), Some(second)) => time = [time[0], minute, second, self.fraction()],
                (Some(minute), None) => time[1] = minute,
                (None, _) => has_minutes = false,
            }
        }
        let half = self.attempt(|scanner| {
            let dotted = [b"a.m.", b"p.m."].iter().position(|half| {
                scanner
                    .spaces()
                    .0
                    .get(..4)
                    .is_some_and(|four| four.eq_ignore_ascii_case(*half))
            });
            dotted
                .inspect(|_| scanner.0 = &scanner.0[4..])
                .or_else(|| scanner.word_among(&["am", "pm"]))
        });
        (has_minutes || follows_t || half.is_some()).then_some((time, half.map(|half| half == 1)))
    }

    /// Whole milliseconds.
    fn fraction(&mut self) -> i64 {
        let digits = self.attempt(|scanner| {
            scanner
                .one_of(b".,")
                .map(|_| scanner.run(u8::is_ascii_digit))
                .filter(|run| !run.is_empty())
        });
        (0..3).fold(0, |sum, at| {
            sum * 10
                + digits
                    .and_then(|digits| digits.get(at))
                    .map_or(0, |digit| i64::from(digit - b'0'))
        })
    }

    fn offset(&mut self) -> Option<i64> {
        let is_apart = self.gap().is_some();
        let sign = if self.one_of(b"+-")? == b'-' { -1 } else { 1 };
        let (hours, minutes, seconds) = match self.digits(4, 4) {
            Some(both) => (both / 100, both % 100, 0),
            None => {
                let hours = self.digits(1, 2)?;
                let mut part = || {
                    self.attempt(|scanner| scanner.one_of(b":").and_then(|_| scanner.digits(2, 2)))
                };
                let (minutes, seconds) = (part(), part());
                // In a log, ` -5` after the time may be anything.
                (
                    hours,
                    minutes.or((!is_apart || self.0.is_empty()).then_some(0))?,
                    seconds.unwrap_or(0),
                )
            }
        };
        // Minutes out of range are made an offset out of range, for the caller to refuse.
        Some(if minutes.max(seconds) > 59 {
            99 * HOUR
        } else {
            sign * (hours * HOUR + minutes * MINUTE + seconds * SECOND)
        })
    }

    fn zone(&mut self, written: &mut Written<'t>) {
        let names_utc = self
            .attempt(|scanner| scanner.spaces().word_among(&["Z", "UTC", "GMT", "UT"]))
            .is_some();
        written.offset = self.attempt(Scanner::offset).or(names_utc.then_some(0));
        let abbreviation = self.attempt(|scanner| {
            let is_enclosed = scanner.gap()?.one_of(b"(").is_some();
            let word = scanner.word();
            let index = ABBREVIATIONS
                .iter()
                .chain(&["UTC", "GMT"])
                .position(|known| *known == word)?;
            (!is_enclosed || scanner.one_of(b")").is_some()).then_some(index)
        });
        if let Some(index) = abbreviation.filter(|_| written.offset.is_none()) {
            match (
                RFC_2822_OFFSETS.get(index).filter(|_| written.is_rfc_2822),
                ABBREVIATIONS.get(index),
            ) {
                (Some(hours), _) => written.offset = Some(hours * HOUR),
                (None, Some(name)) => written.abbreviation = Some(name),
                (None, None) => written.offset = Some(0),
            }
        }
        written.zone = self.attempt(Scanner::zone_name);
    }

    /// `[Europe/London]` or ` Europe/London`.
    fn zone_name(&mut self) -> Option<&'t [u8]> {
        const AREAS: [&str; 10] = [
            "Africa",
            "America",
            "Antarctica",
            "Asia",
            "Atlantic",
            "Australia",
            "Europe",
            "Indian",
            "Pacific",
            "Etc",
        ];
        let is_apart = self.gap().is_some();
        let is_enclosed = self.one_of(b"[").is_some();
        self.one_of(b"!");
        let name = self.run(|byte| byte.is_ascii_alphanumeric() || b"/_+-:".contains(byte));
        let has_area = AREAS.iter().any(|area| {
            name.strip_prefix(area.as_bytes())
                .is_some_and(|rest| rest.starts_with(b"/"))
        });
        let is_closed = is_enclosed && self.one_of(b"]").is_some();
        (has_area && is_closed == is_enclosed
            || is_closed && !is_apart && (self.0.is_empty() || name.contains(&b'/')))
        .then_some(name)
    }
}
