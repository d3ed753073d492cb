"""Several rows for one alternative: which column names it, and whether reviewers or periods tell its rows apart."""

import re
from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from mcda_core.errors import InputError
from mcda_core.files.reading.cells import headings
from mcda_core.files.reading.cells.cells import text_of, words_of
from mcda_core.files.reading.cells.columns import Column, Table
from mcda_core.files.reading.options import AmbiguityError, Choice, ReadOptions
from mcda_core.files.reading.outcome import Notes
from mcda_core.files.reading.roles.column_roles import Roles
from mcda_core.files.reading.roles.name_finding import guess_names_column, looks_like_id
from mcda_core.support.phrases import quoted
from mcda_core.support.words import any_of, words

_PERIOD_LABEL = re.compile(
    rf"(fy ?|[qh][1-4]\W?|{any_of('month')}[^\W\d]*\W?)(19|20)?\d\d"
    r"|(19|20)\d\d\W?([qh][1-4]|[-/]\d\d)|q[1-4]",
    re.IGNORECASE,
)
_REVIEWER_LABEL = re.compile(rf"{any_of('numbered_reviewer')}\W?\w{{1,3}}", re.IGNORECASE)
_MOSTLY_REPEATED = 0.5
"""The share of rows whose name another row has too, from which repeating is the table's design."""
_REVIEWS_APART, _ROWS_APART = 0.7, 0.95
"""The share of rows that a name and one other cell tell apart. Reviewers may have sent a second review."""
_NEARLY_EQUAL, _RATHER_ALIKE = 0.9, 0.75
"""The share of the scores' variance that lies between the labels. A real category seldom explains half."""
_FEWEST_NAMES, _MANY_NAMES = 5, 8
_FEW_ROWS, _MOST_ROWS_A_NAME = 5, 12
_MOST_NAMES_COMPARED = 300


