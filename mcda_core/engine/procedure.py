"""The learning procedure: check the examples, choose the settings, fit, and say what the user should know."""

from collections.abc import Sequence
from contextlib import AbstractContextManager
from dataclasses import replace
from functools import cache

import numpy as np
from threadpoolctl import ThreadpoolController

from mcda_core.engine.constraints import check_statements
from mcda_core.engine.folds import FEWEST_EXAMPLES
from mcda_core.engine.marginals import place_basis
from mcda_core.engine.model import ValueModel
from mcda_core.engine.optimum import Fitter
from mcda_core.engine.selection.directions import guessed_afresh
from mcda_core.engine.selection.search import choose
from mcda_core.errors import InputError
from mcda_core.problem import Examples
from mcda_core.settings import Settings
from mcda_core.statements import Shape
from mcda_core.support.progress import Progress, part, silent


def learn_model(examples: Examples, settings: Settings, progress: Progress = silent, rough: bool = False) -> ValueModel:
    """Choose whatever is open, and fit. `rough` is for the many models of a test, which need fewer decimals."""
    settled, chosen = choose(examples, settings, part(progress, 0, 0.95))
    progress(0.95, "Fitting all examples")
    return Fitter(settled, chosen, rough=rough).fit(chosen)


def relearn(examples: Examples, settings: Settings, progress: Progress = silent) -> ValueModel:
    """The whole procedure on some of the examples: what was guessed from all of them is guessed from these alone."""
    # All solvers reach the same optimum, so this takes the quickest.
    return learn_model(guessed_afresh(examples), replace(settings, solver="auto"), progress, rough=True)


def learn_checked(
    examples: Examples, classes: Sequence[object], settings: Settings, progress: Progress = silent
) -> ValueModel:
    """The model for a user: checked beforehand, and with its notes."""
    check_learnable(examples, classes, settings)
    with one_thread():
        model = learn_model(examples, settings, progress)
    return replace(model, notes=(*model.notes, *notes_on(examples, classes, model)))


def check_learnable(examples: Examples, classes: Sequence[object], settings: Settings) -> None:
    """Raise an `InputError` at once for whatever would stop a fit."""
    if not examples.criteria:
        raise InputError("There is no criterion to learn from. Add a column of scores.")
    held = np.flatnonzero(examples.class_totals)
    if len(examples) < 2 or len(held) < 2:
        found = f'all are in "{classes[held[0]]}" (one class)' if len(held) == 1 else f"found {len(examples)}"
        raise InputError(f"Learning needs at least two examples, in different classes; {found}. Assign more examples.")
    for statement in settings.statements:
        kinds = dict(zip(examples.criteria, examples.kinds, strict=True))
        if isinstance(statement, Shape) and statement.criterion in kinds and not kinds[statement.criterion].is_ordered:
            raise InputError(
                f'"{statement.criterion}" is a category, so it has no curve to be {statement.shape}. '
                "Remove that statement."
            )
    if settings.statements:
        lines = place_basis(examples, Settings(marginal="linear"))
        check_statements(settings.statements, examples.criteria, lines)
    if settings.solver != "auto":
        from mcda_core.engine.solvers.pair_limits import check_pair_limit

        check_pair_limit(settings.solver, len(examples))


def one_thread() -> AbstractContextManager[object]:
    """The matrices here are small, so BLAS threads cost far more than they save, above all on a busy machine."""
    return _thread_pools().limit(limits=1, user_api="blas")


@cache
def _thread_pools() -> ThreadpoolController:
    return ThreadpoolController()


def notes_on(examples: Examples, classes: Sequence[object], model: ValueModel) -> list[str]:
    """What the user should know about a model of these examples, in plain sentences."""
    notes = []
    if examples.n_alternatives < FEWEST_EXAMPLES:
        needed = f"{FEWEST_EXAMPLES} alternatives" if examples.alternatives.repeat else FEWEST_EXAMPLES
        notes.append(
            f"{examples.alternatives.words} are too few to validate (that takes {needed}), "
            "so any setting left open has a cautious default."
        )
    for name, total in zip(classes, examples.class_totals, strict=True):
        if total == 0:
            notes.append(f'No example is in "{name}", so the model never assigns it. Add one if you can.')
    for name, marginal in zip(examples.criteria, model.basis.marginals, strict=True):
        if not marginal.size:
            notes.append(f'"{name}" is the same in every example, so its weight is 0.')
    seen: dict[bytes, int] = {}
    for index, marginal in enumerate(model.basis.marginals):
        # The first rows tell nearly all criteria apart, at no cost on a large table.
        twin = seen.setdefault(marginal.positions(examples.scores[:1000, index]).round(9).tobytes(), index)
        if marginal.curve_size and twin != index and _are_twins(examples, model, index, twin):
            notes.append(
                f'"{examples.criteria[index]}" repeats "{examples.criteria[twin]}" in every example, '
                "so only the sum of their weights means anything."
            )
    return notes


def _are_twins(examples: Examples, model: ValueModel, *criteria: int) -> bool:
    first, second = (model.basis.marginals[index].positions(examples.scores[:, index]) for index in criteria)
    return bool(np.allclose(first, second, rtol=0, atol=1e-9))
