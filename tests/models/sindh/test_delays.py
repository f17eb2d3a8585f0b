import numpy as np
import pytest

from models.sindh import delays, outcomes
from models.sindh.kernel import INFECTIOUS_LAGS

PROFILE = delays.chain(delays.LATENT, delays.occupancy(delays.SUBCLINICAL))


def moments(weights, days, count):
    return [weights @ np.asarray(days, dtype=float) ** power for power in range(count)]


def test_a_delay_holds_everyone_for_its_mean():
    assert delays.SUBCLINICAL.sum() == pytest.approx(1)
    assert delays.mean_days(delays.PRECLINICAL) == pytest.approx(1.5, rel=1e-3)
    assert delays.occupancy(delays.PRECLINICAL).sum() * delays.STEP == pytest.approx(1.5, rel=1e-3)


def test_coarser_lags_keep_the_moments():
    exact = moments(PROFILE, np.arange(len(PROFILE)) / 4, 6)
    assert moments(delays.collapse(PROFILE, 40), range(41), 3) == pytest.approx(exact[:3])
    weights = delays.at_lags(PROFILE, INFECTIOUS_LAGS)
    assert moments(weights, INFECTIOUS_LAGS, 6) == pytest.approx(exact)
    assert (weights > 0).all()


@pytest.mark.parametrize(("length", "stride"), [(1, 1), (50, 1), (64, 2), (77, 2)])
def test_delayed_is_a_convolution(length, stride):
    flow, weights = np.random.default_rng(0).random((length, 3)), np.array([0.1, 0.6, 0.3])
    expected = np.column_stack([np.convolve(draw, weights)[:length:stride] for draw in flow.T])
    np.testing.assert_allclose(outcomes.delayed(flow, weights, stride), expected)
