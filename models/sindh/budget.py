"""The search for the programme that averts the most DALYs within a budget.

Hundreds of rollouts are tried on the most typical draw, each in a lane of its own. The most
promising are climbed from, and then run on every draw, where the median decides. A search is a list
of steps, each from the trials so far to more of them, so it can be paused and its progress shown.
"""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, pairwise

import numpy as np

from models.arrays import Floats, Ints
from models.sindh import impact
from models.sindh.economics import LEAST_GAIN, appraise, dalys_averted
from models.sindh.impact import Baseline
from models.sindh.outcomes import OUTCOMES
from models.sindh.rollouts import OLDEST, Market, Rollout, neighbours, spread
from models.sindh.setting import YEAR

METRICS = ("dalys_averted", "deaths_averted", "programme_cost", "incremental_cost")
_SIMULATED = ("efficacy", "vaccine_years", "natural_years")
_MIDDLE_DRAWS = 16
_RUNGS_A_STEP = 4


@dataclass(frozen=True)
class Problem:
    """An epidemic, and the vaccine that could be bought for it."""

    without: Baseline
    market: Market
    severity: float

    @property
    def everyone(self) -> Ints:
        """Every draw."""
        return np.arange(len(self.without.eve.draws))

    @property
    def typical(self) -> Ints:
        """The draw that is nearest the middle of them all. R0 counts for most."""
        draws = self.without.eve.draws
        logs = np.log([draws.r0**3, *map(draws.factor, _SIMULATED)])
        return np.square(logs.T - np.median(logs, axis=1)).sum(axis=1).argsort()[:1]

    def _averted(self, rollouts: Sequence[Rollout], draws: Ints) -> Floats:
        programmes = [self.market.programme(each) for each in rollouts]
        averted = impact.averted_by_each(self.without, programmes, draws)
        return impact.at_severity(averted, OUTCOMES, self.severity)

    def gains(self, rollouts: Sequence[Rollout], draws: Ints) -> Floats:
        """Each rollout's median DALYs averted, over some of the draws."""
        if not rollouts:
            return np.zeros(0)
        setting, valuation = self.without.eve.setting, self.market.valuation
        dalys = dalys_averted(setting, self._averted(rollouts, draws), valuation).sum(axis=(0, 1))
        return np.median(dalys.reshape(len(rollouts), -1), axis=1)

    def totals(self, rollout: Rollout) -> Floats:
        """One rollout's METRICS on every draw: [metric, draw]."""
        eve, market = self.without.eve, self.market
        averted = self._averted([rollout], self.everyone)
        programme = market.programme(rollout)
        appraisal = appraise(eve.setting, programme, averted, market.valuation, eve.draws.factors)
        return np.array([appraisal.total(metric) for metric in METRICS])


def _no_rollouts() -> Floats:
    return np.zeros((0, len(Rollout._fields)))


@dataclass(frozen=True)
class Trials:
    """What a search has found so far, in arrays so that it can be kept."""

    tried: Floats = field(default_factory=_no_rollouts)
    """On the typical draw: [trial, field of a Rollout]."""
    gains: Floats = field(default_factory=lambda: np.zeros(0))
    confirmed: Floats = field(default_factory=_no_rollouts)
    """On every draw."""
    totals: Floats = field(default_factory=lambda: np.zeros((0, len(METRICS), 1)))
    """[confirmed, metric, draw]."""

    @property
    def medians(self) -> Floats:
        """[confirmed, metric]."""
        return np.median(self.totals, axis=-1)


Step = Callable[[Problem, Trials], Trials]
Kind = Callable[[Rollout], Hashable]


def _by_budget(rollout: Rollout) -> Hashable:
    return rollout.budget


def _by_strategy(rollout: Rollout) -> Hashable:
    """Protecting the old and stopping spread are separate hills, as are short and long."""
    age = int(np.searchsorted((15, 50), rollout.eligible_age, side="right"))
    return age, rollout.campaign_days > 1.5 * YEAR, rollout.scale_up


def _by_outline(rollout: Rollout) -> Hashable:
    """What a reader would call a different programme: for whom it mostly is, and if it is long."""
    mostly_first = rollout.priority_days > rollout.campaign_days / 2
    age = rollout.priority_age if mostly_first else rollout.eligible_age
    return age, rollout.campaign_days > 1.5 * YEAR


