"""What an operator may do to a home, and a source to a refresh."""

import json
import os
import shlex
import shutil
import tempfile
import time
from contextlib import contextmanager
from dataclasses import replace
from datetime import UTC, datetime
from email.utils import formatdate
from pathlib import Path

import numpy as np
import pytest

import cli
from benchmarks.server import ROOT
from data import doses, posteriors, storage
from data.live import background, download, sources, status, store
from data.live.download import Patience
from data.live.refresh import refresh
from tests.helpers import CAMPAIGN, campaign, world

pytestmark = pytest.mark.usefixtures("home")
QUICK = Patience(silence=2, pause=0)
RELEASED = ROOT / "tests" / "stored" / "format-1"


def stored():
    return {code: len(each.days) for code, each in store.load(store.data_path()).campaigns.items()}


@pytest.fixture
def sheet(tmp_path):
    (path := tmp_path / "my sheet.csv").write_text(CAMPAIGN)
    return str(path)


@pytest.fixture
def default_source(files, monkeypatch):
    monkeypatch.setitem(sources.NAMED, "owid", sources.Source(files.url, "Our World in Data"))
    files.serve(world(countries=("France", "Nepal")))


def test_the_first_releases_files_open_whole(home):
    shutil.copytree(RELEASED, home)
    (home / "refresh.started").touch()  # which that release told the time by
    france, anguilla = (doses.current().places[code] for code in ("FRA", "AIA"))
    np.testing.assert_equal(
        [france.campaign.total, france.campaign.people, france.campaign.boosters],
        [[1000, np.nan, 9000], [700, 900, 6000], [np.nan, np.nan, 500]],
    )
    assert (anguilla.population, anguilla.campaign.fully[-1]) == (15_000, 200)
    assert status.last() == status.Status(datetime.fromtimestamp(1797841450.9741683, UTC), False)

    fit, raw = posteriors.load(home / "fit.json"), json.loads((home / "fit.json").read_text())
    for years, each in fit.posteriors.items():
        sample = raw["posteriors"][posteriors.duration_name(years)]["sample"]
        assert {name: list(each.sample[name]) for name in sample} == sample
    assert len(fit.weekly) == len(raw["weekly"]) > 0


def test_a_campaigns_rhythm_is_stored_with_it(tmp_path):
    weekly = replace(campaign({7: 5, 14: 12}), opened=18627, period="week", course=3)
    store.save(store.Stored("", "", "", {}, [], {}, {"NPL": weekly}), tmp_path / "doses.json")
    found = store.load(tmp_path / "doses.json").campaigns["NPL"]
    assert (found.opened, found.period, found.course) == (18627, "week", 3)


def test_another_source_loses_nothing_unless_forced(files, sheet, caplog, home):
    refresh(files.url)
    assert cli.main(["refresh", sheet, "--options", "country=NPL"]) == 1
    assert "lacks 2 of the 2 stored: FRA, PER" in caplog.text
    assert list(stored()) == ["FRA", "PER"]

    caplog.set_level("INFO", "vaxboard")
    assert cli.main(shlex.split(caplog.messages[-1].split("run vaxboard ")[1].rstrip("."))) == 0
    assert (list(stored()), "Dropped: FRA, PER" in caplog.text) == (["NPL"], True)
    assert list(store.load(home / "doses.previous.json").campaigns) == ["FRA", "PER"]


@pytest.mark.parametrize(
    ("peru", "words"), [(0, "lacks 1 of the 2 stored: PER"), (3, "3 reports for PER")]
)
def test_one_country_cannot_dwindle_while_the_rest_grow(files, caplog, peru, words):
    files.serve(world(days=10))
    refresh(files.url)
    files.serve(world(30, ["France"]) + world(peru, ["Peru"]).split(b"\n", 1)[1])
    assert not refresh(files.url)
    assert words in caplog.text
    assert files.url not in caplog.text
    assert stored() == {"FRA": 10, "PER": 10}


@pytest.mark.usefixtures("default_source")
def test_the_default_source_never_replaces_one_that_was_named(files, sheet):
    assert cli.main(["refresh", sheet, "--options", "country=NPL"]) == 0
    background._run({"unless_since": time.time()})
    assert cli.main(["refresh"]) == cli.main(["refresh", "--force"]) == 1
    assert (stored(), files.requests, status.last().failed) == ({"NPL": 3}, [], False)
    assert cli.main(["refresh", "owid"]) == cli.main(["refresh"]) == 0
    assert stored() == {"FRA": 20, "NPL": 20}


@pytest.mark.parametrize("name", ["doses.json", "refresh.json"])
def test_a_newer_releases_file_is_left_alone(files, home, caplog, name):
    home.mkdir()
    (home / name).write_text('{"format": 2}')
    assert not refresh(files.url)
    assert "from a newer release" in caplog.text
    assert (home / name).read_text() == '{"format": 2}'


