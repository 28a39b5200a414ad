import importlib.metadata
import pickle
from datetime import date, datetime, timedelta, timezone
from xml.etree import ElementTree
from zoneinfo import ZoneInfo

import daymask
import holidays
import numpy as np
import pandas as pd
import pytest

UTC = timezone.utc
OFFICE = daymask.compile("T[9..<17] AND WD[1..5]", zone="America/New_York")


def test_naive_times_are_on_the_schedules_clock():
    assert OFFICE.contains(datetime(2026, 3, 2, 9)) is True
    assert datetime(2026, 3, 2, 9, tzinfo=UTC) not in OFFICE
    assert OFFICE.contains(np.datetime64("2026-03-02T16:59:59.999999999"))
    assert OFFICE.contains(pd.Timestamp("2026-03-02T14:00Z"))
    assert [OFFICE.contains(missing) for missing in (None, pd.NaT, np.datetime64("NaT"))] == [
        None,
        None,
        False,
    ]


def test_searches_and_working_time_cross_a_clock_change():
    friday = datetime(2026, 3, 6, 15)
    assert OFFICE.next(friday).isoformat() == "2026-03-09T09:00:00-04:00"
    assert OFFICE.next(friday) - OFFICE.prev(friday) == timedelta(hours=71)
    assert OFFICE.advance(friday, timedelta(hours=4)).isoformat() == "2026-03-09T11:00:00-04:00"
    assert OFFICE.advance(friday, timedelta(hours=-7)).isoformat() == "2026-03-05T16:00:00-05:00"
    assert OFFICE.elapsed(date(2026, 3, 9), friday) == timedelta(hours=-2)
    assert daymask.compile("Y[2020]").next(friday) is None
    assert daymask.compile("WD[1..7]", zone="-08:00").prev(friday) == datetime.min.replace(tzinfo=UTC)


def test_windows_that_touch_stay_apart():
    windows = list(daymask.compile("* * * * *").windows(date(2026, 1, 1), date(2026, 1, 3)))
    assert len(windows) == 2880
    assert all(end - start == timedelta(minutes=1) for start, end in windows)


def test_libraries(tmp_path):
    (tmp_path / "library.toml").write_text("[schedules]\nclosed = { dates = 'days.txt' }")
    (tmp_path / "days.txt").write_text("2026-12-25")
    for library in (tmp_path / "library.toml", str(tmp_path / "library.toml"), {"closed": "D[2026-12-25]"}):
        assert daymask.compile("closed", library=library).explain() == "On 25 December 2026"


def test_errors_underline_and_warnings_warn():
    with pytest.raises(ValueError, match=r"(?s)from 1 to 7.*WD\[0\].*\^"):
        daymask.compile("WD[0]")
    with pytest.raises(ValueError, match="5, 6 or 7 fields"):
        daymask.compile("5", dialect="cron")
    with pytest.raises(ValueError, match="cut off"):
        daymask.Schedule.from_bytes(bytes(OFFICE)[:-1])
    with pytest.warns(daymask.ScheduleWarning, match="never matches"):
        daymask.compile("M[2] AND MD[30]")


def test_bytes_pickle_and_repr_give_the_same_schedule():
    stripped = OFFICE.to_bytes(strip=True)
    for copy in (
        pickle.loads(pickle.dumps(OFFICE)),
        daymask.Schedule.from_bytes(stripped),
        eval(repr(OFFICE)),
    ):
        assert copy.to_bytes(strip=True) == stripped
    assert "MON..FRI" in OFFICE.dump()


def test_sets():
    schedules = pickle.loads(
        pickle.dumps(daymask.ScheduleSet({"office": OFFICE, "backup": daymask.compile("0 2 * * *")}))
    )
    monday = datetime(2026, 3, 2, 15, tzinfo=UTC)
    assert (len(schedules), schedules.matches(monday)) == (2, ["office"])
    assert schedules.next(monday) == (datetime(2026, 3, 3, 2, tzinfo=UTC), ["backup"])
    with pytest.raises(ValueError, match="must have a zone"):
        schedules.matches(datetime(2026, 3, 2))


def test_the_zone_data_says_which_it_is():
    assert daymask.zone_data() >= "2026f"


def test_other_crons_and_their_seed():
    after = datetime(2026, 3, 1)
    assert daymask.compile("0 0 9 ? * 2", dialect="quartz").next(after).day == 2
    assert daymask.compile("H * * * *", seed="junk").next(after).minute == 20


@pytest.mark.parametrize(
    "wall", [datetime(2026, 11, 1, 1, 30), datetime(2026, 3, 8, 2, 30), datetime(2026, 7, 1)]
)
@pytest.mark.parametrize("fold", [0, 1])
def test_fold_means_what_it_does_to_zoneinfo(wall, fold):
    always, naive = daymask.compile("WD[1..7]", zone="America/New_York"), wall.replace(fold=fold)
    aware = naive.replace(tzinfo=ZoneInfo("America/New_York"))
    for time in (
        naive,
        aware,
        pd.Timestamp(naive),
        pd.Timestamp(aware.astimezone(UTC)).tz_convert(aware.tzinfo),
    ):
        assert always.roll(time).timestamp() == aware.timestamp()


