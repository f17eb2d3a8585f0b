"""Scenarios and their cached results. Only a change to the epidemic or the programme simulates."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property, lru_cache
from urllib.parse import urlencode

import numpy as np

from components.query import Changes, Query
from data import cache, posteriors, sindh
from models.sindh import impact
from models.sindh.economics import Appraisal, Valuation, appraise
from models.sindh.impact import Baseline, Impact, Unvaccinated
from models.sindh.outcomes import PERIOD
from models.sindh.reporting import draws_of
from models.sindh.setting import Draws
from models.sindh.vaccination import Programme
from pages.scenarios.parameters import NAMES, SCENARIO

Fixed = tuple[int, float] | None
"""A t0 and an R0 to run in place of the posterior."""


@dataclass(frozen=True)
class Scenario:
    """One programme, in one epidemic, valued one way."""

    query: Query

    @classmethod
    def of(cls, query: Query) -> "Scenario":
        """Check what no one parameter can."""
        for name, partner in (("t0", "r0"), ("r0", "t0")):
            if name in query.given and partner not in query.given:
                query.reject(name, f"given together with {partner}", f"{query[name]} alone")
        return cls(query)

    @classmethod
    def parse(cls, string: str) -> "Scenario":
        """A scenario from a query string that must be right."""
        return cls.of(Query(SCENARIO, string, strict=True))

    def changed(self, **changes: str) -> "Scenario":
        """This scenario, with some parameters given other URL text."""
        return self.parse(urlencode(self.differences | changes))

    @property
    def differences(self) -> dict[str, str]:
        """The URL text of each parameter that is not at its default."""
        parameters = self.query.parameters
        return self.query.texts(
            name for name in NAMES if self.query[name] != parameters[name].default
        )

    @property
    def as_changes(self) -> Changes:
        """What sets the page's controls to this scenario."""
        return dict.fromkeys(NAMES) | self.differences

    def show(self, name: str) -> str:
        """One parameter's value, in words."""
        value = self.query[name]
        return "fitted" if value is None else self.query.parameters[name].show(value)

    @property
    def fixed(self) -> Fixed:
        """The one draw that was asked for, if any."""
        return None if self.query["t0"] is None else (self.query["t0"], self.query["r0"])

    @cached_property
    def programme(self) -> Programme:
        """The vaccine and its rollout."""
        return self.query.build(Programme)

    @cached_property
    def impact(self) -> Impact:
        """What the programme averts."""
        return _impact(self.programme, self.query["natural_years"], self.fixed)

    @cached_property
    def appraisal(self) -> Appraisal:
        """What that is worth."""
        return appraise(
            sindh.setting(), self.programme, self.impact.averted, self.query.build(Valuation)
        )

    def simulate(self) -> Impact:
        """The impact, as a job for a tab."""
        return self.impact


def published() -> dict[str, Scenario]:
    """The scenarios of the paper's Table 2, in order, by number and description."""
    rows = sindh.published_table().drop_duplicates("row")[["row", "description", "query"]]
    return {f"{row}. {about}": Scenario.parse(string) for row, about, string in rows.to_numpy()}


@lru_cache(maxsize=PERIOD + 1)
def _unvaccinated(natural_years: float, fixed: Fixed, phase: int) -> Unvaccinated:
    if fixed:
        draws = Draws(*np.array(fixed, dtype=float)[:, None])
    else:
        draws = draws_of(posteriors.served().posteriors[natural_years].sample)
    return impact.unvaccinated(sindh.setting(), draws, natural_years, phase)


@lru_cache(maxsize=8)
def _baseline(natural_years: float, fixed: Fixed, start: date) -> Baseline:
    """This and the above are kept in the worker, as they hold the engine's state."""
    whole = _unvaccinated(natural_years, fixed, impact.phase(sindh.setting(), start))
    return impact.baseline(whole, start)


@lru_cache(maxsize=24)
def _impact(programme: Programme, natural_years: float, fixed: Fixed) -> Impact:
    key = "impact", programme, natural_years, fixed, posteriors.served().version
    return cache.arrays(
        key,
        Impact,
        lambda: impact.impact(_baseline(natural_years, fixed, programme.start), programme),
    )


def run_usual_baselines() -> None:
    """Be ready for any natural immunity at the default start, and any start at the default one."""
    usual = Scenario.parse("").query
    for years in posteriors.DURATIONS:
        _baseline(years, None, usual["start"])
    for phase in range(PERIOD):
        _unvaccinated(usual["natural_years"], None, phase)
