"""Examples placed below ones that they dominate. This needs no model: no monotone one could honour both."""

from dataclasses import dataclass

import numpy as np

from mcda_core.engine.folds import sample_rows
from mcda_core.problem import Problem
from mcda_core.problem.kinds import merit_table
from mcda_core.support.arrays import Floats, Integers, Mask

MOST_COMPARED = 10_000
_BLOCK_ROWS = 256


@dataclass(frozen=True)
class Contradiction:
    row: int
    placed_below: tuple[int, ...]
    """Rows in a better class, although this one is at least as good on every criterion."""
    placed_above: tuple[int, ...]
    """Rows in a worse class, although they are at least as good as this one on every criterion."""
    proposed: int | None
    """The nearest class that leaves the fewest contradictions; None if no move leaves fewer."""
    remaining: int
    """How many this example would still be in, after that move."""

    @property
    def rivals(self) -> tuple[int, ...]:
        return self.placed_below + self.placed_above


@dataclass(frozen=True)
class Contradictions:
    examples: tuple[Contradiction, ...]
    """Those in the most contradictions first. Both sides of a pair are listed, as either may be the mistake."""
    n_pairs: int
    n_compared: int
    """Examples with gaps are not compared; of more than `MOST_COMPARED`, a sample is."""

    @property
    def suspects(self) -> tuple[Contradiction, ...]:
        """`examples` without those that clash only with ones that are in more contradictions than they are."""
        counts = {each.row: len(each.rivals) for each in self.examples}
        return tuple(
            each for each in self.examples if any(counts.get(row, 0) <= counts[each.row] for row in each.rivals)
        )


def find_contradictions(problem: Problem, most: int = 50) -> Contradictions:
    """Find examples placed below ones that they equal or beat on every criterion.

    An example's class is its most credible one; where several tie, a pair counts only if all of them clash.

    Parameters
    ----------
    problem : the table
    most : how many examples to describe

    Returns
    -------
    The examples that are in the most contradictions, and the number of pairs.
    """
    rows = np.flatnonzero(problem.is_learned_from)[sample_rows(problem.examples, MOST_COMPARED, seed=0)]
    rows = rows[~problem.has_gaps[rows]]
    if not len(rows) or not problem.criteria:
        return Contradictions((), 0, len(rows))
    merits = merit_table(problem.examples.kinds, problem.scores[rows])
    lowest, highest = favourite_range(problem.credibilities[rows])
    counts = _count_pairs(merits, lowest, highest)
    found = []
    for index in np.argsort(-counts, kind="stable")[: min(most, np.count_nonzero(counts))]:
        others = np.arange(len(rows)) != index
        dominated = dominates(merits[[index]], merits)[0] & others
        dominating = dominates(merits, merits[[index]])[:, 0] & others
        classes = np.arange(len(problem.classes))
        clashes = (lowest[dominated, None] > classes).sum(axis=0) + (highest[dominating, None] < classes).sum(axis=0)
        proposed = int(np.lexsort((np.abs(classes - (lowest[index] + highest[index]) / 2), clashes))[0])
        found.append(
            Contradiction(
                row=int(rows[index]),
                placed_below=tuple(rows[dominated & (lowest > highest[index])].tolist()),
                placed_above=tuple(rows[dominating & (highest < lowest[index])].tolist()),
                proposed=proposed if clashes[proposed] < counts[index] else None,
                remaining=int(min(clashes[proposed], counts[index])),
            )
        )
    return Contradictions(tuple(found), int(counts.sum()) // 2, len(rows))


def favourites(credibilities: Floats) -> Mask:
    """m × q: each row's most credible classes."""
    return np.asarray(credibilities >= credibilities.max(axis=1, keepdims=True) - 1e-9)


def favourite_range(credibilities: Floats) -> tuple[Integers, Integers]:
    """The worst and the best of each row's most credible classes."""
    marks = favourites(credibilities)
    return marks.argmax(axis=1), marks.shape[1] - 1 - marks[:, ::-1].argmax(axis=1)


def _count_pairs(merits: Floats, lowest: Integers, highest: Integers) -> Integers:
    """How many contradictions each example is in. Blocks keep the memory linear in the number of examples."""
    counts = np.zeros(len(merits), dtype=int)
    for level in np.unique(highest):
        placed_here, placed_higher = np.flatnonzero(highest == level), np.flatnonzero(lowest > level)
        rivals = np.asfortranarray(merits[placed_higher])
        for start in range(0, len(placed_here), _BLOCK_ROWS):
            block = placed_here[start : start + _BLOCK_ROWS]
            clashes = dominates(merits[block], rivals)
            counts[block] += clashes.sum(axis=1)
            counts[placed_higher] += clashes.sum(axis=0)
    return counts


def dominates(first: Floats, second: Floats) -> Mask:
    """Entry (a, b): row a of `first` is at least as good as row b of `second` on every criterion."""
    holds = np.ones((len(first), len(second)), dtype=bool)
    for own, other in zip(first.T, second.T, strict=True):
        holds &= own[:, None] >= other
    return holds
