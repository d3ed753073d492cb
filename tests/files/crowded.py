"""A synthetic project with as many criteria, classes and levels as there may be, long texts and 300 knock-outs."""

from functools import cache

import numpy as np

from mcda_core.problem import Criterion, KnockOut, Problem, Scale, with_cut_offs
from mcda_core.problem.size import MAX_CLASSES, MAX_CRITERIA, MAX_LEVELS
from tests.files.scorecards import sorted_by

_PADDING = ' with "long" words' * 16
CLASSES = tuple(f"Class {place}{_PADDING}" for place in range(MAX_CLASSES))
LEVELS = tuple(f"Level {place}{_PADDING}" for place in range(MAX_LEVELS))
NUMERIC = tuple(f"Mark {place}{_PADDING}" for place in range(MAX_CRITERIA - 1))
WORDED = "Grade"


@cache
def at_every_limit():
    """All weights are equal, and the classes are equally wide.

    Mark k below 10 leaves class k % 29 at best, and for the first hundred, above 99 leaves class 20. The worst level
    leaves class 3.
    """
    criteria = (
        *(Criterion(name, weight=1, scale=Scale(0, 100)) for name in NUMERIC),
        Criterion(WORDED, levels=LEVELS, weight=1),
    )
    rules = (
        *(KnockOut(name, "<", 10, place % (MAX_CLASSES - 1)) for place, name in enumerate(NUMERIC)),
        *(KnockOut(name, ">", 99, 20) for name in NUMERIC[:100]),
        KnockOut(WORDED, "=", LEVELS[0], 3),
    )
    scores = np.random.default_rng(0).integers(10, MAX_LEVELS, (4, MAX_CRITERIA)).astype(float)
    problem = Problem(tuple("ABCD"), criteria, scores, CLASSES, knock_outs=rules)
    return sorted_by(with_cut_offs(problem, {name: at / MAX_CLASSES for at, name in enumerate(CLASSES) if at}))
