import runpy

import numpy as np
import pandas as pd
import pytest
from threadpoolctl import threadpool_limits

from benchmarks.ranges import marks
from data.prepare import forecast as command
from models.scoreboard.forecast import fitted, scoring
from models.scoreboard.forecast.fit import Example, fit
from models.scoreboard.forecast.law import Fan, Weights
from tests.helpers import campaign

FLAT = Weights((0,) * 7, (-1, 0, 0))


@pytest.fixture(autouse=True, scope="module")
def _one_thread():
    """On a busy machine, threads slow these small products down many times."""
    with threadpool_limits(1):
        yield


def invented(count, fading, prefix="place"):
    """Noisy campaigns whose pace falls by a share each day."""
    rng, days = np.random.default_rng(count), np.arange(150)
    daily = 1000 * np.exp(-fading * days) * rng.lognormal(0, 0.3, (count, len(days)))
    return [
        Example(f"{prefix} {number}", campaign(dict(enumerate(each.cumsum()))), 1e6 * (number + 1))
        for number, each in enumerate(daily)
    ]


@pytest.mark.parametrize("fading", [-0.01, 0, 0.02])
def test_a_fit_is_fair_to_other_campaigns_of_its_kind(fading):
    weights = fit(invented(20, fading), invented(10, fading))
    mean = scoring.scores(invented(15, fading), lambda name: weights).mean()
    assert mean["held"] == pytest.approx(0.8, abs=0.08)
    assert mean["error"] < mean["line"]


def test_a_set_keeps_its_share_however_many_places_it_has():
    world, waves = invented(5, 0), invented(3, 0.02)
    once, often = (
        Fan.of(world[0].state, 60, fit(world, waves * times)).total(0.5) for times in (1, 10)
    )
    assert often == pytest.approx(once, rel=0.01)


def test_origins_are_a_week_apart_and_stop_at_saturation():
    example = Example("", campaign({day: 100 * day for day in range(0, 61, 2)}), 4000)
    assert example.campaign.doses[example.origins].tolist() == [1400, 2200, 3000, 3800]
    np.testing.assert_array_equal(example.given([30]).ravel(), [3000, 3000, 3000, np.nan])


def test_a_place_is_never_scored_by_a_fit_that_saw_it(monkeypatch):
    monkeypatch.setattr(scoring, "fit", lambda world, waves: {each.name for each in world + waves})
    world, waves = invented(10, 0), invented(5, 0, "wave")
    seen = scoring.held_out(world, waves)
    for each in world + waves:
        assert each.name not in seen(each.name)
        assert len(seen(each.name)) == 12


def test_the_scores_of_a_line_that_runs_into_a_wall():
    example = Example("A", campaign({0: 0, 14: 1400, 15: 1400, 20: 1400, 28: 1400}), 2000)
    row = scoring.scores([example], lambda name: FLAT, [14]).iloc[0]
    assert row[["forecasts", "held", "under", "line", "line_brier"]].tolist() == [1, 0, 1, 1, 1]
    assert row["error"] == pytest.approx(1)


def test_the_command_writes_a_module_that_names_its_sources(tmp_path, capsys):
    table = pd.concat(
        pd.DataFrame(
            {
                "place": each.name,
                "date": each.campaign.dates,
                "total_vaccinations": each.campaign.total,
            }
        )
        for each in invented(4, 0.01)
    )
    world, waves, module = (tmp_path / name for name in ("world.csv", "waves.csv", "fitted.py"))
    table.assign(population=1e6).to_csv(waves)
    rate = table["total_vaccinations"] / 1e4
    table.assign(country=table["place"], total_vaccinations_per_hundred=rate).to_csv(world)
    command.main([str(world), str(waves), "--write", str(module)])

    written = runpy.run_path(module)
    expected = fit(command.read_world(world), command.read_waves([waves]))
    assert np.concatenate(written["WEIGHTS"]) == pytest.approx(np.concatenate(expected), abs=5e-4)
    assert "waves.csv: 4 campaigns\n    SHA-256 " in written["__doc__"]

    for files, words in (([waves, waves], "country"), ([world, tmp_path / "gone.csv"], "gone.csv")):
        with pytest.raises(SystemExit, match="1"):
            command.main([*map(str, files)])
        assert words in capsys.readouterr().err


def test_too_little_to_fit_is_said():
    brief = [Example("", campaign({1: 0, 10: 100}), 1000)]
    with pytest.raises(ValueError, match="nothing to fit"):
        fit(brief, brief)


@pytest.fixture(scope="module")
def past(reference):
    folder = reference / "doses"
    return (
        command.read_world(folder / "owid_223_locations.csv.zip"),
        command.read_waves(sorted((folder / "waves").glob("*.csv"))),
    )


def test_the_numbers_in_use_are_those_that_the_files_give(past):
    assert np.concatenate(fit(*past)) == pytest.approx(np.concatenate(fitted.WEIGHTS), abs=0.005)


def test_it_meets_its_marks_on_countries_that_it_has_not_seen(past):
    reached = marks(scoring.scores(past[0], scoring.held_out(*past)))
    assert all(reached.values()), reached
