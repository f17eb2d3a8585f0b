"""What a visitor can set on the district page."""

from components.parameters import Choice, Number, Several, Text
from components.tables import PAGE, sort_options

RANKINGS = {"risk": "Future risk", "logistics": "Risk and logistics"}
CHOICES = ("immune_cap", "at_risk", "hospital_priority", "risk_weight")
BUILT_IN_CHOICES = ("hospitals", "rural_sero", "urban_sero")
"""A visitor's own table brings its hospitals and immune shares, so these do not apply to it."""

PARAMETERS = (
    Choice(
        "ranking",
        "Ranking",
        "risk",
        RANKINGS,
        clears=("page", "sort", "show"),
        help="Future risk is for masks. Risk and logistics is for oxygen, which needs hospitals.",
    ),
    Text("state", "State", None, longest=120, clears=("page", "district")),
    Text("find", "Find a district", None, clears=("page", "district")),
    Number("district", "District", None, 1, 500_000, whole=True),
    Choice(
        "show",
        "Colour the map by",
        "rank",
        {
            "rank": "Rank",
            "hazard": "Chance of infection",
            "immune_share": "Immune share",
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
        help="The note counts everyone, which favours the places that are already most immune.",
    ),
    Choice(
        "hospital_priority",
        "Hospitals that rank higher",
        "more",
        {"more": "More a head", "fewer": "Fewer a head"},
        help="More can absorb equipment, as the note argues. Fewer may mean greater need.",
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
        help="Masks, concentrators or anything else.",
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
        ),
    ),
    PAGE,
)
