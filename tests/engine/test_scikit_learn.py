"""ValueSorter inside scikit-learn's own tools, and on the tables that people hand it."""

import warnings

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from sklearn.calibration import CalibratedClassifierCV
from sklearn.ensemble import AdaBoostClassifier, BaggingClassifier, StackingClassifier, VotingClassifier
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import GridSearchCV, KFold, cross_val_predict, cross_val_score
from sklearn.multiclass import OneVsOneClassifier
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

from mcda_core import Best, InputError, ValueSorter
from tests.engine.synthetic import fixed, table

NAMES = ["Poor", "Fair", "Good"]
X, NUMBERS = table(150, q=3)
LABELS = np.array(NAMES)[NUMBERS]
ORDERED = pd.Series(pd.Categorical.from_codes(NUMBERS, NAMES, ordered=True))
FOLDS = KFold(3)
IN_SORTED_ORDER = [1, 2, 0]


def named(**changes):
    return fixed(classes=NAMES, class_order="sorted", **changes)


@pytest.mark.parametrize("scoring", ["neg_log_loss", "roc_auc_ovr", "accuracy", "f1_macro"])
def test_scorers_give_the_same_for_names_as_for_numbers(scoring):
    expected = cross_val_score(fixed(), X, NUMBERS, scoring=scoring, cv=FOLDS)
    assert cross_val_score(named(), X, LABELS, scoring=scoring, cv=FOLDS) == pytest.approx(expected)


def test_a_grid_search_picks_the_same():
    grid = {"c1": [1e-5, 1e-3, 1]}
    found, expected = (
        GridSearchCV(model, grid, scoring="neg_log_loss", cv=FOLDS).fit(X, y)
        for model, y in ((named(), LABELS), (fixed(), NUMBERS))
    )
    assert (found.best_params_, found.best_score_) == (expected.best_params_, pytest.approx(expected.best_score_))


def test_cross_val_predict_lists_the_credibilities_in_sorted_order():
    expected = cross_val_predict(fixed(), X, NUMBERS, method="predict_proba", cv=FOLDS)[:, IN_SORTED_ORDER]
    assert cross_val_predict(named(), X, LABELS, method="predict_proba", cv=FOLDS) == pytest.approx(expected)


ENSEMBLES = {
    "voting": lambda model: VotingClassifier([("sorter", model), ("logit", LogisticRegression())], voting="soft"),
    "bagging": lambda model: BaggingClassifier(model, 4, random_state=0),
    "calibration": lambda model: CalibratedClassifierCV(model, cv=FOLDS),
    "calibration-of-one": lambda model: CalibratedClassifierCV(model, cv=FOLDS, ensemble=False),
    "stacking": lambda model: StackingClassifier([("sorter", model)], cv=FOLDS),
    "boosting": lambda model: AdaBoostClassifier(model, n_estimators=3, random_state=0),
}


@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize("wrap", ENSEMBLES.values(), ids=ENSEMBLES)
def test_ensembles_give_the_same_for_names_as_for_numbers(wrap):
    found, expected = wrap(named()).fit(X, LABELS), wrap(fixed()).fit(X, NUMBERS)
    assert found.predict_proba(X) == pytest.approx(expected.predict_proba(X)[:, IN_SORTED_ORDER], abs=1e-3)
    assert (found.predict(X) == LABELS).mean() > 0.75


@pytest.mark.parametrize(
    "use",
    [
        lambda model: cross_val_score(model, X, LABELS, scoring="neg_log_loss", error_score="raise"),
        lambda model: cross_val_predict(model, X, LABELS, method="predict_proba"),
        *(lambda model, wrap=wrap: wrap(model).fit(X, LABELS).predict_proba(X) for wrap in ENSEMBLES.values()),
    ],
)
def test_in_the_default_order_such_use_warns_or_is_refused(use):
    with warnings.catch_warnings():
        warnings.simplefilter("error", UserWarning)
        with pytest.raises((UserWarning, InputError), match='class_order="sorted"'):
            use(fixed(classes=NAMES))


@pytest.mark.filterwarnings("error")
def test_plain_use_keeps_the_order_from_worst_to_best_and_is_quiet():
    plain, in_order = fixed(classes=NAMES).fit(X, LABELS), named().fit(X, LABELS)
    assert (plain.classes_.tolist(), in_order.classes_.tolist()) == (NAMES, sorted(NAMES))
    assert in_order.predict_proba(X) == pytest.approx(plain.predict_proba(X)[:, IN_SORTED_ORDER])
    assert in_order.score(X, np.eye(3)[NUMBERS][:, IN_SORTED_ORDER]) == plain.score(X, LABELS)
    assert (in_order.prioritize(["Fair"]).predict(X) == plain.prioritize(["Fair"]).predict(X)).all()
    make_pipeline(StandardScaler(), fixed(classes=NAMES)).fit(X, LABELS).predict_proba(X)


def most_credible(credibilities):
    return np.array(sorted(NAMES))[credibilities.argmax(axis=1)]


