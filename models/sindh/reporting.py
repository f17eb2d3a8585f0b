"""How the model's cases and deaths become reported ones, and how likely real reports then are."""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit, logit

from models.arrays import Floats, Ints
from models.sindh import delays, engine, outcomes
from models.sindh.setting import Draws, Setting
from models.sindh.vaccination import waning

SERIES = ("cases", "deaths")
ASCERTAINMENT_DAYS = 258

BOUNDS = {
    "t0": (0, 60),
    "r0": (2, 6),
    "cases_sd": (1, 1000),
    "cases_a0": (0, 1),
    "cases_rise": (0, 2),
    "cases_s0": (0, np.inf),
    "cases_s1": (0, np.inf),
    "deaths_sd": (1, 100),
    "deaths_a0": (0, 1),
    "deaths_rise": (0, 2),
    "deaths_s0": (0, np.inf),
    "deaths_s1": (0, np.inf),
}
PARAMETERS = tuple(BOUNDS)

Sample = dict[str, Floats]
"""Values of the twelve parameters, each an array over draws."""


@dataclass(frozen=True)
class Reports:
    """Daily reports. A day that one series lacks is NaN in it."""

    days: Ints
    counts: dict[str, Floats]


def draws_of(sample: Sample) -> Draws:
    """The two parameters that reach the epidemic."""
    return Draws(np.floor(sample["t0"]), sample["r0"])


def daily_infections(setting: Setting, draws: Draws, natural_years: float, days: int) -> Floats:
    """Infections without vaccine: [day, band, draw]."""
    return engine.begin(setting, draws, natural_years, 1, days).infections[..., : len(draws)]


def ascertainment(sample: Sample, series: str, days: Ints) -> Floats:
    """The share of a series that is reported, which rises along an S-curve: [day, draw]."""
    a0, rise, s0, s1 = (sample[f"{series}_{name}"] for name in ("a0", "rise", "s0", "s1"))
    a1 = expit(logit(a0) + rise)
    x = days[:, None] / ASCERTAINMENT_DAYS
    return a0 + (a1 - a0) * (expit(x * (s0 + s1) - s0) - expit(-s0)) / (expit(s1) - expit(-s0))


def expected_reports(
    setting: Setting, sample: Sample, natural_years: float, days: Ints
) -> dict[str, Floats]:
    """The mean of each series' reports on these days: [day, draw]."""
    infections = daily_infections(setting, draws_of(sample), natural_years, days.max() + 1)
    return {
        series: outcomes.daily(setting, infections, series)[days]
        * ascertainment(sample, series, days)
        for series in SERIES
    }


def immune_share(setting: Setting, sample: Sample, natural_years: float, days: int) -> Floats:
    """The share of people who have recovered and are still immune: [day, draw]."""
    infections = daily_infections(setting, draws_of(sample), natural_years, days).sum(axis=1)
    still_immune = (1 - waning(natural_years, 1)) ** np.arange(days)
    weights = np.convolve(delays.collapse(engine.RECOVERY, 30), still_immune)[:days]
    return (
        outcomes.delayed(infections, weights)
        / engine.population(setting)[:days].sum(axis=1)[:, None]
    )


def log_likelihood(
    setting: Setting, sample: Sample, natural_years: float, reports: Reports
) -> Floats:
    """Each series is normal around its expected reports, with a constant standard deviation."""
    total = np.zeros(len(sample["r0"]))
    for series, mean in expected_reports(setting, sample, natural_years, reports.days).items():
        known = ~np.isnan(reports.counts[series])
        squares = ((reports.counts[series][known, None] - mean[known]) ** 2).sum(axis=0)
        sd = sample[f"{series}_sd"]
        total -= squares / (2 * sd**2) + known.sum() * np.log(sd * np.sqrt(2 * np.pi))
    return total


def log_prior(sample: Sample) -> Floats:
    """The prior's log density within BOUNDS, up to a constant."""
    normal = (
        ((sample["r0"] - 2.4) / 1.2) ** 2
        + (sample["cases_sd"] / 50) ** 2
        + (sample["deaths_sd"] / 5) ** 2
        + (sample["cases_rise"] / 0.5) ** 2
        + (sample["deaths_rise"] / 0.5) ** 2
    )
    exponential = (
        0.1 * (sample["cases_s0"] + sample["cases_s1"]) + sample["deaths_s0"] + sample["deaths_s1"]
    )
    return -normal / 2 - exponential
