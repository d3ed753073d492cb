"""Every alternative of a problem, sorted by a fitted model."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from mcda_core import metrics
from mcda_core.engine.model import Sorting
from mcda_core.fit import Fit
from mcda_core.problem import Problem
from mcda_core.support.arrays import Floats, Integers, Mask

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False)
class Results:
    """Row for row with `problem`. Examples are sorted too, so their class may differ from the one given."""

    fit: Fit
    problem: Problem

    def __post_init__(self) -> None:
        self.fit.check_applies_to(self.problem)

    @cached_property
    def of_this_round(self) -> "Results":
        """Without the examples of earlier rounds, which are not decided again."""
        return Results(self.fit, self.problem.of_this_round) if self.problem.earlier.any() else self

    @cached_property
    def scores(self) -> Floats:
        """With the gaps filled, except on the criteria where a gap has a value of its own."""
        stand_ins = [np.nan if each.own_gap else each.filler for each in self.fit.model.basis.marginals]
        return np.where(np.isnan(self.problem.scores), stand_ins, self.problem.scores)

    @cached_property
    def filled(self) -> Mask:
        """m × n: the gaps for which another score stands in."""
        return np.isnan(self.problem.scores) & ~np.isnan(self.scores)

    @cached_property
    def sorting(self) -> Sorting:
        """The values, credibilities and classes together."""
        return self.fit.model.sort(self.scores)

    @property
    def values(self) -> Floats:
        """m: from 0 (worst) to 1 (best)."""
        return self.sorting.values

    @property
    def credibilities(self) -> Floats:
        """m × q, with the classes from worst to best."""
        return self.sorting.credibilities

    @property
    def assigned(self) -> Integers:
        """Each row's class, by position."""
        return self.sorting.assigned

    @cached_property
    def class_range(self) -> Integers:
        """m × 2: the worst and the best class that a row could fall in, whatever its filled gaps hold."""
        model, gaps = self.fit.model, self.filled
        ends = np.array([model.extremes(index) for index in range(gaps.shape[1])])
        return np.column_stack([model.assign(np.where(gaps, end, self.scores)) for end in ends.T])

    @cached_property
    def outside(self) -> Mask:
        """m × n: scores beyond a curve's range, which count as its nearest end, and unseen categories."""
        outside = self.fit.model.basis.outside(self.scores)
        return outside & (self.fit.model.weights > 1e-9) if self.fit.is_scorecard else outside

    @cached_property
    def disagrees(self) -> Mask:
        """The examples that the model puts in another class than the one given, where no knock-out explains it."""
        meant = metrics.meant_classes(self.problem.credibilities, self.credibilities)
        return np.asarray(self.problem.is_example & ~self.problem.is_explained & (meant != self.assigned))

    @cached_property
    def flags(self) -> tuple[str, ...]:
        """For each row, what deserves a second look, in plain words; mostly empty."""
        flags = [""] * len(self.problem)
        marked = self.problem.has_gaps | self.outside.any(axis=1) | self.disagrees | self.problem.excluded
        marked |= self.problem.rescored
        for _, unknown in self.problem.knocked_out:
            marked = marked | unknown
        for row in np.flatnonzero(marked):
            flags[row] = "; ".join(self._flags_of(int(row)))
        return tuple(flags)

    def to_frame(self) -> "pd.DataFrame":
        """alternative, class, value, a credibility for each class, the assignment given (if any), and flags."""
        import pandas as pd

        return pd.DataFrame(self.columns())

    def columns(self) -> dict[str, Any]:
        """The columns of `to_frame`, as lists of text and arrays of numbers, without the cost of loading pandas."""
        problem, given = self.problem, [""] * len(self.problem)
        rows = np.flatnonzero(problem.is_example)
        for row, words in zip(rows.tolist(), problem.given(rows), strict=True):
            given[row] = words
        return {
            "alternative": list(problem.names),
            "class": [problem.classes[index] for index in self.assigned.tolist()],
            "value": self.values,
            **{f"credibility: {name}": self.credibilities[:, index] for index, name in enumerate(problem.classes)},
            "given": given,
            "flags": list(self.flags),
        }

    def _flags_of(self, row: int) -> list[str]:
        problem = self.problem

        def criteria(marks: Mask) -> str:
            return ", ".join(problem.criteria[index].name for index in np.flatnonzero(marks))

        flags = []
        if self.filled[row].any():
            worst, best = (problem.classes[index] for index in self.class_range[row])
            reach = f"{worst} in any case" if worst == best else f"could be {worst} to {best}"
            flags.append(f"missing {criteria(self.filled[row])}: {reach}")
        if (own := np.isnan(self.scores[row])).any():
            flags.append(f"missing {criteria(own)}: valued as the examples with that gap")
        ordered = np.array([criterion.kind.is_ordered for criterion in problem.criteria])
        if (beyond := self.outside[row] & ordered).any():
            reach = "examples' range" if self.fit.problem.stated_weights is None else "scale"
            flags.append(f"outside the {reach} on {criteria(beyond)}")
        if (unseen := self.outside[row] & ~ordered).any():
            flags.append(f"no example has its {criteria(unseen)}: valued as neutral")
        unchecked = (
            rule.column for rule, (_, gaps) in zip(problem.knock_outs, problem.knocked_out, strict=True) if gaps[row]
        )
        flags += [f"knock-out on {column} not checked: its score is missing" for column in dict.fromkeys(unchecked)]
        if self.disagrees[row]:
            flags.append("differs from the class given")
        if problem.rescored[row]:
            flags.append("scores changed since its class was given")
        if problem.excluded[row] and problem.is_example[row]:
            flags.append("excluded from learning")
        return flags
