"""Which alternative a question is about."""

from numbers import Integral

from mcda_core.errors import InputError
from mcda_core.problem.problem import Problem


def row_of(problem: Problem, alternative: int | str) -> int:
    """The row of an alternative that is given by its position or its label."""
    if isinstance(alternative, Integral) and 0 <= int(alternative) < len(problem):
        return int(alternative)
    if isinstance(alternative, str) and alternative in problem.labels:
        return problem.labels.index(alternative)
    if alternative in problem.names:
        example = problem.labels[problem.names.index(str(alternative))]
        raise InputError(f'More than one alternative is called "{alternative}". Say which, as in "{example}".')
    raise InputError(f"There is no alternative {alternative!r}. Give a name, or a row from 0 to {len(problem) - 1}.")
