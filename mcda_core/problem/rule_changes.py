"""How knock-outs, limits and overrides follow a change of the table. Results are arguments for `replace`."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from mcda_core.problem.criterion import Criterion
from mcda_core.problem.rules import KnockOut, Limit, Override


def with_classes_moved(
    knock_outs: Sequence[KnockOut], limits: Sequence[Limit], overrides: Sequence[Override], places: Sequence[int | None]
) -> dict[str, Any]:
    """`places` has each class's new position, or None for one that has gone."""
    best = max((place for place in places if place is not None), default=0)
    moved = {old: new for old, new in enumerate(places) if new is not None}
    return {
        "knock_outs": tuple(
            replace(each, at_best=moved[each.at_best]) for each in knock_outs if moved.get(each.at_best, best) < best
        ),
        "limits": tuple(replace(each, on=moved[each.on]) for each in limits if moved.get(each.on, 0) > 0),
        "overrides": tuple(
            replace(
                each,
                decision=moved[each.decision],
                replaced=None if each.replaced is None else moved.get(each.replaced),
            )
            for each in overrides
            if each.decision in moved
        ),
    }


def renamed_levels(old: Criterion, new: Criterion) -> dict[str, str]:
    now = dict(zip(new.level_keys, new.levels, strict=True))
    return {name: now[key] for key, name in zip(old.level_keys, old.levels, strict=True) if now.get(key, name) != name}


def with_column_renamed(knock_outs: Sequence[KnockOut], limits: Sequence[Limit], old: str, new: str) -> dict[str, Any]:
    return {
        "knock_outs": tuple(replace(each, column=new) if each.column == old else each for each in knock_outs),
        "limits": tuple(replace(each, column=new) if each.column == old else each for each in limits),
    }


def with_criteria_renamed(
    knock_outs: Sequence[KnockOut], limits: Sequence[Limit], before: Sequence[Criterion], after: Sequence[Criterion]
) -> dict[str, Any]:
    """`before` and `after` go place for place."""
    pairs = {old.name: (old, new) for old, new in zip(before, after, strict=True)}

    def knock_out(rule: KnockOut) -> KnockOut:
        if rule.column not in pairs:
            return rule
        old, new = pairs[rule.column]
        value = renamed_levels(old, new).get(rule.value, rule.value) if isinstance(rule.value, str) else rule.value
        return replace(rule, column=new.name, value=value)

    renamed = (replace(each, column=pairs[each.column][1].name) if each.column in pairs else each for each in limits)
    return {"knock_outs": tuple(map(knock_out, knock_outs)), "limits": tuple(renamed)}
