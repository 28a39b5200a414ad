//! The `ptw` language.

mod hints;
pub mod lengths;
pub mod lexer;
pub mod numbers;
pub mod times;

use std::ops::Range;

use super::{Kind, TreeBuilder, parse_fault};
use crate::error::Fault;
use crate::ir::NodeId;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unreachable_pub)]
    grammar,
    "/ptw.rs"
);

pub fn parse(tree: &mut TreeBuilder<'_>, text: &str) -> Result<NodeId, Fault> {
    let mut lexer = lexer::Lexer::new(text, tree.limits.nesting);
    grammar::ScheduleParser::new()
        .parse(tree, &mut lexer)
        .map_err(|error| {
            let in_field = lexer.field_before_token();
            let is_from_grammar = !matches!(error, lalrpop_util::ParseError::User { .. });
            let fault = parse_fault(error, text, |terminal| {
                hints::describe(terminal, in_field.is_some())
            });
            let hint = is_from_grammar
                .then(|| hints::suggest(text, fault.span(), in_field))
                .flatten();
            fault.maybe_help(hint)
        })
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Prefix {
    Not,
    Merge(bool),
}

/// Any stack of prefixes comes to at most one mark under at most two negations: the innermost mark
/// wins, and a negation's result is merged whatever is written above it.
pub fn prefixed(
    tree: &mut TreeBuilder<'_>,
    prefixes: &[Prefix],
    mut operand: NodeId,
    span: Range<usize>,
) -> NodeId {
    if let Some(&Prefix::Merge(merges)) = prefixes.iter().rfind(|&&prefix| prefix != Prefix::Not) {
        operand = tree.add(Kind::Merge(merges), [operand], span.clone());
    }
    let negations = prefixes
        .iter()
        .filter(|&&prefix| prefix == Prefix::Not)
        .count();
    (0..negations.min(2 - negations % 2)).fold(operand, |operand, _| {
        tree.add(Kind::Not, [operand], span.clone())
    })
}

/// One entry of a field's list: a value, or a range of them.
pub struct Item<V> {
    pub first: V,
    pub last: Option<V>,
    pub includes_last: bool,
    pub span: Range<usize>,
}

impl<V> Item<V> {
    /// The half-open range from the values of both ends. `if_reversed` says what to write instead.
    fn range(
        &self,
        first: i64,
        last: i64,
        if_reversed: impl FnOnce() -> String,
    ) -> Result<Range<i64>, Fault> {
        if last < first {
            return Err(
                Fault::value(self.span.clone(), "this range ends before it starts")
                    .help(if_reversed()),
            );
        }
        if last == first && !self.includes_last {
            let help = "`..<` leaves out its end; `..` includes it";
            return Err(Fault::value(self.span.clone(), "this range is empty").help(help));
        }
        Ok(first..last + i64::from(self.includes_last))
    }
}
