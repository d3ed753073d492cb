"""Read the corrected file of a table, and bring over all that has been said about its alternatives."""

from dataclasses import replace
from functools import partial
from itertools import count

import numpy as np

from mcda_core.files.reading.cells.cells import Sheet
from mcda_core.files.reading.formats.loading import Source
from mcda_core.files.reading.new_alternatives import continuation_in
from mcda_core.files.reading.options import ReadOptions
from mcda_core.files.reading.outcome import Assumption, Notes, Reading
from mcda_core.files.reading.questions import read_asking_at_once
from mcda_core.files.reading.roles.row_matching import match_rows
from mcda_core.problem import Problem
from mcda_core.problem.carrying import carried_over
from mcda_core.support.arrays import Integers
from mcda_core.support.phrases import listed, quoted


def read_correction(source: Source, old: Problem, filename: str = "", options: ReadOptions | None = None) -> Reading:
    """Read a corrected table in place of an earlier one.

    Rows are matched by an id, or else by name. A doubtful pair raises `AmbiguityError`, with choices.

    Parameters
    ----------
    source : a path, or a file's bytes
    old : the table as it stands, with its votes, examples, overrides and rules
    filename : the file's name in messages, if `source` is bytes
    options : answers to the reader's questions; `key` names the column of ids

    Returns
    -------
    A reading whose problem is the corrected one, for `Project.with_problem`. `changes_between` says what differs.
    """
    return read_asking_at_once(source, filename, options or ReadOptions(), partial(_read, old=old))


def _read(sheets: list[Sheet], options: ReadOptions, so_far: Notes, old: Problem) -> Reading:
    reading, notes = continuation_in(sheets, options, so_far, old, "correction"), Notes()
    reading = replace(reading, problem=_under_present_names(reading.problem, old))
    current = np.flatnonzero(~old.earlier)
    found = match_rows(old.of_this_round, reading, options, notes)
    old_rows = np.where(found >= 0, current[found], -1)
    new = reading.problem if reading.has_names else _named_as_before(reading.problem, old, old_rows)
    problem = carried_over(old, new, old_rows, reading.absent)
    _note_what_stays(problem, reading, np.where(found >= 0, problem.rows_with_ids(old.ids[current[found]]), -1), notes)
    assumptions: tuple[Assumption, ...] = (*reading.assumptions, *notes.assumptions)
    return replace(reading, problem=problem, assumptions=assumptions, warnings=(*reading.warnings, *notes.warnings))


def _under_present_names(new: Problem, old: Problem) -> Problem:
    """An alternative that was renamed in the project keeps its new name, while the file still has the old one."""
    if not old.former_names.alternatives:
        return new
    known = set(old.of_this_round.names)
    unmatched = known - set(new.names)
    present = {was: now for was, now in old.former_names.alternatives.items() if was not in known and now in unmatched}
    return replace(new, names=tuple(present.get(name, name) for name in new.names))


def _named_as_before(new: Problem, old: Problem, old_rows: Integers) -> Problem:
    """The numbers that rows with no names were given say only where they stand in the file."""
    numbers = count(old.next_number)
    return replace(new, names=tuple(old.names[row] if row >= 0 else str(next(numbers)) for row in old_rows.tolist()))


def _note_what_stays(problem: Problem, reading: Reading, rows: Integers, notes: Notes) -> None:
    """Where the project does not follow the file. `rows` has the place in `problem` of each of its rows, or -1."""
    if reading.absent:
        notes.warn(
            f"The file has no column {listed(map(quoted, reading.absent))}, so the table keeps the cells that it had."
        )
    new, has_classes = reading.problem, any(each.role in ("class", "credibility") for each in reading.layout.columns)
    differ = (rows >= 0) & ~problem.has_assignments_of(new, rows)
    if has_classes and not new.reviews and differ.any():
        names = listed([new.labels[row] for row in np.flatnonzero(differ).tolist()], 5)
        notes.assume(f"The file has another class or none for {names}. The project's own stands.")
