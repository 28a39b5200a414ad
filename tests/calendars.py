"""Compares each built-in calendar with the `holidays` package, as far as that goes.

Usage: python tests/calendars.py DAYMASK, after `pip install holidays`.
"""

import subprocess
import sys
from datetime import date

import holidays

YEARS = range(2000, 2101)
GERMAN_STATES = "BB BE BW BY HB HE HH MV NI NW RP SH SL SN ST TH"
CALENDARS = {
    "US": holidays.US(years=YEARS, categories=["government"]),
    "NYSE": holidays.NYSE(years=YEARS),
    "TARGET": holidays.ECB(years=YEARS),
    "GB-ENG": holidays.GB(years=YEARS, subdiv="ENG"),
    "FR": holidays.FR(years=YEARS),
    "DE": holidays.DE(years=YEARS),
    **{f"DE-{state}": holidays.DE(years=YEARS, subdiv=state) for state in GERMAN_STATES.split()},
}


def differences(name):
    bounds = ["--from", f"{YEARS.start}-01-01", "--to", f"{YEARS.stop}-01-01"]
    printed = subprocess.check_output([sys.argv[1], "windows", f"#HOLIDAYS[{name}]", *bounds], text=True)
    ours = {line[:10] for line in printed.splitlines()}
    theirs = {day.isoformat() for day in CALENDARS[name] if day.year in YEARS}
    if name == "US":
        # The package also has the closings that presidents have ordered.
        ordered = ("Christmas Eve", "Day After Christmas", "National Day of Mourning")
        theirs = {
            day for day in theirs if not all(one.startswith(ordered) for one in CALENDARS[name].get_list(day))
        }
    if name == "NYSE":
        # The package leaves out a holiday's own day where that is at a weekend.
        ours = {day for day in ours if day in theirs or date.fromisoformat(day).weekday() < 5}
    return sorted(ours ^ theirs)


wrong = {name: days for name in CALENDARS if (days := differences(name))}
print(
    f"{len(CALENDARS) - len(wrong)} of {len(CALENDARS)} calendars agree with holidays {holidays.__version__}"
)
for name, days in wrong.items():
    print(name, *days)
sys.exit(bool(wrong))
