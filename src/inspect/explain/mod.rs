//! A schedule in English, and which of its parts hold at an instant.

mod fields;
mod prose;

use daymask_vm::raw::Limits;

use crate::ir::{Graph, Kind, lift, runnable, simplify};
use crate::link::link;
use crate::source::Source;
use crate::text::shortened;
use crate::time_point::TimePoint;
use crate::wall_clock::offset_at;
use crate::zones::Zones;
use crate::{MAX_MILLIS, MIN_MILLIS, Schedule};
use prose::Writer;

/// Each part is run on its own, so the depth bounds the work. No one reads further down.
const MAX_PART_DEPTH: usize = 24;

/// A part of a schedule, and whether it holds at the instant asked about.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Part {
    depth: usize,
    text: String,
    holds: bool,
}

impl Part {
    /// 0 for the whole schedule, and one more for each step down.
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// Its source text, shortened; or its meaning in English, if the source was stripped.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Whether it holds.
    pub fn holds(&self) -> bool {
        self.holds
    }
}

/// # Explaining
impl Schedule {
    /// The schedule in plain English, then a line for each library entry that it names. The wording
    /// may change between releases.
    ///
    /// ```
    /// let payday = daymask::compile("0 9 LW * * TZ:Europe/London")?;
    /// assert_eq!(payday.explain(), "At 09:00 on the last weekday of the month (Europe/London)");
    /// # Ok::<(), daymask::Error>(())
    /// ```
    pub fn explain(&self) -> String {
        let (graph, zones, source) = self.graph();
        Writer::new(&simplify(&graph), &zones, source).whole()
    }

    /// Why the schedule does or does not hold at an instant: the whole of it, then its parts, depth
    /// first.
    ///
    /// ```
    /// let office = daymask::compile("T[9..<17] AND WD[MON..FRI]")?;
    /// let parts = office.explain_at("2026-03-07T11:00:00Z".parse::<jiff::Timestamp>()?);
    /// assert_eq!((parts[2].text(), parts[2].holds()), ("WD[MON..FRI]", false));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn explain_at(&self, instant: impl TimePoint) -> Vec<Part> {
        let instant = instant.unix_millis().clamp(MIN_MILLIS - 1, MAX_MILLIS + 1);
        let (graph, zones, source) = self.graph();
        let mut writer = Writer::new(&graph, &zones, source);
        let (mut parts, mut is_opened) = (Vec::<Part>::new(), vec![false; graph.nodes.len()]);
        // Each node with its depth, the reading of its clock, and the place and text of the part
        // above it.
        let mut pending = vec![(graph.root, 0, instant, None)];
        while let Some((id, mut depth, mut reading, mut above)) = pending.pop() {
            let node = &graph[id];
            let text = source.map_or_else(
                || writer.phrase(id),
                |source| source.excerpt(node.place).into(),
            );
            let text = shortened(&text, 72);
            // A field and the zone or mark that is applied to it are one part.
            if above.as_ref() != Some(&(node.place, text.clone())) {
                let unlimited = Limits {
                    size: usize::MAX,
                    work: u64::MAX,
                };
                let holds = runnable(&graph, id, &zones, unlimited)
                    .is_ok_and(|program| program.contains_millis(reading));
                parts.push(Part {
                    depth,
                    text: text.clone(),
                    holds,
                });
                (depth, above) = (depth + 1, Some((node.place, text)));
            }
            if let Kind::Zone { zone, .. } = node.kind {
                reading += offset_at(&zones.get(Some(zone)), reading);
            }
            if depth < MAX_PART_DEPTH && !std::mem::replace(&mut is_opened[id], true) {
                pending.extend(
                    node.operands
                        .iter()
                        .rev()
                        .map(|&operand| (operand, depth, reading, above.clone())),
                );
            }
        }
        parts
    }

    /// The unsimplified graph of the source, with entries named; or else the graph of the code.
    fn graph(&self) -> (Graph, Zones, Option<&Source>) {
        if let Some((compiler, source)) = self.recompiler()
            && let Ok(linked) = link(&compiler, &source.texts[0].entry.expression, true)
        {
            return (linked.graph, linked.zones, Some(source));
        }
        let (image, mut zones) = (self.program().image(), Zones::default());
        zones.names.clone_from(&image.zones);
        zones.zones = (0..image.zones.len() as u32)
            .map(|index| self.program().zone(Some(index)).clone())
            .collect();
        (lift(image), zones, None)
    }
}
