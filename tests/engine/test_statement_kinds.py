"""Each kind of statement against CVXPY, on ramps and constraints that are written out here from their definitions."""

from itertools import combinations, pairwise

import cvxpy as cp
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mcda_core import (
    AtLeastAsImportant,
    Better,
    Earns,
    Flat,
    InputError,
    Settings,
    Shape,
    ValueSorter,
    WeightBound,
    learn,
)
from mcda_core.engine.conflicts import fewest_in_conflict
from mcda_core.engine.validation import validation_rounds
from mcda_core.insight import resample, statement_costs
from mcda_core.problem import Criterion, Problem, with_group
from mcda_core.problem.credibilities import crisp
from mcda_core.statements import ConflictingStatements
from tests.engine.synthetic import OBJECTIVES, TYPES, fixed, table

GROUPS = {"minor": ["x1", "x2"]}
EVEN = np.linspace(0, 1, 5)


def small_case():
    """Each criterion spans 0 to 1 exactly. Row 2 is far ahead of row 3 on the heaviest one."""
    scores, labels = table(30, 3, noise=0.1, seed=4)
    scores[:4], labels[:4] = [[0, 0, 0], [1, 1, 1], [0.8, 0.3, 0.4], [0.3, 0.6, 0.5]], [0, 2, 2, 0]
    return scores, labels


def ramps(column, knots):
    return np.column_stack([np.clip((column - low) / (high - low), 0, 1) for low, high in pairwise(knots)])


def pair_rule(parts, weights, values):
    return [values[3] - values[2] >= 0.01 * np.mean([0.5, 0.3, 0.1]) * sum(weights)]


CASES = {
    "pair": (Better(3, 2), EVEN, pair_rule),
    "share of a group": (
        WeightBound("minor", 0.7, 0.8),
        EVEN,
        lambda _, w, v: [w[1] + w[2] >= 0.7 * sum(w), w[1] + w[2] <= 0.8 * sum(w)],
    ),
    "group against one": (AtLeastAsImportant("x2", "minor"), EVEN, lambda _, w, v: [w[2] >= w[1] + w[2]]),
    "no gain": (Flat("x0", 0.6), 0.6 * EVEN, lambda *_: []),
    "no loss": (Flat("x0", 0.4, "worse"), 0.4 + 0.6 * EVEN, lambda *_: []),
    "earns": (Earns("x0", 0.25, 0.7), EVEN, lambda parts, w, v: [parts[0][0] == 0.7 * w[0]]),
    "convex": (Shape("x0", "convex"), EVEN, lambda parts, w, v: [cp.diff(parts[0]) >= 0]),
}


def by_cvxpy(scores, labels, objective, first_knots, rules, c1, c2):
    parts = [cp.Variable(4, nonneg=True) for _ in range(3)]
    weights = [cp.sum(part) for part in parts]
    values = sum(ramps(scores[:, at], EVEN if at else first_knots) @ parts[at] for at in range(3))
    penalty = c1 * sum(map(cp.square, weights)) + c2 * sum(cp.sum_squares(cp.diff(4 * part)) for part in parts)
    constraints = rules(parts, weights, values)
    if objective == "consistency":
        first, second = np.triu_indices(len(labels), 1)
        leads, signs = values[first] - values[second], np.sign(labels[first] - labels[second])
        loss, constraints = (
            (cp.sum(cp.abs(leads[signs == 0])) - signs @ leads) / len(first),
            [*constraints, sum(weights) == 1],
        )
    else:
        mean = sum(weights) / 3
        penalty = c1 * (sum(cp.square(each - mean) for each in weights) + 0.9 * cp.square(mean))
        penalty += c2 * sum(cp.sum_squares(cp.diff(4 * part)) for part in parts)
        loss = ordinal_loss(values, labels, labels)
    return cp.Problem(cp.Minimize(loss + penalty), constraints).solve(cp.CLARABEL), values.value / sum(
        w.value for w in weights
    )


