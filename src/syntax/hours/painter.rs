//! Rules in their order, each painted over those before.

use std::ops::Range;

use daymask_vm::raw::{DAY, ListField};

use super::selectors::Days;
use super::spans::Spans;
use super::written::{Joint, Rule, State};
use crate::error::Diagnostic;
use crate::ranges::Ranges;
use crate::syntax::nodes::Nodes;
use crate::syntax::parsing::Spanned;
use crate::syntax::tree::{Kind, NodeId, TreeBuilder};

/// A set of instants.
#[derive(Clone, Copy, Default)]
struct Area {
    /// None while it is empty.
    node: Option<NodeId>,
    /// Those on which it may have any. Most rules are for other weekdays, and then take nothing
    /// away.
    weekdays: u64,
}

pub struct Painter<'p, 'c> {
    nodes: Nodes<'p, 'c>,
    open: Area,
    /// It is only kept if some rule may ask for it.
    unknown: Option<Area>,
    last_had_selectors: bool,
}

impl<'p, 'c> Painter<'p, 'c> {
    pub fn new(tree: &'p mut TreeBuilder<'c>, text: &str) -> Painter<'p, 'c> {
        Painter {
            nodes: Nodes { tree, span: 0..0 },
            open: Area::default(),
            unknown: text.contains("||").then(Area::default),
            last_had_selectors: false,
        }
    }

    pub fn finish(mut self, whole: Range<usize>) -> NodeId {
        self.nodes.span = whole;
        let open = self.open.node.unwrap_or_else(|| self.nodes.any(&[]));
        self.nodes.add(Kind::Sealed, &[open])
    }

    pub fn paint(&mut self, joint: Joint, rule: Spanned<Rule>) -> Result<(), Diagnostic> {
        let Rule {
            selectors,
            times,
            state,
        } = &rule.value;
        let state = state.unwrap_or(State::Open);
        let days = match selectors {
            Some(selectors) => {
                self.nodes.span = selectors.span();
                Days::of(&selectors.value, &mut self.nodes)?
            }
            None => Days::ALL,
        };
        let spans = Spans::of(times.as_ref())?;
        self.warn_of_doubt(state, &spans, rule.span());
        self.nodes.span = rule.span();

        let wipes = match (joint, selectors) {
            (Joint::Normal, Some(_)) => state != State::Closed,
            (Joint::Normal, None) => state == State::Open && !self.last_had_selectors,
            _ => false,
        };
        self.last_had_selectors = selectors.is_some();
        if wipes && self.may_have_any(days.weekdays) {
            let whole_days = self.area(days, &(0..DAY).into())?;
            self.fill(whole_days, State::Closed);
        }
        // A fallback spares what was not closed before it.
        let (was_open, was_unknown) = match joint {
            Joint::Fallback => (self.open, self.unknown.unwrap_or_default()),
            _ => Default::default(),
        };
        let after_open_end = if state == State::Closed {
            state
        } else {
            State::Unknown
        };
        for (times, state) in [(&spans.uncertain, after_open_end), (&spans.stated, state)] {
            if !times.is_empty() {
                let area = self.area(days, times)?;
                let spared = match state {
                    State::Open => was_unknown,
                    _ => self.union(was_open, was_unknown),
                };
                let area = self.without(area, spared);
                self.fill(area, state);
            }
        }
        Ok(())
    }

    fn warn_of_doubt(&mut self, state: State, spans: &Spans, rule: Range<usize>) {
        let warning = match (state, spans.first_open_end.clone()) {
            (State::Unknown, _) => Diagnostic::value(
                rule,
                "whether it is open then is unknown, which counts as closed",
            )
            .help("to count it as open, write `open` after its times, before any comment"),
            (State::Open, Some(span)) => Diagnostic::value(
                span,
                "the time after an open end is unknown, which counts as closed",
            ),
            _ => return,
        };
        self.nodes.tree.warn(warning);
    }

    fn may_have_any(&self, weekdays: u64) -> bool {
        (self.open.weekdays | self.unknown.unwrap_or_default().weekdays) & weekdays != 0
    }

    fn area(&mut self, days: Days, times: &Ranges) -> Result<Area, Diagnostic> {
        let today = self.on_days(days, times, 0)?;
        if times.last().is_none_or(|last| last.end <= DAY) {
            return Ok(today);
        }
        let next_days = days.next(&mut self.nodes);
        let tomorrow = self.on_days(next_days, times, DAY)?;
        Ok(self.union(today, tomorrow))
    }

    /// The part of some times that is in the day from `midnight`.
    fn on_days(&mut self, days: Days, times: &Ranges, midnight: i64) -> Result<Area, Diagnostic> {
        let within = |time: i64| (time - midnight).clamp(0, DAY);
        let times = Ranges::union(
            times
                .iter()
                .map(|span| within(span.start)..within(span.end)),
        );
        let times = match times.first() {
            None => return Ok(Area::default()),
            Some(&Range { start: 0, end: DAY }) => None,
            Some(_) => Some(self.nodes.list(ListField::Time, times)?),
        };
        Ok(Area {
            node: Some(days.node(times, &mut self.nodes)?),
            weekdays: days.weekdays,
        })
    }

    fn fill(&mut self, area: Area, state: State) {
        let (open, unknown) = (self.open, self.unknown);
        let mut with_state = |painted: Area, own: State| {
            if own == state {
                self.union(painted, area)
            } else {
                self.without(painted, area)
            }
        };
        let open = with_state(open, State::Open);
        self.unknown = unknown.map(|unknown| with_state(unknown, State::Unknown));
        self.open = open;
    }

    fn union(&mut self, first: Area, second: Area) -> Area {
        let node = match (first.node, second.node) {
            (Some(first), Some(second)) => Some(self.nodes.any(&[first, second])),
            (first, second) => first.or(second),
        };
        Area {
            node,
            weekdays: first.weekdays | second.weekdays,
        }
    }

    fn without(&mut self, area: Area, taken: Area) -> Area {
        match area.node.zip(taken.node) {
            Some((kept, taken_node)) if area.weekdays & taken.weekdays != 0 => {
                let rest = self.nodes.not(taken_node);
                Area {
                    node: Some(self.nodes.all(&[kept, rest])),
                    ..area
                }
            }
            _ => area,
        }
    }
}
