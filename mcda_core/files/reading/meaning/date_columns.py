"""A column of dates such as 01/02/2026, which may begin with the day or with the month."""

import numpy as np

from mcda_core.files.reading.cells.columns import Column, Table
from mcda_core.files.reading.options import AmbiguityError, Choice, ReadOptions
from mcda_core.files.reading.outcome import Notes
from mcda_core.problem import TableColumn
from mcda_core.support.dates import DateOrder, day_of, days_in
from mcda_core.support.phrases import quoted

_ORDERS: tuple[DateOrder, ...] = ("day-first", "month-first")
_TEXTS_COMPARED = 200


def days_of(
    table: Table, column: Column, name: str, texts: set[str], options: ReadOptions, notes: Notes
) -> dict[str, float]:
    """Texts that could be either of two days get none, and leave a question for whoever needs them."""
    days = days_in(texts, options.dates)
    doubtful = {text for text in texts if text not in days}
    first, second = (days_in(doubtful, order) for order in _ORDERS)
    if text := next((each for each in sorted(first) if first[each] != second.get(each)), None):
        ways = [f"{day_of(each[text]):%d %B %Y}" for each in (first, second)]
        message = f"{table.place_of(column, text)}: {quoted(text)} could be {ways[0]} or {ways[1]}. Say which it is."
        choices = [Choice(f"It is {way}", "dates", order) for way, order in zip(ways, _ORDERS, strict=True)]
        notes.ask_if_needed(name, AmbiguityError(message, choices))
    return days


def date_order_of(column: TableColumn) -> DateOrder | None:
    """How a column was read, if its dates tell. A second file is most likely written the same way."""
    rows = np.flatnonzero(~column.gaps)[:_TEXTS_COMPARED]
    known = {column.texts[row]: column.numbers[row] for row in rows.tolist()}
    readings = {order: {text: days_in([text], order).get(text) for text in known} for order in _ORDERS}
    doubtful = [text for text in known if readings[_ORDERS[0]][text] != readings[_ORDERS[1]][text]]
    return next((order for order in _ORDERS if doubtful and readings[order][doubtful[0]] == known[doubtful[0]]), None)
