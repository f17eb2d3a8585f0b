"""The best use of a scenario's budget. Each step of the search is cached, as a job for a tab."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any
from urllib.parse import urlencode

import numpy as np
import pandas as pd

from components.parameters import Number
from components.query import QueryError
from data import cache, posteriors
from models.sindh import budget
from models.sindh.budget import Problem, Step, Trials
from models.sindh.economics import cost_per_dose
from models.sindh.rollouts import Market, Rollout
from pages.page import Job
from pages.scenarios import runs
from pages.scenarios.results import Scenario

SEARCHED = (
    "eligible_age",
    "priority_age",
    "priority_days",
    "courses_per_day",
    "campaign_days",
    "scale_up",
)
"""What the search sets. Everything else stays as it is on the controls."""
_SHOWN = 5


@dataclass(frozen=True)
class _Search:
    scenario: Scenario

    @cached_property
    def market(self) -> Market:
        scenario, query = self.scenario, self.scenario.query
        # The rollout on the controls is set aside, so that loading an answer needs no new search.
        usual: dict[str, Any] = {name: query.parameters[name].default or 0 for name in SEARCHED}
        pace = query.parameters["courses_per_day"]
        assert isinstance(pace, Number)
        # The budget holds for the median draw, whose cost is the one shown.
        delivery = float(np.median(scenario.conditions.draws.factor("delivery")))
        return Market(
            vaccine=replace(scenario.programme, **usual),
            valuation=replace(scenario.valuation, threshold=0),  # which the search does not use
            dose_cost=cost_per_dose(scenario.setting, scenario.valuation, delivery),
            fastest_start=pace.high,
            fastest_day=query.given.get("most_per_day", math.inf),
        )

    @property
    def budgets(self) -> list[float]:
        return budget.ladder(self.market, self.scenario.place.people)

    @cached_property
    def steps(self) -> dict[float | None, Sequence[Step]]:
        """The steps to the best within the budget, and under None those for every budget."""
        if not self.market.dose_cost:
            return {}
        money = self.scenario.budget
        return {money: budget.steps_to_best(money), None: budget.steps_to_growth(self.budgets)}

    def after(self, goal: float | None, count: int) -> Trials:
        """The trials once so many of a goal's steps are done."""
        if count == 0:
            return Trials()
        conditions, severity = self.scenario.conditions, self.scenario.query["severity"]

        def compute() -> Trials:
            so_far = self.after(goal, count - 1)
            without = runs.baseline(conditions, self.market.vaccine.start)
            return self.steps[goal][count - 1](Problem(without, self.market, severity), so_far)

        key = "budget", conditions, self.market, severity, goal, count, posteriors.served().version
        return cache.arrays(key, Trials, compute)

    def finished(self, goal: float | None) -> Trials:
        if not self.steps:
            raise QueryError(
                "A budget sets no limit when a dose costs nothing. Give a price or delivery_cost.",
                "A budget sets no limit when a dose costs nothing. Set a price or a delivery cost.",
            )
        # In order, so that no step is claimed for as long as all those before it take.
        *_, last = (self.after(goal, count) for count in range(len(self.steps[goal]) + 1))
        return last

    def loaded(self, rollout: Rollout) -> Scenario:
        programme, parameters = self.market.programme(rollout), self.scenario.query.parameters
        return self.scenario.changed(
            **{name: parameters[name].text(getattr(programme, name)) for name in SEARCHED}
        )


def jobs(scenario: Scenario) -> list[Job]:
    """Every step to `best` and to `growth`."""
    search = _Search(scenario)
    return [
        partial(search.after, goal, count + 1)
        for goal, steps in search.steps.items()
        for count in range(len(steps))
    ]


def best(scenario: Scenario) -> list[Scenario]:
    """The few programmes that avert the most DALYs within the budget, best first."""
    search = _Search(scenario)
    return [search.loaded(each) for each in budget.best(search.finished(scenario.budget), _SHOWN)]


def growth(scenario: Scenario) -> pd.DataFrame:
    """The best programme for each of a ladder of budgets, and what each step up costs a DALY."""
    search = _Search(scenario)
    rows = [
        {
            "budget": rung.budget,
            **rung.medians,
            "marginal_icer": rung.marginal_icer,
            "query": urlencode(search.loaded(rung.rollout).differences),
        }
        for rung in budget.growth(search.finished(None))
    ]
    return pd.DataFrame(rows, columns=["budget", *budget.METRICS, "marginal_icer", "query"])


def worthwhile(scenario: Scenario) -> float:
    """The spending beyond which a further dollar is not worth it, at the scenario's threshold."""
    rungs = budget.growth(_Search(scenario).finished(None))
    return budget.worthwhile(rungs, scenario.query["threshold"])
