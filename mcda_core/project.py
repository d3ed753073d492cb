"""Everything that a user has worked on, as one immutable value: what is saved, undone and redone."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

from mcda_core.decision import Decisions
from mcda_core.fit import Fit
from mcda_core.problem import Problem
from mcda_core.problem.renaming import Renaming
from mcda_core.results import Results
from mcda_core.settings import Settings
from mcda_core.statements import Shape, criteria_in


@dataclass(frozen=True, eq=False)
class Snapshot:
    name: str
    fit: Fit


@dataclass(frozen=True, eq=False)
class Round:
    """An earlier round, as it stood when the next one began. Nothing changes it."""

    name: str
    problem: Problem
    settings: Settings
    fit: Fit
    notes: tuple[str, ...]
    model: Fit
    """The same fit under today's names for criteria, levels and classes, to be tried on the next round's examples."""

    @cached_property
    def project(self) -> "Project":
        """The round as a project of its own, for its decisions and its downloads."""
        return Project(self.name, self.problem, self.settings, self.fit, notes=self.notes)


@dataclass(frozen=True, eq=False)
class Project:
    name: str
    problem: Problem
    settings: Settings = field(default_factory=Settings)
    fit: Fit | None = None
    snapshots: tuple[Snapshot, ...] = ()
    notes: tuple[str, ...] = ()
    """Where the data came from, and what was assumed in reading them."""
    rounds: tuple[Round, ...] = field(default=(), kw_only=True)
    """The earlier rounds, the first one first."""

    @property
    def is_outdated(self) -> bool:
        """There is a model, but the examples or the settings have changed since it was learned."""
        return self.fit is not None and not self.fit.is_current(self.problem, self.settings)

    @cached_property
    def results(self) -> Results | None:
        """The present table as the model sorts it, outdated or not. None without a model that can."""
        return Results(self.fit, self.problem) if self.fit and self.fit.applies_to(self.problem) else None

    @cached_property
    def decisions(self) -> Decisions | None:
        """The results under the table's knock-outs, overrides and limits."""
        return None if self.results is None else Decisions(self.results)

    def with_problem(self, problem: Problem) -> Self:
        """The project with an edited table.

        Parameters
        ----------
        problem : made from the project's own by `dataclasses.replace` and the `with_…` methods

        Returns
        -------
        A new project. New names have reached its model, snapshots and statements, so renaming outdates nothing.
        Statements about a criterion that has left the table are gone, as is any shape of a category.
        """
        renaming = Renaming.between(self.problem, problem)
        statements = renaming.of_statements(self.settings.statements, self.problem)
        names, scales = set(problem.criterion_names), {each.name for each in problem.criteria if each.kind.is_ordered}
        statements = tuple(
            each for each in statements if set(criteria_in(each)) <= (scales if isinstance(each, Shape) else names)
        )
        return replace(
            self,
            problem=problem,
            settings=replace(self.settings, statements=statements),
            fit=self.fit and self.fit.renamed(renaming),
            snapshots=tuple(replace(each, fit=each.fit.renamed(renaming)) for each in self.snapshots),
            rounds=tuple(
                replace(each, model=each.model.renamed(renaming)) if renaming else each for each in self.rounds
            ),
        )
