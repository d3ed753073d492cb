from dataclasses import asdict

import cvxpy as cp
import numpy as np
import pytest

from benchmarks.synthetic import in_reverse_order, roughly, scorecard_table
from mcda_core import InputError, Settings, ValueSorter
from mcda_core.engine.optimum import Fitter
from mcda_core.engine.validation import Quality, measure_quality, validation_rounds
from mcda_core.problem import Examples
from mcda_core.problem.credibilities import crisp
from tests.engine.synthetic import fixed, table
from tests.engine.test_statement_kinds import ordinal_loss


def fitted(seed, size, weights_from):
    scores, labels, weights = scorecard_table(seed, 300)
    sorter = ValueSorter(classes=[0, 1, 2], stated_weights=weights_from(weights)).fit(scores[:size], labels[:size])
    return sorter, sorter.score(scores[size:], labels[size:])


def as_examples(scores, labels):
    return Examples(scores, crisp(labels, 3), np.ones(len(labels)), ("max",) * 3, ("a", "b", "c"))


def test_roughly_right_weights_are_worth_many_examples_and_stay():
    stated = [fitted(seed, 10, lambda weights, seed=seed: roughly(weights, seed)) for seed in range(30)]
    assert np.mean([right for _, right in stated]) > np.mean(
        [fitted(seed, 20, lambda _: None)[1] for seed in range(30)]
    )
    assert sum(sorter.settings_.prior == "stated" for sorter, _ in stated) >= 28


def test_reversed_weights_are_set_aside():
    sorters = [fitted(seed, 20, in_reverse_order)[0] for seed in range(20)]
    assert sum(sorter.settings_.prior == "equal" for sorter in sorters) >= 18


def test_random_classes_do_not_speak_against_any_weights():
    scores = np.random.default_rng(0).random((40, 4))
    every = [np.random.default_rng(seed).integers(3, size=40) for seed in range(30)]
    centres = [ValueSorter(stated_weights=[8, 4, 1, 1]).fit(scores, labels).settings_.prior for labels in every]
    assert centres.count("stated") >= 27


def test_a_few_random_classes_seldom_contradict_a_single_heavy_weight():
    """Equal weights may well fit such classes less badly, and that is no reason to follow them."""
    tables = (np.random.default_rng(seed) for seed in range(100))
    sorters = [
        ValueSorter("linear", stated_weights=[1, 0]).fit(each.random((12, 2)), each.integers(3, size=12))
        for each in tables
    ]
    assert sum(each.settings_.prior != "stated" for each in sorters) <= 5


def test_more_examples_move_the_weights_further_from_what_was_said():
    def first_weight(size, seed):
        return ValueSorter(stated_weights=[3, 4, 3], prior="stated").fit(*table(size, 3, seed=seed)).weights_[0]

    few, some, many = (np.mean([first_weight(size, seed) for seed in range(8)]) for size in (6, 25, 400))
    assert 0.3 < few < some < many == pytest.approx(0.5, abs=0.02)


def test_a_centred_fit_reaches_the_optimum_that_cvxpy_finds():
    scores, labels = table(15, 3)
    settings = Settings("linear", c1=0.004, prior="equal")
    logit = Fitter(as_examples(scores, labels), settings).fit_logit(settings)
    beta, positions = cp.Variable(3, nonneg=True), (scores - scores.min(axis=0)) / np.ptp(scores, axis=0)
    cost = ordinal_loss(positions @ beta, labels, labels) + cp.quad_form(beta - logit.prior.centre, logit.prior.matrix)
    assert logit.solution.objective == pytest.approx(cp.Problem(cp.Minimize(cost)).solve(cp.CLARABEL), abs=1e-6)
    assert logit.prior.centre == pytest.approx(np.full(3, logit.prior.centre[0])) and logit.prior.centre[0] > 1


def test_given_constants_and_p1_have_no_centre():
    scores, labels = table(14, 3)
    assert ValueSorter().fit(scores, labels).settings_.prior == "equal"
    for sorter in (fixed(), ValueSorter(c2=0.01), ValueSorter(objective="consistency", stated_weights=[1, 1, 9])):
        assert sorter.fit(scores, labels).settings_.prior == "none"


@pytest.mark.parametrize("weights", [None, [5, 3, 2]])
def test_the_choices_made_repeat_the_fit(weights):
    scores, labels = table(14, 3)
    first = ValueSorter(stated_weights=weights).fit(scores, labels)
    again = ValueSorter(**asdict(first.settings_), stated_weights=weights).fit(scores, labels)
    assert again.predict_proba(scores) == pytest.approx(first.predict_proba(scores))


def test_a_class_with_no_example_is_credible_beside_its_neighbour_but_never_assigned():
    scores, labels = table(12, 3)
    sorter, best_and_worst = ValueSorter(classes=[0, 1, 2, 3]).fit(scores, labels), [[1, 1, 1], [0, 0, 0]]
    at_best, at_worst = sorter.predict_proba(best_and_worst)[:, 3]
    evenly = 0.07 / (1 + (12 / 22) ** 4)
    assert 0.1 < at_best < (1 - evenly) / 6 + evenly / 4 + 1e-9 and evenly / 4 < at_worst < evenly / 4 + 0.01
    assert sorter.predict(best_and_worst).tolist() == [2, 0]


def test_the_stated_accuracy_is_the_mean_over_the_deals_and_varies_less_than_one():
    examples = as_examples(*table(16, 3, noise=0.12))
    seeded = [Settings("linear", random_state=seed) for seed in range(8)]
    deals = [
        [Quality.over(validation_rounds(examples, each, deal=deal)).accuracy for deal in range(7)] for each in seeded
    ]
    quality = measure_quality(examples, seeded[0])
    assert (quality.n_deals, quality.n_examples, quality.accuracy) == (7, 16, pytest.approx(np.mean(deals[0])))
    assert np.trace(quality.confusion) / 16 == pytest.approx(quality.accuracy)
    assert abs(deals[0][quality.typical_deal] - quality.accuracy) == pytest.approx(
        np.abs(np.array(deals[0]) - quality.accuracy).min()
    )
    assert np.mean(deals, axis=1).std() < np.std(deals) / 2


@pytest.mark.parametrize("seed", range(12))
def test_a_category_may_stand_beside_stated_weights_and_cut_offs(seed):
    random = np.random.default_rng(seed)
    scores, labels = table(9, 3, seed=seed)
    scores = np.column_stack([scores, random.integers(3, size=9)])
    sorter = ValueSorter(
        directions=["max"] * 3 + ["category"], stated_weights=[5, 3, 2, 0], cut_offs={1: 0.4, 2: 0.6}, classes=[0, 1, 2]
    )
    weights = sorter.fit(scores, labels).weights_
    assert weights.sum() == pytest.approx(1) and weights[0] > weights[3]


@pytest.mark.parametrize("argument", ["cut_offs", "criterion_groups"])
def test_a_list_in_place_of_a_dictionary_is_refused_by_name(argument):
    with pytest.raises(InputError, match=f"{argument} must be a dictionary"):
        ValueSorter(stated_weights=[5, 3, 2], **{argument: [0.4, 0.6]}).fit(*table(9, 3))
