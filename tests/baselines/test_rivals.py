from itertools import combinations_with_replacement

import cvxpy as cp
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mcda_core.baselines import RIVALS, fit_rival, utadis
from mcda_core.baselines.crisp_examples import CrispExamples
from mcda_core.baselines.cutoffs import fewest_error_cuts
from mcda_core.baselines.regularised_pairwise import WEIGHT_PENALTY
from mcda_core.baselines.rivals import choose_for_rival
from mcda_core.engine.marginals import place_basis
from mcda_core.engine.marginals.design import dense_matrix
from mcda_core.errors import InputError
from mcda_core.problem import Examples
from mcda_core.settings import Settings

LEARNERS = [rival for rival in RIVALS if rival != "equal_weights"]
EXTRAS = {"utadis_1": {"reward": 0.03}, "pairwise": {"smoothing": 0.01}}


def examples_of(scores, credibilities, weights=None, directions=None):
    scores = np.array(scores, dtype=float).reshape(len(scores), -1)
    weights = np.ones(len(scores)) if weights is None else weights
    n = scores.shape[1]
    return Examples(scores, np.array(credibilities), np.array(weights), directions or ("max",) * n, tuple("abc"[:n]))


def synthetic(m, noise=0.0, seed=0, power=1):
    random = np.random.default_rng(seed)
    scores = random.random((m, 3))
    merit = 0.6 * scores[:, 0] ** power + 0.3 * (1 - scores[:, 1]) + 0.1 * scores[:, 2] + random.normal(0, noise, m)
    classes = np.digitize(merit, [0.35, 0.6])
    return examples_of(scores, np.eye(3)[classes], directions=("max", "min", "max")), classes


def fit(rival, examples, segments=1, margin=0.03, seconds=60):
    choice = {"segments": segments} | ({} if rival == "equal_weights" else {"margin": margin}) | EXTRAS.get(rival, {})
    return fit_rival(rival, examples, choice, seconds)


def clearances(values, cuts, classes):
    """How far each example lies inside each cut-off that borders its class."""
    lower = [values[row] - cuts[own - 1] for row, own in enumerate(classes) if own > 0]
    return lower + [cuts[own] - values[row] for row, own in enumerate(classes) if own < 2]


def reference(examples, classes, segments, delta):
    """UTADIS's variables and constraints, written out in CVXPY."""
    matrix = dense_matrix(place_basis(examples, Settings("piecewise", segments=segments)), examples.scores)
    theta, cuts = cp.Variable(matrix.shape[1], nonneg=True), cp.Variable(2)
    rules = [cp.sum(theta) == 1, cuts[0] >= delta, cuts[1] - cuts[0] >= 2 * delta, cuts[1] <= 1 - delta]
    return cp.hstack(clearances(matrix @ theta, cuts, classes)) - delta, rules


def slack_of(model, examples, classes, delta):
    return np.array(clearances(model.value(examples.scores), model.thresholds, classes)) - delta


@pytest.mark.parametrize("rival", LEARNERS)
def test_rivals_recover_known_weights(rival):
    model = fit(rival, synthetic(150)[0], margin=0.003 if rival != "pairwise" else 0.03)
    unseen, classes = synthetic(500, seed=1)
    assert model.weights == pytest.approx([0.6, 0.3, 0.1], abs=0.04)
    assert np.mean(model.assign(unseen.scores) == classes) > 0.95


def test_utadis_averages_models_that_are_near_the_least_summed_error():
    examples, classes = synthetic(40, noise=0.1)
    slack, rules = reference(examples, classes, 2, 0.01)
    least = cp.Problem(cp.Minimize(cp.sum(cp.neg(slack))), rules).solve()
    reached = np.maximum(-slack_of(fit("utadis", examples, 2), examples, classes, 0.01), 0).sum()
    assert least + 1e-6 < reached <= (1 + utadis.NEAR_OPTIMAL) * least + 1e-4


def test_utadis_puts_a_free_cut_off_in_the_middle_of_its_gap():
    model = fit("utadis", examples_of([0, 2, 8, 10], np.eye(2)[[0, 0, 1, 1]]))
    assert model.thresholds == pytest.approx([0.5], abs=1e-6)


def test_utadis_1_reaches_the_optimum_of_its_linear_program():
    examples, classes = synthetic(40, noise=0.1)
    slack, rules = reference(examples, classes, 2, 0.01)
    least = cp.Problem(cp.Minimize(cp.sum(cp.maximum(-slack, -0.03 * slack))), rules).solve()
    found = slack_of(fit("utadis_1", examples, 2), examples, classes, 0.01)
    assert np.maximum(-found, -0.03 * found).sum() == pytest.approx(least, abs=1e-6)


def test_the_integer_variants_miss_the_fewest_and_the_third_keeps_more_distance():
    examples, classes = synthetic(24, noise=0.15)
    slack, rules = reference(examples, classes, 1, 0.01)
    missed = cp.Variable(slack.size, boolean=True)
    fewest = cp.Problem(cp.Minimize(cp.sum(missed)), [*rules, slack >= -2 * missed]).solve(solver=cp.HIGHS)
    second, third = (slack_of(fit(rival, examples), examples, classes, 0.01) for rival in ("utadis_2", "utadis_3"))
    assert np.sum(second < -1e-5) == np.sum(third < -1e-5) == round(fewest) > 0
    assert np.maximum(third, 0).sum() > np.maximum(second, 0).sum()