def _leaders(rows: Floats, gains: Floats, kind: Kind) -> dict[int, Rollout]:
    """The best of each kind, best first, by their rows."""
    best: dict[Hashable, tuple[int, Rollout]] = {}
    for row in np.argsort(-gains, kind="stable").tolist():
        rollout = Rollout.of(rows[row])
        best.setdefault(kind(rollout), (row, rollout))
    return dict(best.values())


def _promising(trials: Trials, kind: Kind, part: slice) -> list[Rollout]:
    return list(_leaders(trials.tried, trials.gains, kind).values())[part]


def _new(problem: Problem, rollouts: Iterable[Rollout], known: Floats) -> list[Rollout]:
    """The rollouts, settled, less those that are known or repeated."""
    seen = set(map(Rollout.of, known))
    fresh = [each for each in map(problem.market.settled, rollouts) if each not in seen]
    return list(dict.fromkeys(fresh))


def _try(problem: Problem, trials: Trials, rollouts: Iterable[Rollout]) -> Trials:
    if not (fresh := _new(problem, rollouts, trials.tried)):
        return trials
    gains = np.append(trials.gains, problem.gains(fresh, problem.typical))
    return replace(trials, tried=np.vstack([trials.tried, fresh]), gains=gains)


def _climb(problem: Problem, trials: Trials, kind: Kind, most: int, *steps: float) -> Trials:
    for step in steps:
        around = (neighbours(each, step) for each in _promising(trials, kind, slice(most)))
        trials = _try(problem, trials, chain.from_iterable(around))
    return trials


def _confirm(problem: Problem, trials: Trials, rollouts: Iterable[Rollout]) -> Trials:
    if not (fresh := _new(problem, rollouts, trials.confirmed)):
        return trials
    totals = np.array([*trials.totals, *map(problem.totals, fresh)])
    return replace(trials, confirmed=np.vstack([trials.confirmed, fresh]), totals=totals)


def _confirm_leaders(problem: Problem, trials: Trials, kind: Kind, part: slice) -> Trials:
    return _confirm(problem, trials, _promising(trials, kind, part))


def _polish(problem: Problem, trials: Trials, step: float) -> Trials:
    """Climb from the best so far, judging its neighbours on the draws that decide its median."""
    row = int(trials.medians[:, 0].argmax())
    order = trials.totals[row, 0].argsort()
    outer = max(len(order) - _MIDDLE_DRAWS, 0) // 2
    around = _new(problem, neighbours(Rollout.of(trials.confirmed[row]), step), trials.confirmed)
    gains = problem.gains(around, order[outer : len(order) - outer])
    better = [each for each in np.argsort(-gains)[:2] if gains[each] > trials.medians[row, 0]]
    return _confirm(problem, trials, [around[each] for each in better])


def _step(action: Callable[..., Trials], *arguments: object) -> Step:
    return lambda problem, trials: action(problem, trials, *arguments)


def steps_to_best(budget: float) -> list[Step]:
    """The search for the best programmes within one budget."""
    lengths = (10, 45, 120, 240, YEAR, 2 * YEAR, 4 * YEAR, 7 * YEAR, 10 * YEAR)
    first = [
        *spread(budget, (0, 5, 10, 15, 20, 30, 40, *range(50, OLDEST + 1, 5)), lengths),
        *spread(budget, (0, 15, 30, 50, 65, OLDEST), lengths[3:], scale_up=True),
    ]
    return [
        _step(_try, first),
        _step(_climb, _by_strategy, 5, 0.6, 0.6, 0.3),
        _step(_climb, _by_strategy, 3, 0.3, 0.3, 0.15, 0.15),
        _step(_confirm_leaders, _by_strategy, slice(3)),
        _step(_confirm_leaders, _by_outline, slice(4)),
        *(_step(_polish, step) for step in (0.6, 0.3, 0.15)),
    ]


def best(trials: Trials, most: int) -> list[Rollout]:
    """The best few that gain health and are not much alike, best first."""
    gains = trials.medians[:, 0]
    leaders = _leaders(trials.confirmed, gains, _by_outline)
    return [rollout for row, rollout in leaders.items() if gains[row] > LEAST_GAIN][:most]