USES = {
    **{
        name: lambda model, X, y, wrap=wrap: most_credible(wrap(model).fit(X, y).predict_proba(X))
        for name, wrap in ENSEMBLES.items()
    },
    "one-against-one": lambda model, X, y: OneVsOneClassifier(model).fit(X, y).predict(X),
    "held-out": lambda model, X, y: most_credible(cross_val_predict(model, X, y, method="predict_proba", cv=FOLDS)),
}


@pytest.mark.parametrize("rows", [18, 150])
@pytest.mark.parametrize("class_order", ["worst_first", "sorted"])
@pytest.mark.parametrize("use", [name for name in USES if name != "calibration"])
def test_a_tool_that_loses_the_order_of_a_categorical_is_never_silent(use, class_order, rows):
    """Among 18 rows of noise the examples show no order, so the warning cannot rest on them."""
    scores = X if rows == 150 else np.random.default_rng(0).random((rows, 3))
    with pytest.warns(UserWarning, match='class_order="sorted"') as caught:
        USES[use](fixed(class_order=class_order), scores, ORDERED[:rows])
    assert any(f"worst to best as {sorted(NAMES)}" in str(each.message) for each in caught)


@pytest.mark.filterwarnings("error::UserWarning")
def test_tools_that_hand_on_a_categorical_keep_its_order_and_are_quiet():
    model = fixed(class_order="sorted")
    assert (USES["calibration"](model, X, ORDERED) == LABELS).mean() > 0.75
    assert (cross_val_predict(model, X, ORDERED, cv=FOLDS) == LABELS).mean() > 0.75
    found, expected = (
        GridSearchCV(model, {"c1": [1e-4, 1]}, scoring="neg_log_loss", cv=FOLDS).fit(X, y) for y in (ORDERED, NUMBERS)
    )
    assert found.best_score_ == pytest.approx(expected.best_score_)


@pytest.mark.parametrize("y", [ORDERED.to_frame(), pl.Series(LABELS, dtype=pl.Enum(NAMES))])
@pytest.mark.filterwarnings("ignore:A column-vector")
def test_other_columns_with_an_order_keep_it(y):
    assert fixed().fit(X, y).ranked_classes_.tolist() == NAMES


@pytest.mark.parametrize("directions", [None, "auto", ["max", "peak", "category"]])
def test_the_examples_give_away_numbers_in_a_wrong_order(directions):
    """This is all that a member sees in a worker process."""
    scores = np.column_stack([X[:, :2], (3 * X[:, 2]).astype(int)])
    with pytest.warns(UserWarning, match=r"as \[0, 1, 2\], but the examples fit far better as \[(2, 0, 1|1, 0, 2)\]"):
        cross_val_predict(fixed(directions=directions), scores, np.array([2, 0, 1])[NUMBERS], cv=2)


def test_two_classes_the_wrong_way_round_go_against_the_directions():
    with pytest.warns(UserWarning, match=r"far better as \['Poor', 'Good'\]"):
        fixed().fit(X, np.where(NUMBERS > 0, "Good", "Poor"))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", range(10))
def test_neither_noise_nor_a_true_order_raises_doubt(seed):
    for noise in (0.05, 5):
        fixed("linear").fit(*table(30, q=5, noise=noise, seed=seed))


def test_numbered_labels_are_not_taken_for_numeric_classes():
    """One fold has no example of class 1, so its numbers 1 and 2 look like labels."""
    rows = np.argsort(NUMBERS, kind="stable")
    train, test = rows[50:], rows[:50]
    folds = [(train, test), (rows[::2], train[1::2]), (rows[1::2], train[::2])]
    found, expected = (
        cross_val_predict(fixed(classes=classes, class_order="sorted"), X, y, method="predict_proba", cv=folds)
        for classes, y in (([1, 2, 3], NUMBERS + 1), ([0, 1, 2], NUMBERS))
    )
    assert found == pytest.approx(expected)


@pytest.mark.parametrize("labels", [NAMES, [1, 2, 3]])
def test_cut_offs_keep_their_classes_inside_an_ensemble(labels):
    card = {"stated_weights": [5, 3, 2], "scales": [(0, 1)] * 3, "cut_offs": {labels[1]: 0.4, labels[2]: 0.6}}
    model = ValueSorter(classes=labels, class_order="sorted", keep_weights=True, **card)
    predicted = VotingClassifier([("card", model)]).fit(X, np.array(labels)[NUMBERS]).predict(X)
    assert predicted.tolist() == [labels[place] for place in np.digitize(X @ [0.5, 0.3, 0.2], [0.4, 0.6])]


@pytest.mark.parametrize("stated", [{"directions": ["max", "min", "max"]}, {"stated_weights": [5, 3, 2]}])
def test_what_is_stated_by_column_is_refused_where_columns_are_drawn(stated):
    with pytest.raises(InputError, match=f"{next(iter(stated))} would apply to the wrong criteria"):
        BaggingClassifier(fixed(**stated), 2, bootstrap_features=True).fit(X, NUMBERS)
    BaggingClassifier(fixed(**stated), 2, random_state=0).fit(X, NUMBERS)
    BaggingClassifier(fixed(directions="auto"), 2, bootstrap_features=True, random_state=0).fit(X, NUMBERS)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("y", [LABELS, np.eye(3)[NUMBERS]], ids=["labels", "matrix"])
