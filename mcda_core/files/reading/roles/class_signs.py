"""The signs that a column holds the classes: its heading, its place, its gaps, its labels, and being explained."""

from dataclasses import dataclass

import numpy as np

from mcda_core.engine.selection import associations
from mcda_core.engine.selection.orders import class_axis
from mcda_core.files.reading.cells import headings
from mcda_core.files.reading.cells.cells import label_key, words_of
from mcda_core.files.reading.cells.columns import Column
from mcda_core.files.reading.cells.numerals import number_in
from mcda_core.files.reading.cells.vocabulary import Scale, find_scale
from mcda_core.files.reading.roles.class_labels import class_labels
from mcda_core.problem.groups import Alternatives
from mcda_core.problem.size import MAX_CLASSES
from mcda_core.support.arrays import Floats
from mcda_core.support.words import words, words_in

_CLASS_HEADING, _HINT_IN_THE_HEADING = 2, 1
_LAST = 1
_A_VERDICT_AT_THE_END = 1
"""Together, heading and place say more than a criterion does by agreeing with the other criteria."""
_LAST_WITHOUT_HEADINGS = 3
"""Data sets that have no headings keep their classes in the last column."""
_LAST_IN_ARFF = 6
"""That is the format's own rule, so it outweighs any hint."""
_ROWS_LEFT_TO_SORT, _ONE_EMPTY_CELL = 1.5, 1
_WORDS_OF_MERIT, _OTHER_WORDS = 1, 0.5
_SHARED_ASSIGNMENTS, _THE_CLASSES_STATED = 2, 4
_EXPLAINED_WORDS, _EXPLAINED_NUMBERS = 2, 1
"""Less for numbers, since numeric criteria often explain each other."""
_FULLY_EXPLAINED = 0.4
"""Real judgments are noisy, so this share of the class axis earns all the points for being explained."""
_BY_CHANCE = 0.01
_FEWEST_REPEATS = 5
"""So many rows seldom agree with an earlier one by chance."""
_ROWS_TO_EXPLAIN = 2000
"""A sample that settles a guess as well as the whole column would."""


@dataclass(frozen=True)
class Signs:
    """The points that a column earns for each."""

    heading: float
    place: float
    gaps: float
    labels: float
    explained: float
    is_announced: bool
    """Its heading names a judgment and nothing else, or the file's format says where the classes stand."""

    @property
    def total(self) -> float:
        return self.heading + self.place + self.gaps + self.labels + self.explained

    @property
    def telling(self) -> float:
        """Without the points that any column of words earns."""
        return self.total - (self.labels if self.labels == _OTHER_WORDS else 0)

    def disputes(self, leader: "Signs") -> bool:
        """Some sign speaks for this column rather than for one that has more points."""
        stands_better = self.place > leader.place or self.gaps > leader.gaps
        if leader.is_announced:
            return self.heading == _CLASS_HEADING or (self.heading > 0 and stands_better)
        return stands_better or self.labels > leader.labels or (self.heading > 0 and self.heading >= leader.heading)


def signs_of(column: Column, criteria: list[Column], stated: tuple[str, ...]) -> Signs:
    """`criteria` are the columns that might be criteria, and `stated` any classes that are known."""
    labels = class_labels(column)
    scale = find_scale(labels)
    rest = [other for other in criteria if other is not column and other.filled]
    place = _place(column, rest)
    gaps = len(column.cells) - column.filled
    usual_gaps = max((len(other.cells) - other.filled for other in rest if other.is_numeric), default=0)
    # Most rows have no comment, so there a gap is no row to be sorted.
    has_open_rows = gaps > 2 * usual_gaps and (scale or not headings.is_comment_heading(column.name))
    most = _EXPLAINED_NUMBERS if column.is_numeric else _EXPLAINED_WORDS
    heading, is_judgment = _heading(column, scale), names_a_judgment(column.name)
    # Beside a likelihood and an impact, a level or a rating is what they come to.
    factors = headings.risk_factors([each.name for each in criteria]) if heading and scale else set()
    if factors and column.name not in factors and not column.is_numeric:
        heading = _CLASS_HEADING
    if place and is_judgment and not column.is_numeric:
        place += _A_VERDICT_AT_THE_END
    # Under "Risk category", low and high are a verdict as much as good and poor are.
    is_of_merit = scale is not None and (scale.kind in ("merit", "grade") or heading == _CLASS_HEADING)
    return Signs(
        heading=heading,
        place=place,
        gaps=0 if not has_open_rows else _ROWS_LEFT_TO_SORT if gaps > 1 else _ONE_EMPTY_CELL,
        labels=_labels(column, labels, is_of_merit, stated),
        explained=most * min(max(_explained(column, rest, heading > 0), 0) / _FULLY_EXPLAINED, 1),
        is_announced=is_judgment or place > _LAST,
    )


