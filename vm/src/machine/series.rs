//! Spans, and series of them at equal steps.

/// Milliseconds since midnight, half open.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

/// One or more spans of one length, each a period after the one before.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Series {
    pub start: u32,
    pub length: u32,
    /// The length, if there is only one span.
    pub period: u32,
    /// That of the last span.
    pub end: u32,
}

impl Series {
    #[inline]
    pub fn single(span: Span) -> Series {
        let length = span.end - span.start;
        Series {
            start: span.start,
            length,
            period: length,
            end: span.end,
        }
    }

    #[inline]
    pub fn first(self) -> Span {
        Span {
            start: self.start,
            end: self.start + self.length,
        }
    }

    #[inline]
    pub fn last_start(self) -> u32 {
        self.end - self.length
    }

    /// So is what is left once every span has been taken.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.start >= self.end
    }

    #[inline]
    pub fn has_no_gaps(self) -> bool {
        self.period == self.length
    }

    /// How many of its spans start before a time.
    #[inline]
    pub fn count_before(self, millis: u32) -> u32 {
        match millis
            .min(self.last_start() + 1)
            .checked_sub(self.start + 1)
        {
            None => 0,
            Some(since) if since < self.period => 1,
            Some(since) => since / self.period + 1,
        }
    }

    #[inline]
    pub fn count(self) -> u32 {
        self.count_before(self.end)
    }

    /// How many of its spans have ended by a time.
    #[inline]
    pub fn count_ended_by(self, millis: u32) -> u32 {
        self.count_before((millis + 1).saturating_sub(self.length))
    }

    #[inline]
    pub fn skipping(self, count: u32) -> Series {
        Series {
            start: self.start + count * self.period,
            ..self
        }
    }

    /// It must have that many, and at least one.
    pub fn taking(self, count: u32) -> Series {
        Series {
            end: self.start + (count - 1) * self.period + self.length,
            ..self
        }
    }

    /// As if time `from` were time `to`.
    pub fn moved(self, from: u32, to: u32) -> Series {
        Series {
            start: self.start - from + to,
            end: self.end - from + to,
            ..self
        }
    }
}

/// A series, and what its day holds before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Placed {
    pub series: Series,
    pub spans_before: u32,
    pub covered_before: u32,
}

/// Some last spans of a day, in order.
#[derive(Clone, Default)]
pub struct Spans<'p> {
    current: Series,
    later: &'p [Placed],
}

impl<'p> Spans<'p> {
    /// Without the first few of the first series.
    #[inline]
    pub fn new(placed: &'p [Placed], skipped: u32) -> Spans<'p> {
        match placed.split_first() {
            Some((first, later)) => Spans {
                current: first.series.skipping(skipped),
                later,
            },
            None => Spans::default(),
        }
    }

    /// What is left of the series that the next span is in.
    #[inline]
    fn current(&mut self) -> Option<Series> {
        if self.current.is_empty() {
            self.current = self.later.split_off_first()?.series;
        }
        Some(self.current)
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.current.is_empty() && self.later.is_empty()
    }

    /// Takes as many spans of one series as have ended by a time.
    #[inline]
    pub fn next_series(&mut self, until: u32) -> Option<Series> {
        let series = self.current()?;
        if series.end <= until {
            return Some(core::mem::take(&mut self.current));
        }
        let count = series.count_ended_by(until);
        self.current = series.skipping(count);
        (count > 0).then(|| series.taking(count))
    }

    pub fn each_series(mut self) -> impl Iterator<Item = Series> + 'p {
        core::iter::from_fn(move || self.next_series(u32::MAX))
    }

    /// With those that touch made one.
    pub fn merged(mut self) -> impl Iterator<Item = Span> + Clone + 'p {
        core::iter::from_fn(move || {
            let start = self.current()?.start;
            let mut end = start;
            while let Some(series) = self.current().filter(|series| series.start == end) {
                end = if series.has_no_gaps() {
                    series.end
                } else {
                    series.first().end
                };
                self.current.start = if series.has_no_gaps() {
                    end
                } else {
                    series.start + series.period
                };
            }
            Some(Span { start, end })
        })
    }
}

impl Iterator for Spans<'_> {
    type Item = Span;

    #[inline]
    fn next(&mut self) -> Option<Span> {
        let series = self.current()?;
        self.current = series.skipping(1);
        Some(series.first())
    }
}
