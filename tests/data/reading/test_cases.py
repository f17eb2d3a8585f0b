"""Each kind of file that is easy to misread, and the real files where they are at hand."""

from datetime import date
from pathlib import Path

import numpy as np
import pytest

from data.countries import countries
from data.live.sources import read_source
from data.reading.campaigns import read_campaign, read_tallies
from data.reading.districts import read_districts
from data.reading.reading import ReadError, Reading
from models.scoreboard.campaign import carry_forward

CASES = Path(__file__).parents[2] / "cases"
TODAY = date(2026, 12, 21)


def read(path, **options):
    reading = Reading(options, today=TODAY)
    return read_tallies((CASES / path).read_bytes(), reading), " ".join(reading.account())


def latest(campaign):
    counts = (campaign.doses, carry_forward(campaign.people), carry_forward(campaign.fully))
    return [each[-1] for each in counts]


@pytest.mark.parametrize(
    ("name", "figures"),
    [
        ("boosters-unseen.csv", [5417, 3419, 1998]),
        ("dose-number-rows.csv", [2643, 1536, 1107]),
        ("mixed-kinds.csv", [6167, 3873, 2294]),
        ("hpv-monthly.csv", [419_198, 317_000, 102_198]),
        ("dose-columns.csv", [7734]),
        ("total-summed.csv", [3873]),
        ("ragged-sum.csv", [10_095]),
        ("daily-headed-total.csv", [12_108]),
        ("line-list.csv", [25]),
        ("all-places.csv", [6948]),
        ("dates-across.csv", [4928]),
        ("two-header-rows.csv", [3847]),
        ("period-codes.csv", [10_659]),
        ("foreign-total-row.xlsx", [10_534]),
        ("suppressed.csv", [969]),
        ("plain-headers.csv", [6745]),
        ("future-dates.csv", [12_737]),
        ("measles-tallies.csv", [599_975]),
    ],
)
@pytest.mark.parametrize("options", [{}, {"duplicates": "sum"}], ids=["plain", "summed"])
def test_read_with_no_question(name, figures, options):
    campaign = read(name, **options)[0].whole.campaign
    assert latest(campaign)[: len(figures)] == figures
    assert (np.diff(campaign.doses) >= 0).all()


@pytest.mark.parametrize(
    ("name", "place", "doses"),
    [
        ("blank-place.csv", "Willow", 395),
        ("blank-place.csv", "all", 3961),
        ("dates-across.csv", "Norte", 2684),
        ("dates-across.csv", "Total", 4928),
        ("two-header-rows.csv", "Alder", 1477),
        ("ragged-sum.csv", "Exland", 10_095),
    ],
)
def test_one_place(name, place, doses):
    _, campaign = read_campaign((CASES / name).read_bytes(), Reading({"place": place}))
    assert campaign.doses[-1] == doses


@pytest.mark.parametrize(
    ("name", "first", "last", "period"),
    [
        ("period-codes.csv", date(2024, 1, 31), date(2024, 8, 31), "month"),
        ("hpv-monthly.csv", date(2026, 1, 31), date(2026, 11, 30), "month"),
        ("future-dates.csv", date(2026, 11, 20), date(2026, 12, 2), "day"),
        ("dates-from-1904.xlsx", date(2021, 3, 1), date(2021, 3, 15), "day"),
        ("suppressed.csv", date(2023, 1, 22), date(2023, 3, 5), "week"),
    ],
)
def test_dates(name, first, last, period):
    campaign = read(name)[0].whole.campaign
    assert (campaign.first_report, campaign.last_report, campaign.period) == (first, last, period)


@pytest.mark.parametrize(
    ("name", "note"),
    [
        ("boosters-unseen.csv", "boosters: “daily_booster”, “daily_booster2”"),
        ("rising-daily.csv", "“doses given” was read as running totals"),
        ("suppressed.csv", "2 hidden cells"),
        ("future-dates.csv", "dated after tomorrow: row 15"),
        ("total-summed.csv", "“0” is the total of the others"),
    ],
)
def test_what_was_assumed_is_said(name, note):
    assert note in read(name)[1]


