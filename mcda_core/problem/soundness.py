"""What the classes, opinions and rules on a table must satisfy, with messages that name the place and the cure."""

from collections.abc import Sequence

import numpy as np

from mcda_core.errors import InputError
from mcda_core.problem.ballot import Ballot, unsound_rows
from mcda_core.problem.kinds import MISSING_POLICIES
from mcda_core.problem.rules import KnockOut, Limit, Override
from mcda_core.problem.table import Table, check_names, check_shape
from mcda_core.support.arrays import Floats, Mask


def check_classes(classes: Sequence[str], missing: str) -> None:
    check_names("class", classes)
    if missing not in MISSING_POLICIES:
        raise InputError(f"The policy for gaps must be one of {list(MISSING_POLICIES)}; found {missing!r}.")


def check_opinions(
    table: Table,
    classes: Sequence[str],
    credibilities: Floats,
    weights: Floats,
    excluded: Mask,
    ballots: Sequence[Ballot],
) -> None:
    check_names("person", [ballot.participant for ballot in ballots])
    check_shape("weights", weights, (len(table),))
    check_shape("exclusions", excluded, (len(table),))
    cast = [(f'votes of "{ballot.participant}"', votes) for ballot in ballots for votes in ballot.rounds]
    for what, votes in [("credibilities", credibilities), *cast]:
        check_shape(what, votes, (len(table), len(classes)))
    for unsound in (unsound_rows(credibilities), *(ballot.unsound_rows for ballot in ballots)):
        table.refuse_rows(unsound, "credibilities must be 0 or more and add up to 100%, or all be empty")
    table.refuse_rows(~(np.isfinite(weights) & (weights > 0)), "the weight must be a number above 0")


def check_rules(
    table: Table,
    classes: Sequence[str],
    knock_outs: Sequence[KnockOut],
    limits: Sequence[Limit],
    overrides: Sequence[Override],
) -> None:
    m, q = len(table), len(classes)
    for name in [rule.column for rule in knock_outs] + [each.column for each in limits if each.column]:
        if name not in table.column_names:
            raise InputError(f'A knock-out or a limit needs the column "{name}". Remove it first.')
    if not all(0 <= rule.at_best < q - 1 for rule in knock_outs):
        raise InputError("A knock-out must name a class below the best one, or it would hold nothing back.")
    if not all(0 < limit.on < q for limit in limits):
        raise InputError("A limit must be on a class above the worst one, so that there is a class to move down to.")
    rows = [each.row for each in overrides]
    places = [place for each in overrides for place in (each.decision, each.replaced or 0)]
    if len(set(rows)) < len(rows) or not all(0 <= row < m for row in rows) or not all(0 <= at < q for at in places):
        raise InputError("Each override needs a row of its own, and one of the classes.")
