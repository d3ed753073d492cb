"""An alternative sorted again with other scores."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from numbers import Real

import numpy as np

from mcda_core.errors import InputError
from mcda_core.problem import Criterion
from mcda_core.problem.rows import row_of
from mcda_core.results import Results
from mcda_core.support.arrays import Floats, Mask


@dataclass(frozen=True, eq=False)
class Scenario:
    scores: Floats
    value: float
    credibilities: Floats
    assigned: int
    outside: Mask
    """The scores beyond the scale, or beyond the examples' range, which count as its nearest end."""
    capped: int
    """The model's class, or the best that the knock-outs leave to these scores."""


def what_if(results: Results, alternative: int | str, scores: Mapping[str, float | str]) -> Scenario:
    """Sort an alternative again with other scores.

    Parameters
    ----------
    results : the sorted table
    alternative : its row, counted from 0, or its name
    scores : by criterion's name, a number in its own unit, or a level

    Returns
    -------
    The new scores, value, credibilities and class.
    """
    problem, model = results.problem, results.fit.model
    row = row_of(problem, alternative)
    changed, typed = results.scores[[row]], problem.scores[[row]]
    for name, score in scores.items():
        if name not in problem.criterion_names:
            raise InputError(f'There is no criterion "{name}". The criteria are {", ".join(problem.criterion_names)}.')
        index = problem.criterion_names.index(name)
        changed[0, index] = typed[0, index] = _as_number(problem.criteria[index], score)
    sorting, outside = model.sort(changed), model.basis.outside(changed)[0]
    assigned, ceiling = int(sorting.assigned[0]), int(replace(problem.take(np.array([row])), scores=typed).ceilings[0])
    return Scenario(
        changed[0], float(sorting.values[0]), sorting.credibilities[0], assigned, outside, min(assigned, ceiling)
    )


def _as_number(criterion: Criterion, score: float | str) -> float:
    if criterion.levels:
        if score in criterion.levels:
            return criterion.levels.index(str(score))
        if score in range(len(criterion.levels)):
            return float(score)
        raise InputError(f'"{criterion.name}" must be one of {", ".join(criterion.levels)}; found {score!r}.')
    if not isinstance(score, Real) or not math.isfinite(score):
        raise InputError(f'The score on "{criterion.name}" must be a finite number; found {score!r}.')
    return float(score)
