import io
import json

import pandas as pd
import pytest

from components.widgets import FOLDER
from data import BUILTIN, india
from data.prepare import districts as prepare
from data.prepare.gazetteer import SOURCES, Gazetteer
from models.districts.ranking import immune_share


@pytest.fixture(scope="module")
def built():
    return prepare.build()


def test_the_shipped_table_is_what_the_command_makes(built):
    shipped = pd.read_csv(BUILTIN / "india" / "districts.csv")
    pd.testing.assert_frame_equal(
        pd.read_csv(io.StringIO(built[0].to_csv(float_format="%.15g"))), shipped
    )
    assert (len(shipped), shipped["population"].sum(), shipped["urban_population"].sum()) == (
        631,
        1_210_854_977,
        377_106_125,
    )


def test_every_source_row_and_count_is_accounted_for(built):
    table, ledger = built
    assert ledger["file"].value_counts().to_dict() == {
        name: len(pd.read_csv(SOURCES / name)) for name in prepare.COUNTS
    }

    may = pd.read_csv(SOURCES / "counts_2021-05-07.csv").assign(
        fate=ledger["fate"][ledger["file"].str.contains("05-07")].to_numpy()
    )
    cases = may.groupby("fate")["confirmed"].sum()
    assert table["cases"][~table["flags"].str.contains("state_level")].sum() == pytest.approx(
        cases["assigned"]
    )
    assert cases.drop("state total").sum() == cases["state total"]
    assert table["chc"].sum() == pytest.approx(
        pd.read_csv(SOURCES / "facilities_2019-20.csv")["chcs"].sum()
    )


def test_an_unknown_name_stops_the_build(monkeypatch):
    monkeypatch.setattr(prepare, "NOT_DISTRICTS", prepare.NOT_DISTRICTS - {"Italians"})
    with pytest.raises(ValueError, match="no district is called Italians in Rajasthan"):
        prepare.build()


@pytest.mark.parametrize(
    ("state", "name", "code"),
    [
        ("", "Allahabad", 175),
        ("", "amroha", 137),
        ("", "Aurangabad", None),
        ("Bihar", "Aurangabad", 235),
        ("Orissa", "Baleshwar", 377),
        ("Andhra Pradesh", "Hyderabad", 536),
        ("Sindh", "Hyderabad", None),
        ("", "Alahabad", None),
    ],
)
def test_names(state, name, code):
    assert india.census_code(state, name) == code


def test_every_district_and_state_has_an_outline():
    features = json.loads((FOLDER / "assets" / "india.geojson").read_text())["features"]
    drawn = {feature["id"] for feature in features if feature["geometry"]["coordinates"]}
    assert drawn == {"unranked", *map(str, india.districts().index), *india.districts()["state"]}


def test_against_another_matching_of_names(reference):
    gazetteer, states = Gazetteer(), pd.read_csv(SOURCES / "states.csv", index_col="code")["state"]
    crosswalk = pd.read_csv(reference / "india" / "crosswalk.csv", dtype=str)
    for row in crosswalk.itertuples():
        theirs = {
            gazetteer.row_of(int(code)) for code in row.census2011_codes.replace(";", " ").split()
        }
        assert set(gazetteer.parents(states[row.state_code], row.district)) == theirs, row.district


def test_against_the_authors_immune_shares(reference):
    theirs = pd.read_csv(reference / "india" / "authors_initial_conditions.csv").query("R0 > 0")
    ours = india.districts().assign(share=immune_share(india.districts(), 0.269, 0.369))
    whole = ours[ours["newer_districts"] == ""]
    codes = [india.census_code(*pair) for pair in theirs[["state", "district"]].to_numpy()]
    pairs = theirs.assign(ours=whole["share"].reindex(codes).to_numpy()).dropna(subset="ours")
    assert len(pairs) > 400
    assert pairs["ours"].corr((pairs["R0"] + pairs["V0"]) / pairs["N_tot"], method="spearman") > 0.9
