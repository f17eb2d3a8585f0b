"""Pinned scenarios: how they are kept in the query, and their place against the frontier."""

from dataclasses import dataclass
from urllib.parse import urlencode

import numpy as np
import pandas as pd

from components.formats import listed
from components.query import Query, QueryError
from models.sindh.decisions import Placing, frontier
from pages.page import Job
from pages.scenarios import downloads
from pages.scenarios.parameters import NAMES, PINS
from pages.scenarios.results import Scenario

BASE = "base"
"""Stands for the scenario with every default, whose own query string is empty."""
_NOTHING = "No vaccination"
_MUST_AGREE = {
    "natural_years": "natural immunity",
    "start": "start date",
    "t0": "day of arrival",
    "r0": "R0",
    "horizon_years": "horizon",
    "perspective": "perspective",
    "discount_costs": "discounting of costs",
    "discount_dalys": "discounting of DALYs",
    "comorbidity": "assumed health of those who die",
}


@dataclass(frozen=True)
class Pin:
    """A scenario that has been put aside under a name."""

    slot: int
    name: str
    scenario: Scenario


def _parse(text: str) -> Scenario:
    return Scenario.parse("" if text == BASE else text)


def check_pins(query: Query) -> None:
    """Each pin is a query string of its own, and is held to the same rules."""
    for slot in PINS:
        try:
            _parse(query[f"pin{slot}"] or BASE)
        except QueryError as error:
            query.reject(f"pin{slot}", f"a scenario's query string ({error})")


def pinned(current: Scenario) -> list[Pin]:
    """The pins in the query, in order."""
    query = current.query
    return [
        Pin(slot, query[f"name{slot}"] or f"Scenario {slot}", _parse(text))
        for slot in PINS
        if (text := query[f"pin{slot}"])
    ]


def jobs(current: Scenario) -> list[Job]:
    """A simulation for each pin."""
    return [pin.scenario.simulate for pin in pinned(current)]


def differing(pins: list[Pin]) -> list[str]:
    """The parameters on which the pins do not all agree."""
    return [name for name in NAMES if len({pin.scenario.query[name] for pin in pins}) > 1]


def why_no_frontier(pins: list[Pin]) -> str | None:
    """The reason that these cannot share a frontier, if there is one."""
    if not (clashes := [_MUST_AGREE[name] for name in differing(pins) if name in _MUST_AGREE]):
        return None
    return (
        f"These scenarios cannot share a frontier, because they differ in {listed(clashes)}. A"
        " frontier compares choices that face the same epidemic, with costs and health counted the"
        " same way."
    )


def placed(pins: list[Pin]) -> tuple[list[str], list[float], list[float], list[Placing]]:
    """Names, mean costs, mean DALYs and placings, with doing nothing as the first option."""
    costs, dalys = (
        [0.0, *(float(pin.scenario.appraisal.total(metric).mean()) for pin in pins)]
        for metric in ("incremental_cost", "dalys_averted")
    )
    return [_NOTHING, *(pin.name for pin in pins)], costs, dalys, frontier(costs, dalys)


def results_table(current: Scenario) -> pd.DataFrame:
    """Each pin's headline results."""
    parts = [
        downloads.totals(pin.scenario).assign(
            scenario=pin.name, query=urlencode(pin.scenario.differences)
        )
        for pin in _required(current)
    ]
    return pd.concat(parts)[["scenario", "query", "metric", "median", "low", "high", "note"]]


def frontier_table(current: Scenario) -> pd.DataFrame:
    """Each option's place against the frontier."""
    pins = _required(current)
    if refusal := why_no_frontier(pins):
        raise QueryError(refusal)
    return standings(pins)


def standings(pins: list[Pin]) -> pd.DataFrame:
    """The frontier's table, cheapest first, for pins that can share one."""
    names, costs, dalys, placings = placed(pins)
    return pd.DataFrame(
        {
            "scenario": names,
            "mean_incremental_cost": costs,
            "mean_dalys_averted": dalys,
            "standing": [placing.standing.value for placing in placings],
            "compared_with": [
                None if each.against is None else names[each.against] for each in placings
            ],
            "incremental_icer": np.array([placing.icer for placing in placings], dtype=float),
        }
    ).sort_values("mean_incremental_cost", kind="stable")


def _required(current: Scenario) -> list[Pin]:
    if not (pins := pinned(current)):
        raise QueryError("Give at least one of pin1 to pin4: a scenario's query string, or base.")
    return pins
