"""Every country side by side."""

from datetime import date

import pandas as pd

from components import blocks, controls, formats, tables
from components.query import Query, QueryError
from components.tables import Column
from components.widgets import Node
from data import doses
from pages.scoreboard.board import Board
from pages.scoreboard.parameters import OF_A_PLACE

_COLUMNS = [
    "code", "country", "date", "population", "doses", "coverage", "fully_share",
    "recent_rate", "rate_per_100", "days_to_target", "status",
]  # fmt: skip


def table(board: Board) -> pd.DataFrame:
    """Each country's standing on the board's date, under the same target but its own population."""
    shared = board.query.string(dict.fromkeys(OF_A_PLACE) | {"deadline": str(board.deadline)})
    query = Query(board.query.parameters.values(), shared, strict=False)
    rows = [
        {"code": code, "country": place.name}
        | _standing(board if code == board.code else Board(query, code, place))
        for code, place in doses.current().places.items()
    ]
    return pd.DataFrame(rows, columns=_COLUMNS)


def _standing(board: Board) -> dict[str, object]:
    if board.date < board.place.campaign.first_report:
        return {"status": "no report yet"}
    row: dict[str, object] = {"date": board.known.last_report, "doses": board.known.doses[-1]}
    try:
        people = board.goal.grown_population
    except QueryError:
        return row | {"status": "no population"}
    return row | {
        "population": people,
        "coverage": board.known.doses[-1] / board.goal.doses,
        "fully_share": board.last_known("fully") / people,
        "recent_rate": board.pace.recent_rate[-1],
        "rate_per_100": 100 * board.pace.recent_rate[-1] / people,
        "days_to_target": board.pace.days_to_target[-1],
        "status": board.status.value,
    }


def tab(board: Board) -> list[Node]:
    """The league table."""
    columns = [
        Column("country", "Country"),
        Column("status", "Status", str.capitalize),
        Column("population", "Population", formats.compact, descending=True),
        Column("coverage", "Doses, of target", formats.percent, descending=True),
        Column("fully_share", "Fully vaccinated", formats.percent, descending=True),
        Column("rate_per_100", "Daily doses / 100", lambda n: formats.fixed(n, 2), descending=True),
        Column("days_to_target", "Days to target", formats.days),
        Column(
            "date",
            "Reported",
            lambda day: formats.short_date(day) if isinstance(day, date) else formats.DASH,
        ),
    ]
    title = "Where each country stands"
    listing = tables.sortable(
        board.query, title, table(board).set_index("code"), columns, "-coverage",
        selects="country", left=2, also=dict.fromkeys(OF_A_PLACE),
    )  # fmt: skip
    when = (
        f"on {formats.long_date(board.date)}"
        if isinstance(board.query["date"], date)
        else "at its latest report"
    )
    share = board.query.parameters["target_share"].show(board.query["target_share"])
    lead = f"As known {when}, against a target of {share} of its people. Click a heading to sort."
    return [
        blocks.panel(title, listing, lead=lead),
        controls.downloads(board.query, league="League table"),
    ]
