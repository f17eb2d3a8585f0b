import numpy as np
import pytest

from models.sindh.influence import influences
from models.sindh.setting import Draws
from models.sindh.uncertainty import LABELS, Z_95, varied

FACTORS = varied(Draws(np.zeros(1), np.ones(1)), dict.fromkeys(LABELS, np.exp(Z_95))).factors
SCORES = {name: np.log(factors) for name, factors in FACTORS.items()}


def test_each_input_gets_its_share_of_the_variance():
    first, second, *rest = influences(FACTORS, 100 + 4 * SCORES["deaths"] - 3 * SCORES["delivery"])
    assert (first.name, second.name) == ("deaths", "delivery")
    assert (first.share, second.share) == pytest.approx((16 / 25, 9 / 25), abs=0.02)
    assert (second.low, second.high) == pytest.approx((100 + 3 * Z_95, 100 - 3 * Z_95), abs=0.1)
    assert max(each.share for each in rest) < 1e-9
    assert first.worth == 0  # nothing that could be learnt would change the decision


def test_knowing_the_only_input_is_worth_as_much_as_certainty():
    benefit = 1 + 2 * SCORES["efficacy"]
    losses = np.maximum(-benefit, 0)
    assert influences(FACTORS, benefit)[0].worth == pytest.approx(losses.mean())


def test_an_effect_that_rises_and_then_falls_is_found():
    assert influences(FACTORS, -(SCORES["efficacy"] ** 2))[0].share == pytest.approx(1)


def test_what_does_not_vary_is_left_out():
    assert influences({"r0": np.ones(100)}, SCORES["deaths"]) == []
    assert {each.share for each in influences(FACTORS, np.zeros(100))} == {0}
