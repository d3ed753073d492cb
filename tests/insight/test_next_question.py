from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mcda_core.errors import InputError
from mcda_core.insight import next_questions
from mcda_core.insight.next_question import _doubt_removed
from mcda_core.insight.posterior import approximate_posterior
from mcda_core.problem import Criterion, Problem
from mcda_core.statements import WeightBound
from tests.insight.tables import panel


@given(st.integers(0, 10_000), st.integers(0, 19), st.booleans())
def test_every_open_row_is_offered_once_however_few_the_examples(seed, n_examples, stated):
    questions = next_questions(panel(20, n_examples, seed, noise=0.1), [WeightBound("Price", 0.5)] * stated)
    assert sorted(each.row for each in questions) == list(range(n_examples, 20))
    information = np.array([each.information for each in questions])
    assert (np.diff(information) <= 1e-9).all()
    assert ((information >= 0) & (information < 1)).all()


@pytest.mark.parametrize("direction", ["max", "min"])
@pytest.mark.parametrize("cut", [20, 50, 83])
def test_on_one_criterion_it_closes_in_on_the_cut_off(direction, cut):
    merits = np.arange(100.0)
    scores = merits[:, None] * (1 if direction == "max" else -1)
    problem = Problem(tuple(map(str, merits)), (Criterion("x", direction),), scores, ("No", "Yes"))
    for _ in range(12):
        row = next_questions(problem)[0].row
        problem = problem.with_assignment(row, np.eye(2)[int(row >= cut)])
    no, yes = (merits[column > 0] for column in problem.credibilities.T)
    assert yes.min() - no.max() <= 5


def test_the_short_cut_equals_updating_the_whole_covariance():
    table, examples = panel(20, 20).examples, panel(20, 8).examples
    posterior = approximate_posterior(table, examples, ())
    rows = posterior.information_rows(table.scores)
    gains = np.einsum("icj,ick->ijk", rows, rows)
    prior = posterior.covariance
    afterwards = [np.linalg.solve(np.eye(len(prior)) + prior @ gain, prior) for gain in gains]
    doubts = [np.trace(gains.sum(axis=0) @ covariance) for covariance in (prior, *afterwards)]
    assert _doubt_removed(posterior, table.scores, table.scores) == pytest.approx(1 - np.array(doubts[1:]) / doubts[0])


def test_an_oddity_is_not_asked_about_early():
    generator = np.random.default_rng(0)
    scores = np.linspace(0, 1, 60)[:, None] + generator.normal(0, 0.03, (60, 3))
    scores[30] = [1, 0, 0.5]
    problem = Problem(tuple(map(str, range(60))), tuple(map(Criterion, "xyz")), scores, ("No", "Yes"))
    problem = problem.with_assignment(np.array([10, 25, 35, 50]), np.eye(2)[[0, 0, 1, 1]])
    assert 30 not in [each.row for each in next_questions(problem)[:10]]


def test_rows_with_gaps_come_last():
    problem = panel(n_examples=0)
    first = next_questions(problem)[0].row
    scores = problem.scores.copy()
    scores[first, 0] = np.nan
    assert next_questions(replace(problem, scores=scores, missing="skip"))[-1].row == first


def test_tables_with_nothing_to_ask():
    assert next_questions(panel(n_examples=40)) == ()
    assert [each.row for each in next_questions(replace(panel(3, 0), scores=np.ones((3, 3))))] == [0, 1, 2]
    with pytest.raises(InputError, match="Name the classes"):
        next_questions(panel(n_examples=0).with_classes([]))


def test_an_odd_alternative_is_not_asked_about_first_for_being_odd():
    random = np.random.default_rng(0)
    scores = random.normal(size=(60, 1)) + 0.3 * random.normal(size=(60, 3))
    scores[-1] = (3, -3, 0)
    problem = Problem(tuple(map(str, range(60))), tuple(map(Criterion, "abc")), scores, ("Poor", "Good"))
    problem = problem.with_assignment(np.arange(10), np.eye(2)[(scores[:10].sum(axis=1) > 0).astype(int)])
    assert [each.row for each in next_questions(problem)].index(59) > 5
