"""Ballots from files: a column, a sheet or a file for each participant."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import PurePath

import numpy as np

from mcda_core.errors import InputError
from mcda_core.files.reading.ballots.rows import BallotTable, RowFinder
from mcda_core.files.reading.ballots.votes import credibility_votes, is_vote, participant_weight, typed_ballot
from mcda_core.files.reading.cells.cells import Cell, Sheet, column_letter, is_gap, key_of, text_of, words_of
from mcda_core.files.reading.cells.headings import (
    EXCLUDED_HEADING,
    NOTE_WORDS,
    WEIGHT_HEADING,
    has_word,
    is_id_heading,
    parse_heading,
)
from mcda_core.files.reading.cells.numerals import parse_numeral
from mcda_core.files.reading.formats.loading import load_sheets
from mcda_core.problem import Ballot, Problem
from mcda_core.support.phrases import counted, listed, quoted
from mcda_core.support.words import words

_VOTE_HEADINGS = words("class", "vote")
_OWN_SHEETS = ("classes", "criteria", "read me")
_MOST_PARTICIPANTS = 500


@dataclass(frozen=True)
class BallotReading:
    ballots: tuple[Ballot, ...]
    """Row for row with the problem."""
    notes: tuple[str, ...]
    """What was assumed or passed over, in plain sentences."""


def read_ballots(files: Iterable[tuple[str, bytes]], problem: Problem) -> BallotReading:
    """Read participants' votes. One fault refuses all the files, with a message that names the place.

    Parameters
    ----------
    files : each a name and its content
    problem : the table that was voted on

    Returns
    -------
    A ballot for each participant, and notes on what was assumed.
    """
    if len(problem.classes) < 2:
        raise InputError("Votes need classes. Name at least two, then upload the ballots again.")
    finder, notes = RowFinder(problem), []
    ballots: dict[str, tuple[Ballot, str]] = {}
    for filename, data in files:
        reader = _FileReader(problem, finder, filename)
        try:
            found = reader.read(load_sheets(data, filename))
        except InputError as error:
            raise InputError(str(error) if filename in str(error) else f"{quoted(filename)}: {error}") from None
        notes += [f"{quoted(filename)}: {note}" for note in reader.notes]
        for ballot in found:
            if earlier := ballots.get(key_of(ballot.participant)):
                where = " and ".join(map(quoted, dict.fromkeys([earlier[1], filename])))
                raise InputError(
                    f"{quoted(ballot.participant)} has two ballots, in {where}. "
                    "Give each participant a name of their own, or leave one ballot out."
                )
            ballots[key_of(ballot.participant)] = ballot, filename
    if not any(ballot.answered.any() for ballot, _ in ballots.values()):
        raise InputError(" ".join(["No votes were found. Fill in a class beside some alternatives.", *notes[:3]]))
    return BallotReading(tuple(ballot for ballot, _ in ballots.values()), tuple(notes))


class _FileReader:
    def __init__(self, problem: Problem, finder: RowFinder, filename: str) -> None:
        self._problem, self._finder, self._filename = problem, finder, filename
        self._scores = {key_of(text) for each in problem.criteria for text in (each.name, each.title)}
        self.notes: list[str] = []

    def read(self, sheets: list[Sheet]) -> list[Ballot]:
        # A results workbook lists the alternatives on several sheets, and only one of them holds votes.
        if {"assignments", "data", "ballots"} <= {key_of(sheet.name) for sheet in sheets}:
            sheets = [sheet for sheet in sheets if key_of(sheet.name) == "ballots"]
        tables = []
        for sheet in sheets:
            if not sheet.rows or (len(sheets) > 1 and key_of(sheet.name) in _OWN_SHEETS):
                continue
            if not sheet.hidden and (table := self._finder.table_on(sheet)):
                tables.append(table)
            else:
                cause = "is hidden" if sheet.hidden else "lists none of the alternatives"
                self.notes.append(f"the sheet {quoted(sheet.name)} {cause}, so it was passed over.")
        if not tables:
            raise InputError(
                f"none of the alternatives, such as {listed(map(quoted, self._problem.labels[:2]))}, is listed here. "
                "A ballot has a row of headings, a column of their names, and a column of classes."
            )
        stem = PurePath(self._filename).stem
        return [ballot for each in tables for ballot in self._ballots(each, each.sheet.name if tables[1:] else stem)]

    def _ballots(self, table: BallotTable, default_name: str) -> Iterator[Ballot]:
        problem, headings = self._problem, table.sheet.rows[table.header_row]
        own, shares, people = self._columns(table)
        if people:
            if own or shares:
                self.notes.append("the columns of the participants were read, and not those of the class.")
            found = [typed_ballot(text_of(headings[at]), table, at, problem, self.notes) for at in people]
        elif own or shares:
            name = table.participant or default_name
            if not table.participant:
                self.notes.append(f"a ballot gives no name, so it was taken to be that of {quoted(name)}.")
            votes = credibility_votes(table, shares, problem)
            if own:
                typed = typed_ballot(name, table, own[0], problem, self.notes)
                votes = np.where(votes.any(axis=1, keepdims=True), votes, typed.credibilities)
                found = [replace(typed, credibilities=votes)]
            else:
                found = [Ballot(name, votes, participant_weight(table, next(iter(shares))))]
        else:
            raise InputError(
                f"{table.sheet.place(table.header_row, table.names_column)}: no column beside these names holds the "
                f'classes {listed(map(quoted, self._problem.classes), 12)}. Add one, headed "class".'
            )
        for ballot in found:
            if not ballot.voted.any():
                self.notes.append(f"{quoted(ballot.participant)} has cast no votes.")
            yield ballot

    def _columns(self, table: BallotTable) -> tuple[list[int], dict[int, str], list[int]]:
        """The columns of a single participant's class, those of their credibilities, and those named after people."""
        own, shares, others = [], {}, []
        for column, cell in enumerate(table.sheet.rows[table.header_row]):
            if column == table.names_column:
                continue
            if words_of(cell) in _VOTE_HEADINGS:
                own.append(column)
            elif name := parse_heading(cell).credibility_of:
                shares[column] = name
            elif not self._is_about_the_alternative(cell):
                others.append(column)
        if len(own) > 1:
            place = table.sheet.place(table.header_row, own[1])
            raise InputError(f"{place}: this is a second column of classes. Head each with its participant's name.")
        people = [column for column in others if self._is_a_participant(table, column, not (own or shares))]
        if len(people) > _MOST_PARTICIPANTS:
            raise InputError(f"there are {counted(len(people), 'participant')}; the limit is {_MOST_PARTICIPANTS}.")
        return own, shares, people

    def _is_a_participant(self, table: BallotTable, column: int, expected: bool) -> bool:
        """Where participants are `expected`, unknown words are taken for mistyped votes, so that nobody is dropped."""
        heading = text_of(table.sheet.rows[table.header_row][column])
        cells = {cell for row in table.alternatives if not is_gap(cell := table.sheet.rows[row][column])}
        is_aside = has_word(heading, NOTE_WORDS) or is_id_heading(heading)
        if not cells:
            return expected and bool(heading) and not is_aside
        has_words = not all(map(parse_numeral, cells))
        if is_aside or not ((expected and has_words) or any(is_vote(cell, self._problem) for cell in cells)):
            title = quoted(heading) if heading else column_letter(column)
            self.notes.append(f"the column {title} was passed over, as it does not hold votes.")
            return False
        if not heading:
            place = table.sheet.place(table.header_row, column)
            raise InputError(f'{place}: these votes have no heading. Type the participant\'s name here, or "notes".')
        return True

    def _is_about_the_alternative(self, heading: Cell) -> bool:
        """A blank ballot heads each score with the criterion and then, in brackets, its better end."""
        text = text_of(heading)
        spellings = map(key_of, (text, text.rpartition("\n(")[0], parse_heading(text).name))
        return not self._scores.isdisjoint(spellings) or words_of(text) in (WEIGHT_HEADING, EXCLUDED_HEADING)
