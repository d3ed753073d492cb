"""Array types, read-only copies, comparison, and blocks of rows."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

Floats = NDArray[np.floating[Any]]
Integers = NDArray[np.integer[Any]]
Mask = NDArray[np.bool_]

_BLOCK_ROWS = 8192


def freeze(owner: object, field: str, values: ArrayLike | None = None, dtype: DTypeLike = float) -> None:
    """Store a read-only copy of `values` (by default the field's own) in a frozen dataclass."""
    array = np.array(getattr(owner, field) if values is None else values, dtype=dtype, order="C")
    array.setflags(write=False)
    object.__setattr__(owner, field, array)


def agree(first: Floats, second: Floats) -> Mask:
    """Where two arrays are equal but for rounding, or both have a gap."""
    return np.asarray(np.isclose(first, second, rtol=1e-12, atol=0, equal_nan=True))


def row_blocks(n_rows: int) -> list[slice]:
    """Blocks of rows small enough to stay in the processor's cache."""
    return [slice(start, start + _BLOCK_ROWS) for start in range(0, n_rows, _BLOCK_ROWS)]


def block_diagonal(blocks: Sequence[Floats]) -> Floats:
    """As SciPy's, which takes ten times as long on the small blocks of a fit."""
    matrix, row, column = np.zeros(np.sum([block.shape for block in blocks], axis=0)), 0, 0
    for block in blocks:
        matrix[row : row + len(block), column : column + block.shape[1]] = block
        row, column = row + len(block), column + block.shape[1]
    return matrix
