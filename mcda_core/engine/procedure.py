"""The learning procedure: check the examples, choose the settings, fit, and say what the user should know."""

from collections.abc import Sequence
from contextlib import AbstractContextManager
from dataclasses import replace
from functools import cache

import numpy as np
from threadpoolctl import ThreadpoolController

from mcda_core.engine.constraints import check_each, check_statements
from mcda_core.engine.folds import FEWEST_EXAMPLES
from mcda_core.engine.model import ValueModel
from mcda_core.engine.optimum import Fitter
from mcda_core.engine.scorecard import check_scorecard, scorecard_model, stands_as_stated
from mcda_core.engine.selection.candidates import Candidate
from mcda_core.engine.selection.directions import guessed_afresh
from mcda_core.engine.selection.search import choose
from mcda_core.errors import InputError
from mcda_core.problem import Examples
from mcda_core.settings import Settings
from mcda_core.support.progress import Progress, part, silent


def learn_model(examples: Examples, settings: Settings, progress: Progress = silent, rough: bool = False) -> ValueModel:
    """Choose whatever is open, and fit. `rough` is for the many models of a test, which need fewer decimals."""
    # A statement about an example that is held back would tell on it.
    fair = [each for each in settings.statements if examples.held_back.isdisjoint(one.id for one in each.alternatives)]
    settings = replace(settings, statements=tuple(fair))
    if stands_as_stated(examples, settings):
        return scorecard_model(examples, settings)
    settled, chosen = choose(examples, settings, part(progress, 0, 0.95))
    progress(0.95, "Fitting all examples")
    return Fitter(settled, chosen, rough=rough).fit(chosen)


def relearn(examples: Examples, settings: Settings, progress: Progress = silent) -> ValueModel:
    """The whole procedure on some of the examples: what was guessed from all of them is guessed from these alone."""
    # All solvers reach the same optimum, so this takes the quickest.
    examples = examples if stands_as_stated(examples, settings) else guessed_afresh(examples)
    return learn_model(examples, replace(settings, solver="auto"), progress, rough=True)


def learn_checked(
    examples: Examples, classes: Sequence[object], settings: Settings, progress: Progress = silent
) -> ValueModel:
    """The model for a user: checked beforehand, and with its notes."""
    check_learnable(examples, classes, settings)
    with one_thread():
        model = learn_model(examples, settings, progress)
    return replace(model, notes=(*model.notes, *notes_on(examples, classes, model)))


def check_learnable(examples: Examples, classes: Sequence[object], settings: Settings) -> None:
    """Raise an `InputError` at once for whatever would stop a fit. The statements have been applied to the table."""
    if not examples.criteria:
        raise InputError("There is no criterion to learn from. Add a column of scores.")
    if examples.scorecard is None and (settings.keep_weights or settings.prior == "stated"):
        wish = "keep" if settings.keep_weights else "start from"
        raise InputError(f"There are no stated weights to {wish}. State some, or let the examples decide.")
    held = np.flatnonzero(examples.taught_classes)
    if examples.scorecard is None and (len(examples) < 2 or len(held) < 2):
        found = f'all are in "{classes[held[0]]}" (one class)' if len(held) == 1 else f"found {len(examples)}"
        raise InputError(f"Learning needs at least two examples, in different classes; {found}. Assign more examples.")
    check_each(examples, settings.statements)
    if stands_as_stated(examples, settings):
        check_scorecard(examples, settings)
    elif settings.statements:
        check_statements(examples, Candidate.usual(settings).settings(settings, examples))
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
    if stands_as_stated(examples, model.settings):
        return []
    if examples.n_alternatives < FEWEST_EXAMPLES:
        needed = f"{FEWEST_EXAMPLES} alternatives" if examples.alternatives.repeat else FEWEST_EXAMPLES
        verb = "is" if len(examples) == 1 else "are"
        notes.append(
            f"{examples.alternatives.words} {verb} too few to validate (that takes {needed}), "
            "so any setting left open has a cautious default."
        )
    if examples.is_range.any() and model.settings.objective == "consistency":
        notes.append(
            'The objective "consistency" reads "or better" and "or worse" as an equal split over those classes.'
        )
    for place, (name, is_taught) in enumerate(zip(classes, examples.taught_classes, strict=True)):
        if not is_taught and place not in model.rule.classes:
            notes.append(f'No example is in "{name}", so the model never assigns it. Add one if you can.')
    for name, marginal in zip(examples.criteria, model.basis.marginals, strict=True):
        is_flattened = any(mark.criterion == name for each in model.settings.statements for mark in each.marks)
        if not marginal.size and is_flattened:
            notes.append(f'"{name}" is flat over all the scores of the examples, so its weight is 0.')
        elif not marginal.size:
            notes.append(f'"{name}" is the same in every example, so its weight is 0.')
    seen: dict[bytes, int] = {}
    for index, marginal in enumerate(model.basis.marginals):
        # The first rows tell nearly all criteria apart, at no cost on a large table.
        twin = seen.setdefault(marginal.positions(examples.scores[:1000, index]).round(9).tobytes(), index)
        if (
            marginal.curve_size
            and twin != index
            and model.settings.prior != "stated"
            and _are_twins(examples, model, index, twin)
        ):
            notes.append(
                f'"{examples.criteria[index]}" repeats "{examples.criteria[twin]}" in every example, '
                "so only the sum of their weights means anything."
            )
    return notes


def _are_twins(examples: Examples, model: ValueModel, *criteria: int) -> bool:
    first, second = (model.basis.marginals[index].positions(examples.scores[:, index]) for index in criteria)
    return bool(np.allclose(first, second, rtol=0, atol=1e-9))
