//! Recurrence rules and opening hours, beside the crates for those languages.

use std::hint::black_box;

use daymask::{Compiler, Dialect};
use opening_hours::OpeningHours;
use rrule::{RRuleSet, Tz};

use crate::Bench;
use crate::peers::utc;
use crate::search::sum_over;
use crate::workloads::{DAY, NEW_YORK, OFFICE, START, YEAR, compile_in, random_instants};

const STARTS: usize = 256;
const RULES: [&str; 4] = [
    "FREQ=DAILY",
    "FREQ=WEEKLY;INTERVAL=2;BYDAY=MO,FR",
    "FREQ=MONTHLY;BYDAY=MO,TU,WE,TH,FR;BYSETPOS=-1",
    "FREQ=YEARLY",
];
const VALUES: [&str; 5] = [
    "24/7; Su off",
    "Mo-Fr 09:00-17:00",
    "Mo-Th 11:00-14:30,17:00-22:00; Fr,Sa 11:00-02:00; Su 12:00-21:00",
    "Apr-Oct Mo-Sa 09:00-18:00; Nov-Mar Mo-Fr 10:00-16:00; Dec 24-26 off",
    "Mo-Sa 08:00-20:00; Sa[1] 08:00-12:00; easter -2 days off",
];

/// A Friday, which fits each of the rules.
fn from_2020(rule: &str) -> String {
    format!("DTSTART;TZID={NEW_YORK}:20200131T090000\nRRULE:{rule}")
}

pub fn recurrence(bench: &mut Bench) {
    let in_year = |years: i64| {
        Vec::from_iter(
            random_instants(STARTS, 1)
                .iter()
                .map(|instant| instant + years * YEAR),
        )
    };
    let starts = in_year(10);
    for rule in RULES {
        let (ours, theirs) = (
            compile_in(&from_2020(rule), "UTC"),
            from_2020(rule).parse::<RRuleSet>().unwrap(),
        );
        // Its `after` and `all` run this same iterator, and copy the set besides.
        let their_next = |start| {
            let start = utc(start).with_timezone(&Tz::UTC);
            theirs
                .into_iter()
                .find(|time| *time > start)
                .unwrap()
                .timestamp_millis()
        };
        let our_next = |start| ours.next_millis(start).unwrap();
        assert!(
            starts
                .iter()
                .all(|&start| our_next(start) == their_next(start)),
            "{rule}"
        );
        let timing = bench.time(&format!("next, ten years on, `{rule}`"), STARTS, || {
            sum_over(&starts, our_next)
        });
        let peer = bench.time(&format!("rrule, `{rule}`"), STARTS, || {
            sum_over(&starts, their_next)
        });
        bench.row(&timing, &("rrule".into(), peer.1));
    }

    let text = from_2020(RULES[2]);
    let [soon, late] =
        [("2020", START + 40 * DAY), ("2090", START + 70 * YEAR)].map(|(year, instant)| {
            bench.time(
                &format!("compile the monthly rule, cold next in {year}"),
                1,
                || compile_in(black_box(&text), "UTC").next_millis(instant),
            )
        });
    bench.row(&late, &soon);

    let instants = random_instants(10_000_000, 10);
    let mut batch = |name: &str, text: &str| {
        let schedule = compile_in(text, NEW_YORK);
        let some = &instants[..10_000];
        assert_eq!(
            schedule.count_batch(some),
            some.iter()
                .filter(|&&instant| schedule.contains(instant))
                .count()
        );
        bench.time(&format!("batch, {name}"), instants.len(), || {
            schedule.contains_batch(&instants)
        })
    };
    let office = batch("office hours", OFFICE);
    let others = [
        batch(
            "an hour's meeting by the weekly rule",
            &(from_2020(RULES[1]) + " DURATION:PT1H"),
        ),
        batch("the same without a length", &from_2020(RULES[1])),
        batch("opening hours by season", VALUES[3]),
    ];
    others.iter().for_each(|timing| bench.row(timing, &office));

    let [few, many] = [1000, 10_000].map(|count| {
        let event = |n: usize| {
            format!(
                "BEGIN:VEVENT\nDURATION:PT{}M\n{}\nEND:VEVENT\n",
                5 + n % 100,
                from_2020(RULES[n % 4])
                    .replace("0900", &format!("{:02}{:02}", n / 60 % 24, n % 60))
            )
        };
        let calendar = String::from_iter((0..count).map(event));
        bench.time(
            &format!("compile a calendar of {count} recurring events"),
            count,
            || compile_in(&calendar, "UTC"),
        )
    });
    bench.row(&many, &few);
}

pub fn opening_hours(bench: &mut Bench) {
    let starts = random_instants(STARTS, 10);
    let compiler = Compiler::new().dialect(Dialect::Hours);
    for value in VALUES {
        let (ours, theirs) = (
            compiler.compile(value).unwrap(),
            value.parse::<OpeningHours>().unwrap(),
        );
        let our_change = |start| {
            let window = ours.windows(start..).next().unwrap();
            if window.start_millis() > start {
                window.start_millis()
            } else {
                window.end_millis()
            }
        };
        let their_change = |start| {
            theirs
                .next_change(utc(start).naive_utc())
                .unwrap()
                .and_utc()
                .timestamp_millis()
        };
        assert!(
            starts
                .iter()
                .all(|&start| our_change(start) == their_change(start)),
            "{value}"
        );
        let timing = bench.time(&format!("next change, `{value}`"), STARTS, || {
            sum_over(&starts, our_change)
        });
        let peer = bench.time(
            &format!("opening-hours next_change, `{value}`"),
            STARTS,
            || sum_over(&starts, their_change),
        );
        bench.row(&timing, &("opening-hours".into(), peer.1));

        let ours = || {
            daymask::compile(black_box(value))
                .unwrap()
                .contains_millis(starts[0])
        };
        let theirs = || {
            black_box(value)
                .parse::<OpeningHours>()
                .unwrap()
                .is_open(utc(starts[0]).naive_utc())
        };
        assert_eq!(ours(), theirs());
        let timing = bench.time(&format!("first answer, `{value}`"), 1, ours);
        let peer = bench.time(&format!("opening-hours first answer, `{value}`"), 1, theirs);
        bench.row(
            &("compiling that, first answer".into(), timing.1),
            &("opening-hours".into(), peer.1),
        );
    }
}
