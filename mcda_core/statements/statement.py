"""What every kind of statement answers for: what it refers to, its constraint, its sentence, and how it is saved."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from typing import Any, ClassVar, Protocol, Self

from mcda_core.errors import InputError
from mcda_core.support.arrays import Floats

Score = float | str
"""A number, or the label of a level."""


@dataclass(frozen=True)
class Alternative:
    """An alternative that a statement names. The table fills in its id and its scores."""

    name: str
    id: int | None = None
    scores: tuple[float | None, ...] = ()
    """One for each criterion, with None for a gap."""


@dataclass(frozen=True)
class NewNames:
    """From old names to new. Whatever is not listed keeps its name."""

    criteria: Mapping[str, str]
    """Criteria and groups."""
    levels: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """By the criterion's old name."""
    alternatives: Mapping[int, str] = field(default_factory=dict)
    """By id."""

    def of(self, name: str) -> str:
        return self.criteria.get(name, name)

    def of_score(self, criterion: str, score: Score) -> Score:
        return self.levels.get(criterion, {}).get(score, score) if isinstance(score, str) else score


class Subject(Protocol):
    """The table that statements speak of. Each method raises an `InputError` if the table has no such thing."""

    def members(self, name: str) -> tuple[str, ...]:
        """The criteria of a group. Empty for a criterion."""

    def check_curve(self, criterion: str) -> None:
        """The criterion's scores have an order."""

    def number(self, criterion: str, score: Score) -> float:
        """The score as the model reads it, on a criterion with a better and a worse end."""

    def alternative(self, named: Alternative) -> Alternative:
        """With its present name, its id and its scores."""


class Terms(Protocol):
    """Quantities of a model, each as the row that takes the coefficients to it."""

    @property
    def total(self) -> Floats:
        """The sum of all weights."""

    def weight(self, criteria: Sequence[str]) -> Floats:
        """The sum of these criteria's weights."""

    def bends(self, criterion: str) -> Floats:
        """Several rows, which are all ≥ 0 if the curve is convex."""

    def earned(self, criterion: str, score: float) -> Floats | None:
        """What the score earns beyond the worst one. None unless it lies between the ends of the curve."""

    def lead(self, first: Alternative, second: Alternative) -> tuple[Floats, float]:
        """The first one's value less the second's, and how far their scores lie apart, from 0 to 1."""


@dataclass(frozen=True)
class Mark:
    """A score at which a statement shapes a criterion's curve."""

    criterion: str
    score: float
    flat_beyond: int = 0
    """1 if better scores gain nothing more, -1 if worse ones lose nothing more, and 0 if the curve only bends here."""


class Statement(ABC):
    """Immutable. It names things as a user does, and `about` fills in what the mathematics needs to know of them."""

    kind: ClassVar[str]
    """Its name in a project file."""
    label: ClassVar[str]
    """Its name in a workbook."""

    @abstractmethod
    def __str__(self) -> str:
        """A plain sentence, without a full stop."""

    @property
    def criteria(self) -> tuple[str, ...]:
        """Those that it names, or whose group it names."""
        return ()

    @property
    def alternatives(self) -> tuple[Alternative, ...]:
        return ()

    @property
    def curve(self) -> str | None:
        """The criterion whose curve it shapes, if it does nothing else."""
        return None

    @property
    def marks(self) -> tuple[Mark, ...]:
        return ()

    def turned(self, criteria: Collection[str]) -> Self:
        """What it says of the same scores, once the better and the worse end of these criteria have changed places."""
        return self

    @abstractmethod
    def about(self, subject: Subject) -> Self:
        """The statement as it applies to this table. Raises an `InputError` if it cannot."""

    @abstractmethod
    def renamed(self, names: NewNames) -> Self: ...

    @abstractmethod
    def rows(self, terms: Terms) -> Sequence[Floats]:
        """Its constraint: the product of each row with the coefficients must be 0 or more."""

    @abstractmethod
    def cells(self) -> tuple[Score, ...]:
        """For a row of a workbook: the arguments that make the statement again."""

    def saved(self) -> dict[str, Any]:
        """For a project file: its kind, and its fields by name."""
        return {"kind": self.kind, **asdict(self)}  # type: ignore[call-overload]


class ConflictingStatements(InputError):
    """Statements that cannot hold together, although they could with any one of them taken away."""

    def __init__(self, statements: tuple[Statement, ...], aside: str = "") -> None:
        self.statements, self.aside = statements, aside
        listed = "; ".join(f'"{statement}"' for statement in statements)
        opening = "This statement cannot hold" if len(statements) == 1 else "These statements cannot all hold"
        is_on_one_thing = len(statements) > 1 and len({each.criteria for each in statements}) == 1
        if not is_on_one_thing and not any(each.alternatives or each.marks for each in statements):
            opening += ", as the weights add up to 100%"
        cure = "Loosen or remove it." if len(statements) == 1 else "Loosen or remove one."
        super().__init__(f"{opening}: {listed}.{aside} {cure}")
