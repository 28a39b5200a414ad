//! A schedule as one expression that needs no library and no default zone.

use std::fmt;

use crate::link::{Unit, gather};
use crate::syntax::{Dialect, Kind};
use crate::{Schedule, compile};

/// Begins bytecode in hexadecimal, which stands in where no readable expression can be had.
const INLINE_PREFIX: &str = "dmk:";
/// Entries that each use the one before twice would double in length with each step.
const MAX_INLINED: usize = 1 << 20;

pub fn decode_inline_bytecode(expression: &str) -> Option<Vec<u8>> {
    let digits = expression.strip_prefix(INLINE_PREFIX)?;
    (0..digits.len())
        .step_by(2)
        .map(|at| u8::from_str_radix(digits.get(at..at + 2)?, 16).ok())
        .collect()
}

impl fmt::Display for Schedule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self
            .readable()
            .filter(|expression| compile(expression).is_ok())
        {
            Some(expression) => f.write_str(&expression),
            None => {
                f.write_str(INLINE_PREFIX)?;
                self.to_stripped_bytes()
                    .iter()
                    .try_for_each(|byte| write!(f, "{byte:02x}"))
            }
        }
    }
}

impl Schedule {
    fn readable(&self) -> Option<String> {
        let (compiler, source) = self.recompiler()?;
        let mut zones = compiler.zones();
        let (units, order) =
            gather(&compiler, &source.texts[0].entry.expression, &mut zones).ok()?;
        let outer_zone = source
            .zone
            .as_deref()
            .filter(|_| units[0].own_zone().is_none());
        if units[0].is_cron {
            // Only a cron expression itself keeps each firing's own end. It is at the end of a
            // chain of bare ids.
            let (cron, zone) = (&units[order[0]], self.zone_name());
            let has_zone = matches!(cron.tree.nodes.last()?.kind, Kind::Zone(_)) || zone == "UTC";
            let text = cron.text.entry.expression.trim();
            return Some(if has_zone {
                text.into()
            } else {
                format!("{text} TZ:{zone}")
            });
        }
        if units.len() == 1 && outer_zone.is_none() {
            return Some(units[0].text.entry.expression.to_string());
        }
        let (mut inlined, mut total) = (vec![String::new(); units.len()], 0);
        for index in order {
            inlined[index] = as_ptw(&units[index], &inlined, MAX_INLINED.checked_sub(total)?)?;
            total += inlined[index].len();
        }
        Some(in_zone(outer_zone, inlined.swap_remove(0)))
    }
}

fn in_zone(zone: Option<&str>, expression: String) -> String {
    match zone {
        Some(zone) => format!("TZ[{zone}]({expression})"),
        None => expression,
    }
}

/// `inlined` has the units that this one refers to.
fn as_ptw(unit: &Unit, inlined: &[String], room: usize) -> Option<String> {
    let (entry, text) = (&unit.text.entry, &*unit.text.entry.expression);
    let keyword = match entry.dialect {
        None => return Some(in_zone(entry.zone(), inlined[unit.target(0)].clone())),
        Some(Dialect::Ptw) => {
            let (mut out, mut copied) = (String::new(), 0);
            for &(node, target) in &unit.targets {
                // `inSchedule` inside a quoted rule has no place for another language.
                let span = &unit.tree.nodes[node].span;
                text[span.clone()]
                    .get(..3)
                    .filter(|word| word.eq_ignore_ascii_case("REF") && out.len() <= room)?;
                out += &format!("{}({})", &text[copied..span.start], inlined[target]);
                copied = span.end;
            }
            return Some(in_zone(entry.zone(), out + &text[copied..]));
        }
        Some(Dialect::Cron) => "CRON",
        Some(Dialect::Timeslot) => "SLOT",
        Some(Dialect::Rule) => "RULE",
    };
    let quote = ['"', '\'']
        .into_iter()
        .find(|&quote| !text.contains(quote) && unit.targets.is_empty())?;
    Some(in_zone(
        entry.zone(),
        format!("{keyword}[{quote}{text}{quote}]"),
    ))
}
