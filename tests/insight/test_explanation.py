from dataclasses import replace

import numpy as np
import pytest

from mcda_core.errors import InputError
from mcda_core.insight import explain, what_if
from mcda_core.results import Results
from tests.insight.tables import VARIANTS, by_hand, sorted_panel


def test_an_explanation_worked_by_hand():
    why = explain(by_hand([20, 22, 1]), "New")
    assert why.contributions == pytest.approx([0.5, 0.06, 0.1])
    assert (why.below.class_index, why.below.distance) == (0, pytest.approx(0.26))
    assert (why.above.class_index, why.above.distance) == (2, pytest.approx(0.04))
    assert [(each.row, round(each.distance, 3)) for each in why.similar] == [(2, 0.34), (1, 0.345), (0, 0.66)]
    assert [each.differs_most for each in why.similar] == [1, 0, 0]
    assert why.sentence == (
        "New is Fair: its value of 0.66 is 0.04 short of Good; it is "
        "helped most by Quality (20) and held back most by Price (22 EUR)."
    )


def test_a_class_that_is_never_assigned_is_no_neighbour():
    why = explain(by_hand([0, 25, 0], cuts=(0.5, 0.5001)), "New")
    assert (why.below, why.above.class_index) == (None, 2)


@pytest.mark.parametrize("variant", VARIANTS)
def test_the_distances_lead_exactly_to_the_neighbouring_classes(variant):
    results = sorted_panel(*variant)
    for row in range(len(results.problem)):
        why = explain(results, row)
        assert why.contributions.sum() == pytest.approx(results.values[row])
        assert row not in [each.row for each in why.similar]
        for side, sign in ((why.below, -1), (why.above, 1)):
            if side:
                around = why.value + sign * (side.distance + np.array([-1e-7, 1e-7]))
                assert results.fit.model.class_of(around).tolist() == [why.assigned, side.class_index]


def test_what_if_takes_numbers_and_levels_and_flags_the_unseen():
    results = by_hand([10, 25, 0])
    scenario = what_if(results, "New", {"Price": 5, "Service": "high"})
    assert (scenario.value, scenario.assigned) == (pytest.approx(0.75), 2)
    assert scenario.outside.tolist() == [False, True, False]
    assert results.scores[3].tolist() == [10, 25, 0]


@pytest.mark.parametrize(
    ("alternative", "scores", "message"),
    [
        ("New", {"Colour": 1}, 'no criterion "Colour"'),
        ("New", {"Service": "superb"}, "one of low, medium, high"),
        ("New", {"Service": 0.5}, "one of low, medium, high"),
        ("New", {"Price": "cheap"}, "finite number"),
        ("New", {"Price": np.nan}, "finite number"),
        ("Nobody", {}, "no alternative 'Nobody'"),
        (-1, {}, "row from 0 to 3"),
    ],
)
def test_bad_questions_name_the_cure(alternative, scores, message):
    with pytest.raises(InputError, match=message):
        what_if(by_hand([10, 25, 0]), alternative, scores)


def test_a_repeated_name_must_be_told_apart():
    results = by_hand([10, 25, 0])
    results = Results(results.fit, replace(results.problem, names=("A", "B", "C", "A")))
    assert explain(results, "A (row 4)").row == 3
    with pytest.raises(InputError, match=r"A \(row 1\)"):
        explain(results, "A")
