"""A criterion's marginal value function, in its own units, above any examples that it was learned from."""

from collections.abc import Mapping
from typing import Any, cast

import numpy as np
import plotly.graph_objects as go

from mcda_core.charts.layout import escape, named_ticks, styled, wrap
from mcda_core.charts.palette import SERIES, class_colours, translucent
from mcda_core.engine.model import AdditiveValue
from mcda_core.problem import Criterion, Problem
from mcda_core.support.arrays import Floats

_POINTS = 81
_BINS = 24
_LETTERS_ACROSS = 28
_BAR_WIDTH = 0.6
DASHES = ("solid", "dash", "dot", "dashdot")


def curve_chart(
    problem: Problem,
    models: Mapping[str, AdditiveValue],
    index: int,
    ceiling: float | None = None,
    titled: bool = True,
    legend: bool = True,
) -> go.Figure:
    """Criterion `index` in each named model; several models get a legend.

    The value axis ends at `ceiling`: by default the largest weight, so that all criteria share one scale.
    """
    criterion = problem.criteria[index]
    scores = _grid(criterion, index, models)
    has_bars = bool(problem.is_learned_from.any())
    figure = go.Figure(_example_bars(problem, index, scores) if has_bars else [])
    for place, (name, model) in enumerate(models.items()):
        figure.add_trace(_values(criterion, model, index, scores, place, len(models)).update(name=wrap(name, 30, 1)))
        if model.basis.marginals[index].own_gap:
            _mark_gap(figure, float(model.marginal_value(index, np.array([np.nan]))[0]), place)
    ceiling = ceiling or max(float(model.weights.max()) for model in models.values())
    figure.update_layout(
        xaxis={"title": {"text": _axis_title(criterion), "standoff": 6}, **_ticks(criterion)},
        yaxis={"range": (-0.03 * ceiling, 1.06 * ceiling), "title": "Value added", "nticks": 5},
        barmode="stack",
        bargap=0.4 if criterion.levels else 0.08,
    )
    if has_bars:
        figure.update_layout(
            xaxis={"anchor": "y2"}, yaxis={"domain": (0.22, 1)}, yaxis2={"domain": (0, 0.19), "visible": False}
        )
    with_legend = legend and len(models) > 1
    title_height = 30 if titled else 0
    legend_height = 40 if with_legend else 0
    styled(figure, 230 + title_height + legend_height, with_legend)
    if titled:
        title = {"text": wrap(criterion.name, 40, 1), "x": 0.02, "y": 0.97, "yanchor": "top", "font": {"size": 15}}
        figure.update_layout(title=title, margin={"t": 36 + legend_height})
    return figure


def _values(criterion: Criterion, model: AdditiveValue, index: int, scores: Floats, place: int, n_models: int) -> Any:
    """A line along a scale. Categories get bars, since a line would suggest something between them."""
    colour, values = SERIES[place % len(SERIES)], model.marginal_value(index, scores)
    shared = {"x": scores, "y": values, "hovertext": [escape(criterion.show(score)) for score in _rounded(scores)]}
    shared["hovertemplate"] = "%{hovertext}: adds %{y:.3f}" + ("<extra></extra>" if n_models == 1 else "")
    if not criterion.kind.is_ordered:
        # A level that no example has is pale: its value is only the neutral one.
        opacity = np.where(model.basis.marginals[index].outside(scores), 0.35, 1)
        width = _BAR_WIDTH / n_models
        return go.Bar(
            **shared,
            marker={"color": colour, "opacity": opacity},
            base=0,
            width=width,
            offset=place * width - _BAR_WIDTH / 2,
        )
    return go.Scatter(
        **shared,
        mode="lines+markers" if criterion.levels or len(scores) == 1 else "lines",
        line={"color": colour, "width": 3, "dash": DASHES[place % len(DASHES)]},
        fill="tozeroy" if n_models == 1 else None,
        fillcolor=translucent(colour, 0.1),
    )


