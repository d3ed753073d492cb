"""Notes on a project's data that are true of it as it is now."""

import re

from mcda_core.problem import MISSING_POLICIES
from mcda_core.project import Project
from mcda_core.support.phrases import listed, quoted

_TEMPORARY_NOTE = re.compile(
    r'Suggested (by|for want of) |From worst to best[, ]|The levels of ".*" have no known order|Read as categories, '
    r"|The names of the classes give no order|With the classes as |The examples run against "
    r"|.* For now, (a gap|examples) ",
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
    if problem.has_gaps.any():
        notes.append(f"Some scores are missing, and {MISSING_POLICIES[problem.missing]}.")
        for criterion in problem.criteria:
            if criterion.missing:
                notes.append(f"On {quoted(criterion.name)}, however, {MISSING_POLICIES[criterion.missing]}.")
    return tuple(notes)
