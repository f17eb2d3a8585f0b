"""The tab that shows up to four pinned scenarios side by side."""

from urllib.parse import urlencode

import numpy as np
import pandas as pd
from dash import html

from components import blocks, charts, controls, tables
from components.formats import DASH, compact, compact_money
from components.widgets import Node
from models.sindh.decisions import Standing
from pages.scenarios import wording
from pages.scenarios.parameters import PINS
from pages.scenarios.pins import (
    BASE,
    Pin,
    differing,
    pinned,
    placed,
    standings,
    why_no_frontier,
)
from pages.scenarios.results import Scenario


def tab(current: Scenario) -> list[Node]:
    """The whole tab."""
    pins = pinned(current)
    if not pins:
        return [_pinning(current, pins)]
    parts = [_pinning(current, pins), _side_by_side(pins)]
    if refusal := why_no_frontier(pins):
        return [
            *parts,
            blocks.notice(refusal, tone="warning"),
            controls.downloads(current.query, compare="Results"),
        ]
    return [
        *parts,
        _plane(current, pins),
        _frontier(current, pins),
        controls.downloads(current.query, compare="Results", frontier="Frontier"),
    ]


def _pinning(current: Scenario, pins: list[Pin]) -> Node:
    query = current.query
    free = [slot for slot in PINS if not query[f"pin{slot}"]]
    if any(pin.scenario.differences == current.differences for pin in pins):
        action = blocks.note("The scenario on the controls is pinned. Change it to pin another.")
    elif free:
        pin = {f"pin{free[0]}": urlencode(current.differences) or BASE}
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
        lead=(
            "Set up a programme with the controls and pin it. Then change it and pin again, up to"
            " four times."
        ),
    )


def _side_by_side(pins: list[Pin]) -> Node:
    parameters = pins[0].scenario.query.parameters
    settings: list[list[object]] = [
        [parameters[name].label, *(pin.scenario.show(name) for pin in pins)]
        for name in differing(pins)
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
        lead=(
            "What differs, and then each one's results against no vaccination, with 95% intervals."
        ),
    )


def _plane(current: Scenario, pins: list[Pin]) -> Node:
    names, costs, dalys, placings = placed(pins)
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
                cliponaxis=False,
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
        "plane",
        "The cost-effectiveness plane",
        "Lower and further right is better. Large dots are means. Small ones are the draws, which"
        " often lie beneath them.",
        drawing,
        (["Option", "Mean DALYs averted", "Mean net cost"], rows),
        wording.source(current, bands=False),
        size="tall",
    )


def _frontier(current: Scenario, pins: list[Pin]) -> Node:
    table = standings(pins)
    rows = [
        [
            name,
            standing.capitalize(),
            DASH if pd.isna(against) else against,
            compact_money(cost),
            compact(dalys),
            compact_money(icer),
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
            "An option is dominated if another costs no more and averts no less, and extendedly"
            " dominated if a mix of two others does better. The last column is the incremental"
            " ICER."
        ),
        lead=(
            "Cheapest first, by mean results. Each step up the frontier buys more health at a"
            " higher price."
        ),
    )
