"""A panel's table and rules as plain Python values, and its decisions as a clerk would work them out."""

from dataclasses import dataclass, field
from fractions import Fraction


@dataclass
class Applicant:
    name: str
    amount: Fraction | None
    safety: int | None
    """The position of its level."""
    given: int | None = None
    votes: dict[str, int] = field(default_factory=dict)
    override: int | None = None
    is_earlier: bool = False
    """An example from an earlier round."""


@dataclass
class Panel:
    applicants: list[Applicant]
    levels: list[str]
    rules: list[tuple] = field(default_factory=list)
    """Each is a column ("amount" or "safety"), a test, a value and the best class."""
    limits: dict[tuple[int, str], Fraction] = field(default_factory=dict)
    """By class and by what is limited: "count", "share" or "sum"."""
    closed: list = field(default_factory=list)
    """What the CSV of each earlier round said on the day that it was closed."""

    @property
    def current(self):
        return [row for row, each in enumerate(self.applicants) if not each.is_earlier]


def is_hit(applicant, column, test, value):
    own = getattr(applicant, column)
    return own is not None and {"=": own == value, "!=": own != value, ">": own > value, "<=": own <= value}[test]


def decide(panel, model_classes, values):
    """Each applicant's class. The model's classes and values are the only thing that the reference takes on trust."""
    classes, queue = [], []
    for row, each in enumerate(panel.applicants):
        start = model_classes[row] if each.given is None else each.given
        capped = min([start, *(at_best for *test, at_best in panel.rules if is_hit(each, *test))])
        classes.append(capped if each.override is None else each.override)
        queue.append((0 if each.override is not None else 2 if each.given is None else 1, -round(values[row], 9), row))

    for level in (1, 2):
        limits = {kind: most for (on, kind), most in panel.limits.items() if on == level}
        wanting = sorted((row for row in panel.current if classes[row] >= level), key=queue.__getitem__)
        inside = [
            row
            for row in wanting
            if "sum" not in limits or panel.applicants[row].amount is not None or queue[row][0] == 0
        ]
        while inside and queue[inside[-1]][0] > 0 and not holds(panel, limits, inside):
            inside.pop()
        for row in set(wanting) - set(inside):
            classes[row] = level - 1
    return classes


def spent(panel, rows):
    return sum(panel.applicants[row].amount or 0 for row in rows)


def holds(panel, limits, rows):
    used = {"count": len(rows), "share": Fraction(len(rows), len(panel.current)), "sum": spent(panel, rows)}
    return all(used[kind] <= most for kind, most in limits.items())