def ladder(market: Market, people: float) -> list[float]:
    """Round budgets, from a course for one person in 1,000 to a course a year for everyone."""
    course = market.dose_cost * market.vaccine.doses
    top = min(course * people * market.valuation.horizon_years, market.most_spending)
    if top <= 0:
        return []
    bottom = min(course * people / 1000, top / 30)
    powers = range(int(np.floor(np.log10(bottom))), int(np.ceil(np.log10(top))) + 1)
    rungs = np.array([float(f"{lead}e{power}") for power in powers for lead in (1, 2, 5)])
    return rungs[np.searchsorted(rungs, bottom) : np.searchsorted(rungs, top) + 1].tolist()


def steps_to_growth(budgets: Sequence[float]) -> list[Step]:
    """A lighter search at each of several budgets."""
    ages, lengths = (0, 15, 40, 60, OLDEST), (30, 180, 2 * YEAR, 5 * YEAR, 10 * YEAR)
    first = [each for budget in budgets for each in spread(budget, ages, lengths)]
    return [
        _step(_try, first),
        _step(_climb, _by_budget, len(budgets), 0.8, 0.5),
        _step(_climb, _by_budget, len(budgets), 0.3, 0.15),
        *(
            _step(_confirm_leaders, _by_budget, slice(rung, rung + _RUNGS_A_STEP))
            for rung in range(0, len(budgets), _RUNGS_A_STEP)
        ),
    ]


@dataclass(frozen=True)
class Rung:
    """The best found for one budget. `medians` holds its METRICS."""

    budget: float
    rollout: Rollout
    medians: dict[str, float]
    marginal_icer: float
    """The net cost of each DALY gained over the rung below. It is infinite if none is."""


def growth(trials: Trials) -> list[Rung]:
    """What each budget buys, smallest first. One that can do no better keeps the last programme."""
    rungs: list[Rung] = []
    below, medians = dict.fromkeys(METRICS, 0.0), trials.medians
    for row in trials.confirmed[:, 0].argsort():
        rollout = Rollout.of(trials.confirmed[row])
        here = dict(zip(METRICS, medians[row].tolist(), strict=True))
        gain, cost = (here[name] - below[name] for name in ("dalys_averted", "incremental_cost"))
        if gain > LEAST_GAIN:
            rungs.append(Rung(rollout.budget, rollout, here, cost / gain))
            below = here
        elif rungs:
            rungs.append(replace(rungs[-1], budget=rollout.budget, marginal_icer=np.inf))
    return rungs


def _most_beneficial(rungs: Sequence[Rung], threshold: float) -> int:
    """How many rungs to climb for the most net benefit."""
    benefits = [
        threshold * each.medians["dalys_averted"] - each.medians["incremental_cost"]
        for each in rungs
    ]
    return int(np.argmax([0, *benefits]))


def worthwhile(rungs: Sequence[Rung], threshold: float) -> float:
    """The spending with the most net benefit: 0 if none has any, and infinite if it still rises."""
    if not (top := _most_beneficial(rungs, threshold)):
        return 0.0
    spent = rungs[top - 1].medians["programme_cost"]
    return np.inf if top == len(rungs) and spent > 0.99 * rungs[-1].budget else spent


def _add_rungs(problem: Problem, trials: Trials, threshold: float) -> Trials:
    """Halve the gaps on each side of the most beneficial rung, from its neighbours' rollouts."""
    rungs = growth(trials)
    top = _most_beneficial(rungs, threshold)
    added: set[float] = set()
    for pair in pairwise(rungs[max(top - 2, 0) : top + 1] if top else []):
        between = float(f"{np.sqrt(pair[0].budget * pair[1].budget):.2g}")
        trials = _try(problem, trials, (each.rollout._replace(budget=between) for each in pair))
        added.add(between)

    def leaders() -> list[Rollout]:
        return [
            each for each in _promising(trials, _by_budget, slice(None)) if each.budget in added
        ]

    trials = _try(problem, trials, chain.from_iterable(neighbours(each, 0.2) for each in leaders()))
    return _confirm(problem, trials, leaders())


def step_to_turning_point(threshold: float) -> Step:
    """After `steps_to_growth`, look closer at where a further dollar stops being worth it."""
    return _step(_add_rungs, threshold)
