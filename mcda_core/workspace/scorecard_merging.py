"""The scorecard of a project whose own file is read in another way. What was edited in the project stands."""

from collections.abc import Mapping
from dataclasses import replace

from mcda_core.problem import Criterion, Problem


def with_scorecard_merged(
    after: Problem, old: Problem, base: Problem, fresh: Problem, names: Mapping[str, str]
) -> Problem:
    """The merged table, with the fresh weights, scales, groups and cut-offs wherever the project still had the file's.

    Parameters
    ----------
    after : the project's table with the fresh columns
    old, base, fresh : the table as it stood, and the file as it was read last time and now
    names : from the columns of `fresh` to those of `after`
    """
    own, last = ({each.key: each for each in table.criteria} for table in (old, base))
    pairs = [(each, last[key]) for key, each in own.items() if key in last]
    # Weights are in one unit, so they come from the project or from the file, but not from both.
    follows = all(each.weight == was.weight for each, was in pairs) and all(
        weight == base.group_weights.get(name) for name, weight in old.group_weights.items()
    )
    read_now = {names.get(each.name, each.name): each for each in fresh.criteria}
    read_before = {each.name: each for each in base.criteria}

    def merged(criterion: Criterion) -> Criterion:
        if (now := read_now.get(criterion.name)) is None:
            return criterion
        was = read_before.get(now.name)
        mine = own.get(criterion.key) or (own.get(was.key) if was else None)
        if mine is None or was is None:
            return criterion if follows or mine else replace(criterion, weight=None)
        return replace(
            criterion,
            weight=now.weight if follows else mine.weight,
            scale=now.scale if mine.scale == was.scale else mine.scale,
            group=now.group if mine.group == was.group else mine.group,
        )

    takes_cut_offs = old.cut_offs == base.cut_offs and after.classes == fresh.classes == base.classes
    return replace(
        after,
        criteria=tuple(map(merged, after.criteria)),
        group_weights=fresh.group_weights if follows and old.groups.keys() <= base.groups.keys() else old.group_weights,
        cut_offs=fresh.cut_offs if takes_cut_offs else after.cut_offs,
    )
