//! Makes one graph of an expression and the library entries that it uses.

mod gather;
mod lower;
mod traits;

pub use gather::{Unit, gather};

use crate::compiler::Compiler;
use crate::error::{Error, Warning};
use crate::ir::Graph;
use crate::source::Source;
use crate::syntax::Kind;
use crate::zones::{ZoneId, Zones};

pub struct Linked {
    pub graph: Graph,
    pub zones: Zones,
    pub home_zone: ZoneId,
    pub has_firings: bool,
    /// Without places, which come with the instructions.
    pub source: Source,
    pub warnings: Vec<Warning>,
}

/// With `names_entries`, each reference leaves a `Named` node.
pub fn link(compiler: &Compiler, expression: &str, names_entries: bool) -> Result<Linked, Error> {
    let mut zones = compiler.zones();
    let default_zone = compiler.default_zone(&mut zones)?;
    let (mut units, order) = gather(compiler, expression, &mut zones)?;
    let graph = lower::lower(
        &units,
        &order,
        default_zone,
        &zones,
        &compiler.limits,
        names_entries,
    )?;

    let (mut warnings, mut labels) = (Vec::new(), Vec::new());
    for unit in &mut units {
        let faults = std::mem::take(&mut unit.tree.warnings);
        warnings.extend(
            faults
                .into_iter()
                .map(|fault| unit.locate(fault).into_warning()),
        );
        labels.extend(unit.tree.nodes.iter().filter_map(|node| match &node.kind {
            Kind::Firings(firings) => firings.label.clone(),
            _ => None,
        }));
    }
    let (home_zone, has_firings) = (
        units[0].own_zone().unwrap_or(default_zone),
        units[0].is_cron,
    );
    let zone = default_zone.map(|index| zones.names[index as usize].clone());
    let source = Source {
        texts: units.into_iter().map(|unit| unit.text).collect(),
        zone,
        labels,
        places: Vec::new(),
    };
    Ok(Linked {
        graph,
        zones,
        home_zone,
        has_firings,
        source,
        warnings,
    })
}
