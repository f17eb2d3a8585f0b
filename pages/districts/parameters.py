"""What a visitor can set on the district page."""

from components.parameters import Choice, Day, Number, Several, Text
from components.tables import PAGE, sort_options
from data.reading.dates import EARLIEST, LATEST
from pages import mapping

RANKINGS = {
    "risk": "Future risk",
    "logistics": "Risk and logistics",
    "gap": "People left unprotected",
}
OF_THE_DATA = (
    "title", "date", "target_share", "doses_per_person", "ranking", "show", "rule", "supply", "map",
    "state", "district", "find", "page",
)  # fmt: skip
"""What loses its meaning when other data is ranked."""

PARAMETERS = (
    Text("campaign", "Campaign", None, clears=OF_THE_DATA),
    Text("title", "What the table is about", None, longest=100, help="For the headline."),
    Day("date", "Reports up to", None, EARLIEST, LATEST, word="latest"),
    Number(
        "target_share",
        "Coverage aimed at",
        None,
        0.01,
        1,
        unit="%",
        step=0.01,
        help="Each area's target is this share of its people.",
    ),
    Number("doses_per_person", "Doses a person", None, 1, 10),
    Choice("ranking", "Ranking", None, RANKINGS, clears=("page", "sort", "show", "rule")),
    Text("state", "State", None, longest=120, clears=("page", "district")),
    Text("find", "Find a district", None, clears=("page", "district")),
    Number("district", "District", None, 1, 500_000, whole=True),
    mapping.MAP,
    Choice(
        "show",
        "Colour the map by",
        "rank",
        {
            "rank": "Rank",
            "unprotected": "People left unprotected",
            "coverage": "Coverage",
            "hazard": "Chance of infection",
            "immune_share": "Immune share",
            "incidence": "Cases per 100,000 people",
            "cfr": "Case fatality",
            "population": "Population",
            "capacity": "Hospitals per million people",
        },
    ),
    Number(
        "immune_cap",
        "Cap on immunity",
        0.99,
        0.5,
        0.999999,
        unit="%",
        stops=(0.5, 0.8, 0.9, 0.95, 0.98, 0.99, 0.999, 0.9999),
        help=(
            "Some districts' estimated immune share passes 100%, where the method breaks down. It"
            " is held at this."
        ),
    ),
    Choice(
        "at_risk",
        "People at risk",
        "all",
        {"all": "Everyone", "susceptible": "Not yet immune"},
        help="The method counts everyone, which favours the places that are already most immune.",
    ),
    Choice(
        "hospital_priority",
        "Hospitals that rank higher",
        "more",
        {"more": "More a head", "fewer": "Fewer a head"},
        help="More can absorb equipment, as the method argues. Fewer may mean greater need.",
    ),
    Number(
        "risk_weight",
        "Weight on risk",
        0.75,
        0,
        1,
        unit="%",
        step=0.01,
        help="In the logistics ranking. The rest of the weight is on hospitals.",
    ),
    Several(
        "hospitals",
        "What counts as a hospital",
        ("chc", "sdh", "dh"),
        {
            "chc": "Community health centres",
            "sdh": "Sub-divisional hospitals",
            "dh": "District hospitals",
        },
        help="Health centres are the most numerous, so leaving them out changes the most.",
    ),
    Number(
        "rural_sero",
        "Rural antibody share",
        0.269,
        0,
        1,
        unit="%",
        step=0.001,
        help="In October 2020. Tamil Nadu's survey stands in for all villages.",
    ),
    Number(
        "urban_sero",
        "Urban antibody share",
        0.369,
        0,
        1,
        unit="%",
        step=0.001,
        help="The same, for towns and cities.",
    ),
    Number(
        "supply",
        "Units to share out",
        1_000_000,
        0,
        1e12,
        whole=True,
        help="Doses, masks or anything else.",
    ),
    Choice("rule", "How to share it", "share", {"share": "In proportion", "rank": "In rank order"}),
    Number(
        "per_hospital",
        "Units a hospital",
        None,
        1,
        1e13,
        whole=True,
        help="Fewer reach further down the ranking.",
    ),
    Number("minimum", "Minimum a district", 0, 0, 1e12, whole=True, help="No district gets fewer."),
    Number(
        "cap_per_head", "Cap per head", None, 0, 1e6, help="0.01 allows one unit per 100 people."
    ),
    Choice(
        "sort",
        "Sort by",
        None,
        sort_options(
            "district",
            "state",
            "rank",
            "state_rank",
            "population",
            "immune_share",
            "cfr",
            "capacity",
            "risk",
            "units",
            "units_per_1000",
            "hospitals",
            "rank_low",
            "rank_high",
            "top_50_chance",
            "top_chance",
            "unprotected",
            "coverage",
            "to_reach",
            "need",
            "need_met",
            "cases",
        ),
    ),
    PAGE,
)
