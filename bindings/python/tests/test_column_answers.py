"""A column's answers are those of its rows, asked singly."""

from datetime import date, datetime, timedelta, timezone

import daymask
import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

ZONE = "America/New_York"
OFFICE = daymask.compile("T[9..<17] AND WD[1..5] AND NOT HOLIDAYS[US] AND Y[2000..2026]", zone=ZONE)
NAIVE = [
    None if row % 50 == 7 else datetime(2026, 1, 1) + row * timedelta(hours=25, minutes=13)
    for row in range(400)
]
AWARE = [time and time.replace(tzinfo=timezone.utc) for time in NAIVE]
HOURS = [None if row % 60 == 0 else timedelta(hours=row % 30 - 9, microseconds=row % 2) for row in range(400)]
DAYS = [None if row % 60 == 0 else row % 30 - 9 for row in range(400)]

CALLS = {
    "next": (OFFICE.next,),
    "prev": (OFFICE.prev,),
    "roll": (OFFICE.roll,),
    "roll back": (lambda times: OFFICE.roll(times, back=True),),
    "advance": (OFFICE.advance, timedelta(hours=11)),
    "advance by a column": (OFFICE.advance, HOURS),
    "advance_days": (OFFICE.advance_days, 3),
    "advance_days by a column": (OFFICE.advance_days, DAYS),
    "elapsed_days": (OFFICE.elapsed_days, "2026-07-01"),
    "elapsed_days to a column": (OFFICE.elapsed_days, AWARE[::-1]),
    "elapsed to a column": (OFFICE.elapsed, NAIVE[::-1]),
    "contains": (OFFICE.contains,),
}


def in_pandas(rows):
    return pd.Series(rows, dtype="Int64" if rows is DAYS else None)


def lazily(call, columns):
    frame = pl.LazyFrame({f"c{at}": column for at, column in enumerate(columns) if isinstance(column, list)})
    arguments = [
        pl.col(f"c{at}") if isinstance(column, list) else column for at, column in enumerate(columns)
    ]
    query = frame.select(call(*arguments))
    found = query.collect(engine="streaming")
    assert found.schema == query.collect_schema() and found.columns == ["c0"]
    return found["c0"].to_list()


@pytest.mark.parametrize("times", [NAIVE, AWARE], ids=["naive", "aware"])
@pytest.mark.parametrize("name", CALLS)
def test_each_kind_of_column_agrees_with_single_calls(name, times):
    call, *seconds = CALLS[name]
    columns = [times, *seconds]
    rows = zip(*(column if isinstance(column, list) else [column] * 400 for column in columns), strict=True)
    singly = [call(*row) for row in rows]
    assert call(*columns) == singly and len(set(singly)) > 2

    def ask(make):
        return call(*(make(column) if isinstance(column, list) else column for column in columns))

    expected = [
        row.replace(tzinfo=None) if times is NAIVE and isinstance(row, datetime) else row for row in singly
    ]
    assert ask(pa.array).to_pylist() == expected
    assert ask(pl.Series).to_list() == lazily(call, columns) == expected
    assert [None if pd.isna(row) else row for row in ask(in_pandas)] == expected


def test_answers_keep_the_columns_zone_shape_and_index():
    times = pd.Series(AWARE[:2], index=["a", "b"], name="at").dt.tz_convert("Asia/Tokyo")
    expected = pd.Series(
        pd.to_datetime(["2026-01-02 23:00"] * 2), times.index, "M8[us]", "at"
    ).dt.tz_localize("Asia/Tokyo")
    pd.testing.assert_series_equal(OFFICE.next(times), expected)
    assert OFFICE.next(pa.array(times)).type == pa.timestamp("us", "Asia/Tokyo")
    assert OFFICE.next(pl.Series(times)).dtype == pl.Datetime("us", "Asia/Tokyo")
    assert str(OFFICE.next(pd.Series(["2026-03-07 12:00"]))[0]) == "2026-03-09 09:00:00-04:00"
    assert OFFICE.next(np.array(["2026-03-07T00:00Z"])).tolist() == [datetime(2026, 3, 9, 9)]
    grid = np.array([["2026-03-06T15"], ["NaT"]], "M8[h]")
    assert OFFICE.next(grid).tolist() == [[datetime(2026, 3, 9, 9)], [None]]
    assert OFFICE.elapsed_days(grid, date(2026, 3, 10)).tolist() == [[2], [None]]
    assert OFFICE.advance(datetime(2026, 3, 6, 15), np.array([1, 3], "m8[h]")).tolist() == [
        datetime(2026, 3, 6, 16),
        datetime(2026, 3, 9, 10),
    ]


