//! A whole cron expression: its fields and its options.

use std::ops::Range;

use daymask_vm::raw::Period;

use super::days::Days;
use super::eod;
use super::fields::{Item, Items, Role};
use crate::error::Diagnostic;
use crate::field::{ALL_SIXTY, Field};
use crate::syntax::parsing::{LONG_LIST, Spanned};
use crate::syntax::tree::{Firings, Kind, NodeId, TreeBuilder};
use crate::text::{did_you_mean, quoted};

/// What stands between two spaces.
pub enum Part<'text> {
    Field(Items<'text>),
    Shortcut(&'text str),
    Weeks(Spanned<Items<'text>>),
    Zone(&'text str),
    LeadingZone(&'text str),
    End(&'text str),
    Suffix(&'text str),
    Label(&'text str),
}

const SHORTCUTS: [(&str, [&str; 6]); 7] = [
    ("@yearly", ["0", "0", "0", "1", "1", "*"]),
    ("@annually", ["0", "0", "0", "1", "1", "*"]),
    ("@monthly", ["0", "0", "0", "1", "*", "*"]),
    ("@weekly", ["0", "0", "0", "*", "*", "0"]),
    ("@daily", ["0", "0", "0", "*", "*", "*"]),
    ("@midnight", ["0", "0", "0", "*", "*", "*"]),
    ("@hourly", ["0", "0", "*", "*", "*", "*"]),
];

#[derive(Default)]
pub struct Line<'text> {
    fields: Vec<Spanned<Items<'text>>>,
    weeks: Option<Spanned<Items<'text>>>,
    zone: Option<Spanned<&'text str>>,
    end: Option<Spanned<&'text str>>,
    suffix: Option<Spanned<&'text str>>,
    label: Option<&'text str>,
}

/// Six fields and two options.
pub const USUAL_PARTS: usize = 8;

/// Stops long before a line of nothing but fields could fill the memory.
pub fn with_part<'text>(
    mut parts: Vec<Spanned<Part<'text>>>,
    next: Spanned<Part<'text>>,
) -> Result<Vec<Spanned<Part<'text>>>, Diagnostic> {
    if parts.len() == LONG_LIST {
        return Err(Diagnostic::syntax(
            next.span(),
            "a cron expression has 5, 6 or 7 fields, not thousands",
        ));
    }
    parts.push(next);
    Ok(parts)
}

/// The fields of a line, by role.
struct Fields<'l, 'text> {
    second: Option<&'l Spanned<Items<'text>>>,
    minute: &'l Spanned<Items<'text>>,
    hour: &'l Spanned<Items<'text>>,
    day: &'l Spanned<Items<'text>>,
    month: &'l Spanned<Items<'text>>,
    weekday: &'l Spanned<Items<'text>>,
    year: Option<&'l Spanned<Items<'text>>>,
}

impl<'text> Line<'text> {
    pub fn of(parts: Vec<Spanned<Part<'text>>>) -> Result<Line<'text>, Diagnostic> {
        let mut line = Line {
            fields: Vec::with_capacity(parts.len()),
            ..Line::default()
        };
        let mut fields_are_over = false;
        let mut follows_end = false;
        for (index, part) in parts.into_iter().enumerate() {
            let at = part.with(());
            let zone_name = |value: &'text str| Spanned {
                value,
                start: at.end - value.len(),
                end: at.end,
            };
            let is_option = !matches!(part.value, Part::Field(_) | Part::LeadingZone(_));
            let is_end = matches!(part.value, Part::End(_));
            match part.value {
                Part::Field(items) if !fields_are_over => line.fields.push(at.with(items)),
                Part::Shortcut(name) if line.fields.is_empty() => {
                    line.fields = shortcut(at.with(name))?
                }
                Part::LeadingZone(zone) if index == 0 => line.zone = Some(zone_name(zone)),
                Part::Zone(zone) => set_once(&mut line.zone, zone_name(zone), at)?,
                Part::Weeks(items) => set_once(&mut line.weeks, items, at)?,
                Part::End(amount) => set_once(&mut line.end, at.with(amount), at)?,
                Part::Suffix(word) if follows_end => line.suffix = Some(at.with(word)),
                Part::Label(label) if line.end.is_some() => set_once(&mut line.label, label, at)?,
                _ => {
                    let help = "the fields or a shortcut come first, then `WOY:`, `TZ:` and `EOD:` \
                                with its suffix and label";
                    return Err(Diagnostic::syntax(at.span(), "this is out of place").help(help));
                }
            }
            fields_are_over |= is_option;
            follows_end = is_end;
        }
        Ok(line)
    }

    pub fn lower(self, tree: &mut TreeBuilder<'_>, text: &str) -> Result<NodeId, Diagnostic> {
        let whole = text.len() - text.trim_start().len()..text.trim_end().len();
        let fields = self.by_role(whole.clone())?;
        let seconds = fields
            .second
            .map(|items| Role::Second.select(tree, items))
            .transpose()?;
        let minutes = Role::Minute.select(tree, fields.minute)?;
        let hours = Role::Hour.select(tree, fields.hour)?;
        let days = Days {
            day: Role::Day.select(tree, fields.day)?,
            month: Role::Month.select(tree, fields.month)?,
            weekday: Role::Weekday.select(tree, fields.weekday)?,
            year: fields
                .year
                .map(|items| Role::Year.select(tree, items))
                .transpose()?,
            week: self
                .weeks
                .as_ref()
                .map(|items| Role::Week.select(tree, items))
                .transpose()?,
        };
        if days.weekday.is_restricted {
            fields.warn_of_quartz_weekdays(tree, text);
        }

        let firings = Firings {
            unit: if seconds.is_some() {
                Period::Second
            } else {
                Period::Minute
            },
            may_touch: has_neighbours(seconds.as_ref().unwrap_or(&minutes).values.to_mask()),
            has_fixed_times: !minutes.begins_with_star && !hours.begins_with_star,
            reach: self
                .end
                .map(|amount| eod::reach(tree, amount, self.suffix))
                .transpose()?,
            label: self.label.map(String::from),
            if_never: days.if_none(),
        };
        let clock = Field::Clock {
            hours: hours.values.to_mask() as u32,
            minutes: minutes.values.to_mask(),
            seconds: seconds.map_or(ALL_SIXTY, |seconds| seconds.values.to_mask()),
        };
        let start = self.fields[0].start;
        let end = self.fields[self.fields.len() - 1].end;
        let mut conditions = vec![tree.field(clock, None, start..fields.hour.end)?];
        conditions.extend(days.conditions(tree)?);
        let times = tree.join(
            Kind::And,
            Spanned {
                value: conditions,
                start,
                end,
            },
        );
        let firings = tree.add(Kind::Firings(Box::new(firings)), [times], whole.clone());
        match self.zone {
            Some(zone) => tree.in_zone(zone, firings, whole),
            None => Ok(firings),
        }
    }

    fn by_role(&self, whole: Range<usize>) -> Result<Fields<'_, 'text>, Diagnostic> {
        let (second, rest) = match &self.fields[..] {
            [second, rest @ ..] if rest.len() >= 5 => (Some(second), rest),
            all => (None, all),
        };
        match rest {
            [minute, hour, day, month, weekday, year @ ..] if year.len() <= 1 => Ok(Fields {
                second,
                minute,
                hour,
                day,
                month,
                weekday,
                year: year.first(),
            }),
            _ => {
                let count = self.fields.len();
                let message = format_args!("a cron expression has 5, 6 or 7 fields, not {count}");
                let help = "they are minute, hour, day, month and weekday, with an optional second \
                            before and year after";
                Err(Diagnostic::syntax(whole, message).help(help))
            }
        }
    }
}

impl Fields<'_, '_> {
    /// Seconds and a `?` are how Quartz writes, and its weekdays have other numbers.
    fn warn_of_quartz_weekdays(&self, tree: &mut TreeBuilder<'_>, text: &str) {
        let is_like_quartz = self.second.is_some() && matches!(self.day.value[0].value, Item::Any);
        let is_number = |item: &str| item.starts_with(|c| ('1'..='7').contains(&c));
        if is_like_quartz && text[self.weekday.span()].split(',').any(is_number) {
            let message = "weekday 1 is Monday here, but Sunday in Quartz";
            let help = "if this comes from Quartz, where Monday is 2, write the days' names, such \
                        as `MON-FRI`";
            tree.warn(Diagnostic::value(self.weekday.span(), message).help(help));
        }
    }
}

fn set_once<T>(option: &mut Option<T>, value: T, at: Spanned<()>) -> Result<(), Diagnostic> {
    match option.replace(value) {
        Some(_) => Err(Diagnostic::syntax(at.span(), "this is given twice")),
        None => Ok(()),
    }
}

/// Whether two of sixty values follow each other, counting 59 and 0.
fn has_neighbours(mask: u64) -> bool {
    let rotated = mask << 1 | mask >> 59;
    mask & rotated != 0
}

fn shortcut(name: Spanned<&str>) -> Result<Vec<Spanned<Items<'static>>>, Diagnostic> {
    if name.value.eq_ignore_ascii_case("@reboot") {
        return Err(Diagnostic::value(
            name.span(),
            "`@reboot` is an event, not a time, so it never fires",
        ));
    }
    let Some((_, fields)) = SHORTCUTS
        .iter()
        .find(|(known, _)| known.eq_ignore_ascii_case(name.value))
    else {
        let all = "the shortcuts are @yearly, @annually, @monthly, @weekly, @daily, @midnight and \
                   @hourly";
        let help =
            did_you_mean(name.value, SHORTCUTS.map(|(known, _)| known)).unwrap_or(all.into());
        return Err(Diagnostic::syntax(
            name.span(),
            format_args!("unknown shortcut {}", quoted(name.value)),
        )
        .help(help));
    };
    let item = |field| match field {
        "*" => Item::All { step: None },
        value => Item::Range {
            first: name.with(value),
            last: None,
            step: None,
        },
    };
    Ok(fields
        .iter()
        .map(|&field| name.with(vec![name.with(item(field))]))
        .collect())
}
