"""Up to four pinned scenarios side by side, and which of them are efficient."""

from dataclasses import dataclass
from urllib.parse import urlencode

import numpy as np
import pandas as pd
from dash import html

from components import blocks, charts, controls, tables
from components.formats import DASH, compact, compact_money, listed, money
from components.query import Query, QueryError
from components.widgets import Node
from models.sindh.decisions import Placing, Standing, frontier
from pages.page import Job
from pages.scenarios import files, wording
from pages.scenarios.parameters import NAMES, PINS
from pages.scenarios.results import Scenario

_BASE = "base"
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
class _Pin:
    slot: int
    name: str
    scenario: Scenario


def _parse(text: str) -> Scenario:
    return Scenario.parse("" if text == _BASE else text)


def check_pins(query: Query) -> None:
    """Each pin is a query string of its own, and is held to the same rules."""
    for slot in PINS:
        try:
            _parse(query[f"pin{slot}"] or _BASE)
        except QueryError as error:
            query.reject(f"pin{slot}", f"a scenario's query string ({error})")


def _pins(current: Scenario) -> list[_Pin]:
    query = current.query
    return [
        _Pin(slot, query[f"name{slot}"] or f"Scenario {slot}", _parse(text))
        for slot in PINS
        if (text := query[f"pin{slot}"])
    ]


def jobs(current: Scenario) -> list[Job]:
    """A simulation for each pin."""
    return [pin.scenario.simulate for pin in _pins(current)]


def _differing(pins: list[_Pin]) -> list[str]:
    return [name for name in NAMES if len({pin.scenario.query[name] for pin in pins}) > 1]


def _refusal(pins: list[_Pin]) -> str | None:
    if not (clashes := [_MUST_AGREE[name] for name in _differing(pins) if name in _MUST_AGREE]):
        return None
    return (
        f"These scenarios cannot share a frontier, because they differ in {listed(clashes)}. A frontier "
        "compares choices that face the same epidemic, with costs and health counted the same way."
    )


def _placed(pins: list[_Pin]) -> tuple[list[str], list[float], list[float], list[Placing]]:
    """Names, mean costs, mean DALYs and placings, with doing nothing as the first option."""
    costs, dalys = (
        [0.0, *(float(pin.scenario.appraisal.total(metric).mean()) for pin in pins)]
        for metric in ("incremental_cost", "dalys_averted")
    )
    return [_NOTHING, *(pin.name for pin in pins)], costs, dalys, frontier(costs, dalys)


def results_table(current: Scenario) -> pd.DataFrame:
    """Each pin's headline results."""
    parts = [
        files.totals(pin.scenario).assign(
            scenario=pin.name, query=urlencode(pin.scenario.differences)
        )
        for pin in _required(current)
    ]
    return pd.concat(parts)[["scenario", "query", "metric", "median", "low", "high", "note"]]


def frontier_table(current: Scenario) -> pd.DataFrame:
    """Each option's place against the frontier."""
    pins = _required(current)
    if refusal := _refusal(pins):
        raise QueryError(refusal)
    names, costs, dalys, placings = _placed(pins)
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


def _required(current: Scenario) -> list[_Pin]:
    if not (pins := _pins(current)):
        raise QueryError("Give at least one of pin1 to pin4: a scenario's query string, or base.")
    return pins


def tab(current: Scenario) -> list[Node]:
    """The whole tab."""
    pins = _pins(current)
    if not pins:
        return [_pinning(current, pins)]
    parts = [_pinning(current, pins), _side_by_side(pins)]
    if refusal := _refusal(pins):
        return [
            *parts,
            blocks.notice(refusal, tone="warning"),
            controls.downloads(current.query, compare="Results"),
        ]
    return [
        *parts,
        _plane(current, pins),
        _frontier(current),
        controls.downloads(current.query, compare="Results", frontier="Frontier"),
    ]


def _pinning(current: Scenario, pins: list[_Pin]) -> Node:
    query = current.query
    free = [slot for slot in PINS if not query[f"pin{slot}"]]
    if any(pin.scenario.differences == current.differences for pin in pins):
        action = blocks.note("The scenario on the controls is pinned. Change it to pin another.")
    elif free:
        pin = {f"pin{free[0]}": urlencode(current.differences) or _BASE}
        action = controls.link(query, "Pin the current scenario", pin, "button primary")
    else:
        action = blocks.note("Four are pinned. Remove one to pin another.")

    cards = [
        html.Div(
            [
                controls.control(
                    query, f"name{pin.slot}", placeholder=pin.name, id=f"name-{pin.slot}"
                ),
                html.Div(
                    [
                        controls.link(query, "Load", pin.scenario.as_changes, "button"),
                        controls.link(
                            query,
                            "Remove",
                            dict.fromkeys([f"pin{pin.slot}", f"name{pin.slot}"]),
                            "button",
                        ),
                    ],
                    className="row",
                ),
            ],
            className="pin",
            style={"borderColor": charts.SERIES[pin.slot - 1]},
        )
        for pin in pins
    ]
    return blocks.panel(
        "Which option?",
        blocks.columns(*cards, kind="narrow") if cards else None,
        html.Div(action, className="row"),
        lead="Set up a programme with the controls and pin it. Then change it and pin again, up to four times.",
    )


