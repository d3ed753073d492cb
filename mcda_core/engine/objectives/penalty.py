"""The complexity penalty Ω, as a matrix P with Ω(θ) = θᵀPθ."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mcda_core.engine.marginals import Basis
from mcda_core.support.arrays import Floats

USUAL_C1 = 0.04
"""Under the likelihood, before division by the amount of evidence."""
SCALE_SHARE = 0.3
LEVEL_PULL = 1.0
"""Under the likelihood, how many times as hard a level or a gap is drawn to the middle as a weight is to the others."""


@dataclass(frozen=True, eq=False)
class Prior:
    """It adds (x − centre)ᵀ matrix (x − centre) to the mean loss. Both cover β alone, or all of x."""

    matrix: Floats
    centre: Floats

    @classmethod
    def around_zero(cls, matrix: Floats) -> "Prior":
        return cls(matrix, np.zeros(len(matrix)))

    def cost(self, x: Floats) -> float:
        offset = x[: len(self.centre)] - self.centre
        return float(offset @ self.matrix @ offset)

    @cached_property
    def log_determinant(self) -> float:
        return float(np.linalg.slogdet(2 * self.matrix)[1])


def complexity_matrix(basis: Basis, c1: float, c2: float, level_pull: float = 2.0) -> Floats:
    """c1 · Σ weight² + c2 · Σ roughness.

    A category and a gap pay c1 on the squares of their coefficients instead. With the default `level_pull`, two levels
    cost as much as a straight line of the same weight.
    """
    return c1 * (basis.pull.T @ basis.pull + np.diag(level_pull * basis.is_signed)) + c2 * basis.roughness


def likelihood_penalty(basis: Basis, c1: float, c2: float) -> Floats:
    """Ω for unnormalised coefficients.

    Σ weight² is the weights' scatter around their mean plus n · mean². In P1 the second part is a constant. Here it
    would flatten the credibilities whenever the weights are drawn together, so only `SCALE_SHARE` of it is charged.
    """
    total, n_curves = basis.pull.sum(axis=0), max(int(basis.pull.any(axis=1).sum()), 1)
    return complexity_matrix(basis, c1, c2, LEVEL_PULL) - c1 * (1 - SCALE_SHARE) / n_curves * np.outer(total, total)
