"""Everything that a user has worked on, as one immutable value: what is saved, undone and redone."""

from dataclasses import dataclass, field
from functools import cached_property

from mcda_core.fit import Fit
from mcda_core.problem import Problem
from mcda_core.results import Results
from mcda_core.settings import Settings


@dataclass(frozen=True, eq=False)
class Snapshot:
    name: str
    fit: Fit


@dataclass(frozen=True, eq=False)
class Project:
    name: str
    problem: Problem
    settings: Settings = field(default_factory=Settings)
    fit: Fit | None = None
    snapshots: tuple[Snapshot, ...] = ()
    notes: tuple[str, ...] = ()
    """Where the data came from, and what was assumed in reading them."""

    @property
    def is_outdated(self) -> bool:
        """There is a model, but the examples or the settings have changed since it was learned."""
        return self.fit is not None and not self.fit.is_current(self.problem, self.settings)

    @cached_property
    def results(self) -> Results | None:
        """The present table as the model sorts it, outdated or not. None without a model that can."""
        return Results(self.fit, self.problem) if self.fit and self.fit.applies_to(self.problem) else None