def ordinal_loss(values, lowest, highest):
    """The mean of −log P(lowest ≤ class ≤ highest), over three classes."""
    cuts, total = cp.Variable(2), 0
    for value, low, high in zip(values, lowest, highest, strict=True):
        total += cp.logistic(cuts[low - 1] - value) if low > 0 else 0
        total += cp.logistic(value - cuts[high]) if high < 2 else 0
        total -= cp.log(1 - cp.exp(cuts[0] - cuts[1])) if low == high == 1 else 0
    return total / len(lowest)


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("case", CASES)
def test_each_kind_reaches_the_optimum_that_cvxpy_finds(case, objective):
    (scores, labels), (statement, knots, rules) = small_case(), CASES[case]
    free = fixed(objective=objective, segments=4).fit(scores, labels)
    model = fixed(objective=objective, segments=4, statements=[statement], criterion_groups=GROUPS).fit(scores, labels)
    optimum, values = by_cvxpy(scores, labels, objective, knots, rules, model.c1, model.c2)
    assert model.objective_ == pytest.approx(optimum, abs=2e-6)
    assert model.value(scores) == pytest.approx(values, abs=5e-3)
    assert np.abs(model.value(scores) - free.value(scores)).max() > 1e-3


def test_open_ranges_reach_the_optimum_that_cvxpy_finds():
    (scores, labels), names = small_case(), ["Poor", "Fair", "Good"]
    upwards, downwards = (labels > 0) & (np.arange(30) % 3 == 0), (labels < 2) & (np.arange(30) % 3 == 1)
    texts = np.select([upwards, downwards], ["Fair or better", "at most Fair"], np.array(names)[labels])
    model = fixed("linear", classes=names).fit(scores, texts)
    weights = cp.Variable(3, nonneg=True)
    lowest, highest = np.select([upwards, downwards], [1, 0], labels), np.select([upwards, downwards], [2, 1], labels)
    mean = cp.sum(weights) / 3
    penalty = model.c1 * (cp.sum_squares(weights - mean) + 0.9 * cp.square(mean))
    optimum = cp.Problem(cp.Minimize(ordinal_loss(scores @ weights, lowest, highest) + penalty)).solve(cp.CLARABEL)
    assert model.objective_ == pytest.approx(optimum, abs=1e-6)
    assert model.weights_ == pytest.approx(weights.value / weights.value.sum(), abs=1e-3)


def as_problem(scores, labels, n_examples):
    given_classes = crisp(labels, 3) * (np.arange(len(labels)) < n_examples)[:, None]
    criteria = tuple(Criterion(f"x{index}") for index in range(3))
    problem = Problem(
        tuple(f"row {row}" for row in range(len(labels))), criteria, scores, ("C", "B", "A"), given_classes
    )
    return with_group(problem, "minor", GROUPS["minor"])


ALL_KINDS = (
    Better("row 3", "row 2"),
    WeightBound("minor", 0.6, 0.7),
    Flat("x0", 0.7),
    Flat("x1", 0.2, "worse"),
    Earns("x2", 0.4, 0.8),
)


def assert_all_hold(model, scores, with_pair=True):
    def earned(index, *at):
        return model.marginal_value(index, np.array(at))

    assert not with_pair or model.value(scores)[3] > model.value(scores)[2] + 1e-3
    assert 0.6 - 1e-6 <= model.weights[1:].sum() <= 0.7 + 1e-6
    assert earned(0, 0.7, 0.85) == pytest.approx(model.weights[0])
    assert earned(1, 0.1, 0.2) == pytest.approx(0, abs=1e-12)
    assert earned(2, 0.4) == pytest.approx(0.8 * model.weights[2], abs=1e-6)


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("marginal", TYPES)
def test_all_kinds_hold_together_and_through_priorities(marginal, objective):
    scores, labels = small_case()
    settings = Settings(marginal, objective, segments=3, c1=0.01, c2=0.001, statements=ALL_KINDS)
    fit = learn(as_problem(scores, labels, 9), settings)
    for model in (fit.model, fit.prioritize(["C"], budget=0.3).model):
        assert_all_hold(model, scores)


def test_they_hold_in_resampling_and_in_tests_where_a_pair_does_not_tell_on_an_example():
    scores, labels = small_case()
    fit = learn(as_problem(scores, labels, 24), Settings(statements=ALL_KINDS))
    for model in resample(fit, 6).models:
        assert_all_hold(model, scores)
    rounds = validation_rounds(fit.problem.examples, fit.settings)
    for each in rounds:
        is_told_on = bool({2, 3} & set(each.rows.tolist()))
        assert len(each.model.settings.statements) == len(ALL_KINDS) - is_told_on
        assert_all_hold(each.model, scores, with_pair=not is_told_on)
    assert {len(each.model.settings.statements) for each in rounds} == {4, 5}
    assert [cost.binds for cost in statement_costs(fit).each] == [True] * 5


