//! Timestamps that are borrowed from numpy or Arrow.

use arrow_array::{Array, ArrayRef, BooleanArray};
use arrow_buffer::{BooleanBuffer, NullBuffer, ScalarBuffer};
use arrow_schema::DataType;
use daymask::internal::{TimeZone, WallClock};
use daymask::{Schedule, TimeUnit};
use numpy::{PyArray1, PyArrayMethods};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;

use crate::arrow;

/// numpy's NaT.
pub const NOT_A_TIME: i64 = i64::MIN;
/// Wall-clock times become instants this many at a time, in a buffer that stays in cache. A
/// multiple of 8.
const CONVERTED_AT_ONCE: usize = 1 << 16;

enum Values {
    /// The same instant for every row.
    Constant(Option<i64>),
    Numpy(Py<PyArray1<i64>>),
    Arrow(Vec<(ScalarBuffer<i64>, Option<NullBuffer>)>),
}

#[pyclass(frozen)]
pub struct Column {
    values: Values,
    unit: TimeUnit,
    is_naive: bool,
}

#[pymethods]
impl Column {
    #[staticmethod]
    fn constant(instant: Option<i64>) -> Column {
        Column {
            values: Values::Constant(instant),
            unit: TimeUnit::Millis,
            is_naive: false,
        }
    }

    /// `unit` is `s`, `ms`, `us` or `ns`.
    #[staticmethod]
    fn from_numpy(values: Py<PyArray1<i64>>, unit: &str, is_naive: bool) -> Column {
        let unit = match unit {
            "s" => TimeUnit::Seconds,
            "ms" => TimeUnit::Millis,
            "us" => TimeUnit::Micros,
            _ => TimeUnit::Nanos,
        };
        Column {
            values: Values::Numpy(values),
            unit,
            is_naive,
        }
    }

    #[staticmethod]
    fn from_arrow(source: &Bound<'_, PyAny>) -> PyResult<Column> {
        let (data_type, arrays) = arrow::import(source)?;
        let (unit, is_naive) = match &data_type {
            DataType::Timestamp(unit, zone) => (
                [
                    TimeUnit::Seconds,
                    TimeUnit::Millis,
                    TimeUnit::Micros,
                    TimeUnit::Nanos,
                ][*unit as usize],
                zone.is_none(),
            ),
            DataType::Date32 | DataType::Date64 => (TimeUnit::Millis, true),
            other => {
                return Err(PyTypeError::new_err(format!(
                    "expected a column of timestamps or dates, not of {other}"
                )));
            }
        };
        let chunk = |array: &ArrayRef| {
            let data = array.to_data();
            let values = match data_type {
                DataType::Date32 => data.buffer::<i32>(0)[..data.len()]
                    .iter()
                    .map(|&day| i64::from(day) * 86_400_000)
                    .collect(),
                _ => ScalarBuffer::new(data.buffers()[0].clone(), data.offset(), data.len()),
            };
            (values, array.nulls().cloned())
        };
        Ok(Column {
            values: Values::Arrow(arrays.iter().map(chunk).collect()),
            unit,
            is_naive,
        })
    }
}

impl Column {
    pub fn view(&self, py: Python<'_>) -> PyResult<View<'_>> {
        let chunks = match &self.values {
            Values::Constant(_) => Vec::new(),
            Values::Numpy(array) => {
                let borrowed = array.bind(py).try_readonly()?;
                let values = borrowed.as_slice()?;
                // SAFETY: `self` keeps the array alive, and numpy does not move a buffer that has a
                // view. As with numpy's own functions, the caller must not write to it from another
                // thread meanwhile.
                let values = unsafe { std::slice::from_raw_parts(values.as_ptr(), values.len()) };
                vec![(values, None)]
            }
            Values::Arrow(chunks) => chunks
                .iter()
                .map(|(values, nulls)| (&values[..], nulls.as_ref()))
                .collect(),
        };
        Ok(View {
            column: self,
            chunks,
        })
    }
}

/// A column that can be read without the GIL.
pub struct View<'c> {
    column: &'c Column,
    chunks: Vec<(&'c [i64], Option<&'c NullBuffer>)>,
}

