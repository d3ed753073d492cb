import numpy as np
import pytest

from mcda_core import ValueSorter
from mcda_core.engine.optimum import NO_SIGNAL
from mcda_core.problem.credibilities import crisp, spread
from tests.engine.synthetic import OBJECTIVES, TYPES, WEIGHTS, fixed, table


def test_it_recovers_linear_weights():
    model = ValueSorter().fit(*table(300, noise=0))
    assert model.weights_ == pytest.approx(WEIGHTS, abs=0.02)


def test_it_bends_when_the_truth_does():
    X, y = table(600, noise=0.01, powers=(4, 0.3, 1))
    model = ValueSorter().fit(X[:300], y[:300])
    assert model.settings_.marginal != "linear"
    assert model.score(X[300:], y[300:]) > fixed("linear").fit(X[:300], y[:300]).score(X[300:], y[300:]) + 0.1


def test_a_habit_of_spreading_is_seen_through_and_given_back():
    X, y = table(400, noise=0)
    given = spread(crisp(y, 4), 0.4)
    model = ValueSorter("linear").fit(X[:250], given[:250])
    assert model.settings_.sharpen
    assert model.score(X[250:], given[250:]) > 0.95
    assert np.abs(model.predict_proba(X[250:]) - given[250:]).mean() < 0.02


def test_true_probabilities_are_not_sharpened():
    X, y = table(200, noise=0.15)
    assert not ValueSorter("linear").fit(X, fixed("linear").fit(X, y).predict_proba(X)).settings_.sharpen


def test_outliers_that_squeeze_a_scale_bring_quantile_knots():
    X, y = table(400, noise=0.01)
    X[np.argsort(X[:200, 0])[-2:], 0] = 1e7
    model = ValueSorter().fit(X[:200], y[:200])
    assert model.settings_.knots == "quantile"
    assert model.score(X[200:], y[200:]) > 0.85


def test_the_seed_fixes_the_result_and_the_chosen_settings_repeat_it():
    X, y = table(40)
    first, second = ValueSorter().fit(X, y), ValueSorter().fit(X, y)
    assert first.settings_ == second.settings_
    assert (ValueSorter(**vars(first.settings_)).fit(X, y).value(X) == first.value(X)).all()


def test_what_was_asked_for_is_kept():
    settings = ValueSorter("spline", segments=2, c1=0.003).fit(*table(40)).settings_
    assert (settings.marginal, settings.segments, settings.c1, settings.knots) == ("spline", 2, 0.003, "equal")


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_ten_examples_with_a_lone_class_and_an_empty_one(objective):
    X, rank = table(10, q=10, noise=0)
    y = np.array([0, 0, 0, 0, 2, 2, 2, 2, 2, 3])[rank]
    model = ValueSorter(objective=objective, classes=[0, 1, 2, 3]).fit(X, y)
    assert model.cross_validate().n_examples == 10
    assert 1 not in model.predict(X)
    # The likelihood leaves a class with no example some chance. P1 knows only the examples.
    assert model.predict_proba(X)[:, 1].any() == (objective == "likelihood")
    assert any('No example is in "1"' in note for note in model.notes_)


def test_too_few_examples_get_defaults_and_say_so():
    X, y = table(4, q=2, noise=0)
    model = ValueSorter().fit(X, y)
    assert "too few to validate" in model.notes_[0]
    assert model.cross_validate() is None
    assert model.score(X, y) == 1


def test_quality_stands_beside_always_guessing_the_commonest_class():
    X, y = table(100, q=4, noise=0)
    quality = fixed().fit(X, np.minimum(y, 1)).cross_validate()
    assert (quality.baseline_accuracy, quality.evidence) == (0.75, "sound")
    assert quality.accuracy == pytest.approx(np.trace(quality.confusion) / 100)
    assert fixed().fit(X, np.random.default_rng(0).permutation(y)).cross_validate().evidence != "sound"


@pytest.mark.parametrize("marginal", TYPES)
@pytest.mark.parametrize("objective", OBJECTIVES)
class TestAwkwardData:
    def test_constant_and_duplicate_criteria_are_named(self, marginal, objective):
        X, y = table(40)
        model = fixed(marginal, objective).fit(np.column_stack([X, np.full(40, 7), 10 * X[:, 0]]), y)
        assert model.weights_[3] == 0
        assert model.weights_[0] == pytest.approx(model.weights_[4], abs=1e-3)
        assert [note.split(" in every")[0] for note in model.notes_] == ['"x3" is the same', '"x4" repeats "x0"']

    def test_equal_credibilities_give_a_finite_model_and_a_plain_warning(self, marginal, objective):
        X, _ = table(30)
        model = fixed(marginal, objective).fit(X, np.tile([0.2, 0.5, 0.3], (30, 1)))
        assert NO_SIGNAL in model.notes_
        assert np.isfinite(model.predict_proba(X)).all()

    def test_criteria_that_point_the_wrong_way_are_reported(self, marginal, objective):
        X, y = table(30, noise=0)
        assert NO_SIGNAL in fixed(marginal, objective).fit(-np.column_stack([y, X @ WEIGHTS]), y).notes_

    @pytest.mark.filterwarnings("error")
    def test_separable_data_without_any_penalty(self, marginal, objective):
        X, y = table(30, q=2, noise=0)
        model = fixed(marginal, objective, c1=0, c2=0).fit(X, y)
        assert np.isfinite(model.predict_proba(X)).all()
        assert model.score(X, y) == 1 or objective == "consistency"


def test_a_few_examples_never_get_wiggly_curves():
    X, y = table(30, noise=0, powers=(12, 0.1, 12))
    usual = ValueSorter("spline").fit(X[:9], y[:9]).settings_.c2 * 9
    assert ValueSorter("spline").fit(X, spread(crisp(y, 4), 0.2)).settings_.c2 * 30 >= usual / 4 - 1e-12
