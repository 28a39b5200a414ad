//! Rewrites a graph into a smaller one with the same windows.
//!
//! Chains of one operator are flattened, fields of one kind are folded, constants and double
//! negations go, and merged parts in one zone share a single move to UTC.

use daymask_vm::raw::{SECOND, ZoneMode};
use smallvec::SmallVec;

use super::{ALL_HOURS, ALL_SIXTY, Field, Graph, Kind, NodeId, Operands, Ranges, Scale};
use crate::source::Place;
use crate::zones::ZoneId;
use crate::{HASHER, Map};

/// Longer lists are left alone. Folding one into each of its users would take quadratic time.
const MAX_FOLDED_RANGES: usize = 64;
/// A clock of up to this many spans is written as its spans.
const MAX_CLOCK_SPANS: u32 = 8;

/// A simplified node that may still be on a zone's wall clock, where its siblings can join it.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Term {
    zone: ZoneId,
    id: NodeId,
}

type Terms = SmallVec<[Term; 4]>;

pub fn simplify(graph: &Graph) -> Graph {
    let uses = graph.uses();
    let absorbs = |parent: NodeId, child: NodeId| {
        uses[child] == 1
            && match (&graph[parent].kind, &graph[child].kind) {
                (
                    Kind::And {
                        keeps_starts: outer,
                    },
                    Kind::And {
                        keeps_starts: inner,
                    },
                )
                | (
                    Kind::Or {
                        keeps_starts: outer,
                    },
                    Kind::Or {
                        keeps_starts: inner,
                    },
                ) => outer == inner,
                _ => false,
            }
    };
    let mut is_needed: SmallVec<[bool; 16]> = uses.iter().map(|&count| count > 0).collect();
    for (parent, node) in graph
        .nodes
        .iter()
        .enumerate()
        .filter(|(id, _)| uses[*id] > 0)
    {
        node.operands
            .iter()
            .filter(|&&child| absorbs(parent, child))
            .for_each(|&child| is_needed[child] = false);
    }

    let mut out = Simplifier {
        graph: Graph::default(),
        moved: Map::with_hasher(HASHER),
    };
    out.graph.nodes.reserve(graph.nodes.len());
    let mut terms: SmallVec<[Term; 8]> = SmallVec::from_elem(Term::default(), graph.nodes.len());
    for (id, node) in graph
        .nodes
        .iter()
        .enumerate()
        .filter(|(id, _)| is_needed[*id])
    {
        let (mut operands, mut pending) = (
            Terms::new(),
            node.operands.iter().rev().copied().collect::<Operands>(),
        );
        while let Some(operand) = pending.pop() {
            match is_needed[operand] {
                true => operands.push(terms[operand]),
                false => pending.extend(graph[operand].operands.iter().rev().copied()),
            }
        }
        terms[id] = out.node(&node.kind, operands, node.place);
    }
    out.graph.root = out.in_utc(terms[graph.root]);
    out.graph
}

struct Simplifier {
    graph: Graph,
    moved: Map<(NodeId, u32), NodeId>,
}

fn plain(id: NodeId) -> Term {
    Term { zone: None, id }
}

impl Simplifier {
    fn node(&mut self, kind: &Kind, operands: Terms, place: Place) -> Term {
        let first = operands.first().copied().unwrap_or_default();
        match *kind {
            Kind::Field(ref field) => plain(self.field(field.clone(), place)),
            Kind::Not => Term {
                id: self.not(first.id, place),
                ..first
            },
            Kind::Merge => Term {
                id: self.merged(first.id),
                ..first
            },
            Kind::And {
                keeps_starts: false,
            } => self.merging(true, operands, place),
            Kind::Or {
                keeps_starts: false,
            } => self.merging(false, operands, place),
            Kind::And { keeps_starts: true } => {
                // A start of an operand whose windows never touch is a start of the result anyway.
                let (mut cut, uncut): (Terms, Terms) = operands
                    .into_iter()
                    .partition(|term| self.graph[term.id].has_cuts);
                cut.push(self.merging(true, uncut, place));
                if cut.iter().any(|term| self.constant(term.id) == Some(false)) {
                    return plain(self.field(Field::Constant(false), place));
                }
                self.keeping(true, cut, place)
            }
            Kind::Or { keeps_starts: true } => self.keeping(false, operands, place),
            Kind::Zone {
                zone,
                mode: ZoneMode::Merge,
            } => {
                let id = self.merged(first.id);
                Term {
                    zone: self.constant(id).is_none().then_some(zone),
                    id,
                }
            }
            Kind::Named(_) => Term {
                id: self.graph.add(kind.clone(), [first.id], place),
                ..first
            },
            _ if self.constant(first.id) == Some(false) => first,
            Kind::Zone { .. } | Kind::Split(_) | Kind::Stretch { .. } => {
                let operand = self.in_utc(first);
                plain(self.graph.add(kind.clone(), [operand], place))
            }
        }
    }

