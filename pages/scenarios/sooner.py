"""What a vaccine is worth in a new pandemic, by the day that it arrives."""

import numpy as np
import pandas as pd

from components import charts, controls
from components.formats import amount, compact, compact_money, money
from components.widgets import Node
from models.sindh.intervals import MEDIAN, bands, interval
from pages.page import Job
from pages.scenarios import wording
from pages.scenarios.contexts import OUTBREAK
from pages.scenarios.results import Scenario

_GAP = 100
"""Days between one arrival and the next."""
_USUAL_DAYS = range(0, 4 * _GAP + 1, _GAP)


def _pair(scenario: Scenario) -> tuple[int, int]:
    """Two days a gap apart, one of them the scenario's own."""
    day = scenario.start_day
    return (day, day + _GAP) if day + _GAP <= _USUAL_DAYS[-1] else (day - _GAP, day)


def _by_day(scenario: Scenario) -> dict[int, Scenario]:
    days = sorted({*_USUAL_DAYS, *_pair(scenario)}) if scenario.epidemic == OUTBREAK else []
    return {day: scenario.changed(vaccine_day=str(day)) for day in days}


def jobs(scenario: Scenario) -> list[Job]:
    """A simulation for each day. Other epidemics have none."""
    return [each.simulate for each in _by_day(scenario).values()]


def table(scenario: Scenario) -> pd.DataFrame:
    """The same programme's results from each day. Other epidemics have no rows."""
    rows = [
        (day, metric, *each.appraisal.summary(metric))
        for day, each in _by_day(scenario).items()
        for metric in ("deaths_averted", "dalys_averted", "incremental_cost")
    ]
    return pd.DataFrame(rows, columns=["vaccine_day", "metric", "median", "low", "high"])


def chart(scenario: Scenario) -> list[Node]:
    """Deaths averted by the day of arrival, and its download."""
    if not (runs := {day: each.appraisal for day, each in _by_day(scenario).items()}):
        return []
    quantiles = bands(np.array([each.total("deaths_averted") for each in runs.values()]))
    first, second = _pair(scenario)
    early, late = runs[first], runs[second]
    deaths = interval(early.total("deaths_averted") - late.total("deaths_averted")).median
    benefit = interval(early.net_benefit() - late.net_benefit()).median
    lead = (
        f"The same programme from day {first}, against day {second}, averts"
        f" {amount(abs(deaths))} {'more' if deaths >= 0 else 'fewer'} deaths and is worth"
        f" {money(abs(benefit))} {'more' if benefit >= 0 else 'less'}."
    )
    if min(deaths, benefit) < 0:
        lead += " Sooner is not always better: protection can wane between one wave and the next."
    *shading, middle = charts.banded("Deaths averted", list(runs), quantiles, charts.BLUE)
    drawing = charts.figure(
        [*shading, middle | {"mode": "lines+markers"}],
        x={"title": {"text": "Day that the vaccine arrives", "standoff": 6}},
        y={"title": {"text": "Deaths averted", "standoff": 4}},
    )
    rows = [
        [str(day), compact(averted), compact_money(interval(each.net_benefit()).median)]
        for (day, each), averted in zip(runs.items(), quantiles[MEDIAN], strict=True)
    ]
    return [
        charts.chart(
            "sooner",
            "What a hundred days are worth",
            lead,
            drawing,
            (["Day", "Deaths averted", "Net benefit"], rows),
            wording.source(scenario),
        ),
        controls.downloads(scenario.query, sooner="By day of arrival"),
    ]
