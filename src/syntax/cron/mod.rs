//! The `cron` language: JCRON.

mod days;
mod eod;
pub mod fields;
pub mod lexer;

use daymask_vm::raw::Period;

use super::{Firings, Kind, Spanned, TreeBuilder, parse_fault};
use crate::error::Fault;
use crate::ir::{ALL_SIXTY, Field, NodeId};
use crate::text::{WEEKDAYS, did_you_mean, number_of, quoted};
use days::Days;
use fields::{Item, Items, Role};

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unreachable_pub)]
    grammar,
    "/cron.rs"
);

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
struct Line<'text> {
    fields: Vec<Spanned<Items<'text>>>,
    weeks: Option<Spanned<Items<'text>>>,
    zone: Option<Spanned<&'text str>>,
    end: Option<Spanned<&'text str>>,
    suffix: Option<Spanned<&'text str>>,
    label: Option<&'text str>,
}

pub fn parse(tree: &mut TreeBuilder<'_>, text: &str) -> Result<NodeId, Fault> {
    let parts = grammar::LineParser::new()
        .parse(lexer::tokens(text))
        .map_err(|error| {
            let fault = parse_fault(error, text, describe);
            let is_bare_step = text.get(fault.span()) == Some("/")
                && !text[..fault.span().start].ends_with(|c: char| c.is_alphanumeric() || c == '/');
            fault.maybe_help(
                is_bare_step.then_some("a step follows `*`, a value or a range, as in `*/5`"),
            )
        });
    parts
        .and_then(Line::of)
        .and_then(|line| line.lower(tree, text))
        .map_err(|fault| attached_command(text).unwrap_or(fault))
}

fn describe(terminal: &str) -> Option<&'static str> {
    Some(match terminal {
        "number" => "a number",
        "name" => "a name",
        "space" => "a space",
        "*" | "," => return None,
        _ => "",
    })
}

/// The error for a line copied whole from a crontab.
fn attached_command(text: &str) -> Option<Fault> {
    let fields = if text.trim_start().starts_with('@') {
        1
    } else {
        5
    };
    let command = text.split_whitespace().nth(fields)?;
    let name = command.split(|c: char| !c.is_ascii_alphabetic()).next()?;
    let is_path = ["/", "./", "~/", "$"].iter().any(|lead| {
        command
            .strip_prefix(lead)
            .is_some_and(|rest| rest.starts_with(char::is_alphabetic))
    });
    let is_word = name.len() > 1
        && !command.contains([':', '=', '#'])
        && number_of(name.get(..3).unwrap_or(""), &WEEKDAYS).is_none();
    let start = command.as_ptr() as usize - text.as_ptr() as usize;
    let help = format!("keep only the schedule: {}", quoted(&text[..start]));
    (is_path || (is_word && !text[..start].contains(':'))).then(|| {
        Fault::syntax(
            start..text.trim_end().len(),
            "this looks like the command of a crontab line",
        )
        .help(help)
    })
}

impl<'text> Line<'text> {
    fn of(parts: Vec<Spanned<Part<'text>>>) -> Result<Line<'text>, Fault> {
        let (mut line, mut fields_are_over, mut follows_end) = (Line::default(), false, false);
        for (index, part) in parts.into_iter().enumerate() {
            let at = part.with(());
            let value_of = |value: &'text str| Spanned {
                value,
                start: at.end - value.len(),
                end: at.end,
            };
            let (is_option, is_end) = (
                !matches!(part.value, Part::Field(_) | Part::LeadingZone(_)),
                matches!(part.value, Part::End(_)),
            );
            let is_repeat = match part.value {
                Part::Field(items) if !fields_are_over => {
                    line.fields.push(at.with(items));
                    false
                }
                Part::Shortcut(name) if line.fields.is_empty() => {
                    line.fields = shortcut(at.with(name))?;
                    false
                }
                Part::LeadingZone(zone) if index == 0 => {
                    line.zone.replace(value_of(zone)).is_some()
                }
                Part::Zone(zone) => line.zone.replace(value_of(zone)).is_some(),
                Part::Weeks(items) => line.weeks.replace(items).is_some(),
                Part::End(amount) => line.end.replace(at.with(amount)).is_some(),
                Part::Suffix(word) if follows_end => line.suffix.replace(at.with(word)).is_some(),
                Part::Label(label) if line.end.is_some() => line.label.replace(label).is_some(),
                _ => {
                    let help = "the fields or a shortcut come first, then `WOY:`, `TZ:` and `EOD:` with its suffix and label";
                    return Err(Fault::syntax(at.span(), "this is out of place").help(help));
                }
            };
            if is_repeat {
                return Err(Fault::syntax(at.span(), "this is given twice"));
            }
            (fields_are_over, follows_end) = (fields_are_over || is_option, is_end);
        }
        Ok(line)
    }

