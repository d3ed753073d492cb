"""The answers about a fit count alternatives, so copies of a row under its name leave them as they were."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from benchmarks.synthetic import random_classes
from mcda_core import InputError, Results, learn
from mcda_core.baselines import compare
from mcda_core.baselines.methods import RivalMethod, Variant, Yardstick
from mcda_core.decision import offer_knock_outs
from mcda_core.files.reading import read_table
from mcda_core.files.summaries import quality_table
from mcda_core.insight import find_cautions, find_surprises, next_questions, resample, sentences, statement_costs
from mcda_core.statements import WeightBound
from mcda_core.ui.model.quality import verdict
from tests.decision.panels import examples
from tests.engine.synthetic import copied
from tests.insight.tables import fixed, panel

ONCE = panel(24, 24, noise=0.1)
FOURFOLD = copied(ONCE, 4)


def test_resampling_draws_whole_alternatives():
    once, fourfold = (resample(learn(each, fixed()), 8) for each in (ONCE, FOURFOLD))
    assert fourfold.n_examples == 24
    assert fourfold.weight_band == pytest.approx(once.weight_band, abs=1e-3)


def test_the_copies_of_a_misplaced_example_do_not_vouch_for_each_other():
    odd = ONCE.with_assignment(int(ONCE.credibilities[:, 2].argmax()), [1, 0, 0])
    once, fourfold = (find_surprises(learn(each, fixed()), each) for each in (odd, copied(odd, 4)))
    assert once
    expected = {4 * each.row + copy: each.plausibility for each in once for copy in range(4)}
    assert {each.row: each.plausibility for each in fourfold} == pytest.approx(expected, abs=1e-3)


@pytest.mark.usefixtures("same_rounds")
def test_the_cost_of_a_statement_counts_alternatives():
    settings = fixed(statements=[WeightBound("Price", 0.6)])
    once, many = (statement_costs(learn(each, settings)) for each in (ONCE, copied(ONCE, 1 + np.arange(24) % 5)))
    assert many.held_out == pytest.approx(once.held_out)
    assert many.with_all.accuracy == pytest.approx(once.with_all.accuracy)


def test_many_rows_of_few_alternatives_are_too_few_to_resample_or_compare():
    few = copied(panel(8, 8), 4)
    with pytest.raises(InputError, match="at least 10 alternatives; found 8"):
        resample(learn(few, fixed()))
    with pytest.raises(InputError, match="at least 10 alternatives; found 32 rows of 8 alternatives"):
        compare(few)


@pytest.mark.usefixtures("same_rounds")
def test_copies_do_not_make_a_lead_clear():
    methods = [Variant("Lines", fixed()), RivalMethod("equal_weights")]
    once, tenfold = (compare(each, methods=methods) for each in (ONCE, copied(ONCE, 10)))
    for method in methods:
        assert tenfold.entry_for(method).fold_accuracies == pytest.approx(once.entry_for(method).fold_accuracies)
    first = tenfold.entries[0]
    for n_alternatives, clear in ((6, False), (7, True)):  # The lead is √n standard errors, and 2.5 are needed.
        behind = np.isin(first.groups, np.unique(first.groups)[:n_alternatives])
        assert tenfold.clearly_beats(replace(first, hits=np.ones(240, bool)), replace(first, hits=~behind)) == clear
    assert "240 rows of 24 alternatives" in " ".join(tenfold.notes)


def test_boosting_cannot_score_by_recognising_an_alternative():
    problem = copied(random_classes(0, 30, 3, "numbers", "crisp", balanced=True), 4)
    assert compare(problem, methods=[Yardstick()]).entries[0].quality.accuracy < 0.55


def test_an_outlier_cannot_hide_behind_its_own_other_rows():
    once = read_table(Path(__file__).parent.parent / "cases" / "outlier_weight.csv").problem
    for table, words in ((once, "with that example"), (copied(once, 4), "with the 4 rows of that alternative")):
        (caution,) = [each for each in find_cautions(learn(table), table) if each.topic == "outlier"]
        assert words in caution.text


def test_a_knock_out_is_offered_on_the_evidence_of_alternatives():
    def with_cliff(count):
        table = examples(count=count)
        return table.with_assignment(np.flatnonzero(table.scores[:, 1] < 15), [1, 0, 0])

    tenfold = copied(with_cliff(20), 10)
    assert not offer_knock_outs(tenfold)
    assert offer_knock_outs(replace(tenfold, names=tenfold.labels))
    (once,), (threefold,) = offer_knock_outs(with_cliff(300)), offer_knock_outs(copied(with_cliff(300), 3))
    assert (threefold.rule, threefold.n_examples) == (once.rule, 3 * once.n_examples)


def test_the_next_questions_are_about_different_alternatives():
    problem = panel(20, 10)
    once, fourfold = next_questions(problem), next_questions(copied(problem, 4))
    assert len(fourfold) == 40
    assert [each.row // 4 for each in fourfold[:3]] == [each.row for each in once[:3]]
    assert fourfold[0].information == pytest.approx(once[0].information, rel=0.1)


def test_another_row_of_an_example_is_a_less_useful_question():
    problem = panel(20, 10)
    best = next_questions(problem)[0]
    names = tuple(problem.names[0] if row == best.row else name for row, name in enumerate(problem.names))
    worth = {each.row: each.information for each in next_questions(replace(problem, names=names))}
    assert worth[best.row] == pytest.approx(best.information / 2)


def test_sentences_on_quality_say_when_rows_repeat():
    for problem in (ONCE, FOURFOLD):
        fit = learn(problem, fixed())
        texts = (
            sentences.quality_verdict(fit),
            sentences.testing_method(fit.quality),
            sentences.outcome(Results(fit, problem)),
            quality_table(fit.quality).rows[0][2],
            verdict(fit),
        )
        assert all(("96 rows of 24 alternatives" in text) == (problem is FOURFOLD) for text in texts)


def test_a_saved_test_that_counted_rows_is_called_too_kind():
    fit = learn(FOURFOLD, fixed())
    earlier = replace(fit, quality=replace(fit.quality, n_alternatives=None))
    assert "too kind" in verdict(earlier) and "too kind" not in verdict(fit)
