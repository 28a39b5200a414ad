//! What every call does: check its pointers, and keep errors and panics from crossing into C.

use std::cell::RefCell;
use std::ffi::{CStr, CString, c_char};
use std::panic::{AssertUnwindSafe, catch_unwind};

use schedules::Schedule;

/// A compiled schedule. Any number of threads may use it at once.
pub struct DaymaskSchedule(pub(crate) Schedule);

/// How a call ended. After a negative status, `daymask_last_error` says why.
#[repr(C)]
pub enum DaymaskStatus {
    Ok = 0,
    /// There is no such instant. This is no error.
    NotFound = 1,
    NullPointer = -1,
    /// The expression, the zone or the bytecode is invalid.
    InvalidInput = -2,
    /// A fault in daymask itself.
    InternalError = -3,
}

thread_local! {
    pub static LAST_ERROR: RefCell<CString> = RefCell::default();
}

pub type Failure = (DaymaskStatus, String);

/// Runs a call's body, so that neither an error nor a panic crosses into C.
pub fn guarded(body: impl FnOnce() -> Result<DaymaskStatus, Failure>) -> DaymaskStatus {
    let panicked = |_| {
        Err((
            DaymaskStatus::InternalError,
            "daymask panicked; this is a bug".into(),
        ))
    };
    catch_unwind(AssertUnwindSafe(body))
        .unwrap_or_else(panicked)
        .unwrap_or_else(|(status, message)| {
            _ = LAST_ERROR.try_with(|last| last.replace(CString::new(message).unwrap_or_default()));
            status
        })
}

pub fn present<T>(pointer: *const T, name: &str) -> Result<(), Failure> {
    if pointer.is_null() {
        Err((DaymaskStatus::NullPointer, format!("`{name}` is null")))
    } else {
        Ok(())
    }
}

pub fn invalid(cause: impl ToString) -> Failure {
    (DaymaskStatus::InvalidInput, cause.to_string())
}

pub unsafe fn text<'a>(pointer: *const c_char, name: &str) -> Result<&'a str, Failure> {
    present(pointer, name)?;
    // SAFETY: the caller passes a string that ends in a zero byte.
    unsafe { CStr::from_ptr(pointer) }
        .to_str()
        .map_err(|_| invalid(format_args!("`{name}` is not UTF-8")))
}

pub unsafe fn array<'a, T>(
    pointer: *const T,
    length: usize,
    name: &str,
) -> Result<&'a [T], Failure> {
    present(pointer, name)?;
    // SAFETY: the caller passes `length` readable items.
    Ok(unsafe { std::slice::from_raw_parts(pointer, length) })
}

pub unsafe fn opened<'a>(schedule: *const DaymaskSchedule) -> Result<&'a Schedule, Failure> {
    present(schedule, "schedule")?;
    // SAFETY: the caller passes a schedule that this library made and that is not yet freed.
    Ok(unsafe { &(*schedule).0 })
}

/// Writes the answer, if there is one.
pub unsafe fn answer<T>(
    out: *mut T,
    work_out: impl FnOnce() -> Result<Option<T>, Failure>,
) -> DaymaskStatus {
    guarded(|| {
        present(out, "out")?;
        let Some(value) = work_out()? else {
            return Ok(DaymaskStatus::NotFound);
        };
        // SAFETY: the caller passes room for one value.
        unsafe { out.write(value) };
        Ok(DaymaskStatus::Ok)
    })
}

pub fn handle(
    made: Result<Schedule, schedules::Error>,
) -> Result<Option<*mut DaymaskSchedule>, Failure> {
    Ok(Some(Box::into_raw(Box::new(DaymaskSchedule(
        made.map_err(invalid)?,
    )))))
}
