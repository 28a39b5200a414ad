//! The `cron` language: JCRON.

mod days;
mod eod;
mod fields;
mod hints;
mod lexer;
mod line;

use super::parsing::Clue;
use super::tree::{NodeId, TreeBuilder};
use crate::error::Diagnostic;
use line::Line;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unreachable_pub)]
    grammar,
    "/cron.rs"
);

pub fn parse(tree: &mut TreeBuilder<'_>, text: &str) -> Result<NodeId, Diagnostic> {
    let (text, comment) = text.split_at(lexer::comment_start(text).unwrap_or(text.len()));
    if let Some(warning) = hints::detached_nth(text, comment) {
        tree.warn(warning);
    }
    let parts = grammar::LineParser::new().parse(text, lexer::tokens(text));
    parts
        .map_err(|error| hints::syntax_error(error, text))
        .and_then(Line::of)
        .and_then(|line| line.lower(tree, text))
        .map_err(|error| hints::attached_command(text).unwrap_or(error))
}

pub fn resembles(text: &str, clue: Clue) -> bool {
    let begins_with = |prefix: &str| {
        text.get(..prefix.len())
            .is_some_and(|head| head.eq_ignore_ascii_case(prefix))
    };
    let is_field = |word: &&str| {
        let is_field_byte = |byte: u8| byte.is_ascii_digit() || b"*?/,-".contains(&byte);
        word.bytes().all(is_field_byte) && !word.ends_with(',')
    };
    let leading_fields = || text.split_whitespace().take(3).take_while(is_field).count();
    match clue {
        Clue::Opening => {
            ["@", "*", "TZ=", "CRON_TZ="].into_iter().any(begins_with) || leading_fields() >= 3
        }
        Clue::Symbols => false,
        Clue::Words => text.contains('*') || leading_fields() >= 2,
    }
}
