"""All of a file's questions at once."""

from collections.abc import Callable, Iterable
from copy import deepcopy
from functools import reduce
from typing import TypeVar

from mcda_core.errors import InputError
from mcda_core.files.reading.cells.cells import Sheet
from mcda_core.files.reading.formats.isf_options import with_isf_statements
from mcda_core.files.reading.formats.loading import Source, load
from mcda_core.files.reading.options import AmbiguityError, ReadOptions
from mcda_core.files.reading.outcome import Notes, Reading

_Result = TypeVar("_Result")
_Item = TypeVar("_Item")

_MOST_READINGS = 12
"""Each stage asks about all of its columns together, so this is more than any file needs."""


def read_asking_at_once(
    source: Source, filename: str, options: ReadOptions, read: Callable[[list[Sheet], ReadOptions, Notes], Reading]
) -> Reading:
    """Where `read` stops at questions, take the first choice of each for now, and start again to find the rest."""
    sheets = load(source, filename, options, on_loading := Notes())
    questions: list[AmbiguityError] = []
    for _ in range(_MOST_READINGS):
        notes = deepcopy(on_loading)
        try:
            reading = read(sheets, with_isf_statements(sheets, options), notes)
            if not (questions or notes.questions):
                return reading
        except AmbiguityError as error:
            # Its traceback would keep every cell of that reading in memory.
            notes.questions += [AmbiguityError(str(each), each.choices) for each in error.questions]
        except InputError:
            # Otherwise the answers that were taken for now may be the cause.
            if not (questions or notes.questions):
                raise
        questions += notes.questions
        answers = [each.choices[0] for each in notes.questions if each.choices]
        answered = reduce(ReadOptions.choose, answers, options)
        # Another sheet would bring other questions altogether.
        if len(answers) < len(notes.questions) or answered == options or answered.sheet != options.sheet:
            break
        options = answered
    raise AmbiguityError.of(questions)


def for_each(items: Iterable[_Item], read: Callable[[_Item], _Result]) -> list[_Result]:
    """A question about one item does not stop the others from being read, so all are raised together."""
    results = []
    questions: list[AmbiguityError] = []
    for item in items:
        try:
            results.append(read(item))
        except AmbiguityError as error:
            questions += error.questions
        except InputError:
            if not questions:
                raise
    if questions:
        raise AmbiguityError.of(questions)
    return results
