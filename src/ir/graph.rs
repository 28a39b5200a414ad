//! Set operations over field predicates.
//!
//! Nodes are kept in one list, operands first. Every pass is a loop over it, so no input can
//! overflow the stack.

use std::ops::Index;

use daymask_vm::raw::{Period, Reach, ZoneMode};
use smallvec::SmallVec;

use crate::field::Field;
use crate::source::Place;
use crate::zones::ZoneId;

/// A position in a graph's list of nodes.
pub type NodeId = usize;
pub type Operands = SmallVec<[NodeId; 2]>;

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
