"""Array types, and the helper that keeps immutable objects immutable."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

Floats = NDArray[np.floating[Any]]
Integers = NDArray[np.integer[Any]]
Mask = NDArray[np.bool_]


def freeze(owner: object, field: str, values: ArrayLike | None = None, dtype: DTypeLike = float) -> None:
    """Store a read-only copy of `values` (by default the field's own) in a frozen dataclass."""
    array = np.array(getattr(owner, field) if values is None else values, dtype=dtype, order="C")
    array.setflags(write=False)
    object.__setattr__(owner, field, array)