impl View<'_> {
    /// `None` for a constant.
    pub fn length(&self) -> Option<usize> {
        (!matches!(self.column.values, Values::Constant(_)))
            .then(|| self.chunks.iter().map(|(values, _)| values.len()).sum())
    }

    fn clock(&self, zone: &TimeZone) -> Option<WallClock> {
        (self.column.is_naive && *zone != TimeZone::UTC).then(|| WallClock::new(zone.clone()))
    }

    /// Unix milliseconds, with `None` for null. A constant goes on for ever.
    pub fn instants(&self, zone: &TimeZone) -> Box<dyn Iterator<Item = Option<i64>> + '_> {
        if let Values::Constant(instant) = self.column.values {
            return Box::new(std::iter::repeat(instant));
        }
        let (unit, mut clock) = (self.column.unit, self.clock(zone));
        let values = self.chunks.iter().flat_map(|&(values, nulls)| {
            let is_null = move |row: usize, value: i64| {
                nulls.map_or(value == NOT_A_TIME, |nulls| nulls.is_null(row))
            };
            values
                .iter()
                .enumerate()
                .map(move |(row, &value)| (!is_null(row, value)).then_some(value))
        });
        Box::new(values.map(move |value| {
            let millis = unit.to_millis(value?);
            Some(
                clock
                    .as_mut()
                    .map_or(millis, |clock| clock.resolve(millis).0),
            )
        }))
    }

    /// Passes on runs of instants, each with its first row and its unit.
    fn each_run(
        &self,
        values: &[i64],
        clock: &mut Option<WallClock>,
        mut check: impl FnMut(usize, &[i64], TimeUnit),
    ) {
        let Some(clock) = clock else {
            return check(0, values, self.column.unit);
        };
        let mut instants = Vec::new();
        for (run, row) in values
            .chunks(CONVERTED_AT_ONCE)
            .zip((0..).step_by(CONVERTED_AT_ONCE))
        {
            instants.clear();
            instants.extend(
                run.iter()
                    .map(|&wall| clock.resolve(self.column.unit.to_millis(wall)).0),
            );
            check(row, &instants, TimeUnit::Millis);
        }
    }

    /// For a numpy column. NaT is false, and the result says whether there is any.
    pub fn check_into_flags(&self, schedule: &Schedule, out: &mut [bool]) -> bool {
        let values = self.chunks.first().map_or(&[][..], |chunk| chunk.0);
        let mut clock = self.clock(schedule.zone());
        let mut has_nat = clock.is_some() && values.contains(&NOT_A_TIME);
        self.each_run(values, &mut clock, |row, run, unit| {
            has_nat |= schedule
                .program()
                .check_into_flags(run, unit, &mut out[row..row + run.len()])
                .has_missing_time;
        });
        // In nanoseconds NaT is also an instant of 1677, which a few schedules hold.
        if has_nat && self.column.unit == TimeUnit::Nanos {
            out.iter_mut()
                .zip(values)
                .for_each(|(flag, &value)| *flag &= value != NOT_A_TIME);
        }
        has_nat
    }

    pub fn check_as_arrow(&self, schedule: &Schedule) -> Vec<BooleanArray> {
        let mut clock = self.clock(schedule.zone());
        let check = |&(values, nulls): &(&[i64], Option<&NullBuffer>)| {
            let mut bits = vec![0u8; values.len().div_ceil(8)];
            self.each_run(values, &mut clock, |row, run, unit| {
                schedule.contains_batch_into_bitmap(
                    run,
                    unit,
                    &mut bits[row / 8..(row + run.len()).div_ceil(8)],
                );
            });
            BooleanArray::new(
                BooleanBuffer::new(bits.into(), 0, values.len()),
                nulls.cloned(),
            )
        };
        self.chunks.iter().map(check).collect()
    }
}
