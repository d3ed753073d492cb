"""A panel's table and rules as plain Python values, and its decisions as a clerk would work them out."""

from dataclasses import dataclass, field
from fractions import Fraction
from itertools import count

from tests.panel_year.scorecard import Card


@dataclass
class Applicant:
    name: str
    merit: float | None
    amount: Fraction | None
    safety: int | None
    """The position of its level."""
    given: int | None = None
    open_end: int = 0
    """1 if it was given that class "or better", and -1 for "or worse"."""
    votes: dict[str, int] = field(default_factory=dict)
    override: int | None = None
    is_earlier: bool = False
    """An example from an earlier round, or one that a statement names."""
    deserves: int | None = None
    """The class of a regular. No step edits those, so that every level occurs and there is something to learn."""
    key: int = field(default_factory=count().__next__)

    @property
    def allowed(self):
        """The classes that its assignment leaves open."""
        if self.given is None:
            return range(3)
        return range(0 if self.open_end < 0 else self.given, 3 if self.open_end > 0 else self.given + 1)


@dataclass
class Panel:
    applicants: list[Applicant]
    levels: list[str]
    criteria: set[str]
    """Among "merit", "amount" and "safety"."""
    card: Card = field(default_factory=Card)
    remarks: list = field(default_factory=list)
    rules: list[tuple] = field(default_factory=list)
    """Each is a column ("amount" or "safety"), a test, a value and the best class."""
    limits: dict[tuple[int, str], Fraction] = field(default_factory=dict)
    """By class and by what is limited: "count", "share" or "sum"."""
    closed: list = field(default_factory=list)
    """What the CSV of each earlier round said on the day that it was closed."""

    @property
    def current(self):
        return [row for row, each in enumerate(self.applicants) if not each.is_earlier]

    @property
    def teachers(self):
        """The examples whose class no rule explains."""
        examples = [each for each in self.applicants if each.given is not None]
        return [each for each in examples if (best := ceiling(self, each)) == 2 or best not in each.allowed]

    @property
    def has_weights(self):
        return bool(self.card.shares(self.criteria))

    def members(self, name):
        """The criteria that a column or a group stands for."""
        return {each for each in self.criteria if name in (each, self.card.groups.get(each))}

    def row_of(self, key):
        return next((row for row, each in enumerate(self.applicants) if each.key == key), None)


def is_hit(applicant, column, test, value):
    own = getattr(applicant, column)
    return own is not None and {"=": own == value, "!=": own != value, ">": own > value, "<=": own <= value}[test]


def ceiling(panel, applicant):
    return min((at_best for *test, at_best in panel.rules if is_hit(applicant, *test)), default=2)


def standing(applicant, level):
    """Who goes first under a limit on this class: an override, then an example that promises it, then the rest."""
    if applicant.override is not None:
        return 0
    return 1 if applicant.allowed[0] >= level else 2


def decide(panel, model_classes, values):
    """Each applicant's class. The model's classes and values are the only thing that the reference takes on trust."""
    classes = []
    for each, by_model in zip(panel.applicants, model_classes, strict=True):
        start = min(max(by_model, each.allowed[0]), each.allowed[-1])
        classes.append(min(start, ceiling(panel, each)) if each.override is None else each.override)

    for level in (1, 2):
        queue = [(standing(each, level), -round(values[row], 9), row) for row, each in enumerate(panel.applicants)]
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
