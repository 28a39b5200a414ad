"""Compiling a schedule, and asking it."""

import warnings
from collections.abc import Callable, Iterator, Mapping
from datetime import date, datetime, timedelta
from os import PathLike
from typing import Any, Literal, overload

from . import _columns, _native
from ._instants import MILLISECOND, is_scalar, plain, to_datetime, to_millis

Dialect = Literal["ptw", "cron", "timeslot", "rule", "quartz", "spring", "aws", "jenkins", "rrule", "hours"]

_WINDOWS_AT_ONCE = 1024


class ScheduleWarning(UserWarning):
    """An expression is valid, but probably not what was meant."""


class Schedule:
    """A set of instants, divided into windows. Naive times are wall-clock times in its zone.

    Make one with `compile` or `Schedule.from_bytes`.
    """

    __module__ = "daymask"
    __slots__ = ("_inner",)

    def __init__(self, native: _native.Schedule) -> None:
        if not isinstance(native, _native.Schedule):
            raise TypeError("make a schedule with daymask.compile or Schedule.from_bytes")
        self._inner = native

    @classmethod
    def from_bytes(cls, data: bytes) -> "Schedule":
        """Verifies and loads the contents of a `.dmk` file."""
        return cls(_native.Schedule(bytes(data)))

    def to_bytes(self, *, strip: bool = False) -> bytes:
        """The contents of a `.dmk` file; with `strip`, without the source text."""
        return self._inner.to_bytes(strip)

    @overload
    def contains(self, times: date, /) -> bool: ...
    @overload
    def contains(self, times: Any, /) -> Any: ...
    def contains(self, times: Any, /) -> Any:
        """Whether a time is in a window; for a column, a column of the same kind."""
        if not is_scalar(times):
            return _columns.contains(self._inner, times)
        if plain(times) is None:
            return False if type(times).__name__ == "datetime64" else None
        return self._inner.contains(self._millis(times))

    @overload
    def elapsed(self, start: date, end: date, /) -> timedelta: ...
    @overload
    def elapsed(self, start: Any, end: Any, /) -> Any: ...
    def elapsed(self, start: Any, end: Any, /) -> Any:
        """The scheduled time from `start` up to `end`. Either or both may be a column."""
        if is_scalar(start) and is_scalar(end):
            if plain(start) is None or plain(end) is None:
                return None
            return self._inner.elapsed(self._millis(start), self._millis(end)) * MILLISECOND
        if not is_scalar(start) and not is_scalar(end):
            _columns.check_aligned(start, end)
        return _columns.elapsed(
            self._inner, self._column(start), self._column(end), end if is_scalar(start) else start
        )

    def advance(self, start: date, amount: timedelta, /) -> datetime | None:
        """When so much scheduled time has passed, or None if it never has. A negative amount goes back."""
        started_millis = -(-abs(amount) // MILLISECOND)
        return self._datetime(
            self._inner.advance(
                self._millis(start), started_millis if amount >= timedelta() else -started_millis
            )
        )

    def next(self, after: date, /) -> datetime | None:
        """The first window start strictly after a time."""
        return self._datetime(self._inner.next(self._millis(after)))

    def prev(self, before: date, /) -> datetime | None:
        """The last window start strictly before a time."""
        return self._datetime(self._inner.prev(self._millis(before)))

    def windows(self, start: date, end: date, /) -> Iterator[tuple[datetime, datetime]]:
        """Each window's start and the instant after its last, clipped to the range."""
        position, limit = self._millis(start), self._millis(end)
        while found := self._inner.windows(position, limit, _WINDOWS_AT_ONCE):
            for first, after_last in found:
                yield to_datetime(first, self._inner), to_datetime(after_last, self._inner)
            position = found[-1][1]

    def explain(self) -> str:
        """The schedule in plain English."""
        return self._inner.explain()

    def dump(self) -> str:
        """The bytecode, for people to read."""
        return self._inner.dump()

    def __contains__(self, time: date) -> bool:
        return self._inner.contains(self._millis(time))

    def __bytes__(self) -> bytes:
        return self.to_bytes()

    def __reduce__(self) -> tuple[Callable[[bytes], "Schedule"], tuple[bytes]]:
        return Schedule.from_bytes, (self.to_bytes(),)

    def __str__(self) -> str:
        return self._inner.expression()

    def __repr__(self) -> str:
        return f"daymask.compile({str(self)!r})"

    def _millis(self, time: object) -> int:
        return to_millis(time, self._inner)

    def _datetime(self, instant: int | None) -> datetime | None:
        return None if instant is None else to_datetime(instant, self._inner)

    def _column(self, times: object) -> _native.Column:
        if not is_scalar(times):
            return _columns.to_native(times)
        return _native.Column.constant(None if plain(times) is None else self._millis(times))


def compile(
    expr: str,
    *,
    zone: str | None = None,
    library: str | PathLike[str] | Mapping[str, str] | None = None,
    dialect: Dialect | None = None,
    seed: str | None = None,
) -> Schedule:
    """Compiles an expression, or the library entry whose id it is.

    `zone` is the zone of whatever has none of its own. `library` is a TOML file, or expressions by id.
    `seed` is the job's name, for Jenkins' `H`. A bad expression raises a `ValueError` that underlines the place.
    """
    entries = list(library.items()) if isinstance(library, Mapping) else library
    native, found = _native.compile(expr, zone, dialect, seed, entries)
    for warning in found:
        warnings.warn(warning, ScheduleWarning, stacklevel=2)
    return Schedule(native)
