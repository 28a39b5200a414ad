//! Time for each item at ten times the usual size. Linear growth is a ratio near 1.

use std::sync::Arc;

use daymask::Compiler;

use crate::Bench;
use crate::workloads::{
    NEW_YORK, OFFICE, START, chained_library, compile_in, holidays, random_instants, terms,
};

pub fn ten_times_the_size(bench: &mut Bench) {
    compare(bench, "terms", 500, |count| {
        let expression = terms(count, 1);
        move || compile_in(&expression, NEW_YORK).contains_millis(START)
    });
    compare(bench, "dates", 10_000, |count| {
        let expression = holidays(count as i64);
        move || compile_in(&expression, NEW_YORK).contains_millis(START)
    });
    compare(bench, "chained library entries", 1000, |count| {
        let (compiler, last) = (
            Compiler::new().library(Arc::new(chained_library(count))),
            format!("e{}", count - 1),
        );
        move || compiler.compile(&last).unwrap().contains_millis(START)
    });
    compare(bench, "timestamps", 10_000_000, |count| {
        let (office, instants) = (compile_in(OFFICE, NEW_YORK), random_instants(count, 10));
        move || office.count_batch(&instants) > 0
    });
}

fn compare<Run: FnMut() -> bool>(
    bench: &mut Bench,
    items: &str,
    usual: usize,
    prepare: impl Fn(usize) -> Run,
) {
    let [small, large] = [usual, 10 * usual]
        .map(|count| bench.time(&format!("{count} {items}"), count, prepare(count)));
    bench.row(&large, &small);
}
