"""P1's three solvers against each other, and against the paper's definition summed in plain loops."""

from dataclasses import replace
from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mcda_core.engine.objectives.penalty import complexity_matrix
from mcda_core.engine.optimum import Fitter
from mcda_core.engine.procedure import learn_checked
from mcda_core.engine.solvers import admm
from mcda_core.engine.solvers.pair_limits import MOST_EXAMPLES, check_pair_limit
from mcda_core.errors import ConvergenceWarning, InputError
from mcda_core.problem import Examples
from mcda_core.settings import Settings
from mcda_core.statements import AtLeastAsImportant, Shape, WeightBound

TYPES = ["linear", "piecewise", "spline", "general"]
SOLVERS = ["cvxpy", "admm"]


def fit_model(examples, settings):
    return Fitter(examples, settings).fit(settings)


def make_examples(m=30, q=4, valued=False, seed=0):
    random = np.random.default_rng(seed)
    scores = random.integers(0, 12, (m, 3)) / 11
    merit = scores[:, 0] ** 2 + np.sqrt(1 - scores[:, 1]) + 0.4 * scores[:, 2] + random.normal(0, 0.1, m)
    credibilities, weights = np.eye(q)[merit.argsort().argsort() * q // m], np.ones(m)
    if valued:
        credibilities = 0.7 * credibilities + 0.3 * random.dirichlet(np.full(q, 0.3), m)
        weights = random.integers(1, 9, m).astype(float)
    return Examples(scores * (1, 500, 0.01), credibilities, weights, ("max", "min", "max"), ("a", "b", "c"))


def p1(marginal, **changes):
    return replace(Settings(marginal, "consistency", segments=3, c1=0.1, c2=0.002, knots="equal"), **changes)


def objective_by_definition(examples, model):
    values, total, pairs = model.value(examples.scores), 0, 0
    for i, j in combinations(range(len(examples)), 2):
        weight, gap = examples.weights[i] * examples.weights[j], values[i] - values[j]
        for (s, first), (r, second) in product(*(enumerate(examples.credibilities[row]) for row in (i, j))):
            total += weight * first * second * (-gap if s > r else gap if s < r else abs(gap))
        pairs += weight
    penalty = complexity_matrix(model.basis, model.settings.c1, model.settings.c2)
    return total / pairs + model.coefficients @ penalty @ model.coefficients


@pytest.mark.parametrize("marginal", TYPES)
@pytest.mark.parametrize("valued", [False, True])
@pytest.mark.parametrize("solver", SOLVERS)
def test_solvers_reach_the_same_optimum(marginal, valued, solver):
    examples = make_examples(valued=valued)
    exact, other = fit_model(examples, p1(marginal)), fit_model(examples, p1(marginal, solver=solver))
    assert not exact.notes and not other.notes
    assert other.objective == pytest.approx(exact.objective, abs=5e-6)
    assert other.coefficients == pytest.approx(exact.coefficients, abs=5e-3)


@pytest.mark.parametrize("solver", ["auto", *SOLVERS])
def test_the_reported_objective_is_the_mean_of_xi_plus_omega(solver):
    examples = make_examples(valued=True)
    model = fit_model(examples, p1("piecewise", solver=solver))
    assert model.objective == pytest.approx(objective_by_definition(examples, model), abs=1e-7)


@pytest.mark.parametrize("marginal", TYPES)
@pytest.mark.parametrize("solver", SOLVERS)
def test_solvers_agree_under_statements(marginal, solver):
    examples = make_examples(valued=True)
    statements = (WeightBound("a", at_most=0.2), AtLeastAsImportant("c", "b"), Shape("b", "convex"))
    exact = fit_model(examples, p1(marginal, statements=statements))
    other = fit_model(examples, p1(marginal, statements=statements, solver=solver))
    assert exact.objective > fit_model(examples, p1(marginal)).objective + 1e-3
    assert other.objective == pytest.approx(exact.objective, abs=5e-6)
    assert other.weights[0] <= 0.2 + 1e-6 and other.weights[2] >= other.weights[1] - 1e-6


@given(
    m=st.integers(5, 25),
    q=st.integers(2, 5),
    valued=st.booleans(),
    seed=st.integers(0, 10_000),
    marginal=st.sampled_from(TYPES),
    c1=st.sampled_from([0, 0.01, 1, 100]),
    c2=st.sampled_from([0, 1e-4, 1]),
)
def test_solvers_agree_on_random_problems(m, q, valued, seed, marginal, c1, c2):
    examples, settings = make_examples(m, q, valued, seed), p1(marginal, c1=c1, c2=c2)
    exact = fit_model(examples, settings).objective
    assert fit_model(examples, replace(settings, solver="cvxpy")).objective == pytest.approx(exact, abs=2e-6)
    assert fit_model(examples, replace(settings, solver="admm")).objective == pytest.approx(exact, abs=5e-5)


def test_admm_gives_the_same_answer_in_small_blocks(monkeypatch):
    examples, settings = make_examples(valued=True), p1("spline", solver="admm")
    whole = fit_model(examples, settings)
    monkeypatch.setattr(admm, "_BLOCK_PAIRS", 1)
    assert fit_model(examples, settings).coefficients == pytest.approx(whole.coefficients, abs=1e-9)


def test_admm_says_when_it_stops_at_its_limit(monkeypatch):
    monkeypatch.setattr(admm, "MAX_ITERATIONS", 2)
    with pytest.warns(ConvergenceWarning, match='ADMM stopped after 2 iterations.*"auto"'):
        model = fit_model(make_examples(), p1("piecewise", solver="admm"))
    assert "ADMM stopped" in model.notes[0]
    assert model.weights.sum() == pytest.approx(1)


@pytest.mark.parametrize("solver", SOLVERS)
def test_too_many_examples_are_refused_with_the_cure(solver):
    check_pair_limit(solver, 500)
    examples = make_examples(MOST_EXAMPLES[solver] + 1)
    with pytest.raises(InputError, match=f'at most {MOST_EXAMPLES[solver]:,} examples.*Choose the solver "auto"'):
        learn_checked(examples, "wxyz", p1("linear", solver=solver))


def test_the_sorted_sum_carries_over_from_block_to_block(monkeypatch):
    examples = make_examples(valued=True)
    monkeypatch.setattr("mcda_core.support.arrays._BLOCK_ROWS", 7)
    model = fit_model(examples, p1("piecewise"))
    assert model.objective == pytest.approx(objective_by_definition(examples, model))
