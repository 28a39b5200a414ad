//! Parses an expression and every entry that it leads to, each once.

use smallvec::SmallVec;

use super::traits::{Traits, traits_of};
use crate::compiler::Compiler;
use crate::error::{Error, ErrorKind, Fault};
use crate::ir::{NodeId, Operands};
use crate::library::Entry;
use crate::source::Text;
use crate::syntax::{self, Dialect, Kind, Node, Tree};
use crate::zones::{ZoneId, Zones};
use crate::{HASHER, Map};

/// One parsed text.
pub struct Unit {
    pub text: Text,
    pub tree: Tree,
    /// The zone of its library entry.
    pub zone: Option<ZoneId>,
    /// The unit that each reference leads to, in the order of the nodes.
    pub targets: Vec<(NodeId, usize)>,
    /// Whether it is a cron expression, or the bare id of one.
    pub is_cron: bool,
    pub(super) traits: SmallVec<[Traits; 4]>,
}

impl Unit {
    pub fn locate(&self, fault: Fault) -> Error {
        fault.in_expression(&self.text.entry.expression, self.text.id.as_deref())
    }

    pub fn target(&self, reference: NodeId) -> usize {
        self.targets[self.targets.partition_point(|&(node, _)| node < reference)].1
    }

    /// The one zone that all of it is in, whatever is around it.
    pub fn own_zone(&self) -> Option<ZoneId> {
        self.traits.last()?.zone.or(self.zone)
    }
}

/// Returns the units, the expression's first, and an order in which each follows those that it
/// refers to.
pub fn gather(
    compiler: &Compiler,
    expression: &str,
    zones: &mut Zones,
) -> Result<(Vec<Unit>, SmallVec<[usize; 2]>), Error> {
    let mut total = 0;
    let mut parse = |id: Option<&str>, entry: Entry| {
        total += entry.expression.len();
        compiler.limits.check_source(total)?;
        parse_unit(
            compiler,
            Text {
                id: id.map(String::from),
                entry,
            },
            zones,
        )
    };
    let mut units = vec![parse(
        None,
        Entry {
            dialect: compiler.dialect,
            ..Entry::new(expression)
        },
    )?];
    let (mut order, mut by_id) = (SmallVec::new(), Map::<String, usize>::with_hasher(HASHER));
    // The chain of references being followed, each unit with the next node to look at.
    let mut chain: SmallVec<[(usize, NodeId); 2]> = SmallVec::from_slice(&[(0, 0)]);
    while let Some(&(index, from)) = chain.last() {
        let next = units[index]
            .tree
            .nodes
            .iter()
            .enumerate()
            .skip(from)
            .find_map(|(at, node)| match &node.kind {
                Kind::Reference(id) => Some((at, id.clone(), node.span.clone())),
                _ => None,
            });
        let Some((node, id, span)) = next else {
            finish(&mut units, index);
            order.push(index);
            chain.pop();
            continue;
        };
        let depth = chain.len() - 1;
        chain[depth].1 = node + 1;
        let refuse = |fault: Fault| {
            let ids: Vec<&str> = chain
                .iter()
                .filter_map(|&(unit, _)| units[unit].text.id.as_deref())
                .chain([&*id])
                .collect();
            let shown = if ids.len() > 12 {
                [&ids[..6], &["…"], &ids[ids.len() - 6..]].concat()
            } else {
                ids
            };
            units[index].locate(if depth == 0 {
                fault
            } else {
                fault.note(format_args!("the chain is {}", shown.join(" -> ")))
            })
        };
        let target = match by_id.get(&id) {
            Some(&known) if units[known].traits.is_empty() => {
                return Err(refuse(Fault::new(
                    ErrorKind::Cycle,
                    span,
                    format_args!("`{id}` refers to itself"),
                )));
            }
            Some(&known) => known,
            None => {
                let entry = compiler.entry(&id, span).map_err(refuse)?;
                units.push(parse(Some(&id), entry.clone())?);
                by_id.insert(id, units.len() - 1);
                chain.push((units.len() - 1, 0));
                units.len() - 1
            }
        };
        units[index].targets.push((node, target));
    }
    Ok((units, order))
}

fn parse_unit(compiler: &Compiler, mut text: Text, zones: &mut Zones) -> Result<Unit, Error> {
    let Text { id, entry } = &text;
    if let Some(error) = &entry.unreadable {
        return Err(error.clone());
    }
    let zone = entry.zone.as_ref().map(|name| {
        zones.resolve(name, 0..name.len()).map_err(|fault| {
            fault.in_text(
                name,
                &format!("the zone of {}", id.as_deref().unwrap_or("")),
            )
        })
    });
    let zone = zone.transpose()?;
    let word = entry.expression.trim();
    let is_bare_id = Some(word) != id.as_deref() && compiler.has_entry(word);
    let tree = if is_bare_id {
        let node = Node {
            kind: Kind::Reference(word.into()),
            operands: Operands::new(),
            span: 0..entry.expression.len(),
        };
        Tree {
            dialect: Dialect::Ptw,
            nodes: vec![node],
            warnings: Vec::new(),
        }
    } else {
        let parsed = syntax::parse(&entry.expression, entry.dialect, zones, &compiler.limits);
        parsed.map_err(|fault| {
            let indent = entry.expression.len() - entry.expression.trim_start().len();
            compiler
                .misspelt_id(word)
                .map_or(fault, |fault| fault.shifted(indent))
                .in_expression(&entry.expression, id.as_deref())
        })?
    };
    text.entry.dialect = (!is_bare_id).then_some(tree.dialect);
    Ok(Unit {
        text,
        tree,
        zone,
        targets: Vec::new(),
        is_cron: false,
        traits: SmallVec::new(),
    })
}

/// Works out what depends on the unit's targets, which are finished.
fn finish(units: &mut [Unit], index: usize) {
    let (traits, warnings) = traits_of(&units[index], units);
    let is_cron = match units[index].text.entry.dialect {
        Some(dialect) => dialect == Dialect::Cron,
        None => units[units[index].target(0)].is_cron,
    };
    let unit = &mut units[index];
    (unit.traits, unit.is_cron) = (traits, is_cron);
    unit.tree.warnings.extend(warnings);
}
