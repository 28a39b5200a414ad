"""Single times, to and from Unix milliseconds."""

from datetime import date, datetime, timedelta, timezone

from . import _native

MILLISECOND = timedelta(milliseconds=1)
_EPOCH = datetime(1970, 1, 1)


def plain(value: object) -> object:
    """numpy's scalars as the standard library's, and any NaT as None."""
    if type(value).__name__ == "datetime64":
        return value.astype("datetime64[ms]").item()  # type: ignore[attr-defined]
    return None if type(value).__name__ in ("NaTType", "NAType") else value


def is_scalar(value: object) -> bool:
    return plain(value) is None or isinstance(plain(value), date)


def to_millis(value: object, clock: _native.Schedule | None) -> int:
    """A naive time is read in the zone of `clock`, and is refused without one."""
    time = plain(value)
    if not isinstance(time, date):
        raise TypeError(f"expected a datetime or a date, not {value!r}")
    if not isinstance(time, datetime):
        time = datetime(time.year, time.month, time.day)
    # Built anew, since pandas' subclass has a narrower range.
    wall = (
        datetime(time.year, time.month, time.day, time.hour, time.minute, time.second, time.microsecond)
        - _EPOCH
    )
    offset = time.utcoffset()
    if offset is not None:
        return (wall - offset) // MILLISECOND
    if clock is None:
        raise ValueError("the schedules of a set may be in different zones, so the time must have a zone")
    return clock.instant_of(wall // MILLISECOND)


def to_datetime(instant: int, clock: _native.Schedule | None) -> datetime:
    """With a fixed offset, so that differences are exact across clock changes."""
    offset = clock.offset_at(instant) * MILLISECOND if clock else timedelta()
    try:
        return (_EPOCH + (instant * MILLISECOND + offset)).replace(tzinfo=timezone(offset))
    except OverflowError:
        # The first hours of year 1 are in year 0 west of Greenwich.
        return (_EPOCH + instant * MILLISECOND).replace(tzinfo=timezone.utc)
