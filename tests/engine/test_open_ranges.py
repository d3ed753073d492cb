"""An example such as "Fair or better" says only that its class lies in a range."""

import numpy as np
import pytest

from mcda_core import Decisions, InputError, Results, Settings, learn
from mcda_core.decision import with_limit
from mcda_core.files.project_file import project_bytes, read_project
from mcda_core.problem import Criterion, Problem
from mcda_core.problem.credibilities import between, crisp
from mcda_core.project import Project
from mcda_core.workspace import edits
from tests.engine.synthetic import table

CLASSES = ("Poor", "Fair", "Good")


def sorted_table(size=80, noise=0.02):
    scores, labels = table(size, 3, noise)
    scores[:3] = [[0.99, 0.99, 0.99], [0.01, 0.01, 0.01], [0.9, 0.9, 0.9]]
    labels[:3] = 2, 0, 2
    return Problem(tuple(map(str, range(size))), tuple(map(Criterion, "abc")), scores, CLASSES, crisp(labels, 3))


def at_least_fair(problem, rows):
    return problem.with_assignment(rows, crisp(1, 3), open_end=1)


def decisions_on(problem):
    return Decisions(Results(learn(problem), problem))


def test_a_range_is_no_equal_split():
    problem = sorted_table()
    rows = np.flatnonzero(problem.credibilities[:, 2])[5:]
    ranged, split = at_least_fair(problem, rows), problem.with_assignment(rows, between(1, 2, 3))
    good = [
        learn(each, Settings(sharpen=False)).model.credibilities(problem.scores[[0]])[0, 2] for each in (ranged, split)
    ]
    assert good[0] > 0.95 and good[0] > good[1]
    assert ranged.evidence_key != split.evidence_key


def test_the_model_chooses_within_the_range_and_the_decision_respects_it():
    problem = at_least_fair(sorted_table(), np.array([0, 1])).with_assignment(2, crisp(1, 3), open_end=-1)
    decisions = decisions_on(problem)
    assert decisions.results.assigned[:3].tolist() == [2, 0, 2] and decisions.decided[:3].tolist() == [2, 1, 1]
    assert decisions.reasons[1] == "The group said Fair or better, and the model would say Poor, so it is Fair."
    assert decisions.results.columns()["given"][:3] == ["Fair or better", "Fair or better", "Fair or worse"]


def test_a_limit_takes_a_range_for_the_groups_choice_only_as_far_as_it_promises():
    problem = at_least_fair(sorted_table().with_assignment(np.arange(40, 80), 0), np.array([0, 1]))
    placed = problem.credibilities[2:].sum(axis=0).astype(int)
    assert decisions_on(with_limit(problem, "Good", int(placed[2]))).decided[0] == 1
    assert decisions_on(with_limit(problem, "Fair", int(placed[1:].sum()) + 2)).decided[:2].tolist() == [2, 1]


def test_ranges_do_not_flatter_the_accuracy_on_random_classes():
    problem = sorted_table(120, noise=100)
    rows = np.flatnonzero(problem.credibilities[:, 0] == 0)[::2]
    quality = learn(at_least_fair(problem, rows)).quality
    assert quality.n_examples == 120 - len(rows)
    assert quality.accuracy <= quality.baseline_accuracy + 0.05 and quality.evidence != "sound"


def test_p1_says_that_it_splits_a_range():
    fit = learn(at_least_fair(sorted_table(9), 0), Settings(objective="consistency"))
    assert any("equal split" in note for note in fit.model.notes)


def test_ranges_alone_teach_the_classes_that_they_need():
    problem = sorted_table(20)
    is_poor = problem.credibilities[:, 0] == 1
    results = decisions_on(at_least_fair(problem, np.flatnonzero(~is_poor))).results
    assert set(results.assigned.tolist()) == {0, 1}
    with pytest.raises(InputError, match="one class"):
        learn(at_least_fair(problem, np.arange(20)))


def test_a_range_follows_the_class_that_it_names():
    problem = at_least_fair(sorted_table(9), 0)
    longer = problem.with_classes((*CLASSES, "Superb"))
    assert longer.credibilities[0] == pytest.approx([0, 1 / 3, 1 / 3, 1 / 3])
    assert problem.with_classes(CLASSES[::-1]).given([0]) == ["Fair or better"]
    assert edits.with_classes_merged(Project("p", longer), 2, "Top").credibilities[0] == pytest.approx([0, 0.5, 0.5])
    assert read_project(project_bytes(Project("p", problem.take(np.array([3, 0]))))).problem.open_ends.tolist() == [
        0,
        1,
    ]
    assert not problem.with_assignment(0, crisp(2, 3)).is_range.any()
