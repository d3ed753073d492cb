"""A criterion's column as numbers, before anything is known about which end is best."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from difflib import get_close_matches

import numpy as np

from mcda_core.errors import InputError
from mcda_core.files.reading.cells import headings
from mcda_core.files.reading.cells.cells import Cell, is_gap, label_key, text_of
from mcda_core.files.reading.cells.columns import Column, Table
from mcda_core.files.reading.cells.grid import is_number
from mcda_core.files.reading.cells.ticks import TICK_LEVELS, holds_ticks, tick_levels_in
from mcda_core.files.reading.cells.vocabulary import find_scale
from mcda_core.files.reading.layout.declarations import Declared
from mcda_core.files.reading.meaning.number_columns import NumberReader
from mcda_core.files.reading.meaning.replacements import ask_about_cells
from mcda_core.files.reading.options import AmbiguityError, ReadOptions
from mcda_core.files.reading.outcome import Notes
from mcda_core.files.reading.roles.odd_labels import odd_labels, question_odd_labels
from mcda_core.files.reading.roles.roles import results_columns
from mcda_core.problem import Direction
from mcda_core.problem.kinds import kind_of
from mcda_core.problem.size import MAX_LEVELS
from mcda_core.support.arrays import Floats
from mcda_core.support.number_styles import NumberStyle
from mcda_core.support.phrases import listed, quoted

_MOST_MIXED_LEVELS = 10


@dataclass(frozen=True, eq=False)
class Draft:
    name: str
    scores: Floats
    """For a qualitative criterion, positions in `levels`."""
    direction: Direction | None
    """None until it is suggested. For levels, "min" says that they are listed from best to worst."""
    unit: str = ""
    levels: tuple[str, ...] = ()
    order_from: str = ""
    """Where the order of levels comes from: "user", or a kind of vocabulary; empty if they have none."""
    guess: str = ""
    """As in `Declared`."""
    style: NumberStyle = field(default_factory=NumberStyle)

    @property
    def is_unordered(self) -> bool:
        return bool(self.levels) and not self.order_from

    @property
    def unordered_levels(self) -> int:
        return len(self.levels) if self.is_unordered else 0

    @property
    def stated_sign(self) -> int:
        if self.guess in ("suggested", "confirmed") or self.is_unordered or self.direction not in (None, "max", "min"):
            return 0
        if self.order_from in ("user", "merit"):
            return 1
        return kind_of(self.direction).sign if self.direction else 0

    @property
    def sounds_like_a_cost(self) -> bool:
        return headings.sounds_like_a_cost(self.name, self.levels)


def draft_criterion(
    table: Table, column: Column, declared: Declared, numbers: NumberReader, options: ReadOptions, notes: Notes
) -> Draft:
    # A name that the "Criteria" sheet gives in full, brackets and all, stays whole.
    in_full = declared.name and declared.name == column.heading.text and not column.heading.direction
    name = declared.name if in_full else column.name
    direction = declared.direction or column.heading.direction
    unit = declared.unit or (column.heading.unit if name == column.name else "")
    if declared.levels:
        if direction == "category" and column.has_at_most(MAX_LEVELS):
            listed_keys = set(map(label_key, declared.levels))
            more = [label for label in column.labels if label_key(label) not in listed_keys]
            declared = replace(declared, levels=(*declared.levels, *more))
        direction = direction if direction not in (None, "min") else "max"
        positions = level_positions(table, column, declared.levels)
        order_from = "" if direction == "category" else "user"
        return Draft(name, positions, direction, unit, declared.levels, order_from, declared.guess)
    if column.declared:
        # Numeric codes that a file declares as levels need not count anything.
        scale = find_scale(column.declared) if direction != "category" else None
        scale = (
            None if all(map(is_number, column.declared)) and direction is None and len(column.declared) > 2 else scale
        )
        levels, order_from = (scale.labels, scale.kind) if scale else (column.declared, "")
        return Draft(name, level_positions(table, column, levels), direction, unit, levels, order_from)
    # Credisort's own files spell out every level, so an empty cell there is a gap.
    if holds_ticks(column) and not (declared.name or results_columns(table)):
        tick = quoted(column.labels[0])
        notes.assume(f"In {quoted(column.name)}, {tick} is a tick, and an empty cell means not ticked.", "levels")
        order_from = "" if direction == "category" else "amount"
        return Draft(name, level_positions(table, column, TICK_LEVELS), direction, unit, TICK_LEVELS, order_from)
    if not column.filled and direction == "category":
        raise InputError(f"{quoted(column.name)} is empty, so it has no categories. Fill it in, or leave it out.")
    if not column.filled or (column.is_numeric and direction != "category" and not _has_open_ended_levels(column)):
        read = numbers.read(column, declared.unit, name)
        return Draft(name, read.values, direction, unit or read.unit, guess=declared.guess, style=read.style)
    if not column.has_at_most(MAX_LEVELS):
        raise InputError(
            f"{table.place_of(column, column.sample[0])}: this column has more than {MAX_LEVELS} "
            "different values, so they cannot be levels. Turn it into numbers or a few levels, or leave it out."
        )
    if direction != "category":
        _check_spellings(table, column, options, notes)
    levels = column.scale.labels if column.scale else column.labels
    order_from = column.scale.kind if column.scale and direction != "category" else ""
    return Draft(name, level_positions(table, column, levels), direction, unit, levels, order_from)


def _check_spellings(table: Table, column: Column, options: ReadOptions, notes: Notes) -> None:
    """A slip among words that have an order would cost them that order, so it is asked about.

    Codes differ by a letter on purpose, as "ohcv" and "dohcv" do, and a stray one only makes a rare category.
    """
    labels = list(column.labels)
    if slips := odd_labels(column, labels, options):
        if find_scale([label for label in labels if label not in slips]):
            question_odd_labels(table, column, slips)
        for label, meant in slips.items():
            alike = f", although it is nearly {quoted(meant)}" if meant else ""
            notes.assume(f"In {quoted(column.name)}, {quoted(label)} is a level of its own{alike}.", "replacements")


def _has_open_ended_levels(column: Column) -> bool:
    """2, 4 and "more" are levels; "<5" among measurements is a limit."""
    if column.plain_numbers is not None or not column.has_at_most(_MOST_MIXED_LEVELS) or column.scale is None:
        return False
    if column.holds_measurements:
        return False
    worded = [cell for cell, numeral in column.numerals.items() if numeral is None]
    ends = (column.scale.labels[0], column.scale.labels[-1])
    recurring = len(column.labels) <= column.filled / 2
    return bool(worded) and recurring and all(column.label_of[cell] in ends for cell in worded)


def level_positions(table: Table, column: Column, levels: Sequence[str]) -> Floats:
    by_key = {label_key(level): position for position, level in enumerate(levels)}
    ticks = tick_levels_in(column) if set(levels) == set(TICK_LEVELS) else {}
    positions: dict[Cell, float] = {}
    faults, fault = (
        {},
        f"is {'not the level' if len(levels) == 1 else 'none of the levels'} {listed(map(quoted, levels))}",
    )
    for cell in dict.fromkeys(column.cells):
        text = ticks.get(cell) or text_of(cell)
        positions[cell] = levels.index(text) if text in levels else by_key.get(label_key(text), np.nan)
        if np.isnan(positions[cell]) and not is_gap(cell) and not column.unreadable_are_gaps:
            faults[cell] = fault

    def likely(cell: Cell) -> dict[str, str]:
        return {each: quoted(each) for each in get_close_matches(text_of(cell), levels, n=3, cutoff=0.5) or levels[:6]}

    if faults:
        raise AmbiguityError.of(ask_about_cells(table, column, faults, likely))
    return np.array([positions[cell] for cell in column.cells], dtype=float)
