from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mcda_core.errors import InputError
from mcda_core.fit import learn
from mcda_core.insight import find_improvements, what_if
from mcda_core.insight.knapsack import cheapest_choice
from mcda_core.results import Results
from tests.insight.tables import VARIANTS, by_hand, fixed, panel, sorted_panel


def moves(plan):
    return {change.criterion: change.after for change in plan.changes}


def test_improvements_worked_by_hand():
    found = find_improvements(by_hand([14, 16, 0], changeable=(False, True, True)), "New")
    # The value is 0.53. Quality could add 0.15, price 0.12 and service 0.2, and 0.17 is needed.
    assert [moves(plan) for plan in found.single] == [{2: 2}]
    assert moves(found.combined) == {1: 12, 2: 1}
    assert found.combined.value == pytest.approx(0.71)


def test_nothing_changeable_suffices():
    found = find_improvements(by_hand([1, 25, 0], changeable=(False, True, False)), "New")
    assert found.combined is None
    assert [moves(plan) for plan in found.single] in ([{0: 16}], [{0: 17}])


@pytest.mark.parametrize("variant", VARIANTS)
def test_the_changes_are_the_smallest_that_brute_force_finds(variant):
    results = sorted_panel(*variant)
    model = results.fit.model
    grid = np.array(list(product(range(21), range(10, 32), range(3))), dtype=float)
    classes, ranges = model.assign(grid), np.ptp(results.fit.problem.examples.scores, axis=0)
    for row in (row for row in range(28, 40) if results.assigned[row] < 2):
        efforts = np.abs(grid - results.scores[row]) / ranges
        for target in range(results.assigned[row] + 1, 3):
            found = find_improvements(results, row, results.problem.classes[target])
            reaching = efforts[classes >= target]
            assert found.combined.effort == pytest.approx(reaching.sum(axis=1).min(), abs=2e-3)
            alone = reaching[np.count_nonzero(reaching, axis=1) == 1]
            smallest = {j: alone[alone[:, j] > 0, j].min() for j in range(3) if alone[:, j].any()}
            assert {plan.changes[0].criterion: plan.effort for plan in found.single} == pytest.approx(smallest)


@given(st.integers(0, 1000), st.sampled_from([1e-7, 0.0137, 1.0, 977.7, 3.3e9]), st.sampled_from([0, -40, 1e3]))
def test_a_change_still_holds_as_it_is_shown(seed, unit, offset):
    problem = panel(20, 20, seed)
    jitter = np.random.default_rng(seed).random((20, 3)) * [1, 1, 0]
    problem = replace(problem, scores=(problem.scores + jitter + [offset, offset, 0]) * [unit, unit, 1])
    results = Results(learn(problem, fixed("spline")), problem)
    row = int(results.values.argsort()[4])
    found = find_improvements(results, row)
    for plan in (*found.single, found.combined):
        shown = {problem.criteria[j]: problem.criteria[j].show(score) for j, score in moves(plan).items()}
        typed = {c.name: text if c.levels else float(text.split()[0].replace(",", "")) for c, text in shown.items()}
        assert what_if(results, row, typed).assigned >= found.target


@given(st.integers(0, 10_000))
def test_the_knapsack_matches_brute_force_on_uneven_gains(seed):
    generator = np.random.default_rng(seed)
    costs, gains = generator.random((4, 5)).cumsum(axis=1), (generator.random((4, 5)) ** 4).cumsum(axis=1)
    needed = generator.random() * 1.1 * gains[:, -1].sum()
    every = [{j: k for j, k in enumerate(picks) if k >= 0} for picks in product(range(-1, 5), repeat=4)]

    def total(table, choice):
        return sum(table[j, k] for j, k in choice.items())

    enough = [total(costs, choice) for choice in every if total(gains, choice) >= needed]
    choice = cheapest_choice(list(costs), list(gains), needed)
    assert (choice is None) == (not enough)
    if enough:
        assert total(gains, choice) >= needed
        assert total(costs, choice) == pytest.approx(min(enough), rel=5e-3)


def test_the_target_must_be_a_better_class():
    with pytest.raises(InputError, match="best class already"):
        find_improvements(by_hand([20, 10, 2]), "New")
    with pytest.raises(InputError, match="must be one of Good"):
        find_improvements(by_hand([14, 16, 0]), "New", "Poor")
