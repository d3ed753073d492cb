"""What the arguments of `ValueSorter` say beyond the examples: a scorecard, groups, and what statements refer to."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from mcda_core.errors import InputError
from mcda_core.problem import Criterion, Problem, Scale, with_cut_offs, with_group, with_scale, with_weights
from mcda_core.sorter.columns import Columns
from mcda_core.support.arrays import Floats
from mcda_core.support.phrases import each_of

StatedWeights = Sequence[float] | Mapping[str, float] | None
Scales = Sequence[tuple[float, float] | None] | Mapping[str, tuple[float, float]] | None


def table_of(X: ArrayLike, columns: Columns, scores: Floats, classes: Sequence[Any]) -> Problem:
    """X as a table with no examples. A row goes by its label in the index, or else by its position."""
    criteria = tuple(
        Criterion(name, "max" if direction == "min" else direction, levels=tuple(map(str, columns.levels[index])))
        if index in columns.levels
        else Criterion(name, direction)
        for index, (name, direction) in enumerate(zip(columns.criteria, columns.directions, strict=True))
    )
    names = X.index if isinstance(X, pd.DataFrame) else range(len(scores))
    return Problem(tuple(map(str, names)), criteria, scores, tuple(map(str, classes)))


def with_scorecard(
    table: Problem,
    weights: StatedWeights,
    scales: Scales,
    cut_offs: Mapping[Any, float] | None,
    groups: Mapping[str, Sequence[str]] | None,
) -> Problem:
    for argument, given, form in (
        ("cut_offs", cut_offs, '{"Good": 0.6}'),
        ("criterion_groups", groups, "{name: [...]}"),
    ):
        if given is not None and not isinstance(given, Mapping):
            raise InputError(f"{argument} must be a dictionary such as {form}; found {given!r}.")
    for name, members in (groups or {}).items():
        table = with_group(table, name, members)
    for name, ends in _by_name("scales", scales, table.criterion_names).items():
        if ends is not None and np.shape(ends) != (2,):
            raise InputError(f"scales must give the lowest and the highest score of {name!r}; found {ends!r}.")
        table = table if ends is None else with_scale(table, name, *ends)
    table = with_weights(table, _by_name("stated_weights", weights, table.criterion_names))
    if table.stated_weights is None and weights is not None:
        raise InputError("Every one of stated_weights is 0. Give some criterion a weight above 0.")
    if table.stated_weights is None and cut_offs:
        raise InputError("cut_offs belong to a scorecard. Pass stated_weights too.")
    return with_cut_offs(table, {str(label): value for label, value in (cut_offs or {}).items()})


def with_room_for_new_rows(table: Problem) -> Problem:
    """X holds only the examples, so each assumed scale is widened at both ends by the mean gap between two of them.

    All grow by the same factor, so the weights keep their proportions.
    """

    scales = [each.scale for each in table.criteria if each.scale and each.scale.assumed]
    if len(scales) < len(table.criteria):
        return table
    rooms = [(scale.high - scale.low) / (len(table) - 1) for scale in scales]
    wider = (Scale(scale.low - room, scale.high + room, True) for scale, room in zip(scales, rooms, strict=True))
    return replace(table, criteria=tuple(replace(each, scale=next(wider)) for each in table.criteria))


def _by_name(argument: str, given: Any, criteria: Sequence[str]) -> dict[str, Any]:
    if given is None or isinstance(given, Mapping):
        return {str(name): value for name, value in (given or {}).items()}
    if isinstance(given, pd.Series) and all(isinstance(name, str) for name in given.index):
        return {str(name): value for name, value in given.items()}
    if isinstance(given, str) or not np.iterable(given) or len(given := list(given)) != len(criteria):
        raise InputError(
            f"{argument} must have an entry for {each_of(len(criteria), 'criterion', 'criteria')}, or go by name; "
            f"found {given!r}."
        )
    return dict(zip(criteria, given, strict=True))
