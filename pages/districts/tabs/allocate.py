"""Share a supply out among the districts shown."""

import pandas as pd

from components import blocks, controls, formats, tables
from components.formats import compact, count, listed, percent, whole
from components.query import QueryError
from components.tables import Column
from components.widgets import Node
from pages import mapping
from pages.districts import drawing, wording
from pages.districts.priorities import Priorities
from pages.districts.shipment import Shipment

_BASES = {100: "100", 1000: "1,000", 100_000: "100,000", 1_000_000: "million"}


def answer(view: Priorities) -> str:
    """Who gets what."""
    shipment = Shipment(view)
    given, noun = shipment.given, view.subject.noun
    supply = count(view.query["supply"], shipment.unit)
    if view.subject.built_in:
        supply = count(view.query["supply"], "mask" if view.ranking == "risk" else "oxygen unit")
    elif view.subject.round:
        supply = f"{_next(view)}'s {supply}"

    served = given[given["units"] > 0]
    if served.empty:
        return wording.headline(view, f"of {supply}, no {noun} gets any.")
    first = (
        served if shipment.in_order else served.sort_values("units", ascending=False, kind="stable")
    )
    shares = [
        f"{wording.short(name)} {'' if index else 'gets '}{whole(units)}"
        for index, (name, units) in enumerate(
            first[["district", "units"]].head(wording.NAMED).to_numpy()
        )
    ]
    rest = served["units"].sum() - first["units"].head(wording.NAMED).sum()
    others = len(served) - wording.NAMED
    ending = ""
    if shipment.left_over:
        ending = (
            f"; {whole(shipment.left_over)} {'is' if shipment.left_over == 1 else 'are'} left over"
        )
    elif others > 0:
        ending = (
            f"; {count(others, f'more {noun}')} {'gets' if others == 1 else 'share'} {whole(rest)}"
        )
    return wording.headline(view, f"of {supply}, {listed(shares)}{ending}.")


def _next(view: Priorities) -> str:
    """The period that a campaign's supply is for."""
    assert view.subject.round
    period = view.subject.round.whole.period
    return "the next day" if period == "day" else f"the next {period}"


def tab(view: Priorities) -> list[Node]:
    """The whole tab."""
    shipment = Shipment(view)
    try:
        given = shipment.given
    except QueryError:
        # The headline says why. The map keeps its place, so that the controls keep theirs.
        return [_settings(shipment)]

    noun, unit = view.subject.noun, shipment.unit
    chosen = view.selected_row(given)
    title = f"{count(view.query['supply'], unit)} across {count(len(given), noun)}"
    lead = f"{chosen['district']} gets {whole(chosen['units'])}."
    if without := (given["units"] == 0).sum():
        lead += f" {count(without, noun)} would get none."
    rank = drawing.rank_column(view)
    order = rank.key if shipment.in_order else "-units"
    columns = [Column("units", f"{unit.capitalize()}s", whole, descending=True), rank]
    columns += _need_columns(view) if shipment.by_need else _people_columns(view, given)
    return [
        _settings(shipment),
        drawing.picture(view, title, given["units"], whole, lead, breaks=_breaks(given["units"])),
        mapping.remarks(view.query, view.atlas),
        drawing.district_table(view, f"{unit.capitalize()}s by {noun}", given, columns, order),
        controls.downloads(view.query, allocation="The allocation"),
    ]


def _breaks(units: pd.Series) -> list[float]:
    """Those who get nothing have the faintest shade to themselves."""
    some = units[units > 0]
    if len(some) in (0, len(units)):
        return []
    return sorted({1, *some.quantile([0.2, 0.4, 0.6, 0.8], interpolation="higher")})


def _settings(shipment: Shipment) -> Node:
    view, query = shipment.view, shipment.view.query
    inputs = [controls.control(query, "supply")]
    if view.can_go_in_order:
        inputs.append(controls.control(query, "rule", query["rule"]))
    if shipment.by_need and not view.subject.round:
        inputs.append(controls.control(query, "doses_per_person", view.subject.doses_per_person))
    elif shipment.in_order and not shipment.by_need:
        inputs.append(controls.control(query, "per_hospital", shipment.per_hospital))
    return blocks.panel(
        f"Share out {_next(view)}'s doses" if view.subject.round else "Share out a shipment",
        blocks.columns(*inputs),
        controls.group(query, "Limits", ("minimum", "cap_per_head")),
        lead=_rule(shipment),
    )


def _rule(shipment: Shipment) -> str:
    view, noun = shipment.view, shipment.view.subject.noun
    if shipment.by_need:
        if shipment.in_order:
            return f"In rank order, each {noun} gets all that it needs, until the doses are gone."
        left = wording.ranked_by(view)
        return f"Each {noun} gets doses in proportion to its {left}, and no more than it needs."
    if shipment.in_order:
        rule = (
            f"In rank order, each {noun} gets {count(shipment.per_hospital, 'unit')} a hospital,"
            " until the supply is gone."
        )
    elif view.ranking == "logistics":
        weight = view.query["risk_weight"]
        rule = (
            f"Each {noun} gets whole units, {percent(weight)} by its share of risk and"
            f" {percent(1 - weight)} by its share of hospitals. So size counts, and not rank."
        )
    else:
        rule = f"Each {noun} gets whole units, in proportion to its future risk."
    return f"{rule} This rule is Vaxboard's own: the method gives only a ranking."


def _need_columns(view: Priorities) -> list[Column]:
    return [
        Column("need", "Doses needed", whole, descending=True),
        Column(
            "need_met",
            "Share of need met",
            lambda met: tables.share(met, wording.share(met)),
            descending=True,
        ),
        Column("coverage", wording.label(view, "coverage"), wording.share),
    ]


def _people_columns(view: Priorities, given: pd.DataFrame) -> list[Column]:
    typical = (
        given["units_per_1000"][given["units"] > 0].median() / 1000 if given["units"].any() else 1
    )
    base = next((base for base in _BASES if typical * base >= 1), max(_BASES))
    columns = [
        Column(
            "units_per_1000",
            f"Per {_BASES[base]} people",
            lambda rate: formats.figures(rate * base / 1000),
            descending=True,
        ),
        Column("population", "Population", compact, descending=True),
    ]
    hospitals = Column("hospitals", "Hospitals", whole, descending=True)
    return columns + [hospitals] * view.support.hospitals
