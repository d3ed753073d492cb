import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import approx_fprime, minimize
from scipy.special import expit
from sklearn.linear_model import LogisticRegression

from mcda_core import ConvergenceWarning
from mcda_core.engine.logit import UNSEEN_DOUBT
from mcda_core.engine.marginals.design import DenseDesign
from mcda_core.engine.objectives.likelihood import LikelihoodLoss
from mcda_core.engine.solvers import newton, qp
from mcda_core.engine.solvers.region import Region
from tests.engine.synthetic import fixed, table


def random_loss(seed, q):
    random = np.random.default_rng(seed)
    matrix, credibilities, weights = random.random((20, 3)), random.dirichlet(np.ones(q), 20), random.random(20) + 1

    def by_definition(x):
        cumulative = expit(np.cumsum(x[3:]) - (matrix @ x[:3])[:, None])
        surprise = -(credibilities * np.log(np.diff(cumulative, prepend=0, append=1))).sum(axis=1)
        return np.average(surprise, weights=weights)

    return LikelihoodLoss(DenseDesign(matrix), credibilities, weights), by_definition, random.random(2 + q) + 0.1


@given(st.integers(0, 999), st.integers(2, 6))
def test_the_loss_and_its_derivatives_match_the_definition(seed, q):
    loss, by_definition, x = random_loss(seed, q)
    gradient, hessian = loss.derivatives(x)
    assert loss(x) == pytest.approx(by_definition(x))
    assert gradient == pytest.approx(approx_fprime(x, by_definition), abs=1e-5)
    assert hessian == pytest.approx(approx_fprime(x, lambda at: loss.derivatives(at)[0]), abs=1e-4)


@pytest.mark.parametrize("seed", range(4))
def test_newton_reaches_the_optimum_that_slsqp_finds_under_a_constraint(seed):
    loss, by_definition, x = random_loss(seed, 4)
    penalty, third_at_least_first = 1e-3 * np.eye(3), np.array([[-1.0, 0, 1]])
    x[:3] = 0
    reference = minimize(
        lambda at: by_definition(at) + at[:3] @ penalty @ at[:3],
        x,
        method="SLSQP",
        bounds=[(0, None)] * 3 + [(None, None)] + [(1e-3, None)] * 2,
        constraints={"type": "ineq", "fun": lambda at: at[2] - at[0]},
        tol=1e-12,
    )
    assert newton.solve_likelihood(
        loss, penalty, Region.simplex(3, third_at_least_first), x
    ).objective == pytest.approx(reference.fun)


def test_two_classes_and_straight_lines_are_logistic_regression_widened_by_its_doubt():
    X, y = table(q=2, noise=0.15)
    margins = LogisticRegression(C=1e12, tol=1e-10, max_iter=1000).fit(X, y).decision_function(X)
    # Its own textbook covariance gives the variance of the margins, by which the credibilities are widened.
    rows, closeness = np.column_stack([X, np.ones(len(X))]), expit(margins) * expit(-margins)
    variances = (rows @ np.linalg.inv(rows.T * closeness @ rows) * rows).sum(axis=1)
    expected = expit(margins / np.sqrt(1 + np.pi * UNSEEN_DOUBT * np.average(variances, weights=closeness) / 8))
    assert fixed("linear", c1=0).fit(X, y).predict_proba(X)[:, 1] == pytest.approx(expected, abs=1e-4)


def test_the_iteration_limit_is_a_warning_and_a_note_that_name_the_setting(monkeypatch):
    monkeypatch.setattr(newton, "MAX_ITERATIONS", 1)
    with pytest.warns(ConvergenceWarning, match="Raise c1"):
        model = fixed().fit(*table())
    assert "Raise c1" in model.notes_[0]


@given(st.integers(0, 999))
def test_the_three_qp_methods_agree(seed):
    random = np.random.default_rng(seed)
    root = random.normal(size=(12, 6))
    program = (root.T @ root, random.normal(size=6), np.array([0, 0, 0, -0.1, -0.1, -np.inf]))
    no_rows = (np.zeros((0, 6)), np.zeros(0), 0)
    expected = qp._by_interior_point(*program, *no_rows)
    assert qp.solve_qp(*program) == pytest.approx(expected, abs=1e-3)
    assert qp._by_active_set(*program, *no_rows) == pytest.approx(expected, abs=1e-3)
