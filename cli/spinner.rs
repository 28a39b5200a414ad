//! A sign of life during a search whose length cannot be known.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

/// Short work is done before a sign could be read.
pub const PROGRESS_DELAY: Duration = Duration::from_millis(300);
const TICK: Duration = Duration::from_millis(100);

/// It draws only if standard error is a terminal, and is gone before `work`'s result is shown.
pub fn with_spinner<T>(message: &'static str, work: impl FnOnce() -> T) -> T {
    if !io::stderr().is_terminal() {
        return work();
    }
    let (working, done) = mpsc::channel::<()>();
    let spin = move || {
        let spinner = ProgressBar::new_spinner();
        if let Ok(style) = ProgressStyle::with_template("{spinner} {msg}, {elapsed}") {
            spinner.set_style(style);
        }
        let mut wait = PROGRESS_DELAY;
        while done.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
            spinner.set_message(message);
            wait = TICK;
            spinner.tick();
        }
        spinner.finish_and_clear();
    };
    std::thread::scope(|scope| {
        scope.spawn(spin);
        let result = work();
        drop(working);
        result
    })
}