@pytest.mark.parametrize(
    ("name", "option", "answers"),
    [
        ("mixed-measures.csv", "rows_variable", {"DOSES(J07E1)": 8385, "ACTE(VGP)": 2262}),
        ("campaign-days.csv", "first_day", {"2025-10-06": 24_925}),
    ],
)
def test_what_the_file_cannot_settle_is_asked(name, option, answers):
    with pytest.raises(ReadError) as question:
        read(name, duplicates="sum")
    assert question.value.option == option
    assert set(question.value.answers) <= set(answers)
    for answer, doses in answers.items():
        assert read(name, **{option: answer})[0].whole.campaign.doses[-1] == doses


def test_a_guess_can_be_overruled():
    assert read("rising-daily.csv", counts="daily")[0].whole.campaign.doses[-1] == 16_939


def test_several_places_are_offered_together():
    with pytest.raises(ReadError, match="several places") as question:
        read_campaign((CASES / "all-places.csv").read_bytes(), Reading())
    assert question.value.answers == ["all", "North", "South", "East"]


def test_each_area_has_its_own_target():
    tallies = read("measles-tallies.csv")[0]
    assert (len(tallies.areas), tallies.basis, tallies.whole.population) == (
        12,
        "target",
        1_200_000,
    )
    assert tallies.pick("kelp").population == 50_000
    assert tallies.whole.campaign.opened == np.datetime64("2026-12-16").astype(int)


def districts(name, folder=CASES):
    return read_districts((folder / name).read_bytes(), Reading())


def test_tables_of_districts():
    assert len(districts("district-subtotals.csv")) == 6
    assert districts("low-percent.csv")["immune_share"][1] == 0.012
    partial = districts("district-missing-columns.csv")
    assert partial["coverage"].tolist() == [0.79, 0.79, 0.71, 0.87, 0.79]
    assert partial["immune_share"].isna().all()
    with pytest.raises(ReadError, match="Open the file in a spreadsheet, and save it"):
        districts("formulas-not-calculated.xlsx")


_FLU = {"rows_variable": "DOSES(J07E1)"}


@pytest.mark.parametrize(
    ("name", "options", "place", "doses"),
    [
        ("malaysia.csv", {}, "all", 55_471_577),
        ("germany_by_dose.csv", {}, "all", 118_252_383),
        ("germany_monitoring.xlsx", {}, "all", 126_057_314),
        ("france_by_sex.csv", {}, "all", 1_234_731),
        ("france_flu.csv", _FLU | {"rows_campagne": "2023-2024"}, "all", 10_510_434),
        ("france_flu.csv", _FLU | {"rows_campagne": "2024-2025"}, "all", 10_835_296),
        ("brazil_states.csv", {}, "all", 296_317_064),
        ("new_zealand.csv", {}, "all", 8_686_028),
        ("italy_2025-26.csv", {}, "all", 855_114),
        ("italy_2025-26.csv", {}, "LOM", 287_540),
        ("india_states.csv", {}, "all", 390_286_930),
        ("sri_lanka.tsv", {}, "all", 16_781_405),
    ],
)
def test_real_files_of_doses(reference, name, options, place, doses):
    tallies = read(reference / "files" / name, **options)[0]
    assert tallies.pick(place).campaign.doses[-1] == doses
    assert not tallies.cautions


def test_real_tables_of_districts(reference):
    germany = districts("germany_districts.csv", reference / "files")
    assert (len(germany), germany["population"][0]) == (412, 90_164)
    assert germany["target"].isna().all()
    bangladesh = districts("bangladesh_measles_divisions.csv", reference / "files")
    short = bangladesh["district"][bangladesh["vaccinated"] < bangladesh["target"]]
    assert (len(bangladesh), short.tolist()) == (8, ["Sylhet"])


def test_a_file_of_the_world_reads_as_its_source_does(reference):
    path = reference / "doses" / "owid_223_locations.csv.zip"
    tallies, source = read(path)[0], read_source(path.read_bytes(), Reading(), None)
    for code, campaign in source.campaigns.items():
        area = tallies.find(code) or tallies.pick(countries()[code].name)
        assert area.campaign.doses[-1] == campaign.doses[-1], code
    assert "England" in [area.name for area in tallies.totals]
