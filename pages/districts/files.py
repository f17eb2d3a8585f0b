"""The district page's main CSV, and a visitor's own table."""

import pandas as pd

from components.query import Query
from data import india
from data.reading import districts
from data.reading.reading import Reading, some
from pages.districts.parameters import PARAMETERS
from pages.districts.priorities import Priorities
from pages.page import OwnData

_COLUMNS = [
    "census_code", "state", "district", "population", "immune_share", "hazard", "cfr", "hospitals",
    "risk", "risk_rank", "hospital_rank", "logistics_rank", "flags",
    "state_risk_rank", "state_logistics_rank",
]  # fmt: skip
_OWN_COLUMNS = [column.name for column in districts.COLUMNS]


def ranking(view: Priorities) -> pd.DataFrame:
    """The districts shown, in order of rank."""
    return view.shown[_COLUMNS]


def _read(content: bytes, reading: Reading, _: Query) -> pd.DataFrame:
    table = india.matched(districts.read_districts(content, reading))
    unmatched = table["district"][table["outline"].isna()].tolist()
    if len(unmatched) == len(table):
        reading.notes.append(
            "The rows are not India's districts, so they are ranked but not mapped."
        )
    elif unmatched:
        reading.notes.append(
            f"Not matched to one of India's 2011 districts, so ranked but not mapped: {some(unmatched, 30)}. "
            "A state or a census code in the file settles a name."
        )
    return table


def _clean(table: pd.DataFrame) -> pd.DataFrame:
    return table[_OWN_COLUMNS].assign(deaths=table["deaths"].mask(table["flags"] == "blank_deaths"))


def _template() -> pd.DataFrame:
    """Kerala's districts."""
    view = Priorities.of(Query(PARAMETERS, "state=Kerala", strict=True), None)
    return view.shown[_OWN_COLUMNS].round({"immune_share": 4})


OWN_DATA = OwnData(
    guide=(
        "Districts from anywhere are ranked and allocated; those that are India's are mapped too. The file "
        "needs columns for district, population, immune share, cases, deaths and hospitals. State and "
        "Census 2011 code are optional. The template holds Kerala's districts."
    ),
    columns=districts.COLUMNS,
    read=_read,
    clean=_clean,
    template=_template,
    clears=("state", "district", "find", "page"),
)
