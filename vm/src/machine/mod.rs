//! The interpreter: one run evaluates a program for a block of days.

mod day_fields;
mod days;
mod fields;
mod profile;
mod store;
mod stretch;
mod value;
mod zoned;

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::ops::Range;

use bumpalo::Bump;
use bumpalo::collections::Vec as ArenaVec;

pub use days::{Days, Frame};
pub use profile::{Profile, Span, overlaps};
pub use store::{ProfileId, Store};
use value::Canvas;
pub use value::Value;

use crate::code::Code;
use crate::hash::{HASHER, Map};
use crate::op::Op;
use crate::operand::Period;
use crate::reach::{Reach, Ruler};
use crate::time::{BLOCK_DAYS, FIRST_BLOCK, MINUTE, Position, SECOND, SUPPORTED};
use crate::wire::{Reader, Wire};

/// Past this many spans (8 MiB), remembered profiles are dropped between blocks.
const MAX_STORE_WEIGHT: usize = 1 << 20;

/// What outlives a block, to save work on the next.
pub struct Machine {
    arena: Bump,
    memory: Memory,
}

struct Memory {
    store: Store,
    /// For a `STRETCH`, by offset, and a block: how far the windows from all earlier blocks reach.
    reached: Map<(u32, i32), i64>,
}

/// The stack after an instruction, as each value's profile on one day.
pub struct TraceStep {
    pub offset: usize,
    pub stack: Vec<Arc<Profile>>,
}

impl Machine {
    pub fn new() -> Machine {
        let memory = Memory {
            store: Store::new(),
            reached: Map::with_hasher(HASHER),
        };
        Machine {
            arena: Bump::with_capacity(900),
            memory,
        }
    }

    /// Whether starting afresh would cost more than keeping this machine does.
    pub fn is_worth_keeping(&self) -> bool {
        self.memory.store.weight() > 2048 || self.memory.reached.len() > 8
    }

    /// The windows of a block that lie in a supported range, with their starts marked.
    pub fn run(&mut self, code: &Code, block: i32, range: &Range<i64>) -> (Value<'_>, &Store) {
        let days = Frame::of(block).days();
        if days.end <= code.days.start || days.start >= code.days.end {
            return (Value::NEVER, &self.memory.store);
        }
        self.arena.reset();
        if self.memory.store.weight() > MAX_STORE_WEIGHT {
            self.memory.store = Store::new();
        }
        let value =
            Run::new(code, &self.arena, &mut self.memory, block).settled(code.main(), range);
        (value, &self.memory.store)
    }

    pub fn trace(&mut self, code: &Code, instant: i64) -> Vec<TraceStep> {
        let mut run = Run::new(
            code,
            &self.arena,
            &mut self.memory,
            Position::of(instant).block,
        );
        run.trace = Some((run.frame.index_of(instant), Vec::new()));
        run.evaluate(code.main());
        run.trace.map(|(_, steps)| steps).unwrap_or_default()
    }
}

/// The evaluation of one block.
struct Run<'a, 'm> {
    code: &'m Code,
    frame: Frame,
    arena: &'a Bump,
    memory: &'m mut Memory,
    stack: ArenaVec<'a, Value<'a>>,
    /// The values of the routines that have run.
    slots: Map<u32, Value<'a>>,
    trace: Option<(usize, Vec<TraceStep>)>,
}

impl<'a, 'm> Run<'a, 'm> {
    fn new(code: &'m Code, arena: &'a Bump, memory: &'m mut Memory, block: i32) -> Run<'a, 'm> {
        let (stack, slots) = (
            ArenaVec::with_capacity_in(4, arena),
            Map::with_hasher(HASHER),
        );
        Run {
            code,
            frame: Frame::of(block),
            arena,
            memory,
            stack,
            slots,
            trace: None,
        }
    }

    fn canvas(&mut self) -> Canvas<'a, '_> {
        Canvas {
            frame: self.frame,
            arena: self.arena,
            store: &mut self.memory.store,
        }
    }

