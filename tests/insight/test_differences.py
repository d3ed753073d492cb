from dataclasses import replace

import numpy as np
import pytest

from mcda_core.fit import learn
from mcda_core.insight import compare_fits
from mcda_core.insight.differences import Move
from mcda_core.problem import with_cut_offs
from mcda_core.statements import Earns, Flat
from tests.files.scorecards import marked, sorted_by
from tests.insight.tables import by_hand, fixed, panel


def test_a_stricter_cut_off_moves_one_alternative():
    before, after = by_hand([20, 13, 0]), by_hand([20, 13, 0], cuts=(0.4, 0.8))
    comparison = compare_fits(before.fit, after.fit, after.problem)
    assert comparison.moves == (Move(3, "Good", "Fair"),)
    assert comparison.notes == ()


def test_criteria_and_levels_are_matched_by_name():
    results = by_hand([20, 25, 2])
    quality, price, service = results.problem.criteria
    scores = results.problem.scores[:, ::-1] * [-1, 1, 1] + [2, 0, 0]
    criteria = (replace(service, levels=service.levels[::-1]), price, quality)
    stricter = by_hand([20, 25, 2], cuts=(0.6, 0.9)).fit
    turned = compare_fits(results.fit, stricter, replace(results.problem, criteria=criteria, scores=scores))
    assert turned.moves == compare_fits(results.fit, stricter, results.problem).moves
    assert turned.moves[0] == Move(1, "Fair", "Poor")


def test_a_criterion_that_has_gone_leaves_only_the_weights_to_compare():
    whole = panel()
    cut = replace(whole, criteria=whole.criteria[1:], scores=whole.scores[:, 1:])
    before, after = learn(whole, fixed()), learn(cut, fixed())
    comparison = compare_fits(before, after, cut)
    assert comparison.criteria == ("Price", "Service", "Quality")
    assert comparison.weights_before == pytest.approx(np.roll(before.model.weights, -1))
    assert comparison.weights_after[2] == 0
    assert comparison.moves is None
    assert '"Quality" has left the table' in comparison.notes[0]
    assert compare_fits(after, before, whole).moves


def test_a_wider_range_is_named_since_it_raises_a_weight():
    problem = panel()
    scores = problem.scores.copy()
    scores[0, 1] = 60
    notes = compare_fits(learn(problem, fixed()), learn(replace(problem, scores=scores), fixed()), problem).notes
    assert notes == ("The examples span another range on Price, and a weight grows with its range.",)


@pytest.mark.parametrize("correction", [Earns("Plan", 3, 0.8), Flat("Plan", 4)])
def test_cut_offs_are_told_in_points_across_the_correction_of_a_curve(correction):
    """On marks from 1 to 5, the shares 0.65 and 0.7 are 3.6 and 3.8 points."""
    stricter = with_cut_offs(marked(), {"Fund": 0.7})
    straight, bent = sorted_by(marked()).fit, sorted_by(stricter, statements=(correction,)).fit
    assert compare_fits(straight, bent, stricter).notes == ('The cut-off of "Fund" has moved from 3.6 to 3.8.',)
    assert compare_fits(bent, straight, stricter).notes == ('The cut-off of "Fund" has moved from 3.8 to 3.6.',)
