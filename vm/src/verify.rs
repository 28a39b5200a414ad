//! Checks a program once, so that running it needs no checks and has a known cost.

use alloc::vec::Vec;
use core::ops::Range;

use crate::calendar::CivilDate;
use crate::error::{LoadError, LoadErrorKind};
use crate::format::Image;
use crate::machine::FRAME_DAYS;
use crate::op::{ListField, Op, Period, ZoneMode};
use crate::reach::Reach;
use crate::time::{BLOCK_DAYS, DAY, DAY_U32, FIRST_BLOCK, LAST_BLOCK, MINUTE, SECOND};
use crate::wire::{Reader, Wire};
use crate::{HASHER, Map};

/// `STRETCH` is the one instruction that recurses on the native stack.
const MAX_STRETCH_DEPTH: u8 = 64;
const ALL_DAYS: (i64, i64) = (i32::MIN as i64, i32::MAX as i64);
const FRAME: u64 = FRAME_DAYS as u64;

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub size: usize,
    pub work: u64,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits { size: 64 << 20, work: 1 << 30 }
    }
}

/// Upper bounds on a value, for any block.
#[derive(Clone, Copy, Default)]
struct Shape {
    classes: u64,
    /// In one profile.
    spans: u64,
    /// To compute the value for one block, counting a shared routine at each use.
    work: u64,
    /// How many blocks back its stretches may look, one through another.
    lookback: u64,
    stretch_depth: u8,
    /// Only the days of the block itself are known, not the margins that `ZONE` reads.
    is_utc: bool,
    /// It is empty before the first of these days, and from the second on.
    days: (i64, i64),
}

/// Returns the offset of each routine, and days outside which the program has no window.
pub fn verify(image: &Image, limits: Limits) -> Result<(Vec<u32>, Range<i64>), LoadError> {
    let size_limit = limits.size.min(u32::MAX as usize);
    if image.size() > size_limit {
        return Err(over_limit("program size", image.size() as u64, size_limit as u64));
    }
    if let Some(index) = image.lists.iter().position(|list| !is_sorted(list)) {
        return Err(LoadError::invalid(format_args!("list {index} is empty or out of order")));
    }
    if image.home_zone.is_some_and(|zone| zone as usize >= image.zones.len()) {
        return Err(LoadError::invalid("its home zone is not in the pool"));
    }

    let mut verifier = Verifier {
        image,
        stack: Vec::new(),
        routines: Vec::new(),
        crowding: Map::with_hasher(HASHER),
        work: 0,
        stretched_work: 0,
    };
    let mut reader = Reader(&image.code);
    let (mut entries, mut entry) = (Vec::new(), 0);
    while !reader.0.is_empty() {
        let offset = image.code.len() - reader.0.len();
        let at_offset = |cause| LoadError::invalid(format_args!("{cause} at offset {offset}"));
        let op = Op::take(&mut reader).ok_or_else(|| at_offset("unknown or incomplete instruction"))?;
        verifier.step(op).map_err(at_offset)?;
        if op == Op::Return {
            entries.push(entry as u32);
            entry = offset + 1;
        }
    }
    let Some(main) = verifier.routines.last().filter(|_| entry == image.code.len()) else {
        return Err(LoadError::invalid("its code does not end with RETURN"));
    };
    if main.stretch_depth > MAX_STRETCH_DEPTH {
        return Err(over_limit("nested FOR", main.stretch_depth.into(), MAX_STRETCH_DEPTH.into()));
    }
    let work = verifier.work.saturating_add(verifier.stretched_work.saturating_mul(main.lookback));
    if work > limits.work {
        return Err(over_limit("work", work, limits.work));
    }
    Ok((entries, main.days.0..main.days.1))
}

fn over_limit(name: &str, found: u64, limit: u64) -> LoadError {
    let message = format_args!("the {name} limit is {limit}, and this schedule needs {found}");
    LoadError::new(LoadErrorKind::LimitExceeded, message)
}

fn is_sorted(list: &[Range<i64>]) -> bool {
    !list.is_empty()
        && list.iter().all(|range| range.start < range.end)
        && list.windows(2).all(|pair| pair[0].end <= pair[1].start)
}

type Verdict<T> = Result<T, &'static str>;

fn require(holds: bool, otherwise: &'static str) -> Verdict<()> {
    if holds { Ok(()) } else { Err(otherwise) }
}

fn require_mask(mask: u64, domain: Range<i64>) -> Verdict<()> {
    require(
        mask >> domain.end == 0 && mask & ((1 << domain.start) - 1) == 0,
        "a mask has a bit outside its field",
    )
}

struct Verifier<'a> {
    image: &'a Image,
    stack: Vec<Shape>,
    routines: Vec<Shape>,
    /// By list, since many instructions may name the same long one.
    crowding: Map<u32, u64>,
    /// To run every instruction once.
    work: u64,
    /// To run the routine of every `STRETCH` once.
    stretched_work: u64,
}