@dataclass
class RepeatFinder:
    """`roles` are those given so far. It adds to them."""

    table: Table
    roles: Roles
    options: ReadOptions
    notes: Notes
    may_ask: bool = True
    _counts: dict[Column, Counter] = field(default_factory=dict)

    def find(self) -> None:
        names, raters = self.roles.one("names"), self.roles.one("raters")
        if raters is None:
            raters, names = self._recognise_reviews(names)
        if names is None and self.options.names_column is None:
            names = self._names_reviewed_by(raters) if raters else self._repeating_names()
        if names is None:
            self._check_options_without_names()
            return
        if names not in self.roles.of:
            self.roles.take_names(names, self.notes)
        if not (raters or self.roles.one("periods") or self._repeats(names)):
            return
        if self.options.periods is None and not raters and (periods := self._periods_of(names)):
            self.roles.of[periods] = "periods"
            self.notes.assume(
                f"Rows with one name are one alternative at the times in {quoted(periods.name)}.", "periods"
            )
        self._leave_out_other_names(names, raters)
        is_unsaid = self.options.raters is None and self.options.periods is None
        if self.may_ask and is_unsaid and not (raters or self.roles.one("periods")):
            self._ask_what_tells_rows_apart(names)

    def _counted(self, column: Column) -> Counter:
        if column not in self._counts:
            self._counts[column] = Counter(column.cells)
            self._counts[column].pop("", None)
        return self._counts[column]

    def _repeats(self, column: Column) -> bool:
        counts, rows = self._counted(column), len(column.cells)
        alone = sum(count == 1 for count in counts.values())
        return len(counts) > 1 and counts.total() >= 0.9 * rows and counts.total() - alone >= _MOSTLY_REPEATED * rows

    def _could_name(self, column: Column) -> bool:
        """Its cells could be the names of alternatives or of people."""
        if column.heading.direction or column.declared or column.holds_dates:
            return False
        if column.is_numeric:
            return (
                words_of(column.name) in headings.REVIEWED_WORDS
                or looks_like_id(column, self.table)
                or headings.is_id_heading(column.name)
            )
        return not (headings.is_comment_heading(column.name) or column.has_ordered_words)

    def _recognise_reviews(self, names: Column | None) -> tuple[Column | None, Column | None]:
        people = [column for column in self.roles.free if self._names_people(column)]
        if not people or (names is None and self._has_a_name_for_each_row(people)):
            return None, names
        raters = max(people, key=lambda column: len(self._counted(column)))
        reviewed = names or (
            self._names_reviewed_by(raters, strictly=True) if self.options.names_column is None else None
        )
        if reviewed is None or not self._repeats(reviewed) or _told_apart(reviewed, raters) < _REVIEWS_APART:
            return None, names
        # A form records an address and a name for each person, and the name reads better.
        alike = [each for each in self.roles.free if each is not reviewed and self._is_the_same_as(each, raters)]
        raters = min([raters, *alike], key=lambda each: ("@" in text_of(each.sample[0]), each.is_numeric))
        if self.options.raters == "":
            self.roles.of[raters] = "ignored"
            return None, reviewed
        if self.may_ask and (ids := self._own_id_of_each_row()):
            raise AmbiguityError(
                f"Each row has a {quoted(ids.name)} of its own, but the same {quoted(reviewed.name)} stands in "
                "several. Are those rows reviews of one alternative?",
                [
                    Choice(f"Yes, combine them: {quoted(raters.name)} is the reviewer", "raters", raters.name),
                    Choice("No, each row is an alternative", "raters", ""),
                ],
            )
        self.roles.of[raters] = "raters"
        self.notes.assume(f"Each row is one review, and {quoted(raters.name)} says whose.", "raters")
        return raters, reviewed

    def _own_id_of_each_row(self) -> Column | None:
        """It may be the id of a separate bid. A form gives its responses ids too, but then also their times."""
        if any(column.holds_dates for column in self.table.columns):
            return None
        ids = (
            each
            for each in self.roles.free
            if headings.is_id_heading(each.name) and not headings.has_word(each.name, words("response"))
        )
        return next((column for column in ids if len(self._counted(column)) == len(column.cells)), None)

    def _names_people(self, column: Column) -> bool:
        if column.is_numeric:
            return headings.is_reviewer_heading(column.name, alone=True) and self._repeats(column)
        is_marked = headings.is_reviewer_heading(column.name) or all(
            _REVIEWER_LABEL.fullmatch(text_of(cell)) for cell in column.sample[:20]
        )
        return is_marked and self._could_name(column) and self._repeats(column)

    def _has_a_name_for_each_row(self, people: list[Column]) -> bool:
        """Then a column of reviewers only says who looks after each."""
        found = guess_names_column(self.table, [column for column in self.roles.free if column not in people])
        if found is None or self._repeats(found) or found.is_numeric or headings.is_id_heading(found.name):
            return False
        return found is self.table.columns[0] or words_of(found.name) in headings.NAME_HEADINGS

    def _names_reviewed_by(self, raters: Column, strictly: bool = False) -> Column | None:
        free = [column for column in self.roles.free if column is not raters]
        shares = {each: _told_apart(each, raters) for each in free if self._could_name(each) and self._repeats(each)}

        def fitness(column: Column) -> tuple[object, ...]:
            is_titled = headings.has_word(column.name, headings.REVIEWED_WORDS)
            return round(shares[column], 1), not column.is_numeric, not headings.is_id_heading(column.name), is_titled

        best = max((column for column, share in shares.items() if share >= _REVIEWS_APART), key=fitness, default=None)
        if best or strictly:
            return best
        titled = (
            each for each in free if self._could_name(each) and headings.has_word(each.name, headings.REVIEWED_WORDS)
        )
        return next(titled, None) or guess_names_column(self.table, free)

    def _repeating_names(self) -> Column | None:
        """None leaves the names to the usual guess."""
        usual = guess_names_column(self.table, self.roles.free)
        if usual and self._repeats(usual):
            return usual
        if usual and not (usual.is_numeric or headings.is_id_heading(usual.name)):
            return None
        for column in (each for each in self.roles.free if self._could_name(each) and self._repeats(each)):
            if self._fills_a_grid_with_periods(column):
                return column
            n_labels = len(self._counted(column))
            likeness = self._likeness(column) if n_labels >= _FEWEST_NAMES else 0
            if likeness >= _NEARLY_EQUAL:
                self.notes.warn(
                    f"Rows with one {quoted(column.name)} have nearly the same scores, so that was taken for the name "
                    "of an alternative, and not for a category."
                )
                return column
            if (
                self.may_ask
                and column is self.table.columns[0]
                and (likeness >= _RATHER_ALIKE or self._is_a_list(column))
            ):
                name = quoted(column.name)
                raise AmbiguityError(
                    f"Each value of {name} stands in several rows. Is it the name of an alternative, or a category?",
                    [
                        Choice(f"{name} holds the names", "names_column", column.name),
                        Choice(f"{name} is a category to judge by", "use", (column.name,)),
                    ],
                )
        return None

    def _is_a_list(self, column: Column) -> bool:
        """Each of many labels has only a few rows, or all have equally many."""
        counts = self._counted(column)
        rows_each = counts.total() / len(counts)
        is_even = len(counts) >= _MANY_NAMES and len(set(counts.values())) == 1 and rows_each <= _MOST_ROWS_A_NAME
        return is_even or (len(counts) >= _FEWEST_NAMES and rows_each <= _FEW_ROWS)

    def _likeness(self, labels: Column) -> float:
        codes = {label: code for code, label in zip(range(_MOST_NAMES_COMPARED), self._counted(labels), strict=False)}
        groups = np.array([codes.get(cell, -1) for cell in labels.cells])
        shares = []
        for column in self.table.columns:
            if (
                self.roles.of.get(column, "criterion") == "criterion"
                and column is not labels
                and column.plain_numbers is not None
            ):
                rows = (groups >= 0) & ~np.isnan(column.plain_numbers)
                shares += _share_between(column.plain_numbers[rows], groups[rows])
        return float(np.median(shares)) if len(shares) > 1 else 0.0

    def _fills_a_grid_with_periods(self, column: Column) -> bool:
        periods = self.roles.one("periods") or self._periods_of(column)
        if periods is None or not self._repeats(periods) or _told_apart(column, periods) < _ROWS_APART:
            return False
        return 2 * len(column.cells) >= len(self._counted(column)) * len(self._counted(periods))

    def _periods_of(self, names: Column) -> Column | None:
        def says_when(column: Column) -> bool:
            is_labelled = column.filled and all(_PERIOD_LABEL.fullmatch(text_of(cell)) for cell in column.sample[:20])
            return column.holds_dates or headings.is_period_heading(column.name) or bool(is_labelled)

        found = (
            each for each in self.roles.free if each is not names and not each.heading.direction and says_when(each)
        )
        return next((column for column in found if _told_apart(names, column) >= _ROWS_APART), None)

    def _is_the_same_as(self, column: Column, names: Column) -> bool:
        """It is another name or an id for the same things."""
        n_names = len(self._counted(names))
        if not self._could_name(column) or len(self._counted(column)) != n_names:
            return False
        return len(set(zip(column.cells, names.cells, strict=True))) == len(set(names.cells))

    def _leave_out_other_names(self, names: Column, raters: Column | None) -> None:
        for column in self.roles.free:
            if len(self._counted(names)) >= _FEWEST_NAMES and self._is_the_same_as(column, names):
                what = "names the alternatives too"
            elif raters and self._describes(column, raters):
                what = "describes the reviewer"
            else:
                continue
            self.roles.of[column] = "ignored"
            self.notes.assume(f"Not used as a criterion, since it {what}: {quoted(column.name)}.", "use")

    def _describes(self, column: Column, raters: Column) -> bool:
        if not self._could_name(column) or headings.has_word(column.name, headings.CLASS_HINTS):
            return False
        is_fixed = len(set(zip(column.cells, raters.cells, strict=True))) == len(set(raters.cells))
        return headings.is_reviewer_heading(column.name) or (is_fixed and len(self._counted(column)) > 1)

    def _ask_what_tells_rows_apart(self, names: Column) -> None:
        for column in self.roles.free:
            if self._could_name(column) and self._repeats(column) and _told_apart(names, column) >= _ROWS_APART:
                name = quoted(column.name)
                raise AmbiguityError(
                    f"Each {quoted(names.name)} has several rows, one for each {name}. Say what those rows are.",
                    [
                        Choice(f"Reviews to combine: {name} is the reviewer", "raters", column.name),
                        Choice(f"Times to compare: {name} is the period", "periods", column.name),
                        Choice("Neither: sort each row on its own", "raters", ""),
                    ],
                )

    def _check_options_without_names(self) -> None:
        if column := self.roles.one("raters") or self.roles.one("periods"):
            usual = guess_names_column(self.table, self.roles.free) if self.options.names_column is None else None
            if usual is None:
                raise InputError(
                    f"Beside {quoted(column.name)}, no column says which alternative each row is about. "
                    "Say which holds the names."
                )


def _told_apart(first: Column, second: Column) -> float:
    return len(set(zip(first.cells, second.cells, strict=True))) / len(first.cells)


def _share_between(values: np.ndarray, groups: np.ndarray) -> list[float]:
    """One less the variance within the groups, as a share of the whole; nothing if that cannot be measured."""
    sizes = np.bincount(groups)
    spare = len(values) - np.count_nonzero(sizes)
    if spare < 1 or not values.var() > 0:
        return []
    means = np.bincount(groups, values) / np.maximum(sizes, 1)
    return [1 - float(((values - means[groups]) ** 2).sum()) / spare / float(values.var(ddof=1))]
