"""Tables are generated from known directions and orders, which the reader has to find."""

import numpy as np
import pytest

from mcda_core.workspace.suggestions import suggest_again
from tests.files.reading.tables import read


def generated(scores, weights, labels, headings=None, noise=0.2):
    merit = scores @ weights + noise * np.random.default_rng(1).normal(size=len(scores))
    classes = np.argsort(np.argsort(merit)) * len(labels) // len(scores)
    headings = headings or [f"g{index}" for index in range(scores.shape[1])]
    return [[*headings, "class"], *([*row, labels[index]] for row, index in zip(scores.round(4), classes, strict=True))]


def normal(rows, columns, seed=0):
    return np.random.default_rng(seed).normal(size=(rows, columns))


def directions(reading):
    return [criterion.direction for criterion in reading.problem.criteria]


@pytest.mark.parametrize("seed", range(5))
def test_directions_are_found_and_marked_as_suggestions(seed):
    reading = read(generated(normal(60, 4, seed), [1, -1, 0.6, -0.6], "123"))
    assert directions(reading) == ["max", "min", "max", "min"]
    assert all(criterion.suggested for criterion in reading.problem.criteria)


def test_a_cost_that_rises_with_quality_is_still_a_cost():
    scores = normal(300, 2) @ [[1, 0.9], [0, 0.44]]
    rows = generated(scores, [2, -1], "123")
    assert np.corrcoef(scores[:, 1], [int(row[-1]) for row in rows[1:]])[0, 1] > 0.4
    assert directions(read(rows)) == ["max", "min"]


def test_noise_seldom_turns_a_criterion():
    found = [directions(read(generated(normal(40, 6, seed), [1, 0, 0, 0, 0, 0], "12")))[1:] for seed in range(20)]
    assert np.mean(np.array(found) == "min") < 0.12


def test_without_examples_only_a_name_suggests_less():
    assert directions(read("Name,Unit cost,Cost savings,Size\na,1,2,3\nb,2,1,5\n")) == ["min", "max", "max"]


def test_a_stated_direction_stands_against_the_examples():
    reading = read(generated(normal(80, 2), [1, 1], ("Poor", "Good")), directions={"g1": "min"})
    assert directions(reading) == ["max", "min"]


@pytest.mark.parametrize("labels", [("pear", "apple", "quince", "fig"), ("fig", "quince", "apple", "pear")])
def test_classes_with_no_known_words_are_ordered_by_the_examples(labels):
    reading = read(generated(normal(120, 3), [1, 1, -0.5], labels))
    assert (reading.problem.classes, reading.classes_suggested) == (labels, True)
    assert "the examples suggest" in reading.warnings[0]


@pytest.mark.parametrize("labels", ["321", "123", "ABC", "CBA", "BAC", ("high", "medium", "low"), ("x", "z", "y")])
def test_stated_directions_tell_which_end_of_the_classes_is_best(labels):
    rows = generated(normal(90, 2), [-1, -1], labels, ["a (min)", "b (min)"])
    assert read(rows).problem.classes == tuple(labels)


def test_suggestions_follow_a_new_order_of_classes_and_statements_do_not():
    problem = read(generated(normal(80, 2), [1, -1], "12", ["a (max)", "b"])).problem
    assert suggest_again(problem) is problem
    turned = suggest_again(problem.with_classes(("2", "1")))
    assert [criterion.direction for criterion in turned.criteria] == ["max", "max"]


def test_a_class_column_by_any_name_is_found_anywhere_because_the_criteria_explain_it():
    rows = generated(normal(60, 3), [1, 1, 1], ("Poor", "Fair", "Good"))
    rows = [[row[0], "Panel" if row[3] == "class" else row[3], *row[1:3]] for row in rows]
    assert read(rows).problem.criterion_names == ("g0", "g1", "g2")
    for row, label in zip(rows[1:], ["Poor", "Fair", "Good"] * 20, strict=True):
        row[1] = label
    assert read(rows).problem.classes == ()
