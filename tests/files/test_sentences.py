from dataclasses import replace

import numpy as np
import pytest

from mcda_core.decision import Decisions
from mcda_core.files import summaries
from mcda_core.fit import learn
from mcda_core.insight import sentences
from mcda_core.problem import Criterion, Problem
from mcda_core.results import Results
from tests.files.projects import fitted, fixed_settings, small_problem


def ladder(n_classes, new_scores):
    """One criterion, on which each whole number is a class."""
    steps = np.repeat(np.arange(n_classes), 6)
    names, classes = tuple(map(str, range(len(steps)))), tuple("ABCDEFG"[:n_classes])
    problem = Problem(names, (Criterion("Score"),), steps[:, None], classes, np.eye(n_classes)[steps])
    fit = learn(problem, fixed_settings(marginal="linear", c1=1e-6))
    return Results(fit, problem.with_rows(["new"] * len(new_scores), np.reshape(new_scores, (-1, 1))))


@pytest.mark.parametrize(
    ("n_classes", "new_scores", "ending"),
    [
        (2, [], '12 alternatives: 6 in "B" and 6 in "A".'),
        (3, [2, 0, 2], '21 alternatives. Of the 3 that had no class, it put 2 in "C" and 1 in "A".'),
        (7, [], '42 alternatives: 6 in "G", 6 in "A" and 30 in between.'),
    ],
)
def test_the_outcome_counts_the_newly_sorted(n_classes, new_scores, ending):
    expected = f"A model learned from {6 * n_classes} examples sorted {ending}"
    assert sentences.outcome(ladder(n_classes, new_scores)) == expected


@pytest.mark.parametrize(
    ("weights", "sentence"),
    [
        ((0.2, 0.5, 0.3), "Range (50%) counts most, followed by Comfort (30%) and Price (20%)."),
        ((0.399, 0.401, 0.2), "Range (40%), Price (40%) and Comfort (20%) count most."),
        ((0, 0, 1), "Comfort (100%) counts most."),
    ],
)
def test_the_leading_criteria_are_the_heaviest(weights, sentence):
    fit = fitted(marginal="linear").fit
    assert sentences.leading_criteria(replace(fit, learned=replace(fit.learned, coefficients=weights))) == sentence


def test_the_caveats_count_what_needs_a_second_look():
    caveats = " ".join(sentences.caveats(fitted(), fitted().results))
    assert "with missing scores: 3" in caveats and "excluded from learning: 1" in caveats
    assert '"Wheels" is the same in every example' in caveats


def test_a_class_that_is_never_assigned_has_no_cut_off():
    problem = small_problem().with_classes(["Poor", "Unused", "Fair", "Good", "Best"])
    rows = summaries.class_table(Decisions(Results(learn(problem, fixed_settings()), problem))).rows
    assert [name for name, start, *_ in rows if start == "never"] == ["Best", "Unused"]
    assert (sum(row[2] for row in rows), sum(row[3] for row in rows)) == (48, 8)


def test_an_excluded_example_is_flagged():
    assert fitted().results.flags[7].endswith("excluded from learning")
