"""A visitor's own campaign."""

from dataclasses import astuple, replace
from datetime import date

import pandas as pd

from components.query import Query
from data import doses
from data.countries import countries, country_code
from data.doses import Place
from data.reading import campaigns
from data.reading.reading import Reading
from pages.page import OwnData

_UNNAMED = "your campaign"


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
