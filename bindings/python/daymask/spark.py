"""Schedules as Spark column functions. They need PySpark 4.1, and daymask on the executors.

The bytecode travels with the function, and runs on Arrow batches. A `timestamp` is an instant whatever the
session's zone; a `timestamp_ntz` or a `date` is on the schedule's wall clock.
"""

from collections.abc import Callable
from typing import Any, cast

import pyarrow as pa
from pyspark.sql import Column
from pyspark.sql.pandas.functions import arrow_udf

from ._schedule import Schedule

__all__ = ["contains", "elapsed"]

# PySpark's stubs do not cover this use.
_arrow_function: Any = arrow_udf


def contains(schedule: Schedule) -> Callable[[Column | str], Column]:
    """A function from a column of times to a boolean column."""

    def in_schedule(times: pa.Array) -> pa.Array:
        return schedule.contains(times)

    return cast(Callable[[Column | str], Column], _arrow_function(in_schedule, "boolean"))


def elapsed(schedule: Schedule) -> Callable[[Column | str, Column | str], Column]:
    """A function from two columns of times to the scheduled time between them, as a day-time interval."""

    def scheduled_time(start: pa.Array, end: pa.Array) -> pa.Array:
        durations: pa.Array = schedule.elapsed(start, end)
        return durations.cast(pa.duration("us"))

    return cast(
        Callable[[Column | str, Column | str], Column],
        _arrow_function(scheduled_time, "interval day to second"),
    )
