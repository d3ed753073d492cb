"""What the questions share: repeating a fit on other examples, and checking what they are asked about."""

from dataclasses import replace
from numbers import Integral

from mcda_core.engine.folds import can_be_fitted
from mcda_core.engine.marginals import Basis
from mcda_core.engine.model import ValueModel
from mcda_core.engine.optimum import Fitter
from mcda_core.errors import InputError
from mcda_core.fit import Fit
from mcda_core.problem import Examples, Problem
from mcda_core.settings import Settings


def quick_settings(fit: Fit) -> Settings:
    """The choices that the fit made, with the default solver: it reaches the same optimum far sooner."""
    return replace(fit.learned.settings, solver="auto")


def refit(examples: Examples, settings: Settings, basis: Basis) -> ValueModel | None:
    """None if the examples teach nothing. A weight depends on its criterion's range, so the basis is kept."""
    if len(examples) < 2 or not can_be_fitted(examples):
        return None
    return Fitter(examples, settings, basis, rough=True).fit(settings)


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
