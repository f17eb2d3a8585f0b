"""The scoreboard's main CSV, and a visitor's own campaign."""

from dataclasses import astuple, replace
from datetime import date
from itertools import compress

import pandas as pd

from components.query import Query
from data import doses
from data.countries import countries, country_code
from data.doses import Place
from data.reading import campaigns
from data.reading.reading import Reading
from models.scoreboard.campaign import to_dates
from pages.page import OwnData
from pages.scoreboard.board import Board

_UNNAMED = "your campaign"


def reports(board: Board) -> pd.DataFrame:
    """A row for each report up to the date."""
    pace, known = board.pace, board.known
    flags = {
        "fell": known.change < 0,
        "unchanged": known.change == 0,
        "short_window": pace.window < board.query["window"],
    }
    return pd.DataFrame(
        {
            "date": to_dates(known.days),
            "doses": known.doses,
            "days_elapsed": pace.days_elapsed,
            "overall_rate": pace.overall_rate,
            "recent_rate": pace.recent_rate,
            "target_doses": pace.target,
            "days_to_target": pace.days_to_target,
            "projected_date": to_dates(pace.finish),
            "required_rate": pace.required_rate,
            "status": pace.status,
            "days_at_overall_rate": pace.days_at_overall_rate,
            "people_vaccinated": known.people[known.reported],
            "people_fully_vaccinated": known.fully[known.reported],
            "flags": [";".join(compress(flags, row)) for row in zip(*flags.values(), strict=True)],
        }
    )


def _read(content: bytes, reading: Reading, query: Query) -> Place:
    code = country_code(query.given.get("country", ""))
    name, campaign = campaigns.read_campaign(
        content, reading, countries()[code].names if code else ()
    )
    return Place(name[:80] or _UNNAMED, campaign, "your file", None, "")


def _clean(place: Place) -> pd.DataFrame:
    dates, *counts = astuple(place.campaign)
    table = pd.DataFrame(
        {"date": dates.astype(str), **dict(zip(campaigns.COUNTS, counts, strict=True))}
    )
    return table if place.name == _UNNAMED else table.assign(place=place.name)


def _template() -> pd.DataFrame:
    """Sri Lanka's first weeks."""
    place = doses.builtin().places["LKA"]
    return _clean(replace(place, name=_UNNAMED, campaign=place.campaign.until(date(2021, 2, 20))))


OWN_DATA = OwnData(
    guide=(
        "Any vaccine, any place. The file needs a column of dates and one of doses, as running"
        " totals or as each day's count. People with a dose, people fully vaccinated and boosters"
        " are optional. The template holds Sri Lanka's first weeks."
    ),
    columns=campaigns.COLUMNS,
    read=_read,
    clean=_clean,
    template=_template,
    clears=("country", "date"),
)
