"""The fast engine: prepares the kernel's inputs from the same values that the plain model takes."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numba
import numpy as np

from models.arrays import Floats
from models.sindh import delays, kernel
from models.sindh.lanes import LANES, aligned_empty
from models.sindh.setting import BANDS, DEMOGRAPHIC_YEAR, Draws, Setting
from models.sindh.vaccination import Programme, completed_courses, waning

_EARLY = 3 / 8
"""The plain model's four steps begin, on average, this far into a day. The engine's one does."""
_WORTH_A_THREAD = 2000  # block-days, about a millisecond

RECOVERY = delays.chain(delays.LATENT, delays.SUBCLINICAL)
"""From infection to R. With symptoms it has the same mean."""


def keep_compiled_code_in(folder: str) -> None:
    """Have numba reuse the kernel's machine code from one start to the next."""
    numba.config.CACHE_DIR = folder
    kernel.advance.enable_caching()


@dataclass(frozen=True, eq=False)
class Epidemic:
    """A set of draws, simulated up to some day. `advance` returns a later one."""

    setting: Setting
    draws: Draws
    natural_years: float
    period: int
    day: int
    blocks: Floats
    history: Floats
    """Ordinary infections so far: [period, band, block, lane]."""

    @property
    def infections(self) -> Floats:
        """[period, band, draw], with copies of the last draw filling the last block."""
        return self.history.reshape(len(self.history), BANDS, -1)


def begin(setting: Setting, draws: Draws, natural_years: float, period: int, day: int) -> Epidemic:
    """Simulate without vaccine up to the morning of `day`.

    The history ends on that morning, so its first period may reach back before day 0.
    """
    blocks = np.zeros((-(-len(draws) // LANES), kernel.SIZE, LANES))
    blocks[:, kernel.S : kernel.S + BANDS] = setting.population[:, None]
    empty = np.zeros((0, BANDS, len(blocks), LANES))
    epidemic = Epidemic(setting, draws, natural_years, period, 0, blocks, empty)
    if odd_days := day % period:
        epidemic = replace(advance(replace(epidemic, period=odd_days), 1, None), period=period)
    return advance(epidemic, day // period, None)


def advance(epidemic: Epidemic, periods: int, programme: Programme | None) -> Epidemic:
    """Carry an epidemic on, with a programme or without."""
    setting, known = epidemic.setting, len(epidemic.history)
    day = epidemic.day + periods * epidemic.period
    if day > len(setting.contact_levels):
        raise ValueError(f"The setting's contact schedule ends before day {day}.")

    blocks = aligned_empty(*epidemic.blocks.shape[:-1])
    blocks[:] = epidemic.blocks
    history = aligned_empty(known + periods, BANDS, len(blocks))
    history[:known] = epidemic.history
    inputs: tuple[Any, ...] = (
        _in_blocks(epidemic.draws.r0),
        _seeds(setting, epidemic.draws),
        _place(setting),
        _immunity(setting, epidemic.natural_years, programme),
        epidemic.day,
        epidemic.period,
        history[known:],
    )

    half = len(blocks) // 2
    if half * (day - epidemic.day) < _WORTH_A_THREAD:
        kernel.advance(blocks, (0, len(blocks)), *inputs)
    else:
        # The helper lives for this call alone, so there is no pool to lose in a fork.
        with ThreadPoolExecutor(1) as helper:
            other_half = helper.submit(kernel.advance, blocks, (0, half), *inputs)
            kernel.advance(blocks, (half, len(blocks)), *inputs)
            other_half.result()
    return replace(epidemic, day=day, blocks=blocks, history=history)


def _in_blocks(values: Floats) -> Floats:
    filler = np.full(-len(values) % LANES, values[-1])
    return np.concatenate([values, filler], dtype=float).reshape(-1, LANES)


def _seeds(setting: Setting, draws: Draws) -> Floats:
    """Seeding opens day t0, so it is shared between the engine's moments before and after."""
    t0 = _in_blocks(draws.t0)
    day = np.arange(t0.max() + 2)[:, None, None]
    return setting.seed / BANDS * (_EARLY * (day == t0) + (1 - _EARLY) * (day == t0 + 1))


@cache
def population(setting: Setting) -> Floats:
    """People by [day, band]. It is the same in every draw, as COVID-19 deaths are not removed."""
    step = setting.turnover(1)
    step[0] += setting.birth_rate / DEMOGRAPHIC_YEAR
    people = np.empty((len(setting.contact_levels), BANDS))
    living = setting.population
    for day in range(len(people)):
        people[day] = living = step @ living
    return people


@cache
def _place(setting: Setting) -> kernel.Place:
    def infectious(*stages: Floats) -> Floats:
        return delays.chain(delays.LATENT, delays.occupancy(delays.chain(*stages))) * delays.STEP

    with_symptoms = infectious(delays.PRECLINICAL, delays.CLINICAL)
    without = infectious(delays.SUBCLINICAL) * delays.SUBCLINICAL_INFECTIOUSNESS
    clinical = setting.clinical[:, None]

    people = population(setting)
    contacts = np.tensordot(setting.contact_levels, setting.contacts, axes=1)
    mixing = setting.susceptibility[:, None] * contacts / people[:, None, :]
    yesterday = np.append(setting.population.sum(), people[:-1].sum(axis=1))

    weights = delays.at_lags(with_symptoms, kernel.INFECTIOUS_LAGS)
    mild_weights = delays.at_lags(without, kernel.INFECTIOUS_LAGS)
    return kernel.Place(
        mixing=mixing @ setting.turnover(delays.mean_days(with_symptoms)),
        births=yesterday * setting.birth_rate / DEMOGRAPHIC_YEAR,
        departures=setting.departures,
        ordinary_weights=clinical * weights + (1 - clinical) * mild_weights,
        mild_weights=mild_weights,
        recovery_weights=delays.at_lags(RECOVERY, kernel.RECOVERY_LAGS),
        infection_days=delays.mean_days(RECOVERY),
    )


def _immunity(
    setting: Setting, natural_years: float, programme: Programme | None
) -> kernel.Immunity:
    people = population(setting)
    natural = waning(natural_years, 1)
    if programme is None:
        nobody = np.zeros(people.shape)
        return kernel.Immunity(natural, nobody, nobody, susceptibility=0.0, severity=1.0)

    courses = completed_courses(setting, programme, len(people))
    today = np.minimum(courses * (programme.take * delays.STEP) / people, 1)
    # Between two of the engine's moments lie the end of yesterday and the start of today.
    protected = (1 - _EARLY) * today
    protected[1:] += _EARLY * today[:-1]

    # Four quarter-day rounds of vaccinating and waning, in closed form.
    lost = waning(programme.vaccine_years, delays.STEP)
    gained = protected * (1 - lost)
    kept = 1 - gained - lost
    rounds = (1 + kept) * (1 + kept * kept)
    return kernel.Immunity(
        natural, gained * rounds, lost * rounds, programme.susceptibility, programme.severity
    )
