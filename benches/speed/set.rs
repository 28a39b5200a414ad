//! Asking thousands of schedules about each instant.

use std::hint::black_box;

use daymask::ScheduleSet;
use jiff::tz::TimeZone;

use crate::Bench;
use crate::peers::wall_clock;
use crate::workloads::{START, compile_in, random_instants, varied_crons};

/// A firing of five fields lasts a minute, which croner must be told.
fn to_the_second(expression: &str) -> croner::Cron {
    format!(
        "{}{expression}",
        if expression.split(' ').count() == 5 {
            "* "
        } else {
            ""
        }
    )
    .parse()
    .unwrap()
}

pub fn many_schedules(bench: &mut Bench) {
    for count in [10_000, 100_000] {
        let mut crons = varied_crons(count);
        let set: ScheduleSet = crons
            .iter()
            .map(|(expression, zone)| compile_in(expression, zone))
            .collect();
        // croner at its best: each zone's wall clock is worked out once for each instant.
        crons.sort_by_key(|&(_, zone)| zone);
        let parse = |group: &[(String, &str)]| {
            Vec::from_iter(
                group
                    .iter()
                    .map(|(expression, _)| to_the_second(expression)),
            )
        };
        let by_zone = Vec::from_iter(
            crons
                .chunk_by(|a, b| a.1 == b.1)
                .map(|group| (TimeZone::get(group[0].1).unwrap(), parse(group))),
        );
        let croner = |instant: i64| -> usize {
            let in_zone = |(zone, crons): &(TimeZone, Vec<croner::Cron>)| {
                let wall = wall_clock(zone, instant);
                crons
                    .iter()
                    .filter(|cron| cron.is_time_matching(&wall).unwrap())
                    .count()
            };
            by_zone.iter().map(in_zone).sum()
        };
        let each = |instant: i64| {
            set.schedules()
                .iter()
                .filter(|schedule| schedule.contains_millis(instant))
                .count()
        };
        let together = |instant: i64| set.matches(instant).count();

        // Each stream is longer than the set remembers, so every pass lays its hours out anew.
        let stream = |step: usize| Vec::from_iter((START..START + 12 * 3_600_000).step_by(step));
        let random = random_instants(64, 1);
        let streams = [
            ("events 1 s apart", stream(1001)),
            ("events 1 min apart", stream(60_001)),
            ("random instants", random),
        ];
        for (name, instants) in &streams {
            let sample = Vec::from_iter(instants.iter().copied().step_by(instants.len() / 32));
            for &instant in &sample {
                (0..5).for_each(|_| {
                    assert_eq!(
                        [croner(instant), each(instant)],
                        [together(instant); 2],
                        "at {instant}"
                    )
                });
            }
            let mut time = |side: &str, instants: &[i64], ask: &dyn Fn(i64) -> usize| {
                let sum = || {
                    black_box(instants)
                        .iter()
                        .map(|&instant| ask(instant))
                        .sum::<usize>()
                };
                (
                    side.to_owned(),
                    bench
                        .time(&format!("{side}, {count}, {name}"), instants.len(), sum)
                        .1,
                )
            };
            let ours = time(&format!("set of {count}, {name}"), instants, &together);
            let loops = [
                time("a loop over croner", &sample, &croner),
                time("a loop over `contains`", &sample, &each),
            ];
            for other in &loops {
                bench.row(&ours, other);
            }
        }
    }
}
