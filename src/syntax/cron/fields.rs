//! The values that one cron field selects.

use std::ops::{Range, RangeInclusive};

use daymask_vm::raw::DayField;

use crate::error::Diagnostic;
use crate::ranges::Ranges;
use crate::syntax::parsing::{Spanned, bounded, integer};
use crate::syntax::tree::TreeBuilder;
use crate::text::{MONTHS, WEEKDAYS, did_you_mean, number_of, quoted};

type Word<'text> = Spanned<&'text str>;
pub type Items<'text> = Vec<Spanned<Item<'text>>>;

#[derive(Clone, Copy)]
pub enum Item<'text> {
    /// `?`
    Any,
    /// `*`
    All { step: Option<Word<'text>> },
    Range {
        first: Word<'text>,
        last: Option<Word<'text>>,
        step: Option<Word<'text>>,
    },
    /// `L`, `L-3`, `LW`, `L-3W`
    LastDay {
        before: Option<Word<'text>>,
        nearest_weekday: bool,
    },
    /// `15W`
    NearestWeekday(Word<'text>),
    /// `5L`
    LastOf(Word<'text>),
    /// `5#2`
    Nth {
        weekday: Word<'text>,
        nth: Word<'text>,
    },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Second,
    Minute,
    Hour,
    Day,
    Month,
    Weekday,
    Year,
    Week,
}

/// A day that no plain value can name: a value of a field, on one weekday or on any.
pub struct Special {
    pub field: DayField,
    pub value: i64,
    pub weekday: Option<i64>,
    pub span: Range<usize>,
}

pub struct Selection {
    /// Weekdays are 1 to 7 here.
    pub values: Ranges,
    pub specials: Vec<Special>,
    pub begins_with_star: bool,
    /// Whether it leaves anything out.
    pub is_restricted: bool,
    pub span: Range<usize>,
}

/// The values of a field: those below 64 as bits, and years as flags.
#[derive(Default)]
struct Chosen {
    small: u64,
    years: Vec<bool>,
}

impl Chosen {
    fn add(&mut self, range: RangeInclusive<i64>, step: usize) {
        let (&first, &last) = (range.start(), range.end());
        if last >= 64 {
            self.years
                .resize(self.years.len().max(last as usize + 1), false);
            range
                .step_by(step)
                .for_each(|year| self.years[year as usize] = true);
        } else if step == 1 {
            self.small |= (2 << last) - (1 << first);
        } else {
            range
                .step_by(step)
                .for_each(|value| self.small |= 1 << value);
        }
    }

    fn into_ranges(self) -> Ranges {
        if self.years.is_empty() {
            return Ranges::of_mask(self.small);
        }
        Ranges::of_values(
            (0..)
                .zip(self.years)
                .filter_map(|(year, is_chosen)| is_chosen.then_some(year)),
        )
    }
}

impl Role {
    fn rules(self) -> (&'static str, RangeInclusive<i64>, &'static [&'static str]) {
        match self {
            Role::Second => ("a second", 0..=59, &[]),
            Role::Minute => ("a minute", 0..=59, &[]),
            Role::Hour => ("an hour", 0..=23, &[]),
            Role::Day => ("a day of the month", 1..=31, &[]),
            Role::Month => ("a month", 1..=12, &MONTHS),
            Role::Weekday => ("a weekday", 0..=7, &WEEKDAYS),
            Role::Year => ("a year", 1970..=3000, &[]),
            Role::Week => ("a week", 1..=53, &[]),
        }
    }

    pub fn select(
        self,
        tree: &mut TreeBuilder<'_>,
        items: &Spanned<Items<'_>>,
    ) -> Result<Selection, Diagnostic> {
        let (_, domain, _) = self.rules();
        let mut chosen = Chosen::default();
        let mut specials = Vec::new();
        let mut has_bare_star = false;
        for item in &items.value {
            let (range, step) = match item.value {
                Item::Any
                    if matches!(self, Role::Day | Role::Weekday) && items.value.len() == 1 =>
                {
                    (domain.clone(), None)
                }
                Item::Any => {
                    return Err(Diagnostic::syntax(
                        item.span(),
                        "`?` stands alone, as the day or the weekday",
                    )
                    .help("write `*`"));
                }
                Item::All { step } => (domain.clone(), step),
                Item::Range { first, last, step } => {
                    (self.range(first, last, step.is_some(), item.span())?, step)
                }
                _ => {
                    specials.push(self.special(item)?);
                    continue;
                }
            };
            has_bare_star |= matches!(item.value, Item::All { step: None });
            let step = step.map_or(Ok(1), |step| self.step(tree, step))?;
            chosen.add(range, step);
        }
        if self == Role::Weekday {
            // Sunday is 0 or 7.
            chosen.small = (chosen.small | chosen.small << 7) & 0b1111_1110;
        }
        let values = chosen.into_ranges();
        let everything = i64::from(self == Role::Weekday) + domain.start()..domain.end() + 1;
        // A year field of `*` goes on past 3000.
        let is_restricted =
            !has_bare_star && (self == Role::Year || values.first() != Some(&everything));
        let begins_with_star = matches!(items.value[0].value, Item::Any | Item::All { .. });
        Ok(Selection {
            values,
            specials,
            begins_with_star,
            is_restricted,
            span: items.span(),
        })
    }

    fn canonical(self, value: i64) -> i64 {
        if self == Role::Weekday && value == 0 {
            7
        } else {
            value
        }
    }

    fn value(self, word: Word<'_>) -> Result<i64, Diagnostic> {
        let (noun, domain, names) = self.rules();
        if word.value.starts_with(|c: char| c.is_ascii_digit()) {
            let help = match (self, integer(word.value)) {
                (Role::Hour, 24) => Some("midnight is hour 0"),
                (Role::Second | Role::Minute, 60) => Some("count from 0"),
                (Role::Weekday, _) => Some(
                    "Sunday is 0 or 7 and Monday is 1, one less than in Quartz; names such as \
                     `MON` are the same in both",
                ),
                (Role::Day | Role::Month, 0) => Some(
                    "count from 1; with five fields the first is the minute, with six the second",
                ),
                _ => None,
            };
            return bounded(word, domain, noun).map_err(|diagnostic| diagnostic.maybe_help(help));
        }
        let number = number_of(word.value, names).ok_or_else(|| {
            Diagnostic::value(
                word.span(),
                format_args!("{} is not {noun}", quoted(word.value)),
            )
            .maybe_help(did_you_mean(
                word.value,
                names.iter().map(|name| name[..3].to_uppercase()),
            ))
        })?;
        Ok(if self == Role::Weekday {
            number % 7
        } else {
            number
        })
    }

    fn range(
        self,
        first: Word<'_>,
        last: Option<Word<'_>>,
        has_step: bool,
        span: Range<usize>,
    ) -> Result<RangeInclusive<i64>, Diagnostic> {
        let (start, domain) = (self.value(first)?, self.rules().1);
        let Some(last) = last else {
            return Ok(start..=if has_step { *domain.end() } else { start });
        };
        let end = self.value(last)?;
        let end = if start > 0 { self.canonical(end) } else { end };
        if start <= end {
            return Ok(start..=end);
        }
        let part = |from: i64, to: i64| {
            if from >= to {
                from.to_string()
            } else {
                format!("{from}-{to}")
            }
        };
        let highest = if self == Role::Weekday {
            6
        } else {
            *domain.end()
        };
        let help = match self {
            Role::Year => format!("write `{end}-{start}`"),
            _ => format!(
                "list both parts: `{},{}`",
                part(start, highest),
                part(*domain.start(), end)
            ),
        };
        Err(Diagnostic::value(span, "this range ends before it starts").help(help))
    }

    fn step(self, tree: &mut TreeBuilder<'_>, step: Word<'_>) -> Result<usize, Diagnostic> {
        let (count, size) = (self.rules().1.count() as i64, integer(step.value));
        if size == 0 {
            return Err(Diagnostic::value(step.span(), "a step must be at least 1"));
        }
        if size > count {
            let help = "a step starts again each time its field does; for a true interval use \
                        `EVERY[90min from 2026-01-01T00:00]`";
            tree.warn(
                Diagnostic::value(
                    step.span(),
                    "this step is larger than its field, so only the first value is used",
                )
                .help(help),
            );
        }
        Ok(size.min(count) as usize)
    }

    fn special(self, item: &Spanned<Item<'_>>) -> Result<Special, Diagnostic> {
        let special = |field, value, weekday| {
            Ok(Special {
                field,
                value,
                weekday,
                span: item.span(),
            })
        };
        let weekday_of = |word| self.value(word).map(|day| Some(self.canonical(day)));
        let misplaced = |message| Err(Diagnostic::syntax(item.span(), message));
        match (self, item.value) {
            (
                Role::Day,
                Item::LastDay {
                    before,
                    nearest_weekday,
                },
            ) => {
                let field = if nearest_weekday {
                    DayField::NearestWeekdayFromEnd
                } else {
                    DayField::MonthDayFromEnd
                };
                special(
                    field,
                    1 + before
                        .map_or(Ok(0), |days| bounded(days, 0..=30, "the number after `L-`"))?,
                    None,
                )
            }
            (Role::Day, Item::NearestWeekday(day)) => {
                special(DayField::NearestWeekday, self.value(day)?, None)
            }
            (Role::Weekday, Item::LastOf(weekday)) => {
                special(DayField::NthFromEnd, 1, weekday_of(weekday)?)
            }
            (Role::Weekday, Item::Nth { weekday, nth }) => special(
                DayField::Nth,
                bounded(nth, 1..=5, "the number after `#`")?,
                weekday_of(weekday)?,
            ),
            (Role::Weekday, Item::LastDay { .. }) => {
                misplaced("as the weekday, `L` follows a day: `FRIL` is the month's last Friday")
            }
            (_, Item::LastDay { .. }) => misplaced("`L` belongs in the day or the weekday field"),
            (_, Item::NearestWeekday(_)) => misplaced("`W` belongs in the day-of-month field"),
            _ => misplaced("this picks a weekday of the month, so it belongs in the weekday field"),
        }
    }
}
