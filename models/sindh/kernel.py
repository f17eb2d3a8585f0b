"""The compiled inner loop: a renewal equation in one-day steps, eight draws at a time.

In place of queues it remembers recent infections, and weighs those of a few past days to find who
is infectious and who recovers today. Each day's infections happen at one moment, in mid-day;
everything else moves people between one such moment and the next.
"""

from typing import Any, NamedTuple

from numba import njit
from numba.extending import register_jitable

from models.arrays import Floats
from models.sindh.lanes import load, spread, store
from models.sindh.setting import AGEING, BANDS

INFECTIOUS_LAGS = (1, 3, 6, 10, 14, 18)
RECOVERY_LAGS = (3, 7, 12)
_RING = 32

# Where each part of a block's state begins; each holds one set of lanes a band. ORDINARY and MILD
# are rings of past days' infections. In a mild infection, the vaccine rules out illness.
S, SV, R, RV, INFECTIOUS, FORCE, TALLY, ORDINARY = range(0, 8 * BANDS, BANDS)
MILD = ORDINARY + _RING * BANDS
SIZE = MILD + _RING * BANDS


class Place(NamedTuple):
    """What the kernel needs of a setting."""

    mixing: Floats
    """Force of infection per unit R0, from one infectious person: [day, band, band infectious]."""
    births: Floats
    """By day."""
    departures: Floats
    """By band."""
    ordinary_weights: Floats
    """Infectiousness at each of INFECTIOUS_LAGS: [band, lag]."""
    mild_weights: Floats
    recovery_weights: Floats
    """The share who recover at each of RECOVERY_LAGS."""
    infection_days: float
    """Mean time from infection to recovery."""


class Immunity(NamedTuple):
    """How protection comes and goes. Shares are per day."""

    natural_waning: float
    gained: Floats
    """The share of the unprotected whom the vaccine protects: [day, band]."""
    lost: Floats
    susceptibility: float
    severity: float


@register_jitable
def _slot(day: int) -> int:
    """Where a day's infections are kept, within a ring."""
    return day % _RING * BANDS


@njit(inline="always")
def _chance(force: Any) -> Any:
    """1 − exp(−force), by its series: within 0.03% even at a force of 1 a day."""
    x = force
    return x * (1 - x * (1 / 2 - x * (1 / 6 - x * (1 / 24 - x * (1 / 120 - x * (1 / 720))))))


@njit(inline="always")
def _weigh(state: Floats, ring: int, day: int, lags: tuple[int, ...], weights: Floats) -> Any:
    """The weighted sum of one band's infections, so many days ago."""
    total = spread(0.0)
    for tap in range(len(lags)):
        total += weights[tap] * load(state, ring + _slot(day - lags[tap]))
    return total


@njit(inline="always")
def _seed(state: Floats, people: Any, day: int) -> None:
    for band in range(BANDS):
        infected = ORDINARY + _slot(day) + band
        store(state, infected, load(state, infected) + people)
        store(state, S + band, load(state, S + band) - people)


@njit(inline="always")
def _spread_infection(state: Floats, place: Place, day: int, any_mild: bool) -> None:
    """Work out today's force of infection, per unit R0."""
    for band in range(BANDS):
        weights = place.ordinary_weights[band]
        infectious = _weigh(state, ORDINARY + band, day, INFECTIOUS_LAGS, weights)
        if any_mild:
            infectious += _weigh(state, MILD + band, day, INFECTIOUS_LAGS, place.mild_weights)
        store(state, INFECTIOUS + band, infectious)

    # Four bands at once, so that each load serves four sums.
    mixing = place.mixing[day]
    for band in range(0, BANDS, 4):
        a = b = c = d = spread(0.0)
        for other in range(BANDS):
            infectious = load(state, INFECTIOUS + other)
            a += mixing[band, other] * infectious
            b += mixing[band + 1, other] * infectious
            c += mixing[band + 2, other] * infectious
            d += mixing[band + 3, other] * infectious
        store(state, FORCE + band, a)
        store(state, FORCE + band + 1, b)
        store(state, FORCE + band + 2, c)
        store(state, FORCE + band + 3, d)


@njit(inline="always")
def _move_people(state: Floats, r0: Any, place: Place, immunity: Immunity, day: int) -> None:
    """Age, vaccinate, wane, recover and infect."""
    natural_waning, gained, lost, susceptibility, severity = immunity
    # People arriving from the band below; for the first band, births.
    s_in = spread(place.births[day])
    sv_in = r_in = rv_in = spread(0.0)

    for band in range(BANDS):
        s, sv = load(state, S + band), load(state, SV + band)
        r, rv = load(state, R + band), load(state, RV + band)
        recovering = _weigh(state, ORDINARY + band, day, RECOVERY_LAGS, place.recovery_weights)
        if severity < 1:
            recovering += _weigh(state, MILD + band, day, RECOVERY_LAGS, place.recovery_weights)

        # Those who recover today catch up on the ageing and deaths of their days infected.
        leaving = place.departures[band]
        s, s_in = (1 - leaving) * s + s_in, AGEING * s
        sv, sv_in = (1 - leaving) * sv + sv_in, AGEING * sv
        r, r_in = (1 - leaving) * r + r_in, AGEING * (r + place.infection_days * recovering)
        rv, rv_in = (1 - leaving) * rv + rv_in, AGEING * rv

        net_s = gained[day, band] * s - lost[day, band] * sv
        net_r = gained[day, band] * r - lost[day, band] * rv
        s, sv, r, rv = s - net_s, sv + net_s, r - net_r, rv + net_r
        s, r = s + natural_waning * r, r - natural_waning * r
        sv, rv = sv + natural_waning * rv, rv - natural_waning * rv
        r += (1 - leaving * place.infection_days) * recovering

        force = r0 * load(state, FORCE + band)
        ordinary = s * _chance(force)
        s -= ordinary
        if susceptibility > 0:
            breakthroughs = sv * _chance(force * susceptibility)
            sv -= breakthroughs
            ordinary += severity * breakthroughs
            store(state, MILD + _slot(day) + band, (1 - severity) * breakthroughs)

        store(state, S + band, s)
        store(state, SV + band, sv)
        store(state, R + band, r)
        store(state, RV + band, rv)
        store(state, ORDINARY + _slot(day) + band, ordinary)
        store(state, TALLY + band, load(state, TALLY + band) + ordinary)


@njit(nogil=True, error_model="numpy")
def advance(
    blocks: Floats,
    which: tuple[int, int],
    r0: Floats,
    seeds: Floats,
    place: Place,
    immunity: Immunity,
    first_day: int,
    period: int,
    out: Floats,
) -> None:
    """Advance a range of blocks in place from `first_day`, for as many periods as `out` holds.

    `seeds`, [day, block, lane], holds the people of each band infected from outside the day before.
    `out`, [period, band, block, lane], receives each period's ordinary infections.
    """
    # Every block takes its turn at a period while its contacts are in the processor's cache.
    for number in range(len(out)):
        for block in range(which[0], which[1]):
            state = blocks[block]
            for day in range(first_day + number * period, first_day + (number + 1) * period):
                if day < len(seeds):
                    _seed(state, load(seeds, day * len(blocks) + block), day - 1)
                _spread_infection(state, place, day, immunity.severity < 1)
                _move_people(state, load(r0, block), place, immunity, day)
            for band in range(BANDS):
                store(out, (number * BANDS + band) * len(blocks) + block, load(state, TALLY + band))
                store(state, TALLY + band, 0.0)
