from datetime import date, datetime, time, timedelta, timezone

import daymask
import pytest


@pytest.mark.parametrize(
    "value",
    [
        True,
        -5,
        "caf\u00e9",
        date.max,
        time(23, 59, 59),
        datetime.min,
        timedelta(days=-3, seconds=5),
        daymask.Period(14, 3),
    ],
)
def test_each_type_comes_back_as_itself(value):
    found = daymask.evaluate("x", {"x": value})
    assert (found, type(found)) == (value, type(value))


def test_a_rule_is_compiled_once_and_reads_instants_on_its_clock():
    rule = daymask.compile_rule(
        'inSchedule("office", at + wait)',
        {"at": datetime, "wait": timedelta},
        zone="Asia/Tokyo",
        library={"office": "T[9..<17]"},
    )
    midnight = datetime(2026, 3, 2)
    assert rule.evaluate({"at": midnight, "wait": timedelta(hours=1)}) is False
    assert rule.evaluate({"at": midnight.replace(tzinfo=timezone.utc), "wait": timedelta(hours=1)}) is True
    with pytest.raises(TypeError, match="needs a value for `wait`"):
        rule.evaluate({"at": midnight})
    with pytest.raises(TypeError, match="expected datetime as `at`, not date"):
        rule.evaluate({"at": midnight.date(), "wait": timedelta()})
    with pytest.raises(ValueError, match=r"(?s)unknown.*\^"):
        daymask.evaluate("1 + x")
