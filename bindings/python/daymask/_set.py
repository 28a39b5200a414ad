"""Asking many schedules at once."""

from collections.abc import Mapping
from datetime import datetime
from typing import Any

from . import _native
from ._instants import to_datetime, to_millis
from ._schedule import Schedule


class ScheduleSet:
    """Schedules by name, asked together."""

    __module__ = "daymask"

    def __init__(self, schedules: Mapping[str, Schedule]) -> None:
        self._schedules = dict(schedules)
        self._names = list(schedules)
        self._inner = _native.ScheduleSet([schedule._inner for schedule in schedules.values()])

    def matches(self, time: datetime, /) -> list[str]:
        """The names of the schedules that hold a time, which must have a zone."""
        return [self._names[index] for index in self._inner.matches(to_millis(time, None))]

    def next(self, after: datetime, /) -> tuple[datetime, list[str]] | None:
        """The first window start strictly after a time, in UTC, and the names of those that start then."""
        found = self._inner.next(to_millis(after, None))
        return found and (to_datetime(found[0], None), [self._names[index] for index in found[1]])

    def __len__(self) -> int:
        return len(self._names)

    def __reduce__(self) -> tuple[Any, ...]:
        return ScheduleSet, (self._schedules,)
