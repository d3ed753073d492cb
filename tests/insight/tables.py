"""Small seeded problems that have a bit of everything, and models made by hand."""

from dataclasses import replace
from functools import cache

import numpy as np

from mcda_core.engine.assignment import CalibratedRule
from mcda_core.engine.marginals import Basis, MonotoneMarginal
from mcda_core.engine.model import ValueModel
from mcda_core.fit import Fit, learn
from mcda_core.problem import Criterion, Problem
from mcda_core.results import Results
from mcda_core.settings import Settings

CLASSES = ("Poor", "Fair", "Good")
CRITERIA = (
    Criterion("Quality"),
    Criterion("Price", "min", "EUR"),
    Criterion("Service", levels=("low", "medium", "high")),
)
VARIANTS = [
    (marginal, objective, rule)
    for marginal in ("linear", "piecewise", "spline", "general")
    for objective in ("likelihood", "consistency")
    for rule in ("calibrated", "gamma")
]


def fixed(marginal="linear", objective="likelihood", assignment="auto", statements=()):
    """Settings that leave nothing to search for."""
    c1 = 0.3 if objective == "consistency" else 0.001
    return Settings(marginal, objective, assignment, "auto", 3, c1, c1 / 20, "equal", False, tuple(statements))


def panel(n_rows=40, n_examples=30, seed=0, noise=0.0, weights=(0.5, 0.3, 0.2)):
    """Quality 0 to 20, price 10 to 25 and three levels of service, in classes cut from a concave value."""
    generator = np.random.default_rng(seed)
    scores = np.column_stack([generator.integers(*ends, n_rows) for ends in ((0, 21), (10, 26), (0, 3))]).astype(float)
    merits = np.column_stack([np.sqrt(scores[:, 0] / 20), (25 - scores[:, 1]) / 15, scores[:, 2] / 2])
    values = merits @ weights + generator.normal(0, noise, n_rows)
    credibilities = np.eye(3)[np.searchsorted(np.quantile(values, [1 / 3, 2 / 3]), values)]
    credibilities[n_examples:] = 0
    return Problem(tuple(f"S{row}" for row in range(n_rows)), CRITERIA, scores, CLASSES, credibilities)


@cache
def sorted_panel(*variant):
    """The panel with a gap in an example, a gap in a row to sort, and a row beyond the examples' range."""
    problem = panel()
    scores = problem.scores.copy()
    scores[3, 0] = scores[35, 1] = np.nan
    scores[36, 1] = 31
    problem = replace(problem, scores=scores)
    return Results(learn(problem, fixed(*variant)), problem)


def by_hand(scores, changeable=(True, True, True), cuts=(0.4, 0.7)):
    """value = 0.5 · quality / 20 + 0.3 · (25 − price) / 15 + 0.2 · service / 2, cut at `cuts`."""
    criteria = tuple(replace(each, changeable=free) for each, free in zip(CRITERIA, changeable, strict=True))
    examples = Problem(
        ("Worst", "Middle", "Best"), criteria, [[0, 25, 0], [11, 16, 1], [20, 10, 2]], CLASSES, np.eye(3)
    )
    basis = Basis(
        tuple(MonotoneMarginal(worst, best, np.array([0.0, 1.0])) for worst, best in ((0, 20), (25, 10), (0, 2)))
    )
    rule = CalibratedRule(200.0, 200 * np.array(cuts), np.eye(3), (0, 1, 2))
    fit = Fit(examples, fixed(), ValueModel(basis, np.array([0.5, 0.3, 0.2]), rule, fixed(), 0.0), None)
    return Results(fit, examples.with_rows(["New"], np.array([scores], dtype=float)))
