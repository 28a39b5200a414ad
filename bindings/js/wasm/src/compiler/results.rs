//! Reading a call's arguments, and leaving its result.

use daymask::{Error, Schedule};

use crate::STATE;

pub fn schedule(handle: usize) -> Schedule {
    STATE.with_borrow(|state| state.schedules.get(handle).clone())
}

pub fn take_texts() -> Vec<String> {
    let arguments = STATE.with_borrow_mut(|state| std::mem::take(&mut state.arguments));
    arguments
        .iter()
        .map(|bytes| String::from_utf8_lossy(bytes).into())
        .collect()
}

pub fn leave(result: impl Into<Vec<u8>>) {
    STATE.with_borrow_mut(|state| state.result = result.into());
}

/// Each ends in a zero byte, which text for people never has.
pub fn leave_fields(fields: impl IntoIterator<Item = String>) {
    leave(String::from_iter(
        fields.into_iter().map(|field| field + "\0"),
    ));
}

/// Leaves the fields or the error, and returns whether it was the fields.
pub fn leave_outcome(outcome: Result<Vec<String>, Error>) -> bool {
    let is_ok = outcome.is_ok();
    leave_fields(outcome.unwrap_or_else(|error| vec![error.to_string()]));
    is_ok
}

/// An empty field for none.
pub fn optional(value: Option<impl ToString>) -> String {
    value.map_or(String::new(), |value| value.to_string())
}
