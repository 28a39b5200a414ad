//! The prefixes `NOT`, `~` and `#`.

use std::ops::Range;

use crate::syntax::tree::{Kind, NodeId, TreeBuilder};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Prefix {
    Not,
    Merged,
    Unmerged,
}

/// Any stack of prefixes comes to at most one mark under at most two negations: the innermost mark
/// wins, and a negation's result is merged whatever is written above it.
pub fn prefixed(
    tree: &mut TreeBuilder<'_>,
    prefixes: &[Prefix],
    mut operand: NodeId,
    span: Range<usize>,
) -> NodeId {
    match prefixes.iter().rfind(|&&prefix| prefix != Prefix::Not) {
        Some(Prefix::Merged) => operand = tree.add(Kind::Merged, [operand], span.clone()),
        Some(Prefix::Unmerged) => operand = tree.add(Kind::Unmerged, [operand], span.clone()),
        _ => {}
    }
    let negations = match prefixes
        .iter()
        .filter(|&&prefix| prefix == Prefix::Not)
        .count()
    {
        0 => 0,
        odd if odd % 2 == 1 => 1,
        _ => 2,
    };
    for _ in 0..negations {
        operand = tree.add(Kind::Not, [operand], span.clone());
    }
    operand
}
