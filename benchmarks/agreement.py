"""The fast engine against the plain model, on seeded random scenarios across all the controls."""

import argparse
import math
import random
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from datetime import timedelta
from urllib.parse import urlencode

from components.parameters import Choice, Day, Number
from data import posteriors, sindh
from models.sindh import plain
from models.sindh.economics import appraise
from pages.scenarios.parameters import EPIDEMIC
from pages.scenarios.results import Scenario

TOLERANCES = {
    "deaths_averted": 0.01,
    "dalys_averted": 0.01,
    "cases_averted": 0.02,
    "care_cost_averted": 0.02,
}
FIVE_YEAR_TOLERANCE = 0.1
FLOOR = 1e-4
"""An error under this share of the decade's burden without vaccine is too small to matter."""
_PAPERS = [
    each
    for each in EPIDEMIC
    if Scenario.parse("").applies(each.name)
    and each.name not in ("yearly_share", "eligible_age", "priority_age", "imports", "uncertainty")
]


def random_query(seed: int) -> str:
    """A scenario from anywhere in the controls' ranges. Half run on a draw from the posterior."""
    rng, values = random.Random(seed), {}
    for parameter in _PAPERS:
        if isinstance(parameter, Choice):
            values[parameter.name] = rng.choice(list(parameter.options))
        elif isinstance(parameter, Day):
            values[parameter.name] = parameter.low + timedelta(
                rng.randint(0, (parameter.high - parameter.low).days)
            )
        elif isinstance(parameter, Number):
            anywhere = round(
                rng.uniform(parameter.low, parameter.high), 0 if parameter.whole else 3
            )
            values[parameter.name] = rng.choice(parameter.stops) if parameter.stops else anywhere
    if seed % 2:
        sample = posteriors.served().posteriors[values["natural_years"]].sample
        draw = rng.randrange(len(sample["t0"]))
        values |= {name: sample[name][draw] for name in ("t0", "r0")}
    return urlencode({each.name: each.text(values[each.name]) for each in _PAPERS})


@dataclass(frozen=True)
class Comparison:
    """How the engine did on one scenario."""

    query: str
    error: float
    """The largest relative error among the four metrics."""
    within: bool
    needs_floor: bool
    lifelong: bool
    """With lifelong natural immunity no tolerance is set, and the page warns."""


def compare(query: str) -> Comparison:
    """Run a scenario, which must fix t0 and R0, both ways."""
    scenario, setting = Scenario.parse(query), sindh.setting()
    programme, years = scenario.programme, scenario.query["natural_years"]
    without, with_ = (
        plain.simulate(setting, scenario.query["t0"], scenario.query["r0"], years, each).yearly(
            setting, programme.start
        )
        for each in (replace(programme, courses_per_day=0), programme)
    )
    exact, burden = (
        appraise(setting, programme, each[..., None], scenario.appraisal.valuation)
        for each in (without - with_, without)
    )

    errors, relative, within = [], [], []
    for metric, tolerance in TOLERANCES.items():
        truth = abs(exact.total(metric)[0])
        error = abs(scenario.appraisal.total(metric)[0] - exact.total(metric)[0])
        errors.append(error / truth if truth > 1e-3 else 0)
        relative.append(error <= truth * (FIVE_YEAR_TOLERANCE if years == 5 else tolerance))
        within.append(relative[-1] or error <= max(FLOOR * burden.total(metric)[0], 1))
    return Comparison(
        query, max(errors), all(within), all(within) and not all(relative), math.isinf(years)
    )


def main() -> None:
    """Print a line for each miss, and the totals."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scenarios", type=int, default=200)
    with ProcessPoolExecutor() as pool:
        results = list(pool.map(compare, map(random_query, range(parser.parse_args().scenarios))))
    for each in results:
        if not (each.within or each.lifelong):
            print(f"Missed by {each.error:.1%}: {each.query}")
    for lifelong in (False, True):
        group = [each for each in results if each.lifelong == lifelong]
        errors = sorted(each.error for each in group)
        print(
            f"{'Lifelong' if lifelong else 'Waning'} natural immunity: "
            f"{sum(each.within for each in group)} of {len(group)} within tolerance, "
            f"{sum(each.needs_floor for each in group)} of them by the floor; "
            f"median error {errors[len(errors) // 2]:.3%}"
        )


if __name__ == "__main__":
    main()
