//! The intermediate form: a graph with zones, merging and references worked out.

mod clock;
mod emit;
mod graph;
mod lift;
mod simplify;

pub use emit::{emit, is_ever, runnable};
pub use graph::{Graph, Kind, NodeId, Operands};
pub use lift::lift;
pub use simplify::simplify;
