//! Asking thousands of schedules about each instant.

use std::hint::black_box;

use daymask::{Schedule, ScheduleSet, TimeUnit};
use jiff::tz::TimeZone;

use crate::peers::wall_clock;
use crate::workloads::{START, compile_in, random_instants, varied_crons};
use crate::{Bench, Timing};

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

/// croner at its best: each zone's wall clock is worked out once for each instant.
struct Croner(Vec<(TimeZone, Vec<croner::Cron>)>);

impl Croner {
    fn new(mut crons: Vec<(String, &str)>) -> Croner {
        crons.sort_by_key(|&(_, zone)| zone);
        let parse = |group: &[(String, &str)]| {
            let crons = group
                .iter()
                .map(|(expression, _)| to_the_second(expression));
            (TimeZone::get(group[0].1).unwrap(), crons.collect())
        };
        Croner(crons.chunk_by(|a, b| a.1 == b.1).map(parse).collect())
    }

    fn count(&self, instant: i64) -> usize {
        let in_zone = |(zone, crons): &(TimeZone, Vec<croner::Cron>)| {
            let wall = wall_clock(zone, instant);
            crons
                .iter()
                .filter(|cron| cron.is_time_matching(&wall).unwrap())
                .count()
        };
        self.0.iter().map(in_zone).sum()
    }
}

/// The loops are timed on about this many of the instants.
const LOOPED: usize = 32;

fn time_each(
    bench: &mut Bench,
    name: String,
    instants: &[i64],
    ask: impl Fn(i64) -> usize,
) -> Timing {
    bench.time(&name, instants.len(), || {
        black_box(instants)
            .iter()
            .map(|&instant| ask(instant))
            .sum::<usize>()
    })
}

pub fn many_schedules(bench: &mut Bench) {
    for count in [10_000, 100_000] {
        let crons = varied_crons(count);
        let compile = || {
            Vec::from_iter(
                crons
                    .iter()
                    .map(|(expression, zone)| compile_in(expression, zone)),
            )
        };
        let schedules = compile();
        let set = ScheduleSet::new(schedules.clone());
        let scattered = random_instants(4096, 1);

        let compiling = bench.time(&format!("compiling {count}"), 1, compile);
        let indexing = bench.time(
            &format!("set of {count}, first answer in a block"),
            1,
            || ScheduleSet::new(schedules.clone()).matches(START),
        );
        bench.row(&indexing, &compiling);
        which_hold(bench, &set, &Croner::new(crons), &scattered);
        which_is_next(bench, &set, &scattered);
        pairs(bench, &set);
    }
}

fn which_hold(bench: &mut Bench, set: &ScheduleSet, croner: &Croner, scattered: &[i64]) {
    let count = set.schedules().len();
    let each = |instant: i64| {
        set.schedules()
            .iter()
            .filter(|schedule| schedule.contains_millis(instant))
            .count()
    };
    let together = |instant: i64| set.matches(instant).count();
    let stream = Vec::from_iter((START..START + 12 * 3_600_000).step_by(1001));
    for (name, instants) in [
        ("events 1 s apart", &stream[..]),
        ("scattered over a year", scattered),
    ] {
        let sample = Vec::from_iter(instants.iter().copied().step_by(instants.len() / LOOPED));
        for &instant in &sample {
            assert_eq!(
                [croner.count(instant), each(instant)],
                [together(instant); 2],
                "at {instant}"
            );
        }
        let ours = time_each(bench, format!("set of {count}, {name}"), instants, together);
        let peer = time_each(
            bench,
            format!("a loop over croner, {count}, {name}"),
            &sample,
            |instant| croner.count(instant),
        );
        bench.row(&ours, &("a loop over croner".into(), peer.1));
        let own = time_each(
            bench,
            format!("a loop over `contains`, {count}, {name}"),
            &sample,
            each,
        );
        bench.row(&ours, &("a loop over `contains`".into(), own.1));
    }
}

fn which_is_next(bench: &mut Bench, set: &ScheduleSet, scattered: &[i64]) {
    let count = set.schedules().len();
    let each = |instant: i64| {
        set.schedules()
            .iter()
            .filter_map(|schedule| schedule.next_millis(instant))
            .min()
            .unwrap() as usize
    };
    let together = |instant: i64| set.next(instant).unwrap().0.as_millisecond() as usize;
    let sample = &scattered[..LOOPED];
    assert!(
        sample
            .iter()
            .all(|&instant| each(instant) == together(instant))
    );
    let ours = time_each(
        bench,
        format!("set of {count}, next, scattered"),
        scattered,
        together,
    );
    let own = time_each(bench, format!("a loop over `next`, {count}"), sample, each);
    bench.row(&ours, &("a loop over `next`".into(), own.1));
}

fn pairs(bench: &mut Bench, set: &ScheduleSet) {
    let schedules: &[Schedule] = set.schedules();
    let instants = random_instants(250_000, 1);
    let mut random = fastrand::Rng::with_seed(2);
    let positions = Vec::from_iter(instants.iter().map(|_| random.usize(0..schedules.len())));
    let each = || {
        positions
            .iter()
            .zip(&instants)
            .filter(|&(&at, &instant)| schedules[at].contains_millis(instant))
            .count()
    };
    let together = || {
        set.contains_pairs(&positions, &instants, TimeUnit::Millis)
            .count_ones()
    };
    assert_eq!(each(), together());
    let ours = bench.time(
        &format!("set of {}, pairs", schedules.len()),
        instants.len(),
        together,
    );
    let own = bench.time(
        &format!("a loop over pairs, {}", schedules.len()),
        instants.len(),
        each,
    );
    bench.row(&ours, &("a loop over `contains`".into(), own.1));
}
