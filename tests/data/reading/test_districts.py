import csv
import io
import zipfile

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from data.reading.districts import read_districts
from data.reading.reading import Limits, ReadError, Reading
from tests.helpers import DISTRICTS, workbook

HEADER, *ROWS = csv.reader(DISTRICTS.splitlines())


def read(content, reading=None):
    return read_districts(
        content.encode() if isinstance(content, str) else content, reading or Reading()
    )


@pytest.mark.parametrize(
    "content",
    [
        (
            "Name;Population (2011);Immune;Confirmed;Deceased;Hospitals\n"
            "Alpha;1.234.567;0,45;20.000;300;12\n"
            "Beta;250.000;0,2;1.500;45;3\n"
            "Gamma;800.000;60 %;9.000;50;30"
        ),
        DISTRICTS.replace("0.45", "45%").replace("1234567", '"12,34,567"')
        + "Total,2284567,,30500,395,45\n\nProvisional\n",
        DISTRICTS.replace("0.45", "45").replace("0.2", "20").replace("0.6", "60"),
        DISTRICTS + DISTRICTS,
        DISTRICTS + "All India,2284567,,30500,395,45",
        workbook(Sheet=[HEADER, *([name, *map(float, numbers)] for name, *numbers in ROWS)]),
    ],
    ids=["continental", "indian", "percentages", "twice", "named total", "xlsx"],
)
def test_the_same_as_the_clean_file(content):
    pd.testing.assert_frame_equal(read(content), read(DISTRICTS))


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("කොළඹ", "utf-16"),
        ("சென்னை", "utf-8-sig"),
        ("पुणे", "utf-16-le"),
        ("کراچی", "utf-8"),
        ("لاہور", "cp1256"),
        ("Köln’s", "cp1252"),
    ],
)
def test_names_survive_their_encoding(name, encoding):
    assert read(DISTRICTS.replace("Alpha", name).encode(encoding))["district"][0] == name


@given(st.text(st.characters(categories=["L", "S"]), min_size=1, max_size=12))
def test_any_name_is_kept(name):
    assert read(DISTRICTS.replace("Alpha", f'"x{name}"'))["district"][0] == f"x{name}"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("0.45", "45", "Row 2, column “immune_share”: “45” looks like a percentage"),
        ("250000", "0", "Row 3, column “population”: “0” must be at least 1"),
        ("1500,45", "15,45", "Row 3, column “deaths”: “45” is more than the row's cases"),
        ("Beta", "Alpha", "Row 3, column “district”: “Alpha” is also in an earlier row"),
        ("population", "size", "No column is headed as the population.*“size”"),
        ("deaths", "cases", "Two columns are headed “cases”"),
    ],
)
def test_a_refusal_names_its_cause(old, new, message):
    with pytest.raises(ReadError, match=message):
        read(DISTRICTS.replace(old, new))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b" \n", "empty"),
        (b"<!DOCTYPE html><p>", "web page"),
        (b"%PDF-1.4", "a PDF"),
        (b"\xd0\xcf\x11\xe0", "not a workbook"),
        (b"PK\x03\x04oops", "damaged"),
    ],
)
def test_what_is_no_table(content, message):
    with pytest.raises(ReadError, match=message):
        read(content)


def test_one_state_in_several_spellings():
    rows = zip(DISTRICTS.splitlines(), ["state", "KERALA.", "Kerala", "Kerala"], strict=True)
    assert set(read("\n".join(map(",".join, rows)))["state"]) == {"Kerala"}


def test_a_stray_byte_does_not_turn_utf8_into_another_code_page():
    with pytest.raises(ReadError, match="line 3 has a byte"):
        read(DISTRICTS.replace("Alpha", "पुणे").encode().replace(b"Beta", b"B\xe9ta"))


def test_limits():
    with pytest.raises(ReadError, match="limit of 30 MB"):
        read(b"x" * (30 * 2**20 + 1))
    with pytest.raises(ReadError, match="limit of 500,000 rows"):
        read(DISTRICTS + "a,1,0,0,0,0\n" * 500_200)
    with pytest.raises(ReadError, match="limit of 2 rows"):
        read(workbook(Sheet=[HEADER, *ROWS]), Reading(limits=Limits(rows=2)))

    padded = io.BytesIO(workbook(Sheet=[HEADER, *ROWS]))
    with zipfile.ZipFile(padded, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", b" " * 2**21)
    with pytest.raises(ReadError, match="unpacks to more than the limit of 1 MB"):
        read(padded.getvalue(), Reading(limits=Limits(unpacked=2**20)))
