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

_ASKED_OF_A_CAMPAIGN = ("counts", "first_day", "date_order", "rows_")
_TEMPLATE = [
    "district", "population", "immune_share", "cases", "deaths", "hospitals", "state",
    "census_code", "vaccinated",
]  # fmt: skip


def _read(content: bytes, reading: Reading, _: Query) -> Own:
    own = keeping.unpacked(content) or _read_file(content, reading)
    if isinstance(own.figures, Tallies):
        if not can_rank(own.figures):
            raise ReadError("The campaign has no area with both a report and people to reach.")
        return own

    support = Support.of(own.figures)
    if not support.rankings:
        raise ReadError(
            "No column of coverage, of people vaccinated or of cases was found, so there is nothing"
            " to rank by."
        )
    if not complete(own.figures).any():
        raise ReadError("Every row lacks one of its figures, so none can be ranked.")
    reading.notes += wording.stand_ins(support)
    return own


def _read_file(content: bytes, reading: Reading) -> Own:
    try:
        table = districts.read_districts(content, reading)
    except ReadError as error:
        if error.option == "duplicates" and (campaign := _as_campaign(content, reading)):
            return Own(campaign)
        raise
    return Own(_with_census_codes(table, reading), tuple(reading.cautions))


def _as_campaign(content: bytes, reading: Reading) -> Tallies | None:
    """A table that names its places again and again may be a campaign's reports."""
    attempt = Reading(reading.options, reading.limits, today=reading.today)
    try:
        found = campaigns.read_tallies(content, attempt)
    except ReadError as error:
        if not (error.option or "").startswith(_ASKED_OF_A_CAMPAIGN):
            return None
        vars(reading).update(vars(attempt))
        raise
    repeated = [area for area in found.areas if area.campaign and len(area.campaign.days) > 1]
    if not can_rank(found) or 2 * len(repeated) < len(found.areas):
        return None
    vars(reading).update(vars(attempt))
    reading.notes.insert(0, "It holds a campaign's reports, so each area stands at its total.")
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
        return campaign_table(own.figures, own.figures.whole.campaign.last_report)
    return own.figures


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
    pack=keeping.pack,
    gives_way_to=("campaign",),
    more=_outlines_card,
    with_outlines=lambda own, outlines: replace(own, outlines=outlines),
    invitation="Give a table of your country's areas, and see where doses or aid should go first.",
)
