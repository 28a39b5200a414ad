//! English for a whole graph.

use std::collections::VecDeque;

use daymask_vm::raw::{DayField, Period, Reach, zone_label};

use super::{day_rules, fields};
use crate::field::{Field, Scale};
use crate::hash::{HASHER, Map};
use crate::inspect::notation::period_name;
use crate::ir::{Graph, Kind, NodeId};
use crate::source::{Source, Text};
use crate::text::printable;
use crate::zones::Zones;

/// A part nested deeper than this gets a name and a line of its own. That also bounds the
/// recursion.
const MAX_DEPTH: usize = 12;

pub struct Writer<'g> {
    graph: &'g Graph,
    zones: &'g Zones,
    source: Option<&'g Source>,
    uses: Vec<u32>,
    names: Map<NodeId, String>,
    undefined: VecDeque<NodeId>,
    depth: usize,
}

impl<'g> Writer<'g> {
    pub fn new(graph: &'g Graph, zones: &'g Zones, source: Option<&'g Source>) -> Writer<'g> {
        Writer {
            graph,
            zones,
            source,
            uses: graph.uses(),
            names: Map::with_hasher(HASHER),
            undefined: VecDeque::new(),
            depth: 0,
        }
    }

    /// The sentence, then a line for each name in it.
    pub fn whole(mut self) -> String {
        // A schedule that is just an entry's name is explained by what the entry says.
        let mut root = self.graph.root;
        let mut zone = None;
        loop {
            match self.graph[root].kind {
                Kind::Named(_) => {}
                Kind::Zone { zone: index, .. } => zone = Some(index),
                _ => break,
            }
            root = self.graph[root].operands[0];
        }
        let mut sentence = self.phrase(root) + &zone.map_or(String::new(), |zone| self.clock(zone));
        if let Some(first) = sentence.get_mut(..1) {
            first.make_ascii_uppercase();
        }
        let mut lines = vec![sentence];
        let mut seen = hashbrown::HashSet::with_hasher(HASHER);
        while let Some(id) = self.undefined.pop_front() {
            let line = format!("  {}: {}", self.names[&id].clone(), self.phrase(id));
            if seen.insert(line.clone()) {
                lines.push(line);
            }
        }
        lines.join("\n")
    }

    /// Words for a node that can follow "it holds".
    pub fn phrase(&mut self, id: NodeId) -> String {
        let node = &self.graph[id];
        let first = node.operands.first().copied().unwrap_or_default();
        self.depth += 1;
        let phrase = match node.kind {
            Kind::Field(ref field) => fields::phrase(field),
            Kind::Not => format!("at all times except {}", self.exception(first)),
            Kind::And { .. } => self.all_of(id),
            Kind::Or { .. } => any_of(&self.choices(id)),
            Kind::Merge => self.operand(first),
            Kind::Split(unit) => split(self.operand(first), unit),
            Kind::Zone { zone, .. } => {
                bracketed_if_compound(self.operand(first)) + &self.clock(zone)
            }
            Kind::Stretch { reach, .. } => stretched(&self.operand(first), reach),
            Kind::Calendar(name) => format!("on {name} holidays"),
            Kind::Days { ref rule, zone } => {
                let operands = Vec::from_iter(
                    node.operands
                        .iter()
                        .map(|&operand| self.dates_of(operand, zone)),
                );
                day_rules::phrase(rule, &operands)
            }
            Kind::Named(_) => format!("during {}", self.name(id)),
        };
        self.depth -= 1;
        phrase
    }

    /// The zone that the dates are counted in goes without saying.
    fn dates_of(&mut self, mut id: NodeId, dates_zone: Option<u32>) -> String {
        if matches!(self.graph[id].kind, Kind::Zone { zone, .. } if Some(zone) == dates_zone) {
            id = self.graph[id].operands[0];
        }
        if self.goes_by_name(id) {
            format!("the days of {}", self.name(id))
        } else {
            format!("[the days {}]", self.phrase(id))
        }
    }

    fn clock(&self, zone: u32) -> String {
        format!(
            " ({})",
            printable(zone_label(&self.zones.names[zone as usize]))
        )
    }

    fn operand(&mut self, id: NodeId) -> String {
        if self.goes_by_name(id) {
            format!("during {}", self.name(id))
        } else {
            self.phrase(id)
        }
    }

    fn choices(&mut self, id: NodeId) -> Vec<String> {
        self.flattened(id)
            .into_iter()
            .map(|choice| self.operand(choice))
            .collect()
    }

    /// An operand whose "or" or "except" cannot be taken to cover its neighbours.
    fn enclosed(&mut self, id: NodeId) -> String {
        let phrase = match self.graph[id].kind {
            _ if self.goes_by_name(id) => return self.operand(id),
            Kind::Zone { .. } => return self.phrase(id),
            Kind::Or { .. } => {
                self.depth += 1;
                let choices = self.choices(id);
                self.depth -= 1;
                if !choices.iter().any(|choice| is_compound(choice)) {
                    return format!("either {}", choices.join(" or "));
                }
                any_of(&choices)
            }
            _ => self.phrase(id),
        };
        if is_loose(&phrase) {
            format!("[{phrase}]")
        } else {
            phrase
        }
    }

    fn exception(&mut self, id: NodeId) -> String {
        if self.goes_by_name(id) {
            self.name(id)
        } else {
            self.enclosed(id)
        }
    }

    fn goes_by_name(&self, id: NodeId) -> bool {
        match self.graph[id].kind {
            Kind::Field(_) | Kind::Calendar(_) => false,
            Kind::Named(_) => true,
            _ => self.uses[id] > 1 || self.depth >= MAX_DEPTH,
        }
    }

    fn name(&mut self, mut id: NodeId) -> String {
        let mut name = format!("part {}", self.names.len() + 1);
        if let Kind::Named(index) = self.graph[id].kind {
            let text = self
                .source
                .and_then(|source| source.texts.get(index as usize));
            name = text
                .and_then(Text::name)
                .map_or(name, |name| printable(name).into());
            id = self.graph[id].operands[0];
        }
        let define = || {
            self.undefined.push_back(id);
            name
        };
        self.names.entry(id).or_insert_with(define).clone()
    }

    /// The operands of an `AND` or `OR`, and of those directly inside it that are the same.
    fn flattened(&self, id: NodeId) -> Vec<NodeId> {
        let is_same = |other: NodeId| {
            std::mem::discriminant(&self.graph[other].kind)
                == std::mem::discriminant(&self.graph[id].kind)
        };
        let mut all = Vec::new();
        let mut pending = vec![id];
        while let Some(next) = pending.pop() {
            if next == id || (is_same(next) && self.uses[next] == 1) {
                pending.extend(self.graph[next].operands.iter().rev())
            } else {
                all.push(next)
            }
        }
        all
    }

    /// The conditions of an `AND`, and then its exceptions.
    fn all_of(&mut self, id: NodeId) -> String {
        let graph = self.graph;
        let (excluded, mut included): (Vec<_>, Vec<_>) = self
            .flattened(id)
            .into_iter()
            .partition(|&part| graph[part].kind == Kind::Not);
        included.sort_by_key(|&part| place_in_sentence(graph.field(part)));
        let day_field = |wanted: &[DayField]| {
            included.iter().find_map(|&part| match graph.field(part) {
                Some(Field::In(Scale::Day(field), values)) if wanted.contains(field) => {
                    Some((part, *field, values))
                }
                _ => None,
            })
        };
        let nth_weekday =
            day_field(&[DayField::Nth, DayField::NthFromEnd]).zip(day_field(&[DayField::Weekday]));
        let mut sentence = String::new();
        for &part in &included {
            let phrase = match nth_weekday {
                Some(((nth, field, values), (_, _, days))) if part == nth => {
                    fields::nth_weekdays(field, values, &fields::weekdays(days))
                }
                Some((_, (weekday, ..))) if part == weekday => continue,
                _ => self.enclosed(part),
            };
            let follows_smoothly = graph.field(part).is_some()
                && !phrase.starts_with(char::is_numeric)
                && !(phrase.starts_with("on ") && sentence.contains("on "));
            let joint = if sentence.is_empty() {
                ""
            } else if follows_smoothly {
                " "
            } else if phrase.starts_with("either ") {
                ", "
            } else {
                ", but only "
            };
            sentence += &format!("{joint}{phrase}");
        }
        let exceptions: Vec<_> = excluded
            .into_iter()
            .map(|part| self.exception(graph[part].operands[0]))
            .collect();
        match (sentence.is_empty(), exceptions.is_empty()) {
            (_, true) => sentence,
            (true, _) => format!("at all times except {}", exceptions.join(", and except ")),
            _ => format!("{sentence}, except {}", exceptions.join(", and except ")),
        }
    }
}

/// Times first, then days from the narrowest, then the rest.
fn place_in_sentence(field: Option<&Field>) -> u8 {
    match field {
        Some(Field::Clock { .. }) => 0,
        Some(Field::In(Scale::TIME, _)) => 1,
        Some(Field::In(
            Scale::Day(DayField::Month | DayField::MonthLength | DayField::IsoWeek),
            _,
        )) => 3,
        Some(Field::In(Scale::Day(_), _)) => 2,
        Some(_) => 4,
        None => 5,
    }
}

fn split(phrase: String, unit: Period) -> String {
    let unit_name = period_name(unit);
    if unit >= Period::Day {
        format!("{phrase}, with a new window each {unit_name}")
    } else if phrase.starts_with("every") {
        phrase
    } else if phrase == "at all times" {
        format!("every {unit_name}")
    } else if phrase.starts_with(char::is_numeric) {
        format!("every {unit_name} from {phrase}")
    } else {
        format!("every {unit_name} {phrase}")
    }
}

fn stretched(starts: &str, reach: Reach) -> String {
    let length = fields::reach(reach);
    let are_points = starts.starts_with("at ") || starts.starts_with("every ");
    if are_points && !starts.starts_with("at all") {
        format!("starting {starts}, {length}")
    } else {
        format!("{length} from each start of [{starts}]")
    }
}

fn bracketed_if_compound(phrase: String) -> String {
    if is_compound(&phrase) {
        format!("[{phrase}]")
    } else {
        phrase
    }
}

fn is_compound(phrase: &str) -> bool {
    is_loose(phrase) || phrase.contains(", but ")
}

/// Whether a reader could take part of a phrase to cover the words around it.
fn is_loose(phrase: &str) -> bool {
    [" or ", "except ", ", moved ", "starting ", "window each"]
        .iter()
        .any(|word| phrase.contains(word))
}

fn any_of(choices: &[String]) -> String {
    choices.join(if choices.iter().any(|choice| choice.contains(", ")) {
        "; or "
    } else {
        ", or "
    })
}
