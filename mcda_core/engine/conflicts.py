"""The fewest statements that cannot hold together."""

from collections.abc import Callable, Sequence

import numpy as np

from mcda_core.statements import Statement

_MOST_TRIES = 40


def fewest_in_conflict(
    statements: Sequence[Statement], can_hold: Callable[[Sequence[Statement]], bool]
) -> tuple[Statement, ...]:
    """`statements` cannot all hold, and any part of some that can hold can too.

    Wherever some statements hold, a conflict must include one of the others. So the smallest set that does that for
    all cases seen so far is tried: either it is a conflict, and then none is smaller, or it yields one more case.
    After `_MOST_TRIES`, the answer is a conflict from which no statement can be spared, though another may be smaller.
    """
    from scipy.optimize import LinearConstraint, milp

    listed = list(dict.fromkeys(statements))

    def hold(places: Sequence[int]) -> bool:
        return can_hold([listed[place] for place in sorted(places)])

    found = list(range(len(listed)))
    for place in range(len(listed)):
        if not hold(others := [other for other in found if other != place]):
            found = others
    cases: list[list[bool]] = []
    tried: list[int] = []
    for _ in range(_MOST_TRIES):
        holding = _grown(tried, [place for place in range(len(listed)) if place not in tried], hold)
        cases.append([place not in holding for place in range(len(listed))])
        ones = np.ones(len(listed))
        chosen = milp(ones, constraints=LinearConstraint(np.array(cases, dtype=float), lb=1), integrality=ones).x
        if chosen is None or len(tried := np.flatnonzero(chosen > 0.5).tolist()) >= len(found):
            break
        if not hold(tried):
            found = tried
            break
    return tuple(listed[place] for place in found)


def _grown(holding: list[int], more: list[int], hold: Callable[[Sequence[int]], bool]) -> list[int]:
    """With as many of `more` as can join. Most can, so they are tried by halves."""
    if hold([*holding, *more]):
        return [*holding, *more]
    if len(more) <= 1:
        return holding
    half = len(more) // 2
    return _grown(_grown(holding, more[:half], hold), more[half:], hold)
