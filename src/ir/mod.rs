//! The intermediate form that every language lowers to: set operations over field predicates.
//!
//! Nodes are kept in one list, operands first. Every pass is a loop over it, so no input can
//! overflow the stack.

mod emit;
mod lift;
mod ranges;
mod simplify;

use std::ops::{Index, Range};

use daymask_vm::raw::{DayField, ListField, Period, Reach, ZoneMode};
use smallvec::SmallVec;

pub use emit::{emit, is_ever, runnable};
pub use lift::lift;
pub use ranges::Ranges;
pub use simplify::simplify;

use crate::source::Place;
use crate::zones::ZoneId;

pub type NodeId = usize;
pub type Operands = SmallVec<[NodeId; 2]>;

/// A number that each wall-clock instant has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Scale {
    Day(DayField),
    List(ListField),
}

impl Scale {
    pub const TIME: Scale = Scale::List(ListField::Time);
    pub const WEEKDAY: Scale = Scale::Day(DayField::Weekday);

    pub fn domain(self) -> Range<i64> {
        match self {
            Scale::Day(field) => field.domain(),
            Scale::List(field) => field.domain(),
        }
    }

    /// Whether each instant has exactly one value, so that the other values mean the other
    /// instants.
    pub fn is_exact(self) -> bool {
        !matches!(
            self,
            Scale::Day(DayField::NearestWeekday | DayField::NearestWeekdayFromEnd)
        )
    }
}

/// A predicate on the wall clock.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Field {
    Constant(bool),
    In(Scale, Ranges),
    Clock {
        hours: u32,
        minutes: u64,
        seconds: u64,
    },
    Every {
        anchor: i64,
        period: i64,
        length: i64,
    },
}

pub const ALL_HOURS: u32 = (1 << 24) - 1;
pub const ALL_SIXTY: u64 = (1 << 60) - 1;

impl Field {
    pub fn days(field: DayField, values: impl Into<Ranges>) -> Field {
        Field::In(Scale::Day(field), values.into())
    }

    /// Roughly the bytes that it adds to a program.
    pub fn size(&self) -> usize {
        match self {
            Field::In(Scale::List(_), ranges) => size_of_val(&ranges[..]),
            _ => 1,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    Field(Field),
    Not,
    And {
        keeps_starts: bool,
    },
    Or {
        keeps_starts: bool,
    },
    Merge,
    Split(Period),
    Zone {
        zone: u32,
        mode: ZoneMode,
    },
    Stretch {
        zone: ZoneId,
        reach: Reach,
    },
    /// Its operand, which is the library entry with this index in the source. Only explanations ask
    /// for these.
    Named(u32),
}

#[derive(Clone, Debug)]
pub struct Node {
    pub kind: Kind,
    pub operands: Operands,
    pub place: Place,
    /// Whether two of its windows may touch.
    pub has_cuts: bool,
}

#[derive(Debug, Default)]
pub struct Graph {
    pub nodes: Vec<Node>,
    pub root: NodeId,
}

impl Index<NodeId> for Graph {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id]
    }
}

impl Graph {
    pub fn add(
        &mut self,
        kind: Kind,
        operands: impl IntoIterator<Item = NodeId>,
        place: Place,
    ) -> NodeId {
        let operands: Operands = operands.into_iter().collect();
        let has_cuts = match &kind {
            Kind::Field(Field::In(_, ranges)) => ranges.has_touching(),
            Kind::Field(Field::Every { period, length, .. }) => period == length,
            Kind::Field(_) | Kind::Not | Kind::Merge => false,
            Kind::And { keeps_starts } | Kind::Or { keeps_starts } => *keeps_starts,
            Kind::Zone { mode, .. } => *mode != ZoneMode::Merge,
            Kind::Split(_) | Kind::Stretch { .. } => true,
            Kind::Named(_) => self[operands[0]].has_cuts,
        };
        self.nodes.push(Node {
            kind,
            operands,
            place,
            has_cuts,
        });
        self.nodes.len() - 1
    }

    pub fn field(&self, id: NodeId) -> Option<&Field> {
        match &self[id].kind {
            Kind::Field(field) => Some(field),
            _ => None,
        }
    }

    /// How many times each node is an operand on the way down from the root, which counts as one.
    pub fn uses(&self) -> Vec<u32> {
        let mut uses = vec![0; self.nodes.len()];
        uses[self.root] = 1;
        for id in (0..=self.root).rev() {
            if uses[id] > 0 {
                self[id]
                    .operands
                    .iter()
                    .for_each(|&operand| uses[operand] += 1);
            }
        }
        uses
    }
}