def test_a_copy_of_the_home_says_what_the_original_does(files, home, tmp_path, monkeypatch):
    refresh(files.url)
    before = status.last()
    shutil.copytree(home, tmp_path / "copy", copy_function=shutil.copy)
    monkeypatch.setenv("VAXBOARD_HOME", str(tmp_path / "copy"))
    assert status.last() == before
    assert not before.failed


@contextmanager
def as_user(user):
    os.setresuid(user, user, 0)
    try:
        yield
    finally:
        os.setresuid(0, 0, 0)


@pytest.mark.skipif(not hasattr(os, "setresuid") or os.geteuid(), reason="needs to change user")
def test_a_refresh_by_another_user_blocks_no_later_one(files, monkeypatch):
    with tempfile.TemporaryDirectory() as name:
        os.chown(name, 65534, 65534)
        monkeypatch.setenv("VAXBOARD_HOME", name)
        umask = os.umask(0o077)
        try:
            assert refresh(files.url)
        finally:
            os.umask(umask)
        files.serve(world(days=25))
        with as_user(65534):
            assert (stored()["FRA"], status.last().failed) == (20, False)
        for left in ("refresh.lock", "refresh.pending", "doses.json.part"):
            Path(name, left).touch()
            Path(name, left).chmod(0o600)
        with as_user(65534):
            assert refresh(files.url)
            assert (stored()["FRA"], status.last().failed) == (25, False)


@pytest.mark.parametrize("as_date", [False, True])
def test_retry_after_is_sat_out(files, monkeypatch, as_date):
    waits, rest = [], formatdate(time.time() + 40, usegmt=True) if as_date else 40
    monkeypatch.setattr(download.time, "sleep", waits.append)
    files.respond = lambda h: h.send(world(), 200 if waits else 429, Retry_After=rest)
    assert refresh(files.url)
    assert waits == [pytest.approx(40, abs=10)]


@pytest.fixture
def turns(files, monkeypatch):
    """Take the background's turn so many seconds from now, and count the requests so far."""
    monkeypatch.setattr(background, "_refresh_apart", lambda *_: refresh(files.url, patience=QUICK))
    now = time.time()

    def take(seconds):
        with monkeypatch.context() as patch:
            patch.setattr(time, "time", lambda: now + seconds)
            background._take_turn(None, 6 * 3600, {})
        return len(files.requests)

    return take


def test_a_failure_is_tried_again_soon_and_then_less_often(files, turns):
    files.serve(status=404)
    assert [turns(seconds) for seconds in (0, 10, 50, 50, 100)] == [1, 1, 2, 2, 3]
    files.serve(world())
    assert [turns(seconds) for seconds in (200, 5 * 3600, 7 * 3600)] == [4, 4, 5]


def test_a_long_retry_after_holds_back_the_background_too(files, turns):
    files.serve(status=503, Retry_After=3600)
    assert [turns(seconds) for seconds in (0, 3000, 3700)] == [1, 1, 2]


def test_a_whole_body_needs_neither_a_length_nor_a_last_newline(files):
    files.serve(world(countries=["France"]).rstrip(), length=False)
    assert refresh(files.url, patience=QUICK)
    assert stored() == {"FRA": 20}


@pytest.mark.parametrize("cuts", [(2, 1, 2, 1, 2, 1), (2, 2)], ids=["by chance", "every time"])
def test_a_cut_within_the_last_cell_is_seen(files, caplog, cuts):
    left = iter(cuts)
    files.respond = lambda h: h.send(CAMPAIGN.encode().rstrip()[: -next(left)], length=False)
    assert not refresh(files.url, "country=NPL", patience=QUICK)
    assert "cut off" in caplog.text


MALFORMED = ["http://[::1", "http://127.0.0.1:port/", "http://127.0.0.1:99999/", "ftp://127.0.0.1/"]


@pytest.mark.parametrize("url", [*MALFORMED, "http://", "http://127.0.0..1/"])
def test_a_malformed_url_is_one_line(caplog, url):
    assert cli.main(["refresh", url]) == 1
    [line] = caplog.messages
    assert "The address is" in line


@pytest.mark.parametrize("target", [*MALFORMED, "/\xff", "/again"])
def test_a_malformed_redirect_is_one_line(files, caplog, target):
    files.serve(status=302, Location=target)
    assert not refresh(files.url, patience=QUICK)
    [line] = caplog.messages
    assert "The server redirects" in line


def test_a_file_that_a_reader_holds_is_replaced_once_it_lets_go(tmp_path, monkeypatch):
    refusals, rename = [PermissionError(13, "Access is denied")] * 2, Path.replace

    def as_on_windows(draft, path):
        if refusals:
            raise refusals.pop()
        return rename(draft, path)

    monkeypatch.setattr(Path, "replace", as_on_windows)
    storage.replace_file(tmp_path / "a", b"new")
    assert (tmp_path / "a").read_bytes() == b"new"
