"""A decision for each alternative, with its source and its reason."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from mcda_core import metrics
from mcda_core.decision.fingerprint import fingerprint_of
from mcda_core.decision.limits import LimitUse, named, use_of
from mcda_core.decision.overruled import Overruled, what_is_overruled
from mcda_core.decision.reasons import reasons_for
from mcda_core.decision.steps import SOURCES, Steps, decide
from mcda_core.problem import Problem
from mcda_core.problem.periods import Periods
from mcda_core.results import Results
from mcda_core.support.advice import advised
from mcda_core.support.arrays import Integers
from mcda_core.support.phrases import quoted

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False)
class Decisions:
    """Row for row with the results, under the knock-outs, overrides and limits of their problem."""

    results: Results

    @property
    def problem(self) -> Problem:
        return self.results.problem

    @cached_property
    def of_this_round(self) -> "Decisions":
        """Without the examples of earlier rounds. The other rows have the same decisions in both."""
        return Decisions(self.results.of_this_round) if self.problem.earlier.any() else self

    @cached_property
    def periods(self) -> Periods | None:
        return Periods.of(self.problem)

    @cached_property
    def listing_order(self) -> Integers:
        """The rows with the best first. With periods, the latest rows lead, and the others follow by time."""
        keys = [-self.results.values, -self.decided]
        if self.periods:
            keys += [np.where(self.periods.is_latest, 0, -self.periods.times), ~self.periods.is_latest]
        return np.lexsort(keys)

    @cached_property
    def steps(self) -> Steps:
        return decide(self.problem, self.results.sorting)

    @property
    def decided(self) -> Integers:
        """Each row's class, by position."""
        return self.steps.decided

    @cached_property
    def sources(self) -> tuple[str, ...]:
        """For each row: "override", "rule", "example", "model" or "limit"."""
        return tuple(SOURCES[index] for index in self.steps.sources.tolist())

    @cached_property
    def reasons(self) -> tuple[str, ...]:
        """One sentence for each row."""
        return reasons_for(self.results, self.steps, self.limits, self.overruled)

    @cached_property
    def overruled(self) -> dict[int, Overruled]:
        """For each row that has an override, what that stands against."""
        return what_is_overruled(self.results, self.steps, self.limits)

    @cached_property
    def fingerprint(self) -> str:
        """Four blocks, for this round's table, the model, the rules and the decisions. Each changes with its part."""
        present = self.of_this_round
        return fingerprint_of(present.results, present.decided)

    @cached_property
    def limits(self) -> tuple[LimitUse, ...]:
        """How each of the problem's limits was used."""
        return tuple(use_of(line, self.steps) for line in self.steps.lines)

    @cached_property
    def contradictions(self) -> tuple[Integers, ...]:
        """For each knock-out, the examples that it hits although the group placed them above its class."""
        problem = self.problem
        lowest = np.where(
            problem.is_example & ~problem.excluded, metrics.most_credible(problem.credibilities).argmax(axis=1), 0
        )
        pairs = zip(problem.knock_outs, problem.knocked_out, strict=True)
        return tuple(np.flatnonzero(hit & (lowest > rule.at_best)) for rule, (hit, _) in pairs)

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """What the panel must settle before it signs, in plain sentences."""
        problem, found = self.problem, []
        for use in self.limits:
            found += use.warnings(problem)
        for rule, (_, unknown), against in zip(
            problem.knock_outs, problem.knocked_out, self.contradictions, strict=True
        ):
            title = f'"{problem.words(rule)}"'
            if isinstance(rule.value, str) and not problem.column(rule.column).has_label(rule.value):
                finding = f"The rule {title} names {quoted(rule.value)}, which is no level of {quoted(rule.column)}."
                found.append(advised(finding, "Remove the rule, and add it again with the right level."))
            if len(rows := np.flatnonzero(unknown)):
                finding = f"The rule {title} could not be checked for {named(problem, rows)}, for want of a score."
                found.append(advised(finding, "Fill it in."))
            if len(rows := np.setdiff1d(against, [each.row for each in problem.overrides])):
                finding = f"The examples contradict the rule {title}: the group placed {named(problem, rows)} higher."
                found.append(advised(finding, "Change the rule, or override it for them."))
        if problem.reviews and problem.reviews.set_aside:
            left = np.setdiff1d(problem.reviews.about, problem.reviews.about[problem.reviews.counts])
            if len(rows := np.flatnonzero(np.isin(problem.ids, left))):
                finding = f"No review counts for {named(problem, rows)}, so there are no scores to go by."
                found.append(advised(finding, "Get another."))
        return (*found, *filter(None, [self.rescored_warning]))

    @property
    def rescored_warning(self) -> str:
        """On the votes and overrides whose scores have changed since; empty if there are none."""
        problem = self.problem
        rows = {
            "the class given to": np.flatnonzero(problem.rescored),
            "the override of": problem.rescored_overrides,
        }
        parts = [f"{what} {named(problem, its)}" for what, its in rows.items() if len(its)]
        finding = f"Scores have changed since {', and since '.join(parts)}."
        return advised(finding, "Look again, or confirm it.") if parts else ""

    def to_frame(self) -> "pd.DataFrame":
        """The columns of `Results.to_frame`, and then decision, decided by and reason."""
        return self.results.to_frame().assign(**self.columns())

    def columns(self) -> dict[str, Any]:
        """The columns "decision", "decided by" and "reason", each a list with an entry for every row."""
        decided = [self.problem.classes[index] for index in self.decided.tolist()]
        return {"decision": decided, "decided by": list(self.sources), "reason": list(self.reasons)}
