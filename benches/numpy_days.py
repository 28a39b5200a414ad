"""Times numpy's business-day functions for the `days` section of the speed benchmark, which runs this.

Standard input has the holidays, as one line, and then the days from 1970 as 64-bit numbers. For each
question it prints the nanoseconds for each day and the sum of the answers.
"""

import sys
import timeit
from collections.abc import Callable
from typing import Any

import numpy as np

RUNS = 7


def main() -> None:
    holidays = np.array(sys.stdin.buffer.readline().decode().split(), "datetime64[D]")
    calendar = np.busdaycalendar(holidays=holidays)
    days = np.frombuffer(sys.stdin.buffer.read(), "datetime64[D]")
    later = days + 30
    questions: list[Callable[[], Any]] = [
        lambda: np.busday_offset(days, 3, roll="backward", busdaycal=calendar),
        lambda: np.busday_count(days, later, busdaycal=calendar),
    ]
    for ask in questions:
        seconds = min(timeit.repeat(ask, number=1, repeat=RUNS))
        print(seconds * 1e9 / len(days), ask().view(np.int64).sum())


if __name__ == "__main__":
    main()