@pytest.mark.parametrize("rival", ["utadis_2", "utadis_3"])
def test_a_time_limit_is_reported_and_still_leaves_a_model(rival):
    examples, classes = synthetic(200, noise=0.1)
    model = fit(rival, examples, seconds=0)
    assert "time limit of 0 s" in model.notes[0]
    assert np.mean(model.assign(examples.scores) == classes) > 0.6


def test_the_pairwise_method_matches_its_model_written_pair_by_pair():
    examples, classes = synthetic(40, noise=0.08, power=3)
    weights = np.random.default_rng(0).integers(1, 4, 40)
    examples = examples_of(examples.scores, examples.credibilities, weights, examples.directions)
    model = fit("pairwise", examples, segments=3, margin=0.3)
    better, worse = np.nonzero(classes[:, None] > classes)
    shares = weights[better] * weights[worse] / (weights[better] @ weights[worse])
    matrix, theta = dense_matrix(model.basis, examples.scores), cp.Variable(9, nonneg=True)
    ramps = cp.reshape(theta, (3, 3), order="C")
    objective = (
        shares @ cp.pos(1 - (matrix[better] - matrix[worse]) @ theta / 0.1)
        + 0.01 * cp.sum_squares(3 * cp.diff(ramps, axis=1))
        + WEIGHT_PENALTY * cp.sum_squares(cp.sum(ramps, axis=1))
    )
    least = cp.Problem(cp.Minimize(objective), [cp.sum(theta) == 1]).solve()
    theta.value = model.coefficients
    assert objective.value == pytest.approx(least, abs=1e-4)


def test_equal_weights_fits_only_the_cut_offs():
    scores = np.random.default_rng(0).random((300, 2))
    model = fit_rival("equal_weights", examples_of(scores, np.eye(3)[np.digitize(scores.mean(axis=1), [0.3, 0.7])]))
    assert model.weights == pytest.approx([0.5, 0.5])
    assert model.thresholds == pytest.approx([0.3, 0.7], abs=0.02)


@given(st.lists(st.tuples(st.integers(0, 6), st.integers(0, 2), st.integers(1, 3)), max_size=12))
def test_no_cut_offs_make_fewer_errors(rows):
    scores, classes, weights = np.array([(0, 0, 1), (3, 1, 1), (6, 2, 1), *rows]).T
    examples = examples_of(scores, np.eye(3)[classes], weights)
    cuts = fewest_error_cuts(CrispExamples.of(examples, place_basis(examples, Settings("linear"))), np.ones(1))
    tried = combinations_with_replacement(np.arange(-0.5, 7) / 6, 2)
    errors = [weights @ (np.searchsorted(each, scores / 6) != classes) for each in (cuts, *tried)]
    assert errors[0] == min(errors[1:])


def test_valued_examples_count_as_their_most_credible_classes():
    credibilities = [[0.7, 0.3, 0], [0, 0.5, 0.5], [0.2, 0.8, 0], [0.9, 0, 0.1]]
    examples = examples_of([0, 2, 1, 0], credibilities, [1, 4, 1, 2])
    made = CrispExamples.of(examples, place_basis(examples, Settings("linear")))
    assert made.matrix.ravel().tolist() == [0, 0.5, 1, 1]
    assert made.ranks.tolist() == [0, 1, 1, 2]
    assert made.weights.tolist() == [1.5, 0.5, 1, 1]


@pytest.mark.parametrize("rival", RIVALS)
@given(seed=st.integers(0, 10_000), held=st.sampled_from([(0, 4), (1, 2), (1, 3, 4), (0, 1, 2, 3, 4)]))
def test_any_examples_give_a_sound_model(rival, seed, held):
    random = np.random.default_rng(seed)
    scores = np.column_stack([random.random(7), random.integers(0, 2, 7), np.ones(7)])
    model = fit(rival, examples_of(scores, np.eye(5)[np.resize(held, 7)]), segments=2)
    probes = random.uniform(-1, 2, (50, 3))
    assigned = model.assign(probes)
    assert model.weights.sum() == pytest.approx(1) and model.weights.min() >= 0 and model.weights[2] == 0
    assert set(assigned) <= set(held)
    assert (np.diff(assigned[np.argsort(model.value(probes))]) >= 0).all()
    assert (model.credibilities(probes).argmax(axis=1) == assigned).all()
    parts = sum(model.marginal_value(index, probes[:, index]) for index in range(3))
    assert parts == pytest.approx(model.value(probes))


def test_the_search_finds_that_curves_need_bends():
    assert choose_for_rival("utadis_1", synthetic(120, power=5)[0])["segments"] > 1


def test_one_favourite_class_and_unknown_names_are_refused():
    examples = examples_of([0, 1], [[0.9, 0.1], [0.6, 0.4]])
    with pytest.raises(InputError, match="most credible class"):
        fit_rival("utadis", examples)
    with pytest.raises(InputError, match="must be one of utadis"):
        fit_rival("electre", examples)
