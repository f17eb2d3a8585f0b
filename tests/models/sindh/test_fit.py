import numpy as np
import pytest
from scipy import signal, stats

from data import posteriors, sindh
from models.sindh import diagnostics, fit, outcomes, reporting

SETTING = sindh.setting()
DAYS = np.arange(120, 258)
# As noisy as Sindh's own reports.
TRUTH = dict(
    zip(
        reporting.PARAMETERS,
        np.array([[25, 2.9, 250, 0.02, 0.6, 8, 8, 8, 0.1, 0.3, 1, 1.0]]).T,
        strict=True,
    )
)


def simulated():
    rng, means = np.random.default_rng(7), reporting.expected_reports(SETTING, TRUTH, 2.5, DAYS)
    return reporting.Reports(
        DAYS, {name: rng.normal(mean[:, 0], TRUTH[f"{name}_sd"]) for name, mean in means.items()}
    )


def test_it_recovers_known_parameters():
    reports = simulated()
    sample = fit.fit(SETTING, 2.5, reports, seed=1, steps=1200).sample
    for series, mean in reporting.expected_reports(SETTING, TRUTH, 2.5, DAYS).items():
        # A standard deviation can only be recovered as the noise happened to fall.
        noise = np.std(reports.counts[series] - mean[:, 0])
        assert np.median(sample.pop(f"{series}_sd")) == pytest.approx(noise, rel=0.1)
    for name, values in sample.items():
        assert values.min() <= TRUTH[name] <= values.max(), name
    assert np.median(sample["t0"]) == pytest.approx(25, abs=2)
    assert np.median(sample["r0"]) == pytest.approx(2.9, abs=0.05)


def test_ascertainment_runs_from_a0_to_a1():
    start, end = reporting.ascertainment(TRUTH, "deaths", np.array([0, 258]))[:, 0]
    assert start == pytest.approx(0.1)
    assert end / (1 - end) == pytest.approx(np.exp(0.3) / 9)


def test_the_likelihood_is_normal_and_skips_missing_days():
    reports = simulated()
    reports.counts["cases"][5] = np.nan
    means = reporting.expected_reports(SETTING, TRUTH, 2.5, DAYS)
    expected = sum(
        np.nansum(stats.norm.logpdf(reports.counts[name], mean[:, 0], TRUTH[f"{name}_sd"]))
        for name, mean in means.items()
    )
    assert reporting.log_likelihood(SETTING, TRUTH, 2.5, reports) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("years", "t0", "r0", "deaths", "cases"),
    [
        (1, 17, 2.643, 47_600, 10.33e6),
        (2.5, 16, 2.613, 44_400, 9.63e6),
        (5, 16, 2.61, 43_600, 9.45e6),
        (np.inf, 15, 2.585, 42_100, 9.14e6),
    ],
)
def test_the_shipped_fit_against_the_known_modes(years, t0, r0, deaths, cases):
    mode = reporting.draws_of({"t0": np.array([t0]), "r0": np.array([r0])})
    infections = reporting.daily_infections(SETTING, mode, years, 258)
    totals = [outcomes.daily(SETTING, infections, series).sum() for series in ("deaths", "cases")]
    assert totals == pytest.approx([deaths, cases], rel=0.005)

    posterior = posteriors.served().posteriors[years]
    assert posterior.converged
    assert len(posterior.sample["r0"]) == 100
    assert np.median(posterior.sample["r0"][posterior.sample["t0"] == t0]) == pytest.approx(
        r0, abs=0.01
    )


def test_diagnostics_on_chains_of_known_quality():
    noise = np.random.default_rng(0).normal(size=(4000, 8))
    assert diagnostics.r_hat(noise) < 1.01
    assert diagnostics.r_hat(noise + np.arange(8) / 3) > 1.1
    assert diagnostics.r_hat(noise * np.arange(1, 9)) > 1.1
    sticky = signal.lfilter([1], [1, -0.8], noise, axis=0)
    assert diagnostics.effective_size(sticky) == pytest.approx(noise.size / 9, rel=0.15)
    assert diagnostics.dic(-(noise**2).sum(axis=1) / 2) == pytest.approx(16, rel=0.05)
