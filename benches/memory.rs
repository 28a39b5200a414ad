//! Counts heap bytes, and prints them as a table. It is apart from `speed` because counting slows
//! allocation.

mod workloads;

use daymask::{Compiler, ScheduleSet};
use workloads::*;

/// The bytes that a value holds once it is made, and the most in use on the way.
fn measure<T>(make: impl FnOnce() -> T) -> [f64; 2] {
    let mut kept = None;
    let counted = allocation_counter::measure(|| kept = Some(make()));
    [counted.bytes_current as f64, counted.bytes_max as f64]
}

fn row(name: &str, [held, peak]: [f64; 2]) {
    let show = |bytes: f64| {
        if bytes < 1024.0 {
            format!("{bytes:.0} B")
        } else {
            format!("{:.1} KiB", bytes / 1024.0)
        }
    };
    println!("| {name} | {} | {} |", show(held), show(peak));
}

fn after_queries(expression: &str, zone: &str, years: i64) -> [f64; 2] {
    let instants = random_instants(20_000, years);
    measure(|| {
        let schedule = compile_in(expression, zone);
        assert!(
            instants
                .iter()
                .filter(|&&instant| schedule.contains_millis(instant))
                .count()
                > 0
        );
        schedule
    })
}

fn main() {
    let crons = varied_crons(100_000);
    // jiff keeps each zone's data for the whole process, however many schedules use it.
    crons
        .iter()
        .take(100)
        .for_each(|(expression, zone)| drop(compile_in(expression, zone)));

    println!("| Case | Held | Peak |\n| --- | --: | --: |");
    for zone in ["UTC", NEW_YORK] {
        row(
            &format!("office hours after a year of queries, {zone}"),
            after_queries(OFFICE, zone, 1),
        );
        row(
            &format!("`* * * * * *` after ten years, {zone}"),
            after_queries("* * * * * *", zone, 10),
        );
    }
    row(
        "50 terms, 1,000 holidays, two zones, after ten years",
        after_queries(&complex(), "UTC", 10),
    );

    let each = |name: &str, counts: [usize; 2], measure: &dyn Fn(usize) -> [f64; 2]| {
        counts.into_iter().for_each(|count| {
            row(
                &format!("each of {count} {name}"),
                measure(count).map(|bytes| bytes / count as f64),
            )
        });
    };
    each(
        "schedules in a set, after `matches` and `next` over a year",
        [10_000, 100_000],
        &|count| {
            measure(|| {
                let set: ScheduleSet = crons[..count]
                    .iter()
                    .map(|(expression, zone)| compile_in(expression, zone))
                    .collect();
                assert!(
                    (START..START + YEAR)
                        .step_by(DAY as usize + 1)
                        .all(|instant| set.matches(instant).matched_any()
                            && set.next(instant).is_some())
                );
                set
            })
        },
    );
    let first_answer = |compiler: &Compiler, expression: &str| {
        measure(|| {
            compiler
                .compile(expression)
                .inspect(|schedule| _ = schedule.contains(START))
                .unwrap()
        })
    };
    each("terms", [500, 5000], &|count| {
        first_answer(&Compiler::new(), &terms(count, 1))
    });
    each("dates", [10_000, 100_000], &|count| {
        first_answer(&Compiler::new(), &holidays(count as i64))
    });
    each("chained library entries", [1000, 10_000], &|count| {
        first_answer(
            &Compiler::new().library(chained_library(count)),
            &format!("e{}", count - 1),
        )
    });
    let office = compile_in(OFFICE, NEW_YORK);
    for count in [1_000_000, 10_000_000] {
        let instants = random_instants(count, 10);
        office.count_batch(&instants);
        row(
            &format!("counting a batch of {count}"),
            measure(|| office.count_batch(&instants)),
        );
    }
}
