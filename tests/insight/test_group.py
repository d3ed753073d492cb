from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import wasserstein_distance

from mcda_core.errors import InputError
from mcda_core.fit import learn
from mcda_core.insight import group_view, implied_weights, pool_ballots
from mcda_core.problem import Ballot
from mcda_core.problem.pooling import merge_ballots, with_votes
from tests.insight.tables import VARIANTS, fixed, panel

POOR, FAIR, GOOD = np.eye(3)
NONE = np.zeros(3)


def voted(ann_weight=1.0):
    ballots = [
        Ballot("Ann", [GOOD, POOR, FAIR, NONE], ann_weight),
        Ballot("Bo", [GOOD, GOOD, NONE, NONE]),
        Ballot("Cy", [GOOD, FAIR, POOR, NONE]),
    ]
    return pool_ballots(panel(4, 0), ballots)


def test_votes_pool_by_weight_and_count_as_so_many_votes():
    problem = voted(ann_weight=4)
    assert problem.credibilities == pytest.approx(np.array([GOOD, [4 / 6, 1 / 6, 1 / 6], [0.2, 0.8, 0], NONE]))
    assert problem.weights == pytest.approx([3, 3, 2.5, 1])


def test_an_observer_counts_for_nothing_but_is_compared():
    view = group_view(voted(ann_weight=0))
    assert view.pooled[2] == pytest.approx(POOR)
    assert view.voters.tolist() == [2, 2, 1, 0]
    assert view.splits.tolist() == [1]
    assert view.leniency[0] == pytest.approx((-2 - 1 + 1) / 5)


def test_a_correction_outlives_new_weights_and_names_but_not_new_votes():
    problem = voted().with_assignment(1, GOOD)
    ann, *others = problem.ballots
    reweighted = pool_ballots(problem, [replace(ann, participant="Anne", weight=3), *others])
    assert reweighted.credibilities[1:3] == pytest.approx(np.array([GOOD, [0.25, 0.75, 0]]))
    assert with_votes(problem, 1, {"Bo": POOR}).credibilities[1] == pytest.approx([2 / 3, 1 / 3, 0])
    assert with_votes(problem, 1, {"Bo": GOOD}).credibilities[1] == pytest.approx([1 / 3] * 3)
    assert pool_ballots(problem).credibilities[1] == pytest.approx([1 / 3] * 3)


def test_assignments_from_votes_go_with_the_votes_and_others_stay():
    problem = pool_ballots(voted().with_assignment(3, FAIR), [])
    assert problem.is_example.tolist() == [False, False, False, True]
    assert problem.weights.tolist() == [1, 1, 1, 1]


def test_a_second_ballot_adds_to_the_first():
    later = [Ballot("ann", [POOR, NONE, NONE, GOOD]), Ballot("Di", [FAIR] * 4)]
    merged = merge_ballots(voted(ann_weight=2).ballots, later)
    assert [(each.participant, each.weight) for each in merged] == [("Ann", 2), ("Bo", 1), ("Cy", 1), ("Di", 1)]
    assert merged[0].credibilities == pytest.approx(np.array([POOR, POOR, FAIR, GOOD]))


def test_a_stranger_cannot_vote():
    with pytest.raises(InputError, match='"Di" has no ballot'):
        with_votes(voted(), 0, {"Di": GOOD})


def test_splits_and_leniency_worked_by_hand():
    view = group_view(voted())
    assert view.disagreement == pytest.approx([0, 4 / 3, 1, 0])
    assert view.splits.tolist() == [1, 2]
    assert view.n_unanimous == 1
    assert view.leniency == pytest.approx([-2 / 5, 3 / 4, -1 / 5])
    assert view.distance == pytest.approx([4 / 5, 3 / 4, 3 / 5])


@given(st.integers(0, 10_000))
def test_two_valued_votes_are_the_earth_movers_distance_apart(seed):
    first, second = np.random.default_rng(seed).dirichlet(np.ones(3), (2, 4))
    view = group_view(pool_ballots(panel(4, 0), [Ballot("A", first), Ballot("B", second)]))
    distances = [wasserstein_distance(range(3), range(3), a, b) for a, b in zip(first, second, strict=True)]
    assert view.disagreement == pytest.approx(distances)


def test_no_ballots_no_splits():
    assert not len(group_view(panel()).splits)


@pytest.mark.parametrize("variant", VARIANTS[::2])
def test_implied_weights_show_what_each_person_cares_for(variant):
    ballots = [
        Ballot("Engineer", panel(weights=(0.9, 0.05, 0.05)).credibilities),
        Ballot("Buyer", panel(weights=(0.05, 0.9, 0.05)).credibilities),
        Ballot("Latecomer", panel(n_examples=3).credibilities),
        Ballot("Optimist", np.tile(GOOD, (40, 1))),
    ]
    problem = pool_ballots(panel(n_examples=0), ballots)
    implied = implied_weights(learn(problem, fixed(*variant)), problem)
    assert implied.participants == ("Engineer", "Buyer")
    assert implied.left_out == ("Latecomer", "Optimist")
    assert implied.weights.argmax(axis=1).tolist() == [0, 1]
    assert implied.weights.sum(axis=1) == pytest.approx(1)
