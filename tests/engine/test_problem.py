from dataclasses import replace

import numpy as np
import pytest

from mcda_core import InputError, Results, Settings, learn
from mcda_core.problem import Ballot, Criterion, Problem
from mcda_core.problem.credibilities import between, crisp, describe, spread
from mcda_core.project import Project

CLASSES = ("Poor", "Fair", "Good")
LINES = Settings("linear", c1=1e-4)


@pytest.fixture
def problem():
    scores = np.array([[1, 90], [2, 80], [5, 50], [6, np.nan], [9, 20], [10, 10], [np.nan, 50], [12, 5.0]])
    assigned = np.vstack([crisp(np.array([0, 0, 1, 1, 2, 2]), 3), np.zeros((2, 3))])
    criteria = (Criterion("quality"), Criterion("price", "min", "€"))
    return Problem(tuple("abcdefgg"), criteria, scores, CLASSES, assigned, ballots=(Ballot("Buyer", assigned),))


def test_short_cuts():
    assert spread(crisp(np.array([0, 1]), 3), 0.2) == pytest.approx(np.array([[0.8, 0.2, 0], [0.1, 0.8, 0.1]]))
    assert between(2, 1, 3).tolist() == [0, 0.5, 0.5]
    assert describe(np.array([0, 0.3, 0.7]), CLASSES) == "Good 70%, Fair 30%"
    assert describe(np.array([0.3, 0.7]), ("1", "2")) == "2: 70%, 1: 30%"


def test_repeated_names_are_kept_apart(problem):
    assert problem.labels[-3:] == ("f", "g (row 7)", "g (row 8)")


@pytest.mark.parametrize(("policy", "price", "n_examples"), [("median", 50, 6), ("worst", 90, 6), ("skip", 50, 5)])
def test_the_policy_for_gaps(problem, policy, price, n_examples):
    problem = replace(problem, missing=policy)
    assert (problem.gap_fillers[1], len(problem.examples)) == (price, n_examples)


def test_assignments_and_ballots_follow_their_classes_and_rows(problem):
    turned = problem.with_classes(["Good", "New", "Fair", "Poor"]).take(np.array([5, 0]))
    assert turned.credibilities.tolist() == turned.ballots[0].credibilities.tolist() == [[1, 0, 0, 0], [0, 0, 0, 1]]
    with pytest.raises(InputError, match='"Fair" still has examples'):
        problem.with_classes(["Poor", "Good"])


def test_a_problem_cannot_be_changed_in_place_or_made_unsound(problem):
    with pytest.raises(ValueError, match="read-only"):
        problem.scores[0, 0] = 3
    with pytest.raises(InputError, match=r'Row 2 \("b"\).*add up to 100%'):
        problem.with_assignment(1, [0.5, 0.2, 0])


def test_only_what_was_learned_from_outdates_a_model(problem):
    project = Project("test", problem, LINES, learn(problem, LINES))
    assert not replace(project, problem=problem.with_rows(["h"], np.array([[3.0, 30]]))).is_outdated
    assert replace(project, problem=problem.with_assignment(0, between(0, 1, 3))).is_outdated
    assert replace(project, problem=problem.with_exclusion(0)).is_outdated
    assert replace(project, settings=Settings()).is_outdated
    assert replace(project, problem=problem.with_classes(CLASSES[::-1])).results is None


def test_results_flag_gaps_and_scores_beyond_the_examples(problem):
    fit = learn(problem, LINES)
    results = Results(fit, problem)
    possible = fit.model.assign(np.column_stack([np.linspace(-50, 50, 999), np.full(999, 50)]))
    assert results.class_range[6].tolist() == [possible.min(), possible.max()] == [0, 2]
    assert results.flags[6:] == (
        "missing quality: could be Poor to Good",
        "outside the examples' range on quality, price",
    )
    assert results.to_frame()["class"].tolist() == ["Poor", "Poor", "Fair", "Fair", "Good", "Good", "Fair", "Good"]


def test_kept_priorities_carry_over_to_a_new_fit(problem):
    earlier = learn(problem, LINES).prioritize(["Fair", "Good"], budget=0.2)
    later = learn(problem.with_exclusion(0), LINES).with_priorities_of(earlier)
    assert later.adjustment.priorities == earlier.adjustment.priorities


@pytest.mark.parametrize(("direction", "filler"), [("max", 2), ("min", 3)])
def test_of_two_middle_scores_the_worse_fills_a_gap(direction, filler):
    scores = [[1], [2], [3], [4], [np.nan]]
    problem = Problem(
        tuple("abcde"), (Criterion("x", direction),), scores, ("Poor", "Good"), np.eye(2)[[0, 0, 1, 1, 1]]
    )
    assert problem.gap_fillers.tolist() == [filler]
