"""The next round: a new batch, sorted with this model and these rules, while the earlier round stays as it is."""

from dataclasses import replace

import numpy as np

from mcda_core.errors import InputError
from mcda_core.problem import Problem
from mcda_core.problem.carrying import with_batch
from mcda_core.project import Project, Round


def with_next_round(project: Project, batch: Problem, notes: tuple[str, ...] = (), name: str = "") -> Project:
    """Close the present round, and begin the next.

    Parameters
    ----------
    project : with a model that can sort its table
    batch : the new alternatives, from `read_new_alternatives`
    notes : where they came from
    name : the project's name from now on; the closed round keeps the present one

    Returns
    -------
    A new project, whose model is as current as it was. Its knock-outs go on. Its limits begin as the same figures, and
    cover the new batch alone.
    """
    if project.fit is None or project.results is None:
        raise InputError("A next round is sorted with this round's model, and there is none yet. Learn one first.")
    closed = Round(project.name, project.problem, project.settings, project.fit, project.notes, project.fit)
    project = project.with_cut_offs_fixed()
    old = project.problem
    # A statement that compares two alternatives goes on holding, so they stay although they are no examples.
    compared = [each.id for statement in project.applied_statements for each in statement.alternatives]
    named = np.isin(old.ids, [each for each in compared if each is not None])
    examples = replace(
        old, overrides=(), earlier=np.ones(len(old), dtype=bool), rescored=np.zeros(len(old), dtype=bool)
    )
    problem = with_batch(examples.take(old.is_example | named), batch)
    name = name.strip() or f"{project.name}, round {len(project.rounds) + 2}"
    return replace(project.with_problem(problem), name=name, notes=notes, rounds=(*project.rounds, closed))
