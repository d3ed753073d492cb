import numpy as np
import pytest

from mcda_core.errors import InputError
from mcda_core.fit import learn
from mcda_core.insight import resample
from mcda_core.insight.robustness import ClassShares
from mcda_core.results import Results
from mcda_core.statements import AtLeastAsImportant, Shape, WeightBound
from tests.insight.tables import VARIANTS, fixed, panel, sorted_panel


@pytest.mark.parametrize("variant", VARIANTS)
def test_shares_are_the_votes_of_the_resampled_models(variant):
    results = sorted_panel(*variant)
    resampling = resample(results.fit, 8)
    votes = np.mean([np.eye(3)[model.assign(results.problem.scores)] for model in resampling.models], axis=0)
    shares = resampling.class_shares(results)
    assert shares.shares == pytest.approx(votes)
    assert shares.firm[[results.values.argmin(), results.values.argmax()]].all()
    best = np.array([results.fit.model.extremes(1)[1]])
    assert resampling.curve_band(1, best)[:, 0] == pytest.approx(resampling.weight_band[:, 1])


def test_bands_narrow_with_examples_and_borderline_rows_lie_near_a_cut_off():
    few, many = (learn(panel(400, size, noise=0.08), fixed()) for size in (25, 400))
    widths = [np.ptp(resample(fit, 40).weight_band, axis=0).mean() for fit in (few, many)]
    assert widths[1] < widths[0] / 2
    results = Results(many, panel(400))
    firm = resample(many, 40).class_shares(results).firm
    margins = np.abs(results.values[:, None] - many.model.thresholds).min(axis=1)
    assert margins[~firm].max() < 0.03 < np.median(margins[firm])


@pytest.mark.parametrize("objective", ["likelihood", "consistency"])
@pytest.mark.parametrize("order", [(), ("Fair", "Good", "Poor")])
def test_statements_hold_in_every_resample(objective, order):
    statements = [WeightBound("Service", 0.4), AtLeastAsImportant("Price", "Quality"), Shape("Quality", "convex")]
    fit = learn(panel(noise=0.1), fixed("piecewise", objective, statements=statements))
    for model in resample(fit.prioritize(order) if order else fit, 6).models:
        quality, price, service = model.weights
        assert service >= 0.4 - 1e-6
        assert price >= quality - 1e-6
        assert np.diff(model.marginal_value(0, np.linspace(2, 19, 18)), 2).min() >= -1e-6


def test_resampled_models_lean_as_the_priorities_do():
    problem = panel(80, 80, noise=0.12)
    fit = learn(problem, fixed())
    leaning = fit.prioritize(["Fair", "Good", "Poor"], budget=0.2)
    plain, prioritized = (resample(each, 10).class_shares(Results(each, problem)).shares for each in (fit, leaning))
    assert prioritized[:, 1].sum() > plain[:, 1].sum()


def test_criteria_that_a_statement_ties_both_count_most():
    fit = learn(panel(weights=(0.8, 0.2, 0)), fixed(statements=[AtLeastAsImportant("Price", "Quality")]))
    assert [resample(fit, 5).share_heaviest(index) for index in range(3)] == [1, 1, 0]


def test_it_repeats_and_reports_progress():
    fit, shares = sorted_panel(*VARIANTS[0]).fit, []
    first, second = resample(fit, 5, lambda share, stage: shares.append(share)), resample(fit, 5)
    assert np.array_equal(first.weight_band, second.weight_band)
    assert shares == [0, 0.2, 0.4, 0.6, 0.8]


def test_refusals():
    with pytest.raises(InputError, match="at least 10 examples"):
        resample(learn(panel(n_examples=8), fixed()))
    with pytest.raises(InputError, match="another model"):
        resample(sorted_panel(*VARIANTS[0]).fit, 2).class_shares(sorted_panel(*VARIANTS[1]))


def test_firm_takes_four_models_in_five():
    assert ClassShares(np.zeros((3, 2)), np.array([0.79, 0.8, 1])).firm.tolist() == [False, True, True]
