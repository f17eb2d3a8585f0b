"""A visitor's own table of districts."""

from functools import cache

import pandas as pd

from components.query import Query
from data import india
from data.reading import districts
from data.reading.reading import ReadError, Reading, quote, some
from pages.districts.parameters import PARAMETERS
from pages.districts.priorities import Priorities
from pages.page import OwnData

_ASKED_AT_ONCE = 9
_OWN_COLUMNS = [column.name for column in districts.COLUMNS]


@cache
def _india() -> dict[str, str]:
    """Each district's name, by its census code."""
    table = india.districts().sort_values("district")
    return dict(zip(map(str, table.index), table["district"] + ", " + table["state"], strict=True))


def _read(content: bytes, reading: Reading, _: Query) -> pd.DataFrame:
    table = districts.read_districts(content, reading)
    corrected = []
    for option, code in reading.options.items():
        if (name := option.removeprefix("match_")) != option:
            rows = table["district"] == name
            if code not in _india() or not rows.any():
                raise ReadError(
                    f"{quote(option)} must name a row, and be set to a ranked census code."
                )
            table.loc[rows, "census_code"] = int(code)
            corrected.append(name)

    table = india.matched(table)
    unmatched = table["district"][table["outline"].isna()].tolist()
    reading.offered["unmatched"] = list(dict.fromkeys(corrected + unmatched[:_ASKED_AT_ONCE]))
    if len(unmatched) == len(table):
        reading.notes.append(
            "The rows are not India's districts, so they are ranked but not mapped."
        )
    elif unmatched:
        names = some(unmatched, 30)
        reading.notes.append(
            f"Not matched to a district of India, so ranked but not mapped: {names}."
        )
    return table


def _clean(table: pd.DataFrame) -> pd.DataFrame:
    deaths = table["deaths"].mask(table["flags"] == "blank_deaths")
    return table[_OWN_COLUMNS].assign(deaths=deaths).dropna(axis=1, how="all")


def _template() -> pd.DataFrame:
    """Kerala's districts."""
    view = Priorities.of(Query(PARAMETERS, "state=Kerala", strict=True), None)
    return view.shown.filter(_OWN_COLUMNS).dropna(axis=1).round({"immune_share": 4})


OWN_DATA = OwnData(
    guide=(
        "Districts from anywhere are ranked and allocated; those that are India's are mapped too."
        " The file needs columns for district, population, immune share, cases, deaths and"
        " hospitals. State and Census 2011 code are optional. The template holds Kerala's"
        " districts."
    ),
    columns=districts.COLUMNS,
    read=_read,
    clean=_clean,
    template=_template,
    known_names=_india,
    clears=("state", "district", "find", "page"),
)
