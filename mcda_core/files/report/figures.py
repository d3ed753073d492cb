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
from mcda_core.results import Results

_FONT = {"family": "system-ui, Arial, sans-serif", "color": "#1f2a44", "size": 12}
_AXIS = {"title": {"font": {"size": 12}, "standoff": 10}, "ticks": "", "ticklabelstandoff": 4}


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
        figure.update_layout(template={"layout": {"xaxis": _AXIS, "yaxis": _AXIS}}, font=_FONT)
        self.specifications.append(json.loads(figure.to_json()))
        return Chart(len(self.specifications) - 1, figure.layout.height, description)


@dataclass(frozen=True)
class ModelCharts:
    weights: Chart
    curves: list[Chart]
    bands: Chart
    confusion: Chart | None
    reliability: Chart | None
    priorities: list[Chart]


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
    return ModelCharts(
        weights=figures.add(weights_chart(names, {"Weight": model.weights}), "The weight of each criterion"),
        curves=[
            figures.add(curve_chart(fit.problem, {"Model": model}, index, titled=False), names[index])
            for index in np.argsort(-model.weights, kind="stable").tolist()
        ],
        bands=figures.add(bands_chart(classes, model, results.values), "The classes along the value scale"),
        confusion=confusion,
        reliability=reliability,
        priorities=priorities,
    )
