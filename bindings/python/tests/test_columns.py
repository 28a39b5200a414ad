import tracemalloc
from datetime import date, datetime, timedelta, timezone
from zoneinfo import ZoneInfo

import daymask
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

ZONE = "America/New_York"
OFFICE = daymask.compile("T[9..<17] AND WD[1..5]", zone=ZONE)


def sample(unit, is_naive):
    """Times with some missing, and what pandas itself makes of office hours."""
    seconds = np.random.default_rng(1).integers(-(10**8), 2 * 10**9, 70_001)
    times = pd.Series(seconds.astype("M8[s]"), name="at", index=np.arange(len(seconds))[::-1]).dt.as_unit(
        unit
    )
    times = times.mask(seconds % 17 == 0)
    times = times if is_naive else times.dt.tz_localize("UTC").dt.tz_convert("Asia/Tokyo")
    wall = (times if is_naive else times.dt.tz_convert(ZONE)).dt
    return times, (wall.hour.between(9, 16) & (wall.day_of_week < 5)).astype("boolean").mask(times.isna())


@pytest.mark.parametrize("is_naive", [True, False])
@pytest.mark.parametrize("unit", ["s", "ms", "us", "ns"])
def test_each_kind_of_column_comes_back_as_itself(unit, is_naive):
    times, expected = sample(unit, is_naive)
    pd.testing.assert_series_equal(OFFICE.contains(times), expected)
    pd.testing.assert_series_equal(OFFICE.contains(times.iloc[3::2]), expected.iloc[3::2])
    pd.testing.assert_index_equal(OFFICE.contains(pd.DatetimeIndex(times)), pd.Index(expected))

    array, truth = pa.array(times), pa.array(expected)
    assert OFFICE.contains(array[5:]).equals(truth[5:])
    chunked = pa.chunked_array([array[3:9], array[9:9], array[9:]])
    assert OFFICE.contains(chunked).equals(pa.chunked_array([truth[3:]]))
    assert OFFICE.contains(pl.Series("at", chunked)[2:]).equals(pl.Series("at", truth[5:]), check_names=True)
    backed = OFFICE.contains(times.astype(pd.ArrowDtype(array.type)))
    pd.testing.assert_series_equal(backed, expected.astype("bool[pyarrow]"))
    if is_naive:
        assert np.array_equal(OFFICE.contains(times.to_numpy()), expected.to_numpy(bool, na_value=False))


def test_numpy_in_any_shape_unit_and_byte_order():
    hours = np.arange("2026-03-02T00", "2026-03-04T00", dtype="M8[h]").reshape(2, 24)
    expected = np.array([[9 <= hour < 17 for hour in range(24)]] * 2)
    for times in (hours, hours.astype(">M8[ms]"), hours.astype("M8[15m]")):
        assert np.array_equal(OFFICE.contains(times.T), expected.T)
    assert not OFFICE.contains(np.ma.masked_array(hours, expected)).any()


def test_nat_is_never_the_instant_that_shares_its_bits():
    for zone in ("UTC", ZONE):
        assert daymask.compile("WD[1..7]", zone=zone).contains(
            np.array(["NaT", "2026"], "M8[ns]")
        ).tolist() == [False, True]


def test_dates_and_empty_columns():
    days = [date(2026, 3, 2), None, date(2026, 3, 7)]
    weekdays = daymask.compile("WD[1..5]", zone=ZONE)
    assert weekdays.contains(pl.Series(days)[1:]).to_list() == [None, False]
    assert weekdays.contains(pa.array(days, pa.date64())).to_pylist() == [True, None, False]
    for empty in (
        np.array([], "M8[s]"),
        pa.chunked_array([], pa.timestamp("s")),
        pl.Series([], dtype=pl.Datetime),
    ):
        assert len(OFFICE.contains(empty)) == 0


def test_the_input_is_not_copied():
    times = pd.Series(np.arange(10**6).astype("M8[us]")).dt.tz_localize("UTC")
    OFFICE.contains(times)
    tracemalloc.start()
    OFFICE.contains(times)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 3 * len(times)


