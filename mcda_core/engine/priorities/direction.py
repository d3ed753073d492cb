"""The direction in which to move a model next, so that the classes that matter most gain (the paper's P3)."""

from collections.abc import Iterator, Sequence

import numpy as np

from mcda_core.engine.priorities.moves import Moves
from mcda_core.engine.solvers.qp import Unsolvable, solve_qp
from mcda_core.support.arrays import Floats

STEP = 0.08
"""The longest step, as a multiple of `Moves.yardstick`."""
_STRICT_GAIN = 0.1
"""A protected class must gain this share of what a step made for it alone would give it."""


def directions(
    moves: Moves, x: Floats, gradients: Floats, stakes: Floats, leaders: Sequence[int], with_curves: bool
) -> Iterator[tuple[Floats, Sequence[int]]]:
    """Feasible steps from x, each with the classes that strictly gain from it: all `leaders`, then ever fewer.

    Among the steps that meet those conditions, each is the one nearest to the steepest descent of the classes' costs
    weighted by `stakes`, which is how every rank has a say. As the ranking fixes which classes must gain first, the
    paper's binary variables reduce to this walk down the list.
    """
    free = moves.free(with_curves)
    if not free.size:
        return
    metric, gradients = free.T @ moves.metric @ free, gradients @ free
    pulls = np.vstack([gradients, stakes @ gradients])
    *strengths, joint_strength = np.sqrt(np.maximum((pulls * np.linalg.solve(metric, pulls.T).T).sum(axis=1), 0))
    rows, floors = moves.limits(x)
    rows = rows @ free
    binding = np.abs(rows).max(axis=1) > 1e-12
    for count in range(len(leaders), 0, -1):
        protected = list(leaders[:count])
        if min(joint_strength, *(strengths[index] for index in protected)) < 1e-12:
            continue
        gains = np.array([-gradients[index] / strengths[index] for index in protected])
        try:
            step = solve_qp(
                metric,
                STEP * pulls[-1] / joint_strength,
                np.full(len(metric), -np.inf),
                np.vstack([rows[binding], gains]),
                np.append(floors[binding], np.full(count, _STRICT_GAIN * STEP)),
            )
        except Unsolvable:
            continue
        yield free @ step * min(1.0, STEP / float(np.sqrt(step @ metric @ step))), protected
