//! Arrays in and out through Arrow's C interface, in Python capsules.

use std::ffi::{CStr, c_char, c_int, c_void};

use arrow_array::ffi::{FFI_ArrowArray, FFI_ArrowSchema, from_ffi_and_data_type, to_ffi};
use arrow_array::{Array, ArrayRef, DurationMillisecondArray, make_array};
use arrow_buffer::{BooleanBuffer, NullBuffer};
use arrow_schema::DataType;
use pyo3::prelude::*;
use pyo3::types::PyCapsule;

use crate::column::NOT_A_TIME;
use crate::value_error;

/// `ArrowArrayStream` of the C interface. arrow-array reads such streams only if they hold tables.
#[repr(C)]
struct Stream {
    get_schema: unsafe extern "C" fn(*mut Stream, *mut FFI_ArrowSchema) -> c_int,
    get_next: unsafe extern "C" fn(*mut Stream, *mut FFI_ArrowArray) -> c_int,
    get_last_error: unsafe extern "C" fn(*mut Stream) -> *const c_char,
    release: Option<unsafe extern "C" fn(*mut Stream)>,
    private_data: *mut c_void,
}

fn pointer<T>(capsule: &Bound<'_, PyAny>, name: &CStr) -> PyResult<*mut T> {
    Ok(capsule
        .cast::<PyCapsule>()?
        .pointer_checked(Some(name))?
        .as_ptr()
        .cast())
}

/// The type and the chunks of an array or a stream. No values are copied.
pub fn import(source: &Bound<'_, PyAny>) -> PyResult<(DataType, Vec<ArrayRef>)> {
    let (data_type, chunks) = if source.hasattr("__arrow_c_array__")? {
        one_array(source)?
    } else {
        stream(source)?
    };
    let open = |chunk| {
        // SAFETY: the producer gave this type for this array.
        unsafe { from_ffi_and_data_type(chunk, data_type.clone()) }
            .map(make_array)
            .map_err(value_error)
    };
    let arrays = chunks.into_iter().map(open).collect::<PyResult<_>>()?;
    Ok((data_type, arrays))
}

fn one_array(source: &Bound<'_, PyAny>) -> PyResult<(DataType, Vec<FFI_ArrowArray>)> {
    let (schema, array): (Bound<'_, PyAny>, Bound<'_, PyAny>) =
        source.call_method0("__arrow_c_array__")?.extract()?;
    let (schema_pointer, array_pointer) = (
        pointer::<FFI_ArrowSchema>(&schema, c"arrow_schema")?,
        pointer(&array, c"arrow_array")?,
    );
    // SAFETY: the capsules' names say what they hold, and they outlive this. The array is moved out
    // of its capsule.
    let (data_type, array) = unsafe {
        (
            DataType::try_from(&*schema_pointer),
            FFI_ArrowArray::from_raw(array_pointer),
        )
    };
    Ok((data_type.map_err(value_error)?, vec![array]))
}

fn stream(source: &Bound<'_, PyAny>) -> PyResult<(DataType, Vec<FFI_ArrowArray>)> {
    let capsule = source.call_method0("__arrow_c_stream__")?;
    let stream = pointer::<Stream>(&capsule, c"arrow_array_stream")?;
    let succeeded = |code: c_int| {
        if code == 0 {
            Ok(())
        } else {
            Err(value_error(format_args!(
                "the Arrow stream failed with code {code}"
            )))
        }
    };
    let (mut schema, mut chunks) = (FFI_ArrowSchema::empty(), Vec::new());
    // SAFETY: the capsule is fresh, so it holds a live stream, which it releases when it is
    // dropped.
    succeeded(unsafe { ((*stream).get_schema)(stream, &raw mut schema) })?;
    loop {
        let mut chunk = FFI_ArrowArray::empty();
        // SAFETY: as above.
        succeeded(unsafe { ((*stream).get_next)(stream, &raw mut chunk) })?;
        if chunk.is_released() {
            return Ok((DataType::try_from(&schema).map_err(value_error)?, chunks));
        }
        chunks.push(chunk);
    }
}

pub fn durations(millis: Vec<i64>) -> DurationMillisecondArray {
    let validity = BooleanBuffer::collect_bool(millis.len(), |row| millis[row] != NOT_A_TIME);
    DurationMillisecondArray::new(millis.into(), Some(NullBuffer::new(validity)))
}

/// A result that any Arrow library can take.
#[pyclass(frozen)]
pub struct ArrowArray(ArrayRef);

impl<A: Array + 'static> From<A> for ArrowArray {
    fn from(array: A) -> ArrowArray {
        ArrowArray(std::sync::Arc::new(array))
    }
}

#[pymethods]
impl ArrowArray {
    /// The protocol lets a producer ignore the schema that is asked for.
    #[pyo3(signature = (requested_schema = None))]
    fn __arrow_c_array__<'py>(
        &self,
        py: Python<'py>,
        requested_schema: Option<Py<PyAny>>,
    ) -> PyResult<(Bound<'py, PyCapsule>, Bound<'py, PyCapsule>)> {
        drop(requested_schema);
        let (array, schema) = to_ffi(&self.0.to_data()).map_err(value_error)?;
        Ok((
            PyCapsule::new_with_value(py, schema, c"arrow_schema")?,
            PyCapsule::new_with_value(py, array, c"arrow_array")?,
        ))
    }
}