    fn lower(self, tree: &mut TreeBuilder<'_>, text: &str) -> Result<NodeId, Fault> {
        let whole = text.len() - text.trim_start().len()..text.trim_end().len();
        let (second, [minute, hour, day, month, weekday], year) = match &self.fields[..] {
            [a, b, c, d, e] => (None, [a, b, c, d, e], None),
            [second, a, b, c, d, e, year @ ..] if year.len() <= 1 => {
                (Some(second), [a, b, c, d, e], year.first())
            }
            other => {
                let help = "they are minute, hour, day, month and weekday, with an optional second before and year after";
                let message = format_args!(
                    "a cron expression has 5, 6 or 7 fields, not {}",
                    other.len()
                );
                return Err(Fault::syntax(whole, message).help(help));
            }
        };
        let seconds = second
            .map(|items| Role::Second.select(tree, items))
            .transpose()?;
        let (minutes, hours) = (
            Role::Minute.select(tree, minute)?,
            Role::Hour.select(tree, hour)?,
        );
        let days = Days {
            day: Role::Day.select(tree, day)?,
            month: Role::Month.select(tree, month)?,
            weekday: Role::Weekday.select(tree, weekday)?,
            year: year
                .map(|items| Role::Year.select(tree, items))
                .transpose()?,
            week: self
                .weeks
                .map(|items| Role::Week.select(tree, &items))
                .transpose()?,
        };
        let has_weekday_number = text[weekday.span()]
            .split(',')
            .any(|item| item.starts_with(|c| ('1'..='7').contains(&c)));
        if second.is_some()
            && matches!(day.value[0].value, Item::Any)
            && has_weekday_number
            && days.weekday.is_restricted
        {
            let help = "if this comes from Quartz, where Monday is 2, write the days' names, such as `MON-FRI`";
            tree.warn(
                Fault::value(
                    weekday.span(),
                    "weekday 1 is Monday here, but Sunday in Quartz",
                )
                .help(help),
            );
        }

        let finest = seconds.as_ref().unwrap_or(&minutes).values.to_mask();
        let firings = Firings {
            unit: if second.is_some() {
                Period::Second
            } else {
                Period::Minute
            },
            may_touch: finest & (finest << 1 | finest >> 59) != 0,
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
        let mut conditions = vec![tree.field(clock, None, self.fields[0].start..hour.end)?];
        conditions.extend(days.conditions(tree)?);
        let end = self.fields[self.fields.len() - 1].end;
        let times = tree.join(
            Kind::And,
            Spanned {
                value: conditions,
                start: self.fields[0].start,
                end,
            },
        );
        let firings = tree.add(Kind::Firings(firings), [times], whole.clone());
        self.zone
            .map_or(Ok(firings), |zone| tree.in_zone(zone, firings, whole))
    }
}

fn shortcut(name: Spanned<&str>) -> Result<Vec<Spanned<Items<'static>>>, Fault> {
    if name.value.eq_ignore_ascii_case("@reboot") {
        return Err(Fault::value(
            name.span(),
            "`@reboot` is an event, not a time, so it never fires",
        ));
    }
    let Some((_, fields)) = SHORTCUTS
        .iter()
        .find(|(known, _)| known.eq_ignore_ascii_case(name.value))
    else {
        let all = "the shortcuts are @yearly, @annually, @monthly, @weekly, @daily, @midnight and @hourly";
        let help =
            did_you_mean(name.value, SHORTCUTS.map(|(known, _)| known)).unwrap_or(all.into());
        return Err(Fault::syntax(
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
