"""Everything that a user has worked on, as one immutable value: what is saved, undone and redone."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np

from mcda_core.decision import Decisions
from mcda_core.engine.scorecard import equal_cut_offs
from mcda_core.errors import InputError
from mcda_core.fit import Fit
from mcda_core.problem import CutOff, Problem
from mcda_core.problem.renaming import Renaming, turned_round
from mcda_core.problem.subject import applied_to, still_fitting
from mcda_core.results import Results
from mcda_core.settings import Settings
from mcda_core.statements import Statement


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

    @property
    def applied_statements(self) -> tuple[Statement, ...]:
        """With the ids and groups that the table gives them, by which they follow it. One that does not fit stays."""
        return tuple(next(iter(still_fitting(self.problem, [each])), each) for each in self.settings.statements)

    @cached_property
    def results(self) -> Results | None:
        """The present table as the model sorts it, outdated or not. None without a model that can."""
        return Results(self.fit, self.problem) if self.fit and self.fit.applies_to(self.problem) else None

    @cached_property
    def decisions(self) -> Decisions | None:
        """The results under the table's knock-outs, overrides and limits."""
        return None if self.results is None else Decisions(self.results)

    def with_cut_offs_fixed(self) -> Self:
        """Cut-offs that make a scorecard's classes equal in size are written down, so that new rows leave them be."""
        problem = self.problem
        if (
            problem.stated_weights is None
            or len(problem.classes) < 2
            or len(problem.cut_offs) == len(problem.classes) - 1
        ):
            return self
        if problem.examples.can_place_cut_offs:
            return self
        try:
            applied = replace(self.settings, statements=applied_to(problem, self.settings.statements))
            starts = equal_cut_offs(problem.examples, applied)
        except InputError:
            return self  # Such a scorecard has given no classes that could move.
        stated = {each.on: each for each in problem.cut_offs}
        cut_offs = tuple(stated.get(on, CutOff(on, value, assumed=True)) for on, value in enumerate(starts.tolist(), 1))
        fit = self.fit
        if fit and not self.is_outdated:
            fit = replace(fit, problem=replace(fit.problem, cut_offs=cut_offs))
        return replace(self, problem=replace(problem, cut_offs=cut_offs), fit=fit)

    def with_problem(self, problem: Problem) -> Self:
        """The project with an edited table.

        Parameters
        ----------
        problem : made from the project's own by `dataclasses.replace` and the `with_…` methods

        Returns
        -------
        A new project. New names have reached its model, snapshots and statements, so renaming outdates nothing.
        Statements that no longer fit the table are gone, such as one about a criterion that has left it.
        """
        if self.problem.cut_offs == problem.cut_offs and not np.isin(problem.ids, self.problem.ids).all():
            settled = self.with_cut_offs_fixed()
            if settled is not self and problem.classes == self.problem.classes:
                return settled.with_problem(replace(problem, cut_offs=settled.problem.cut_offs))
        fits = [*filter(None, [self.fit]), *(each.fit for each in self.snapshots)]
        own = self.applied_statements
        said = [*own, *(statement for each in fits for statement in each.settings.statements)]
        renaming = Renaming.between(self.problem, problem, said)
        turned = turned_round(self.problem, problem)
        statements = still_fitting(problem, (each.turned(turned) for each in renaming.of_statements(own, self.problem)))
        settings = replace(self.settings, statements=statements)
        if problem.stated_weights is None:
            settings = replace(
                settings, keep_weights=False, prior="auto" if settings.prior == "stated" else settings.prior
            )
        return replace(
            self,
            problem=problem,
            settings=settings,
            fit=self.fit and self.fit.renamed(renaming),
            snapshots=tuple(replace(each, fit=each.fit.renamed(renaming)) for each in self.snapshots),
            rounds=tuple(
                replace(each, model=each.model.renamed(renaming)) if renaming else each for each in self.rounds
            ),
        )