impl Verifier<'_> {
    fn step(&mut self, op: Op) -> Verdict<()> {
        let mut operands = [Shape::default(); 2];
        for operand in operands.iter_mut().take(op.pops()) {
            *operand = self.stack.pop().ok_or("the stack runs empty")?;
        }
        let [top, below] = operands;
        let leaf = |classes, spans| Shape { classes, spans, days: ALL_DAYS, ..Shape::default() };
        let mut shape = match op {
            Op::Return => {
                self.routines.push(top);
                return require(self.stack.is_empty(), "a routine leaves more than one value");
            }
            Op::Call { routine } => {
                self.stack.push(self.routine(routine)?);
                return Ok(());
            }
            Op::Never | Op::Always => leaf(1, 1),
            Op::Days { field, mask } => require_mask(mask, field.domain()).map(|()| leaf(2, 1))?,
            Op::List { field, list } => {
                let ranges = self.image.lists.get(list as usize).ok_or("a list is not in the pool")?;
                let (domain, count) = (field.domain(), ranges.len() as u64);
                let (start, end) = (ranges[0].start, ranges[ranges.len() - 1].end);
                require(domain.start <= start && end <= domain.end, "a list has a value outside its field")?;
                let new_year = |year| CivilDate::new_year(year).to_day();
                match field {
                    ListField::Time => leaf(1, count),
                    ListField::DateTime => Shape {
                        days: (start.div_euclid(DAY), end.div_euclid(DAY) + 1),
                        ..leaf(2 * count + 3, self.most_in_a_day(list))
                    },
                    ListField::Date => Shape { days: (start, end), ..leaf(3, 1) },
                    ListField::Year => Shape { days: (new_year(start), new_year(end)), ..leaf(2, 1) },
                    ListField::YearDay => leaf(2, count),
                }
            }
            Op::Between { start, end } => {
                require(start < end && end <= DAY_U32, "a span is empty or leaves its day")
                    .map(|()| leaf(1, 1))?
            }
            Op::Clock { hours, minutes, seconds } => {
                require_mask(hours.into(), 0..24)?;
                require_mask(minutes | seconds, 0..60)?;
                let runs_in_a_minute = (seconds & !(seconds << 1)).count_ones();
                leaf(1, (hours.count_ones() * minutes.count_ones() * runs_in_a_minute).into())
            }
            Op::Every { anchor, period, length } => {
                require(ListField::DateTime.domain().contains(&anchor), "an anchor is outside the calendar")?;
                let fits = (MINUTE..=Reach::MAX_DAYS as i64 * DAY).contains(&period)
                    && (1..=period).contains(&length);
                require(fits, "a period or its length is out of range")?;
                leaf(FRAME, (DAY / period) as u64 + 2)
            }
            Op::Not => Shape { spans: top.spans + 1, days: ALL_DAYS, ..top },
            Op::Merge => top,
            Op::Split { at: Period::Second } => Shape { spans: top.spans + (DAY / SECOND) as u64, ..top },
            Op::Split { at: Period::Minute } => Shape { spans: top.spans + (DAY / MINUTE) as u64, ..top },
            Op::Split { .. } => Shape { classes: top.classes * 2, ..top },
            Op::And | Op::Or | Op::AndKeep | Op::OrKeep => Shape {
                classes: top.classes * below.classes * if op == Op::OrKeep { 4 } else { 1 },
                spans: top.spans + below.spans,
                work: top.work.saturating_add(below.work),
                lookback: top.lookback.max(below.lookback),
                stretch_depth: top.stretch_depth.max(below.stretch_depth),
                is_utc: top.is_utc || below.is_utc,
                days: match op {
                    Op::And | Op::AndKeep => (top.days.0.max(below.days.0), top.days.1.min(below.days.1)),
                    _ => (top.days.0.min(below.days.0), top.days.1.max(below.days.1)),
                },
            },
            Op::Zone { zone, mode } => {
                self.require_zone(zone)?;
                require(!top.is_utc, "ZONE is given a value that is already in UTC")?;
                let starts = if mode == ZoneMode::Merge { 1 } else { 2 };
                let (classes, days) = (top.classes.pow(2) * 2 * starts + 4, (top.days.0 - 4, top.days.1 + 4));
                Shape { classes, spans: top.spans * 2 + 2, is_utc: true, days, ..top }
            }
            Op::Stretch { routine, zone, reach } => {
                zone.map_or(Ok(()), |zone| self.require_zone(zone))?;
                require(reach.is_valid(), "a stretch has no length, or one out of range")?;
                self.stretch(self.routine(routine)?, reach)
            }
        };
        shape.classes = shape.classes.min(FRAME);
        shape.spans = shape.spans.min(DAY as u64);
        // Each class costs its spans, its bitset, and a search among the other classes.
        let work = shape.classes * (shape.spans + 8 + shape.classes / 8);
        shape.work = shape.work.saturating_add(work);
        self.work = self.work.saturating_add(work);
        self.stack.push(shape);
        Ok(())
    }

    fn stretch(&mut self, starts: Shape, reach: Reach) -> Shape {
        self.stretched_work =
            self.stretched_work.saturating_add(starts.work.min(self.work) + BLOCK_DAYS as u64);
        let lookback = starts.lookback + (reach.longest_days() + 3).div_ceil(BLOCK_DAYS as u64);
        Shape {
            classes: starts.classes.pow(2) * 2 + 4,
            spans: starts.spans + 1,
            work: starts.work,
            lookback: lookback.min((LAST_BLOCK - FIRST_BLOCK) as u64),
            stretch_depth: starts.stretch_depth.saturating_add(1),
            is_utc: true,
            days: (starts.days.0, starts.days.1 + reach.longest_days() as i64 + 3),
        }
    }

    fn most_in_a_day(&mut self, list: u32) -> u64 {
        *self.crowding.entry(list).or_insert_with(|| most_in_a_day(&self.image.lists[list as usize]))
    }

    fn routine(&self, index: u32) -> Verdict<Shape> {
        self.routines.get(index as usize).copied().ok_or("a routine is used before it is defined")
    }

    fn require_zone(&self, index: u32) -> Verdict<()> {
        require((index as usize) < self.image.zones.len(), "a zone is not in the pool")
    }
}

/// At least as many as overlap any one day, and less than twice that.
fn most_in_a_day(ranges: &[Range<i64>]) -> u64 {
    let mut bound = 1;
    while ranges.windows(bound + 1).any(|run| run[bound].start - run[0].end < DAY) {
        bound *= 2;
    }
    bound as u64
}