@pytest.mark.parametrize("class_order", ["worst_first", "sorted"])
def test_a_sorter_agrees_with_its_own_credibilities(class_order, y):
    model = fixed(classes=NAMES, class_order=class_order).fit(X, y)
    assert model.score(X, model.predict_proba(X)) == 1


@pytest.mark.filterwarnings("error")
def test_a_matrix_is_scored_as_it_was_fitted():
    expected = cross_val_score(fixed(), X, NUMBERS, cv=FOLDS)
    assert cross_val_score(named(), X, np.eye(3)[NUMBERS], cv=FOLDS) == pytest.approx(expected)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("make", [pd.DataFrame, pl.DataFrame])
@pytest.mark.parametrize("class_order", ["worst_first", "sorted"])
def test_columns_of_credibilities_go_by_name(class_order, make):
    shares = make({name: (name == LABELS).astype(float) for name in ("Good", "Poor", "Fair")})
    model, expected = fixed(classes=NAMES, class_order=class_order).fit(X, shares), named().fit(X, LABELS).predict(X)
    assert (model.predict(X) == expected).all()
    assert model.score(X, shares) == pytest.approx((expected == LABELS).mean())


def test_a_matrix_in_the_other_order_is_pointed_out():
    with pytest.warns(UserWarning, match="named after the classes"):
        named().fit(X, np.eye(3)[NUMBERS][:, IN_SORTED_ORDER])
    with pytest.warns(UserWarning, match="named after the classes"):
        named().fit(X, LABELS).score(X, np.eye(3)[NUMBERS])


@pytest.mark.parametrize("make", [pl.DataFrame, pa.table, pd.DataFrame])
def test_columns_go_by_name(make):
    columns = dict(zip("abc", X.T, strict=True))
    model = fixed(directions={"a": "max"}).fit(make(columns), NUMBERS)
    swapped = make({name: columns[name] for name in "cba"})
    assert model.predict_proba(swapped) == pytest.approx(fixed().fit(X, NUMBERS).predict_proba(X))


DAYS = pd.date_range("2020-01-01", periods=150)


@pytest.mark.parametrize("directions", [None, "auto"])
@pytest.mark.parametrize(
    "dated",
    [
        pd.DataFrame({"a": X[:, 0], "day": DAYS}),
        pl.DataFrame({"a": X[:, 0], "day": list(DAYS.date)}),
        DAYS.to_numpy()[:, None],
    ],
)
def test_dates_are_refused(dated, directions):
    with pytest.raises(InputError, match="holds dates"):
        fixed(directions=directions).fit(dated, NUMBERS)


def mixed_frame(rows=300):
    random = np.random.default_rng(0)
    frame = pd.DataFrame(
        {"cost": random.random(rows), "ph": random.uniform(4, 10, rows), "flag": random.random(rows) < 0.5}
    )
    frame["region"] = random.choice(["north", "south", "west"], rows)
    frame["size"] = pd.Categorical.from_codes(random.integers(3, size=rows), ["s", "m", "l"], ordered=True)
    frame["debt"] = pd.array(np.where(random.random(rows) < 0.3, None, random.random(rows)), dtype="Float64")
    merit = -frame["cost"] - np.abs(frame["ph"] - 7) / 3 + (frame["region"] == "south") + frame["size"].cat.codes / 2
    return frame, pd.qcut(merit + frame["debt"].isna(), 3, labels=NAMES)


def test_auto_takes_text_categoricals_and_gaps_as_they_are():
    frame, labels = mixed_frame()
    model = ValueSorter(directions="auto").fit(frame[:200], labels[:200])
    cost, ph, _, region, size, _ = model.directions_
    assert (cost, region, size) == ("min", "category", "max")
    assert isinstance(ph, Best) and ph.low == pytest.approx(7, abs=0.4)
    assert model.score(frame[200:], labels[200:]) > 0.85
    assert model.cross_validate().accuracy > 0.85

    new = frame[:1].assign(region="east")
    assert model.outside_range(new)[0].tolist() == [False, False, False, True, False, False]
    by_level = [model.marginal_values(new.assign(region=level))[0, 3] for level in ("north", "south", "west")]
    assert model.marginal_values(new)[0, 3] == pytest.approx(np.mean(by_level))
    with pytest.raises(InputError, match="'xl', which is none of the ordered levels"):
        model.predict(frame[:1].assign(size="xl"))


def test_gaps_are_refused_until_a_policy_is_given():
    gapped = np.where(np.arange(150)[:, None] == 3, np.nan, X)
    with pytest.raises(InputError, match=r'row 3, column 0 of X is missing .* missing="auto"'):
        fixed().fit(gapped, NUMBERS)
    assert fixed(missing="worst").fit(gapped, NUMBERS).value(gapped)[3] == 0
