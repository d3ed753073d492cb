"""A synthetic table that has every kind of criterion, with its truth."""

from functools import cache

import numpy as np

from mcda_core import Best, Results, learn
from mcda_core.problem import Criterion, Problem
from mcda_core.project import Project
from tests.files.projects import fixed_settings

REGIONS = ("North", "South", "East", "West", "Moon")
WORTH = np.array([0.5, 1, 0, 0.7, 0.5])
VARIANTS = [
    (marginal, objective)
    for marginal in ("linear", "piecewise", "spline", "general")
    for objective in ("likelihood", "consistency")
]
SEVEN = Best(7)


@cache
def soils(ph=SEVEN, rows=150, examples=120, noise=0.02):
    """The weights are 0.3, 0.25, 0.2 and 0.25. A gap on Pests is best, and only the last row is on the Moon."""
    random = np.random.default_rng(0)
    acidity, region = random.uniform(4, 9, rows).round(1), random.integers(4, size=rows)
    cost, pests = (
        random.integers(10, 60, rows),
        np.where(random.random(rows) < 0.25, np.nan, random.integers(0, 20, rows)),
    )
    region[-1] = 4
    value = 0.3 * (1 - np.abs(acidity - 7) / 3) + 0.25 * WORTH[region] + 0.2 * (60 - cost) / 50
    value += 0.25 * np.where(np.isnan(pests), 1, (20 - pests) / 40) + random.normal(0, noise, rows)
    given = np.eye(3)[value.argsort().argsort() * 3 // rows] * (np.arange(rows) < examples)[:, None]
    criteria = (
        Criterion("pH", ph),
        Criterion("Region", "category", levels=REGIONS),
        Criterion("Cost", "min", "EUR"),
        Criterion("Pests", "min"),
    )
    names = tuple(f"Plot {row}" for row in range(rows))
    return Problem(names, criteria, np.column_stack([acidity, region, cost, pests]), ("Poor", "Fair", "Good"), given)


@cache
def project(marginal="piecewise", objective="likelihood", ph=SEVEN, **choices):
    settings = fixed_settings(marginal=marginal, objective=objective, **choices)
    return Project("Soils", soils(ph), settings, learn(soils(ph), settings))


def results(*variant, **choices) -> Results:
    return project(*variant, **choices).results