def _side_by_side(pins: list[_Pin]) -> Node:
    parameters = pins[0].scenario.query.parameters
    settings: list[list[object]] = [
        [parameters[name].label, *(pin.scenario.show(name) for pin in pins)]
        for name in _differing(pins)
    ]
    results = [
        [label, *(wording.cell(pin.scenario.appraisal.summary(metric), show) for pin in pins)]
        for metric, (label, show) in wording.METRICS.items()
    ]
    title = "Side by side"
    cautions = [
        f"{pin.name}: {warning}" for pin in pins for warning in wording.warnings(pin.scenario)
    ]
    return blocks.panel(
        title,
        tables.table(
            title, ["Setting or result", *(pin.name for pin in pins)], [*settings, *results]
        ),
        *(blocks.notice(caution, tone="warning") for caution in cautions),
        lead="What differs, and then each one's results against no vaccination, with 95% intervals.",
    )


def _plane(current: Scenario, pins: list[_Pin]) -> Node:
    names, costs, dalys, placings = _placed(pins)
    efficient = sorted(
        (dalys[n], costs[n])
        for n, each in enumerate(placings)
        if each.standing == Standing.EFFICIENT
    )
    across, up = np.array(efficient).T
    traces = [charts.line("Efficient frontier", across, up, charts.GREY, hoverinfo="skip")]
    colours = [charts.GREY, *(charts.SERIES[pin.slot - 1] for pin in pins)]
    for pin, colour in zip(pins, colours[1:], strict=True):
        across, up = (
            pin.scenario.appraisal.total(metric) for metric in ("dalys_averted", "incremental_cost")
        )
        traces.append(charts.dots("", across, up, colour, size=4, opacity=0.35, hoverinfo="skip"))
    for name, cost, gain, placing, colour in zip(
        names, costs, dalys, placings, colours, strict=True
    ):
        on_it = placing.standing == Standing.EFFICIENT
        label = name if on_it else f"{name} ({placing.standing})"
        hover = f"{charts.plain(label)}<br>{compact(gain)} DALYs, {compact_money(cost)}"
        traces.append(
            charts.dots(
                label,
                [gain],
                [cost],
                colour,
                11,
                "circle" if on_it else "circle-open",
                hovertext=hover,
                hoverinfo="text",
            )
        )

    drawing = charts.figure(
        traces,
        x={"title": {"text": "DALYs averted"}, "zeroline": True},
        y={"title": {"text": "Net cost"}, **charts.dollars(costs)},
        hovermode="closest",
    )
    rows = [
        [name, compact(gain), compact_money(cost)]
        for name, cost, gain in zip(names, costs, dalys, strict=True)
    ]
    return charts.chart(
        "plane", "The cost-effectiveness plane", "Lower and further right is better. Large dots are means. Small ones are the draws, which often lie beneath them.",
        drawing, (["Option", "Mean DALYs averted", "Mean net cost"], rows), wording.source(current, bands=False), size="tall",
    )  # fmt: skip


def _frontier(current: Scenario) -> Node:
    table = frontier_table(current)
    rows = [
        [
            name,
            standing.capitalize(),
            DASH if pd.isna(against) else against,
            compact_money(cost),
            compact(dalys),
            money(icer),
        ]
        for name, cost, dalys, standing, against, icer in table.to_numpy()
    ]
    benefit = (
        current.query["threshold"] * table["mean_dalys_averted"] - table["mean_incremental_cost"]
    )
    best = table["scenario"][benefit.idxmax()]
    headers = [
        "Option",
        "Standing",
        "Compared with",
        "Net cost",
        "DALYs averted",
        "Each extra DALY",
    ]
    return blocks.panel(
        f"At {current.show('threshold')} a DALY, the best choice is: {best}",
        tables.table("The efficient frontier", headers, rows, left=3),
        blocks.note(
            "An option is dominated if another costs no more and averts no less, and extendedly dominated if a "
            "mix of two others does better. The last column is the incremental ICER."
        ),
        lead="Cheapest first, by mean results. Each step up the frontier buys more health at a higher price.",
    )
