"""The weights in rows that are no alternatives."""

import math
from collections.abc import Mapping, Sequence

from mcda_core.files.reading.cells.cells import Cell, is_gap, text_of, words_of
from mcda_core.files.reading.cells.columns import Column, WeightRow
from mcda_core.files.reading.cells.grid import is_text
from mcda_core.files.reading.cells.headings import CLASS_HINTS
from mcda_core.files.reading.cells.numerals import parse_numeral
from mcda_core.files.reading.layout.criteria_rows import is_weight_label, is_whole, names_something_else
from mcda_core.support.total_headings import PLAIN, total_sign

_LARGEST = 1e50


def weight_row(
    cells: Mapping[int, Cell], columns: Sequence[Column], place: str, decimal: str | None, is_stated: bool = False
) -> WeightRow | None:
    """`cells` go by the columns' places in the sheet. Weights that nobody calls so must make a whole."""
    texts = [index for index, cell in cells.items() if is_text(cell)]
    at = min(texts, key=lambda index: not is_weight_label(cells[index]), default=None)
    label = "" if at is None else text_of(cells[at])
    is_labelled = is_stated or is_weight_label(label)
    own = {column.index: cells[column.index] for column in columns if column.index != at}
    numbers = without_sum(weights_in(own, decimal), columns, is_labelled)
    unread = tuple(index for index, cell in own.items() if not is_gap(cell) and _weight(cell, decimal) is None)
    if is_labelled:
        return WeightRow(place, label, numbers, unread) if numbers or unread else None
    by_group: dict[str, list[float]] = {}
    for column in (each for each in columns if each.index in numbers):
        by_group.setdefault(column.heading.group, []).append(numbers[column.index])
    are_signs = set(numbers.values()) <= {1, -1, 0}
    add_up = is_whole(list(numbers.values())) or all(map(is_whole, by_group.values()))
    is_weights = len(numbers) > 1 and add_up and not (are_signs or unread or names_something_else(label))
    return WeightRow(place, label, numbers) if is_weights else None


def weights_in(cells: Mapping[int, Cell], decimal: str | None) -> dict[int, float]:
    """The cells that hold one. Beside 40%, a bare 0.3 is 30."""
    numbers = {at: number for at, cell in cells.items() if (number := _weight(cell, decimal)) is not None}
    bare = [at for at in numbers if "%" not in text_of(cells[at])]
    if len(bare) < len(numbers) and all(abs(numbers[at]) < 1 for at in bare):
        numbers |= {at: 100 * numbers[at] for at in bare}
    return numbers


def _weight(cell: Cell, decimal: str | None) -> float | None:
    numeral = parse_numeral(cell.lstrip("x×* ") if isinstance(cell, str) else cell)
    if numeral is None or abs(numeral.value) > _LARGEST:
        return None
    # Nobody gives weights in thousands, so 1,250 is little more than 1.
    readings = [each for each in numeral[:2] if isinstance(each, float)]
    return min(readings, key=abs) if decimal is None else numeral.with_mark(decimal)


def without_sum(numbers: dict[int, float], columns: Sequence[Column], is_labelled: bool) -> dict[int, float]:
    """A check sum is no weight. Of 50, 30 and 20 the first is the sum of the others too, so the place must fit."""
    for column in reversed([each for each in columns if each.index in numbers]):
        own, rest = numbers[column.index], {at: each for at, each in numbers.items() if at != column.index}
        is_sum = len(rest) > 1 and math.isclose(own, sum(map(abs, rest.values())), rel_tol=0.02)
        is_last = column.index == max(numbers)
        is_result = total_sign(column.name) == PLAIN or words_of(column.name) in CLASS_HINTS
        if not is_whole([own]):
            is_check = is_sum and is_result and is_last and not is_whole(list(numbers.values()))
        elif is_sum:
            is_check = is_result or (is_last and (own < 2 or not is_labelled or not column.is_numeric))
        else:
            # Weights that fall short of the 100% that their total claims.
            is_check = is_result and is_last and own > 2 and own not in rest.values()
        if is_check:
            return rest
    return numbers
