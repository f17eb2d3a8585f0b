"""A scenario's results in words: its verdict, its key numbers, and what to beware of."""

import math
from datetime import date

from components import blocks
from components.formats import Format, amount, compact, compact_money, long_date, money
from components.widgets import Node
from data import posteriors
from models.sindh.economics import COST_SAVING, NO_HEALTH_GAIN, icer_category
from models.sindh.intervals import Interval
from pages.scenarios.results import Scenario

DALY = "A DALY is one year of healthy life, lost to early death or to illness."
ICER = "The cost per DALY, or ICER, is the net cost divided by the DALYs averted."
NARROW = (
    "Intervals are 95% over 100 draws. They reflect the fit to 2020's reports only, and are"
    " narrower than the real uncertainty."
)
_WORDS = "one two three four five six seven eight nine ten".split()  # noqa: SIM905


def horizon(scenario: Scenario) -> str:
    """Ten years."""
    years = scenario.query["horizon_years"]
    return f"{_WORDS[years - 1]} year{'s' * (years > 1)}"


def verdict(scenario: Scenario) -> str:
    """Whether the programme is worth it, in a sentence."""
    median = {
        name: scenario.appraisal.summary(name).median
        for name in ("icer", "deaths_averted", "incremental_cost")
    }
    ratio, deaths, cost = median.values()
    if ratio == NO_HEALTH_GAIN:
        spent = f", at a net cost of {money(cost)}" if cost > 0.5 else ""
        return f"No: over {horizon(scenario)} this programme brings Sindh no health gain{spent}."
    change = f"averts {amount(deaths)}" if deaths >= 0 else f"adds {amount(-deaths)}"
    effect = f"over {horizon(scenario)} this programme {change} deaths in Sindh"
    if ratio == COST_SAVING:
        return f"Yes: {effect} and is cost saving, with {money(-cost)} more saved than spent."
    threshold = scenario.show("threshold")
    if ratio <= scenario.query["threshold"]:
        return (
            f"Yes: {effect}, at {money(ratio)} a healthy year gained, under the {threshold}"
            " threshold."
        )
    return (
        f"Not on these terms: {effect}, but at {money(ratio)} a healthy year gained, over the"
        f" {threshold} threshold."
    )


def ratio(value: float) -> str:
    """An ICER, which is never a negative number."""
    return icer_category(value) or compact_money(value)


METRICS: dict[str, tuple[str, Format]] = {
    "cases_averted": ("Cases averted", compact),
    "deaths_averted": ("Deaths averted", compact),
    "dalys_averted": ("DALYs averted", compact),
    "incremental_cost": ("Net cost", compact_money),
    "icer": ("Cost per DALY", ratio),
}


def span(interval: Interval, show: Format) -> str:
    """An interval's ends. It is empty if there is but one draw."""
    low, high = show(interval.low), show(interval.high)
    if interval.low == interval.high:
        return "in every draw" if math.isinf(interval.low) else ""
    return f"{low} to {high}"


def cell(interval: Interval, show: Format) -> dict[str, str]:
    """A table cell: the median over its interval."""
    return {"text": show(interval.median), "below": span(interval, show)}


def key_numbers(scenario: Scenario, full: bool = True) -> Node:
    """The five headline results."""
    spelled: dict[Format, Format] = {compact: amount, compact_money: money} if full else {}
    cards = []
    for metric, (label, show) in METRICS.items():
        interval = scenario.appraisal.summary(metric)
        tone = (
            ""
            if metric != "icer"
            else "good"
            if interval.median <= scenario.query["threshold"]
            else "bad"
        )
        value = spelled.get(show, show)(interval.median)
        cards.append(
            blocks.stat(
                label,
                value[0].upper() + value[1:],
                "" if scenario.fixed else span(interval, show),
                tone=tone,
            )
        )
    return blocks.stats(*cards)


def uncertainty(scenario: Scenario) -> str:
    """What the intervals mean, or why there are none."""
    return (
        "One epidemic is run, at the arrival day and R0 that were set, so there are no intervals."
        if scenario.fixed
        else NARROW
    )


def warnings(scenario: Scenario) -> list[str]:
    """Why these results may not be trusted, where that is so."""
    found = []
    if (years := scenario.query["natural_years"]) == math.inf:
        found.append(
            "With lifelong natural immunity the result hangs on the timing of one late rebound "
            "from almost no infections. Tiny changes of input, or of arithmetic, can reverse its "
            "sign, so do not rely on it."
        )
    elif scenario.impact.troughs.min() < 1:
        found.append(
            "Here the epidemic falls below one case a day and then returns, where a real one might "
            "die out. The result hangs on the timing of that rebound."
        )
    if years == 5:
        found.append(
            "With five-year natural immunity, large waves come about every other year. Small "
            "shifts in their timing swing the result from one draw to the next."
        )
    if not scenario.fixed and not posteriors.served().posteriors[years].converged:
        found.append("The fit being served did not converge, so its intervals cannot be trusted.")
    return found


def source(scenario: Scenario, bands: bool = True) -> str:
    """The line under a chart."""
    last = long_date(date.fromisoformat(posteriors.served().last_day))
    shading = " Bands: 50% and 95%." if bands and not scenario.fixed else ""
    return f"Model: Pearson et al. 2021, fitted to {last}.{shading}"
