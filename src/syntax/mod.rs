//! The front ends. Each reads one language into the same kind of tree.

pub mod cron;
mod dialect;
mod parsing;
pub mod ptw;
pub mod timeslot;
mod tree;

pub use dialect::Dialect;
pub use parsing::{Nesting, Spanned, bounded, integer, parse_fault};
pub use tree::{Firings, Kind, Node, Tree, TreeBuilder};

use crate::compiler::Limits;
use crate::error::{ErrorKind, Fault};
use crate::zones::Zones;

/// Without a dialect, any language that accepts the text will do. Errors are those of the
/// likeliest.
pub fn parse(
    text: &str,
    dialect: Option<Dialect>,
    zones: &mut Zones,
    limits: &Limits,
) -> Result<Tree, Fault> {
    let mut parse_as = |dialect| TreeBuilder::new(zones, limits).build(dialect, text);
    let likeliest = dialect.unwrap_or_else(|| Dialect::likeliest(text));
    parse_as(likeliest).or_else(|fault| {
        if dialect.is_some() || fault.kind() == ErrorKind::LimitExceeded {
            return Err(fault);
        }
        Dialect::ALL
            .into_iter()
            .filter(|&other| other != likeliest)
            .find_map(|other| parse_as(other).ok())
            .ok_or(fault)
    })
}
