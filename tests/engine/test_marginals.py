from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mcda_core.engine.marginals import MonotoneMarginal, place_basis
from mcda_core.engine.marginals.design import DenseDesign, SparseDesign, dense_matrix
from mcda_core.engine.marginals.knots import GENERAL_SEGMENTS
from mcda_core.problem import Examples
from mcda_core.settings import Settings
from tests.engine.synthetic import TYPES


def basis_of(scores, marginal, knots="equal", segments=4):
    m, n = scores.shape
    examples = Examples(scores, np.full((m, 2), 0.5), np.ones(m), ("max",) * n, tuple(map(str, range(n))))
    return place_basis(examples, Settings(marginal, segments=segments, knots=knots))


def test_ramps_of_a_cost_criterion_worked_by_hand():
    price = MonotoneMarginal(start=100, end=20, knots=np.array([0, 0.5, 1]))
    coefficients = np.array([0.1, 0.3])
    assert price.value(np.array([150, 100, 80, 60, 40, 20, 0.0]), coefficients) == pytest.approx(
        [0, 0, 0.05, 0.1, 0.25, 0.4, 0.4]
    )
    assert coefficients @ price.curve_roughness @ coefficients == pytest.approx((0.6 - 0.2) ** 2)


@given(st.sampled_from(TYPES), st.sampled_from(["equal", "quantile"]), st.integers(1, 10), st.integers(0, 999))
def test_every_curve_rises_from_zero_to_its_weight(kind, knots, segments, seed):
    random = np.random.default_rng(seed)
    (marginal,) = basis_of(random.lognormal(size=(30, 1)), kind, knots, segments).marginals
    coefficients = random.random(marginal.size) * (random.random(marginal.size) < 0.6)
    scores = marginal.scores(np.linspace(0, 1, 500))
    curve = marginal.value(scores, coefficients)
    assert (curve[0], curve[-1]) == pytest.approx((0, coefficients.sum()))
    assert np.diff(curve).min() > -1e-12
    assert marginal.columns(scores) @ coefficients == pytest.approx(curve)
    assert marginal.curve_roughness @ marginal.curve_smoothest == pytest.approx(0, abs=1e-6)


def test_spline_roughness_is_the_integral_of_its_squared_second_derivative():
    spline = MonotoneMarginal(0, 1, np.array([0, 0.2, 0.7, 1]), degree=3)
    coefficients = np.random.default_rng(0).random(spline.size)
    grid, step = np.linspace(0, 1, 20_001, retstep=True)
    second = np.diff(spline.value(grid, coefficients), 2) / step**2
    assert coefficients @ spline.curve_roughness @ coefficients == pytest.approx((second**2).sum() * step, rel=1e-3)
    assert np.abs(np.diff(second)).max() < 0.1, "the second derivative has no jump"


def test_general_has_a_knot_at_each_value_but_merges_near_twins_and_keeps_its_cap():
    (few,) = basis_of(np.array([[0], [1], [1 + 1e-12], [4], [10], [4.0]]), "general").marginals
    assert few.knots == pytest.approx([0, 0.1, 0.4, 1])
    assert basis_of(np.arange(1000.0)[:, None], "general").size == GENERAL_SEGMENTS


@pytest.mark.parametrize("kind", TYPES)
def test_the_sparse_design_is_the_dense_one(kind):
    random = np.random.default_rng(0)
    scores = np.column_stack([random.random((9000, 2)), np.ones(9000)])
    basis = basis_of(scores[:50], kind)
    matrix = dense_matrix(basis, scores)
    theta, by_row = random.random(basis.size), random.random(9000)
    for design in (DenseDesign(matrix), SparseDesign(basis, scores)):
        assert np.allclose(design.values(theta), matrix @ theta)
        assert np.allclose(design.pull_back(by_row), by_row @ matrix)
        assert np.allclose(design.gram(by_row), matrix.T * by_row @ matrix)


def test_quantile_knots_do_not_charge_a_squeezed_stretch_for_rising():
    squeezed = MonotoneMarginal(0, 1, np.array([0, 0.001, 0.002, 1]), by_rank=True)
    thirds = np.full(3, 1 / 3)
    assert thirds @ squeezed.curve_roughness @ thirds == pytest.approx(0)
    assert thirds @ replace(squeezed, by_rank=False).curve_roughness @ thirds > 1e4
