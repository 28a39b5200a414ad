//! A profile, prepared for look-ups.

use alloc::boxed::Box;
use alloc::sync::Arc;

use once_cell::race::OnceBox;

use crate::format::Image;
use crate::machine::{Profile, Span};
use crate::op::{Op, instructions};
use crate::operand::ListField;
use crate::time::{DAY_U32, MINUTE, SECOND};

/// A cell takes two bits. This one says that the whole cell is in the schedule.
pub const INSIDE: u32 = 0b01;
/// This one says that a boundary cuts the cell, so the spans must decide.
pub const CUT: u32 = 0b10;
pub const CELLS_PER_WORD: u32 = 16;
pub const ALL_INSIDE: u32 = 0x5555_5555;

/// How much time a cell stands for, in all the rows of a program.
#[derive(Clone, Copy, Debug)]
pub struct Grain {
    pub millis: u32,
    reciprocal: u64,
}

impl Grain {
    /// A minute, unless so many minutes would be cut that the look-ups would suffer.
    pub fn of(image: &Image) -> Grain {
        const MANY: usize = 12;
        let cuts = |edges: [i64; 2]| edges.iter().filter(|&edge| edge % MINUTE != 0).count();
        let mut cut_minutes = 0;
        for (_, op) in instructions(&image.code) {
            cut_minutes += match op {
                Op::Between { start, end } => cuts([start.into(), end.into()]),
                Op::List {
                    field: ListField::Time,
                    list,
                } => image.lists[list as usize]
                    .iter()
                    .take(64)
                    .map(|span| cuts([span.start, span.end]))
                    .sum(),
                Op::Clock {
                    hours,
                    minutes,
                    seconds,
                } if seconds.count_ones() < 60 => {
                    (hours.count_ones() * minutes.count_ones()) as usize
                }
                Op::Stretch { reach, .. } if reach.millis % MINUTE as u64 != 0 => MANY + 1,
                _ => 0,
            };
        }
        let millis = if cut_minutes > MANY { SECOND } else { MINUTE } as u32;
        Grain {
            millis,
            reciprocal: (1u64 << 44).div_ceil(millis.into()),
        }
    }

    /// The length of a row.
    pub fn words(self) -> usize {
        (DAY_U32 / self.millis / CELLS_PER_WORD) as usize
    }

    #[inline]
    fn cell_of(self, millis: u32) -> u32 {
        ((u64::from(millis) * self.reciprocal) >> 44) as u32
    }
}

/// Where a minute begins among the spans of a long profile.
#[derive(Clone, Copy)]
struct Milestone {
    /// The first span that ends after the minute begins.
    span: u32,
    /// The length of the spans before that one.
    covered: u32,
}

#[derive(Clone)]
pub struct Row {
    pub cells: Arc<[u32]>,
    pub profile: Arc<Profile>,
    milestones: Option<Arc<[Milestone]>>,
}

impl Row {
    fn new(profile: Arc<Profile>, grain: Grain) -> Row {
        let cells = draw_cells(&profile, grain);
        let milestones = (profile.spans.len() > 16).then(|| milestones(&profile.spans));
        Row {
            cells,
            profile,
            milestones,
        }
    }

    #[inline]
    pub fn contains(&self, millis: u32, grain: Grain) -> bool {
        let cell = grain.cell_of(millis);
        let word = self
            .cells
            .get((cell / CELLS_PER_WORD) as usize)
            .copied()
            .unwrap_or(0);
        let bits = word >> (cell % CELLS_PER_WORD * 2);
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
        let start = self
            .milestones
            .as_deref()
            .map(|all| all[all.partition_point(|stone| stone.covered <= rank) - 1]);
        let (index, mut left) = start.map_or((0, rank), |stone| (stone.span, rank - stone.covered));
        self.profile.spans[index as usize..]
            .iter()
            .find_map(|span| {
                let found = (left < span.end - span.start).then(|| span.start + left);
                left = left.saturating_sub(span.end - span.start);
                found
            })
    }

    /// The spans that may touch the minute of a time, and where they are in the day.
    #[inline]
    fn near(&self, millis: u32) -> (Milestone, &[Span]) {
        let spans = &self.profile.spans;
        let Some(milestones) = &self.milestones else {
            return (
                Milestone {
                    span: 0,
                    covered: 0,
                },
                spans,
            );
        };
        let minute = (millis / MINUTE as u32) as usize;
        let (first, next) = (milestones[minute], milestones[minute + 1]);
        (
            first,
            &spans[first.span as usize..spans.len().min(next.span as usize + 1)],
        )
    }
}

fn milestones(spans: &[Span]) -> Arc<[Milestone]> {
    let mut at = Milestone {
        span: 0,
        covered: 0,
    };
    let advance = |minute: u32| {
        while let Some(span) = spans
            .get(at.span as usize)
            .filter(|span| span.end <= minute * MINUTE as u32)
        {
            at = Milestone {
                span: at.span + 1,
                covered: at.covered + span.end - span.start,
            };
        }
        at
    };
    (0..DAY_U32 / MINUTE as u32 + 1).map(advance).collect()
}

/// Begins with every cell inside, and takes out the gaps.
fn draw_cells(profile: &Profile, grain: Grain) -> Arc<[u32]> {
    let mut shared: Arc<[u32]> = core::iter::repeat_n(ALL_INSIDE, grain.words()).collect();
    let cells = Arc::make_mut(&mut shared);
    let word_of = |cell: u32| (cell / CELLS_PER_WORD) as usize;
    let bit_of = |cell: u32| cell % CELLS_PER_WORD * 2;
    for gap in profile.gaps() {
        let (first, last) = (grain.cell_of(gap.start), grain.cell_of(gap.end - 1));
        let (mut head, mut tail) = (
            ALL_INSIDE << bit_of(first),
            ALL_INSIDE >> (30 - bit_of(last)),
        );
        if word_of(first) == word_of(last) {
            (head, tail) = (head & tail, 0);
        } else {
            cells[word_of(first) + 1..word_of(last)].fill(0);
        }
        cells[word_of(first)] &= !head;
        cells[word_of(last)] &= !tail;
        for (cell, edge) in [(first, gap.start), (last, gap.end)] {
            if edge % grain.millis != 0 {
                cells[word_of(cell)] |= CUT << bit_of(cell);
            }
        }
    }
    shared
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
    pub fn row(&self, profile: &Arc<Profile>, grain: Grain) -> &Row {
        let (mut pool, mut path) = (self, profile.hash);
        loop {
            let node = pool.0.get_or_init(|| {
                Box::new(PoolNode {
                    row: Row::new(profile.clone(), grain),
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
