//! English for the days that are worked out from other days.

use daymask_vm::raw::Roll;

use super::fields::{ordinal, ordinal_from_end};
use crate::field::DayRule;
use crate::inspect::notation::period_name;
use crate::text::listed;

/// `operands` name the days that the rule is given.
pub fn phrase(rule: &DayRule, operands: &[String]) -> String {
    let (days, others) = (&operands[0], &operands[operands.len() - 1]);
    let direction = |by: i64| if by > 0 { "after" } else { "before" };
    match *rule {
        DayRule::Through => format!("from each of {days} through the next of {others}"),
        DayRule::Shift(0) => format!("on {days}"),
        DayRule::Pick {
            period, ref ranks, ..
        } => {
            let name = |rank: i64| {
                if rank > 0 {
                    ordinal(rank)
                } else {
                    ordinal_from_end(-rank)
                }
            };
            let run = |ranks: &std::ops::Range<i64>| match ranks.end - ranks.start {
                1 => name(ranks.start),
                _ => format!("{} to {}", name(ranks.start), name(ranks.end - 1)),
            };
            let (from_end, from_start) =
                ranks.split_at(ranks.partition_point(|ranks| ranks.start < 0));
            let ranks = listed(
                &Vec::from_iter(from_start.iter().chain(from_end).map(run)),
                "and",
            );
            format!("on each {}'s {ranks} day among {days}", period_name(period))
        }
        DayRule::Shift(by @ (1 | -1)) => format!("on the day {} each of {days}", direction(by)),
        DayRule::Shift(by) => format!(
            "on the {} day {} each of {days}",
            ordinal(by.abs()),
            direction(by)
        ),
        DayRule::ShiftAlong(by) => format!(
            "on the {} of {others} {} each of {days}",
            ordinal(by.abs()),
            direction(by)
        ),
        DayRule::Roll(roll) => {
            let (which, unless) = match roll {
                Roll::Next => ("next", ""),
                Roll::Prev => ("previous", ""),
                Roll::Nearest => ("nearest", ""),
                Roll::NextInMonth => ("next", " (the previous where that is in another month)"),
                Roll::PrevInMonth => ("previous", " (the next where that is in another month)"),
            };
            format!("on {days}, moved if need be to the {which} of {others}{unless}")
        }
    }
}
