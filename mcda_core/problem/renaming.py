"""New names, carried from a table to everything that was made from it earlier."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Self

from mcda_core.problem.problem import Problem
from mcda_core.statements import Statement, with_criteria_renamed

Names = Mapping[str, str]
"""From old name to new."""


@dataclass(frozen=True)
class Renaming:
    classes: Names
    criteria: Names
    levels: Mapping[str, Names]
    """By the criterion's old name."""

    @classmethod
    def between(cls, old: Problem, new: Problem) -> Self:
        """What has another name in `new`, which came from `old` by any number of edits."""
        successors = {criterion.key: criterion for criterion in new.criteria}
        pairs = [(each, successors[each.key]) for each in old.criteria if each.key in successors]
        levels = {was.name: _changed(was.level_keys, was.levels, now.level_keys, now.levels) for was, now in pairs}
        return cls(
            classes=_changed(old.class_keys, old.classes, new.class_keys, new.classes),
            criteria={was.name: now.name for was, now in pairs if was.name != now.name},
            levels={name: names for name, names in levels.items() if names},
        )

    def __bool__(self) -> bool:
        return bool(self.classes or self.criteria or self.levels)

    def of_problem(self, problem: Problem) -> Problem:
        names = _renamed(problem.criterion_names, self.criteria)
        criteria = tuple(
            replace(each, name=name, levels=_renamed(each.levels, self.levels.get(each.name, {})))
            for each, name in zip(problem.criteria, names, strict=True)
        )
        return replace(
            problem,
            criteria=criteria,
            classes=_renamed(problem.classes, self.classes),
            **problem.rules_renamed(criteria),
        )

    def of_statements(self, statements: Sequence[Statement], about: Problem) -> tuple[Statement, ...]:
        """`about` is the table that they speak of, under its old names."""
        names = dict(zip(about.criterion_names, _renamed(about.criterion_names, self.criteria), strict=True))
        return tuple(with_criteria_renamed(statement, names) for statement in statements)


def _changed(old_keys: Sequence[int], old: Sequence[str], new_keys: Sequence[int], new: Sequence[str]) -> Names:
    now = dict(zip(new_keys, new, strict=True))
    return {name: now[key] for key, name in zip(old_keys, old, strict=True) if now.get(key, name) != name}


def _renamed(names: Sequence[str], changes: Names) -> tuple[str, ...]:
    """An old model may hold something that has left the table, and whose name has now gone to another thing."""
    renamed, taken = [], {*names, *changes.values()}
    for name in names:
        if name not in changes and name in changes.values():
            while name in taken:
                name += " (former)"
            taken.add(name)
        renamed.append(changes.get(name, name))
    return tuple(renamed)
