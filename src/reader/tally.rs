//! What is counted while reading, to be reported once at the end.

/// How often something happened, and where first.
#[derive(Default)]
pub struct Tally {
    pub count: u64,
    pub first: String,
}

impl Tally {
    pub(super) fn note(&mut self, describe: impl FnOnce() -> String) {
        if self.count == 0 {
            self.first = describe();
        }
        self.count += 1;
    }

    fn add(&mut self, later: Tally) {
        if self.count == 0 {
            self.first = later.first;
        }
        self.count += later.count;
    }
}

#[derive(Default)]
pub struct Tallies {
    /// Records with no readable time.
    pub skipped: Tally,
    /// Local times that the clocks skip or repeat.
    pub unclear: Tally,
}

impl Tallies {
    pub fn add(&mut self, later: Tallies) {
        self.skipped.add(later.skipped);
        self.unclear.add(later.unclear);
    }
}
