import pickle

import numpy as np
import pandas as pd
import pytest
from sklearn.model_selection import cross_val_score
from sklearn.utils.estimator_checks import check_estimator

from mcda_core import InputError, ValueSorter
from mcda_core.problem.credibilities import crisp, spread
from tests.engine.synthetic import OBJECTIVES, TYPES, fixed, table

NAMES = ["Poor", "Fair", "Good", "Best"]


@pytest.mark.filterwarnings("ignore")
def test_it_passes_scikit_learns_own_checks():
    results = check_estimator(fixed(segments=2, c1=0.01), on_fail=None)
    assert [result["check_name"] for result in results if result["status"] == "failed"] == []
    assert cross_val_score(fixed(), *table(), cv=3).mean() > 0.6


@pytest.mark.filterwarnings("ignore")
def test_by_default_it_fails_only_the_check_that_takes_weights_for_copies():
    results = check_estimator(ValueSorter(), on_fail=None)
    failed = [result["check_name"] for result in results if result["status"] == "failed"]
    assert failed == ["check_sample_weight_equivalence_on_dense_data"]


def test_weights_differ_from_copies_only_in_the_prior_and_the_settings_that_are_chosen():
    X, y = table(40)
    times = np.random.default_rng(0).integers(0, 5, 40)
    weighted = ValueSorter(prior="none").fit(X, y, sample_weight=times)
    chosen = {name: getattr(weighted.settings_, name) for name in ("marginal", "segments", "knots", "c1", "c2")}
    copies = ValueSorter(**chosen, sharpen=weighted.settings_.sharpen, prior="none")
    copies.fit(X.repeat(times, axis=0), y.repeat(times))
    assert copies.predict_proba(X) == pytest.approx(weighted.predict_proba(X), abs=1e-6)


@pytest.mark.parametrize("marginal", TYPES)
@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("assignment", ["calibrated", "gamma"])
def test_every_variant_is_a_monotone_additive_sorter(marginal, objective, assignment):
    X, y = table(60)
    model = fixed(marginal, objective, assignment=assignment).fit(X, spread(crisp(y, 4), 0.1))
    new = np.random.default_rng(1).uniform(-0.2, 1.2, (300, 3))
    values, credibilities, classes = model.value(new), model.predict_proba(new), model.predict(new)
    assert model.score(X, y) >= (0.7 if objective == "likelihood" else 0.5)
    assert model.value([X.min(axis=0), X.max(axis=0)]) == pytest.approx([0, 1])
    assert model.marginal_values([X.max(axis=0)])[0] == pytest.approx(model.weights_)
    assert (model.value(new + 0.05) >= values - 1e-12).all()
    assert np.allclose(credibilities.sum(axis=1), 1)
    assert (classes == credibilities.argmax(axis=1)).all()
    assert (classes == np.searchsorted(model.thresholds_, values, side="right")).all()
    assert (model.outside_range(new) == ((new < X.min(axis=0)) | (new > X.max(axis=0)))).all()


@pytest.mark.parametrize("marginal", TYPES)
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_units_and_directions_never_change_a_result(marginal, objective):
    X, y = table(50)
    turned = X * [1e6, -1e-4, 1] + [5, 0, -40]
    expected = fixed(marginal, objective).fit(X, y).value(X)
    model = fixed(marginal, objective, directions=["max", "min", "max"]).fit(turned, y)
    assert model.value(turned) == pytest.approx(expected, abs=1e-4)


def test_labels_a_matrix_and_percentages_teach_the_same():
    X, y = table()
    expected = fixed().fit(X, y).predict_proba(X)
    named = fixed(classes=NAMES).fit(X, np.array(NAMES)[y])
    assert named.predict(X).tolist() == [NAMES[index] for index in expected.argmax(axis=1)]
    assert fixed().fit(X, 100 * crisp(y, 4)).predict_proba(X) == pytest.approx(expected)
    assert fixed().fit(X, pd.Series(pd.Categorical.from_codes(y, NAMES, ordered=True))).classes_.tolist() == NAMES


def test_an_alphabetical_class_order_is_pointed_out():
    X, y = table()
    assert "['A', 'B', 'C', 'D']" in fixed().fit(X, np.array(list("ABCD"))[y]).notes_[-1]
    with pytest.warns(UserWarning, match="fit far better"):
        note = fixed().fit(X, np.array(NAMES)[y]).notes_[-1]
    assert f"as {sorted(NAMES)}, but the examples fit far better as {NAMES}" in note


