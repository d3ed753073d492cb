"""A second file's columns, read as more of the first table's: with its levels, and in its units."""

from dataclasses import replace

import numpy as np

from mcda_core.files.reading.cells.cells import label_key
from mcda_core.files.reading.cells.columns import Column, Table
from mcda_core.files.reading.cells.ticks import TICK_LEVELS
from mcda_core.files.reading.layout.declarations import Declared
from mcda_core.files.reading.meaning.date_columns import date_order_of
from mcda_core.files.reading.meaning.number_columns import NumberReader
from mcda_core.files.reading.meaning.plain_columns import PlainColumnReader
from mcda_core.files.reading.meaning.scores import level_positions
from mcda_core.files.reading.options import AmbiguityError, Choice, ReadOptions
from mcda_core.files.reading.outcome import Notes
from mcda_core.problem import Criterion, Problem, TableColumn
from mcda_core.problem.keys import keys_by_name
from mcda_core.support.arrays import Floats
from mcda_core.support.numerals import scaled
from mcda_core.support.phrases import listed, quoted
from mcda_core.support.units import conversion

_FAR_OFF = 3
"""In widths of the first table's range. A whole column this far from it is more likely in another unit than extreme."""
_ANOTHER_MAGNITUDE = 10


class Continuation:
    def __init__(self, table: Table, like: Problem, options: ReadOptions, notes: Notes) -> None:
        self._table, self._like, self._notes = table, like, notes
        self._options, self._numbers = options, NumberReader(table, options, notes)
        self._confirmed = {like.find_column(name) for name in options.matches}

    def of_criterion(self, criterion: Criterion, column: Column, declared: Declared) -> tuple[Criterion, Floats]:
        """The criterion, which gains any new levels if it is a category, and the new rows' scores."""
        if criterion.levels:
            criterion = self._with_new_levels(criterion, column)
            return criterion, level_positions(self._table, column, criterion.levels)
        own = criterion.unit or criterion.style.currency
        numbers = self._numbers.read(column, declared.unit, criterion.name)
        unit = numbers.unit or declared.unit or column.heading.unit or numbers.style.currency
        if self._is_another_unit(criterion.name, column, unit, own):
            name = quoted(criterion.name)
            self._notes.warn(f"{name} is in {quoted(unit)} here but {quoted(own)} in the model. Nothing was converted.")
        return criterion, self._in_own_unit(criterion.name, numbers.values, unit, own)

    def of_plain_column(self, first: TableColumn, column: Column, declared: Declared) -> TableColumn:
        if not first.is_empty:
            declared = replace(declared, holds=first.holds, levels=first.levels)
        options = self._options
        if first.holds == "dates" and options.dates is None:
            options = replace(options, dates=date_order_of(first))
        more = PlainColumnReader(self._table, options, self._notes).read(column, first.name, declared)
        if first.marks_periods:
            self._notes.ask_now(first.name)
        if first.holds != "numbers":
            self._warn_of_new_labels(first, more)
            return replace(more, marks_periods=first.marks_periods)
        if self._is_another_unit(first.name, column, more.full_unit, first.full_unit):
            self._notes.warn(
                f"{quoted(first.name)} is in {quoted(more.full_unit)} here but {quoted(first.full_unit)} in the first "
                "table. Nothing was converted, so these cells are kept as text, with no value for a rule or a limit."
            )
            pairs = zip(more.texts, more.numbers.tolist(), strict=True)
            texts = tuple(
                text if number != number else more.style.show(number, more.full_unit) for text, number in pairs
            )
            return replace(first, texts=texts, numbers=np.full(len(texts), np.nan))
        numbers = self._in_own_unit(first.name, more.numbers, more.full_unit, first.full_unit)
        # The first table's numbers do not become percentages because these are.
        keeps_unit = not first.full_unit and conversion(more.unit, "") == 1
        return replace(first, texts=more.texts, numbers=numbers, unit=more.unit if keeps_unit else first.unit)

    def _is_another_unit(self, name: str, column: Column, unit: str, own: str) -> bool:
        if not own or conversion(unit, own) is not None or name in self._confirmed:
            return False
        question = AmbiguityError(
            f"{quoted(name)} is in {quoted(unit)} here but {quoted(own)} in the first table, and a rule or a limit "
            "looks at it. Convert its numbers, or correct its heading.",
            [Choice(f"These numbers are in {quoted(own)} too", "matches", {name: column.name})],
        )
        self._notes.ask_if_needed(name, question)
        return True

    def _in_own_unit(self, name: str, values: Floats, unit: str, own: str) -> Floats:
        first, title = self._like.numbers(name), quoted(name)
        if (factor := conversion(unit, own) or 1) != 1:
            self._notes.assume(f"{title} is in {quoted(unit)} here, so its numbers were multiplied by {factor:,.12g}.")
            values = np.array([scaled(value, factor) for value in values.tolist()])
        known, new = first[~np.isnan(first)], values[~np.isnan(values)]
        if len(known) == 0 or len(new) == 0:
            return values
        if unit == "%" and not own and np.abs(known).max() <= 1:
            self._notes.assume(f"The model has {title} as a share, so 50% was read as 0.5.")
            return values / 100
        if own == "%" and not unit and np.abs(new).max() <= 1 < np.abs(known).min():
            self._notes.warn(f"The model has {title} in percent, so 0.5 was read as 50%.")
            return values * 100
        low, high, middle = known.min(), known.max(), np.median(new)
        is_far = abs(middle - (low + high) / 2) > _FAR_OFF * (high - low) or 0 < new.max() < low / _ANOTHER_MAGNITUDE
        if low < high and is_far and (name in self._like.criterion_names or name in self._like.ruled_columns):
            self._notes.warn(f"{title} is about {middle:g} here but {low:g} to {high:g} in the model. Check its unit.")
        return values

    def _with_new_levels(self, criterion: Criterion, column: Column) -> Criterion:
        """A category takes any level. On a scale that has an order, nobody knows where a new one belongs."""
        known = set(map(label_key, criterion.levels))
        is_closed = criterion.kind.is_ordered or set(criterion.levels) == set(TICK_LEVELS)
        if is_closed or not (new := [each for each in column.labels if label_key(each) not in known]):
            return criterion
        self._notes.warn(
            f"No example has {listed(map(quoted, new))} for {quoted(criterion.name)}, so that earns the neutral value."
        )
        levels = (*criterion.levels, *new)
        return replace(
            criterion, levels=levels, level_keys=keys_by_name(levels, criterion.levels, criterion.level_keys)
        )

    def _warn_of_new_labels(self, first: TableColumn, more: TableColumn) -> None:
        """A rule on "no" would let "N" pass."""
        rules = [rule for rule in self._like.knock_outs if rule.column == first.name]
        if not rules or first.holds != "levels":
            return
        known = set(map(label_key, first.labels))
        if new := [quoted(label) for label in more.labels if label_key(label) not in known]:
            self._notes.warn(
                f"{quoted(first.name)} has {listed(new)} here, which the first table does not. Check that the rule "
                f"{quoted(self._like.words(rules[0]))} treats that as you mean."
            )
