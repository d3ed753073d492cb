"""From the `X` of `ValueSorter` to scores: what each column holds is learned in `fit`, and applied ever after."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, Self

import narwhals as nw
import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.sparse import issparse
from sklearn.utils.validation import check_array

from mcda_core.errors import InputError
from mcda_core.problem import Direction
from mcda_core.problem.kinds import Hunch, check_direction
from mcda_core.support.arrays import Floats
from mcda_core.support.phrases import each_of

Directions = Literal["auto"] | Sequence[Any] | Mapping[str, Any] | None

_MOST_LEVELS = 200
"""More different texts than this in one column are names or free text."""
_DATES = ("date", "datetime", "datetime64", "period", "time")
_NUMBERS = ("integer", "floating", "mixed-integer-float", "decimal", "boolean", "empty")


@dataclass(frozen=True)
class Columns:
    names: tuple[str, ...] | None
    """None unless X was a table whose columns all have names."""
    criteria: tuple[str, ...]
    directions: tuple[Direction, ...]
    fallback_directions: tuple[Hunch | None, ...]
    levels: Mapping[int, pd.Index]
    """For the columns that hold labels."""
    takes_gaps: bool

    @classmethod
    def of(cls, X: ArrayLike, directions: Directions, takes_gaps: bool) -> Self:
        table = _as_table(X, any(each in ("auto", "category") for each in listed_directions(directions)))
        names = _names(table)
        criteria = names or tuple(f"x{index}" for index in range(table.shape[1]))
        wishes, levels = _for_each(directions, criteria), {}
        fallback_directions: list[Hunch | None] = [None] * len(wishes)
        for index, wish in enumerate(wishes):
            may_be_labels = wish == "category" or isinstance(table, pd.DataFrame)
            found = _levels(_column(table, index), wish, criteria[index]) if may_be_labels else None
            if found is not None:
                levels[index] = found[0]
            if wish == "auto":
                if found and not found[1]:
                    wishes[index] = "category"
                else:
                    wishes[index] = fallback_directions[index] = "max"
        return cls(names, criteria, tuple(wishes), tuple(fallback_directions), levels, takes_gaps)

    def scores(self, X: ArrayLike) -> Floats:
        """m × n, with NaN for a gap. A label that `fit` never saw gets the position after the last level."""
        table = _as_table(X, bool(self.levels))
        if self.names and (names := _names(table)):
            if set(names) != set(self.names):
                raise InputError(f"X must have the columns {list(self.names)}; found {list(names)}.")
            table = pd.DataFrame(table)[list(self.names)]
        if table.shape[1] != len(self.criteria):
            raise InputError(
                f"X has {table.shape[1]} features, but ValueSorter is expecting {len(self.criteria)} features as "
                "input. Give a column for each criterion."
            )
        names = _names(table)
        places = [f'"{name}"' for name in names] if names else [str(index) for index in range(table.shape[1])]
        if isinstance(table, pd.DataFrame) or self.levels:
            table = np.column_stack([self._coded(_column(table, at), at, place) for at, place in enumerate(places)])
        wrong = np.isinf(table) if self.takes_gaps else ~np.isfinite(table)
        if wrong.any():
            row, column = np.argwhere(wrong)[0]
            fault = (
                "infinite. Correct it"
                if np.isinf(table[row, column])
                else 'missing (NaN). Fill it in, pass missing="auto",'
            )
            raise InputError(f"The score in row {row}, column {places[column]} of X is {fault} or drop the row.")
        return np.asarray(table)

    def _coded(self, column: pd.Series, index: int, place: str) -> Floats:
        _refuse_dates(column, place)
        if index not in self.levels:
            if column.dtype.kind == "m":
                column = (column / pd.Timedelta(1, np.datetime_data(column.to_numpy().dtype)[0])).astype(float)
            try:
                return column.to_numpy(dtype=float, na_value=np.nan)
            except (TypeError, ValueError) as error:
                raise InputError(
                    f'Column {place} of X is not numeric. Drop it, or give it the direction "category" or "auto".'
                ) from error
        levels, gaps = self.levels[index], column.isna().to_numpy()
        codes = levels.get_indexer(column.astype(object))
        if (unknown := (codes < 0) & ~gaps).any() and self.directions[index] != "category":
            raise InputError(
                f"Row {unknown.argmax()}, column {place} of X holds {column.iloc[unknown.argmax()]!r}, which is none "
                f"of the ordered levels {levels.tolist()}. Correct it."
            )
        return np.where(gaps, np.nan, np.where(codes < 0, len(levels), codes))


def listed_directions(directions: Directions) -> list[Any]:
    if isinstance(directions, Mapping):
        return list(directions.values())
    return list(directions) if np.iterable(directions) and not isinstance(directions, str) else [directions]


def _for_each(directions: Directions, criteria: Sequence[str]) -> list[Any]:
    if directions is None or isinstance(directions, Mapping):
        stated = directions or {}
        for name in stated:
            if name not in criteria:
                raise InputError(f"directions names {name!r}, but the criteria are {', '.join(criteria)}.")
        directions = [stated.get(name, "max") for name in criteria]
    elif isinstance(directions, str) and directions == "auto":
        directions = ["auto"] * len(criteria)
    if isinstance(directions, str) or not np.iterable(directions) or len(directions) != len(criteria):
        raise InputError(
            f'directions must be "auto", or have an entry for {each_of(len(criteria), "criterion", "criteria")}; '
            f"found {directions!r}."
        )
    for name, direction in zip(criteria, directions, strict=True):
        if direction != "auto":
            check_direction(name, direction)
    return [str(each) if isinstance(each, str) else each for each in directions]


def _as_table(X: ArrayLike, may_hold_text: bool) -> pd.DataFrame | Floats:
    if type(X) is np.ndarray and X.dtype == float and X.ndim == 2 and X.size > 0:
        return X
    if not isinstance(X, pd.DataFrame) and isinstance(frame := nw.from_native(X, pass_through=True), nw.DataFrame):
        X = frame.to_pandas()
    if isinstance(X, pd.DataFrame) and X.size:
        return X
    if isinstance(X, np.ndarray) and X.dtype.kind == "M":
        _refuse_dates(pd.Series(X.ravel()), "0")
    if may_hold_text and not issparse(X) and (cells := np.asarray(X, dtype=object)).ndim == 2 and cells.size:
        return pd.DataFrame(cells).infer_objects()
    try:
        return np.asarray(check_array(X, dtype=float, ensure_all_finite=False, input_name="X"))
    except ValueError as error:
        raise InputError(f"X must be a table of numbers, with a row for each alternative. {error}") from error


def _names(table: pd.DataFrame | Floats) -> tuple[str, ...] | None:
    if not isinstance(table, pd.DataFrame) or not all(isinstance(name, str) for name in table.columns):
        return None
    if table.columns.has_duplicates:
        raise InputError(f'X has two columns called "{table.columns[table.columns.duplicated()][0]}". Rename one.')
    return tuple(table.columns)


def _column(table: pd.DataFrame | Floats, index: int) -> pd.Series:
    return table.iloc[:, index] if isinstance(table, pd.DataFrame) else pd.Series(table[:, index])


def _levels(column: pd.Series, wish: object, name: str) -> tuple[pd.Index, bool] | None:
    """The labels of a column that is not read as numbers, and whether they have an order."""
    _refuse_dates(column, f'"{name}"')
    is_categorical = isinstance(column.dtype, pd.CategoricalDtype)
    held = column.cat.categories if is_categorical else column
    is_numeric = held.dtype.kind == "m" or pd.api.types.infer_dtype(held) in _NUMBERS
    if is_categorical and column.cat.ordered and wish != "category":
        return None if is_numeric else (pd.Index(held, dtype=object), True)
    if wish != "category" and not (wish == "auto" and (is_categorical or not is_numeric)):
        return None
    if (
        not is_categorical
        and wish == "auto"
        and column.notna().any()
        and pd.to_numeric(column.dropna(), errors="coerce").notna().all()
    ):
        return None
    levels = pd.Index(sorted(column.dropna().astype(object).unique(), key=str), dtype=object)
    if len(levels) > _MOST_LEVELS:
        raise InputError(f'Column "{name}" of X has {len(levels):,} different labels, so it is no category. Drop it.')
    return levels, False


def _refuse_dates(column: pd.Series, place: str) -> None:
    held = column.cat.categories if isinstance(column.dtype, pd.CategoricalDtype) else column
    if held.dtype.kind == "M" or pd.api.types.infer_dtype(held) in _DATES:
        raise InputError(
            f"Column {place} of X holds dates. Turn them into numbers, such as an age in days, or drop it."
        )
