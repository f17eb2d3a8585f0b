import json

import pytest

from data.reading import sheets
from data.reading.dhis2 import analytics_rows
from data.reading.reading import ReadError, Reading
from tests.data.live.dhis2_server import NAMES, analytics, error, monthly

HEADER = ["Data", "Period", "Organisation unit", "Value"]
ROW = ["fbfJHSPpUQ1", "202601", "O6uvpzGd5p1", "1.234"]


def test_names_replace_identifiers_and_periods_keep_their_codes():
    expected = [HEADER, ["Measles doses given", "202601", "Alder", 1.234]]
    assert analytics_rows(analytics([ROW])) == expected
    for encoding in ("utf-8-sig", "utf-16"):  # as Windows PowerShell saves a download
        saved = f"\n{analytics([ROW]).decode()}".encode(encoding)
        assert [*sheets.candidates(saved, Reading())[""]] == expected
    older = json.loads(analytics([ROW])) | {"metaData": {"names": NAMES}}
    assert analytics_rows(json.dumps(older).encode()) == expected


def test_without_metadata_identifiers_stay():
    assert analytics_rows(analytics([ROW], names={}))[1] == [*ROW[:3], 1.234]


def test_namesakes_stay_apart():
    rows = [ROW, [*ROW[:2], "O6uvpzGd5p2", ""]]
    found = analytics_rows(analytics(rows, names=NAMES | {"O6uvpzGd5p2": "Alder"}))
    assert [row[2:] for row in found[1:]] == [
        ["Alder (O6uvpzGd5p1)", 1.234],
        ["Alder (O6uvpzGd5p2)", ""],
    ]


def test_a_filter_of_one_item_names_the_rows_and_workings_are_dropped():
    document = json.loads(analytics([["202601", "7", "5"]], ("pe", "numerator")))
    document["metaData"]["dimensions"] = {"dx": ["fbfJHSPpUQ1"], "ou": list(NAMES)[2:4]}
    assert analytics_rows(json.dumps(document).encode()) == [
        ["Data", "Period", "Value"],
        ["Measles doses given", "202601", 5],
    ]


def test_the_table_layout():
    headers = [
        {"name": "Period ID", "column": "periodid", "type": "java.lang.String"},
        {"name": "Organisation unit", "column": "organisationunitname", "valueType": "TEXT"},
        {"name": "measles", "column": "Measles doses given", "type": "java.lang.Double"},
    ]
    document = {
        "headers": headers,
        "rows": [["202601", "Alder", "9"]],
        "metaData": {"names": NAMES},
    }
    assert analytics_rows(json.dumps(document).encode()) == [
        ["periodid", "organisationunitname", "Measles doses given"],
        ["202601", "Alder", 9],
    ]


@pytest.mark.parametrize("content", [b"", b"date,doses\n", b"[1]", b"{}", b'{"rows": 1}', b"{a,b"])
def test_other_content_is_left_to_other_readers(content):
    assert analytics_rows(content) is None


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (monthly([1, 2])[:-30], "cut off"),
        (error(409, "Only one indicator"), "E7108 Only one indicator"),
        (analytics([ROW[:2]]), "do not fit"),
        (b'{"headers": [1], "rows": [[1]]}', "do not fit"),
        (analytics([ROW], pager={"pageCount": 3}), "paging=false"),
    ],
)
def test_a_fault_is_named(content, words):
    with pytest.raises(ReadError, match=words):
        analytics_rows(content)