def _mark_gap(figure: go.Figure, value: float, place: int) -> None:
    colour = SERIES[place % len(SERIES)]
    figure.add_shape(
        type="line",
        xref="x domain",
        x0=0,
        x1=1,
        y0=value,
        y1=value,
        line={"color": colour, "dash": "dot", "width": 1.5},
    )
    if place == 0:
        figure.add_annotation(
            text="if missing",
            xref="x domain",
            x=0,
            y=value,
            xanchor="left",
            yanchor="bottom",
            showarrow=False,
            font={"size": 12},
        )


def _grid(criterion: Criterion, index: int, models: Mapping[str, AdditiveValue]) -> Floats:
    if criterion.levels:
        return np.arange(len(criterion.levels), dtype=float)
    return np.unique(np.concatenate([model.basis.marginals[index].outline(_POINTS) for model in models.values()]))


def _rounded(scores: Floats) -> list[float]:
    """To about a thousandth of their range."""
    reach = scores[-1] / 2 - scores[0] / 2
    decimals = 2 - int(np.floor(np.log10(reach))) if reach else 15
    return [round(score, decimals) for score in scores.tolist()]


def _example_bars(problem: Problem, index: int, grid: Floats) -> list[go.Bar]:
    """How many examples of each class lie along the scale."""
    known = problem.is_learned_from & ~np.isnan(problem.scores[:, index])
    scores, credibilities = problem.scores[known, index], problem.credibilities[known]
    centres = grid if problem.criteria[index].levels else np.unique(scores)
    if len(centres) > _BINS and not problem.criteria[index].levels:
        shares = (np.arange(_BINS) + 0.5) / _BINS
        centres = centres[0] * (1 - shares) + centres[-1] * shares
    bins = np.searchsorted(centres[:-1] / 2 + centres[1:] / 2, scores)
    sparse = len(centres) > 1 and not problem.criteria[index].levels and len(centres) < _BINS
    return [
        go.Bar(
            x=centres,
            y=np.bincount(bins, column, len(centres)),
            # A few scores can lie arbitrarily close together, and Plotly would thin every bar to fit them.
            width=(centres[-1] / _BINS - centres[0] / _BINS) if sparse else None,
            yaxis="y2",
            name=escape(name),
            marker={"color": colour},
            showlegend=False,
            hovertemplate="%{y:,.3~f} examples",
        )
        for name, colour, column in zip(
            problem.classes, class_colours(len(problem.classes)), credibilities.T, strict=True
        )
    ]


def _axis_title(criterion: Criterion) -> str:
    unit = f"in {wrap(criterion.unit, 18, 1)}" if criterion.unit else ""
    if criterion.kind.sign > 0:
        parts = [unit, "better →"]
    elif criterion.kind.sign < 0:
        parts = ["← better", unit]
    elif criterion.kind.is_ordered:
        parts = ["best in the middle", unit]
    else:
        parts = [unit]
    return " · ".join(filter(None, parts))


def _ticks(criterion: Criterion) -> dict[str, object]:
    if not criterion.levels:
        return {"showgrid": False, "tickangle": 0, "nticks": 6}
    count = len(criterion.levels)
    ticks = named_ticks(criterion.levels, max(40 // count, 10), 2 if count <= 4 else 1)
    reach = {"range": (-0.4, count - 0.6), "ticklabeloverflow": "allow"}
    if count > 5:
        return {**ticks, **reach, "tickangle": -45}
    # Left to itself, Plotly tilts labels that nearly touch, into the axis title. So every other one goes a line lower.
    labels = cast(list[str], ticks["ticktext"])
    if count * max(map(len, criterion.levels)) > _LETTERS_ACROSS and not any("<br>" in label for label in labels):
        labels = [f" <br>{label}" if place % 2 else label for place, label in enumerate(labels)]
        return {**ticks, **reach, "ticktext": labels, "tickangle": 0}
    return {**ticks, **reach}