    fn in_utc(&mut self, term: Term) -> NodeId {
        let Some(zone) = term.zone.filter(|_| self.constant(term.id).is_none()) else {
            return term.id;
        };
        let (graph, kind) = (
            &mut self.graph,
            Kind::Zone {
                zone,
                mode: ZoneMode::Merge,
            },
        );
        *self
            .moved
            .entry((term.id, zone))
            .or_insert_with(|| graph.add(kind, [term.id], graph[term.id].place))
    }

    fn constant(&self, id: NodeId) -> Option<bool> {
        match self.graph.field(id) {
            Some(&Field::Constant(truth)) => Some(truth),
            _ => None,
        }
    }

    fn field(&mut self, field: Field, place: Place) -> NodeId {
        let field = match field {
            Field::Clock {
                hours: ALL_HOURS,
                minutes: ALL_SIXTY,
                seconds: ALL_SIXTY,
            } => Field::Constant(true),
            Field::Clock {
                hours,
                minutes,
                seconds,
            } => match clock_spans(hours, minutes, seconds) {
                Some(spans) => return self.field(Field::In(Scale::TIME, spans), place),
                None => field,
            },
            Field::In(_, ranges) if ranges.is_empty() => Field::Constant(false),
            Field::In(scale, ranges) if scale.is_exact() && *ranges == [scale.domain()] => {
                Field::Constant(true)
            }
            other => other,
        };
        self.graph.add(Kind::Field(field), [], place)
    }

    fn not(&mut self, operand: NodeId, place: Place) -> NodeId {
        let operand = self.same_instants(operand);
        match self.graph[operand].kind {
            Kind::Field(Field::Constant(truth)) => self.field(Field::Constant(!truth), place),
            Kind::Not => self.merged(self.graph[operand].operands[0]),
            _ => self.graph.add(Kind::Not, [operand], place),
        }
    }

    fn merged(&mut self, id: NodeId) -> NodeId {
        let id = self.same_instants(id);
        if self.graph[id].has_cuts {
            self.graph.add(Kind::Merge, [id], self.graph[id].place)
        } else {
            id
        }
    }

    /// Looks through whatever only moves window starts.
    fn same_instants(&self, mut id: NodeId) -> NodeId {
        while matches!(self.graph[id].kind, Kind::Merge | Kind::Split(_)) {
            id = self.graph[id].operands[0];
        }
        id
    }

    /// An `AND` or `OR` that keeps its operands' starts.
    fn keeping(&mut self, is_and: bool, mut terms: Terms, place: Place) -> Term {
        terms.retain(|term| self.constant(term.id) != Some(is_and));
        drop_repeats(&mut terms);
        match terms[..] {
            [] => plain(self.field(Field::Constant(is_and), place)),
            [only] => only,
            _ => {
                let operands: Operands = terms.into_iter().map(|term| self.in_utc(term)).collect();
                plain(self.graph.add(junction(is_and, true), operands, place))
            }
        }
    }

    /// An `AND` or `OR` whose windows are merged.
    fn merging(&mut self, is_and: bool, mut terms: Terms, place: Place) -> Term {
        terms
            .iter_mut()
            .for_each(|term| term.id = self.same_instants(term.id));
        terms.sort_by_key(|term| term.zone);
        let mut by_zone = Terms::new();
        for group in terms.chunk_by(|a, b| a.zone == b.zone) {
            let mut folded = self.fold(is_and, group);
            match group[0].zone {
                zone @ Some(_) => by_zone.push(Term {
                    zone,
                    id: self.join(is_and, &mut folded, place).id,
                }),
                None => by_zone.extend(folded),
            }
        }
        self.join(is_and, &mut by_zone, place)
    }

    fn join(&mut self, is_and: bool, terms: &mut Terms, place: Place) -> Term {
        if let Some(decisive) = terms
            .iter()
            .find(|term| self.constant(term.id) == Some(!is_and))
        {
            return plain(decisive.id);
        }
        terms.retain(|term| self.constant(term.id).is_none());
        match terms[..] {
            [] => plain(self.field(Field::Constant(is_and), place)),
            [only] => Term {
                id: self.merged(only.id),
                ..only
            },
            _ => {
                let operands: Operands = terms.iter().map(|&term| self.in_utc(term)).collect();
                plain(self.graph.add(junction(is_and, false), operands, place))
            }
        }
    }

