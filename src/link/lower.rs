//! Applies zones, merge marks and references, exactly as they are defined and with no shortcuts.

use daymask_vm::raw::{Period, ZoneMode};
use smallvec::SmallVec;

use super::Unit;
use crate::compiler::Limits;
use crate::error::{Error, Fault};
use crate::ir::{self, Field, Graph, NodeId, Operands, is_ever, runnable};
use crate::source::Place;
use crate::syntax::{Firings, Kind};
use crate::wall_clock::instant_of;
use crate::zones::{ZoneId, Zones};
use crate::{HASHER, Map};

/// What a node takes from the nodes above it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Context {
    zone: ZoneId,
    /// The nearest `~` (true) or `#` (false).
    mark: Option<bool>,
}

/// Each unit is lowered once for each context that it is used in, and its uses share the result.
pub fn lower(
    units: &[Unit],
    order: &[usize],
    zone: ZoneId,
    zones: &Zones,
    limits: &Limits,
    names_entries: bool,
) -> Result<Graph, Error> {
    let outermost = Context { zone, mark: None };
    let mut uses: SmallVec<[SmallVec<[Context; 1]>; 2]> =
        SmallVec::from_elem(SmallVec::new(), units.len());
    uses[0].push(outermost);
    let mut size = 0;
    for &index in order.iter().rev() {
        let unit = &units[index];
        for context in uses[index].clone() {
            size += unit.tree.size();
            if size > limits.program.size {
                return Err(unit.locate(limits.too_large(0..unit.text.entry.expression.len())));
            }
            let contexts = if unit.targets.is_empty() {
                SmallVec::new()
            } else {
                contexts(unit, context)
            };
            for &(node, target) in &unit.targets {
                if !uses[target].contains(&contexts[node]) {
                    uses[target].push(contexts[node]);
                }
            }
        }
    }

    let graph = Graph {
        nodes: Vec::with_capacity(2 * units[0].tree.nodes.len()),
        root: 0,
    };
    let mut lowering = Lowering {
        graph,
        zones,
        limits,
        names_entries,
        lowered: Map::with_hasher(HASHER),
    };
    for &index in order {
        for &context in &uses[index] {
            lowering.graph.root = lowering.unit(&units[index], index, context)?;
            if index > 0 {
                lowering
                    .lowered
                    .insert((index, context), lowering.graph.root);
            }
        }
    }
    Ok(lowering.graph)
}

/// The context of each node of a unit.
fn contexts(unit: &Unit, around: Context) -> SmallVec<[Context; 8]> {
    let nodes = &unit.tree.nodes;
    let mut all = SmallVec::from_elem(
        Context {
            zone: unit.zone.unwrap_or(around.zone),
            ..around
        },
        nodes.len(),
    );
    for (id, node) in nodes.iter().enumerate().rev() {
        let own: Context = all[id];
        let below = match node.kind {
            Kind::Merge(merges) => Context {
                mark: Some(merges),
                ..own
            },
            Kind::Sealed | Kind::Not | Kind::HoldsAt(_) => Context {
                mark: Some(true),
                ..own
            },
            Kind::For(_) => Context { mark: None, ..own },
            Kind::Zone(zone) => Context { zone, ..own },
            Kind::Firings(_) => Context {
                zone: None,
                mark: Some(true),
            },
            _ => own,
        };
        node.operands
            .iter()
            .for_each(|&operand| all[operand] = below);
    }
    all
}

struct Lowering<'c> {
    graph: Graph,
    zones: &'c Zones,
    limits: &'c Limits,
    names_entries: bool,
    lowered: Map<(usize, Context), NodeId>,
}

