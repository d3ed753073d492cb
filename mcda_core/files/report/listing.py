"""The report's list of all decisions, each with its reason and how firm it is."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from mcda_core.decision import Decisions
from mcda_core.decision.reasons import overruled_votes
from mcda_core.engine.folds import FEWEST_EXAMPLES
from mcda_core.errors import InputError
from mcda_core.files.scorecard_tables import earned_by_group
from mcda_core.files.summaries import Display, Summary
from mcda_core.insight.robustness import resample
from mcda_core.insight.sentences import subject
from mcda_core.insight.value_scale import ValueScale, gives_credibilities
from mcda_core.insight.weight_margins import FIRM_MOVE, weight_margins
from mcda_core.support.arrays import Floats, Integers, Mask
from mcda_core.support.phrases import listed

MOST_LISTED = 20_000
SHOWN_AT_FIRST = 500
_MOST_CLOSE_CALLS = 8
_MOST_SUBTOTAL_ROWS, _MOST_SUBTOTAL_COLUMNS = 100, 7


@dataclass(frozen=True)
class Entry:
    label: str
    decided: int
    reason: str
    is_firm: bool
    assigned: int
    bar: str
    """CSS colour stops, one stretch for each class's credibility; or a scorecard's value, where it has none."""
    figures: str
    """The model's own class with its credibility, or the value."""
    margin: str
    """For a scorecard, how far a weight must move to change the decision."""
    remarks: list[str]
    flags: str


@dataclass(frozen=True)
class DecisionList:
    entries: list[Entry]
    """The best decision first, and within each by falling value."""
    shown: int
    close_calls: str
    """The least firm decisions, by name."""
    n_borderline: int
    firm_meaning: str
    figures_title: str


@dataclass(frozen=True, eq=False)
class _Firmness:
    firm: Mask
    least_first: Integers
    """All rows."""
    meaning: str
    remark: Callable[[int], str] | None = None


def decision_list(decisions: Decisions) -> DecisionList:
    results, problem, decided = decisions.results, decisions.problem, decisions.decided
    firmness, votes = _firmness(decisions), overruled_votes(problem)
    firm, order = firmness.firm, decisions.listing_order
    shown = [*problem.summed_criteria, *problem.others]

    scale, is_credible = ValueScale.of(results.fit), gives_credibilities(results.fit.model)

    def entry(row: int, given: str) -> Entry:
        remarks = []
        # The reason of an example says both already.
        if decisions.sources[row] != "example":
            if given:
                remarks.append(f"Given: {given}")
            if row in votes:
                remarks.append(f"Votes overruled by hand: {votes[row]}")
        remarks += [f"{column.name}: {column.show(row)}" for column in shown if column.texts[row]]
        own, value = results.credibilities[row], float(results.values[row])
        if is_credible:
            bar, figures = _colour_stops(own), f"{problem.classes[results.assigned[row]]} {own.max():.0%}"
            if results.fit.is_scorecard:
                remarks.append(f"{scale.title}: {scale.show(value)}")
        else:
            bar, figures = f"var(--c{results.assigned[row]}) 0 {value:.0%},var(--rule) 0 100%", scale.show(value)
        return Entry(
            problem.labels[row],
            int(decided[row]),
            decisions.reasons[row],
            bool(firm[row]),
            int(results.assigned[row]),
            bar,
            figures,
            firmness.remark(row) if firmness.remark else "",
            remarks,
            results.flags[row],
        )

    borderline = firmness.least_first[: np.count_nonzero(~firm)]
    calls = listed(
        (f"{problem.labels[row]} ({problem.classes[decided[row]]})" for row in borderline), _MOST_CLOSE_CALLS
    )
    entries = list(map(entry, order[:MOST_LISTED].tolist(), problem.given(order[:MOST_LISTED])))
    title = f"The {subject(results.fit)} alone" if is_credible else f"{scale.title}, {scale.reach}"
    return DecisionList(entries, SHOWN_AT_FIRST, calls, len(borderline), firmness.meaning, title)


def subtotal_table(decisions: Decisions) -> Summary | None:
    """What each alternative earns in each group. None without groups, or if it is too large to print."""
    problem, results = decisions.problem, decisions.results
    groups = earned_by_group(results) if len(problem) <= _MOST_SUBTOTAL_ROWS else []
    if not 0 < len(groups) <= _MOST_SUBTOTAL_COLUMNS:
        return None
    scale = ValueScale.of(results.fit)
    columns: list[tuple[str, Display]] = [("Alternative", "text"), (scale.title, "decimal")]
    columns += [(group.name, "decimal") for group, _ in groups]
    # In points, even the worst score adds some.
    parts = [scale.ends[0] * group.amount + scale.width * earned for group, earned in groups]
    totals = scale.for_showing(results.values, 3)
    rows = [[problem.labels[row], totals[row], *(part[row] for part in parts)] for row in decisions.listing_order]
    most = ["Out of", scale.ends[1], *(scale.ends[1] * group.amount for group, _ in groups)]
    return Summary(columns, [most, *rows], ["" if place else "subtotal" for place in range(1 + len(rows))])


def _firmness(decisions: Decisions) -> _Firmness:
    fit = decisions.results.fit
    if fit.is_scorecard:
        margins = weight_margins(decisions)
        meaning = (
            f"A decision is firm if no single weight can change it by moving less than {100 * FIRM_MOVE:g} percentage "
            "points, while the others keep their proportions."
        )
        return _Firmness(margins.firm, np.argsort(np.abs(margins.move), kind="stable"), meaning, margins.sentence)
    if fit.problem.examples.n_alternatives >= FEWEST_EXAMPLES:
        with suppress(InputError):
            shares = resample(fit).decision_shares(decisions)
            meaning = (
                "A decision is firm if four in five models, each learned from another random draw of the examples, "
                "lead to it too."
            )
            return _Firmness(shares.firm, np.argsort(shares.agreement, kind="stable"), meaning)
    settled = np.isin(decisions.sources, ("example", "override")) | (decisions.problem.ceilings == 0)
    meaning = (
        "There are too few examples to tell how firm the model's classes are, so only the decisions that it had no "
        "part in are called firm."
    )
    return _Firmness(settled, np.lexsort((decisions.results.credibilities.max(axis=1), settled)), meaning)


def _colour_stops(credibilities: Floats) -> str:
    ends = np.cumsum(credibilities)
    return ",".join(f"var(--c{index}) 0 {ends[index]:.0%}" for index in np.flatnonzero(credibilities >= 0.005))
