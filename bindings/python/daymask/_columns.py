"""Columns of numpy, pandas, polars and Arrow: into the native module, and back as the caller's kind.

A library is imported only once a column of its kind has been seen.
"""

from typing import Any

from . import _native


def _library(column: object) -> str:
    bases = (base.__module__.partition(".")[0] for base in type(column).__mro__)
    return next((name for name in bases if name in ("numpy", "pandas", "polars", "pyarrow")), "")


def _is_numpy_backed(column: Any) -> bool:
    return _library(column) == "numpy" or (
        _library(column) == "pandas" and not hasattr(getattr(column, "dtype", None), "pyarrow_dtype")
    )


def _datetimes(column: Any) -> Any:
    """The numpy array behind a column; in UTC if it has a zone."""
    import numpy as np

    dtype = getattr(column, "dtype", None)
    if dtype is None or dtype.kind != "M":
        found = type(column).__name__ if dtype is None else dtype
        raise TypeError(f"expected a column of datetime64, not {found}")
    if isinstance(column, np.ma.MaskedArray):
        return column.filled(np.datetime64("NaT"))
    return np.asarray(column, dtype=getattr(dtype, "base", dtype))


def to_native(column: Any) -> _native.Column:
    if _is_numpy_backed(column):
        import numpy as np

        values = _datetimes(column)
        unit = np.datetime_data(values.dtype)[0]
        unit = unit if unit in ("s", "ms", "us", "ns") else "ns" if unit in ("ps", "fs", "as") else "s"
        ticks = np.require(values, f"=M8[{unit}]", ["C", "A"]).reshape(-1).view(np.int64)
        return _native.Column.from_numpy(ticks, unit, getattr(column.dtype, "tz", None) is None)
    if _library(column) == "pandas":
        return _native.Column.from_arrow(getattr(column, "array", column).__arrow_array__())
    if hasattr(column, "__arrow_c_array__") or hasattr(column, "__arrow_c_stream__"):
        return _native.Column.from_arrow(column)
    raise TypeError(
        f"expected a datetime, or a numpy, pandas, polars or Arrow column, not {type(column).__name__}"
    )


def _in_pandas(values: Any, like: Any) -> Any:
    import pandas as pd

    if isinstance(like, pd.Series):
        return pd.Series(values, index=like.index, name=like.name, copy=False)
    return (
        pd.Index(values, name=like.name, copy=False)
        if isinstance(like, pd.Index)
        else pd.array(values, copy=False)
    )


def _from_arrow(chunks: list[_native.ArrowArray], like: Any) -> Any:
    if _library(like) == "polars":
        import polars as pl

        parts = [pl.Series(chunk).alias(like.name) for chunk in chunks]
        return pl.concat(parts, rechunk=False) if parts else pl.Series(like.name, [], pl.Boolean)
    import pyarrow as pa

    arrays = [pa.array(chunk) for chunk in chunks]
    if hasattr(like, "__arrow_c_array__"):
        return arrays[0]
    chunked = pa.chunked_array(arrays, None if arrays else pa.bool_())
    if _library(like) == "pandas":
        import pandas as pd

        return _in_pandas(pd.arrays.ArrowExtensionArray(chunked), like)
    return chunked


def contains(schedule: _native.Schedule, column: Any) -> Any:
    native = to_native(column)
    if not _is_numpy_backed(column):
        return _from_arrow(schedule.contains_as_arrow(native), column)
    import numpy as np

    found = np.empty(column.shape, bool)
    has_nat = schedule.contains_into_numpy(native, found.reshape(-1))
    if _library(column) == "numpy":
        return found
    import pandas as pd

    is_missing = np.isnat(_datetimes(column)) if has_nat else np.zeros(column.shape, bool)
    return _in_pandas(pd.arrays.BooleanArray(found, is_missing), column)


def elapsed(schedule: _native.Schedule, start: _native.Column, end: _native.Column, like: Any) -> Any:
    if not _is_numpy_backed(like):
        return _from_arrow([schedule.elapsed_as_arrow(start, end)], like)
    durations = schedule.elapsed_as_numpy(start, end).view("timedelta64[ms]").reshape(like.shape)
    return durations if _library(like) == "numpy" else _in_pandas(durations, like)


def check_aligned(start: Any, end: Any) -> None:
    """Rows pair by position, which must not pass for pandas' pairing by index or numpy's broadcasting."""
    if _library(start) == _library(end) == "numpy" and start.shape != end.shape:
        raise ValueError(f"the columns differ in shape: {start.shape} and {end.shape}")
    if hasattr(start, "iloc") and hasattr(end, "iloc") and not start.index.equals(end.index):
        raise ValueError("the two series must have the same index")
