from itertools import permutations

import numpy as np
import pytest
from scipy.optimize import approx_fprime

from mcda_core import InputError, metrics
from mcda_core.engine.priorities import GOALS
from mcda_core.engine.priorities.loop import MOST_STEPS, ZETA
from mcda_core.engine.priorities.measures import ClassCosts, consistency_slopes
from mcda_core.engine.priorities.moves import Moves
from mcda_core.problem.credibilities import crisp, spread
from tests.engine.synthetic import OBJECTIVES, TYPES, fixed, table

X, Y = table(2300, noise=0.08)
TRAIN, TEST = slice(300), slice(300, None)


@pytest.fixture(scope="module")
def model():
    return fixed().fit(X[TRAIN], Y[TRAIN])


def held_out(measure, sorter):
    return measure(crisp(Y[TEST], 4), sorter.predict_proba(X[TEST]))


@pytest.mark.parametrize("first", range(4))
def test_the_first_class_gains_on_new_rows(model, first):
    order = [first, *sorted({0, 1, 2, 3} - {first})]
    fewer_misses, closer = model.prioritize(order), model.prioritize(order, "credibility")
    assert held_out(metrics.misses, fewer_misses)[first] < held_out(metrics.misses, model)[first] - 0.05
    assert held_out(metrics.card_pf, closer)[first] < held_out(metrics.card_pf, model)[first]


@pytest.mark.parametrize("goal", GOALS)
def test_every_rank_matters(model, goal):
    outcomes = {
        model.prioritize([1, *rest], goal).predict_proba(X).round(6).tobytes() for rest in permutations([0, 2, 3])
    }
    assert len(outcomes) == 6


def test_the_second_class_fares_better_than_the_last(model):
    misses = [held_out(metrics.misses, model.prioritize(order)) for order in ([0, 2, 1, 3], [0, 3, 1, 2])]
    assert misses[0][2] < misses[1][2]
    assert misses[1][3] < misses[0][3]


@pytest.mark.parametrize("marginal", TYPES)
@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("goal", GOALS)
def test_the_guards_hold_and_the_old_model_is_untouched(marginal, objective, goal):
    start = fixed(marginal, objective).fit(X[:100], Y[:100])
    before = start.predict_proba(X)
    adjusted = start.prioritize([2, 0, 3, 1], goal, budget=0.03)
    trace = adjusted.adjustment_.trace
    assert (start.predict_proba(X) == before).all()
    assert start.adjustment_ is None
    assert adjusted.score(X[:100], Y[:100]) == trace[-1].performance.accuracy
    assert trace[-1].performance.accuracy >= start.score(X[:100], Y[:100]) - 0.03 - 1e-9
    assert len(trace) <= MOST_STEPS + 1
    assert max(step.complexity for step in trace) <= 1 + ZETA
    assert (trace[-1].measure[2] - trace[0].measure[2]) * (-1 if goal == "consistency" else 1) <= 0
    assert adjusted.weights_.sum() == pytest.approx(1)
    assert (np.diff(adjusted.predict(X)[np.argsort(adjusted.value(X))]) >= 0).all()


def test_when_no_step_helps_it_says_so():
    one_line = fixed("linear").fit(X[TRAIN, :1], Y[TRAIN])
    adjustment = one_line.prioritize([0], "consistency").adjustment_
    assert not adjustment.changed
    assert adjustment.reason.startswith("No step helped")


def test_liu_et_al_credible_consistency_by_brute_force():
    random = np.random.default_rng(0)
    given, values = random.dirichlet(np.ones(4), 9), random.random(9)
    differences = values[:, None] - values
    expected = [sum(np.sign(s - r) * given[:, s] @ differences @ given[:, r] for r in range(4)) for s in range(4)]
    assert values @ consistency_slopes(given, np.ones(9)) == pytest.approx(expected)


@pytest.mark.parametrize("goal", GOALS)
def test_gradients_match_finite_differences(model, goal):
    moves = Moves(model._learned, model._examples, goal)
    costs, origin, shares = ClassCosts(moves, model._examples, goal), np.zeros(moves.size), np.full(300, 1 / 300)
    expected = approx_fprime(origin, lambda x: costs.at(x, shares))
    assert costs.gradients(origin, shares) == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([7],), "not a class"),
        (([1, 1],), "twice"),
        (([],), "List the classes"),
        (([1], "luck"), "goal must be one of"),
    ],
)
def test_bad_priorities_are_refused(model, arguments, message):
    with pytest.raises(InputError, match=message):
        model.prioritize(*arguments)


def test_straight_curves_with_no_weight_penalty_can_still_be_adjusted():
    stiff = fixed(c1=0, c2=1e8).fit(X[TRAIN], Y[TRAIN])
    adjustment = stiff.prioritize([1]).adjustment_
    assert adjustment.after.misses[1] < adjustment.before.misses[1]


def test_curves_stop_moving_when_the_examples_held_back_no_longer_gain():
    stops = {
        fixed().fit(*table(60, noise=0.2, seed=seed)).prioritize([1], "consistency", 1).adjustment_.stop
        for seed in range(8)
    }
    assert "validation" in stops


@pytest.mark.parametrize("budget", [0, 0.02, 0.1])
def test_the_budget_holds_on_examples_that_were_held_back(budget):
    X, y = table(90, noise=0.1)
    model = fixed().fit(X, spread(crisp(y, 4), 0.2), np.arange(90) % 4 + 1)
    adjustment, quality = model.prioritize([1, 2], budget=budget).adjustment_, model.cross_validate()
    assert adjustment.held_out and adjustment.before.accuracy - adjustment.after.accuracy <= budget
    # One unit, examples: every figure can be read off the same table as the model's quality.
    assert np.array_equal(adjustment.before.confusion, quality.confusion)
    for each in (adjustment.before, adjustment.after):
        confusion = np.array(each.confusion)
        assert confusion.sum(axis=1).tolist() == np.bincount(y).tolist()
        assert each.accuracy == confusion.trace() / 90
        assert each.misses == pytest.approx(1 - confusion.diagonal() / confusion.sum(axis=1))


def test_with_too_few_examples_to_hold_back_the_figures_say_so():
    adjustment = fixed("linear").fit(*table(8, q=2)).prioritize([0]).adjustment_
    assert not adjustment.held_out and adjustment.after.n_examples == 8
