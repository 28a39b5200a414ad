"""Times the Python binding beside pandas' and polars' own expressions, on 10 million timestamps.

Usage: python benches/columns.py, after `pip install ./bindings/python pandas polars pyarrow`.
"""

import timeit
from collections.abc import Callable
from functools import partial
from typing import Any

import daymask
import numpy as np
import pandas as pd
import polars as pl

COUNT = 10_000_000


def with_pandas(times: Any) -> Any:
    wall = times.dt.tz_localize(None).dt
    hour = wall.hour
    return (hour >= 9) & (hour < 17) & (wall.day_of_week < 5)


def with_polars(times: pl.Series, converts_once: bool) -> pl.Series:
    frame, wall = times.to_frame("at").lazy(), pl.col("at")
    frame = frame.select(wall.dt.replace_time_zone(None)) if converts_once else frame
    return frame.select(wall.dt.hour().is_between(9, 16) & (wall.dt.weekday() <= 5)).collect().to_series()


def nanoseconds_each(check: Callable[[], Any], expected: Any) -> float:
    assert np.array_equal(np.asarray(check(), dtype=bool), expected)
    return min(timeit.repeat(check, number=1, repeat=7)) * 1e9 / COUNT


def main() -> None:
    millis = np.random.default_rng(1).integers(1_577_836_800_000, 1_893_456_000_000, COUNT).astype("M8[ms]")
    print("| Zone | Column | daymask | pandas | polars | Ratio to the faster |")
    print("| --- | --- | --: | --: | --: | --- |")
    for zone in ("UTC", "America/New_York"):
        office = daymask.compile("T[9..<17] AND WD[1..5]", zone=zone)
        in_pandas = pd.Series(millis).dt.tz_localize("UTC").dt.tz_convert(zone)
        in_polars = pl.Series(millis).dt.replace_time_zone("UTC").dt.convert_time_zone(zone)
        expected = with_pandas(in_pandas).to_numpy()
        pandas = nanoseconds_each(partial(with_pandas, in_pandas), expected)
        polars = min(
            nanoseconds_each(partial(with_polars, in_polars, once), expected) for once in (False, True)
        )
        for kind, column in (("pandas", in_pandas), ("polars", in_polars)):
            ours = nanoseconds_each(partial(office.contains, column), expected)
            ratio = min(pandas, polars) / ours
            figures = f"{ours:.2f} ns | {pandas:.0f} ns | {polars:.0f} ns | {ratio:.1f}× faster"
            print(f"| {zone} | {kind} | {figures} |")


if __name__ == "__main__":
    main()
