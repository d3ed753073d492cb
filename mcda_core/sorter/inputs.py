"""Checks that turn the arguments of `ValueSorter` into clean arrays."""

from collections.abc import Mapping, Sequence
from typing import Any, cast

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import issparse
from sklearn.utils.validation import check_array, column_or_1d

from mcda_core.errors import InputError
from mcda_core.problem import Direction
from mcda_core.problem.credibilities import crisp
from mcda_core.support.arrays import Floats, Mask

_ROUNDING = 0.02
"""How far from its total a row of typed shares may fall, as 0.33 + 0.33 + 0.33 does."""


def column_names(X: ArrayLike) -> tuple[str, ...] | None:
    """The names of a DataFrame's columns, if they are all text."""
    if not isinstance(X, pd.DataFrame) or not all(isinstance(name, str) for name in X.columns):
        return None
    if X.columns.has_duplicates:
        raise InputError(f'X has two columns called "{X.columns[X.columns.duplicated()][0]}". Rename one.')
    return tuple(X.columns)


def as_scores(X: ArrayLike) -> Floats:
    if isinstance(X, pd.DataFrame):
        X = _frame_scores(X)
    plain = isinstance(X, np.ndarray) and type(X) is np.ndarray and X.dtype == float and X.ndim == 2 and X.size > 0
    try:
        scores = np.asarray(X) if plain else check_array(X, dtype=float, ensure_all_finite=False, input_name="X")
    except ValueError as error:
        raise InputError(f"X must be a table of numbers, with a row for each alternative. {error}") from error
    _refuse_gaps(scores, range(scores.shape[1]))
    return scores


def as_assignments(y: ArrayLike, classes: Sequence[Any] | None, n_rows: int) -> tuple[NDArray[Any], Floats, Floats]:
    """The classes from worst to best, the m × q credibilities, and the number of votes in each row."""
    if y is None or issparse(y):
        raise InputError("ValueSorter requires y to be passed, but the target y is None or sparse. Pass an array.")
    if classes is not None and (isinstance(classes, str) or len(set(classes)) != len(classes)):
        raise InputError(f"classes must list each class once, from worst to best; found {classes!r}.")
    if classes is None and isinstance(kind := getattr(y, "dtype", None), pd.CategoricalDtype) and kind.ordered:
        classes = list(kind.categories)
    given = np.asarray(y)
    if given.ndim not in (1, 2) or len(given) != n_rows:
        raise InputError(
            f"y must have a label or a row of credibilities for each of X's {n_rows} rows; found {given.shape}."
        )
    if given.ndim == 1 or given.shape[1] == 1:
        labels, credibilities = _from_labels(given if given.ndim == 1 else column_or_1d(given, warn=True), classes)
        return labels, credibilities, np.ones(n_rows)
    if classes is not None and len(classes) != given.shape[1]:
        raise InputError(f"y has {given.shape[1]} columns, but classes lists {len(classes)}. Give one for each class.")
    return np.arange(given.shape[1]) if classes is None else _label_array(classes), *_from_matrix(given)


def as_weights(sample_weight: ArrayLike, n_rows: int) -> Floats:
    weights = np.asarray(sample_weight, dtype=float)
    if weights.shape != (n_rows,):
        raise InputError(f"sample_weight must have one number for each of the {n_rows} rows; found {weights.shape}.")
    _refuse_row(~(np.isfinite(weights) & (weights >= 0)), "sample_weight", "a finite number, 0 or more", weights)
    if not weights.any():
        raise InputError("Every sample_weight is zero. Give some examples a positive weight.")
    return weights


def as_directions(
    directions: Sequence[str] | Mapping[str, str] | None, criteria: Sequence[str]
) -> tuple[Direction, ...]:
    if directions is None or isinstance(directions, Mapping):
        for name in directions or ():
            if name not in criteria:
                raise InputError(f"directions names {name!r}, but the criteria are {', '.join(criteria)}.")
        directions = [(directions or {}).get(name, "max") for name in criteria]
    if isinstance(directions, str) or len(directions) != len(criteria):
        raise InputError(
            f"directions must have an entry for each of the {len(criteria)} criteria; found {directions!r}."
        )
    for name, direction in zip(criteria, directions, strict=True):
        if direction not in ("max", "min"):
            raise InputError(f'The direction of "{name}" must be "max" or "min"; found {direction!r}.')
    return cast(tuple[Direction, ...], tuple(map(str, directions)))


def _frame_scores(frame: pd.DataFrame) -> Floats:
    try:
        scores = frame.to_numpy(dtype=float, na_value=np.nan)
    except (TypeError, ValueError) as error:
        name = next(name for name, column in frame.items() if not pd.api.types.is_numeric_dtype(column))
        raise InputError(f'Column "{name}" of X is not numeric. Drop it, or code its levels as numbers.') from error
    _refuse_gaps(scores, [f'"{name}"' for name in frame.columns])
    return np.asarray(scores)


def _refuse_gaps(scores: Floats, columns: Sequence[object]) -> None:
    if not np.isfinite(scores).all():
        row, column = np.argwhere(~np.isfinite(scores))[0]
        found = "missing (NaN)" if np.isnan(scores[row, column]) else "infinite"
        raise InputError(
            f"The score in row {row}, column {columns[column]} of X is {found}. Fill it in or drop the row."
        )


def _from_labels(given: NDArray[Any], classes: Sequence[Any] | None) -> tuple[NDArray[Any], Floats]:
    _refuse_row(pd.isna(given), "y", "a class, not NaN (fit on the examples alone)", given)
    if classes is None and given.dtype.kind == "f":
        whole = np.isfinite(given) & (given == given.round())
        _refuse_row(~whole, "y", "a class, not a continuous number (unless classes lists it)", given)
    try:
        labels = np.unique(given) if classes is None else _label_array(classes)
    except TypeError as error:
        raise InputError("y mixes numbers and text, which have no order. Pass classes, from worst to best.") from error
    if classes is None:
        return labels, crisp(np.searchsorted(labels, given), len(labels))
    positions = pd.Index(labels).get_indexer(given)
    _refuse_row(positions < 0, "y", f"one of the classes {labels.tolist()}", given)
    return labels, crisp(positions, len(labels))


def _label_array(classes: Sequence[Any]) -> NDArray[Any]:
    labels = np.array(list(classes))
    return labels if labels.tolist() == list(classes) else np.array(list(classes), dtype=object)


def _from_matrix(given: NDArray[Any]) -> tuple[Floats, Floats]:
    try:
        matrix = given.astype(float)
    except (TypeError, ValueError) as error:
        raise InputError(f"A y with several columns must hold credibilities, as numbers; {error}.") from error
    totals = matrix.sum(axis=1)
    sound = (matrix >= 0).all(axis=1) & (totals > 0) & np.isfinite(totals)
    _refuse_row(~sound, "y", "finite credibilities, 0 or more and not all 0", matrix)
    shares = np.abs(totals - 1) <= _ROUNDING
    if shares.all() or (np.abs(totals / 100 - 1) <= _ROUNDING).all():
        return matrix / totals[:, None], np.ones(len(matrix))
    counts = (matrix == matrix.round()).all(axis=1)
    _refuse_row(~(counts | shares), "y", "shares that sum to 1, percentages, or whole vote counts", matrix)
    return matrix / totals[:, None], totals.round()


def _refuse_row(wrong: Mask, argument: str, expected: str, found: NDArray[Any]) -> None:
    if wrong.any():
        row = int(wrong.argmax())
        raise InputError(f"Row {row} of {argument} must be {expected}; found {found[row : row + 1].tolist()[0]!r}.")
