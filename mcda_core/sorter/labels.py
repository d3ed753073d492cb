"""From the `y`, `sample_weight` and `groups` of `ValueSorter` to classes, credibilities, weights and alternatives."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import narwhals as nw
import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import issparse
from sklearn.utils.validation import column_or_1d

from mcda_core.errors import InputError
from mcda_core.problem.credibilities import crisp
from mcda_core.problem.groups import groups_by_label
from mcda_core.problem.open_ranges import ranges_in
from mcda_core.support.arrays import Floats, Integers, Mask
from mcda_core.support.phrases import each_of

_ROUNDING = 0.02
"""How far from its total a row of typed shares may fall, as 0.33 + 0.33 + 0.33 does."""


def as_assignments(y: ArrayLike, classes: Sequence[Any] | None, n_rows: int) -> tuple[NDArray[Any], Floats, Floats]:
    """The classes from worst to best, the m × q credibilities, and the number of votes in each row."""
    if y is None or issparse(y):
        raise InputError("ValueSorter requires y to be passed, but the target y is None or sparse. Pass an array.")
    if classes is not None and (isinstance(classes, str) or len(set(classes)) != len(classes)):
        raise InputError(f"classes must list each class once, from worst to best; found {classes!r}.")
    classes = _declared_order(y) if classes is None else classes
    given = np.asarray(y)
    if classes is not None and (places := _places_by_name(y, classes)):
        given = given[:, places]
    if given.ndim not in (1, 2) or len(given) != n_rows:
        raise InputError(
            f"y must have a label or a row of credibilities for {each_of(n_rows, 'row')} of X; found {given.shape}."
        )
    if given.ndim == 1 or given.shape[1] == 1:
        labels, credibilities = _from_labels(given if given.ndim == 1 else column_or_1d(given, warn=True), classes)
        return labels, credibilities, np.ones(n_rows)
    if classes is not None and len(classes) != given.shape[1]:
        raise InputError(f"y has {given.shape[1]} columns, but classes lists {len(classes)}. Give one for each class.")
    return np.arange(given.shape[1]) if classes is None else _label_array(classes), *_from_matrix(given)


def is_ordered_categorical(y: ArrayLike | None) -> bool:
    return _declared_order(y) is not None


def is_bare_matrix(y: ArrayLike | None, classes: Sequence[Any]) -> bool:
    """It has a column for each class, and only their order tells which is which."""
    shape = np.asarray(y).shape
    return len(shape) == 2 and shape[1] > 1 and not _places_by_name(y, classes)


def _declared_order(y: Any) -> list[Any] | None:
    """That of an ordered categorical of pandas, alone or as a table's one column, or of an Enum of Polars."""
    kind = y.dtypes.iloc[0] if isinstance(y, pd.DataFrame) and y.shape[1] == 1 else getattr(y, "dtype", None)
    if isinstance(kind, pd.CategoricalDtype):
        return list(kind.categories) if kind.ordered else None
    series = nw.from_native(y, series_only=True, pass_through=True)
    return (
        list(series.dtype.categories) if isinstance(series, nw.Series) and isinstance(series.dtype, nw.Enum) else None
    )


def _places_by_name(y: Any, classes: Sequence[Any]) -> list[int]:
    """Each class's column, if `y` is a table whose columns are named after them. Plain positions are no names."""
    table = y if isinstance(y, pd.DataFrame) else nw.from_native(y, eager_only=True, pass_through=True)
    if not isinstance(table, pd.DataFrame | nw.DataFrame) or list(table.columns) == list(range(len(classes))):
        return []
    names, labels = list(map(str, table.columns)), list(map(str, classes))
    return [names.index(label) for label in labels] if sorted(names) == sorted(labels) else []


def numbered_as_sorted(y: ArrayLike, classes: Sequence[Any] | None, is_certain: bool) -> list[int] | None:
    """The number of each of `classes`, if `y` holds their places in sorted order instead of the labels themselves.

    Ensembles and `cross_val_predict` hand their members such a `y`. Numbers that could be labels too are taken as
    labels, unless it `is_certain` that such a tool is calling.
    """
    given = np.asarray(y)
    if classes is None or given.ndim != 1 or given.dtype.kind not in "iu":
        return None
    if set(given.tolist()) <= set(classes) and (not is_certain or set(classes) == set(range(len(classes)))):
        return None
    if given.min() < 0 or given.max() != len(classes) - 1:
        raise InputError(
            f"y holds the numbers {np.unique(given).tolist()}, which do not tell which of the classes {list(classes)} "
            "they stand for. List only the classes that occur."
        )
    return [sorted(classes).index(label) for label in classes]


def as_weights(sample_weight: ArrayLike, n_rows: int) -> Floats:
    weights = np.asarray(sample_weight, dtype=float)
    if weights.shape != (n_rows,):
        raise InputError(f"sample_weight must have one number for {each_of(n_rows, 'row')}; found {weights.shape}.")
    _refuse_row(~(np.isfinite(weights) & (weights >= 0)), "sample_weight", "a finite number, 0 or more", weights)
    if not weights.any():
        raise InputError("Every sample_weight is zero. Give some examples a positive weight.")
    return weights


def as_groups(groups: Iterable[Hashable], n_rows: int) -> Integers | None:
    """A number for each row's alternative, or None if no two rows share one. A row with no label stands alone."""
    expected = f"groups must have one label for {each_of(n_rows, 'row')}"
    if hasattr(groups, "__array__"):
        array = np.asarray(groups)
        if array.shape not in ((n_rows,), (n_rows, 1)):
            raise InputError(f"{expected}; found {array.shape}.")
        groups = array.ravel().tolist()
    if isinstance(groups, str | bytes) or not isinstance(groups, Iterable):
        raise InputError(f"{expected}; found {groups!r}.")
    labels = pd.Series(list(groups), dtype=object)
    if len(labels) != n_rows:
        raise InputError(f"{expected}; found {len(labels)}.")
    try:
        return groups_by_label([None if gap else label for label, gap in zip(labels, labels.isna(), strict=True)])
    except TypeError as error:
        raise InputError(f"{expected}, such as a name, a number or a tuple; {error}.") from error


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
    hint = ""
    if given.dtype.kind in "iu":
        hint = ' (inside a tool of scikit-learn that numbers the labels, pass class_order="sorted")'
    _refuse_row(positions < 0, "y", f"one of the classes {labels.tolist()}{hint}", given)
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


def without_open_ends(y: ArrayLike | None, classes: Sequence[Any] | None) -> tuple[Any, Integers | None]:
    """`y` with each open range as the class that it names, and for each row 1 for "or better" or -1 for "or worse"."""
    given = np.asarray(y)
    if y is None or given.ndim != 1 or given.dtype.kind not in "OU":
        return y, None
    labels = [each for each in dict.fromkeys(given.tolist()) if isinstance(each, str) and each not in (classes or ())]
    known = {str(each): each for each in (dict.fromkeys(given.tolist()) if classes is None else classes)}
    ranges = {text: found for text in labels for found in ranges_in(text) if found.label in known}
    if classes is None:
        # Beside "65", a label such as ">=65" may well be a class of its own.
        ranges = {text: found for text, found in ranges.items() if found.is_of_merit}
    if not ranges:
        return y, None
    if classes is None:
        raise InputError(f"{next(iter(ranges))!r} needs the order of the classes. Pass classes, from worst to best.")
    named = np.array([known[ranges[each].label] if each in ranges else each for each in given.tolist()], dtype=object)
    return named, np.array([ranges[each].end if each in ranges else 0 for each in given.tolist()])
