import base64
import math

import pytest

from data import cache
from tests.helpers import DISTRICTS, nodes, show, table

COLUMNS = (
    "census_code,state,district,population,immune_share,hazard,cfr,hospitals,"
    "risk,risk_rank,hospital_rank,logistics_rank,flags"
)


@pytest.fixture(scope="module")
def national(client):
    response = client.get("/csv/districts.csv")
    assert response.text.startswith(COLUMNS)
    return table(response).set_index("census_code").fillna({"flags": ""})


@pytest.mark.parametrize(
    ("code", "immune", "hazard", "cfr", "risk", "hospitals"),
    [
        (1, 0.454362, 0.001377, 0.013223, 15.845, 8),
        (521, 0.852320, 0.004347, 0.011014, 451.48, 41),
        (505, 1.209699, 0.010466, 0.012066, 587.66, 15),
    ],
)
def test_the_worked_values(national, code, immune, hazard, cfr, risk, hospitals):
    row = national.loc[code]
    assert row[["immune_share", "hazard", "cfr", "hospitals"]].tolist() == pytest.approx(
        [immune, hazard, cfr, hospitals], abs=5e-7
    )
    assert row["risk"] == pytest.approx(risk, rel=3e-5)
    assert ("capped" in row["flags"]) == (immune > 0.99)


def test_todays_names_and_flags(national):
    assert national.loc[[3, 175, 536], ["state", "district"]].to_numpy().tolist() == [
        ["Ladakh", "Leh"],
        ["Uttar Pradesh", "Prayagraj"],
        ["Telangana", "Hyderabad"],
    ]
    assert national["state"][national["flags"].str.contains("state_level")].nunique() == 6
    assert "national_growth" in national["flags"][587]
    assert "blank_deaths" in national["flags"][494]


def test_a_state_keeps_its_national_ranks(client, national):
    kerala = table(client.get("/csv/districts.csv?state=kerala")).set_index("census_code")
    assert kerala["risk_rank"].equals(national["risk_rank"][kerala.index])
    assert kerala["state_risk_rank"].tolist() == list(range(1, 15))


@pytest.mark.parametrize(
    "choice",
    [
        "risk_weight=0.5",
        "immune_cap=0.9999",
        "at_risk=susceptible",
        "hospital_priority=fewer",
        "hospitals=sdh,dh",
        "rural_sero=0.1",
        "urban_sero=0.6",
    ],
)
def test_every_choice_moves_the_ranking(client, national, choice):
    moved = table(client.get(f"/csv/districts.csv?{choice}")).set_index("census_code")
    assert (moved["logistics_rank"][national.index] != national["logistics_rank"]).sum() > 10


def test_search_knows_old_names_and_newer_districts(client):
    for text, name in (("allahabad", "Prayagraj"), ("Palghar", "Thane"), ("patna", "Patna")):
        assert name in [
            each["children"]
            for each in nodes(show(client, "districts", f"find={text}")["detail"], "H2")
        ]


def test_allocation_follows_the_rule(client, national):
    goa = national[national["state"] == "Goa"]
    units = table(
        client.get("/csv/allocation.csv?state=Goa&ranking=logistics&supply=1001")
    ).set_index("census_code")["units"]
    exact = 1001 * (
        0.75 * goa["risk"] / goa["risk"].sum() + 0.25 * goa["hospitals"] / goa["hospitals"].sum()
    )
    assert units.to_dict() == exact.round().to_dict()


@pytest.mark.parametrize("supply", [0, 1, 1_000_000, 999_999_999_999])
def test_allocation_sums_to_the_supply(client, supply):
    assert table(client.get(f"/csv/allocation.csv?supply={supply}"))["units"].sum() == supply


def test_limits_are_kept_or_refused(client, national):
    units = table(client.get("/csv/allocation.csv?minimum=10&cap_per_head=0.002")).set_index(
        "census_code"
    )["units"]
    assert (units.sum(), units.min(), units[518]) == (
        1_000_000,
        10,
        int(national["population"][518] * 0.002),
    )
    refusal = client.get("/csv/allocation.csv?minimum=2000")
    assert (refusal.status_code, "needs 1,262,000 units" in refusal.text) == (400, True)


def test_firmness(client):
    firm = table(client.get("/csv/firmness.csv"))
    assert firm["top_50_chance"].sum() == pytest.approx(50)
    assert firm["rank"].between(firm["rank_low"], firm["rank_high"]).mean() > 0.95


def test_a_posted_table(client):
    first = table(client.post("/csv/districts.csv", data=DISTRICTS)).iloc[0]
    assert (first["district"], first["risk"]) == (
        "Alpha",
        pytest.approx(-math.log(0.55) / 440 * 0.015 * 1_234_567),
    )
    assert table(client.post("/csv/allocation.csv?supply=10", data=DISTRICTS))[
        "units"
    ].tolist() == [7, 2, 1]


