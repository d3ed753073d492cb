"""Notes on a project's data that are true of it as it is now."""

import re
from collections.abc import Iterable

from mcda_core.problem import Criterion, Problem
from mcda_core.problem.kinds import gaps_in_words
from mcda_core.project import Project
from mcda_core.support.phrases import amount, listed, quoted

_TEMPORARY_NOTE = re.compile(
    r'Suggested (by|for want of) |From worst to best[, ]|The levels of ".*" have no known order|Read as categories, '
    r"|The names of the classes give no order|With the classes as |The examples run against "
    r"|Stated weights, |Stated scales: |Scales taken |Groups of criteria: |Classes begin at these shares "
    r"|.* For now, (a gap|examples|the scorecard) ",
    re.DOTALL,
)
"""Matches the reader's notes, of this release or an earlier one, on things that the user can change afterwards."""


def is_lasting(note: str) -> bool:
    return not _TEMPORARY_NOTE.match(note)


def present_notes(project: Project) -> tuple[str, ...]:
    """Where the data came from and how they were read, and then what is still only assumed about them."""
    problem, notes = project.problem, list(filter(is_lasting, project.notes))
    if problem.order_guessed:
        notes.append(f"The order of the classes was taken from the examples: {' < '.join(problem.classes)}.")
    for suggested, opening in ((True, "Suggested, and not yet confirmed"), (False, "Suggested, and then confirmed")):
        criteria = [each for each in problem.criteria if each.suggested == suggested and (suggested or each.guessed)]
        if criteria:
            notes.append(
                f"{opening}: {listed((f'{quoted(each.name)} ({each.scale_words})' for each in criteria), 50)}."
            )
    if categories := [quoted(each.name) for each in problem.criteria if not each.kind.is_ordered]:
        notes.append(f"Categories, with a value for each level and no order: {listed(categories, 50)}.")
    if problem.stated_weights is not None:
        notes.append(f"Stated weights: {shares_in_words(problem)}.")
        if assumed := [each for each in problem.criteria if each.scale and each.scale.assumed]:
            notes.append(f"Assumed scales, which nobody has stated: {scale_words(assumed)}.")
    if problem.has_gaps.any():
        is_scorecard = project.fit is not None and project.fit.is_scorecard
        notes.append(f"Some scores are missing, and {gaps_in_words(problem.missing, is_scorecard)}.")
        for criterion in problem.criteria:
            if criterion.missing:
                notes.append(f"On {quoted(criterion.name)}, however, {gaps_in_words(criterion.missing, is_scorecard)}.")
    return tuple(notes)


def shares_in_words(problem: Problem) -> str:
    """The stated weights, as in "Price 40% and Quality 60%"."""
    shares = () if problem.stated_weights is None else problem.stated_weights
    return listed(
        (f"{name} {100 * share:.3g}%" for name, share in zip(problem.criterion_names, shares, strict=False)), 50
    )


def scale_words(criteria: Iterable[Criterion]) -> str:
    """Such as "Price from 200 to 800; Quality from 1 to 5". Criteria with the same scale are named together."""
    names: dict[tuple[float, float], list[str]] = {}
    for each in criteria:
        if each.scale:
            names.setdefault(each.scale.ends, []).append(each.name)
    return "; ".join(f"{listed(its, 50)} from {amount(low)} to {amount(high)}" for (low, high), its in names.items())
