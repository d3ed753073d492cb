"""Several rows for one alternative. The truth is mostly the same table with one row for each."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from scipy.stats import binom, binomtest
from sklearn import config_context
from sklearn.model_selection import GridSearchCV, GroupKFold
from sklearn.pipeline import make_pipeline

from benchmarks.honesty import claims
from benchmarks.synthetic import monotone_table, peaked_table, random_classes, random_panel, rated_panel
from mcda_core import InputError, Settings, learn
from mcda_core.engine.folds import sample_rows
from mcda_core.engine.selection.directions import class_order, effects_of_levels, leanings
from mcda_core.engine.validation import Quality, validation_rounds
from mcda_core.engine.validation.rounds import validation_folds
from mcda_core.files.reading import ReadOptions, read_table
from mcda_core.problem import KnockOut
from tests.engine.synthetic import copied, fixed, table

LINES = Settings(marginal="linear", c1=1e-3, sharpen=False)


def uneven(problem):
    """One to five copies of each row."""
    return copied(problem, 1 + np.arange(len(problem)) % 5)


def named(*names):
    return replace(monotone_table(0, 12, True).take(np.arange(len(names))), names=names)


def test_names_that_differ_only_in_spelling_are_one_alternative():
    examples = named("Acme Ltd.", "Bolt", " ACME  ltd", "", "", "Cog").examples
    assert examples.alternatives.of_row.tolist() == [0, 1, 0, 2, 3, 4]
    assert examples.shared_weights.tolist() == [0.5, 1, 0.5, 1, 1, 1]


def test_a_name_that_repeats_only_outside_the_examples_changes_nothing():
    plain, twice = (named(*names).with_exclusion(3) for names in ("ABCD", "ABCA"))
    assert twice.examples.groups is None
    assert twice.evidence_key == plain.evidence_key


def test_the_digest_goes_by_which_rows_belong_together_and_not_by_their_numbers():
    keys = [named(*names).evidence_key for names in ("ABAB", "YXYX", "AABB", "ABCD")]
    assert keys[0] == keys[1] and len(set(keys)) == 3
    assert replace(named(*"ABCD").examples, groups=np.array([9, 2, 9, 2])).digest == keys[0]


@pytest.mark.parametrize("knock_outs", [(), (KnockOut("Score V", "<", 30, 1),)])
def test_no_alternative_is_on_both_sides_of_a_round(knock_outs):
    problem = replace(rated_panel(0, 40, 0.3, uneven=True)[0], knock_outs=knock_outs).evidence()
    name_of = {scores.tobytes(): name for scores, name in zip(problem.scores, problem.names, strict=True)}
    tested_rows = []
    for each in validation_rounds(problem.examples, LINES):
        learned, tested = ([name_of[row.tobytes()] for row in side.raw_scores] for side in (each.training, each.tested))
        assert not set(learned) & set(tested)
        tested_rows += tested
    assert problem.is_explained.any() == bool(knock_outs)
    assert sorted(tested_rows) == sorted(problem.names)
    quality = learn(problem, LINES).quality
    assert (quality.n_examples, quality.n_alternatives) == (len(problem), 40)


@pytest.mark.parametrize("most", [25, 100])
def test_a_sample_keeps_as_many_alternatives_as_it_can(most):
    problem = copied(monotone_table(0, 40, True), [200] + [3] * 39)
    rows = sample_rows(problem.examples, most, seed=0)
    sizes = np.unique(np.array(problem.names)[rows], return_counts=True)[1]
    assert most <= len(rows) <= most + 3
    assert len(sizes) >= min(most, 40) and sizes.max() <= 4


@pytest.mark.parametrize(
    ("problem", "settings"),
    [
        (monotone_table(0, 40, stated=False), Settings()),
        (random_classes(0, 30, 3, "all kinds", "valued", balanced=False), Settings()),
        (monotone_table(1, 20, stated=True), Settings("linear", "consistency")),
    ],
)
@pytest.mark.usefixtures("same_rounds")
def test_four_copies_of_each_row_leave_the_claim_and_the_credibilities_as_they_were(problem, settings):
    once, fourfold = learn(problem, settings), learn(copied(problem, 4), settings)
    assert (fourfold.quality.n_examples, fourfold.quality.n_alternatives) == (4 * len(problem), len(problem))
    assert fourfold.quality.accuracy == pytest.approx(once.quality.accuracy, abs=0.051)
    assert fourfold.quality.accuracy_range == pytest.approx(once.quality.accuracy_range, abs=0.051)
    assert fourfold.quality.evidence == once.quality.evidence
    assert fourfold.model.settings.c1 == pytest.approx(once.model.settings.c1)
    assert fourfold.model.credibilities(problem.scores) == pytest.approx(
        once.model.credibilities(problem.scores), abs=0.02
    )


@pytest.mark.usefixtures("same_rounds")
def test_an_alternative_with_more_rows_has_no_more_say():
    problem = monotone_table(2, 45, stated=False)
    once, many = (learn(each).prioritize(["Poor"]) for each in (problem, uneven(problem)))
    assert many.learned.credibilities(problem.scores) == pytest.approx(
        once.learned.credibilities(problem.scores), abs=1e-4
    )
    for measure in ("accuracy", "baseline_accuracy", "class_error", "log_loss", "kendall_tau", "luck"):
        assert getattr(many.quality, measure) == pytest.approx(getattr(once.quality, measure), rel=1e-3)
    assert [each.n_examples for each in many.quality.reliability] == [12, 11, 11, 11]
    typical = validation_rounds(problem.examples, Settings(), deal=once.quality.typical_deal)
    assert many.adjustment.before.accuracy == pytest.approx(Quality.over(typical).accuracy)
    assert many.adjustment.before.accuracy - many.adjustment.after.accuracy <= 0.05


@pytest.mark.parametrize(
    "problem", [peaked_table(0, 40, "pH")[0].evidence(), random_classes(1, 40, 3, "text", "tags", balanced=False)]
)
def test_copies_are_no_evidence_for_a_direction_a_peak_or_an_order(problem):
    once, many = problem.examples, uneven(problem).examples
    assert leanings(many).peaks == pytest.approx(leanings(once).peaks)
    assert leanings(many).links.alone == pytest.approx(leanings(once).links.alone)
    assert leanings(many).links.jointly == pytest.approx(leanings(once).links.jointly)
    assert class_order(many).tolist() == class_order(once).tolist()
    for index, effects in effects_of_levels(once).items():
        assert effects_of_levels(many)[index] == pytest.approx(effects)


def test_the_interval_and_the_chance_of_luck_count_alternatives():
    """Of twelve alternatives with two rows each, nine are all right, one is half right, and two are wrong."""
    given = np.repeat(np.eye(2)[np.arange(12) % 2], 2, axis=0)
    quality = Quality.of(given, np.vstack([given[:19], 1 - given[19:]]), np.ones(24), np.arange(24) // 2)
    assert quality.accuracy == pytest.approx(9.5 / 12)
    assert quality.luck == pytest.approx(binom.sf(8, 12, 0.5))
    nine, ten = (np.array(binomtest(right, 12).proportion_ci(method="wilson")) for right in (9, 10))
    assert (nine < quality.accuracy_range).all() and (quality.accuracy_range < ten).all()
    assert quality.evidence == "weak"


def test_random_classes_get_no_claim():
    found = claims(random_panel(seed, 24, 3, balanced=seed % 2) for seed in range(16))
    assert abs(found["claim less chance"]) < 0.06
    assert found["clearly"] <= 1 / 16


def test_four_quarters_of_nine_banks_are_too_few_to_test():
    path = Path(__file__).parent.parent / "cases" / "panel.csv"
    problem = read_table(path, options=ReadOptions(names_column="Bank")).problem
    fit = learn(problem)
    assert fit.quality is None
    assert fit.model.notes[0].startswith("36 rows of 9 alternatives are too few to validate")
    assert len(fit.model.assign(problem.scores)) == 36


@pytest.mark.parametrize("objective", ["likelihood", "consistency"])
def test_the_rows_of_a_single_alternative_can_be_learned_from(objective):
    problem = monotone_table(0, 30, stated=False)
    fit = learn(replace(problem, names=("Acme",) * 30), Settings(objective=objective))
    assert fit.quality is None
    assert fit.model.credibilities(problem.scores).sum(axis=1) == pytest.approx(1)


X, Y = (np.repeat(each, 3, axis=0) for each in table(30, q=3))
FIRMS = np.arange(90) // 3
LABELS = {
    "numbers": FIRMS,
    "tuples": [("firm", each) for each in FIRMS],
    "mixed": [int(each) if each % 2 else str(each + 1) for each in FIRMS],
    "pandas": pd.Series(FIRMS.astype(str), index=FIRMS[::-1], dtype="category"),
    "one column": pd.DataFrame({"firm": FIRMS}),
    "polars": pl.Series(FIRMS.astype(str)),
    "arrow": pa.array(FIRMS),
}


@pytest.mark.usefixtures("same_rounds")
@pytest.mark.parametrize("groups", LABELS.values(), ids=LABELS)
def test_the_sorter_takes_any_labels_as_groups(groups):
    grouped, once = fixed().fit(X, Y, groups=groups), fixed().fit(X[::3], Y[::3])
    assert grouped.predict_proba(X) == pytest.approx(once.predict_proba(X), abs=1e-4)
    assert grouped.cross_validate().accuracy_range == pytest.approx(once.cross_validate().accuracy_range)


def test_the_sorters_priorities_hold_back_whole_alternatives():
    grouped, once = fixed().fit(X, Y, groups=FIRMS), fixed().fit(X[::3], Y[::3])
    found, expected = (each.prioritize([0]).adjustment_ for each in (grouped, once))
    assert found.extent == expected.extent
    assert np.array_equal(found.after.confusion, 3 * np.array(expected.after.confusion))


@pytest.mark.parametrize("groups", [range(90), [None] * 90, np.full(90, np.nan)])
def test_labels_that_join_no_rows_change_nothing(groups):
    assert np.array_equal(fixed().fit(X, Y, groups=groups).predict_proba(X), fixed().fit(X, Y).predict_proba(X))


def test_rows_of_no_weight_leave_with_their_labels():
    assert fixed().fit(X, Y, sample_weight=FIRMS >= 5, groups=FIRMS).cross_validate().n_alternatives == 25


@pytest.mark.parametrize("groups", [FIRMS[1:], [1, 2], "firm", 3, X, [[1]] * 90])
def test_groups_that_are_not_one_label_a_row_are_refused(groups):
    with pytest.raises(InputError, match="groups must have one label for each of the 90 rows"):
        fixed().fit(X, Y, groups=groups)


def test_scikit_learns_tools_can_pass_groups_on():
    assert make_pipeline(fixed()).fit(X, Y, valuesorter__groups=FIRMS)[-1].cross_validate().n_alternatives == 30
    with config_context(enable_metadata_routing=True):
        search = GridSearchCV(fixed().set_fit_request(groups=True), {"c1": [1e-3]}, cv=GroupKFold(2))
        assert search.fit(X, Y, groups=FIRMS).best_estimator_.cross_validate().n_alternatives == 30


@pytest.mark.parametrize(("n_alternatives", "n_rounds"), [(12, 5), (24, 8), (60, 15), (200, 5)])
def test_a_small_panel_gets_as_many_rounds_as_can_each_hold_back_one_of_every_class(n_alternatives, n_rounds):
    examples = random_panel(0, n_alternatives, 3, True, "Firm").examples
    assert len(validation_folds(examples, Settings())) == n_rounds


def test_with_their_own_rounds_copies_leave_the_claim_as_it_was_on_average():
    tables = [monotone_table(seed, 40, stated=False) for seed in range(16)]
    gains = [learn(copied(each, 4), LINES).quality.accuracy - learn(each, LINES).quality.accuracy for each in tables]
    assert abs(np.mean(gains)) < 0.03
