"""A visitor's own file: a table of districts, or a campaign's tallies by area."""

from dataclasses import replace

import pandas as pd

from components.query import Query
from components.widgets import Node
from data import india
from data.reading import campaigns, districts
from data.reading.reading import ReadError, Reading, quote
from data.reading.tallies import Tallies
from models.districts.support import Support, complete
from pages import mapping
from pages.districts import keeping, wording
from pages.districts.parameters import OF_THE_DATA, PARAMETERS
from pages.districts.priorities import Priorities
from pages.districts.subject import Own, campaign_table, can_rank
from pages.page import OwnData

_COLUMNS = [column.name for column in districts.COLUMNS]
_TEMPLATE = [
    "district", "population", "immune_share", "cases", "deaths", "hospitals", "state",
    "census_code", "vaccinated",
]  # fmt: skip


def _read(content: bytes, reading: Reading, _: Query) -> Own:
    figures = keeping.unpacked(content)
    if figures is None:
        figures = _read_file(content, reading)
    if isinstance(figures, Tallies):
        if not can_rank(figures):
            raise ReadError("The campaign has no area with both a report and people to reach.")
        return Own(figures)

    support = Support.of(figures)
    if not support.rankings:
        raise ReadError("The table needs a column of coverage, of people vaccinated or of cases.")
    if not complete(figures).any():
        raise ReadError("Every row lacks one of its figures, so none can be ranked.")
    reading.notes += wording.stand_ins(support)
    return Own(figures)


def _read_file(content: bytes, reading: Reading) -> pd.DataFrame | Tallies:
    try:
        table = districts.read_districts(content, reading)
    except ReadError:
        if campaign := _as_campaign(content, reading):
            return campaign
        raise
    return _with_census_codes(table, reading)


def _as_campaign(content: bytes, reading: Reading) -> Tallies | None:
    """What is no table of districts may be several reports from each of a campaign's areas."""
    attempt = replace(reading, decided={}, offered={}, notes=[], left_out={})
    try:
        found = campaigns.read_tallies(content, attempt)
    except ReadError:
        return None
    repeated = [area for area in found.areas if area.campaign and len(area.campaign.days) > 1]
    if not can_rank(found) or 2 * len(repeated) < len(found.areas):
        return None
    # The questions about a table's columns do not apply to it.
    reading.decided, reading.offered, reading.left_out = {}, {}, attempt.left_out
    reading.notes = [
        "It holds a campaign's reports, so each area stands at its last.",
        *attempt.notes,
    ]
    return found


def _with_census_codes(table: pd.DataFrame, reading: Reading) -> pd.DataFrame:
    """Rows that are India's districts gain their codes, by name or by a `match_` option."""
    for option, code in reading.options.items():
        if (name := option.removeprefix("match_")) != option:
            rows = table["district"] == name
            if code not in map(str, india.districts().index) or not rows.any():
                raise ReadError(
                    f"{quote(option)} must name a row, and be set to a ranked census code."
                )
            table.loc[rows, "census_code"] = int(code)
    return india.matched(table).drop(columns="outline")


def _clean(own: Own) -> pd.DataFrame:
    if isinstance(own.figures, Tallies):
        assert own.figures.whole.campaign
        table = campaign_table(own.figures, own.figures.whole.campaign.last_report)
        return table[["district", "population", "vaccinated"]]
    table = own.figures
    deaths = table["deaths"].mask(table["flags"].str.contains("blank_deaths"))
    return table.filter(_COLUMNS).assign(deaths=deaths)


def _template() -> pd.DataFrame:
    """Kerala's districts."""
    view = Priorities.of(Query(PARAMETERS, "state=Kerala", strict=True), None)
    table = view.shown.assign(vaccinated=view.shown["first_doses"])
    return table[_TEMPLATE].round({"immune_share": 4, "vaccinated": 0})


def _outlines_card(view: Priorities) -> list[Node]:
    return [mapping.panel(view.query, view.atlas)]


OWN_DATA = OwnData(
    guide=(
        "States, counties or districts of any country. Each row needs a name, a population, and"
        " either its vaccine coverage (a share, or a count vaccinated) or its cases. A target"
        " group, immune share, deaths and hospitals are used if they are there. The template holds"
        " Kerala's districts in 2021."
    ),
    columns=districts.COLUMNS,
    read=_read,
    clean=_clean,
    template=_template,
    clears=("campaign", *OF_THE_DATA),
    pack=lambda own: keeping.pack(own.figures),
    gives_way_to=("campaign",),
    more=_outlines_card,
    with_outlines=lambda own, outlines: replace(own, outlines=outlines),
)
