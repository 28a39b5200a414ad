//! What each node has below it, through references too.

use daymask_vm::raw::{DayField, ListField};
use smallvec::SmallVec;

use super::Unit;
use crate::error::Fault;
use crate::ir::{Field, Scale};
use crate::syntax::Kind;
use crate::zones::ZoneId;

#[derive(Clone, Copy, Default)]
pub struct Traits {
    pub has_cron: bool,
    has_overnight_time: bool,
    has_day_field: bool,
    /// The one zone that all of it is in, whatever is around it.
    pub zone: Option<ZoneId>,
}

/// Returns the traits of each node, and the first overnight time that is cut off by a day field.
pub fn traits_of(unit: &Unit, units: &[Unit]) -> (SmallVec<[Traits; 4]>, Option<Fault>) {
    let (mut all, mut warning) = (SmallVec::<[Traits; 4]>::new(), None);
    for (id, node) in unit.tree.nodes.iter().enumerate() {
        let operands = || node.operands.iter().map(|&operand| all[operand]);
        let mut traits = operands().reduce(Traits::beside).unwrap_or_default();
        match &node.kind {
            Kind::Field {
                field: Field::In(scale, _),
                ..
            } => traits.has_day_field = is_day_field(*scale),
            Kind::Overnight => traits.has_overnight_time = true,
            Kind::Not => traits.has_overnight_time = false,
            Kind::Zone(zone) => traits.zone = Some(*zone),
            Kind::For(reach) => {
                let zone = traits.zone.filter(|_| !reach.uses_calendar());
                traits = Traits {
                    has_cron: traits.has_cron,
                    zone,
                    ..Traits::default()
                };
            }
            Kind::Firings(_) => {
                traits = Traits {
                    has_cron: true,
                    ..Traits::default()
                }
            }
            Kind::HoldsAt(_) => traits = Traits::default(),
            Kind::Sealed => traits.has_cron = false,
            Kind::Reference(_) => {
                let target = &units[unit.target(id)];
                traits = Traits {
                    zone: target.own_zone(),
                    ..target.traits[target.traits.len() - 1]
                };
            }
            Kind::And if traits.has_overnight_time && traits.has_day_field => {
                let day_fields = operands().filter(|operand| operand.has_day_field).count();
                if operands().any(|operand| {
                    operand.has_overnight_time && day_fields > usize::from(operand.has_day_field)
                }) {
                    let message = "an overnight time with a day field means that day's early hours and its late hours";
                    let help = "for a night that runs into the next day, write `FOR[8h](WD[FRI] AND T[22:00])`";
                    warning.get_or_insert(Fault::value(node.span.clone(), message).help(help));
                    traits.has_overnight_time = false;
                }
            }
            _ => {}
        }
        all.push(traits);
    }
    (all, warning)
}

impl Traits {
    fn beside(self, other: Traits) -> Traits {
        Traits {
            has_cron: self.has_cron || other.has_cron,
            has_overnight_time: self.has_overnight_time || other.has_overnight_time,
            has_day_field: self.has_day_field || other.has_day_field,
            zone: self.zone.filter(|_| self.zone == other.zone),
        }
    }
}

fn is_day_field(scale: Scale) -> bool {
    match scale {
        Scale::Day(field) => !matches!(
            field,
            DayField::Month | DayField::MonthLength | DayField::IsoWeek
        ),
        Scale::List(field) => matches!(field, ListField::Date | ListField::YearDay),
    }
}
