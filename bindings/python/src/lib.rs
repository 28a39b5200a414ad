//! The native half of daymask for Python. It speaks in Unix milliseconds; the package around it in
//! datetimes.

mod arrow;
mod column;

use std::path::PathBuf;

use daymask::{Compiler, Library};
use numpy::{IntoPyArray, PyArray1, PyReadwriteArray1};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use arrow::ArrowArray;
use column::{Column, NOT_A_TIME};

fn value_error(error: impl ToString) -> PyErr {
    PyValueError::new_err(error.to_string())
}

#[pyclass(frozen)]
struct Schedule(daymask::Schedule);

#[derive(FromPyObject)]
enum LibrarySource {
    File(PathBuf),
    Entries(Vec<(String, String)>),
}

/// Returns the schedule and its warnings.
#[pyfunction]
fn compile(
    py: Python<'_>,
    expression: &str,
    zone: Option<&str>,
    dialect: Option<&str>,
    seed: Option<&str>,
    library: Option<LibrarySource>,
) -> PyResult<(Schedule, Vec<String>)> {
    let compiled = py.detach(|| {
        let mut compiler = zone.into_iter().fold(Compiler::new(), Compiler::zone);
        compiler = seed.into_iter().fold(compiler, Compiler::seed);
        if let Some(name) = dialect {
            compiler = compiler.dialect(name.parse()?);
        }
        match library {
            Some(LibrarySource::File(path)) => compiler.library(Library::from_file(path)?),
            Some(LibrarySource::Entries(entries)) => {
                let mut library = Library::new();
                entries
                    .into_iter()
                    .try_for_each(|(id, entry)| library.set(&id, entry).map(drop))?;
                compiler.library(library)
            }
            None => compiler,
        }
        .compile_with_warnings(expression)
    });
    let (schedule, warnings) = compiled.map_err(value_error)?;
    Ok((
        Schedule(schedule),
        warnings.iter().map(ToString::to_string).collect(),
    ))
}

/// Which zone data is in use: its version, and where it is from.
#[pyfunction]
fn zone_data() -> String {
    daymask::zone_data().to_string()
}

#[pymethods]
impl Schedule {
    #[new]
    fn new(bytes: &[u8]) -> PyResult<Schedule> {
        daymask::Schedule::from_bytes(bytes)
            .map(Schedule)
            .map_err(value_error)
    }

    fn to_bytes(&self, strip: bool) -> Vec<u8> {
        if strip {
            self.0.to_stripped_bytes()
        } else {
            self.0.to_bytes()
        }
    }

    fn expression(&self) -> String {
        self.0.to_string()
    }

    fn explain(&self) -> String {
        self.0.explain()
    }

    fn dump(&self) -> String {
        self.0.disassemble()
    }

    fn instant_of(&self, wall: i64) -> i64 {
        daymask::internal::instant_of(self.0.zone(), wall)
    }

    fn offset_at(&self, instant: i64) -> i64 {
        daymask::internal::offset_at(self.0.zone(), instant)
    }

    fn contains(&self, instant: i64) -> bool {
        self.0.contains_millis(instant)
    }

    fn next(&self, py: Python<'_>, instant: i64) -> Option<i64> {
        py.detach(|| self.0.next_millis(instant))
    }

    fn prev(&self, py: Python<'_>, instant: i64) -> Option<i64> {
        py.detach(|| self.0.prev_millis(instant))
    }

    fn windows(&self, py: Python<'_>, from: i64, to: i64, most: usize) -> Vec<(i64, i64)> {
        py.detach(|| {
            self.0
                .windows(from..to)
                .take(most)
                .map(|window| (window.start_millis(), window.end_millis()))
                .collect()
        })
    }

    fn elapsed(&self, from: i64, to: i64) -> i64 {
        self.0.elapsed_millis(from, to)
    }

    fn advance(&self, py: Python<'_>, from: i64, amount: i64) -> Option<i64> {
        py.detach(|| {
            self.0
                .advance_millis(from, amount)
                .filter(|&deadline| deadline <= daymask::MAX_MILLIS)
        })
    }

    /// Returns whether the column has a NaT.
    fn contains_into_numpy(
        &self,
        py: Python<'_>,
        column: &Column,
        mut out: PyReadwriteArray1<'_, bool>,
    ) -> PyResult<bool> {
        let (view, out) = (column.view(py)?, out.as_slice_mut()?);
        Ok(py.detach(|| view.check_into_flags(&self.0, out)))
    }

    /// One array for each chunk.
    fn contains_as_arrow(&self, py: Python<'_>, column: &Column) -> PyResult<Vec<ArrowArray>> {
        let view = column.view(py)?;
        Ok(py
            .detach(|| view.check_as_arrow(&self.0))
            .into_iter()
            .map(ArrowArray::from)
            .collect())
    }

    fn elapsed_as_numpy<'py>(
        &self,
        py: Python<'py>,
        from: &Column,
        to: &Column,
    ) -> PyResult<Bound<'py, PyArray1<i64>>> {
        Ok(self.elapsed_between(py, from, to)?.into_pyarray(py))
    }

    fn elapsed_as_arrow(&self, py: Python<'_>, from: &Column, to: &Column) -> PyResult<ArrowArray> {
        Ok(arrow::durations(self.elapsed_between(py, from, to)?).into())
    }
}

impl Schedule {
    fn elapsed_between(&self, py: Python<'_>, from: &Column, to: &Column) -> PyResult<Vec<i64>> {
        let (from, to) = (from.view(py)?, to.view(py)?);
        if let Some((a, b)) = from.length().zip(to.length()).filter(|(a, b)| a != b) {
            return Err(value_error(format_args!(
                "the columns differ in length: {a} and {b}"
            )));
        }
        let length = from.length().or(to.length()).unwrap_or(1);
        Ok(py.detach(|| {
            let pairs = from
                .instants(self.0.zone())
                .zip(to.instants(self.0.zone()))
                .take(length);
            pairs
                .map(|(from, to)| {
                    from.zip(to)
                        .map_or(NOT_A_TIME, |(from, to)| self.0.elapsed_millis(from, to))
                })
                .collect()
        }))
    }
}

#[pyclass(frozen)]
struct ScheduleSet(daymask::ScheduleSet);

#[pymethods]
impl ScheduleSet {
    #[new]
    fn new(schedules: Vec<PyRef<'_, Schedule>>) -> ScheduleSet {
        ScheduleSet(
            schedules
                .iter()
                .map(|schedule| schedule.0.clone())
                .collect(),
        )
    }

    fn matches(&self, py: Python<'_>, instant: i64) -> Vec<usize> {
        py.detach(|| self.0.matches(instant).iter().collect())
    }

    fn next(&self, py: Python<'_>, instant: i64) -> Option<(i64, Vec<usize>)> {
        py.detach(|| {
            self.0
                .next(instant)
                .map(|(start, which)| (start.as_millisecond(), which.iter().collect()))
        })
    }
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{ArrowArray, Column, Schedule, ScheduleSet, compile, zone_data};
}
