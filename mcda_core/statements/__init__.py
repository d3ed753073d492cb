"""What a decision maker may say about the model itself.

A new kind is a subclass of `Statement` that is listed in `KINDS`, and a form in the app.
"""

from collections.abc import Mapping

from mcda_core.statements.curves import Earns, Flat, Shape
from mcda_core.statements.pairs import Better
from mcda_core.statements.statement import Alternative, ConflictingStatements, NewNames, Statement
from mcda_core.statements.weights import AtLeastAsImportant, WeightBound

__all__ = [
    "KINDS",
    "Alternative",
    "AtLeastAsImportant",
    "Better",
    "ConflictingStatements",
    "Earns",
    "Flat",
    "NewNames",
    "Shape",
    "Statement",
    "WeightBound",
    "criteria_in",
    "with_criteria_renamed",
]

KINDS: tuple[type[Statement], ...] = (WeightBound, AtLeastAsImportant, Shape, Flat, Earns, Better)


def criteria_in(statement: Statement) -> tuple[str, ...]:
    return statement.criteria


def with_criteria_renamed(statement: Statement, names: Mapping[str, str]) -> Statement:
    """`names` go from old to new; a criterion that is not among them keeps its name."""
    return statement.renamed(NewNames(names))
