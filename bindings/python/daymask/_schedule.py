"""Compiling a schedule, and asking it."""

import warnings
from collections.abc import Callable, Iterator
from datetime import date, datetime, timedelta, timezone
from typing import Any, overload

from . import _native, _questions, _settings
from ._native import Question
from ._reports import Calendar, Comparison
from ._scalars import Time, to_datetime, wrong_type
from ._settings import Dialect, Library, Zone

_WINDOWS_AT_ONCE = 1024
_WEEK = timedelta(days=7)


class ScheduleWarning(UserWarning):
    """An expression is valid, but probably not what was meant."""


class Schedule:
    """A set of instants, divided into windows. Naive times are wall-clock times in its zone.

    Make one with `compile` or `Schedule.from_bytes`. A method that gives one answer for a time gives
    answers of the same kind for a list, a column or a polars expression.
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
        if isinstance(data, str | int | None):
            raise wrong_type("the bytes of a .dmk file", data)
        return cls(_native.Schedule(bytes(data)))

    def to_bytes(self, *, strip: bool = False) -> bytes:
        """The contents of a `.dmk` file; with `strip`, without the source text."""
        return self._inner.to_bytes(bool(strip))

    @overload
    def contains(self, times: Time, /) -> bool: ...
    @overload
    def contains(self, times: Any, /) -> Any: ...
    def contains(self, times: Any, /) -> Any:
        """Whether a time is in a window."""
        if type(times) is datetime:
            return self._inner.contains(times)
        return _questions.contains(self._inner, times)

    @overload
    def next(self, after: Time, /) -> datetime | None: ...
    @overload
    def next(self, after: Any, /) -> Any: ...
    def next(self, after: Any, /) -> Any:
        """The first window start strictly after a time."""
        return _questions.ask(self._inner, Question.Next, after)

    @overload
    def prev(self, before: Time, /) -> datetime | None: ...
    @overload
    def prev(self, before: Any, /) -> Any: ...
    def prev(self, before: Any, /) -> Any:
        """The last window start strictly before a time."""
        return _questions.ask(self._inner, Question.Prev, before)

    @overload
    def roll(self, time: Time, /, *, back: bool = False) -> datetime | None: ...
    @overload
    def roll(self, time: Any, /, *, back: bool = False) -> Any: ...
    def roll(self, time: Any, /, *, back: bool = False) -> Any:
        """The time if it is in a window; or else the next that is, or with `back` the latest millisecond."""
        return _questions.ask(self._inner, Question.RollBack if back else Question.Roll, time)

    @overload
    def elapsed(self, start: Time, end: Time, /) -> timedelta: ...
    @overload
    def elapsed(self, start: Any, end: Any, /) -> Any: ...
    def elapsed(self, start: Any, end: Any, /) -> Any:
        """The scheduled time from `start` up to `end`."""
        return _questions.ask(self._inner, Question.Elapsed, start, end)

    @overload
    def advance(self, start: Time, amount: timedelta, /) -> datetime | None: ...
    @overload
    def advance(self, start: Any, amount: Any, /) -> Any: ...
    def advance(self, start: Any, amount: Any, /) -> Any:
        """When so much scheduled time has passed, or None if it never has. A negative amount goes back."""
        return _questions.ask(self._inner, Question.Advance, start, amount)

    @overload
    def elapsed_days(self, start: Time, end: Time, /) -> int: ...
    @overload
    def elapsed_days(self, start: Any, end: Any, /) -> Any: ...
    def elapsed_days(self, start: Any, end: Any, /) -> Any:
        """How many of the schedule's days there are from `start`'s date up to, but not including, `end`'s."""
        return _questions.ask(self._inner, Question.ElapsedDays, start, end)

    @overload
    def advance_days(self, start: datetime, days: int, /) -> datetime | None: ...
    @overload
    def advance_days(self, start: Time, days: int, /) -> date | None: ...
    @overload
    def advance_days(self, start: Any, days: Any, /) -> Any: ...
    def advance_days(self, start: Any, days: Any, /) -> Any:
        """The same time of day, so many of the schedule's days later or earlier. A date gives a date."""
        return _questions.ask(self._inner, Question.AdvanceDays, start, days)

    def windows(self, start: Time, end: Time, /) -> Iterator[tuple[datetime, datetime]]:
        """Each window's start and the instant after its last, clipped to the range."""
        position, limit = self._instant(start), self._instant(end)
        while found := self._inner.windows(position, limit, _WINDOWS_AT_ONCE):
            for first, after_last in found:
                yield to_datetime(first, self._inner), to_datetime(after_last, self._inner)
            position = found[-1][1]

    def compare(
        self,
        other: "Schedule",
        /,
        start: Time | None = None,
        end: Time | None = None,
        *,
        starts: bool = False,
    ) -> Comparison:
        """How the instants of two schedules relate; with `starts`, those at which their windows start."""
        if not isinstance(other, Schedule):
            raise wrong_type("a Schedule", other)
        first, limit = (None if bound is None else self._instant(bound) for bound in (start, end))
        relation, examples = self._inner.compare(other._inner, first, limit, bool(starts))
        return Comparison(
            relation, *(None if at is None else to_datetime(at, self._inner) for at in examples)
        )

    def explain(self, *, at: Time | None = None) -> str:
        """The schedule in plain English; with `at`, also which of its parts hold then."""
        english = self._inner.explain()
        if at is None:
            return english
        instant = self._instant(at)
        lines = [
            f"{str(holds).lower():5}  {'  ' * depth}{text}"
            for depth, text, holds in self._inner.explain_at(instant)
        ]
        return "\n".join([english, "", f"At {to_datetime(instant, self._inner).isoformat()}:", *lines])

    def calendar(self, start: Time, end: Time, /) -> Calendar:
        """A picture of days by hours for up to 15 days, and of months beyond that."""
        return Calendar(*self._inner.calendar(self._instant(start), self._instant(end)))

    def dump(self) -> str:
        """The bytecode, for people to read."""
        return self._inner.dump()

    def __and__(self, other: "Schedule") -> "Schedule":
        return Schedule(self._inner.both(other._inner)) if isinstance(other, Schedule) else NotImplemented

    def __or__(self, other: "Schedule") -> "Schedule":
        return Schedule(self._inner.either(other._inner)) if isinstance(other, Schedule) else NotImplemented

    def __invert__(self) -> "Schedule":
        return Schedule(self._inner.opposite())

    def __contains__(self, time: Time) -> bool:
        found = self._inner.contains(time)
        if found is None:
            raise wrong_type("a time", time)
        return found

    def __bytes__(self) -> bytes:
        return self.to_bytes()

    def __reduce__(self) -> tuple[Callable[[bytes], "Schedule"], tuple[bytes]]:
        return Schedule.from_bytes, (self.to_bytes(),)

    def __str__(self) -> str:
        return self._inner.expression()

    def __repr__(self) -> str:
        return f"daymask.compile({str(self)!r})"

    def _repr_svg_(self) -> str:
        """A week from today, or from the nearest day that has a window."""
        now = datetime.now(timezone.utc)
        first = (self.roll(now) or self.roll(now, back=True) or now).date()
        today = to_datetime(self._instant(now), self._inner).date()
        start = today if today <= first < today + _WEEK else min(first, date.max - _WEEK)
        return self.calendar(start, start + _WEEK).svg

    def _instant(self, time: object) -> int:
        instant = self._inner.instant(time)
        if instant is None:
            raise wrong_type("a time", time)
        return instant


def compile(
    expr: str,
    *,
    zone: Zone | None = None,
    library: Library | None = None,
    dialect: Dialect | None = None,
    seed: str | None = None,
) -> Schedule:
    """Compiles an expression, or the library entry whose id it is.

    `zone` is the zone of whatever has none of its own. `library` is a TOML file, or a dict of expressions and
    iterables of dates. `seed` is the job's name, for Jenkins' `H`. A bad expression raises a `ValueError`
    that underlines the place.
    """
    compiler = _settings.compiler(zone, library, dialect, seed)
    native, found = compiler.compile(_settings.text(expr, "the expression"))
    for warning in found:
        warnings.warn(warning, ScheduleWarning, stacklevel=2)
    return Schedule(native)
