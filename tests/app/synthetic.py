"""Synthetic projects of any size, under any names."""

from dataclasses import replace

import numpy as np

from mcda_core.fit import learn
from mcda_core.problem import Criterion, Problem
from mcda_core.project import Project
from mcda_core.settings import Settings

QUICK = Settings(marginal="piecewise", segments=2, c1=1e-4, c2=1e-4, knots="equal", sharpen=False)


def synthetic_project(rows=80, criteria=("Price", "Quality", "Safety"), classes=("Poor", "Fair", "Good"), names=None):
    """Classes cut from a noisy weighted sum. The first criterion is a cost, and the last quarter is left to sort."""
    random = np.random.default_rng(0)
    scores = random.uniform(0, 100, (rows, len(criteria))).round(1)
    weights = 1 / np.arange(1, len(criteria) + 1)
    merit = scores @ weights - 2 * scores[:, 0] + random.normal(0, 14, rows)
    credibilities = np.eye(len(classes))[merit.argsort().argsort() * len(classes) // rows]
    credibilities[rows * 3 // 4 :] = 0
    problem = Problem(
        tuple(names or (f"Option {row + 1}" for row in range(rows))),
        tuple(Criterion(name, "max" if index else "min") for index, name in enumerate(criteria)),
        scores,
        tuple(classes),
        credibilities,
    )
    return Project("Synthetic", problem, QUICK)


def fitted(project):
    return replace(project, fit=learn(project.problem, project.settings))
