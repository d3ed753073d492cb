"""Find the column of names, and tell ids from scores."""

import re
from statistics import median

import numpy as np

from mcda_core.files.reading.cells import headings
from mcda_core.files.reading.cells.cells import text_of, words_of
from mcda_core.files.reading.cells.columns import Column, Table
from mcda_core.support.words import words

MOST_UNKNOWN_LEVELS = 12
"""Text with more different values than this, and no known order, is names or free text."""
_NEARLY_ALL = 0.9
"""Names may repeat or be missing here and there."""
_MOSTLY_DISTINCT = 0.5
"""Levels recur, so a column in which most cells differ names things."""
_DISTINCT_DESPITE_AN_ORDER = 0.75
"""Labels such as "Site 1" and "Site 2" have an order, and are names only if few of them recur."""
_DISTINCT_IN_FIRST_COLUMN = 0.3
"""A first column of text is names even if each stands about three times, as in a table of yearly figures."""
_LETTERS_A_SENTENCE = 35
_FEWEST_NUMBERED = 6
"""In fewer rows, scores count up by chance."""
_BARCODE_DIGITS = (12, 13, 14)
"""UPC, EAN and GTIN; an amount as long as that is nearly always round."""


def guess_names_column(table: Table, free: list[Column]) -> Column | None:
    """Text that tells rows apart, or failing that an id. Plain numbers are scores unless their heading says not."""
    usable = [
        column
        for column in free
        if column.cells.count("") < len(column.cells)
        and not column.heading.direction
        and not (column.declared and _distinct_share(column) < 1)
    ]
    first = [column for column in usable if column is table.columns[0]]
    titled = [column for column in usable if words_of(column.name) in headings.NAME_HEADINGS]
    titled += [column for column in usable if _is_the_name_of_something(column)]
    texts = [column for column in usable if _reads_as_names(column)]
    candidates = (
        [column for column in first if column in titled],
        [column for column in first if column in texts and not headings.is_id_heading(column.name)],
        [column for column in titled if column in texts],
        [column for column in first if column in texts],
        [
            column
            for column in texts
            if _distinct_share(column) > _NEARLY_ALL
            and column.filled > max(3, _NEARLY_ALL * len(table.rows))
            and not _is_a_remark_after_the_scores(column, table)
        ],
        [column for column in usable if looks_like_id(column, table) and _distinct_share(column) > _MOSTLY_DISTINCT],
        [column for column in titled if _distinct_share(column) > _NEARLY_ALL],
        [column for column in first if _may_be_repeated_names(column)],
    )
    return next((columns[0] for columns in candidates if columns), None)


def _is_the_name_of_something(column: Column) -> bool:
    """ "Nombre del proveedor" is, but the French "Nombre de salariés" is a count."""
    found = words_of(column.name).split()
    return len(found) > 1 and (
        found[-1] in words("name_last") or (found[0] in words("name_first") and not column.is_numeric)
    )


def holds_sentences(column: Column) -> bool:
    texts = set(map(text_of, column.sample))
    return (
        bool(texts) and median(map(len, texts)) >= _LETTERS_A_SENTENCE and median(each.count(" ") for each in texts) > 2
    )


def _is_a_remark_after_the_scores(column: Column, table: Table) -> bool:
    """A long text before the scores may be a title. After them it says what to do."""
    n_numeric_before = sum(each.is_numeric for each in table.columns if each.index < column.index)
    return holds_sentences(column) and n_numeric_before > 1


def identifies(column: Column) -> bool:
    """Its values tell rows apart, or are too many for levels. A few that recur are codes for kinds."""
    return _distinct_share(column) > _DISTINCT_DESPITE_AN_ORDER or not column.has_at_most(MOST_UNKNOWN_LEVELS)


def _distinct_share(column: Column) -> float:
    return len(set(column.cells) - {""}) / max(len(column.cells) - column.cells.count(""), 1)


def _reads_as_names(column: Column) -> bool:
    if column.is_numeric or column.holds_dates or headings.has_word(column.name, headings.NOTE_WORDS):
        return False
    share = _distinct_share(column)
    if column.has_ordered_words or (column.scale and share < _DISTINCT_DESPITE_AN_ORDER):
        return False
    return share > _MOSTLY_DISTINCT or not column.has_at_most(MOST_UNKNOWN_LEVELS)


def _may_be_repeated_names(column: Column) -> bool:
    return (
        not (column.is_numeric or column.holds_dates or column.scale)
        and _distinct_share(column) > _DISTINCT_IN_FIRST_COLUMN
    )


def looks_like_id(column: Column, table: Table) -> bool:
    texts = [_in_digits(text_of(cell)) for cell in column.sample]
    if not texts or not all(text.removesuffix(".0").isdecimal() for text in texts):
        return False
    padded = any(len(text) > 1 and text[0] == "0" and text.isdecimal() for text in texts)
    barcodes = sum(len(text) in _BARCODE_DIGITS and not text.endswith("00") for text in texts) > len(texts) / 2
    barcodes |= min(map(len, texts)) == max(map(len, texts)) > _BARCODE_DIGITS[-1] and not texts[0].endswith("00")
    if headings.is_id_heading(column.name) and min(map(len, texts)) >= _BARCODE_DIGITS[0]:
        return True  # Rounding to E notation makes many of them alike.
    if padded or barcodes or headings.is_id_heading(column.name):
        return identifies(column) or (barcodes and _distinct_share(column) > _MOSTLY_DISTINCT)
    # In any language, a first column that counts the rows from 1 numbers them.
    is_before_names = len(table.columns) > 2 and _reads_as_names(table.columns[1])
    is_long = len(column.cells) >= _FEWEST_NUMBERED and len(table.columns) > 3
    is_numbering = texts[0] == "1" and (is_before_names or is_long)
    return column is table.columns[0] and (is_numbering or not column.has_heading) and counts_rows(column)


def _in_digits(text: str) -> str:
    """A spreadsheet turns a long code into 3.89011E+12."""
    found = re.fullmatch(r"([1-9])(?:[.,](\d+?)0*)?[eE]\+?(0?[6-9]|[12]\d)", text)
    return (
        (found[1] + (found[2] or "")).ljust(int(found[3]) + 1, "0")
        if found and len(found[2] or "") <= int(found[3])
        else text
    )


def counts_rows(column: Column) -> bool:
    values = column.plain_numbers
    return values is not None and len(values) > 3 and bool((np.diff(values) == 1).all())
