"""New names, carried from a table to everything that was made from it earlier."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Self

from mcda_core.problem.criterion import Criterion
from mcda_core.problem.problem import Problem
from mcda_core.statements import NewNames, Statement

Names = Mapping[str, str]
"""From old name to new."""


@dataclass(frozen=True)
class Renaming:
    classes: Names
    criteria: Names
    levels: Mapping[str, Names]
    """By the criterion's old name."""

    groups: Names = field(default_factory=dict)
    alternatives: Mapping[int, str] = field(default_factory=dict)
    """By id, for those that statements name."""

    @classmethod
    def between(cls, old: Problem, new: Problem, statements: Sequence[Statement] = ()) -> Self:
        """What has another name in `new`, which came from `old` by any number of edits."""
        successors = {criterion.key: criterion for criterion in new.criteria}
        pairs = [(each, successors[each.key]) for each in old.criteria if each.key in successors]
        levels = {was.name: _changed(was.level_keys, was.levels, now.level_keys, now.levels) for was, now in pairs}
        return cls(
            classes=_changed(old.class_keys, old.classes, new.class_keys, new.classes),
            criteria={was.name: now.name for was, now in pairs if was.name != now.name},
            levels={name: names for name, names in levels.items() if names},
            groups=_renamed_groups(old, pairs),
            alternatives={
                each.id: new.labels[row]
                for each in {each for statement in statements for each in statement.alternatives}
                if each.id is not None
                and (row := new.row_with_id(each.id)) is not None
                and new.labels[row] != each.name
            },
        )

    def __bool__(self) -> bool:
        return bool(self.classes or self.criteria or self.levels or self.groups or self.alternatives)

    def of_problem(self, problem: Problem) -> Problem:
        names = _renamed(problem.criterion_names, self.criteria)
        criteria = tuple(
            replace(
                each,
                name=name,
                levels=_renamed(each.levels, self.levels.get(each.name, {})),
                group=self.groups.get(each.group, each.group),
            )
            for each, name in zip(problem.criteria, names, strict=True)
        )
        return replace(
            problem,
            criteria=criteria,
            classes=_renamed(problem.classes, self.classes),
            group_weights={self.groups.get(name, name): weight for name, weight in problem.group_weights.items()},
            **problem.rules_renamed(criteria),
        )

    def of_statements(self, statements: Sequence[Statement], about: Problem) -> tuple[Statement, ...]:
        """`about` is the table that they speak of, under its old names."""
        names = dict(zip(about.criterion_names, _renamed(about.criterion_names, self.criteria), strict=True))
        new_names = NewNames({**self.groups, **names}, self.levels, self.alternatives)
        return tuple(statement.renamed(new_names) for statement in statements)


def turned_round(old: Problem, new: Problem) -> list[str]:
    """The criteria of `new` whose best end was their worst in `old`."""
    before = {each.key: each for each in old.criteria}
    return [
        now.name
        for now in new.criteria
        if (was := before.get(now.key))
        and (was.kind.sign * now.kind.sign < 0) != (len(now.levels) > 1 and now.level_keys == was.level_keys[::-1])
    ]


def _renamed_groups(old: Problem, pairs: Sequence[tuple[Criterion, Criterion]]) -> Names:
    """A group has a new name if all its criteria, and no others, have gone to a group that was not there before."""
    moves = {(was.group, now.group) for was, now in pairs}
    return {
        was: now
        for was, now in moves
        if was and now and now not in old.groups and sum(each[0] == was or each[1] == now for each in moves) == 1
    }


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
