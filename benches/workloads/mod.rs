//! The schedules and timestamps that both benchmarks use.

#![allow(dead_code, reason = "each benchmark uses a part")]

use daymask::{Compiler, Library, Schedule};

pub const DAY: i64 = 86_400_000;
pub const YEAR: i64 = 36_525 * DAY / 100;
/// 2020-01-01.
pub const START: i64 = 1_577_836_800_000;
pub const NEW_YORK: &str = "America/New_York";
pub const OFFICE: &str = "T[9..<17] AND WD[1..5]";
const ZONES: [&str; 5] = [
    "UTC",
    NEW_YORK,
    "Europe/London",
    "Asia/Kolkata",
    "Australia/Sydney",
];

pub fn compile_in(expression: &str, zone: &str) -> Schedule {
    Compiler::new().zone(zone).compile(expression).unwrap()
}

/// Random Unix milliseconds from 2020 on.
pub fn random_instants(count: usize, years: i64) -> Vec<i64> {
    let mut random = fastrand::Rng::with_seed(1);
    (0..count)
        .map(|_| START + random.i64(0..years * YEAR))
        .collect()
}

pub fn date(instant: i64) -> String {
    jiff::Timestamp::from_millisecond(instant)
        .unwrap()
        .strftime("%F")
        .to_string()
}

/// `D[…]` with a date every third or fourth day from 2020 on.
pub fn holidays(count: i64) -> String {
    format!(
        "D[{}]",
        Vec::from_iter((0..count).map(|index| date(START + index * 365 / 100 * DAY))).join(",")
    )
}

/// Six days in each of ten years.
pub fn public_holidays() -> String {
    let days = ["01-01", "05-26", "07-04", "09-01", "11-27", "12-25"];
    let dates = (2020..2030).flat_map(|year| days.map(|day| format!("{year}-{day}")));
    format!("D[{}]", Vec::from_iter(dates).join(","))
}

/// Alternatives of a time, a weekday and a month.
pub fn terms(count: usize, seed: u64) -> String {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut term = || {
        let (hour, minute, hours) = (random.u8(0..20), random.u8(0..4) * 15, random.u8(1..4));
        format!(
            "T[{hour}:{minute:02}..<{}:{minute:02}] AND WD[{}] AND M[{}..12]",
            hour + hours,
            random.u8(1..=7),
            random.u8(1..=12)
        )
    };
    Vec::from_iter((0..count).map(|_| term())).join(" OR ")
}

/// 50 terms in two zones, less 1,000 holidays.
pub fn complex() -> String {
    format!(
        "(TZ[Europe/London]({}) OR TZ[{NEW_YORK}]({})) AND NOT {}",
        terms(25, 1),
        terms(25, 2),
        holidays(1000)
    )
}

/// Entries `e0`, `e1` and so on, each of which mentions the one before twice.
pub fn chained_library(entries: usize) -> Library {
    let mut library = Library::new();
    library.set("e0", OFFICE).unwrap();
    for index in 1..entries {
        let (before, day) = (index - 1, date(START + index as i64 * DAY));
        library
            .set(
                &format!("e{index}"),
                format!("REF[e{before}] AND NOT D[{day}] OR REF[e{before}] AND WD[1]"),
            )
            .unwrap();
    }
    library
}

/// Cron expressions, each with a zone, which croner can run too. One in ten has seconds.
pub fn varied_crons(count: usize) -> Vec<(String, &'static str)> {
    let mut random = fastrand::Rng::with_seed(3);
    let mut one = || {
        let (minute, hour, weekday, day) = (
            random.u8(0..60),
            random.u8(4..20),
            random.u8(1..=5),
            random.u8(1..=28),
        );
        let expression = match random.u8(0..100) {
            0..25 => format!("* {hour}-{} * * 1-{weekday}", hour + 4),
            25..35 => format!("* * {day}-28 * *"),
            35..55 => format!("{minute} {hour} * * *"),
            55..65 => format!("{minute} * * * {weekday}"),
            65..80 => format!("*/{} * * * *", [5, 10, 15, 30][usize::from(minute % 4)]),
            80..90 => format!("0-{minute} {hour} * 1-{} *", day % 12 + 1),
            90..99 => format!("{minute} 0 {hour} {day} * *"),
            _ => format!("*/10 * {hour} * * *"),
        };
        (expression, ZONES[random.usize(0..ZONES.len())])
    };
    (0..count).map(|_| one()).collect()
}
