"""The scoreboard, put together."""

from pages.page import Method, Page, Tab
from pages.scoreboard import downloads, summary, upload
from pages.scoreboard.board import Board
from pages.scoreboard.parameters import PARAMETERS
from pages.scoreboard.tabs import league, progress, track_record, what_if

METHOD = Method(
    {
        "The target": (
            "By default, two doses each for two thirds of the population. Doses are first and"
            " second doses: boosters are taken out. Doses are not people, so the page shows both."
        ),
        "The pace": (
            "The recent pace is the doses of the last 10 days, a day, read off a straight line"
            " where reports skip days. The doses still to give, over that pace, are the days to"
            " target. Over the days left, they are the pace that the deadline needs."
        ),
        "The range": (
            "This is Vaxboard's addition. It asks how much the pace changed after earlier reports, "
            "and applies the middle 80% of those changes. Across the world's COVID-19 campaigns it "
            "held only about half of the time, and when it missed, the real date was usually later."
        ),
    },
    (
        (
            "Method: Verité Research, “Methodology Note for Verité Research's Vaccination"
            " Scoreboard”, 2021."
        ),
        (
            "Built-in doses: Our World in Data (Mathieu et al. 2021), CC BY 4.0. Populations: World"
            " Bank, 2019."
        ),
    ),
)

PAGE = Page(
    path="",
    name="Scoreboard",
    question="Are we on pace?",
    description=(
        "A vaccination campaign's recent pace, against the pace that its target and deadline need."
    ),
    method=METHOD,
    parameters=PARAMETERS,
    data_version=summary.data_version,
    view=Board.of,
    opening=Board.opening,
    answer=summary.answer,
    summary=summary.summary,
    controls=summary.sidebar,
    tabs={
        "progress": Tab("Progress", progress.tab),
        "what-if": Tab("What if", what_if.tab),
        "record": Tab("Track record", track_record.tab),
        "league": Tab("All countries", league.tab),
    },
    downloads={
        "scoreboard": downloads.reports,
        "what-if": what_if.table,
        "track-record": track_record.table,
        "track-errors": track_record.errors,
        "league": league.table,
    },
    own_data=upload.OWN_DATA,
)
