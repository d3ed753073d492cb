"""Small seeded forms of benchmarks/honesty.py, and the reasons why its figures hold."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.stats import binom

from benchmarks.honesty import claims, false_alarms, overstatement, sureness
from benchmarks.real_data import Table
from benchmarks.synthetic import as_problem, monotone_table, random_classes
from mcda_core import Settings, learn
from mcda_core.baselines import compare
from mcda_core.baselines.methods import RivalMethod, Variant
from mcda_core.engine.validation import Quality, validation_rounds
from mcda_core.files.project_file import project_bytes, read_project
from mcda_core.files.reading import read_table
from mcda_core.files.workbook import results_workbook
from mcda_core.insight import find_surprises, resample
from mcda_core.project import Project
from mcda_core.workspace import edits
from tests.engine.synthetic import table

LINES = Settings(marginal="linear", c1=1e-3, sharpen=False)


@pytest.mark.parametrize(("columns", "given"), [("numbers", "valued"), ("text", "crisp"), ("all kinds", "tags")])
def test_random_classes_get_no_claim(columns, given, request):
    if columns != "numbers":
        request.getfixturevalue("one_deal")  # The other kinds are slow, and the deals know nothing of kinds.
    found = claims(random_classes(seed, 30, 3, columns, given, balanced=seed % 2) for seed in range(16))
    assert abs(found["claim less chance"]) < 0.06
    assert found["clearly"] <= 1 / 16


@pytest.mark.parametrize(("columns", "given"), [("numbers", "crisp"), ("all kinds", "tags")])
def test_a_round_knows_nothing_of_the_examples_that_it_tests(columns, given):
    """Its model must be the one that a user would get who uploaded its training rows alone."""
    problem = random_classes(3, 40, 3, columns, given, balanced=True)
    for each in validation_rounds(problem.examples, Settings()):
        training = problem.take(np.setdiff1d(np.arange(40), each.rows))
        frame = {
            criterion.name + " (peak)" * (not criterion.guessed and criterion.direction == "peak"): [
                criterion.show(score) if criterion.levels else score for score in column
            ]
            for criterion, column in zip(training.criteria, training.scores.T, strict=True)
        }
        labels = np.array(training.classes)[training.credibilities.argmax(axis=1)]
        alone = as_problem(pd.DataFrame(frame | {"class": labels}))
        assert tuple(np.array(problem.classes)[each.order]) == alone.classes
        assert each.model.weights == pytest.approx(learn(alone).model.weights, abs=0.01)


def lucky_noise():
    """Random classes, in which the reader happens to see that less is better on two criteria."""
    tables = (random_classes(seed, 40, 2, "numbers", "crisp", balanced=True) for seed in range(200))
    return next(each for each in tables if each.examples.directions.count("min") >= 2)


def test_confirming_a_guess_saving_it_or_downloading_it_is_no_new_evidence():
    problem = lucky_noise()
    confirmed, fit = edits.confirmed(problem), learn(problem, LINES)
    project = Project("Noise", confirmed, LINES, fit)
    assert not project.is_outdated
    for again in (
        confirmed,
        read_project(project_bytes(project)).problem,
        read_table(results_workbook(project)).problem,
    ):
        assert not any(criterion.suggested for criterion in again.criteria)
        assert learn(again, LINES).quality.log_loss == pytest.approx(fit.quality.log_loss)
    stated = replace(problem, criteria=tuple(replace(each, guessed=False) for each in problem.criteria))
    assert learn(stated, LINES).quality.log_loss < fit.quality.log_loss


def test_a_guess_that_the_examples_have_overtaken_is_tested_as_it_stands():
    problem = monotone_table(0, 80, stated=False)
    turned = tuple(replace(each, direction="min" if each.direction == "max" else "max") for each in problem.criteria)
    assert learn(problem, LINES).quality.accuracy > 0.7
    assert learn(replace(problem, criteria=turned), LINES).quality.accuracy < 0.5


def test_compare_resampling_and_surprises_guess_again_too(one_deal):
    problem = lucky_noise()
    stated = replace(problem, criteria=tuple(replace(each, guessed=False) for each in problem.criteria))
    methods = [Variant("Lines", LINES), RivalMethod("equal_weights")]
    fair, kind = (
        {each.method: each.quality for each in compare(table, methods=methods).entries} for table in (problem, stated)
    )
    # The models of a test are fitted to fewer decimals than Compare's.
    assert fair[methods[0]].log_loss == pytest.approx(learn(problem, LINES).quality.log_loss, abs=5e-3)
    assert all((fair[method].confusion != kind[method].confusion).any() for method in methods)

    def directions(table):
        models = resample(learn(table, LINES), 20).models
        return {tuple(each.start < each.end for each in model.basis.marginals) for model in models}

    assert len(directions(stated)) == 1 < len(directions(problem))
    assert find_surprises(learn(problem, LINES), problem) != find_surprises(learn(stated, LINES), stated)


@pytest.mark.parametrize(("right", "evidence"), [(15, "sound"), (11, "sound"), (8, "weak"), (5, "none")])
def test_the_verdict_is_a_binomial_test_against_guessing(right, evidence):
    given = np.eye(3)[np.arange(15) % 3]
    quality = Quality.of(given, np.vstack([given[:right], np.roll(given[right:], 1, axis=1)]), np.full(15, 4))
    assert quality.luck == pytest.approx(binom.sf(right - 1, 15, 1 / 3))
    assert (quality.evidence, quality.confusion.sum()) == (evidence, 15)


def test_stated_against_observed_worked_by_hand():
    sure = np.repeat([0.6, 0.9], 10)
    given = np.eye(2)[[1] * 5 + [0] * 5 + [1] * 8 + [0] * 2]
    groups = Quality.of(given, np.column_stack([1 - sure, sure]), np.ones(20)).reliability
    assert [(each.n_examples, round(each.stated, 9), each.observed) for each in groups] == [
        (10, 0.6, 0.5),
        (10, 0.9, 0.8),
    ]


def noisy_tables():
    scores, labels = table(400, q=3, noise=0.12)
    return Table(scores, np.eye(3)[labels], np.ones(400))


def test_credibilities_from_fifteen_examples_come_true():
    assert abs(sureness(noisy_tables().splits(60, 15))["gap"]) < 0.05


def test_the_stated_accuracy_holds_on_new_rows():
    assert np.mean([overstatement(*pair) for pair in noisy_tables().splits(30, 20)]) < 0.02


def test_clean_tables_get_no_warning(one_deal):
    assert false_alarms(monotone_table(seed, 40, stated=True) for seed in range(15)).sum() == 0
