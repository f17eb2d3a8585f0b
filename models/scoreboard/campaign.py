"""A campaign's reports, as they were made."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import cached_property

import numpy as np

from models.arrays import Bools, Dates, Floats, Ints

COUNTS = ("total", "people", "fully", "boosters")
PERIODS = {"day": 1, "week": 7, "month": 30, "quarter": 91, "year": 365}
"""What a report may cover, and about how many days that is."""


@dataclass(frozen=True, eq=False)
class Campaign:
    """Running totals on ascending dates, NaN where not reported. At least one `total` is known."""

    dates: Dates
    total: Floats
    """Doses, boosters included."""
    people: Floats
    fully: Floats
    boosters: Floats
    opened: int | None = None
    """The day at whose end it stood at zero, if it was added up from counts for each period."""
    period: str = "day"
    """The rhythm of its reports: one of PERIODS."""

    def until(self, day: date) -> "Campaign":
        """What was known on a day."""
        known = self.dates <= np.datetime64(day)
        return replace(self, **{name: getattr(self, name)[known] for name in ("dates", *COUNTS)})

    @cached_property
    def reported(self) -> Bools:
        """Which rows are reports: those that have a total."""
        return ~np.isnan(self.total)

    @cached_property
    def days(self) -> Ints:
        """The day number of each report."""
        return self.dates[self.reported].astype(np.int64)

    @cached_property
    def doses(self) -> Floats:
        """First and second doses at each report: the total, less the last known boosters."""
        boosters = np.nan_to_num(carry_forward(self.boosters))
        return np.maximum(self.total - boosters, 0)[self.reported]

    @cached_property
    def estimated(self) -> Bools:
        """Which reports' doses are an estimate."""
        return np.zeros(len(self.days), dtype=bool)

    @property
    def change(self) -> Floats:
        """Doses a day between each report and the one before. A revision can make it negative."""
        return np.append(np.nan, np.diff(self.doses) / np.diff(self.days))

    @property
    def first_report(self) -> date:
        """The date of the first report."""
        return to_date(self.days[0])

    @property
    def last_report(self) -> date:
        """The date of the last report."""
        return to_date(self.days[-1])

    @property
    def first_vaccination(self) -> int:
        """The day after the last of the opening reports of zero, or else the first report's day."""
        zeros = int(np.argmax(np.append(self.doses, 1) > 0))
        return int(self.days[zeros - 1] + 1 if zeros else self.days[0])


def together(campaigns: Sequence[Campaign]) -> Campaign:
    """The sum of campaigns, each carried forward from its last report."""
    dates = np.unique(np.concatenate([each.dates for each in campaigns]))
    steps = np.zeros((len(COUNTS), len(dates)))
    seen = np.zeros(steps.shape, dtype=bool)
    for each in campaigns:
        at = np.searchsorted(dates, each.dates)
        for row, name in enumerate(COUNTS):
            known = ~np.isnan(values := getattr(each, name))
            steps[row, at[known]] += np.diff(values[known], prepend=0)
            seen[row, at[known]] = True
    total, people, fully, boosters = np.where(seen, steps.cumsum(axis=1), np.nan)
    openings = [each.opened for each in campaigns if each.opened is not None]
    opened = min(openings) if len(openings) == len(campaigns) else None
    return Campaign(dates, total, people, fully, boosters, opened, campaigns[0].period)


def carry_forward(values: Floats) -> Floats:
    """Fill each gap with the last value before it."""
    return values[np.maximum.accumulate(np.where(np.isnan(values), 0, np.arange(len(values))))]


def to_day(when: date) -> int:
    """Days since 1970, as numpy counts them."""
    return (when - date(1970, 1, 1)).days


def to_date(day: float) -> date:
    """The date of a day number."""
    return date(1970, 1, 1) + timedelta(int(day))


def to_dates(days: Floats | Ints) -> Dates:
    """The dates of day numbers. One that is not finite has none."""
    finite = np.isfinite(days)
    return np.where(finite, np.where(finite, days, 0).astype("datetime64[D]"), np.datetime64("NaT"))
