"""Assignments as people type them: "Good", "Fair-Good" or "Good 70%, Fair 30%"."""

import re
import unicodedata
from collections.abc import Iterator, Sequence

import numpy as np

from mcda_core.errors import InputError
from mcda_core.files.reading.cells.cells import is_gap, label_key
from mcda_core.files.reading.roles.open_ranges import parse_range
from mcda_core.problem.credibilities import between
from mcda_core.support.arrays import Floats
from mcda_core.support.phrases import listed, quoted
from mcda_core.support.words import any_of

_AMOUNT = r"(?P<amount>\d+(?:[.,]\d+)?|\.\d+) ?(?P<percent>%?)"
_NEXT = r"(?:$|\s*(?:[,;/+&|\n]|and )\s*|(?<=[%)])\s+)"
_LABEL_FIRST = re.compile(rf"(?P<label>.+?)(?:\s*[:=(]\s*|\s+(?:- )?){_AMOUNT}\)?{_NEXT}")
_LABEL_FIRST_PERCENT = re.compile(rf"(?P<label>.+?)(?:\s*[:=(]\s*|\s+(?:- )?|(?<!\d)){_AMOUNT}(?<=%)\)?{_NEXT}")
_BEFORE_AMOUNT = r"(?:$|\s*(?:[,;/+&|\n]| and )\s*(?=[\d.])|\s+(?=[\d.]+ ?%))"
_AMOUNT_FIRST = re.compile(rf"{_AMOUNT}(?:(?<=%)\s*|\s+)(?P<label>.+?){_BEFORE_AMOUNT}")
_RANGE = re.compile(rf"\s*(?:[-–—]|\.\.+|(?<=\s){any_of('to')}(?=\s))\s*", re.IGNORECASE)
_EITHER = re.compile(rf"\s*(?:[/,;|]|(?<=\s){any_of('or')}(?=\s))\s*", re.IGNORECASE)
_LONGEST = 1000


def parse_assignment(text: str, classes: Sequence[str]) -> Floats:
    """The credibility of each class; all zeros for a blank, which is no assignment.

    "Poor-Good" shares equally among those two and the classes between them; "Poor/Good" between those two alone.
    "Fair or better" is spread over its range, and `parse_range` tells it from such a split.
    """
    return parse_votes(text, classes)[0]


def parse_votes(text: str, classes: Sequence[str]) -> tuple[Floats, float]:
    """The credibilities, and how many votes they stand for: 5 for "Good: 3, Fair: 2", otherwise 1."""
    index_of = {label_key(name): index for index, name in enumerate(classes)}
    vector = np.zeros(len(classes))
    text = text.strip()
    if text in classes or label_key(text) in index_of:
        vector[classes.index(text) if text in classes else index_of[label_key(text)]] = 1
        return vector, 1
    if is_gap(text):
        return vector, 1
    if found := parse_range(text, classes):
        named, end = found
        return between(*((named, len(classes) - 1) if end > 0 else (0, named)), len(classes)), 1
    for labels, is_range in split_labels(text):
        if all(label_key(label) in index_of for label in labels):
            held = [index_of[label_key(label)] for label in labels]
            vector[held] = 1 / len(set(held))
            return (between(held[0], held[1], len(classes)) if is_range else vector), 1
    for amounts, in_percent in split_amounts(text):
        if all(label_key(label) in index_of for label, _ in amounts):
            for label, amount in amounts:
                vector[index_of[label_key(label)]] += amount
            return _scaled(text, vector, in_percent)
    first, last = (classes[0], classes[-1]) if classes else ("Fair", "Good")
    raise InputError(
        f"{quoted(text)} is not an assignment to the classes {listed(map(quoted, classes), most=12)}. "
        f'Type one class, two with a dash between them, or shares such as "{last} 70%, {first} 30%".'
    )


def _scaled(text: str, vector: Floats, in_percent: bool) -> tuple[Floats, float]:
    total, slack = float(vector.sum()), rounding_slack(int(np.count_nonzero(vector)))
    if abs(total - 100) <= 100 * slack or (not in_percent and abs(total - 1) <= slack):
        return vector / total, 1
    if not in_percent and total > 0 and (vector == vector.round()).all():
        return vector / total, total
    percent = total if in_percent or total > 2 else 100 * total
    raise InputError(f"The shares in {quoted(text)} add up to {percent:g}%. Make them add up to 100%.")


def rounding_slack(parts: int) -> float:
    """How far from 1 so many shares may add up, when each was rounded to a whole percent."""
    return 0.005 * max(parts, 2) + 1e-9


def split_labels(text: str) -> Iterator[tuple[list[str], bool]]:
    """Each way to cut the text into labels, and whether they are the ends of a range. A label may have dashes too."""
    if len(text) > _LONGEST:
        return
    for separator, is_range in ((_RANGE, True), (_EITHER, False)):
        for cut in separator.finditer(text):
            if cut.start() > 0 and cut.end() < len(text):
                yield [text[: cut.start()], text[cut.end() :]], is_range
    if len(parts := _EITHER.split(text)) > 2:
        yield parts, False


def split_amounts(text: str) -> Iterator[tuple[list[tuple[str, float]], bool]]:
    """Each way to cut the text into labels with amounts, and whether these are percentages."""
    text = unicodedata.normalize("NFKC", text).rstrip(". ")
    if len(text) > _LONGEST:
        return
    for pattern in (_LABEL_FIRST_PERCENT, _LABEL_FIRST, _AMOUNT_FIRST):
        parts, position = [], 0
        while part := pattern.match(text, position):
            parts.append(part)
            position = part.end()
        if parts and position == len(text):
            amounts = [(part["label"].strip(), float(part["amount"].replace(",", "."))) for part in parts]
            yield amounts, any(part["percent"] for part in parts)
