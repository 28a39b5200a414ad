//! Making a profile from its spans, in order.

use smallvec::SmallVec;

use super::profile::{INLINE_SERIES, Profile};
use super::series::{Placed, Series, Span, Spans};

/// Each span goes on the series before it if it can. So the same spans give the same series,
/// however they were added.
#[derive(Default)]
pub struct ProfileBuilder {
    placed: SmallVec<[Placed; INLINE_SERIES]>,
    /// The next span may still lengthen or cut it, so it is in no series yet.
    last: Option<Span>,
    opens: bool,
    /// How many spans were added singly.
    pub steps: usize,
}

impl ProfileBuilder {
    /// Adds a span that starts no earlier than the last, and joins it to one that it touches.
    #[inline]
    pub fn join(&mut self, start: u32, end: u32) {
        self.add(start, end, false);
    }

    /// Adds a span that starts no earlier than the last, as a window of its own.
    #[inline]
    pub fn start_window(&mut self, start: u32, end: u32) {
        self.add(start, end, true);
    }

    /// Either of those two. A window that starts inside the last span takes over the rest of it.
    #[inline]
    pub fn add(&mut self, start: u32, mut end: u32, starts_window: bool) {
        if start >= end {
            return;
        }
        self.steps += 1;
        self.opens |= starts_window && start == 0;
        if let Some(last) = &mut self.last
            && start <= last.end
        {
            end = end.max(last.end);
            if !starts_window || start == last.start {
                last.end = end;
                return;
            }
            last.end = start;
        }
        if let Some(finished) = self.last.replace(Span { start, end }) {
            self.place(finished);
        }
    }

    /// As adding each of its spans, but in a few steps.
    pub fn add_series(&mut self, mut rest: Series, starts_windows: bool) {
        if rest.has_no_gaps() && !starts_windows {
            return self.join(rest.start, rest.end);
        }
        while !rest.is_empty() {
            let span = rest.first();
            self.add(span.start, span.end, starts_windows);
            // Once the series before is in step with this one, all but the last span will join it.
            if let Some(Placed { series, .. }) = self.placed.last_mut()
                && self.last == Some(span)
                && (series.length, series.period) == (rest.length, rest.period)
                && series.last_start() + series.period == span.start
            {
                series.end = rest.end - rest.period;
                self.last = Some(Span {
                    start: rest.last_start(),
                    end: rest.end,
                });
                return;
            }
            rest = rest.skipping(1);
        }
    }

    /// Adds all that is left of some spans.
    pub fn add_all(&mut self, spans: Spans<'_>, starts_windows: bool) {
        spans
            .each_series()
            .for_each(|series| self.add_series(series, starts_windows));
    }

    #[inline]
    fn place(&mut self, span: Span) {
        if let Some(Placed { series, .. }) = self.placed.last_mut()
            && series.length == span.end - span.start
        {
            let step = span.start - series.last_start();
            if step == series.period || series.start == series.last_start() {
                series.period = step;
                series.end = span.end;
                return;
            }
        }
        self.placed.push(Placed {
            series: Series::single(span),
            spans_before: 0,
            covered_before: 0,
        });
    }

    pub fn finish(mut self) -> Profile {
        if let Some(last) = self.last.take() {
            self.place(last);
        }
        Profile::new(self.placed, self.opens)
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use super::*;

    fn bounds(builder: ProfileBuilder) -> Vec<(u32, u32)> {
        builder
            .finish()
            .spans()
            .map(|span| (span.start, span.end))
            .collect()
    }

    #[test]
    fn touching_spans_join_unless_one_starts_a_window() {
        let mut builder = ProfileBuilder::default();
        builder.join(1, 2);
        builder.join(2, 3);
        builder.start_window(3, 4);
        assert_eq!(bounds(builder), [(1, 3), (3, 4)]);
    }

    #[test]
    fn a_window_that_starts_inside_another_takes_over_its_end() {
        let mut builder = ProfileBuilder::default();
        builder.join(1, 9);
        builder.start_window(4, 5);
        assert_eq!(bounds(builder), [(1, 4), (4, 9)]);
    }

    #[test]
    fn a_series_is_added_as_its_spans_would_be() {
        for case in 0..4 * 8 * 3 * 3 * 5 * 2 {
            let mut digits = case;
            let [earlier, reach, length, gap, count, starts] = [4, 8, 3, 3, 5, 2].map(|base| {
                let digit = digits % base;
                digits /= base;
                digit
            });
            let series = Series {
                start: 12,
                length: length + 1,
                period: length + 1 + gap,
                end: 0,
            }
            .taking(count + 1);
            let [mut at_once, mut singly] = [(); 2].map(|()| {
                let mut builder = ProfileBuilder::default();
                (0..earlier).for_each(|index| builder.start_window(3 * index, 3 * index + 2));
                builder.start_window(9, 10 + reach);
                builder
            });
            at_once.add_series(series, starts == 1);
            for span in (0..=count).map(|index| series.skipping(index).first()) {
                singly.add(span.start, span.end, starts == 1);
            }
            assert_eq!(at_once.finish(), singly.finish(), "case {case}");
        }
    }
}
