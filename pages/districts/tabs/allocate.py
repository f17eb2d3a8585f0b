"""Share a supply out among the districts shown."""

import pandas as pd

from components import blocks, controls, formats
from components.formats import compact, count, whole
from components.query import QueryError
from components.tables import Column
from components.widgets import Node
from models.districts import allocation
from pages.districts.drawing import RANK, district_map, district_table
from pages.districts.priorities import Priorities


def _allocated(view: Priorities) -> pd.DataFrame:
    query, shown = view.query, view.shown
    weights = shown["risk"].to_numpy()
    if query["ranking"] == "logistics":
        weights = allocation.logistics_shares(
            weights, shown["hospitals"].to_numpy(), query["risk_weight"]
        )
    per_head = query["cap_per_head"]
    most = (
        None if per_head is None else allocation.caps(shown["population"].to_numpy(float), per_head)
    )
    try:
        units = allocation.allocate(query["supply"], weights, query["minimum"], most)
    except allocation.AllocationError as error:
        raise QueryError(f"{error} Change the supply, minimum or cap_per_head.") from error
    return shown.assign(units=units, units_per_1000=1000 * units / shown["population"])


def table(view: Priorities) -> pd.DataFrame:
    """Units by district."""
    return _allocated(view)[["census_code", "state", "district", "units"]]


def tab(view: Priorities) -> list[Node]:
    """The whole tab."""
    query = view.query
    rule = "in proportion to its future risk"
    if query["ranking"] == "logistics":
        weight = query["risk_weight"]
        rule = (
            f"{formats.percent(weight)} by its share of risk and {formats.percent(1 - weight)} by"
            " its share of hospitals"
        )
    inputs = [
        controls.control(query, name, placeholder="none")
        for name in ("supply", "minimum", "cap_per_head")
    ]
    settings = blocks.panel(
        "Share out a shipment",
        blocks.columns(*inputs),
        lead=(
            f"Each district gets whole units, {rule}. This rule is Vaxboard's own: the note gives"
            " only a ranking."
        ),
    )
    try:
        given = _allocated(view)
    except QueryError as error:
        return [settings, blocks.notice(str(error), tone="error")]

    chosen = view.selected_row(given)
    title = f"{count(query['supply'], 'unit')} across {count(len(given), 'district')}"
    lead = f"{chosen['district']} gets {whole(chosen['units'])}."
    if without := (given["units"] == 0).sum():
        lead += f" {count(without, 'district')} would get none."
    columns = [
        Column("units", "Units", whole, descending=True),
        Column(
            "units_per_1000", "Per 1,000 people", lambda n: formats.fixed(n, 2), descending=True
        ),
        RANK,
        Column("population", "Population", compact, descending=True),
        Column("hospitals", "Hospitals", whole, descending=True),
    ]
    return [
        settings,
        blocks.panel(title, district_map(view, given["units"], whole, title), lead=lead),
        district_table(view, "Units by district", given, columns, "-units"),
        controls.downloads(query, allocation="The allocation"),
    ]