def test_dates_give_dates_as_numpy_counts_them():
    weekdays = daymask.compile("WD[1..5]", zone="America/Havana")
    days = np.arange("2025-01-01", "2027-01-01", dtype="M8[D]")
    counts = np.arange(len(days), dtype="i4") % 7 + 1
    expected = np.busday_offset(days, counts, roll="backward")
    found = weekdays.advance_days(days, counts)
    assert found.dtype == days.dtype and np.array_equal(found, expected)
    assert weekdays.advance_days(pl.Series(days), pl.Series(counts)).to_list() == expected.tolist()
    assert np.array_equal(weekdays.elapsed_days(days, found), np.busday_count(days, found))
    assert weekdays.advance_days(date(2026, 3, 6), 1) == date(2026, 3, 9)


def test_expressions_filter_scans_and_take_literals_and_strings(tmp_path):
    frame = pl.DataFrame({"at": NAIVE * 1000}).with_columns(text=pl.col("at").dt.to_string("iso"))
    frame.write_parquet(tmp_path / "events.parquet", row_group_size=10_000)
    scan = pl.scan_parquet(tmp_path / "events.parquet")
    for column in ("at", "text"):
        found = scan.filter(OFFICE.contains(pl.col(column))).collect(engine="streaming")
        assert found.height == 1000 * OFFICE.contains(NAIVE).count(True)
    due = scan.select(OFFICE.advance_days(pl.col("at"), pl.lit(3))).collect(engine="streaming")
    assert due["at"].equals(OFFICE.advance_days(frame["at"], 3))
    assert frame.select(OFFICE.contains(pl.all())).equals(
        frame.select(at=OFFICE.contains(pl.col("at")), text=OFFICE.contains(pl.col("at")))
    )
    assert not frame.select(OFFICE.elapsed_days(pl.col("at"), pl.col("at")))["at"].sum()
    instants = OFFICE.next(frame["at"].dt.replace_time_zone(ZONE, ambiguous="earliest", non_existent="null"))
    found = scan.select(OFFICE.next(pl.col("text"))).collect(engine="streaming")["text"]
    assert (found.dt.epoch() == instants.dt.epoch()).all()


def test_duckdb_agrees_with_its_own_sql():
    database = duckdb.connect()
    database.create_function("is_open", OFFICE.contains, ["TIMESTAMP"], "BOOLEAN", type="arrow")
    counts = database.sql("""
        SELECT is_open(t), hour(t) BETWEEN 9 AND 16 AND isodow(t) <= 5, count(*)
        FROM range(TIMESTAMP '2026-03-01', TIMESTAMP '2026-05-01', INTERVAL 1 MINUTE) AS times(t)
        GROUP BY ALL ORDER BY 1
    """).fetchall()
    assert counts == [(False, False, 61 * 1440 - 44 * 480), (True, True, 44 * 480)]


@pytest.mark.parametrize("make", [list, np.array, pd.Series, pl.Series, pa.array])
def test_sets_take_times_and_names(make):
    shops = daymask.ScheduleSet({"york": OFFICE, "tokyo": daymask.compile("T[9..<24]", zone="Asia/Tokyo")})
    instants = make(["2026-03-02T14:30Z", "2026-03-02T16:00Z", "2026-03-02T23:00Z", None])
    names, walls = make(["tokyo", "york", None, "york"]), make([datetime(2026, 3, 2, 18)] * 4)

    def rows(found):
        found = (
            found.to_pylist()
            if hasattr(found, "to_pylist")
            else found.to_list()
            if hasattr(found, "to_list")
            else list(found)
        )
        return [None if row is pd.NA else row for row in found]

    missing = False if make is np.array else None
    assert rows(shops.matches(instants)) == [["york", "tokyo"], ["york"], [], None]
    assert rows(shops.contains(instants, names)) == [True, True, missing, missing]
    assert rows(shops.contains(walls, names)) == [True, False, missing, False]
    assert rows(shops.contains(walls, "tokyo")) == [True] * 4
    with pytest.raises(KeyError, match="no schedule named .paris."):
        shops.contains(walls, make(["paris"] * 4))
    with pytest.raises(ValueError, match="must have a zone"):
        shops.matches(walls)


def test_sets_take_expressions_and_categories():
    shops = daymask.ScheduleSet({"day": OFFICE, "night": ~OFFICE})
    frame = pl.LazyFrame({"at": NAIVE[:2], "shop": ["night", "day"]})
    for dtype in (pl.String, pl.Categorical, pl.Enum(["day", "night"])):
        found = frame.select(
            holds=shops.contains(pl.col("at"), pl.col("shop").cast(dtype)), names=shops.matches(pl.col("at"))
        )
        assert found.collect(engine="streaming").rows() == [(True, ["night"]), (False, ["night"])]
