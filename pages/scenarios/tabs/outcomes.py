"""The first tab: the epidemic, what is averted, and where the money goes."""

import numpy as np

from components import blocks, charts, controls
from components.charts import BLUE, GREY, ORANGE
from components.formats import Format, compact, compact_money, short_date
from components.widgets import Node
from data import sindh
from models.arrays import Dates, Floats
from models.sindh.intervals import HIGH, LOW, MEDIAN, bands
from models.sindh.outcomes import CURVES
from models.sindh.setting import AGE_LABELS, YEAR
from pages.scenarios import wording
from pages.scenarios.results import Scenario

_CURVE_UNITS = {
    "cases": "People who fall ill each day, reported or not.",
    "deaths": "Deaths each day, reported or not.",
    "ward_days": "Beds needed on general wards.",
    "icu_days": "Beds needed in intensive care.",
}


def tab(scenario: Scenario) -> list[Node]:
    """The whole tab."""
    averted = f"{scenario.query['averted']}_averted"
    return [
        epidemic(scenario, controls.control(scenario.query, "curve")),
        controls.control(scenario.query, "averted"),
        blocks.columns(cumulative(scenario, averted), _by_age(scenario, averted)),
        blocks.columns(_money(scenario), net_cost(scenario)),
        controls.downloads(
            scenario.query,
            scenario="Totals",
            scenario_years="By year",
            scenario_ages="By age",
            scenario_costs="Costs",
            scenario_curves="Curves",
        ),
    ]


def calendar(days: Floats) -> Dates:
    """The dates of model days."""
    return np.datetime64(sindh.setting().first_day) + days.astype("timedelta64[D]")


def within_horizon(scenario: Scenario) -> slice:
    """The points of the curves from the epidemic's beginning to the end of the horizon."""
    end = sindh.setting().day(scenario.programme.start) + YEAR * scenario.query["horizon_years"]
    return slice(*np.searchsorted(scenario.impact.days, [0, end + 1]))


def epidemic(scenario: Scenario, above: Node = None) -> Node:
    """One curve, with and without the programme."""
    curve, impact, times = scenario.query["curve"], scenario.impact, within_horizon(scenario)
    dates = calendar(impact.days[times])
    without, with_ = (
        each[CURVES.index(curve)][:, times] for each in (impact.curves_without, impact.curves_with)
    )
    traces = [
        *charts.banded("Without vaccine", dates, without, GREY),
        *charts.banded("With the programme", dates, with_, BLUE),
    ]
    rows = charts.sampled(
        len(dates),
        lambda n: [
            short_date(dates[n].item()),
            compact(without[MEDIAN, n]),
            compact(with_[MEDIAN, n]),
        ],
        most=60,
    )
    drawing = charts.figure(
        traces, x=charts.DATES, shapes=[charts.rule("Start", str(scenario.programme.start))]
    )
    return charts.chart(
        "epidemic",
        f"{scenario.show('curve')}, with and without the programme",
        _CURVE_UNITS[curve],
        drawing,
        (["Date", "Without vaccine", "With the programme"], rows),
        wording.source(scenario),
        above=above,
    )


def _numbers(heading: str, labels: list[str], quantiles: Floats, show: Format) -> charts.Numbers:
    rows = [
        [label, *map(show, row)]
        for label, row in zip(labels, quantiles[[MEDIAN, LOW, HIGH]].T, strict=True)
    ]
    return [heading, "Median", "Low", "High"], rows


def _by_year(quantiles: Floats, colour: str, y: dict[str, object] | None = None) -> charts.Figure:
    years = np.arange(1, quantiles.shape[1] + 1)
    *ranges, middle = charts.banded("Median", years, quantiles, colour)
    x = {
        "title": {"text": "Programme year", "standoff": 6},
        "dtick": 1,
        "tickangle": 0,
        "unifiedhovertitle": {"text": "Year %{x}"},
    }
    return charts.figure(
        [*ranges, middle | {"mode": "lines+markers", "marker": {"size": 5}}], x=x, y=y
    )


def _years(quantiles: Floats) -> list[str]:
    return [str(year + 1) for year in range(quantiles.shape[1])]


def cumulative(scenario: Scenario, metric: str) -> Node:
    """A running total by programme year."""
    quantiles = bands(scenario.appraisal.yearly[metric].cumsum(axis=0))
    lead = (
        "Running total, discounted."
        if metric == "dalys_averted" and scenario.query["discount_dalys"]
        else "Running total."
    )
    return charts.chart(
        "by-year",
        f"{wording.METRICS[metric][0]}, by year",
        lead,
        _by_year(quantiles, BLUE),
        _numbers("Year", _years(quantiles), quantiles, compact),
        wording.source(scenario),
    )


def net_cost(scenario: Scenario) -> Node:
    """The programme's cost less the care that it saves, year by year."""
    quantiles = bands(scenario.appraisal.yearly["incremental_cost"])
    return charts.chart(
        "net-cost",
        "Net cost each year",
        "2020 US dollars, discounted. Below zero is a saving.",
        _by_year(quantiles, ORANGE, charts.dollars(quantiles)),
        _numbers("Year", _years(quantiles), quantiles, compact_money),
        wording.source(scenario),
    )


def _by_age(scenario: Scenario, metric: str) -> Node:
    quantiles = bands(scenario.appraisal.by_age[metric])
    whiskers = charts.whiskers(*quantiles[[MEDIAN, LOW, HIGH]])
    drawing = charts.figure(
        [charts.bars("Averted", AGE_LABELS, quantiles[MEDIAN], BLUE, error_y=whiskers)],
        x={"type": "category"},
    )
    return charts.chart(
        "by-age",
        f"{wording.METRICS[metric][0]}, by age",
        f"Over {wording.horizon(scenario)}.",
        drawing,
        _numbers("Age", list(AGE_LABELS), quantiles, compact),
        wording.source(scenario, bands=False),
    )


def _money(scenario: Scenario) -> Node:
    costs = scenario.appraisal.costs
    labels = [kind.capitalize() for kind in costs]
    quantiles = bands(np.array(list(costs.values())))
    spent = np.array([kind in scenario.appraisal.spending for kind in costs])
    traces = [
        charts.bars(
            name,
            quantiles[MEDIAN, rows],
            np.array(labels)[rows],
            colour,
            orientation="h",
            error_x=charts.whiskers(*quantiles[[MEDIAN, LOW, HIGH]][:, rows]),
        )
        for name, rows, colour in (
            ("Spent on the programme", spent, ORANGE),
            ("Saved on care", ~spent, BLUE),
        )
    ]
    drawing = charts.sideways(traces, charts.dollars(quantiles))
    return charts.chart(
        "money",
        "Where the money goes",
        f"2020 US dollars over {wording.horizon(scenario)}, discounted.",
        drawing,
        _numbers("Item", labels, quantiles, compact_money),
        wording.source(scenario, bands=False),
    )
