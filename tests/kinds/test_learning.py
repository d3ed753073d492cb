"""Peaks, categories and gaps in the engine."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import minimize

from benchmarks.kinds import false_peaks, peak_accuracy
from benchmarks.synthetic import monotone_table
from mcda_core import AtLeastAsImportant, Best, InputError, Results, Settings, Shape, ValueSorter, WeightBound, learn
from mcda_core.engine.marginals import place_basis
from mcda_core.engine.marginals.design import SparseDesign, dense_matrix
from mcda_core.engine.priorities import GOALS
from mcda_core.problem.kinds import kind_of
from tests.files.projects import fixed_settings
from tests.kinds.tables import VARIANTS, project, soils

GRIDS = (np.linspace(3, 10, 141), np.arange(5.0), np.arange(5.0, 65), np.append(np.arange(21.0), np.nan))


def assert_is_sound(model, best=(7, 7)):
    """Each weight is the height of its curve, found by trying every score, and the pH rises to its best and falls."""
    curves = [model.marginal_value(index, grid) for index, grid in enumerate(GRIDS)]
    assert [curve.min() for curve in curves] == pytest.approx([0] * 4, abs=1e-7)
    assert [curve.max() for curve in curves] == pytest.approx(model.weights, abs=1e-7)
    assert model.weights.sum() == pytest.approx(1)
    steps, ends = np.diff(curves[0]), GRIDS[0].round(6)
    assert steps[ends[1:] <= best[1]].min() >= -1e-9 and steps[ends[:-1] >= best[0]].max() <= 1e-9


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize("ph", [Best(7), Best(6.5, 7.5), "peak"])
def test_every_type_and_objective_learns_every_kind(variant, ph):
    fit = project(*variant, ph).fit
    top = fit.model.basis.marginals[0].top
    assert top == pytest.approx(7, abs=0.45)
    assert_is_sound(fit.model, (top, top) if ph == "peak" else (ph.low, ph.high))
    assert fit.model.extremes(1) == (2, 1)
    assert np.isnan(fit.model.extremes(3)[1])
    assert fit.quality.accuracy > (0.75 if variant[1] == "likelihood" else 0.6)


def test_the_true_weights_come_back():
    assert learn(soils()).model.weights == pytest.approx([0.3, 0.25, 0.2, 0.25], abs=0.04)


def test_the_likelihood_reaches_the_optimum_of_a_plain_formulation():
    """Two falls from the top, a value for each region but one, a slope, and a value for the gap; no penalty."""
    problem = soils(noise=0.1)
    ph, region, cost, pests = problem.examples.raw_scores.T
    features = np.column_stack(
        [
            np.minimum(ph - 7, 0),
            np.minimum(7 - ph, 0),
            -cost / 50,
            -np.nan_to_num(pests) / 20,
            np.isnan(pests),
            region[:, None] == [0, 1, 2],
        ]
    )

    def loss(x):
        at_most = 1 / (1 + np.exp((features @ x[:8])[:, None] - np.cumsum(x[8:])))
        return -np.log((np.diff(at_most, prepend=0, append=1) * problem.examples.credibilities).sum(axis=1)).mean()

    bounds = [(0, None)] * 4 + [(None, None)] * 5 + [(1e-3, None)]
    expected = minimize(loss, np.append(np.zeros(9), 1), bounds=bounds, tol=1e-13).fun
    fit = learn(replace(problem, missing="own"), Settings(marginal="linear", c1=0))
    assert fit.model.objective == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize("solver", ["admm", "cvxpy"])
def test_the_solvers_of_p1_agree(solver):
    problem, settings = replace(soils(examples=45), missing="own"), fixed_settings(objective="consistency")
    exact, other = (learn(problem, replace(settings, solver=each)).model for each in ("auto", solver))
    assert other.objective == pytest.approx(exact.objective, abs=5e-5)
    assert other.weights == pytest.approx(exact.weights, abs=5e-3)


@pytest.mark.parametrize("objective", ["likelihood", "consistency"])
@pytest.mark.parametrize("goal", [None, *GOALS])
def test_statements_bind_the_heights_also_under_priorities(objective, goal):
    statements = (
        WeightBound("Region", 0.45),
        AtLeastAsImportant("Cost", "pH"),
        WeightBound("Pests", 0, 0.1),
        Shape("pH", "concave"),
    )
    fit = project("piecewise", objective, statements=statements).fit
    model = fit.prioritize(["Fair"], goal, 0.2).model if goal else fit.model
    assert_is_sound(model)
    ph, region, cost, pests = model.weights
    assert region >= 0.45 - 1e-6 and cost >= ph - 1e-6 and pests <= 0.1 + 1e-6
    assert np.diff(model.marginal_value(0, np.linspace(4.2, 8.8, 47)), 2).max() <= 1e-7


def test_a_category_has_no_shape():
    with pytest.raises(InputError, match='"Region" is a category, so it has no curve'):
        learn(soils(), Settings(statements=(Shape("Region", "concave"),)))


def test_a_rare_level_is_drawn_to_the_middle():
    """Levels 1 and 2 are always Good, but 2 has one example and 1 has thirty."""
    levels, labels = np.repeat([0, 1, 2, 3], [30, 30, 1, 30]), np.repeat([0, 1, 1, 0, 1], [30, 30, 1, 15, 15])
    worst, common, rare, _, unseen = (
        ValueSorter(directions=["category"]).fit(levels[:, None], labels).value(np.arange(5)[:, None])
    )
    assert worst < unseen < rare < common


@pytest.mark.parametrize(("policy", "own"), [("auto", True), ("own", True), ("median", False), ("worst", False)])
def test_a_stated_policy_for_gaps_is_kept_for_the_table_or_for_one_criterion(policy, own):
    for problem in (
        replace(soils(), missing=policy),
        replace(soils(), missing="skip").with_criterion(3, missing=policy),
    ):
        results = Results(learn(problem, fixed_settings()), problem)
        gap, worst = results.fit.model.marginal_value(3, np.array([np.nan, 19]))
        assert (gap == pytest.approx(results.fit.model.weights[3]), gap == worst) == (own, policy == "worst")
        assert ("valued as the examples with that gap" in results.flags[int(problem.has_gaps.argmax())]) == own


def test_gaps_that_mean_nothing_get_no_value_of_their_own():
    owned = []
    for seed in range(12):
        problem = monotone_table(seed, 60, stated=True)
        gaps = np.random.default_rng(seed).random(problem.scores.shape) < 0.1
        model = learn(
            replace(problem, scores=np.where(gaps, np.nan, problem.scores)), Settings(marginal="linear")
        ).model
        owned += [marginal.own_gap for marginal in model.basis.marginals]
    assert np.mean(owned) <= 0.05


@pytest.mark.parametrize("best", [Best(0), Best(4, 30), Best(99)])
def test_a_best_score_beyond_the_examples_leaves_one_side_or_none(best):
    model = learn(soils().with_criterion(0, direction=best), fixed_settings()).model
    steps = np.diff(model.marginal_value(0, GRIDS[0]))
    assert (steps <= 1e-9).all() if best.low < 5 else (steps >= -1e-9).all()
    assert model.weights.sum() == pytest.approx(1)


def test_the_sparse_design_is_the_dense_one():
    examples = replace(soils(), missing="own").examples
    basis = place_basis(examples, fixed_settings(marginal="spline"))
    dense, sparse = dense_matrix(basis, examples.raw_scores), SparseDesign(basis, examples.raw_scores)
    assert sparse.gram(np.ones(len(dense))) == pytest.approx(dense.T @ dense)


@given(st.sampled_from([Best(3), Best(2, 4)]), st.integers(0, 6), st.integers(0, 6))
def test_a_score_is_as_good_as_another_only_if_every_curve_of_its_kind_says_so(best, first, second):
    merits = kind_of(best).merits(np.array([first, second], dtype=float))
    falls = [lambda x: max(best.low - x, 0), lambda x: max(x - best.high, 0)]
    assert (merits[0] >= merits[1]).all() == all(fall(first) <= fall(second) for fall in falls)


@pytest.mark.parametrize(
    ("rows", "heading", "least"), [(40, "pH (best 7)", 0.9), (40, "pH (peak)", 0.87), (200, "pH", 0.97)]
)
def test_a_peak_is_learned(rows, heading, least):
    assert peak_accuracy(rows, heading, tables=6) >= least


@pytest.mark.parametrize("rows", [40, 300])
def test_monotone_criteria_seldom_get_a_peak(rows):
    assert false_peaks(rows, 0.05, tables=30) <= 0.02
