"""Every figure here is worked by hand."""

import numpy as np
import pytest

from mcda_core import metrics

GIVEN = np.array([[0.6, 0.3, 0.1], [0.1, 0.2, 0.7]])
PREDICTED = np.array([[0.2, 0.5, 0.3], [0.1, 0.3, 0.6]])


def test_liu_et_al_accuracy_at_n_and_kendalls_tau():
    assert [metrics.accuracy_at(n, GIVEN, PREDICTED) for n in (1, 2, 3)] == [0.5, 0.75, 1]
    assert metrics.kendall_tau(GIVEN, PREDICTED) == pytest.approx((-1 / 3 + 1) / 2)


def test_liu_et_al_card_pf_and_ord_pf():
    assert metrics.card_pf(GIVEN, PREDICTED) == pytest.approx([0.2, 0.15, 0.15])
    assert metrics.ord_pf(GIVEN, PREDICTED) == pytest.approx([0.5, 0.25, 0.25])


def test_rows_count_by_their_weights():
    weights = np.array([3.0, 1])
    assert metrics.accuracy(GIVEN, PREDICTED, weights) == 0.25
    assert metrics.class_error(GIVEN, PREDICTED, weights) == 0.75
    assert metrics.confusion(GIVEN, PREDICTED, weights).tolist() == [[0, 3, 0], [0, 0, 0], [0, 0, 1]]
    assert metrics.misses(GIVEN, PREDICTED, weights) == pytest.approx([1, 0.2 / 1.1, 0.3])


def test_a_model_is_not_marked_down_for_ordering_what_the_example_left_tied():
    between, predicted = np.array([[0, 0, 0.5, 0.5]]), np.array([[0.05, 0.15, 0.3, 0.5]])
    assert metrics.accuracy(between, predicted) == metrics.kendall_tau(between, predicted) == 1
    assert not metrics.ord_pf(between, predicted).any()


def test_a_prediction_that_ties_counts_as_its_worst_class():
    assert metrics.accuracy_at(1, np.array([[0, 1.0]]), np.array([[0.5, 0.5]])) == 0


def test_log_loss_stays_finite():
    assert metrics.log_loss(np.eye(2), np.array([[0.5, 0.5], [1, 0]])) == pytest.approx((np.log(2) + np.log(1e6)) / 2)