def test_elapsed_takes_columns_and_single_times():
    starts, end = [datetime(2026, 3, 6, 15), None, datetime(2026, 3, 10)], datetime(2026, 3, 9, 11)
    expected = [timedelta(hours=4), None, timedelta(hours=-6)]
    assert OFFICE.elapsed(pa.array(starts), end).to_pylist() == expected
    assert OFFICE.elapsed(pl.Series(starts), np.array([end] * 3, "M8[ns]")).to_list() == expected
    assert (-OFFICE.elapsed(end, np.array(starts, "M8[s]"))).tolist() == expected
    series = pd.Series(starts, index=list("abc")).dt.tz_localize(ZONE)
    pd.testing.assert_series_equal(
        OFFICE.elapsed(series, end), pd.Series(expected, index=series.index, dtype="m8[ms]")
    )
    with pytest.raises(ValueError, match="differ in length"):
        OFFICE.elapsed(pa.array(starts), pa.array(starts[:1]))
    with pytest.raises(ValueError, match="same index"):
        OFFICE.elapsed(series, series[::-1])


@pytest.mark.parametrize(
    "wrong",
    [
        5,
        b"2026-03-02",
        [5],
        {date.min},
        np.arange(3),
        np.int64(3),
        pd.Series([1.5]),
        pd.DataFrame(),
        pl.Series([1]),
        pa.table({"a": [1]}),
    ],
)
def test_other_things_are_refused(wrong):
    with pytest.raises(TypeError, match="expected a"):
        OFFICE.contains(wrong)


@pytest.mark.parametrize("zone", [ZONE, "Australia/Lord_Howe", "Africa/Cairo", "Pacific/Apia", "+05:30"])
def test_naive_columns_agree_with_zoneinfo_around_every_change(zone):
    """The schedule is in UTC throughout, so each answer depends on the very offset that was chosen."""
    schedule = daymask.compile("TZ[UTC](EVERY[2h from 0001-01-01]) OR Y[1]", zone=zone)
    clock = timezone(timedelta(minutes=330)) if zone[0] == "+" else ZoneInfo(zone)
    years = (1883, 1899, 1900, 1945, 2010, 2011, 2024, 2178, 2179, 2250)
    walls = np.concatenate([np.arange(f"{year}", f"{year + 1}", 30, "M8[m]") for year in years])
    expected = [wall.replace(tzinfo=clock).astimezone(timezone.utc).hour % 2 == 0 for wall in walls.tolist()]
    for unit in ("s", "ms", "us", "ns"):
        assert schedule.contains(walls.astype(f"M8[{unit}]")).tolist() == expected


def test_the_last_nanoseconds_are_read_on_the_wall_clock():
    last_hour = daymask.compile("D[2262-04-11] AND T[23]", zone=ZONE)
    assert last_hour.contains(pd.Series([pd.Timestamp.max, None, pd.Timestamp.min])).tolist() == [
        True,
        pd.NA,
        False,
    ]


def test_lists_and_iso_strings():
    texts, expected = (
        ["2026-03-02T09:00", None, "2026-03-02 09:00Z", "2026-03-02"],
        [True, None, False, False],
    )
    assert [OFFICE.contains(text) for text in texts] == OFFICE.contains(texts) == expected
    assert (
        OFFICE.contains(pl.Series(texts)).to_list()
        == OFFICE.contains(pa.array(texts)).to_pylist()
        == expected
    )
    for dtype in (object, "str", "category"):
        assert OFFICE.contains(pd.Series(texts, dtype=dtype)).equals(pd.Series(expected, dtype="boolean"))
    assert OFFICE.contains(np.array([texts[2:], texts[:1] * 2])).tolist() == [[False, False], [True, True]]
    assert OFFICE.elapsed(texts[:2], "2026-03-02T15:30Z") == [timedelta(minutes=90), None]
    for wrong in ("03/02/2026", ["2026-02-30"], pa.array(["2026-03-02T09:00[Asia/Tokyo]"])):
        with pytest.raises(ValueError, match="cannot read the time"):
            OFFICE.contains(wrong)