def test_the_ends_of_time_are_read_to_the_millisecond():
    first_day = daymask.compile("D[0001-01-01, 9999-12-29]")
    assert (
        datetime.min in first_day
        and datetime.min.replace(tzinfo=timezone(timedelta(hours=1))) not in first_day
    )
    assert datetime(9999, 12, 29, 23, 59, 59, 999_999, UTC) in first_day and datetime.max not in first_day


def test_zones_may_be_objects():
    for zone, hour in [
        (ZoneInfo("Asia/Tokyo"), 0),
        (UTC, 9),
        (timezone(-timedelta(hours=2, minutes=30)), 11),
    ]:
        assert daymask.compile("T[9]", zone=zone).next(date(2026, 1, 1)).astimezone(UTC).hour == hour


def test_an_entry_may_be_any_iterable_of_dates():
    days = [date(2026, 7, 3), date(2026, 12, 25)]
    for entry in (
        days,
        iter(days),
        map(str, days),
        pd.to_datetime(days),
        np.array(days, "M8[D]"),
        holidays.US(years=2026),
    ):
        closed = daymask.compile("closed", library={"closed": entry})
        assert closed.contains([*days, date(2026, 7, 2)]) == [True, True, False]
    for entry, cause in [
        (holidays.US(), "years="),
        ([datetime(2026, 1, 1, 9)], "time of day"),
        (["soon"], "no ISO"),
    ]:
        with pytest.raises(ValueError, match=cause):
            daymask.compile("closed", library={"closed": entry})


def test_operators_combine_schedules():
    london = daymask.compile("T[9..<17]", zone="Europe/London")
    monday = (date(2026, 3, 2), date(2026, 3, 3))
    combined = [OFFICE & london, OFFICE | london, OFFICE & ~london]
    assert [schedule.elapsed(*monday) / timedelta(hours=1) for schedule in combined] == [3, 13, 5]
    assert all(eval(repr(schedule)).compare(schedule).relation == "equal" for schedule in combined)
    with pytest.raises(TypeError, match="unsupported operand"):
        OFFICE & "T[9]"


def test_compare_and_explain_at():
    cron, hour = daymask.compile("0 9 * * *"), daymask.compile("T[9]")
    nine = datetime(2026, 3, 2, 9, tzinfo=UTC)
    assert cron.compare(hour, "2026-03-02") == daymask.Comparison(
        "subset", None, nine + timedelta(minutes=1), nine
    )
    assert cron.compare(hour, starts=True).relation == "equal"
    assert OFFICE.explain(at="2026-03-07T10:00").endswith("true     T[9..<17]\nfalse    WD[1..5]")


def test_notebooks_get_a_picture():
    picture = daymask.compile("a", library={"a": "T[9]"}).calendar("2026-03-02", "2026-03-04")
    assert "Tue 2026-03-03" in str(picture) and picture._repr_svg_() == picture.svg
    for schedule, day in [
        (OFFICE, "Mon"),
        (daymask.compile("D[2001-09-03]"), "2001-09-03"),
        (daymask.compile("D[9999-12-30]"), "9999-12-30"),
    ]:
        assert day in "".join(ElementTree.fromstring(schedule._repr_svg_()).itertext())


def test_the_version_is_the_packages():
    assert daymask.__version__ == importlib.metadata.version("daymask")


@pytest.mark.parametrize(
    "call",
    [
        lambda: daymask.compile(5),
        lambda: daymask.compile("T[9]", zone=5),
        lambda: daymask.compile("T[9]", dialect=5),
        lambda: daymask.compile("T[9]", library=["a"]),
        lambda: daymask.compile("T[9]", library={"a": 5}),
        lambda: daymask.compile("T[9]", library={5: "T[9]"}),
        lambda: daymask.compile("T[9]", library={"a": [5]}),
        lambda: daymask.Schedule.from_bytes("office.dmk"),
        lambda: daymask.ScheduleSet([OFFICE]),
        lambda: daymask.ScheduleSet({"a": "T[9]"}),
        lambda: daymask.evaluate("x", {"x": 1.5}),
        lambda: OFFICE.next(5),
        lambda: OFFICE.advance(date.min, 5),
        lambda: OFFICE.advance(np.array([], "M8[s]"), np.arange(0)),
        lambda: OFFICE.advance_days(date.min, 1.5),
        lambda: OFFICE.compare("T[9]"),
        lambda: None in OFFICE,
    ],
)
def test_a_wrong_type_gets_a_plain_sentence(call):
    with pytest.raises(TypeError, match=r"^expected .*, not \w+"):
        call()
