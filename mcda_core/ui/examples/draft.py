"""What the grid and its short cuts share: half-typed rows and ticks, which are not part of the project."""

from dataclasses import dataclass, field, replace

from mcda_core.problem import Problem
from mcda_core.problem.worksheet import Worksheet
from mcda_core.ui import state
from mcda_core.ui.memo import memo


@dataclass
class Draft:
    sheet: Worksheet = field(default_factory=Worksheet)
    ticked: set[int] = field(default_factory=set)


def current_draft() -> Draft:
    problem = state.current().problem
    return memo("examples-draft", (state.key("draft"), problem.names, problem.classes), Draft)


def commit(problem: Problem, label: str) -> None:
    if problem is not state.current().problem:
        state.change(replace(state.current(), problem=problem), label)
