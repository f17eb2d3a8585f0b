import numpy as np
import pytest
from scipy.stats import norm, qmc

from models.sindh.influence import influences, value_of_certainty

A, B, C = norm.ppf(qmc.LatinHypercube(3, rng=1).random(100)).T


def test_shares_follow_the_variance_that_each_input_adds():
    found = influences({"a": A, "b": B, "idle": C, "fixed": np.ones(100)}, A - 2 * B)
    assert [(each.name, each.raises) for each in found[:2]] == [("b", False), ("a", True)]
    assert [each.share for each in found] == pytest.approx([0.8, 0.2, 0], abs=0.06)


def test_a_long_tail_changes_nothing():
    inputs = {"a": A, "b": B}
    assert influences(inputs, np.exp(5 * (A - 2 * B))) == influences(inputs, A - 2 * B)


def test_what_no_input_explains_is_given_to_none():
    assert sum(each.share for each in influences({"a": A, "b": B}, C)) < 0.1
    assert influences({"a": A}, np.zeros(100)) == []


def test_certainty_is_worth_the_loss_from_the_wrong_choice():
    assert value_of_certainty(np.array([9.0, 5, -2, 4])) == 0.5
    assert value_of_certainty(np.array([-9.0, -5, 2, -4])) == 0.5
    assert value_of_certainty(np.array([1.0, 2])) == 0