impl Lowering<'_> {
    fn unit(&mut self, unit: &Unit, index: usize, around: Context) -> Result<NodeId, Error> {
        let mut ids = SmallVec::<[NodeId; 8]>::new();
        for ((id, node), context) in unit
            .tree
            .nodes
            .iter()
            .enumerate()
            .zip(contexts(unit, around))
        {
            let place = Place {
                text: index as u32,
                start: node.span.start as u32,
                end: node.span.end as u32,
            };
            let operands: Operands = node.operands.iter().map(|&operand| ids[operand]).collect();
            let keeps_starts = !context.mark.unwrap_or(!unit.traits[id].has_cron);
            ids.push(match &node.kind {
                Kind::Field { field, unit } => self.field(field, *unit, context, place),
                Kind::Overnight | Kind::Merge(_) | Kind::Zone(_) => operands[0],
                Kind::Sealed => self.merged(operands[0], place),
                Kind::Not => self.graph.add(ir::Kind::Not, operands, place),
                Kind::And => self
                    .graph
                    .add(ir::Kind::And { keeps_starts }, operands, place),
                Kind::Or => self
                    .graph
                    .add(ir::Kind::Or { keeps_starts }, operands, place),
                &Kind::For(reach) => {
                    let zone = context.zone.filter(|_| reach.uses_calendar());
                    let stretched =
                        self.graph
                            .add(ir::Kind::Stretch { zone, reach }, operands, place);
                    if context.mark == Some(false) {
                        stretched
                    } else {
                        self.merged(stretched, place)
                    }
                }
                Kind::Reference(_) => {
                    let target = unit.target(id);
                    let shared = self.lowered[&(target, context)];
                    if self.names_entries {
                        self.graph
                            .add(ir::Kind::Named(target as u32), [shared], place)
                    } else {
                        shared
                    }
                }
                &Kind::HoldsAt(wall) => {
                    let instant = instant_of(&self.zones.get(context.zone), wall);
                    let holds =
                        runnable(&self.graph, operands[0], self.zones, self.limits.program)?
                            .contains_millis(instant);
                    self.graph
                        .add(ir::Kind::Field(Field::Constant(holds)), [], place)
                }
                Kind::Firings(firings) => {
                    if let Some(cause) = &firings.if_never
                        && !is_ever(&runnable(
                            &self.graph,
                            operands[0],
                            self.zones,
                            self.limits.program,
                        )?)
                    {
                        return Err(unit.locate(
                            Fault::value(node.span.clone(), "this cron expression never fires")
                                .help(cause),
                        ));
                    }
                    self.firings(firings, operands[0], context, place)
                }
            });
        }
        Ok(ids[ids.len() - 1])
    }

    fn merged(&mut self, id: NodeId, place: Place) -> NodeId {
        if self.graph[id].has_cuts {
            self.graph.add(ir::Kind::Merge, [id], place)
        } else {
            id
        }
    }

    fn in_utc(&mut self, id: NodeId, zone: ZoneId, mode: ZoneMode, place: Place) -> NodeId {
        zone.map_or(id, |zone| {
            self.graph.add(ir::Kind::Zone { zone, mode }, [id], place)
        })
    }

    fn field(
        &mut self,
        field: &Field,
        unit: Option<Period>,
        context: Context,
        place: Place,
    ) -> NodeId {
        if context.mark == Some(false) {
            let whole = self.graph.add(ir::Kind::Field(field.clone()), [], place);
            let split = unit.map_or(whole, |unit| {
                self.graph.add(ir::Kind::Split(unit), [whole], place)
            });
            return self.in_utc(split, context.zone, ZoneMode::Keep, place);
        }
        let field = match field {
            Field::In(scale, ranges) if ranges.has_touching() => Field::In(*scale, ranges.merged()),
            other => other.clone(),
        };
        let whole = self.graph.add(ir::Kind::Field(field), [], place);
        let merged = self.merged(whole, place);
        self.in_utc(merged, context.zone, ZoneMode::Merge, place)
    }

    fn firings(
        &mut self,
        firings: &Firings,
        times: NodeId,
        context: Context,
        place: Place,
    ) -> NodeId {
        let separate = if firings.may_touch {
            self.graph
                .add(ir::Kind::Split(firings.unit), [times], place)
        } else {
            times
        };
        let mode = match firings.unit {
            _ if !firings.has_fixed_times => ZoneMode::Keep,
            Period::Second => ZoneMode::OnceSecond,
            _ => ZoneMode::OnceMinute,
        };
        let mut windows = self.in_utc(separate, context.zone, mode, place);
        if let Some(reach) = firings.reach {
            let zone = context.zone.filter(|_| reach.uses_calendar());
            windows = self
                .graph
                .add(ir::Kind::Stretch { zone, reach }, [windows], place);
        }
        if context.mark == Some(true) {
            self.merged(windows, place)
        } else {
            windows
        }
    }
}