def names_a_judgment(heading: str) -> bool:
    """ "Verdict" and "Final rating" do. "Safety rating" may be a criterion, and "Category" a kind of thing."""
    found = set(words_in(heading))
    is_whole = bool(found & words("verdict")) and found <= words("verdict", "kind", "beside_total", "total")
    return is_whole or headings.has_word(heading, headings.CLASS_HEADINGS)


def names_a_kind(heading: str) -> bool:
    """ "Category" and "Risk group" do, but "Age group" is plainly a criterion."""
    found = set(words_in(heading))
    return bool(found & words("kind")) and found <= words("kind", "judged")


def _heading(column: Column, scale: Scale | None) -> float:
    name = column.name
    # Classes have an order, so a "Category" whose labels have none is as likely to be a kind of thing.
    if names_a_judgment(name) or (names_a_kind(name) and (scale or not column.filled)):
        return _CLASS_HEADING
    is_graded_remark = headings.is_comment_heading(name) and scale and not column.is_numeric
    is_hinted = headings.has_word(name, headings.CLASS_HINTS) or words_of(name) in words("level") or is_graded_remark
    return _HINT_IN_THE_HEADING if is_hinted else 0


def _place(column: Column, others: list[Column]) -> float:
    if any(other.index > column.index and not headings.is_comment_heading(other.name) for other in others):
        return 0
    return _LAST_IN_ARFF if column.declared is not None else _LAST if column.has_heading else _LAST_WITHOUT_HEADINGS


def _labels(column: Column, labels: list[str], is_of_merit: bool, stated: tuple[str, ...]) -> float:
    points = 0.0
    if not column.is_numeric and column.filled:
        points += _WORDS_OF_MERIT if is_of_merit else _OTHER_WORDS
    if len(labels) < len(column.labels) and not column.is_numeric:
        points += _SHARED_ASSIGNMENTS
    if stated and set(map(label_key, labels)) <= set(map(label_key, stated)):
        points += _THE_CLASSES_STATED
    return points


def _explained(column: Column, others: list[Column], is_hinted: bool) -> float:
    rows = associations.thinned(np.flatnonzero([cell in column.label_of for cell in column.cells]))[:_ROWS_TO_EXPLAIN]
    known = [other for other in others if other.is_numeric or other.scale]
    if not known or not column.filled or not column.has_at_most(MAX_CLASSES):
        return 0
    if column.scale and not column.is_numeric and _is_looked_up(column, known, rows):
        return 1
    features = associations.standard_ranks(np.column_stack([rough_values(other, rows) for other in known]))
    codes = [column.labels.index(column.label_of[column.cells[row]]) for row in rows]
    explained = class_axis(features, np.eye(len(column.labels))[codes])[1]
    if is_hinted and column.scale and not column.is_numeric:
        # A short table cannot show an axis of classes, but it can show that their own order follows a score.
        places = rough_values(column, rows)
        links = associations.measure_associations(features, places, Alternatives.of(None, len(rows)))
        if np.abs([links.alone, links.jointly]).max() > associations.BEYOND_DOUBT:
            return max(explained, _FULLY_EXPLAINED / 2)
    return explained


def _is_looked_up(column: Column, others: list[Column], rows: np.ndarray) -> bool:
    """The two columns before it settle its label, and neither does alone, as in a matrix of risks."""
    before = [other for other in others if other.index < column.index][-2:]

    def combinations(*columns: Column) -> int:
        return len({tuple(each.cells[row] for each in columns) for row in rows})

    if len(before) < 2 or len(rows) - combinations(*before) < _FEWEST_REPEATS:
        return False
    is_settled_by_one = any(combinations(each, column) == combinations(each) for each in before)
    return combinations(*before, column) == combinations(*before) and not is_settled_by_one


def goes_with(column: Column, classes: Column) -> bool:
    """Beyond doubt, by a chi-squared test, some of its labels come with some of the classes."""
    from scipy.stats.contingency import chi2_contingency, crosstab  # Slow to import, and seldom needed.

    cells = zip(column.cells, classes.cells, strict=True)
    pairs = [(column.label_of[a], classes.label_of[b]) for a, b in cells if a in column.counts and b in classes.counts]
    if not (pairs and column.has_at_most(MAX_CLASSES) and classes.has_at_most(MAX_CLASSES)):
        return False
    return bool(chi2_contingency(crosstab(*zip(*pairs, strict=True)).count).pvalue < _BY_CHANCE)


def rough_values(column: Column, rows: np.ndarray) -> Floats:
    """Numbers good enough to weigh a guess by: no cell is questioned, and labels with no order give none."""
    if column.plain_numbers is not None:
        return column.plain_numbers[rows]
    cells = [column.cells[row] for row in rows]
    if column.scale:
        places = {cell: column.scale.labels.index(label) for cell, label in column.label_of.items()}
        return np.array([places.get(cell, np.nan) for cell in cells], dtype=float)
    return np.array([*map(number_in, cells)])
