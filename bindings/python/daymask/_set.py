"""Asking many schedules at once."""

from collections.abc import Mapping
from datetime import datetime
from typing import Any, overload

from . import _columns, _native, _questions, _results
from ._columns import is_expression, is_list, is_numpy_backed, is_single
from ._scalars import Time, is_missing, to_datetime, wrong_type
from ._schedule import Schedule


class ScheduleSet:
    """Schedules by name, asked together."""

    __module__ = "daymask"

    def __init__(self, schedules: Mapping[str, Schedule]) -> None:
        if not isinstance(schedules, Mapping):
            raise wrong_type("a dict of schedules by name", schedules)
        for name, schedule in schedules.items():
            if not isinstance(schedule, Schedule):
                raise wrong_type(f"a Schedule as {name!r}", schedule)
        self._schedules = dict(schedules)
        self._names = list(schedules)
        self._positions = {name: position for position, name in enumerate(schedules)}
        self._inner = _native.ScheduleSet(
            [str(name) for name in schedules], [schedule._inner for schedule in schedules.values()]
        )

    @overload
    def matches(self, times: Time, /) -> list[str]: ...
    @overload
    def matches(self, times: Any, /) -> Any: ...
    def matches(self, times: Any, /) -> Any:
        """The names of the schedules that hold a time. A naive time needs them all to be in one zone."""
        if is_expression(times):
            return _results.expression(self.matches, times)
        if is_single(times):
            return self.matches([times])[0]
        column = _columns.to_native(times)
        if is_list(times):
            return self._inner.matches(column, self._names)
        if not is_numpy_backed(times):
            return _results.from_arrow([self._inner.matches_as_arrow(column)], times)
        import numpy as np

        found = np.fromiter(self._inner.matches(column, self._names), object).reshape(times.shape)
        return found if _columns.library(times) == "numpy" else _results.in_pandas(found, times)

    def contains(self, times: Any, names: Any, /) -> Any:
        """Whether each time is in the schedule named beside it. A naive time is on that one's clock."""
        if is_expression(times) or is_expression(names):
            return _results.expression(self.contains, times, names, is_boolean=True)
        if is_single(names):
            if is_missing(names) and is_single(times):
                return None
            return self._schedule(names).contains(times)
        like = _columns.model(times, names)
        if is_list(like):
            return [self.contains(time, name) for time, name in _questions.rows(times, names)]

        column = _columns.to_native(times)
        if is_list(names) or is_numpy_backed(names):
            positions = [self._position(name) for name in _columns.items(names)]
            return _results.from_array(self._inner.contains_at_positions(column, positions), like)
        return _results.from_array(self._inner.contains_by_name(column, _columns.in_arrow(names)), like)

    def next(self, after: Time, /) -> tuple[datetime, list[str]] | None:
        """The first window start strictly after a time, in UTC, and the names of those that start then."""
        found = self._inner.next(after)
        return found and (to_datetime(found[0], None), [self._names[index] for index in found[1]])

    def __len__(self) -> int:
        return len(self._names)

    def __reduce__(self) -> tuple[Any, ...]:
        return ScheduleSet, (self._schedules,)

    def _schedule(self, name: str) -> Schedule:
        if name not in self._schedules:
            raise KeyError(f"the set has no schedule named {name!r}")
        return self._schedules[name]

    def _position(self, name: Any) -> int | None:
        position = self._positions.get(name)
        # pandas marks a missing string with NaN.
        if position is None and not is_missing(name) and name == name:
            self._schedule(name)
        return position
