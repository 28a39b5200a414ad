//! A profile, prepared for look-ups.

use alloc::boxed::Box;
use alloc::sync::Arc;

use once_cell::race::OnceBox;

use super::cells::{CUT, CellSize, INSIDE, draw_cells, place_of};
use crate::machine::{Profile, Span};
use crate::time::{DAY_U32, MINUTE};

/// Up to this many spans are quicker to search than to index.
const FEW_SPANS: usize = 16;

/// Where a minute begins among the spans of a long profile.
#[derive(Clone, Copy)]
struct MinuteStart {
    /// The first span that ends after the minute begins.
    span: u32,
    /// The length of the spans before that one.
    covered: u32,
}

impl MinuteStart {
    const MIDNIGHT: MinuteStart = MinuteStart {
        span: 0,
        covered: 0,
    };
}

#[derive(Clone)]
pub struct Row {
    pub cells: Arc<[u32]>,
    pub profile: Arc<Profile>,
    minutes: Option<Arc<[MinuteStart]>>,
}

impl Row {
    fn new(profile: Arc<Profile>, cell_size: CellSize) -> Row {
        let cells = draw_cells(&profile, cell_size);
        let minutes = (profile.spans.len() > FEW_SPANS).then(|| index_minutes(&profile.spans));
        Row {
            cells,
            profile,
            minutes,
        }
    }

    #[inline]
    pub fn contains(&self, millis: u32, cell_size: CellSize) -> bool {
        let (word, bit) = place_of(cell_size.cell_of(millis));
        let bits = self.cells.get(word).copied().unwrap_or(0) >> bit;
        if bits & CUT == 0 {
            bits & INSIDE != 0
        } else {
            self.contains_exactly(millis)
        }
    }

    #[cold]
    fn contains_exactly(&self, millis: u32) -> bool {
        self.profile
            .spans
            .get(self.span_index(millis))
            .is_some_and(|span| span.start <= millis)
    }

    /// The index of the first span that ends after a time of day.
    #[inline]
    pub fn span_index(&self, millis: u32) -> usize {
        let (first, near) = self.near(millis);
        first.span as usize + near.partition_point(|span| span.end <= millis)
    }

    /// How many spans start before a time of day.
    #[inline]
    pub fn spans_started_before(&self, millis: u32) -> usize {
        let index = self.span_index(millis);
        index
            + usize::from(
                self.profile
                    .spans
                    .get(index)
                    .is_some_and(|span| span.start < millis),
            )
    }

    /// How much of the day before a time is covered.
    #[inline]
    pub fn covered_before(&self, millis: u32) -> u32 {
        let (first, near) = self.near(millis);
        first.covered
            + near
                .iter()
                .map(|span| span.end.min(millis).saturating_sub(span.start))
                .sum::<u32>()
    }

    /// The covered millisecond that has `rank` others before it.
    pub fn select(&self, rank: u32) -> Option<u32> {
        let from = match &self.minutes {
            Some(minutes) => minutes[minutes.partition_point(|minute| minute.covered <= rank) - 1],
            None => MinuteStart::MIDNIGHT,
        };
        let mut left = rank - from.covered;
        for span in &self.profile.spans[from.span as usize..] {
            let length = span.end - span.start;
            if left < length {
                return Some(span.start + left);
            }
            left -= length;
        }
        None
    }

    /// The spans that may touch the minute of a time, and where they are in the day.
    #[inline]
    fn near(&self, millis: u32) -> (MinuteStart, &[Span]) {
        let spans = &self.profile.spans;
        let Some(minutes) = &self.minutes else {
            return (MinuteStart::MIDNIGHT, spans);
        };
        let minute = (millis / MINUTE as u32) as usize;
        let (first, next) = (minutes[minute], minutes[minute + 1]);
        (
            first,
            &spans[first.span as usize..spans.len().min(next.span as usize + 1)],
        )
    }
}

fn index_minutes(spans: &[Span]) -> Arc<[MinuteStart]> {
    let mut at = MinuteStart::MIDNIGHT;
    let advance = |minute: u32| {
        while let Some(span) = spans
            .get(at.span as usize)
            .filter(|span| span.end <= minute * MINUTE as u32)
        {
            at = MinuteStart {
                span: at.span + 1,
                covered: at.covered + span.end - span.start,
            };
        }
        at
    };
    (0..DAY_U32 / MINUTE as u32 + 1).map(advance).collect()
}

/// Each distinct row of a program once: a binary trie on the profile's hash, which only grows and
/// takes no lock.
#[derive(Default)]
pub struct RowPool(OnceBox<PoolNode>);

struct PoolNode {
    row: Row,
    branches: [RowPool; 2],
}

impl RowPool {
    pub fn row(&self, profile: &Arc<Profile>, cell_size: CellSize) -> &Row {
        let mut pool = self;
        let mut path = profile.hash;
        loop {
            let node = pool.0.get_or_init(|| {
                Box::new(PoolNode {
                    row: Row::new(profile.clone(), cell_size),
                    branches: Default::default(),
                })
            });
            if node.row.profile == *profile {
                return &node.row;
            }
            (pool, path) = (&node.branches[path as usize & 1], path.rotate_right(1));
        }
    }
}
