"""Times the whole `daymask check` process beside DuckDB, on large CSV files.

Usage: python benches/files.py, after `cargo build --release` and `pip install duckdb`. It needs GNU time, and
2 GB in the temporary folder.
"""

import subprocess
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import duckdb

DAYMASK = Path(__file__).parents[1] / "target" / "release" / "daymask"
ZONE = "America/New_York"
RUNS = 5


def write_events(path: Path, rows: int) -> None:
    """Random times over ten years."""
    instant = "TIMESTAMP '2020-01-01' + to_seconds((hash(range) % 315576000)::BIGINT)"
    columns = f"range AS id, strftime({instant}, '%Y-%m-%dT%H:%M:%SZ') AS created_at, range % 997 AS amount"
    duckdb.sql(f"COPY (SELECT {columns} FROM range({rows})) TO '{path}'")


def with_daymask(path: Path, peaks: list[int]) -> int:
    check = [str(DAYMASK), "check", "T[9..<17] AND WD[1..5]", "--zone", ZONE, "--count", "--input", str(path)]
    finished = subprocess.run(["time", "--format", "%M", *check], capture_output=True, text=True, check=True)
    peaks.append(int(finished.stderr))
    return int(finished.stdout)


def with_duckdb(path: Path, time_type: str, wall_clock: str) -> int:
    """At its best: already started, and told the columns' types."""
    columns = f"{{id: 'BIGINT', created_at: '{time_type}', amount: 'INTEGER'}}"
    table = f"read_csv('{path}', header = true, auto_detect = false, columns = {columns})"
    events = f"SELECT {wall_clock} AS wall FROM {table}"
    counted = duckdb.sql(
        f"SELECT count(*) FROM ({events}) WHERE hour(wall) BETWEEN 9 AND 16 AND isodow(wall) <= 5"
    )
    return int(counted.fetchall()[0][0])


def fastest(count: Callable[[], int], runs: int) -> tuple[float, int]:
    timings = []
    for _ in range(runs):
        start = time.perf_counter()
        answer = count()
        timings.append((time.perf_counter() - start, answer))
    return min(timings)


def main() -> None:
    duckdb.sql(f"SET TimeZone = '{ZONE}'; SET enable_progress_bar = false")
    print("| Rows | File | daymask | Peak memory | DuckDB | Ratio |\n| --: | --: | --: | --: | --: | --- |")
    for rows, peer_runs in ((5_000_000, RUNS), (50_000_000, 1)):
        with tempfile.TemporaryDirectory() as folder:
            path, peaks = Path(folder, "events.csv"), list[int]()
            write_events(path, rows)
            ours, count = fastest(partial(with_daymask, path, peaks), RUNS)
            forms = [("TIMESTAMPTZ", "created_at"), ("TIMESTAMPTZ", f"timezone('{ZONE}', created_at)")]
            results = [fastest(partial(with_duckdb, path, *form), peer_runs) for form in forms]
            assert all(answer == count for _, answer in results)
            theirs, megabytes = min(results)[0], path.stat().st_size / 1e6
            measured = f"{megabytes:.0f} MB | {ours:.2f} s | {max(peaks) / 1024:.1f} MiB"
            print(f"| {rows:,} | {measured} | {theirs:.2f} s | {theirs / ours:.1f}× faster |")


if __name__ == "__main__":
    main()
