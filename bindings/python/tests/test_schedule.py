import pickle
from datetime import date, datetime, timedelta, timezone

import daymask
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
