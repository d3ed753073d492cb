"""Amounts by criterion, such as weights or contributions, added up by group."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from mcda_core.problem.table import Table
from mcda_core.support.arrays import Floats


@dataclass(frozen=True)
class Subtotal:
    """A group, or a criterion on its own."""

    name: str
    amount: float
    members: tuple[int, ...]
    """Criteria by position, the largest first."""
    is_group: bool
    within: str = ""
    """In an outline, the group under which a criterion stands."""

    def of(self, amounts: Floats) -> float:
        """The same subtotal of other amounts."""
        return float(amounts[list(self.members)].sum())


def subtotals(table: Table, amounts: Floats) -> list[Subtotal]:
    """Add up an amount for each criterion by group.

    Parameters
    ----------
    table : the problem, with its groups of criteria
    amounts : one for each criterion, such as the model's weights or an alternative's contributions

    Returns
    -------
    An entry for each group, and for each criterion that is in none. The largest comes first.
    """
    return [line for line in outline(table.criterion_names, table.groups, amounts) if not line.within]


def outline(names: Sequence[str], groups: Mapping[str, Sequence[int]], amounts: Floats) -> list[Subtotal]:
    """The lines of a list with subtotals: each group is followed by its criteria. The largest comes first."""
    group_of = {index: group for group, members in groups.items() for index in members}
    # Amounts that are equal on paper keep the table's order, whatever their last binary digit.
    order = np.argsort(-amounts.round(12), kind="stable").tolist()
    blocks = []
    for index, name in enumerate(names):
        if (group := group_of.get(index)) is None:
            blocks.append([Subtotal(name, float(amounts[index]), (index,), False)])
        elif index == min(groups[group]):
            members = tuple(each for each in order if group_of.get(each) == group)
            lines = [Subtotal(names[each], float(amounts[each]), (each,), False, group) for each in members]
            blocks.append([Subtotal(group, sum(line.amount for line in lines), members, True), *lines])
    return [line for block in sorted(blocks, key=lambda block: -round(block[0].amount, 12)) for line in block]


def table_outline(table: Table, amounts: Floats | None = None) -> list[Subtotal]:
    """The same lines in the table's own order, for lists that people fill in or look things up in."""
    lines = outline(table.criterion_names, table.groups, np.zeros(len(table.criteria)))
    return lines if amounts is None else [replace(line, amount=line.of(amounts)) for line in lines]


def sections(lines: Sequence[Subtotal]) -> list[Subtotal]:
    """An outline's groups, and then all its other criteria as one section. That has no name if it is the only one."""
    groups = [line for line in lines if line.is_group]
    others = [line for line in lines if not line.is_group and not line.within]
    members = tuple(line.members[0] for line in others)
    rest = Subtotal("Other criteria" if groups else "", sum(line.amount for line in others), members, False)
    return [*groups, rest] if others else groups
