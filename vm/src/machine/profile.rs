//! The windows of one day.

use alloc::boxed::Box;
use alloc::vec::Vec;

use crate::hash::HASHER;
use crate::time::DAY_U32;

/// Milliseconds since midnight, half open.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

/// Sorted spans. Two that touch are separate windows.
#[derive(Debug, PartialEq, Eq)]
pub struct Profile {
    pub hash: u64,
    /// A window starts at midnight, even if the day before ends inside one.
    pub opens: bool,
    /// The total length of the spans.
    pub covered: u32,
    pub spans: Box<[Span]>,
}

impl Profile {
    #[inline]
    pub fn covers_midnight(&self) -> bool {
        self.spans.first().is_some_and(|span| span.start == 0)
    }

    pub fn covers_last_instant(&self) -> bool {
        self.spans.last().is_some_and(|span| span.end == DAY_U32)
    }

    /// Whether a span of this profile starts a window, rather than going on from the day before.
    #[inline]
    pub fn is_start(&self, span: Span) -> bool {
        span.start > 0 || self.opens
    }

    /// The spans that start a window.
    #[inline]
    pub fn starts(&self) -> &[Span] {
        &self.spans[usize::from(self.covers_midnight() && !self.opens)..]
    }

    /// For how long a window from the day before goes on.
    #[inline]
    pub fn remainder(&self) -> u32 {
        self.spans
            .first()
            .filter(|&&span| !self.is_start(span))
            .map_or(0, |span| span.end)
    }

    /// The spans that end after a time.
    pub fn spans_from(&self, millis: u32) -> &[Span] {
        &self.spans[self.spans.partition_point(|span| span.end <= millis)..]
    }

    pub fn contains(&self, millis: u32) -> bool {
        self.spans_from(millis)
            .first()
            .is_some_and(|span| span.start <= millis)
    }

    /// The times that are in no span.
    pub fn gaps(&self) -> impl Iterator<Item = Span> + '_ {
        let starts = core::iter::once(0).chain(self.spans.iter().map(|span| span.end));
        let ends = self.spans.iter().map(|span| span.start).chain([DAY_U32]);
        starts
            .zip(ends)
            .filter(|(start, end)| start < end)
            .map(|(start, end)| Span { start, end })
    }
}

/// The times that two sorted runs of spans share, cut wherever either is.
pub fn overlaps(
    left: impl Iterator<Item = Span>,
    right: impl Iterator<Item = Span>,
) -> impl Iterator<Item = Span> {
    let mut left = left.peekable();
    let mut right = right.peekable();
    core::iter::from_fn(move || {
        loop {
            let (a, b) = (*left.peek()?, *right.peek()?);
            if a.end <= b.end {
                left.next();
            } else {
                right.next();
            }
            let shared = Span {
                start: a.start.max(b.start),
                end: a.end.min(b.end),
            };
            if shared.start < shared.end {
                return Some(shared);
            }
        }
    })
}

/// A profile under construction.
#[derive(Default)]
pub struct ProfileBuilder {
    spans: Vec<Span>,
    opens: bool,
}

impl ProfileBuilder {
    /// A day can have 86,400 spans; growing to that by doubling would waste a third.
    pub fn reserve(&mut self, spans: usize) {
        self.spans.reserve_exact(spans);
    }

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
        self.opens |= starts_window && start == 0;
        if let Some(last) = self.spans.last_mut()
            && start <= last.end
        {
            end = end.max(last.end);
            if !starts_window || start == last.start {
                last.end = end;
                return;
            }
            last.end = start;
        }
        self.spans.push(Span { start, end });
    }

    pub fn finish(self) -> Profile {
        let mut hash = u64::from(self.opens);
        let mut covered = 0;
        for span in &self.spans {
            hash = HASHER.hash_one((hash, u64::from(span.start) << 32 | u64::from(span.end)));
            covered += span.end - span.start;
        }
        Profile {
            hash,
            opens: self.opens,
            covered,
            spans: self.spans.into_boxed_slice(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn bounds(builder: ProfileBuilder) -> Vec<(u32, u32)> {
        let spans = builder.finish().spans;
        spans.iter().map(|span| (span.start, span.end)).collect()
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
}
