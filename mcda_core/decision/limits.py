"""How a limit was used: the total, who is just in and just out, and what the panel may want to settle itself."""

from dataclasses import dataclass

import numpy as np

from mcda_core.decision.steps import Line, Steps
from mcda_core.problem import Limit, Problem
from mcda_core.support.arrays import Integers
from mcda_core.support.phrases import amount, listed, quoted

_MOST_NAMED = 5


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
    """The rows that are in, although the table has no amount for them."""
    is_exceeded: bool
    """By the overrides alone."""

    def summary(self, problem: Problem) -> str:
        name, words = problem.labels.__getitem__, self.limit.words(problem.classes)
        parts = [f"{words[0].upper()}{words[1:]}: {amount(self.used)} of {amount(self.room)} used."]
        if self.first_out is None:
            return f"{parts[0]} It keeps nobody out."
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
        title, found = quoted(self.limit.words(problem.classes)), []
        if self.is_exceeded:
            found.append(
                f"The overrides alone exceed the limit {title}: they take {amount(self.used)} of {amount(self.room)}. "
                "They stand, and nobody else gets in. Raise the limit, or remove an override."
            )
        if len(self.tied):
            found.append(
                f"{named(problem, self.tied)} tie at the line of the limit {title}. For now their order in the "
                "table decides. Settle it with an override."
            )
        if len(self.uncounted):
            found.append(
                f"The limit {title} could not count {named(problem, self.uncounted)}, for want of an amount. "
                "Fill it in."
            )
        return found


def named(problem: Problem, rows: Integers) -> str:
    """The first few of these alternatives, and how many more there are."""
    return listed((problem.labels[row] for row in rows), _MOST_NAMED)


def use_of(line: Line, steps: Steps) -> LimitUse:
    is_in = steps.decided[line.queue] >= line.limit.on
    inside, outside = line.queue[is_in], line.queue[~is_in]
    binds = len(inside) == line.n_in and len(outside) > 0
    cheaper = outside[1:] if binds else outside[:0]
    for other in steps.lines:
        if other.limit.on <= line.limit.on:
            taken = np.nansum(other.amounts[steps.decided >= other.limit.on])
            cheaper = cheaper[(steps.decided[cheaper] >= other.limit.on) | other.fits(taken + other.amounts[cheaper])]
    used = float(np.nansum(line.amounts[inside]))
    return LimitUse(
        limit=line.limit,
        room=line.room,
        used=used,
        last_in=int(inside[-1]) if len(inside) else None,
        first_out=int(outside[0]) if binds else None,
        would_fit=cheaper,
        tied=line.tied if binds else line.tied[:0],
        uncounted=inside[np.isnan(line.amounts[inside])],
        is_exceeded=not line.fits(used),
    )
