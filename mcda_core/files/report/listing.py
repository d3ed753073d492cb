"""The decisions as the report shows them: by name on page one, and then each with its reason."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from mcda_core.decision import Decisions
from mcda_core.decision.reasons import overruled_votes
from mcda_core.engine.folds import FEWEST_EXAMPLES
from mcda_core.errors import InputError
from mcda_core.insight.robustness import ClassShares, resample
from mcda_core.problem.credibilities import describe
from mcda_core.support.arrays import Floats
from mcda_core.support.phrases import listed

MOST_LISTED = 20_000
SHOWN_AT_FIRST = 500
_MOST_LETTERS_NAMED = 1400
"""Of all names together: about what page one can spare for them."""
_MOST_CLOSE_CALLS = 8


@dataclass(frozen=True)
class Entry:
    label: str
    decided: int
    reason: str
    is_firm: bool
    assigned: int
    bar: str
    """CSS colour stops, one stretch for each class's credibility."""
    credibilities: str
    remarks: list[str]
    flags: str


@dataclass(frozen=True)
class DecisionList:
    entries: list[Entry]
    """The best decision first, and within each by falling value."""
    shown: int
    by_class: list[tuple[str, int, str]]
    """Each class, the best first, with its count, and its alternatives' names if they all fit on page one."""
    close_calls: str
    """The least firm decisions, by name."""
    n_borderline: int


def decision_list(decisions: Decisions) -> DecisionList:
    results, problem, decided = decisions.results, decisions.problem, decisions.decided
    shares, votes = _firmness(decisions), overruled_votes(problem)
    firm, order = shares.firm, decisions.listing_order
    shown = [*problem.summed_criteria, *problem.others]

    def entry(row: int) -> Entry:
        given = describe(problem.credibilities[row], problem.classes)
        remarks = []
        # The reason of an example says both already.
        if decisions.sources[row] != "example":
            if given:
                remarks.append(f"Given: {given}")
            if row in votes:
                remarks.append(f"Votes overruled by hand: {votes[row]}")
        remarks += [f"{column.name}: {column.show(row)}" for column in shown if column.texts[row]]
        own = results.credibilities[row]
        return Entry(
            problem.labels[row],
            int(decided[row]),
            decisions.reasons[row],
            bool(firm[row]),
            int(results.assigned[row]),
            _colour_stops(own),
            describe(own, problem.classes),
            remarks,
            results.flags[row],
        )

    # With periods, page one says where each alternative stands now.
    leading = order[decisions.periods.is_latest[order]] if decisions.periods else order
    labels = problem.names if decisions.periods else problem.labels
    fits = sum(len(labels[row]) + 2 for row in leading) <= _MOST_LETTERS_NAMED
    members = [leading[decided[leading] == index] for index in range(len(problem.classes))]
    by_class = [
        (name, len(rows), ", ".join(labels[row] for row in rows) if fits else "")
        for name, rows in zip(problem.classes, members, strict=True)
    ]
    borderline = np.argsort(shares.agreement, kind="stable")[: np.count_nonzero(~firm)]
    calls = listed(
        (f"{problem.labels[row]} ({problem.classes[decided[row]]})" for row in borderline), _MOST_CLOSE_CALLS
    )
    return DecisionList(
        [entry(row) for row in order[:MOST_LISTED].tolist()], SHOWN_AT_FIRST, by_class[::-1], calls, len(borderline)
    )


def _firmness(decisions: Decisions) -> ClassShares:
    """With too few examples to resample, only what the model had no part in is firm."""
    fit = decisions.results.fit
    if fit.problem.examples.n_alternatives >= FEWEST_EXAMPLES:
        with suppress(InputError):
            return resample(fit).decision_shares(decisions)
    settled = np.isin(decisions.sources, ("example", "override")) | (decisions.problem.ceilings == 0)
    return ClassShares(np.zeros((len(settled), 0)), settled.astype(float))


def _colour_stops(credibilities: Floats) -> str:
    ends = np.cumsum(credibilities)
    return ",".join(f"var(--c{index}) 0 {ends[index]:.0%}" for index in np.flatnonzero(credibilities >= 0.005))
