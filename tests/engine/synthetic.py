"""Seeded synthetic tables with a known additive truth."""

import numpy as np

from mcda_core import ValueSorter

TYPES = ["linear", "piecewise", "spline", "general"]
OBJECTIVES = ["likelihood", "consistency"]
WEIGHTS = np.array([0.5, 0.3, 0.2])


def table(m=120, q=4, noise=0.05, seed=0, powers=(1, 1, 1)):
    random = np.random.default_rng(seed)
    scores = random.random((m, 3))
    merit = scores ** np.array(powers) @ WEIGHTS + random.normal(0, noise, m)
    return scores, merit.argsort().argsort() * q // m


def fixed(marginal="piecewise", objective="likelihood", **changes):
    """A sorter that leaves nothing to cross-validation."""
    c1, c2 = (1e-4, 1e-4) if objective == "likelihood" else (0.1, 0.01)
    return ValueSorter(marginal, objective, **{"segments": 3, "c1": c1, "c2": c2, "sharpen": False} | changes)


def copied(problem, times):
    """Each row so many times under its one name. `times` is one number, or one for each row."""
    return problem.take(np.repeat(np.arange(len(problem)), times))
