"""The first tab: the map, why a district ranks where it does, and the table."""

from dash import html

from components import blocks, controls, formats
from components.formats import Format, compact, percent, whole
from components.tables import Column
from components.widgets import Node
from pages.districts.drawing import RANK, district_map, district_table
from pages.districts.parameters import RANKINGS
from pages.districts.priorities import Priorities

_SHOW: dict[str, Format] = {
    "rank": whole,
    "hazard": lambda value: f"{percent(value, 2)} a day",
    "immune_share": percent,
    "cfr": lambda value: percent(value, 2),
    "population": compact,
    "capacity": lambda value: formats.fixed(value * 1e6, 1),
}
_FACTORS = ("hazard", "cfr", "population", "capacity")
_FLAGS = {
    "capped": (
        "Its estimated immune share is over the cap, so the cap sets its chance of infection."
    ),
    "state_level": (
        "Its state reported no district figures, so it takes the state's case growth and fatality."
    ),
    "national_growth": "It had no cases at the antibody survey, so it takes India's case growth.",
    "blank_deaths": "A death count was blank, and is taken as zero.",
    "shared_counts": (
        "It takes a share, by population, of a newer district that has several parents."
    ),
    "no_cases": "It has no cases, so its case fatality is unknown and its risk is taken as zero.",
}


def tab(view: Priorities) -> list[Node]:
    """The whole tab."""
    query = view.query
    by = query["show"]
    title = (
        f"Rank by {RANKINGS[query['ranking']].lower()}"
        if by == "rank"
        else query.parameters["show"].show(by)
    )
    # Nationally, the top of the ranking is what matters, so it gets most of the shades.
    breaks = (16, 51, 101, 201, 401) if by == "rank" and len(view.shown) > 500 else ()
    picture = blocks.panel(
        title,
        district_map(view, view.shown[by], _SHOW[by], title, by == "rank", breaks),
        blocks.note(view.source),
        lead="Click a district to see why it ranks where it does.",
    )
    columns = [
        Column("rank", "National rank", whole) if query["state"] else RANK,
        *([Column("state_rank", "Rank in state", whole)] if query["state"] else []),
        Column("risk", "Future risk", lambda risk: formats.fixed(risk, 1), descending=True),
        Column("immune_share", "Immune", percent, descending=True),
        Column("cfr", "Case fatality", _SHOW["cfr"], descending=True),
        Column("population", "Population", compact, descending=True),
        Column("capacity", "Hospitals / 1M", _SHOW["capacity"], descending=True),
    ]
    return [
        blocks.columns(picture, _why(view), kind="wide-left"),
        district_table(view, "The ranking", view.shown, columns, "rank"),
        controls.downloads(query, districts="The ranking"),
    ]


def _why(view: Priorities) -> Node:
    everyone = view.national
    row = view.selected_row(everyone)
    whole_table = "in your table" if view.is_own else "in India"
    factors = [
        blocks.standing(
            view.query.parameters["show"].show(factor),
            _SHOW[factor](row[factor]),
            (everyone[factor] < row[factor]).mean() + (everyone[factor] == row[factor]).mean() / 2,
            f"Median {whole_table}: {_SHOW[factor](everyone[factor].median())}",
        )
        for factor in _FACTORS
    ]
    ranks = [
        blocks.stat(
            label,
            whole(row[f"{name}_rank"]),
            f"of {len(everyone):,}",
            f"{row[f'state_{name}_rank']} in its state" if row["state"] else None,
        )
        for name, label in (("risk", "Risk rank"), ("logistics", "Logistics rank"))
    ]
    notes = [_FLAGS[flag] for flag in row["flags"].split(";") if flag]
    if newer := row.get("newer_districts"):
        notes.append(f"It includes all or part of {formats.listed(newer.split('|'))}.")
    return blocks.panel(
        row["district"],
        blocks.stats(*ranks),
        *factors,
        blocks.note(
            "Each dot shows its place among all districts, lowest to highest. The tick is the"
            " median."
        ),
        html.Ul([html.Li(text) for text in notes], className="flags") if notes else None,
        lead=(
            f"{row['state']}{'. ' * bool(row['state'])}Estimated {percent(row['immune_share'])}"
            " immune."
        ),
    )
