"""The shared charts, prepared for a page of fixed width."""

import json
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import plotly.graph_objects as go

from mcda_core.charts.bands import bands_chart
from mcda_core.charts.confusion import confusion_chart
from mcda_core.charts.curves import curve_chart
from mcda_core.charts.priorities import before_after_chart
from mcda_core.charts.reliability import reliability_chart
from mcda_core.charts.weights import weights_chart
from mcda_core.fit import Fit
from mcda_core.insight.subtotals import outline, sections
from mcda_core.insight.value_scale import ValueScale
from mcda_core.results import Results

_SIZE = {"size": 10}
_FONT = {"family": "Arial, Liberation Sans, Helvetica, sans-serif", "color": "#1f2a44", **_SIZE}
_AXIS = {"title": {"font": _SIZE, "standoff": 6}, "ticks": "", "ticklabelstandoff": 4}
_SHRUNK = 0.6
"""The app's charts are made for a projector."""


@dataclass(frozen=True)
class Chart:
    """The place of one figure in the page."""

    number: int
    height: int
    description: str


@dataclass
class Figures:
    specifications: list[dict[str, Any]] = field(default_factory=list)

    def add(self, figure: go.Figure, description: str) -> Chart:
        # Importing Streamlit changes Plotly's default template to one with placeholder colours.
        figure.layout.template = None
        figure.update_layout(template={"layout": {"xaxis": _AXIS, "yaxis": _AXIS}}, font=_FONT, legend={"font": _SIZE})
        figure.update_layout(height=round(_SHRUNK * figure.layout.height)).update_annotations(font=_SIZE)
        figure.update_xaxes(tickfont=_SIZE).update_yaxes(tickfont=_SIZE)
        self.specifications.append(json.loads(figure.to_json()))
        return Chart(len(self.specifications) - 1, figure.layout.height, description)


@dataclass(frozen=True)
class ModelCharts:
    weights: Chart | None
    """None where weights were stated, since a table then sets them beside their scales."""
    curves: list[tuple[str, list[Chart]]]
    """Under each group's heading, which is empty in a table without groups."""
    bands: Chart
    confusion: Chart | None
    reliability: Chart | None
    priorities: list[Chart]


def _curves(fit: Fit, figures: Figures) -> list[tuple[str, list[Chart]]]:
    """A scorecard's plain straight lines say no more than its weights, so they are not drawn."""
    problem, found = fit.problem, []
    for section in sections(outline(problem.criterion_names, problem.groups, fit.model.weights)):
        charts = [
            figures.add(curve_chart(problem, {"Model": fit.model}, index, titled=False), problem.criteria[index].name)
            for index in section.members
            if not (fit.is_scorecard and _is_straight(fit, index))
        ]
        if charts:
            found.append((f"{section.name}: {section.amount:.0%} together" if section.name else "", charts))
    return found


def _is_straight(fit: Fit, index: int) -> bool:
    marginal, positions = fit.model.basis.marginals[index], np.linspace(0, 1, 101)
    earned = fit.model.marginal_value(index, marginal.scores(positions))
    return bool(np.allclose(earned, fit.model.weights[index] * positions, rtol=0, atol=1e-6))


def model_figures(results: Results, figures: Figures) -> ModelCharts:
    fit = results.fit
    model, classes, names = fit.model, fit.problem.classes, fit.problem.criterion_names
    confusion, reliability, priorities = None, None, []
    if fit.quality and fit.quality.reliability:
        reliability = figures.add(reliability_chart(fit.quality), "Stated against observed credibility")
    if fit.quality:
        confusion = figures.add(confusion_chart(classes, fit.quality.confusion), "Given against assigned classes")
    if fit.adjustment and fit.adjustment.changed:
        priorities = [
            figures.add(before_after_chart(classes, fit.adjustment), "Each class before and after the priorities")
        ]
    weights, bands = None, bands_chart(classes, model, results.values, scale=ValueScale.of(fit))
    if fit.problem.stated_weights is None:
        chart = weights_chart(names, {"Weight": model.weights}, fit.problem.groups)
        weights = figures.add(chart, "The weight of each criterion")
    return ModelCharts(
        weights=weights,
        curves=_curves(fit, figures),
        bands=figures.add(bands, "The classes along the value scale"),
        confusion=confusion,
        reliability=reliability,
        priorities=priorities,
    )
