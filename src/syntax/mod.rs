//! The front ends. Each reads one language into the same kind of tree, and knows none of the
//! others.

pub mod events;
mod nodes;
mod parsing;
mod tree;

mod cron;
mod hours;
mod ptw;
pub mod rrule;
pub mod rule;
mod timeslot;

pub use parsing::Spanned;
pub use tree::{Firings, Kind, MAX_WARNINGS, NodeId, Tree};

use crate::dialect::{Dialect, languages};
use crate::error::{Diagnostic, ErrorKind};
use crate::limits::Limits;
use crate::zones::Zones;
use parsing::Clue;
use tree::TreeBuilder;

macro_rules! define_dispatch {
    ($($(#[$doc:meta])* $variant:ident = $number:literal, $name:literal, $keyword:expr,
       $parse:path, $resembles:path;)*) => {
        fn parse_as(
            dialect: Dialect,
            tree: &mut TreeBuilder<'_>,
            text: &str,
        ) -> Result<NodeId, Diagnostic> {
            match dialect {
                $(Dialect::$variant => $parse(tree, text),)*
            }
        }

        fn resembles(dialect: Dialect, text: &str, clue: Clue) -> bool {
            match dialect {
                $(Dialect::$variant => $resembles(text, clue),)*
            }
        }
    };
}

languages!(define_dispatch);

/// The language that a text most resembles, whether or not it is valid.
pub fn likeliest(text: &str) -> Dialect {
    let text = text.trim_start();
    for clue in [Clue::Signature, Clue::Opening, Clue::Symbols, Clue::Words] {
        if let Some(dialect) = Dialect::all().find(|&dialect| resembles(dialect, text, clue)) {
            return dialect;
        }
    }
    Dialect::Ptw
}

/// Without a dialect, any language that accepts the text will do. Errors are those of the
/// likeliest.
pub fn parse(
    text: &str,
    dialect: Option<Dialect>,
    seed: Option<&str>,
    zones: &mut Zones,
    limits: &Limits,
) -> Result<Tree, Diagnostic> {
    let mut attempt =
        |dialect| TreeBuilder::new(zones, limits, seed, parse_as).build(dialect, text);
    if let Some(dialect) = dialect {
        return attempt(dialect);
    }
    let likeliest = likeliest(text);
    match attempt(likeliest) {
        Err(error) if error.kind() != ErrorKind::LimitExceeded => {
            let mut others =
                Dialect::all().filter(|&other| other != likeliest && !other.is_other_cron());
            others.find_map(|other| attempt(other).ok()).ok_or(error)
        }
        result => result,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_with_a_mistake_still_resembles_its_language() {
        let cases = [
            ("T[9-17]", Dialect::Ptw),
            ("1 AND T[9..<17]", Dialect::Ptw),
            ("0 25 * * *", Dialect::Cron),
            ("5 x * *", Dialect::Cron),
            ("0 9 * * * EOD:8H # H", Dialect::Cron),
            ("# nightly\nH 25 * * *", Dialect::Jenkins),
            ("cron(0 9 * * *)", Dialect::Aws),
            ("frist Mondays", Dialect::Timeslot),
            ("t.hour * 2 == 9", Dialect::Rule),
            ("anything else", Dialect::Ptw),
        ];
        for (text, dialect) in cases {
            assert_eq!(likeliest(text), dialect, "{text}");
        }
    }
}
