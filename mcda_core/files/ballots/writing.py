"""A blank ballot, and a sheet of the votes already cast."""

import numpy as np

from mcda_core.errors import InputError
from mcda_core.files.score_columns import Content, score_columns
from mcda_core.files.sheets.book import AS_TYPED, INPUT, LEFT, NOTE, RIGHT, WRAPPED, Book, SheetWriter, width_for
from mcda_core.files.sheets.input_sheets import ASSIGNMENT_HINT, write_classes
from mcda_core.problem import Criterion, Problem
from mcda_core.problem.ballot import Answer, abstention_words
from mcda_core.support.arrays import Integers


def blank_ballot(problem: Problem, title: str = "", rows: Integers | None = None) -> bytes:
    """Write a ballot for one participant, with the alternatives' scores and nobody's opinion.

    Parameters
    ----------
    problem : a table with its classes named
    title : shown at the top, such as the project's name
    rows : the positions of the alternatives to list; by default all of this round

    Returns
    -------
    An xlsx file.
    """
    if len(problem.classes) < 2:
        raise InputError("A ballot needs classes to vote for. Name at least two first.")
    rows = np.flatnonzero(~problem.earlier) if rows is None else np.asarray(rows, dtype=int)
    labels, scores = [problem.labels[row] for row in rows], score_columns(problem.take(rows))
    headers = [_heading(criterion) for criterion in problem.criteria]
    widths = [width_for(labels, least=16), width_for(problem.classes, least=26)]
    widths += [width_for([header[:16], *column], most=30) for header, column in zip(headers, scores, strict=True)]

    book = Book()
    sheet = SheetWriter(book, "Ballot", widths, landscape=len(scores) > 3)
    sheet.title(f"Ballot: {title}" if title else "Ballot")
    worse, better = problem.classes[-2:]
    sheet.paragraph(f"The classes, from worst to best: {' < '.join(problem.classes)}.")
    sheet.paragraph(
        f'Choose a class in each yellow cell. In doubt, type two ("{worse}-{better}") or give shares '
        f'("{better} 70%, {worse} 30%"). To cast no vote, type "abstain", or "conflict" for a conflict of interest. '
        "Then save this file and send it back.",
        NOTE,
    )
    vote = LEFT | INPUT | AS_TYPED
    sheet.line(["Your name", ""], [LEFT | {"bold": True}, vote])
    sheet.cells.set_selection(sheet.row - 1, 1, sheet.row - 1, 1)
    sheet.end_row(0.3)
    styles = [LEFT | WRAPPED, vote, *[RIGHT] * len(scores)]
    sheet.listing(["alternative", "your class", *headers], [labels, [None] * len(rows), *scores], styles)
    sheet.drop_down(sheet.row - len(rows), 1, len(rows), write_classes(book, problem), ASSIGNMENT_HINT)
    return book.finish()


def write_ballots(book: Book, problem: Problem) -> None:
    """A column for each participant, as `read_ballots` takes them back."""
    if not problem.ballots:
        return
    rows = np.flatnonzero(np.any([ballot.answered for ballot in problem.ballots], axis=0))
    columns: list[list[Content]] = [[problem.labels[row] for row in rows]]
    columns += [[_typed(ballot.answer(row), problem.classes) for row in rows.tolist()] for ballot in problem.ballots]
    if any(ballot.weight != 1 for ballot in problem.ballots):
        weights: list[Content] = ["participant weight", *(ballot.weight for ballot in problem.ballots)]
        columns = [[weight, *column] for weight, column in zip(weights, columns, strict=True)]
    headers = ["alternative", *(ballot.participant for ballot in problem.ballots)]
    widths = [width_for([header, *column]) for header, column in zip(headers, columns, strict=True)]
    sheet = SheetWriter(book, "Ballots", widths, landscape=True)
    sheet.listing(headers, columns, [LEFT | AS_TYPED] * len(columns))


def _heading(criterion: Criterion) -> str:
    end = f"best: {criterion.levels[-1]}" if criterion.levels and criterion.kind.sign else criterion.scale_words
    return f"{criterion.title}\n({end})"


def _typed(vote: Answer, classes: tuple[str, ...]) -> str:
    if isinstance(vote, str):
        return abstention_words(classes)[vote]
    held = np.flatnonzero(vote)
    if len(held) == 1:
        return classes[held[0]]
    return ", ".join(
        f"{classes[index]} {np.format_float_positional(100 * vote[index], 10, trim='-')}%" for index in held
    )
