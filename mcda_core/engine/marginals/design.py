"""The design matrix V (m × p), dense while that is cheap and sparse beyond."""

from typing import Protocol

import numpy as np

from mcda_core.engine.marginals.basis import Basis
from mcda_core.support.arrays import Floats, row_blocks

_MOST_DENSE_CELLS = 70_000_000


class Design(Protocol):
    def values(self, coefficients: Floats) -> Floats:
        """V θ."""

    def pull_back(self, by_row: Floats) -> Floats:
        """Vᵀ r, for a vector or a matrix."""

    def gram(self, row_weights: Floats) -> Floats:
        """Vᵀ diag(d) V, for d ≥ 0."""


class DenseDesign:
    def __init__(self, matrix: Floats) -> None:
        self.matrix = matrix

    def values(self, coefficients: Floats) -> Floats:
        return self.matrix @ coefficients

    def pull_back(self, by_row: Floats) -> Floats:
        return self.matrix.T @ by_row

    def gram(self, row_weights: Floats) -> Floats:
        roots = np.sqrt(row_weights)[:, None]
        first, *rest = row_blocks(len(self.matrix))
        total = (weighted := self.matrix[first] * roots[first]).T @ weighted
        for block in rest:
            total += (weighted := self.matrix[block] * roots[block]).T @ weighted
        return total


class SparseDesign:
    """V = B T, where B has two or four entries for each row and criterion, and T forms running sums."""

    def __init__(self, basis: Basis, scores: Floats) -> None:
        from scipy import linalg, sparse

        factors = [
            pair for each, column in zip(basis.marginals, scores.T, strict=True) for pair in each.factors(column)
        ]
        self._splines = sparse.hstack([splines for splines, _ in factors], format="csr")
        self._sums = linalg.block_diag(*(sums for _, sums in factors))

    def values(self, coefficients: Floats) -> Floats:
        return np.asarray(self._splines @ (self._sums @ coefficients))

    def pull_back(self, by_row: Floats) -> Floats:
        return np.asarray(self._sums.T @ (self._splines.T @ by_row))

    def gram(self, row_weights: Floats) -> Floats:
        total = np.zeros((len(self._sums), len(self._sums)))
        for block in row_blocks(len(row_weights)):
            rows = self._splines[block]
            total += (rows.T @ (rows * row_weights[block, None])).toarray()
        return np.asarray(self._sums.T @ total @ self._sums)


def design_for(basis: Basis, scores: Floats) -> Design:
    many_knots = basis.size > 20 * len(basis.marginals) and len(scores) > 2000
    if many_knots or len(scores) * basis.size > _MOST_DENSE_CELLS:
        return SparseDesign(basis, scores)
    return DenseDesign(dense_matrix(basis, scores))


def dense_matrix(basis: Basis, scores: Floats) -> Floats:
    matrix = np.empty((len(scores), basis.size))
    for block in row_blocks(len(scores)):
        for marginal, column, own in zip(basis.marginals, scores[block].T, basis.slices, strict=True):
            matrix[block, own] = marginal.columns(column)
    return matrix
