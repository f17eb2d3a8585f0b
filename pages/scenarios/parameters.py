"""What a visitor can set on the scenario page."""

import math
from datetime import date

from components.parameters import Choice, Day, Number, Text

EPIDEMIC = (
    Number("efficacy", "Efficacy", 0.7, 0, 1, unit="%", step=0.01),
    Number(
        "vaccine_years",
        "Vaccine protects for",
        2.5,
        0.25,
        10,
        unit="years",
        unbounded="lifelong",
        stops=(0.25, 0.5, 0.75, 1, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 9, 10, math.inf),
        help="On average. The far end is lifelong.",
    ),
    Choice(
        "blocks",
        "Vaccine blocks",
        "infection",
        {"infection": "Infection", "disease": "Disease only"},
    ),
    Choice(
        "protection",
        "Protection",
        "all-or-nothing",
        {"all-or-nothing": "All or nothing", "leaky": "Leaky"},
        help="Some people fully, or everyone in part.",
    ),
    Choice(
        "doses",
        "Doses a course",
        2,
        {2: "Two", 1: "One"},
        help="Two take effect after 30 days; one, at once.",
    ),
    Number(
        "courses_per_day",
        "Courses a day",
        4000,
        0,
        500_000,
        stops=(
            0,
            500,
            *range(1000, 10_000, 1000),
            10_000,
            12_000,
            15_000,
            20_000,
            30_000,
            50_000,
            75_000,
            100_000,
            184_000,
            300_000,
            500_000,
        ),
        help="At first, before any scale-up.",
    ),
    Choice(
        "scale_up",
        "Scale-up",
        True,
        {True: "Yes", False: "No"},
        help="To 4, 6 and 8 times as many, a quarter at a time.",
    ),
    Number("campaign_days", "Campaign lasts", 365, 0, 3650, unit="days", whole=True, step=5),
    Number(
        "priority_days",
        "Over-65s first for",
        182,
        0,
        3650,
        unit="days",
        whole=True,
        step=1,
        help="Then everyone over 15.",
    ),
    Day("start", "Start", date(2021, 4, 1), date(2021, 1, 1), date(2022, 12, 31)),
    Choice(
        "natural_years",
        "Natural immunity lasts",
        2.5,
        {1.0: "1 year", 2.5: "2.5 years", 5.0: "5 years", math.inf: "Lifelong"},
        help="After an infection. The model is fitted anew for each.",
    ),
    Number("t0", "Day of arrival", None, 0, 60, whole=True, help="Days after 1 January 2020."),
    Number(
        "r0",
        "R0",
        None,
        1,
        6,
        help="Set both to run one epidemic of your own, in place of the fit's 100.",
    ),
)

ECONOMIC = (
    Number("price", "Price a dose", 3, 0, 50, unit="$", step=0.25),
    Number("delivery_cost", "Delivery a dose", 1.01, 0, 50, unit="$", step=0.01),
    Choice(
        "perspective",
        "Whose costs count",
        "health-system",
        {"health-system": "Health system", "societal": "Society"},
        help="Society adds households' spending and lost income.",
    ),
    Number(
        "discount_costs", "Discount on costs", 0.03, 0, 0.1, unit="%", step=0.005, help="A year."
    ),
    Choice("discount_dalys", "Discount on DALYs", 0.03, {0.03: "3%", 0.0: "None"}),
    Choice(
        "comorbidity",
        "Those who die",
        False,
        {False: "Average health", True: "Poorer health"},
        help="With poorer health, each death costs fewer healthy years.",
    ),
    Number("horizon_years", "Count results for", 10, 1, 10, unit="years", whole=True, step=1),
    Number(
        "threshold",
        "Threshold a DALY",
        500,
        0,
        1e6,
        unit="$",
        stops=(
            0,
            *range(50, 500, 50),
            *range(500, 1000, 100),
            1000,
            1250,
            1500,
            2000,
            3000,
            5000,
            10_000,
        ),
        help="The most worth paying for a healthy year. Pakistan has no official one.",
    ),
)

SCENARIO = (*EPIDEMIC, *ECONOMIC)
NAMES = tuple(parameter.name for parameter in SCENARIO)
PINS = range(1, 5)

PARAMETERS = (
    *SCENARIO,
    Choice(
        "curve",
        "Curve",
        "cases",
        {"cases": "Cases", "deaths": "Deaths", "ward_days": "Ward beds", "icu_days": "ICU beds"},
    ),
    Choice(
        "averted",
        "What is averted",
        "deaths",
        {"cases": "Cases", "deaths": "Deaths", "dalys": "DALYs"},
    ),
    *(Text(f"pin{slot}", f"Pinned scenario {slot}", None, longest=600) for slot in PINS),
    *(Text(f"name{slot}", f"Name of scenario {slot}", None, longest=40) for slot in PINS),
)
