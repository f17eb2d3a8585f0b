"""What stops a start, and what a start mends."""

import os
import signal
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import flask
import pytest

from benchmarks.server import ROOT
from data import cache, settings
from data.cache import compiled
from data.cache.stores import Stores
from pages.scoreboard.page import PAGE
from web import checks
from web.warm_up import try_pages

pytestmark = pytest.mark.usefixtures("home")


def stopping_line():
    with pytest.raises(SystemExit) as stop, checks.stopping_on_faults():
        checks.check_settings(PAGE)
    assert "\n" not in stop.value.code
    return stop.value.code


@pytest.mark.parametrize(
    ("name", "value", "words"),
    [
        ("REDIS_URL", "redis://:secret@127.0.0.1/0?ssl=true", "cannot be used, ssl"),
        ("REDIS_URL", "redis://:secret/x@127.0.0.1/0", "is malformed"),
        ("REDIS_URL", "redis://127.0.0.1/one", "is malformed"),
        ("SOURCE", "whoo", "must be owid, owid-archive, who, a URL or a file"),
        ("SOURCE", "http://[127.0.0.1/secret", "not a well-formed URL"),
        ("SOURCE_OPTIONS", "date_order=dym", "not a value of date_order"),
        ("SOURCE_OPTIONS", "country=Atlantis", "no ISO3 code"),
        ("SOURCE_OPTIONS", "column_dose=Given", "column_total_vaccinations"),
        ("SOURCE_OPTIONS", "dmy", "has no value"),
        ("CAMPAIGNS", "missing.toml", "cannot be read"),
        ("HOME", "~no-such-user/vb", "no known user"),
        ("REFRESH_HOURS", "soon", "a number above 0"),
    ],
)
def test_a_bad_setting_is_one_line(monkeypatch, name, value, words):
    monkeypatch.setattr(cache, "stores", Stores.from_settings)
    monkeypatch.setenv(f"VAXBOARD_{name}", value)
    line = stopping_line()
    assert f"VAXBOARD_{name}" in line
    assert words in line
    assert "secret" not in line


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ('defaults = "target_share=95"', "target_share must be"),
        ('defaults = "dead_line=2026-12-26"', "Unknown parameter “dead_line”"),
        ('defaults = "window"', "gives window no value"),
        ('defaults = "country=LKA"', "cannot choose another country"),
        ('outlines = "missing.geojson"', "missing.geojson cannot be read"),
    ],
)
def test_a_campaigns_defaults_and_files_are_checked(tmp_path, monkeypatch, line, words):
    (tmp_path / "c.toml").write_text(f'[a]\nname = "A"\nsource = "c.toml"\n{line}')
    monkeypatch.setenv("VAXBOARD_CAMPAIGNS", str(tmp_path / "c.toml"))
    assert words in stopping_line()


def test_gunicorn_stops_with_that_line_alone():
    stopped = subprocess.run(
        [sys.executable, "-m", "gunicorn", "--bind", "127.0.0.1:0", "app:server"],
        cwd=ROOT,
        env=os.environ | {"VAXBOARD_REDIS_URL": "redis://127.0.0.1/0?ssl=true"},
        capture_output=True,
        text=True,
        timeout=120,
    )
    [line] = stopped.stderr.splitlines()
    assert (stopped.returncode, line.startswith("vaxboard: VAXBOARD_REDIS_URL")) == (1, True)


def test_a_tilde_is_the_users_home(monkeypatch):
    for name in ("HOME", "FIT", "CAMPAIGNS"):
        monkeypatch.setenv(f"VAXBOARD_{name}", "~/vb")
    assert {settings.home(), settings.fit_path(), settings.campaigns_path()} == {Path.home() / "vb"}


def test_a_page_that_fails_stops_the_start():
    server = flask.Flask(__name__)
    server.get("/")(lambda: ("", 500))
    with pytest.raises(SystemExit, match="/ answered 500"):
        try_pages(SimpleNamespace(server=server, pages={"": PAGE}))


@pytest.mark.parametrize("left", [b"machine code", b"machine", b"machine c0de", b""])
def test_compiled_code_is_kept_only_if_it_is_unharmed(tmp_path, left):
    code = tmp_path / "compiled" / "version" / "kernel.nbc"
    with compiled.checked(code.parent):
        code.parent.mkdir()
        code.write_bytes(b"machine code")
    code.write_bytes(left)
    with compiled.checked(code.parent):
        assert code.exists() == (left == b"machine code")


@pytest.mark.skipif(os.name == "nt", reason="sends a signal")
def test_an_unwritable_home_leaves_no_temporary_folder(tmp_path):
    (tmp_path / "file").touch()
    (temporary := tmp_path / "tmp").mkdir()
    environment = {"VAXBOARD_HOME": str(tmp_path / "file" / "home"), "TMPDIR": str(temporary)}
    script = "from data import settings; print(settings.scratch(), flush=True); input()"

    def start():
        process = subprocess.Popen(
            [sys.executable, "-c", script],
            cwd=ROOT,
            env=os.environ | environment,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
        )
        return process, Path(process.stdout.readline().decode().strip())

    (killed, _), (first, kept) = start(), start()
    killed.send_signal(signal.SIGKILL)
    killed.communicate()
    second, made = start()
    assert set(temporary.iterdir()) == {kept, made}
    for process in (first, second):
        process.communicate(b"\n")
    assert not list(temporary.iterdir())
