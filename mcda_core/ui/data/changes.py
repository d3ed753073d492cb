"""Make an edited problem the project's, keeping the rest of the project consistent with it."""

from dataclasses import replace

from mcda_core.problem import Problem
from mcda_core.project import Project
from mcda_core.ui import notices, state
from mcda_core.workspace import edits


def commit(problem: Problem, label: str, project: Project | None = None) -> None:
    """`project` is the open one, unless something else about it changes in the same step."""
    project = project or state.current()
    statements = edits.still_about(project.settings.statements, problem)
    for statement in project.settings.statements:
        if statement not in statements:
            notices.toast(f"Removed with its criterion: {statement}")
    state.change(replace(project, problem=problem, settings=replace(project.settings, statements=statements)), label)


def key(name: str) -> str:
    """A key for a widget that shows part of the problem, and so must start afresh after every change to it."""
    return f"{name}#{state.revision()}"
