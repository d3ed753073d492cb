"""What earlier versions did not store, recovered from what they did."""

import re
from dataclasses import replace
from typing import Literal

import numpy as np

from mcda_core.files.reading.cells.cells import Sheet
from mcda_core.files.reading.cells.columns import Column, Table
from mcda_core.files.reading.cells.headings import parse_heading
from mcda_core.files.reading.cells.vocabulary import find_scale
from mcda_core.files.reading.layout.declarations import Declared
from mcda_core.files.reading.meaning.directions import hunch_for
from mcda_core.files.reading.meaning.plain_columns import PlainColumnReader
from mcda_core.files.reading.options import ReadOptions
from mcda_core.files.reading.outcome import Notes
from mcda_core.fit import Fit
from mcda_core.problem import Criterion, Problem, TableColumn
from mcda_core.project import Project
from mcda_core.support.arrays import Floats
from mcda_core.support.numerals import numeral_in
from mcda_core.support.phrases import quoted
from mcda_core.support.units import conversion


def from_version_1(project: Project) -> Project:
    """Mark the directions and the order of classes that were guessed. A confirmed guess shows only in the notes."""

    def table(problem: Problem) -> Problem:
        criteria = tuple(
            replace(each, guessed=True, hunch=hunch_for(each)) if _was_guessed(each, project.notes) else each
            for each in problem.criteria
        )
        order = f"From worst to best, the examples suggest {' < '.join(problem.classes)}. Check this"
        return replace(problem, criteria=criteria, order_guessed=any(order in note for note in project.notes))

    def fit(old: Fit) -> Fit:
        return replace(old, problem=table(old.problem))

    snapshots = tuple(replace(each, fit=fit(each.fit)) for each in project.snapshots)
    return replace(project, problem=table(project.problem), fit=project.fit and fit(project.fit), snapshots=snapshots)


def column_from_version_2(name: str, texts: tuple[str, ...], numbers: Floats) -> TableColumn:
    """Its unit and style come from reading its texts again. A number that was saved keeps its value."""
    column = Column(replace(parse_heading(name), name=name), 0, texts)
    table = Table(Sheet("", [], delimiter=";"), (column,), range(len(texts)), 1, criteria_in_rows=False)

    def read_with(decimal: Literal[".", ","] | None) -> TableColumn:
        return PlainColumnReader(table, ReadOptions(decimal=decimal), Notes()).read(column, name, Declared())

    if np.isnan(numbers).all():
        # Version 2 had no numbers at all for a column with one cell in another unit.
        return read_with(None)
    read = max(read_with("."), read_with(","), key=lambda each: np.count_nonzero(each.numbers == numbers))
    if read.holds != "numbers":
        return TableColumn(name, texts, numbers, unit=read.unit)
    return replace(read, numbers=numbers, unit=_unit_as_saved(texts, numbers) or read.unit)


def _unit_as_saved(texts: tuple[str, ...], numbers: Floats) -> str | None:
    """Version 2 saved a column of nothing but "$13k" as 13, in the unit "$ k"."""
    numerals = [(numeral_in(text), number) for text, number in zip(texts, numbers.tolist(), strict=True)]
    units = {numeral.unit if numeral.value == number else "" for numeral, number in numerals if numeral}
    return units.pop() if len(units) == 1 and conversion(min(units), "") not in (None, 1) else None


def _was_guessed(criterion: Criterion, notes: tuple[str, ...]) -> bool:
    scale = find_scale(criterion.levels)
    if scale and scale.kind == "merit":
        return False
    name, words = re.escape(quoted(criterion.name)), re.escape(criterion.scale_words)
    told = (
        rf"Suggested [^:]*: {words} on .*{name}|From worst to best, {name} runs {words} \("
        rf"|The levels of {name} have no known order.* {words}\."
    )
    return criterion.suggested or any(re.match(told, note) for note in notes)
