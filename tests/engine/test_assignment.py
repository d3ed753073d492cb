import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import expit, softmax

from mcda_core.engine.assignment import CalibratedRule, GammaRule

GRID = np.linspace(0, 1, 201)


def gamma_by_definition(value, reference, mass):
    differences = reference - value
    return [
        mass[:, :r].sum(axis=1) @ differences
        + mass[:, r] @ abs(differences)
        - mass[:, r + 1 :].sum(axis=1) @ differences
        for r in range(mass.shape[1])
    ]


@given(st.integers(0, 999), st.integers(2, 6))
def test_liu_et_al_propositions_1_and_2(seed, q):
    random = np.random.default_rng(seed)
    reference = random.integers(0, 9, 15) / 8
    mass = random.dirichlet(np.full(q, 0.3), 15) * random.integers(1, 4, (15, 1))
    credibilities = GammaRule(reference, mass).credibilities(GRID)
    gammas = np.array([gamma_by_definition(value, reference, mass) for value in GRID])
    assert np.allclose(credibilities, softmax(-gammas, axis=1))
    assert (np.diff(credibilities.argmax(axis=1)) >= 0).all()


def test_classes_that_tie_share_equally_and_an_empty_one_gets_nothing():
    rule = GammaRule(np.array([0.1, 0.7]), np.array([[1.0, 0, 0], [0, 0, 1]]))
    assert rule.credibilities(np.array([0.4])).tolist() == [[0.5, 0, 0.5]]


def test_calibrated_credibilities_are_differences_of_logistic_curves():
    rule = CalibratedRule(10, np.array([2, 5, 6.0]), np.eye(4), (0, 1, 2, 3))
    expected = np.diff(expit(rule.intercepts - 10 * GRID[:, None]), prepend=0, append=1)
    assert np.allclose(rule.credibilities(GRID), expected)


@given(st.integers(0, 999))
def test_no_spread_matrix_can_put_classes_out_of_order(seed):
    random = np.random.default_rng(seed)
    rule = CalibratedRule(12, np.sort(random.random(3) * 12), random.dirichlet(np.ones(4), 4), (0, 1, 2, 3))
    credibilities = rule.credibilities(GRID)
    assert np.allclose(credibilities.sum(axis=1), 1)
    assert (np.diff(credibilities.argmax(axis=1)) >= 0).all()
