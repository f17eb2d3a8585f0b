"""The time axis of a scenario's curves. A new pandemic has no dates, so it counts days."""

from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

import numpy as np

from components import charts
from components.formats import short_date
from models.arrays import Dates, Floats
from models.sindh.setting import YEAR
from pages.lazy import cached_property
from pages.scenarios.contexts import OUTBREAK
from pages.scenarios.results import Scenario

_DAY_MS = 86_400_000


def calendar(first_day: date, days: Floats) -> Dates:
    """The dates of model days."""
    return np.datetime64(first_day) + days.astype("timedelta64[D]")


@dataclass(frozen=True)
class Timeline:
    """The curves' evenly spaced points, from the epidemic's beginning to the horizon."""

    scenario: Scenario

    @cached_property
    def points(self) -> slice:
        """Which of the curves' points it holds."""
        end = self.scenario.start_day + YEAR * self.scenario.query["horizon_years"]
        return slice(*np.searchsorted(self.scenario.days, [0, end + 1]))

    @cached_property
    def days(self) -> Floats:
        """The day of each."""
        return self.scenario.days[self.points]

    @property
    def dated(self) -> bool:
        """Whether its days are those of a calendar."""
        return self.scenario.epidemic != OUTBREAK

    @property
    def dates(self) -> Dates:
        """The date of each point, or none."""
        days = self.days if self.dated else np.full(len(self.days), np.nan)
        return calendar(self.scenario.first_day, days)

    @property
    def axis(self) -> dict[str, Any]:
        """A chart's x axis."""
        title = {"text": "Days since the first infections", "standoff": 6}
        undated = {"title": title, "tickformat": ",d", "unifiedhovertitle": {"text": "Day %{x}"}}
        return charts.DATES if self.dated else undated

    @property
    def steps(self) -> dict[str, Any]:
        """A trace's x values as a start and a step, which is far less to send and to read."""
        step = float(self.days[1] - self.days[0])
        return {"x0": self.at(self.days[0]), "dx": step * _DAY_MS if self.dated else step}

    def at(self, day: float) -> str | float:
        """A day's place on the axis."""
        return str(self._date(day)) if self.dated else float(day)

    def label(self, day: float) -> str:
        """A day, for a table."""
        return short_date(self._date(day)) if self.dated else f"Day {day:,.0f}"

    def _date(self, day: float) -> date:
        return self.scenario.first_day + timedelta(int(day))
