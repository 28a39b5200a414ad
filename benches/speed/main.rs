//! Times daymask beside its peers in one run, and prints the ratios as a table.
//!
//! `cargo bench --bench speed -- batch` runs one section.

mod batch;
mod days;
mod growth;
mod languages;
mod peers;
mod search;
mod set;
#[path = "../workloads/mod.rs"]
mod workloads;

use std::hint::black_box;
use std::time::{Duration, Instant};

use criterion::{Criterion, SamplingMode, Throughput};

const SAMPLES: usize = 40;

/// A name, and nanoseconds for each item.
type Timing = (String, f64);

struct Bench {
    criterion: Criterion,
    section: &'static str,
    rows: Vec<String>,
}

impl Bench {
    /// The fastest of criterion's samples, since other work on the machine only ever adds time.
    fn time<T>(&mut self, name: &str, items: usize, mut routine: impl FnMut() -> T) -> Timing {
        let mut samples = Vec::new();
        let mut group = self.criterion.benchmark_group(self.section);
        group
            .sampling_mode(SamplingMode::Flat)
            .throughput(Throughput::Elements(items as u64));
        group.bench_function(name, |bencher| {
            bencher.iter_custom(|iterations| {
                let start = Instant::now();
                (0..iterations).for_each(|_| drop(black_box(routine())));
                let elapsed = start.elapsed();
                samples.push(elapsed.as_secs_f64() * 1e9 / (iterations as f64 * items as f64));
                elapsed
            });
        });
        group.finish();
        // The earlier calls were the warm-up.
        (
            name.into(),
            samples
                .into_iter()
                .rev()
                .take(SAMPLES)
                .fold(f64::NAN, f64::min),
        )
    }

    fn row(&mut self, (name, ours): &Timing, (other_name, other): &Timing) {
        let ratio = if other / ours >= 2.0 {
            format!("{:.1}× faster", other / ours)
        } else {
            format!("{:.2}× the time", ours / other)
        };
        let (ours, other) = (show(*ours), show(*other));
        self.rows.push(format!(
            "| {name} | {ours} | {other_name} | {other} | {ratio} |"
        ));
    }

    /// For what no peer does.
    fn row_alone(&mut self, (name, ours): &Timing) {
        self.rows
            .push(format!("| {name} | {} | | | |", show(*ours)));
    }
}

fn show(nanoseconds: f64) -> String {
    match nanoseconds {
        ..10.0 => format!("{nanoseconds:.2} ns"),
        ..1e3 => format!("{nanoseconds:.0} ns"),
        ..1e6 => format!("{:.1} µs", nanoseconds / 1e3),
        _ => format!("{:.1} ms", nanoseconds / 1e6),
    }
}

fn fastest(timings: impl IntoIterator<Item = Timing>) -> Timing {
    timings
        .into_iter()
        .min_by(|a, b| a.1.total_cmp(&b.1))
        .expect("at least one timing")
}

type Section = (&'static str, fn(&mut Bench));

fn main() {
    let sections: [Section; 10] = [
        ("batch", batch::against_peers),
        ("bandwidth", batch::against_reading),
        ("search", search::next_and_prev),
        ("startup", search::first_answers),
        ("totals", search::totals),
        ("days", days::business_days),
        ("recurrence", languages::recurrence),
        ("hours", languages::opening_hours),
        ("set", set::many_schedules),
        ("growth", growth::ten_times_the_size),
    ];
    let criterion = Criterion::default()
        .sample_size(SAMPLES)
        .nresamples(2000)
        .warm_up_time(Duration::from_millis(150));
    let criterion = criterion
        .measurement_time(Duration::from_millis(800))
        .configure_from_args();
    let mut bench = Bench {
        criterion,
        section: "",
        rows: Vec::new(),
    };
    let chosen: Vec<_> = std::env::args()
        .filter(|argument| sections.iter().any(|(name, _)| name == argument))
        .collect();
    for (name, run) in sections
        .into_iter()
        .filter(|(name, _)| chosen.is_empty() || chosen.contains(&name.to_string()))
    {
        bench.section = name;
        bench.rows.push(format!("| **{name}** | | | | |"));
        run(&mut bench);
    }
    println!("| daymask | Each | Beside | Each | Ratio |\n| --- | --: | --- | --: | --- |");
    println!("{}", bench.rows.join("\n"));
}
