"""What version 1 did not store, recovered from what it did."""

import re
from dataclasses import replace

from mcda_core.files.reading.cells.vocabulary import find_scale
from mcda_core.files.reading.meaning.directions import hunch_for
from mcda_core.fit import Fit
from mcda_core.problem import Criterion, Problem
from mcda_core.project import Project
from mcda_core.support.phrases import quoted


def from_version_1(project: Project) -> Project:
    """Mark the directions and the order of classes that were guessed. A confirmed guess shows only in the notes."""

    def table(problem: Problem) -> Problem:
        criteria = tuple(
            replace(each, guessed=True, hunch=hunch_for(each)) if _was_guessed(each, project.notes) else each
            for each in problem.criteria
        )
        order = f"From worst to best, the examples suggest {' < '.join(problem.classes)}. Check this"
        return replace(problem, criteria=criteria, order_guessed=any(order in note for note in project.notes))

    def fit(old: Fit) -> Fit:
        return replace(old, problem=table(old.problem))

    snapshots = tuple(replace(each, fit=fit(each.fit)) for each in project.snapshots)
    return replace(project, problem=table(project.problem), fit=project.fit and fit(project.fit), snapshots=snapshots)


def _was_guessed(criterion: Criterion, notes: tuple[str, ...]) -> bool:
    scale = find_scale(criterion.levels)
    if scale and scale.kind == "merit":
        return False
    name, words = re.escape(quoted(criterion.name)), re.escape(criterion.scale_words)
    told = (
        rf"Suggested [^:]*: {words} on .*{name}|From worst to best, {name} runs {words} \("
        rf"|The levels of {name} have no known order.* {words}\."
    )
    return criterion.suggested or any(re.match(told, note) for note in notes)
