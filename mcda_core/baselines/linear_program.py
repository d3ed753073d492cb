"""A linear or mixed-integer program in HiGHS that can grow and be solved again from where it stood."""

import highspy
import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from mcda_core.errors import InputError
from mcda_core.support.arrays import Floats, Integers

_PRIMAL_SIMPLEX = 4


class LinearProgram:
    def __init__(self) -> None:
        self._highs = highspy.Highs()
        self._highs.silent()
        self.timed_out = False
        """Whether the last solution is only the best found within the time limit."""

    @property
    def size(self) -> int:
        return int(self._highs.getNumCol())

    def add_variables(self, count: int, upper: float = np.inf, integer: bool = False) -> Integers:
        """Variables from 0 to `upper`. Returns their positions."""
        positions = np.arange(self.size, self.size + count, dtype=np.int32)
        self._highs.addVars(count, np.zeros(count), np.full(count, upper))
        if integer:
            self._highs.changeColsIntegrality(count, positions, np.ones(count, dtype=np.uint8))
        return positions

    def add_rows(
        self, terms: list[tuple[Integers, ArrayLike]], lower: ArrayLike = -np.inf, upper: ArrayLike = np.inf
    ) -> None:
        """lower ≤ Σ matrix @ x[positions] ≤ upper, summed over the (positions, matrix) in `terms`."""
        rows = sparse.hstack([sparse.csr_array(matrix, dtype=float) for _, matrix in terms], format="csr")
        columns = np.concatenate([positions for positions, _ in terms])[rows.indices]
        lowers, uppers = (np.full(rows.shape[0], bound, dtype=float) for bound in (lower, upper))
        self._highs.addRows(rows.shape[0], lowers, uppers, rows.nnz, rows.indptr, columns, rows.data)

    def minimise(
        self, *terms: tuple[Integers, ArrayLike], start: Floats | None = None, seconds: float = np.inf
    ) -> Floats:
        """The x that minimises Σ costs · x[positions]. With a feasible `start`, a time limit still leaves an answer."""
        costs = np.zeros(self.size)
        for positions, own in terms:
            costs[positions] = own
        everything = np.arange(self.size, dtype=np.int32)
        self._highs.changeColsCost(self.size, everything, costs)
        # HiGHS counts its limit from the first solve.
        self._highs.setOptionValue("time_limit", self._highs.getRunTime() + seconds)
        if start is not None:
            self._highs.setSolution(self.size, everything, np.asarray(start, dtype=float))
        self._highs.run()
        # As highspy does after solving on a thread: workers that outlive it can deadlock on Windows.
        highspy.Highs.resetThreadScheduler(False)
        # New costs leave the last vertex feasible, which is where the primal method starts.
        self._highs.setOptionValue("simplex_strategy", _PRIMAL_SIMPLEX)
        status, solution = self._highs.getModelStatus(), self._highs.getSolution()
        self.timed_out = status == highspy.HighsModelStatus.kTimeLimit
        if self.timed_out and start is not None:
            return np.array(solution.col_value) if solution.value_valid else start
        if status != highspy.HighsModelStatus.kOptimal:
            reason = self._highs.modelStatusToString(status)
            raise InputError(f'The linear program ended with "{reason}". Try fewer segments.')
        return np.array(solution.col_value)
