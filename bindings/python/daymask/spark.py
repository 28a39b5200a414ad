"""Schedules as Spark column functions. They need PySpark 4.1, and daymask on the executors.

The bytecode travels with the function, and runs on Arrow batches. A `timestamp` is an instant whatever the
session's zone; a `timestamp_ntz` or a `date` is on the schedule's wall clock. A time in the answer is a
`timestamp`, or with `ntz=True` a `timestamp_ntz` on the schedule's wall clock.
"""

from collections.abc import Callable
from datetime import timedelta
from typing import Any, cast

import pyarrow as pa
from pyspark.sql import Column
from pyspark.sql.functions import lit
from pyspark.sql.pandas.functions import arrow_udf

from ._native import Question
from ._questions import native_columns
from ._schedule import Schedule
from ._set import ScheduleSet

__all__ = [
    "advance",
    "advance_days",
    "contains",
    "contains_by_name",
    "elapsed",
    "elapsed_days",
    "matches",
    "next",
    "prev",
    "roll",
]

_Input = Column | str
_OfOne = Callable[[_Input], Column]
_OfTwo = Callable[[_Input, _Input], Column]

# PySpark's stubs do not cover this use.
_arrow_function: Any = arrow_udf


def contains(schedule: Schedule) -> _OfOne:
    """A function from a column of times to a boolean column."""

    def in_schedule(times: pa.Array) -> pa.Array:
        return schedule.contains(times)

    return cast(_OfOne, _arrow_function(in_schedule, "boolean"))


def elapsed(schedule: Schedule) -> _OfTwo:
    """A function from two columns of times to the scheduled time between them, as a day-time interval."""

    def scheduled_time(start: pa.Array, end: pa.Array) -> pa.Array:
        durations: pa.Array = schedule.elapsed(start, end)
        return durations.cast(pa.duration("us"))

    return cast(_OfTwo, _arrow_function(scheduled_time, "interval day to second"))


def elapsed_days(schedule: Schedule) -> _OfTwo:
    """A function from two columns of times to the number of the schedule's days between them."""

    def scheduled_days(start: pa.Array, end: pa.Array) -> pa.Array:
        return schedule.elapsed_days(start, end)

    return cast(_OfTwo, _arrow_function(scheduled_days, "bigint"))


def next(schedule: Schedule, *, ntz: bool = False) -> _OfOne:
    """A function from a column of times to the first window start after each."""
    return _search(schedule, Question.Next, ntz)


def prev(schedule: Schedule, *, ntz: bool = False) -> _OfOne:
    """A function from a column of times to the last window start before each."""
    return _search(schedule, Question.Prev, ntz)


def roll(schedule: Schedule, *, back: bool = False, ntz: bool = False) -> _OfOne:
    """A function that moves each time of a column into the schedule."""
    return _search(schedule, Question.RollBack if back else Question.Roll, ntz)


def advance(schedule: Schedule, *, ntz: bool = False) -> Callable[[_Input, _Input | timedelta], Column]:
    """A function that adds scheduled time: a timedelta, or a column of day-time intervals."""
    return _addition(schedule, Question.Advance, ntz)


def advance_days(schedule: Schedule, *, ntz: bool = False) -> Callable[[_Input, _Input | int], Column]:
    """A function that adds the schedule's days: a number, or a column of integers."""
    return _addition(schedule, Question.AdvanceDays, ntz)


def matches(schedules: ScheduleSet) -> _OfOne:
    """A function from a column of times to arrays of the names of the schedules that hold them."""

    def matching(times: pa.Array) -> pa.Array:
        return schedules.matches(times)

    return cast(_OfOne, _arrow_function(matching, "array<string>"))


def contains_by_name(schedules: ScheduleSet) -> _OfTwo:
    """A function from a column of times and one of names to whether each time is in the schedule named."""

    def in_named_schedule(times: pa.Array, names: pa.Array) -> pa.Array:
        return schedules.contains(times, names)

    return cast(_OfTwo, _arrow_function(in_named_schedule, "boolean"))


def _times(schedule: Schedule, question: Question, ntz: bool) -> Callable[[pa.Array, Any], pa.Array]:
    # The function is pickled, and a question is not.
    name = str(question).partition(".")[2]

    def scheduled_times(times: pa.Array, amounts: pa.Array) -> pa.Array:
        asked = getattr(Question, name)
        answers = pa.array(schedule._inner.ask_columns(asked, *native_columns(asked, times, amounts), ntz))
        return answers.cast(pa.timestamp("us")) if ntz else answers

    return scheduled_times


def _addition(schedule: Schedule, question: Question, ntz: bool) -> Callable[[_Input, Any], Column]:
    function = _arrow_function(_times(schedule, question, ntz), "timestamp_ntz" if ntz else "timestamp")
    return lambda times, amount: cast(
        Column, function(times, amount if isinstance(amount, Column | str) else lit(amount))
    )


def _search(schedule: Schedule, question: Question, ntz: bool) -> _OfOne:
    function = _addition(schedule, question, ntz)
    return lambda times: function(times, 0)
