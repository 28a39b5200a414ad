"""Programs written against each release, which must keep working in every later one.

This file is added to and never edited.
"""

import pickle
from datetime import date, datetime, timedelta, timezone

import daymask
import daymask.spark
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

OFFICE = "T[9..<17] AND WD[MON..FRI]"


def monday(hour):
    return datetime(2026, 3, 2, tzinfo=timezone.utc) + timedelta(hours=hour)


def test_single_times():
    office = daymask.compile(expr=OFFICE, zone="+01:00", dialect="ptw")
    assert isinstance(office, daymask.Schedule)
    assert office.contains(monday(8)) is True and monday(8) in office
    assert office.contains(datetime(2026, 3, 2, 8)) is False and office.contains(date(2026, 3, 2)) is False
    assert office.contains(None) is None and office.contains(np.datetime64("NaT", "s")) is False
    assert (office.next(monday(0)), office.prev(monday(24))) == (monday(8), monday(8))
    assert office.next(monday(0)).utcoffset() == timedelta(hours=1)
    assert list(office.windows(monday(10), monday(24))) == [(monday(10), monday(16))]
    assert office.elapsed(monday(0), monday(33)) == timedelta(hours=9)
    assert office.advance(monday(0), timedelta(hours=9)) == monday(33)
    assert daymask.compile("Y[2000]").next(monday(0)) is None


def test_columns():
    office = daymask.compile(OFFICE)
    times = np.array(["2026-03-02T08:00", "2026-03-02T09:30", "NaT"], dtype="datetime64[us]")
    half_hour = timedelta(minutes=30)

    assert office.contains(times).tolist() == [False, True, False]
    assert office.elapsed(monday(0), times).tolist() == [timedelta(), half_hour, None]

    series = pd.Series(times, index=list("abc"), name="at")
    expected = pd.Series([False, True, None], index=list("abc"), name="at", dtype="boolean")
    pd.testing.assert_series_equal(office.contains(series), expected)
    assert office.elapsed(series, monday(10))["b"] == half_hour
    assert list(office.contains(pd.DatetimeIndex(times[:2]))) == [False, True]

    assert office.contains(pl.Series(times)).to_list() == [False, True, None]
    assert office.elapsed(monday(0), pl.Series(times)).to_list() == [timedelta(), half_hour, None]
    assert office.contains(pa.array(times)).to_pylist() == [False, True, None]
    assert isinstance(office.contains(pa.chunked_array([times])), pa.ChunkedArray)


def test_spark_columns(spark):
    office = daymask.compile(OFFICE)
    times = spark.sql("SELECT TIMESTAMP '2026-03-02 08:00:00Z' AS a, TIMESTAMP '2026-03-02 10:00:00Z' AS b")
    row = times.select(daymask.spark.contains(office)("b"), daymask.spark.elapsed(office)("a", "b")).first()
    assert tuple(row) == (True, timedelta(hours=1))


def test_libraries_and_dialects(tmp_path):
    path = tmp_path / "library.toml"
    path.write_text("[schedules]\nnine = 'T[9]'")
    for library in [path, str(path), {"nine": "T[9]"}]:
        assert monday(9) in daymask.compile("nine", library=library)
    for dialect, mondays in [("cron", "0 0 * * 1"), ("timeslot", "Mondays"), ("rule", "t.weekday = 1")]:
        assert monday(0) in daymask.compile(mondays, dialect=dialect)


def test_describing_and_storing():
    office = daymask.compile(OFFICE)
    assert (str(office), repr(office)) == (OFFICE, f"daymask.compile('{OFFICE}')")
    assert "17:00" in office.explain() and "17:00" in office.dump()
    assert bytes(office) == office.to_bytes()
    assert monday(9) in daymask.Schedule.from_bytes(data=office.to_bytes(strip=True))
    assert monday(9) in pickle.loads(pickle.dumps(office))


def test_sets():
    both = daymask.ScheduleSet({"office": daymask.compile(OFFICE), "backup": daymask.compile("0 2 * * *")})
    assert len(both) == 2 and both.matches(monday(10)) == ["office"]
    assert pickle.loads(pickle.dumps(both)).next(monday(10)) == (monday(26), ["backup"])


def test_errors_and_warnings():
    with pytest.raises(ValueError):
        daymask.compile("WD[8]")
    with pytest.raises(ValueError):
        daymask.Schedule.from_bytes(b"text")
    with pytest.warns(daymask.ScheduleWarning):
        daymask.compile("M[2] AND MD[30]")
    assert issubclass(daymask.ScheduleWarning, UserWarning)