    /// Makes one field of those on the same scale, in the place of the first. All the terms are on
    /// one clock.
    fn fold(&mut self, is_and: bool, terms: &[Term]) -> Terms {
        let mut terms: Terms = terms.iter().map(|term| plain(term.id)).collect();
        drop_repeats(&mut terms);
        let mut foldable: SmallVec<[(Option<Scale>, usize); 4]> = SmallVec::new();
        for (index, term) in terms.iter().enumerate() {
            match self.literal(term.id) {
                Some((Field::In(scale, ranges), holds)) if ranges.len() <= MAX_FOLDED_RANGES => {
                    foldable.extend(
                        (scale.is_exact() || (holds && !is_and)).then_some((Some(*scale), index)),
                    );
                }
                Some((Field::Clock { .. }, true)) if is_and => foldable.push((None, index)),
                _ => {}
            }
        }
        foldable.sort_unstable();
        for group in foldable
            .chunk_by(|a, b| a.0 == b.0)
            .filter(|group| group.len() > 1)
        {
            let ids: Operands = group.iter().map(|&(_, index)| terms[index].id).collect();
            let place = ids
                .iter()
                .map(|&id| self.graph[id].place)
                .reduce(Place::cover)
                .unwrap_or_default();
            let folded = match group[0].0 {
                Some(scale) => self.fold_scale(is_and, scale, &ids, place),
                None => self.fold_clocks(&ids, place),
            };
            group
                .iter()
                .for_each(|&(_, index)| terms[index] = plain(folded));
        }
        drop_repeats(&mut terms);
        terms
    }

    /// A field, and whether the node is that field rather than its negation.
    fn literal(&self, id: NodeId) -> Option<(&Field, bool)> {
        match self.graph[id].kind {
            Kind::Not => Some((self.graph.field(self.graph[id].operands[0])?, false)),
            _ => Some((self.graph.field(id)?, true)),
        }
    }

    /// An `OR` is the union of what its operands let in; an `AND` is all but the union of what they
    /// keep out.
    fn fold_scale(&mut self, is_and: bool, scale: Scale, ids: &[NodeId], place: Place) -> NodeId {
        let (mut ranges, mut all_negated) = (Vec::new(), true);
        for &id in ids {
            if let Some((Field::In(_, values), holds)) = self.literal(id) {
                all_negated &= !holds;
                match holds == is_and {
                    true => ranges.extend(values.complement(scale.domain()).iter().cloned()),
                    false => ranges.extend(values.iter().cloned()),
                }
            }
        }
        let union = Ranges::union(ranges);
        let values = if is_and == all_negated {
            union
        } else {
            union.complement(scale.domain())
        };
        let field = self.field(Field::In(scale, values), place);
        if all_negated {
            self.not(field, place)
        } else {
            field
        }
    }

    fn fold_clocks(&mut self, ids: &[NodeId], place: Place) -> NodeId {
        let mut masks = (ALL_HOURS, ALL_SIXTY, ALL_SIXTY);
        for &id in ids {
            if let Some(Field::Clock {
                hours,
                minutes,
                seconds,
            }) = self.graph.field(id)
            {
                masks = (masks.0 & hours, masks.1 & minutes, masks.2 & seconds);
            }
        }
        self.field(
            Field::Clock {
                hours: masks.0,
                minutes: masks.1,
                seconds: masks.2,
            },
            place,
        )
    }
}

fn junction(is_and: bool, keeps_starts: bool) -> Kind {
    if is_and {
        Kind::And { keeps_starts }
    } else {
        Kind::Or { keeps_starts }
    }
}

/// Keeps the first of each, in order.
fn drop_repeats(terms: &mut Terms) {
    if terms.len() == 2 && terms[0] != terms[1] {
        return;
    }
    let mut numbered: SmallVec<[(Term, usize); 4]> = terms.iter().copied().zip(0..).collect();
    numbered.sort_unstable();
    numbered.dedup_by_key(|(term, _)| *term);
    numbered.sort_unstable_by_key(|&(_, index)| index);
    *terms = numbered.into_iter().map(|(term, _)| term).collect();
}

/// The spans of a clock, if they are few.
fn clock_spans(hours: u32, minutes: u64, seconds: u64) -> Option<Ranges> {
    let scaled = |mask: u64, unit: i64, base: i64| {
        let runs = Ranges::of_mask(mask).to_vec();
        runs.into_iter()
            .map(move |run| (base + run.start * unit) * SECOND..(base + run.end * unit) * SECOND)
    };
    let runs = |mask: u64| (mask & !(mask << 1)).count_ones();
    let hour_starts = || {
        (0..24)
            .filter(move |hour| hours >> hour & 1 == 1)
            .map(|hour| hour * 3600)
    };
    match (minutes, seconds) {
        (ALL_SIXTY, ALL_SIXTY) => Some(Ranges::union(scaled(hours.into(), 3600, 0))),
        (_, ALL_SIXTY) => (hours.count_ones() * runs(minutes) <= MAX_CLOCK_SPANS)
            .then(|| Ranges::union(hour_starts().flat_map(|hour| scaled(minutes, 60, hour)))),
        _ => (hours.count_ones() * minutes.count_ones() * runs(seconds) <= MAX_CLOCK_SPANS).then(
            || {
                let minute_starts = |hour: i64| {
                    (0..60)
                        .filter(move |minute| minutes >> minute & 1 == 1)
                        .map(move |minute| hour + minute * 60)
                };
                Ranges::union(
                    hour_starts()
                        .flat_map(minute_starts)
                        .flat_map(|minute| scaled(seconds, 1, minute)),
                )
            },
        ),
    }
}