def test_a_pair_beyond_the_examples_range_is_still_told_apart():
    scores, labels = small_case()
    scores[-2:] = [[1.4, 0.5, 0.45], [1.2, 0.5, 0.5]]
    values = learn(as_problem(scores, labels, 9), Settings(statements=(Better("row 28", "row 29"),))).model.value(
        scores
    )
    assert values[28] > values[29]


def test_a_pair_may_overturn_the_order_that_examples_give_to_a_category():
    scores, labels = small_case()
    scores[:, 0], scores[-2:] = labels, [[0, 0.5, 0.5], [2, 0.5, 0.5]]
    model = ValueSorter(directions=["category", "max", "max"], statements=[Better(28, 29)]).fit(scores, labels)
    assert model.value(scores)[28] > model.value(scores)[29]


def test_few_examples_get_bends_if_a_pair_needs_them():
    scores = np.array([[0, 0], [1, 1], [0.5, 0.5], [0.9, 0.1], [0.1, 0.9], [0.2, 0.1]])
    pairs = [Better(3, 2), Better(4, 2)]
    values = ValueSorter(statements=pairs).fit(scores, [0, 1, 1, 1, 1, 0]).value(scores)
    assert min(values[3:5]) > values[2]
    with pytest.raises(ConflictingStatements, match="straight lines"):
        ValueSorter("linear", statements=pairs).fit(scores, [0, 1, 1, 1, 1, 0])


@pytest.mark.parametrize("other", [[0.8, 0.3, 0.4], [0.9, 0.3, 0.5]])
def test_a_pair_against_dominance_says_that_a_criterion_is_missing(other):
    scores, labels = small_case()
    scores[3] = other
    with pytest.raises(InputError, match=r"row 3 equals or beats row 2 .* a criterion must be missing"):
        learn(as_problem(scores, labels, 9), Settings(statements=(Better("row 2", "row 3"),)))


@pytest.mark.parametrize(
    "conflict",
    [
        (Flat("x0", 0.3), Flat("x0", 0.6, "worse")),
        (Flat("x0", 0.6), Earns("x0", 0.8, 0.5)),
        (Flat("x0", 0.6, "worse"), Earns("x0", 0.4, 0.5)),
        (Earns("x0", 0.3, 0.8), Earns("x0", 0.6, 0.3)),
        (Shape("x0", "concave"), Earns("x0", 0.6, 0.2)),
        (Better("row 3", "row 2"), Better("row 2", "row 3")),
        (Better("row 3", "row 2"), WeightBound("minor", 0, 0)),
        (WeightBound("minor", 0, 0.3), WeightBound("x1", 0.4)),
    ],
)
def test_a_conflict_names_only_its_own_statements(conflict):
    harmless = (Shape("x2", "concave"), Better("row 1", "row 0"), WeightBound("x2", 0, 0.9))
    with pytest.raises(ConflictingStatements) as raised:
        learn(as_problem(*small_case(), 9), Settings(statements=(harmless[0], conflict[0], *harmless[1:], conflict[1])))
    assert len(raised.value.statements) == 2
    assert set(map(type, raised.value.statements)) == set(map(type, conflict))


@given(st.lists(st.frozensets(st.integers(0, 8), min_size=1, max_size=5), min_size=1, max_size=5))
def test_no_conflict_is_smaller_than_the_one_named(conflicts):
    def can_hold(some):
        return not any(each <= set(some) for each in conflicts)

    found = fewest_in_conflict(range(9), can_hold)
    assert not can_hold(found)
    assert all(map(can_hold, combinations(range(9), len(found) - 1)))


def test_the_cost_of_a_statement_is_what_removing_it_would_do():
    scores, labels = table(60, 3, noise=0.08, seed=1, powers=(3, 1, 0.3))
    problem, stated = as_problem(scores, labels, 40), (WeightBound("minor", 0.85), Flat("x0", 0.4))
    costs = statement_costs(learn(problem, Settings(statements=stated)))
    trials = {stated[1:]: costs.each[0].without, stated[:1]: costs.each[1].without, (): costs.with_none}
    for kept, trial in trials.items():
        assert trial.weights == pytest.approx(learn(problem, Settings(statements=kept)).model.weights, abs=1e-6)


def test_a_share_at_the_end_of_a_curve_is_refused():
    with pytest.raises(InputError, match="between the two ends of the curve"):
        learn(as_problem(*small_case(), 9), Settings(statements=(Earns("x0", 1.5, 0.5),)))
