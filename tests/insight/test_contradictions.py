from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mcda_core.fit import learn
from mcda_core.insight import find_contradictions, find_surprises
from mcda_core.problem import Problem
from tests.insight.tables import CLASSES, CRITERIA, VARIANTS, fixed, panel

POOR, FAIR, GOOD = np.eye(3)


def clashing_pairs(problem):
    def tops(row):
        return np.flatnonzero(problem.credibilities[row] == problem.credibilities[row].max())

    return {
        (a, b)
        for a, b in permutations(np.flatnonzero(problem.is_learned_from).tolist(), 2)
        if ((problem.scores[a] - problem.scores[b]) * [1, -1, 1] >= 0).all() and tops(a).max() < tops(b).min()
    }


@given(st.integers(0, 10_000))
def test_contradictions_and_corrections_match_brute_force(seed):
    problem = panel(20, 16, seed, noise=0.3).with_exclusion(0).with_assignment(1, [0.5, 0.5, 0])
    scores = problem.scores.copy()
    scores[2, 1] = np.nan
    problem = replace(problem, scores=scores)
    found, pairs = find_contradictions(problem), clashing_pairs(problem)
    assert found.n_pairs == len(pairs)
    assert {(each.row, other) for each in found.examples for other in each.placed_below} == pairs
    assert {(other, each.row) for each in found.examples for other in each.placed_above} == pairs
    for each in found.examples[:3]:
        moved = [clashing_pairs(problem.with_assignment(each.row, move)) for move in np.eye(3)]
        left = [sum(each.row in pair for pair in pairs_left) for pairs_left in moved]
        if each.proposed is None:
            assert min(left) >= len(each.placed_below + each.placed_above)
        else:
            assert each.remaining == left[each.proposed] == min(left)


def test_the_one_mistake_comes_first_with_the_nearest_cure():
    scores = [[20, 10, 2], [10, 15, 1], [9, 15, 1], [1, 25, 0]]
    found = find_contradictions(Problem(tuple("ABCD"), CRITERIA, scores, CLASSES, [POOR, FAIR, FAIR, POOR]))
    (first,) = found.suspects
    assert (first.row, first.placed_below, first.proposed, first.remaining) == (0, (1, 2), 1, 0)


def test_twins_in_different_classes_contradict():
    found = find_contradictions(Problem(("A", "B"), CRITERIA, [[1, 10, 0]] * 2, CLASSES, [POOR, GOOD]))
    assert [(each.row, each.proposed) for each in found.suspects] == [(0, 2), (1, 0)]


def test_nothing_to_compare():
    assert find_contradictions(panel(n_examples=0)).n_compared == 0
    assert find_contradictions(panel(600, 600)).n_pairs == 0


@pytest.mark.parametrize(("variant", "size"), [*((variant, 30) for variant in VARIANTS[1::2]), (VARIANTS[0], 200)])
def test_a_planted_mistake_is_the_least_plausible(variant, size):
    clean = panel(size, size).with_exclusion(0)
    fit = learn(clean, fixed(*variant))
    best = int(fit.model.value(clean.scores[1:]).argmax()) + 1
    first = find_surprises(fit, clean.with_assignment(best, POOR))[0]
    assert (first.row, first.proposed) == (best, 2)
    assert first.plausibility < 0.1 < first.credibility


def test_the_only_example_of_a_class_is_not_blamed():
    problem = panel()
    only, *others = np.flatnonzero(problem.credibilities[:, 2])
    problem = problem.with_exclusion(np.array(others))
    assert only not in [each.row for each in find_surprises(learn(problem, fixed()), problem)]
