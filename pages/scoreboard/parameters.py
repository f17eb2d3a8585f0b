"""What a visitor can set on the scoreboard."""

from datetime import date

from components.parameters import Choice, Day, Number, Text
from components.tables import PAGE, sort_options

_EARLIEST, _LATEST = date(1950, 1, 1), date(2199, 12, 31)

OF_A_PLACE = ("population", "growth", "growth_years", "extra_doses", "pace", "finish")
"""These describe one place, so they do not carry over to another."""
ASSUMPTIONS = (
    "population",
    "growth",
    "growth_years",
    "target_share",
    "doses_per_person",
    "extra_doses",
    "window",
)

SRI_LANKA = {"growth": 0.0061, "extra_doses": 2865 + 2435}
"""Verité's own: growth as in 2018–19, and first and second doses given to Chinese nationals."""

PARAMETERS = (
    Text("country", "Country", "LKA", clears=("date", "page", *OF_A_PLACE)),
    Day(
        "date",
        "Date",
        None,
        _EARLIEST,
        _LATEST,
        word="latest",
        help="Slide to replay the campaign.",
    ),
    Day(
        "deadline",
        "Deadline",
        None,
        _EARLIEST,
        _LATEST,
        help="By default, the end of the year shown.",
    ),
    Number("population", "Population", None, 1, 2e10, help="In the base year, before growth."),
    Number("growth", "Yearly growth", 0, -0.1, 0.1, unit="%"),
    Number(
        "growth_years",
        "Years of growth",
        3,
        0,
        50,
        unit="years",
        help="From the base year to the campaign.",
    ),
    Number("target_share", "Share to vaccinate", 2 / 3, 0.01, 1, unit="%", step=0.01),
    Number("doses_per_person", "Doses a person", 2, 1, 10),
    Number(
        "extra_doses",
        "Extra doses",
        0,
        0,
        1e10,
        help="For people outside the population, such as foreign nationals.",
    ),
    Number(
        "window",
        "Window for pace",
        10,
        1,
        365,
        unit="days",
        whole=True,
        stops=(1, 3, 5, 7, 10, 14, 21, 30, 60, 90),
    ),
    Number("pace", "Doses a day", None, 0, 1e9),
    Day("finish", "Finish by", None, _EARLIEST, _LATEST),
    Choice(
        "sort",
        "Sort by",
        None,
        sort_options(
            "country",
            "status",
            "population",
            "coverage",
            "fully_share",
            "rate_per_100",
            "days_to_target",
            "date",
        ),
    ),
    PAGE,
)
