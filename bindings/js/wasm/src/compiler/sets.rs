//! Many schedules, asked together. Positions in a set cross as floats.

use std::cell::RefCell;

use daymask::{ScheduleSet, SetMatches};

use super::results::schedule;
use crate::handles::Handles;
use crate::{STATE, millis};

thread_local! {
    static SETS: RefCell<Handles<ScheduleSet>> = RefCell::default();
}

/// The floats are the schedules' handles.
#[unsafe(no_mangle)]
extern "C" fn set_new() -> usize {
    let handles = STATE.with_borrow_mut(|state| std::mem::take(&mut state.floats));
    let set = handles
        .into_iter()
        .map(|handle| schedule(handle as usize))
        .collect();
    SETS.with_borrow_mut(|sets| sets.add(set))
}

#[unsafe(no_mangle)]
extern "C" fn set_release(handle: usize) {
    SETS.with_borrow_mut(|sets| sets.release(handle));
}

/// Leaves the positions in the floats, and returns how many there are.
#[unsafe(no_mangle)]
extern "C" fn set_matches(handle: usize, time: f64) -> usize {
    let found = SETS.with_borrow(|sets| sets.get(handle).matches(millis(time)));
    leave_floats(positions(&found).collect())
}

/// Likewise, with the start before them.
#[unsafe(no_mangle)]
extern "C" fn set_next(handle: usize, time: f64) -> usize {
    let Some((start, found)) = SETS.with_borrow(|sets| sets.get(handle).next(millis(time))) else {
        return 0;
    };
    leave_floats(
        [start.as_millisecond() as f64]
            .into_iter()
            .chain(positions(&found))
            .collect(),
    )
}

fn positions(found: &SetMatches) -> impl Iterator<Item = f64> + '_ {
    found.iter().map(|position| position as f64)
}

fn leave_floats(floats: Vec<f64>) -> usize {
    STATE.with_borrow_mut(|state| {
        state.floats = floats;
        state.floats.len()
    })
}