def test_a_name_can_be_matched_by_hand(client):
    assert (
        table(client.post("/csv/districts.csv?match_Alpha=521", data=DISTRICTS))["census_code"][0]
        == 521
    )
    assert client.post("/csv/districts.csv?match_Alpha=95", data=DISTRICTS).status_code == 400


def test_the_template_is_matched_to_the_map(client):
    response = client.post(
        "/csv/districts.csv", data=client.get("/csv/districts-template.csv").data
    )
    assert (sorted(table(response)["census_code"]), response.headers["Vaxboard-Reading"]) == (
        list(range(588, 602)),
        "",
    )


@pytest.mark.parametrize("name", ["=1+1", "+1", "-x", "@SUM(A1)"])
def test_a_name_is_no_formula_in_a_download(client, name):
    assert (
        table(client.post("/csv/districts.csv", data=DISTRICTS.replace("Alpha", name)))["district"][
            0
        ]
        == f"'{name}"
    )


def test_nothing_of_a_visitors_file_is_stored(client, monkeypatch):
    monkeypatch.setattr(cache, "stores", pytest.fail)
    file = {
        "name": "mine.csv",
        "data": base64.b64encode(DISTRICTS.encode()).decode(),
        "options": {},
    }
    own = show(client, "districts", "tab=own", file=file)["reply"]["own"]
    for tab in ("map", "allocate", "firmness"):
        assert "Alpha" in str(show(client, "districts", f"tab={tab}", own=own)["detail"])
    assert len(table(client.post("/csv/firmness.csv", data=DISTRICTS))) == 3


def test_oxygen_follows_the_ranking_on_the_page_but_not_by_default_on_the_route(client, national):
    query = "ranking=logistics&supply=5000"
    by_share = table(client.get(f"/csv/allocation.csv?{query}"))
    assert by_share["units"].head(3).tolist() == [37, 23, 17]

    in_order = table(client.get(f"/csv/allocation.csv?{query}&rule=rank")).set_index("census_code")
    units, full = in_order["units"], 10 * national["hospitals"][in_order.index]
    filled = int((full.cumsum() <= 5000).sum())
    assert units.head(filled).tolist() == full.head(filled).tolist()
    assert (units.sum(), units.iloc[filled + 1 :].sum()) == (5000, 0)

    reply = show(client, "districts", f"{query}&tab=allocate")["reply"]
    assert reply["changes"] == {"rule": "rank"}
    kangra, shimla, mandi = units.head(3)
    assert reply["answer"].startswith(
        f"COVID-19 in India, May 2021: of 5,000 oxygen units, Kangra gets {kangra}, Shimla {shimla}"
        f" and Mandi {mandi};"
    )
    kept = show(client, "districts", f"{query}&tab=allocate&rule=share")["reply"]
    assert (kept["changes"], "Mumbai gets 174" in kept["answer"]) == ({}, True)


def listing(client, query):
    """The table on the page, as a list of cells by heading."""
    *_, grid = nodes(show(client, "districts", query)["detail"], "Table")
    headings = [each["text"] for each in grid["headers"]]
    return dict(zip(headings, zip(*grid["rows"], strict=True), strict=True))


def test_within_a_state_the_allocations_ranks_are_the_states(client):
    cells = listing(client, "tab=allocate&state=Kerala&ranking=logistics&supply=500")
    kerala = table(client.get("/csv/districts.csv?state=Kerala&ranking=logistics"))
    assert [*map(int, cells["Rank in Kerala"])] == kerala["state_logistics_rank"].tolist()
    assert kerala["state_logistics_rank"].max() == 14


def test_a_small_supply_is_shown_for_enough_people(client):
    assert "Per 1,000 people" in listing(client, "tab=allocate&supply=20000000")
    assert "0" not in listing(client, "tab=allocate&supply=5000")["Per million people"]


def test_a_capped_immune_share_is_marked_and_explained(client, national):
    cells = listing(client, "")
    capped = (national["immune_share"].head(15) > 0.99).tolist()
    assert [cell == "99%, capped" for cell in cells["Immune"]] == capped
    assert "Future risk, deaths a day" in cells
    card = str(show(client, "districts", "district=505")["detail"])
    assert "Immune share: 99%, capped." in card
    assert "The raw estimate is 121% immune" in card


def test_kolkatas_card_says_why_it_has_no_hospitals(client):
    assert "medical colleges" in str(show(client, "districts", "district=342")["detail"])


def test_a_refusal_on_the_page_uses_labels(client):
    query = "cap_per_head=0.00001"
    assert "cap_per_head" in client.get(f"/csv/allocation.csv?{query}").text
    answer = show(client, "districts", f"tab=allocate&{query}")["reply"]["answer"]
    assert ("“Cap per head”" in answer, "cap_per_head" in answer) == (True, False)
