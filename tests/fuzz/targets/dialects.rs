#![no_main]

use daymask::Dialect::{Aws, Jenkins, Quartz, Spring};

libfuzzer_sys::fuzz_target!(|text: &str| {
    for dialect in [Quartz, Spring, Aws, Jenkins] {
        daymask_fuzz::compile_and_run(dialect, text);
    }
});