def test_vote_counts_weights_and_repeated_rows_teach_the_same():
    X, y = table(30)
    counts = np.array(
        [np.random.default_rng(row).multinomial(2 + row % 5, p) for row, p in enumerate(spread(crisp(y, 4), 0.3))]
    )
    rows, classes = (np.repeat(index, counts[counts > 0]) for index in np.nonzero(counts))
    expected = fixed().fit(X[rows], classes).predict_proba(X)
    totals = counts.sum(axis=1)
    assert fixed().fit(X, counts).predict_proba(X) == pytest.approx(expected, abs=1e-6)
    assert fixed().fit(X, counts / totals[:, None], totals).predict_proba(X) == pytest.approx(expected, abs=1e-6)


def test_columns_are_matched_by_name_and_a_pickle_predicts_the_same():
    X, y = table()
    frame = pd.DataFrame(X * [1, -1, 1], columns=["quality", "price", "speed"])
    model = pickle.loads(pickle.dumps(fixed(directions={"price": "min"}).fit(frame, y)))
    assert model.value(frame[["speed", "quality", "price"]]) == pytest.approx(fixed().fit(X, y).value(X))
    with pytest.raises(InputError, match="must have the columns"):
        model.predict(frame.rename(columns={"price": "cost"}))


def test_a_model_does_not_change_with_the_arrays_it_was_given():
    X, y = table()
    model = fixed().fit(X, y)
    probe, expected = X.copy(), model.prioritize([0]).value(X)
    X[:] = 0
    assert (model.prioritize([0]).value(probe) == expected).all()


SCORES = np.array([[1.0, 2], [2, 3], [3, 1]])


@pytest.mark.parametrize(
    ("parameters", "X", "y", "message"),
    [
        ({"marginal": "cubic"}, SCORES, [0, 1, 1], "marginal must be one of .*'cubic'"),
        ({"solver": "admm"}, SCORES, [0, 1, 1], 'for the objective "consistency"'),
        ({"segments": 0}, SCORES, [0, 1, 1], "segments must be a whole number"),
        ({"c1": -1}, SCORES, [0, 1, 1], "c1 must be a number"),
        ({"directions": ["max"]}, SCORES, [0, 1, 1], "each of the 2 criteria"),
        ({"directions": ["max", "up"]}, SCORES, [0, 1, 1], '"x1" must be "max" or "min"'),
        ({"classes": ["a", "b"]}, SCORES, ["a", "b", "c"], "Row 2 of y .*found 'c'"),
        ({"classes": ["a", "b", "c"]}, SCORES, [[1, 0], [0, 1], [0, 1]], "2 columns, but classes lists 3"),
        ({}, [[1, 2], [2, np.nan], [3, 1]], [0, 1, 1], "row 1, column 1 of X is missing"),
        ({}, pd.DataFrame({"a": [1, 2], "name": ["x", "y"]}), [0, 1], 'Column "name" of X is not numeric'),
        ({}, SCORES, [0, 1], "each of the 3 rows of X"),
        ({}, SCORES, [0, None, 1], "Row 1 of y"),
        ({}, SCORES, [1, 1, 1], 'all are in "1"'),
        ({}, SCORES, [[1, 0], [0.7, 0.7], [0, 1]], "Row 1 of y must be shares that sum to 1"),
        ({}, SCORES, [[1, 0], [0, 0], [0, 1]], "Row 1 of y .*not all 0"),
        ({}, SCORES, [[1.2, -0.2], [0, 1], [0, 1]], "Row 0 of y .*0 or more"),
        ({}, np.ones((3, 2)), [0, 1, 1], "same scores"),
    ],
)
def test_bad_input_is_refused_with_its_place(parameters, X, y, message):
    with pytest.raises(InputError, match=message):
        ValueSorter(**parameters).fit(X, y)


def test_a_message_about_one_criterion_counts_it_as_one():
    with pytest.raises(InputError, match="an entry for the one criterion;"):
        ValueSorter(directions=["max", "min"]).fit([[1], [2], [3], [4]], [0, 0, 1, 1])
