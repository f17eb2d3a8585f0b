import errno
import gzip
import logging
import os
import signal
import subprocess
import sys
import time
from dataclasses import replace
from datetime import date

import pytest

from benchmarks.server import ROOT
from data import doses
from data.live import status
from data.live.download import Patience
from data.live.refresh import refresh
from tests.helpers import CAMPAIGN, world

pytestmark = pytest.mark.usefixtures("home")
QUICK = Patience(size=2**20, silence=0.5, total=2, pause=0)
NEWER = world(days=25)


def last_report(code="FRA"):
    return doses.current().places[code].campaign.last_report


@pytest.mark.parametrize(
    "content",
    [
        world(),
        b"location,iso_code,date,total_vaccinations\nR\xc3\xa9publique,FRA,2021-03-20,20000\nPeru,PER,2021-03-01,1\nEngland,OWID_ENG,2021-03-01,9\n",
        (
            b"\xef\xbb\xbfCOUNTRY,COVID_VACCINE_ADM_TOT_DOSES,COVID_VACCINE_DATE_REPORT_TOT_LAST,DATE\n"
            b"FRA,5.000000000,2021-03-20,2021-02-28\nFRA,20000.000000000,2021-03-20,2021-03-28\n"
            b"FRA,20000.000000000,2021-03-20,2021-04-25\nPER,1.000000000,,2021-03-28\n"
        ),
    ],
    ids=["owid", "archive", "who"],
)
def test_each_layout(files, content):
    files.serve(content)
    assert refresh(files.url)
    places = doses.current().places
    assert list(places) == ["FRA", "IND", "PAK", "PER", "LKA"]
    assert (last_report(), places["FRA"].campaign.doses[-1], places["FRA"].population) == (
        date(2021, 3, 20),
        20_000,
        67_059_887,
    )
    assert not status.last().failed


@pytest.mark.parametrize(
    ("name", "count", "bhutan"),
    [("owid_223_locations.csv.zip", 218, 2022), ("who_monthly.csv", 216, 2022)],
)
def test_the_full_size_files(files, reference, name, count, bhutan):
    files.serve((reference / "doses" / name).read_bytes())
    assert refresh(files.url)
    places = doses.current().places
    assert (len(places), last_report("BTN").year) == (count, bhutan)
    assert places["XKX"].population == 1_794_248
    assert places["AIA"].population == pytest.approx(15_000, rel=0.1)  # the World Bank has none


def test_a_ministrys_own_sheet(tmp_path, caplog):
    (path := tmp_path / "sheet.csv").write_text(CAMPAIGN)
    assert not refresh(str(path))
    assert "set country" in caplog.text
    assert refresh(str(path), "country=NPL")
    assert last_report("NPL") == date(2021, 7, 21)


def test_an_unchanged_source_is_not_fetched_again(files, home):
    files.serve(world(), ETag='"1"', Last_Modified="Mon, 01 Mar 2021 00:00:00 GMT")
    refresh(files.url)
    before = (home / "doses.json").stat()
    files.serve(status=304)
    assert refresh(files.url)
    assert files.requests[-1]["If-None-Match"] == '"1"'
    assert files.requests[-1]["If-Modified-Since"].startswith("Mon")
    assert (home / "doses.json").stat().st_mtime_ns == before.st_mtime_ns


def test_a_passing_fault_is_tried_again(files):
    files.respond = lambda handler: handler.send(NEWER, 503 if len(files.requests) < 3 else 200)
    assert refresh(files.url, patience=QUICK)
    assert last_report().day == 25


def drip(handler):
    handler.send(length=1000)
    for _ in range(40):
        handler.wfile.write(b"x")
        time.sleep(0.1)


FAULTS = {
    "silence": (lambda h: time.sleep(1), "timed out after 0.5 s of silence", 3),
    "drip": (drip, "timed out after 2 s in all", 1),
    "404": (lambda h: h.send(status=404), "answered 404", 1),
    "500": (lambda h: h.send(status=500), "answered 500", 3),
    "html": (lambda h: h.send(b"<html><body>Sorry</body></html>"), "web page", 1),
    "empty": (lambda h: h.send(), "empty", 1),
    "cut": (lambda h: h.send(NEWER[:-200], length=len(NEWER)), "cut off", 3),
    "cut, with no length": (lambda h: h.send(NEWER[:-5], length=False), "cut off", 3),
    "cut at the source": (lambda h: h.send(NEWER[:-14]), "cut off in row", 1),
    "shrunk": (lambda h: h.send(world(days=5)), "10 reports where it had 40", 1),
    "header": (
        lambda h: h.send(NEWER.replace(b"total_vacc", b"all_vacc")),
        "Its header has changed",
        1,
    ),
    "boosters gone": (
        lambda h: h.send(NEWER.replace(b"total_boosters", b"extra")),
        "no longer has total_boosters",
        1,
    ),
    "too long": (lambda h: h.send(length=2**21), "limit of 1 MB", 1),
    "unpacks too large": (
        lambda h: h.send(gzip.compress(b"x" * 2**22), Content_Encoding="gzip"),
        "limit of 1 MB",
        1,
    ),
}


def check_it_failed_harmlessly(url, caplog, cause):
    caplog.clear()
    with caplog.at_level(logging.INFO, "vaxboard"):
        assert not refresh(url, patience=QUICK)
    [line] = caplog.messages
    assert cause in line
    assert "\n" not in line
    assert last_report().day == 20
    assert status.last().failed


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_leaves_the_last_good_data(files, caplog, fault):
    refresh(files.url)
    files.respond, cause, tries = FAULTS[fault]
    check_it_failed_harmlessly(files.url, caplog, cause)
    assert len(files.requests) == 1 + tries


def test_a_full_disk(files, caplog, monkeypatch, home):
    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    refresh(files.url)
    files.serve(NEWER)
    monkeypatch.setattr(os, "fsync", full)
    check_it_failed_harmlessly(files.url, caplog, "No space left")
    assert not list(home.glob("*.part"))


def test_a_kill_in_mid_write(files, home, caplog):
    refresh(files.url)
    files.serve(NEWER)
    script = (
        "import os, sys, cli; os.fsync = lambda f: (os.ftruncate(f, 99), os.kill(os.getpid(), 9));"
        " cli.main(sys.argv[1:])"
    )
    assert (
        subprocess.run([sys.executable, "-c", script, "refresh", files.url], cwd=ROOT).returncode
        == -signal.SIGKILL
    )
    assert last_report().day == 20
    assert status.last().failed

    assert refresh(files.url)
    assert "did not finish" in caplog.text
    assert last_report().day == 25
    assert not list(home.glob("*.part"))


def test_force_accepts_a_smaller_source(files):
    refresh(files.url)
    files.serve(world(days=5))
    assert refresh(files.url, force=True, patience=replace(QUICK, tries=1))
    assert last_report().day == 5


def test_stored_format_1_opens_and_damage_does_not(home, caplog):
    stored = (
        '{"format":1,"origin":"a","credit":"WHO","version":"b","conditions":{},"columns":[],"populations":{},'
        '"campaigns":{"FRA":{"dates":["2021-03-01"],"total":[9.0],"people":[7.0],"fully":[null],"boosters":[2.0]}}}'
    )
    home.mkdir()
    (home / "doses.json").write_text(stored)
    assert doses.current().places["FRA"].campaign.doses.tolist() == [7]
    (home / "doses.json").unlink()
    (home / "doses.json").write_text(stored[:-40])
    assert list(doses.current().places) == ["IND", "PAK", "LKA"]
    assert "Serving the built-in data" in caplog.text
