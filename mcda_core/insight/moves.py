"""Who moved between classes from one period to the next."""

from dataclasses import dataclass

import numpy as np

from mcda_core.decision import Decisions
from mcda_core.support.phrases import counted, listed


@dataclass(frozen=True)
class Move:
    alternative: str
    since: str
    period: str
    before: int
    after: int
    is_latest: bool


def moves_in(decisions: Decisions) -> list[Move]:
    """Every change of decision, with those into each alternative's latest period first. Empty without periods."""
    if (periods := decisions.periods) is None:
        return []
    decided, order, show = decisions.decided, decisions.listing_order, periods.column.show
    rows = order[(periods.previous[order] >= 0) & (decided[order] != decided[periods.previous[order]])]
    return [
        Move(
            decisions.problem.names[row],
            show(last),
            show(row),
            int(decided[last]),
            int(decided[row]),
            bool(periods.is_latest[row]),
        )
        for row, last in zip(rows.tolist(), periods.previous[rows].tolist(), strict=True)
    ]


def latest_outcome(decisions: Decisions) -> str:
    """Where the alternatives stand at their latest period, and how many moved into it. Empty without periods."""
    if (periods := decisions.periods) is None:
        return ""
    rows, classes, decided = np.flatnonzero(periods.is_latest), decisions.problem.classes, decisions.decided
    counts = np.bincount(decided[rows], minlength=len(classes))
    shares = listed([f'{count:,} "{name}"' for count, name in zip(counts, classes, strict=True) if count][::-1], 6)
    when = f"As of {periods.column.show(rows[0])}" if np.ptp(periods.times[rows]) == 0 else "At their latest period"
    rows = rows[periods.previous[rows] >= 0]
    steps = decided[rows] - decided[periods.previous[rows]]
    moved = f"{(steps > 0).sum():,} moved up and {(steps < 0).sum():,} down" if steps.any() else "none has moved"
    return f"{when}, {counted(int(counts.sum()), 'alternative')}: {shares}. Since the period before, {moved}."
