//! Python's exceptions, from text.

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;

pub fn value_error(error: impl ToString) -> PyErr {
    PyValueError::new_err(error.to_string())
}

pub fn wrong_type(expected: &str, found: &Bound<'_, PyAny>) -> PyErr {
    match found.get_type().name() {
        Ok(name) => PyTypeError::new_err(format!("expected {expected}, not {name}")),
        Err(error) => error,
    }
}

pub fn check_lengths(first: usize, second: usize) -> PyResult<()> {
    if first == second {
        return Ok(());
    }
    Err(value_error(format_args!(
        "the columns differ in length: {first} and {second}"
    )))
}
