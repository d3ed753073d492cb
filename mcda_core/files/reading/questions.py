"""All of a file's questions at once."""

from collections.abc import Callable, Iterable
from functools import reduce
from typing import TypeVar

from mcda_core.errors import InputError
from mcda_core.files.reading.options import AmbiguityError, ReadOptions

_Result = TypeVar("_Result")
_Item = TypeVar("_Item")

_MOST_READINGS = 12
"""Each stage asks about all of its columns together, so this is more than any file needs."""
_DECIDING_THE_REST = frozenset({"sheet"})
"""Another answer would bring other questions altogether."""


def asking_at_once(read: Callable[[ReadOptions], _Result], options: ReadOptions) -> _Result:
    """Where the reading stops at questions, take the first choice of each for now, and read on to find the rest."""
    questions: list[AmbiguityError] = []
    for _ in range(_MOST_READINGS):
        try:
            result = read(options)
        except AmbiguityError as error:
            # Its traceback would keep every cell of that reading in memory.
            found = [AmbiguityError(str(each), each.choices) for each in error.questions]
        except InputError:
            if not questions:
                raise
            break  # The answers that were taken for now may be the cause.
        else:
            if not questions:
                return result
            break
        questions += found
        answers = [each.choices[0] for each in found if each.choices]
        answered = reduce(ReadOptions.choose, answers, options)
        if (
            len(answers) < len(found)
            or answered == options
            or any(each.option in _DECIDING_THE_REST for each in answers)
        ):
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
