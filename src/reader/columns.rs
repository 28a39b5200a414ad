//! Choosing the column that holds the time.

use super::bytes::decode;
use super::reading::{Reading, Unreadable};
use super::scan::is_time_of_day;
use super::split::trimmed;
use super::times::TimeReader;
use super::unix::Number;
use crate::text::{listed, quoted};

/// A column's name, and its cells in the sample.
pub struct Column {
    pub name: String,
    pub cells: Vec<Vec<u8>>,
}

/// The column of the time, or of the date and then of the time of day.
pub type Choice = (usize, Option<usize>);

/// Whether a cell is meant as a time, even if a wrong or unclear one.
pub fn looks_like_time(reader: &mut TimeReader, cell: &[u8]) -> bool {
    match Number::parse(trimmed(cell)).filter(|_| reader.options.time_format.is_none()) {
        Some(number) => number.is_plausible() && !reader.options.is_date_list,
        None => !matches!(reader.read(cell), Err(Unreadable::NotATime)),
    }
}

/// Whether a heading suggests times: `timestamp`, `created_at`, `Order Date`.
pub fn is_named_for_time(name: &str) -> bool {
    const WORDS: [&str; 12] = [
        "time",
        "times",
        "timestamp",
        "date",
        "dates",
        "datetime",
        "day",
        "at",
        "ts",
        "when",
        "epoch",
        "created",
    ];
    let lower = name.to_lowercase();
    let mut words = lower.split(|c: char| !c.is_alphanumeric());
    words.any(|word| WORDS.contains(&word))
        || ["At", "Time", "Date"]
            .iter()
            .any(|ending| name.ends_with(ending))
}

/// Letter case and stray spaces do not count, and `_` is a space.
pub fn is_same_name(a: &str, b: &str) -> bool {
    let plain = |name: &str| {
        name.replace('_', " ")
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ")
            .to_lowercase()
    };
    plain(a) == plain(b)
}

pub fn heading(cell: &[u8]) -> String {
    decode(trimmed(cell)).into_owned()
}

/// The error says what to choose from.
pub fn choose(columns: &[Column], reader: &mut TimeReader) -> Result<Choice, String> {
    let option = if reader.options.is_date_list {
        "the entry's `column`"
    } else {
        "--column"
    };
    let names = |indexes: &mut dyn Iterator<Item = usize>| {
        listed(
            &indexes
                .take(40)
                .map(|at| quoted(&columns[at].name))
                .collect::<Vec<_>>(),
            "and",
        )
    };
    let all = names(&mut (0..columns.len()));
    if let Some(wanted) = reader.options.column.clone() {
        let pair = || {
            wanted.split_once('+').and_then(|(date, time)| {
                Some((named(columns, date).ok()?, Some(named(columns, time).ok()?)))
            })
        };
        return named(columns, &wanted)
            .map(|at| (at, None))
            .or_else(|count| {
                pair().ok_or(match count {
                    0 => format!("no column is named {}; there are {all}", quoted(&wanted)),
                    _ => {
                        format!(
                            "{count} columns are named {}; give {option} its number, from 1",
                            quoted(&wanted)
                        )
                    }
                })
            });
    }

    let mut having = |test: &mut dyn FnMut(&mut TimeReader, &[u8]) -> bool| -> Vec<usize> {
        let mostly_pass = |at: &usize| {
            let filled: Vec<_> = columns[*at]
                .cells
                .iter()
                .map(|cell| trimmed(cell))
                .filter(|cell| !cell.is_empty())
                .collect();
            let passed = filled.iter().filter(|cell| test(reader, cell)).count();
            passed > 0 && passed * 2 >= filled.len()
        };
        (0..columns.len()).filter(mostly_pass).collect()
    };
    let mut candidates = having(&mut looks_like_time);
    let dates = having(&mut |reader, cell| {
        !matches!(
            reader.read(cell),
            Ok(Reading::Instant(_) | Reading::Wall(_))
        ) && !cell.contains(&b':')
    });
    let clocks = having(&mut |reader, cell| is_time_of_day(cell) && !reader.options.is_date_list);
    if candidates.is_empty() {
        // The column's first value then gets an error of its own, which says more than "none
        // found".
        candidates = (0..columns.len())
            .filter(|&at| is_named_for_time(&columns[at].name))
            .collect();
    }
    match (&candidates[..], &clocks[..]) {
        (&[date], &[clock, ..]) if dates.contains(&date) && date != clock => {
            let (date, clock) = (&columns[date].name, &columns[clock].name);
            Err(format!(
                "the time could be {} or {}; choose with {option}",
                quoted(&format!("{date}+{clock}")),
                quoted(date)
            ))
        }
        (&[only], _) => Ok((only, None)),
        ([], _) => Err(format!(
            "no column holds times; choose among {all} with {option}"
        )),
        _ => Err(format!(
            "{} each hold times; choose one with {option}",
            names(&mut candidates.iter().copied())
        )),
    }
}

/// The one column with a name, or else with that number. The error is how many have the name.
fn named(columns: &[Column], wanted: &str) -> Result<usize, usize> {
    let having = |is_match: &dyn Fn(&str) -> bool| {
        (0..columns.len())
            .filter(|&at| is_match(&columns[at].name))
            .collect::<Vec<_>>()
    };
    match (
        &having(&|name| name == wanted)[..],
        &having(&|name| is_same_name(name, wanted))[..],
    ) {
        (&[at], _) | (_, &[at]) => Ok(at),
        (_, []) => wanted
            .trim()
            .parse::<usize>()
            .ok()
            .filter(|number| (1..=columns.len()).contains(number))
            .map(|number| number - 1)
            .ok_or(0),
        (_, several) => Err(several.len()),
    }
}
