import json
import socket

import numpy as np
import pandas as pd
import pytest

import cli
from benchmarks.server import running, session
from data import fitting, parallel, posteriors, sindh
from data.storage import StorageError
from tests.helpers import table


@pytest.fixture
def reports(tmp_path):
    """The built-in weekly totals, by the day, as a European spreadsheet would save them."""
    weekly = sindh.weekly_reports()
    daily = pd.DataFrame(
        np.repeat(weekly[["cases", "deaths"]].to_numpy() / 7, 7, axis=0),
        columns=["New cases", "Deaths"],
    )
    daily.index = pd.date_range("2020-04-30", periods=len(daily), name="Date")
    daily.to_csv(
        tmp_path / "reports.csv", sep=";", decimal=",", date_format="%d.%m.%Y", encoding="utf-16"
    )
    return tmp_path / "reports.csv"


def test_a_fit_is_the_same_on_any_cores_and_is_served(
    reports, tmp_path, capsys, client, monkeypatch
):
    for name, cores in (("a", 1), ("b", 2)):
        monkeypatch.setattr(parallel, "cores", lambda cores=cores: cores)
        assert (
            cli.main(["fit", str(reports), "--steps", "100", "--output", str(tmp_path / name)]) == 0
        )
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes()
    printed = capsys.readouterr()
    assert all(word in printed.out for word in ("r_hat_t0", "ess_r0", "dic", "VAXBOARD_FIT="))
    assert "Not converged" in printed.err

    with running(FIT=str(tmp_path / "a")) as server:
        own, weeks = (
            table(session().get(f"{server.url}/csv/{name}.csv")) for name in ("scenario", "fit")
        )
    assert own["median"][0] != table(client.get("/csv/scenario.csv"))["median"][0]
    assert weeks["reported"][0] == pytest.approx(2945)


@pytest.mark.usefixtures("home")
def test_the_pinned_file_is_checked_by_its_hash(files, monkeypatch, capsys):
    monkeypatch.setattr(fitting, "PINNED_URL", files.url)
    assert cli.main(["fit"]) == 1
    assert "The pinned file has changed" in capsys.readouterr().err


def test_the_shipped_fit_is_of_the_pinned_file(files, monkeypatch, reference):
    monkeypatch.setattr(fitting, "PINNED_URL", files.url)
    files.serve((reference / "sindh" / "reported_daily.csv").read_bytes())
    observed = fitting.observations(
        None,
        fitting.Reading(),
        pd.Timestamp("2020-04-30").date(),
        pd.Timestamp("2020-09-14").date(),
    )
    assert (observed.sha256, len(observed.fitted)) == (posteriors.served().reports_sha256, 138)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--last", "2020-05-10"], "at least 28 days"),
        (["--first", "2019-01-01"], "begins on 2020-01-01"),
        (["--output", "."], "is a folder"),
        (["--options", "decimal=dot"], "not a value of decimal"),
    ],
)
def test_a_fit_that_cannot_run_says_why_at_once(reports, capsys, arguments, words):
    assert cli.main(["fit", str(reports), *arguments]) == 1
    assert words in capsys.readouterr().err


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda fit: fit.update(format=2), "has format 2"),
        (lambda fit: fit["posteriors"].pop("5"), "lacks '5'"),
        (lambda fit: fit["posteriors"]["1"]["sample"]["r0"].pop(), "same number of draws"),
        (lambda fit: fit["posteriors"]["1"]["sample"]["t0"].__setitem__(0, 1e9), "t0 lies outside"),
    ],
)
def test_a_damaged_fit_is_refused(tmp_path, damage, words):
    fit = json.loads(posteriors.BUILTIN_FIT.read_text())
    damage(fit)
    (tmp_path / "fit.json").write_text(json.dumps(fit))
    with pytest.raises(StorageError, match=words):
        posteriors.load(tmp_path / "fit.json")


@pytest.mark.usefixtures("home")
def test_refresh_exits_by_how_it_went(files, monkeypatch):
    monkeypatch.setenv("VAXBOARD_SOURCE", files.url)
    assert cli.main(["refresh"]) == 0
    files.serve(status=404)
    assert cli.main(["refresh"]) == 1


def test_a_port_in_use(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert cli.main(["serve", "--port", str(taken.getsockname()[1])]) == 1
    assert "cannot listen" in capsys.readouterr().err
