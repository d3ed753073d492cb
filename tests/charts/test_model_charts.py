from dataclasses import replace

import numpy as np
import pytest

from mcda_core.charts.bands import bands_chart
from mcda_core.charts.curves import curve_chart
from mcda_core.charts.layout import wrap
from mcda_core.charts.palette import class_colours
from mcda_core.problem import Criterion
from tests.app.synthetic import fitted, synthetic_project


@pytest.mark.parametrize("n_classes", [2, 3, 4, 5, 12, 30])
def test_class_colours_are_distinct_and_run_from_orange_to_blue(n_classes):
    channels = np.array([list(bytes.fromhex(colour[1:])) for colour in class_colours(n_classes)])
    assert len(np.unique(channels, axis=0)) == n_classes
    blueness = channels[:, 2] / channels[:, 0]
    assert (np.diff(blueness) > 0).all()


def test_long_names_that_differ_at_the_end_stay_apart():
    labels = {wrap(f"Average annual cost of maintenance and repair, site {site}", 20, 1) for site in range(30)}
    assert len(labels) == 30
    assert max(map(len, labels)) <= 20


def test_a_cost_curve_falls_in_its_own_units_above_all_the_examples():
    fit = fitted(synthetic_project()).fit
    *bars, curve = curve_chart(fit.problem, {"Model": fit.model}, 0).data
    prices = fit.problem.scores[:, 0]
    assert (curve.x[0], curve.x[-1]) == (prices.min(), prices.max())
    assert (curve.y[0], curve.y[-1]) == pytest.approx((fit.model.weights[0], 0))
    assert [bar.y.sum() for bar in bars] == fit.problem.credibilities.sum(axis=0).tolist()


def test_levels_show_by_their_labels_and_a_constant_criterion_draws_flat():
    project = synthetic_project()
    problem, scores = project.problem, project.problem.scores.copy()
    scores[:, 1], scores[:, 2] = scores[:, 1] // 34, 7
    criteria = (problem.criteria[0], Criterion("Quality", levels=("<low>", "fair", "high")), problem.criteria[2])
    fit = fitted(replace(project, problem=replace(problem, criteria=criteria, scores=scores))).fit
    assert curve_chart(fit.problem, {"": fit.model}, 1).layout.xaxis.ticktext == ("&lt;low&gt;", "fair", "high")
    assert curve_chart(fit.problem, {"": fit.model}, 2).data[-1].y.tolist() == [0]


def test_the_bands_cover_the_scale_and_count_every_row():
    results = fitted(synthetic_project()).results
    traces = bands_chart(results.problem.classes, results.fit.model, results.values).data
    assert sum(trace.x[0] for trace in traces if trace.yaxis == "y2") == pytest.approx(1)
    assert [trace.y.sum() for trace in traces if trace.yaxis == "y3"] == np.bincount(results.assigned).tolist()