    fn pop(&mut self) -> Value<'a> {
        self.stack.pop().expect("the verifier checked the stack")
    }

    fn settled(&mut self, routine: u32, range: &Range<i64>) -> Value<'a> {
        let value = self
            .slots
            .get(&routine)
            .copied()
            .unwrap_or_else(|| self.evaluate(routine));
        self.canvas().settle(value, range)
    }

    /// Calls go on a stack of their own, since a library may chain any number of references.
    fn evaluate(&mut self, mut routine: u32) -> Value<'a> {
        let code = self.code;
        let mut callers = ArenaVec::new_in(self.arena);
        let mut reader = code.reader(routine);
        loop {
            let offset = code.image.code.len() - reader.0.len();
            let value = match Op::take(&mut reader).expect("the verifier decoded the code") {
                Op::Return => {
                    let value = self.pop();
                    if routine != code.main() {
                        self.slots.insert(routine, value);
                    }
                    let Some((caller, call)) = callers.pop() else {
                        return value;
                    };
                    // Running the call again finds the slot filled.
                    (routine, reader) = (caller, Reader(&code.image.code[call..]));
                    continue;
                }
                Op::Call { routine: callee } => match self.slots.get(&callee) {
                    Some(&value) => value,
                    None => {
                        callers.push((routine, offset));
                        (routine, reader) = (callee, code.reader(callee));
                        continue;
                    }
                },
                Op::Stretch {
                    routine,
                    zone,
                    reach,
                } => self.stretch(offset as u32, routine, zone, reach),
                op => self.apply(op),
            };
            self.stack.push(value);
            if let Some((day, steps)) = &mut self.trace {
                let stack = self
                    .stack
                    .iter()
                    .map(|value| self.memory.store[value.profile_on(*day)].clone());
                steps.push(TraceStep {
                    offset,
                    stack: stack.collect(),
                });
            }
        }
    }

    /// Kept out of line so that nested stretches use little native stack.
    #[inline(never)]
    fn apply(&mut self, op: Op) -> Value<'a> {
        let mut operands = [Value::NEVER; 2];
        operands
            .iter_mut()
            .take(op.pops())
            .for_each(|operand| *operand = self.pop());
        let ([top, below], code) = (operands, self.code);
        let mut canvas = self.canvas();
        match op {
            Op::Never => Value::NEVER,
            Op::Always => Value::ALWAYS,
            Op::Days { field, mask } => {
                canvas.on_days(canvas.frame.masked(field, mask), ProfileId::FULL)
            }
            Op::List { field, list } => canvas.list(field, list, &code.image.lists[list as usize]),
            Op::Between { start, end } => {
                let profile = canvas.store.between(start, end);
                canvas.on_days(Days::ALL, profile)
            }
            Op::Clock {
                hours,
                minutes,
                seconds,
            } => canvas.clock(hours, minutes, seconds),
            Op::Every {
                anchor,
                period,
                length,
            } => canvas.every(anchor, period, length),
            Op::Not => canvas.map(top, Store::complement),
            Op::And | Op::AndKeep => canvas.intersect(below, top, op == Op::AndKeep),
            Op::Or | Op::OrKeep => canvas.unite(below, top, op == Op::OrKeep),
            Op::Merge => canvas.map(top, Store::merge),
            Op::Split { at: Period::Second } => {
                canvas.map(top, |store, id| store.split(id, SECOND as u32))
            }
            Op::Split { at: Period::Minute } => {
                canvas.map(top, |store, id| store.split(id, MINUTE as u32))
            }
            Op::Split { at } => canvas.open_on(top, canvas.frame.first_days(at)),
            Op::Zone { zone, mode } => canvas.leave_zone(top, code.zone(Some(zone)), mode),
            Op::Return | Op::Call { .. } | Op::Stretch { .. } => {
                unreachable!("`evaluate` runs these")
            }
        }
    }

    fn stretch(&mut self, offset: u32, routine: u32, zone: Option<u32>, reach: Reach) -> Value<'a> {
        let mut ruler = Ruler::new(reach, self.code.zone(zone));
        let mut reached = self.look_back(offset, routine, reach, &mut ruler);
        let starts = self.settled(routine, &SUPPORTED);
        let stretched = self.canvas().stretch(starts, &mut reached, &mut ruler);
        self.memory
            .reached
            .insert((offset, self.frame.block + 1), reached);
        stretched
    }

    /// How far the windows that start before this block reach. It walks back only until it finds
    /// the last start, a block that it has seen before, or one too early to matter.
    fn look_back(&mut self, offset: u32, routine: u32, reach: Reach, ruler: &mut Ruler<'_>) -> i64 {
        let here = self.frame.block;
        let longest = (reach.longest_days() + 3).div_ceil(BLOCK_DAYS as u64) as i32;
        // Going twice as far as needed answers for the nearer half too, which a backward search
        // asks next.
        let horizon = (here - (2 * longest - 1)).max(FIRST_BLOCK);
        let (mut arena, mut reached) = (Bump::new(), i64::MIN);
        let (mut block, mut last_with_start) = (here, None);
        let first_answered = loop {
            if let Some(&known) = self.memory.reached.get(&(offset, block)) {
                reached = reached.max(known);
                break last_with_start.unwrap_or(block) + 1;
            }
            if block <= horizon && last_with_start.is_none() {
                break if block <= FIRST_BLOCK {
                    block
                } else {
                    block + longest
                };
            }
            block -= 1;
            arena.reset();
            let starts =
                Run::new(self.code, &arena, self.memory, block).settled(routine, &SUPPORTED);
            let latest = stretch::latest_end(starts, Frame::of(block), &self.memory.store, ruler);
            reached = reached.max(latest.map_or(i64::MIN, |(end, _)| end));
            match (last_with_start, latest) {
                (Some(later), _) => break later + 1,
                (None, Some((_, day))) if day >= stretch::DISORDER_DAYS => break block + 1,
                (None, _) => last_with_start = latest.map(|_| block),
            }
        };
        self.memory
            .reached
            .extend((first_answered..=here).map(|block| ((offset, block), reached)));
        reached
    }
}
