"""What must hold for each page, tab, parameter and download, whatever is added later."""

import base64
import json
import re
from urllib.parse import urlencode

import plotly.graph_objects as go
import pytest

from app import PAGES
from components.parameters import Choice, Day, Number
from tests.helpers import DISTRICTS, nodes, show

PINNED = {"pin1": "base", "pin2": "price=6"}
each_page = pytest.mark.parametrize("page", PAGES.values(), ids=lambda page: page.name)


def extremes(parameter):
    if isinstance(parameter, Number | Day):
        return [parameter.text(parameter.low), parameter.text(parameter.high)]
    return (
        [parameter.text(value) for value in parameter.options]
        if isinstance(parameter, Choice)
        else ["<b>x</b>"]
    )


def check_view(client, page, query, **more):
    view = show(client, page.path, query, **more)
    assert view["detail"]
    shown = json.dumps(
        [view["reply"]["answer"], view["summary"], view["detail"]], ensure_ascii=False
    )
    assert not re.search(r"\b(nan|NaN|inf|NaT|Infinity)\b", shown), query
    return view


@each_page
def test_every_chart_is_valid_and_has_a_table(client, page):
    for tab in page.tabs:
        detail = check_view(client, page, urlencode({"tab": tab, **PINNED}))["detail"]
        graphs = list(nodes(detail, "Graph"))
        assert len(list(nodes(detail, "Table"))) >= len(graphs)
        for graph in graphs:
            assert go.Figure(graph["figure"]).data


@each_page
def test_every_parameter_has_a_control_or_a_link(client, page):
    views = [show(client, page.path, urlencode({"tab": tab, **PINNED})) for tab in page.tabs]
    controls = {control["name"] for control in nodes(views, "Control")}
    without = {parameter.name for parameter in page.parameters} - controls
    assert without <= {"sort", "page", "district", "name3", "name4", "pin1", "pin2", "pin3", "pin4"}


@each_page
def test_every_parameter_at_its_extremes(client, page):
    # One draw keeps the scenario page's many simulations quick.
    usual = {"t0": "16", "r0": "2.613", **PINNED} if page.path == "scenarios" else {}
    for parameter in page.parameters:
        for text in extremes(parameter)[:4]:
            query = usual | {parameter.name: text}
            for tab in page.tabs.keys() - {"evidence"}:
                check_view(client, page, urlencode(query | {"tab": tab}))
            for name in page.downloads.keys() - {"paper"}:
                response = client.get(f"/csv/{name}.csv", query_string=query)
                assert response.status_code in (200, 400), (name, query)
                assert response.status_code == 400 or not re.search(
                    r"(^|,)-?(nan|inf|NaT)\b", response.text, re.M
                )


@pytest.mark.parametrize(
    ("path", "content"),
    [
        ("", "date,total doses\n2021-01-01,0"),
        ("", "date,total doses\n2021-01-01,5"),
        ("", "date,total doses\n2021-01-01,9000\n2021-01-02,3"),
        ("", "date,total doses,people vaccinated\n1950-01-01,,1\n1950-01-02,1,\n2099-12-31,1e15,"),
        ("districts", DISTRICTS.splitlines()[0] + "\nPune,1,0,0,0,0"),
        ("districts", DISTRICTS + "Pune,5,1.5,0,,0\nAgra,1e15,1,1e15,1e15,1e15"),
    ],
)
def test_odd_but_valid_files(client, path, content):
    page, query = PAGES[path], "" if path else "population=1000"
    file = {"name": "odd.csv", "data": base64.b64encode(content.encode()).decode(), "options": {}}
    own = check_view(client, page, "tab=own", file=file)["reply"]["own"]
    for tab in page.tabs:
        check_view(client, page, f"tab={tab}&{query}", own=own)
    for name in page.downloads:
        direct = client.post(f"/csv/{name}.csv?{query}", data=content)
        assert direct.status_code in (200, 400)
        assert (
            client.post(
                f"/csv/{name}.csv?{query}&{urlencode(own['options'])}", data=own["text"]
            ).text
            == direct.text
        )


@each_page
def test_a_bad_value_is_named_everywhere(client, page):
    route = f"/csv/{next(iter(page.downloads))}.csv"
    for parameter in page.parameters:
        for text in (
            ("nan", "-inf", "1e999", "9" * 700) if isinstance(parameter, Number) else ("9" * 700,)
        ):
            refusal = client.get(route, query_string={parameter.name: text})
            assert (refusal.status_code, refusal.mimetype) == (400, "text/plain")
            assert f"{parameter.name} must be {parameter.allowed}" in refusal.text
        view = show(client, page.path, urlencode({parameter.name: "9" * 700, "utm_source": "x"}))
        assert f"{parameter.label} must be" in str(view["summary"])
        assert view["reply"]["answer"] == show(client, page.path)["reply"]["answer"]


@pytest.mark.parametrize(
    ("request_", "words"),
    [
        (
            "scoreboard.csv?utm_source=x",
            "Unknown parameter “utm_source”. Those allowed are: country",
        ),
        ("scoreboard.csv?source=x", "Unknown parameter"),
        ("scoreboard.csv?country=XYZ", "IND, LKA, PAK"),
        ("scoreboard.csv?date=2020-01-01", "on or after the first report, 2021-01-28"),
        ("districts.csv?state=Narnia", "state must be one of Andaman"),
        ("districts.csv?district=95", "district must be"),
        ("scenario.csv?t0=16", "t0 must be given together with r0"),
        ("compare.csv?pin1=efficacy%3D7", "efficacy must be a number from 0 to 1"),
    ],
)
def test_what_only_the_data_can_rule_out(client, request_, words):
    refusal = client.get(f"/csv/{request_}")
    assert (refusal.status_code, words in refusal.text) == (400, True), refusal.text
