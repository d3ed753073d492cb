"""How a limit was used: the total, who is just in and just out, and what the panel may want to settle itself."""

import math
from dataclasses import dataclass

import numpy as np

from mcda_core.decision.steps import Line, Steps
from mcda_core.problem import Limit, Problem
from mcda_core.problem.rules import amount_in
from mcda_core.support.advice import advised
from mcda_core.support.arrays import Integers
from mcda_core.support.phrases import listed

_MOST_NAMED = 5
_FAR_FROM_USUAL = 200
_CHECK_UNITS = "Check the units, and that no thousands were read as decimals."
_FAR_ABOVE, _FEWEST_TO_COMPARE = 50, 8
"""Amounts that were read as a thousandth of themselves leave a budget about this much too large."""


@dataclass(frozen=True, eq=False)
class LimitUse:
    """Alternatives go by their rows."""

    limit: Limit
    room: float
    used: float
    last_in: int | None
    first_out: int | None
    """None if this limit keeps nobody out, or another one does so first."""
    would_fit: Integers
    """The rows further down that would each still fit in what is left of every limit."""
    tied: Integers
    uncounted: Integers
    """The rows that are in by an override, although the table has no amount for them."""
    is_exceeded: bool
    """By the overrides alone."""
    unknown: Integers
    """The rows that get no place, because the table has no amount for them."""
    negative: Integers
    """The rows that are in with an amount below 0, and so make room for others."""

    def summary(self, problem: Problem) -> str:
        name, words = problem.labels.__getitem__, problem.words(self.limit)
        parts = [f"{words[0].upper()}{words[1:]}: {self._totals(problem)} used."]
        if len(self.uncounted):
            parts.append(f"That does not count {named(problem, self.uncounted)}, for want of an amount.")
        if len(self.unknown):
            parts.append(f"With no amount, {named(problem, self.unknown)} got no place.")
        if self.first_out is None:
            return " ".join([*parts, "It keeps nobody else out." if len(self.unknown) else "It keeps nobody out."])
        ends = [f"The first one out is {name(self.first_out)}."]
        if self.last_in is not None:
            ends = [f"The last one in is {name(self.last_in)}, and the first one out is {name(self.first_out)}."]
        if len(self.would_fit):
            verb = "would each" if len(self.would_fit) > 1 else "would"
            ends.append(f"Further down, {named(problem, self.would_fit)} {verb} still fit, by an override.")
        elif self.limit.of == "sum":
            ends.append("No cheaper one further down would still fit.")
        return " ".join(parts + ends)

    def warnings(self, problem: Problem) -> list[str]:
        title, found = f'"{problem.words(self.limit)}"', []
        if self.is_exceeded:
            finding = (
                f"The overrides alone exceed the limit {title}: they take {self._totals(problem)}. "
                "They stand, and nobody else gets in."
            )
            found.append(advised(finding, "Raise the limit, or remove an override."))
        if len(self.tied):
            finding = (
                f"{named(problem, self.tied)} tie at the line of the limit {title}. For now their order in the "
                "table decides."
            )
            found.append(advised(finding, "Settle it with an override, or state which is better."))
        if len(self.unknown):
            finding = f"The limit {title} has no place for {named(problem, self.unknown)}, for want of an amount."
            found.append(advised(finding, "Fill it in."))
        if len(self.uncounted):
            finding = (
                f"The limit {title} could not count {named(problem, self.uncounted)}, for want of an amount. "
                "The override stands, so the true total may be over the limit."
            )
            found.append(advised(finding, "Fill the amount in."))
        if len(self.negative):
            finding = (
                f"The limit {title} counts an amount below 0 for {named(problem, self.negative)}, which makes room "
                "for others."
            )
            found.append(advised(finding, "Correct it, unless that is meant."))
        if problem.period_column:
            found.append(f"The limit {title} counts the rows of all periods together.")
        return found + self._doubts_on_amounts(problem, title) if self.limit.of == "sum" else found

    def _doubts_on_amounts(self, problem: Problem, title: str) -> list[str]:
        """Thousands that were read as decimals, or the reverse, are out by a factor of a thousand."""
        sizes = np.abs(problem.numbers(self.limit.column))
        known, found = sizes[sizes > 0], []
        if len(known) >= _FEWEST_TO_COMPARE and _FAR_ABOVE * known.sum() < self.room:
            found.append(f"The limit {title} is over {_FAR_ABOVE} times all the amounts together.")
        elif len(known) >= _FEWEST_TO_COMPARE and 0 < self.room < known.min():
            found.append(f"The limit {title} is below every single amount.")
        usual = float(np.median(known)) if len(known) > 2 else np.nan
        odd = np.flatnonzero((sizes > 0) & ((sizes * _FAR_FROM_USUAL < usual) | (sizes > usual * _FAR_FROM_USUAL)))
        if len(odd):
            column = problem.column_outline(self.limit.column)
            shown = [f"{problem.labels[row]} ({amount_in(column, sizes[row])})" for row in odd[: _MOST_NAMED + 1]]
            found.append(
                f"The amount of {listed(shown + [''] * (len(odd) - len(shown)), _MOST_NAMED)} is far from the usual "
                f"{amount_in(column, usual)} under the limit {title}."
            )
        return [advised(finding, _CHECK_UNITS) for finding in found]

    def _totals(self, problem: Problem) -> str:
        column = problem.column_outline(self.limit.column) if self.limit.column else None
        return f"{amount_in(column, self.used)} of {amount_in(column, self.room)}"


def named(problem: Problem, rows: Integers) -> str:
    """The first few of these alternatives, and how many more there are."""
    return listed((problem.labels[row] for row in rows), _MOST_NAMED)


def use_of(line: Line, steps: Steps) -> LimitUse:
    inside, on = line.queue[: line.n_in], line.limit.on
    first_out = int(line.queue[line.n_in]) if line.binds else None
    left_out = steps.order[(steps.unlimited[steps.order] >= on) & (steps.decided[steps.order] < on)]
    cheaper = left_out[left_out != first_out] if line.binds else left_out[:0]
    for other in steps.lines:
        if other.limit.on <= line.limit.on:
            taken = np.nansum(other.amounts[other.queue[: other.n_in]])
            cheaper = cheaper[(steps.decided[cheaper] >= other.limit.on) | other.fits(taken + other.amounts[cheaper])]
    used = math.fsum(np.nan_to_num(line.amounts[inside]).tolist())
    return LimitUse(
        limit=line.limit,
        room=line.room,
        used=used,
        last_in=int(inside[-1]) if len(inside) else None,
        first_out=first_out,
        would_fit=cheaper,
        tied=line.tied,
        uncounted=inside[np.isnan(line.amounts[inside])],
        is_exceeded=not line.fits(used),
        unknown=line.unknown,
        negative=inside[line.amounts[inside] < 0],
    )
