"""ValueSorter inside scikit-learn's own tools, and on the tables that people hand it."""

import warnings

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from sklearn.calibration import CalibratedClassifierCV
from sklearn.ensemble import BaggingClassifier, VotingClassifier
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import GridSearchCV, KFold, cross_val_predict, cross_val_score
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

from mcda_core import Best, InputError, ValueSorter
from tests.engine.synthetic import fixed, table

NAMES = ["Poor", "Fair", "Good"]
X, NUMBERS = table(150, q=3)
LABELS = np.array(NAMES)[NUMBERS]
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
}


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
    assert in_order.score(X, np.eye(3)[NUMBERS]) == plain.score(X, LABELS)
    assert (in_order.prioritize(["Fair"]).predict(X) == plain.prioritize(["Fair"]).predict(X)).all()
    make_pipeline(StandardScaler(), fixed(classes=NAMES)).fit(X, LABELS).predict_proba(X)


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
