import re
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from mcda_core import Results, learn
from mcda_core.decision import offer_knock_outs, points_table
from mcda_core.problem import Criterion, KnockOut, Problem
from tests.decision.panels import CLASSES, examples
from tests.files.projects import fitted
from tests.kinds import tables


def test_a_cliff_among_numbers_is_offered_at_a_round_score():
    table = examples(count=300)
    table = table.with_assignment(np.flatnonzero(table.scores[:, 1] < 15), [1, 0, 0])
    (offer,) = offer_knock_outs(table)
    assert (offer.rule, offer.n_examples) == (KnockOut("Safety", "<", 15, 0), (table.scores[:, 1] < 15).sum())
    assert not offer_knock_outs(replace(table, knock_outs=(offer.rule,)))


def test_a_level_that_rules_out_everything_is_offered():
    scores = np.array(list(product(range(3), range(6), range(6))), dtype=float)
    classes = np.where(scores[:, 0] == 0, 0, np.digitize(scores[:, 1] + scores[:, 2], [4, 7]))
    criteria = (Criterion("Seats", levels=("2", "4", "more")), Criterion("Comfort"), Criterion("Range"))
    table = Problem(tuple(map(str, range(len(scores)))), criteria, scores, CLASSES, np.eye(3)[classes])
    assert [offer.rule for offer in offer_knock_outs(table)] == [KnockOut("Seats", "=", "2", 0)]


@pytest.mark.parametrize("count", [30, 300])
def test_nothing_is_offered_on_additive_or_random_classes(count):
    for seed in range(40):
        table = examples(seed, count)
        shuffled = replace(table, credibilities=np.random.default_rng(seed).permutation(table.credibilities))
        assert offer_knock_outs(table) == offer_knock_outs(shuffled) == ()


def by_hand(bands, score):
    """From the printed words alone."""
    if np.isnan(score):
        return bands.gap
    if bands.criterion.levels:
        return dict(bands.rows())[bands.criterion.levels[int(score)]]
    for label, points in bands.rows():
        upper = re.search(r"under (\S+)$", label)
        if upper is None or score < float(upper[1].replace(",", "")):
            return points
    raise AssertionError("The last band has no upper end.")


def straight():
    return Results(learn(examples(count=200)), examples(count=200))


@pytest.mark.parametrize(
    "make",
    [straight, lambda: fitted(marginal="spline").results, lambda: tables.project("piecewise", "likelihood").results],
)
def test_points_added_by_hand_give_the_stated_agreement(make):
    results = make()
    table = points_table(results)
    totals = [sum(map(by_hand, table.bands, row)) for row in results.problem.scores]
    earned = [(least, index) for index, least in enumerate(table.least_totals) if least is not None]
    classes = [max(index for least, index in earned if total >= least) for total in totals]
    assert np.mean(classes == results.assigned) == pytest.approx(table.agreement)
    assert table.agreement >= 0.97
    assert all(edge == float(f"{edge:.3g}") for bands in table.bands for edge in bands.edges)
