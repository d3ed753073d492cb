"""What a statement has just done: who changed class or decision, and why somebody could not."""

import numpy as np

from mcda_core.decision import Decisions
from mcda_core.decision.steps import decide
from mcda_core.engine.model import ValueModel
from mcda_core.insight.value_scale import ValueScale
from mcda_core.problem import Problem
from mcda_core.statements import Better
from mcda_core.support.arrays import Floats, Integers
from mcda_core.support.phrases import counted, listed

_MOST_NAMED = 8
_FIXED_BY = {"override": "an override", "example": "a class that was given", "rule": "a knock-out"}
"""The sources of a decision that no model can change."""


def who_moved(before: Decisions, after: Decisions) -> list[str]:
    """Sentences on two sets of decisions for the same table."""
    before, after = before.of_this_round, after.of_this_round
    problem, said = after.problem, []
    decided = before.decided != after.decided
    if len(rows := np.flatnonzero(decided)):
        moves = moves_in_words(problem, rows, before.decided, after.decided)
        said.append(f"{counted(len(rows), 'decision changes', 'decisions change')}: {moves}.")
    if len(rows := np.flatnonzero((before.results.assigned != after.results.assigned) & ~decided)):
        moves = moves_in_words(problem, rows, before.results.assigned, after.results.assigned)
        causes = listed(dict.fromkeys(_FIXED_BY.get(after.sources[row], "a limit") for row in rows.tolist()))
        opening = "The model also moves" if said else "No decision changes. The model moves"
        stands = "its decision stands" if len(rows) == 1 else "their decisions stand"
        said.append(f"{opening} {moves}, but {stands}, because of {causes}.")
    return said or ["Nobody changes class or decision."]


def what_it_changes(problem: Problem, without: ValueModel, with_it: ValueModel, most: int) -> tuple[int, str]:
    """How many change class between two models; and a sentence on the decisions, unless just those change too."""
    before, after = without.sort(problem.scores), with_it.sort(problem.scores)
    old, new = decide(problem, before).decided, decide(problem, after).decided
    moved, rows = (np.flatnonzero(each & ~problem.earlier) for each in (before.assigned != after.assigned, old != new))
    if np.array_equal(moved, rows):
        return len(moved), ""
    if not len(rows):
        return len(moved), "It changes no decision."
    return len(moved), f"It changes {counted(len(rows), 'decision')}: {moves_in_words(problem, rows, old, new, most)}."


def moves_in_words(problem: Problem, rows: Integers, before: Integers, after: Integers, most: int = _MOST_NAMED) -> str:
    """Such as "Ash and Oak from Fair to Good; Elm from Good to Fair"."""
    alike: dict[tuple[str, str], list[str]] = {}
    for row in rows[:most].tolist():
        alike.setdefault((problem.classes[before[row]], problem.classes[after[row]]), []).append(problem.labels[row])
    clauses = [f"{listed(names)} from {old} to {new}" for (old, new), names in alike.items()]
    return "; ".join(clauses if len(rows) <= most else [*clauses, f"and {len(rows) - most:,} more"])


def how_they_stand(statement: Better, decisions: Decisions) -> list[str]:
    """The two alternatives' values, and what keeps the better one in a worse class, if anything does."""
    problem, values, decided = decisions.problem, decisions.results.values, decisions.decided
    rows = [None if each.id is None else problem.row_with_id(each.id) for each in statement.alternatives]
    better, worse = rows
    if better is None or worse is None:
        return []
    first, second = problem.labels[better], problem.labels[worse]
    scale = ValueScale.of(decisions.results.fit)
    high, low = told_apart(scale, values[[better, worse]])
    said = [f"{first} has {f'{high} points' if scale.points else f'a value of {high}'}, and {second} has {low}."]
    if decided[better] < decided[worse]:
        classes = problem.classes
        opening = f"Yet {first} is {classes[decided[better]]} and {second} is {classes[decided[worse]]}"
        cause = beyond_the_model(decisions, better, worse) or f"a limit has no place for {first}"
        said.append(f"{opening}: {cause}. No statement can change that, but an override can.")
    elif decisions.sources[better] == "limit" and decided[better] < decisions.results.assigned[better]:
        said.append(f"{first} is still only {problem.classes[decided[better]]}, since a limit has no place for it.")
    return said


def told_apart(scale: ValueScale, values: Floats) -> list[str]:
    """Two values, with as many decimals as it takes to show a difference."""
    first, second = scale.numbers(values).tolist()
    decimals = next((count for count in range(2, 6) if round(first, count) != round(second, count)), 2)
    return [f"{first:,.{decimals}f}", f"{second:,.{decimals}f}"]


def beyond_the_model(decisions: Decisions, *rows: int) -> str:
    """Such as "an override decides for Ash". Empty if the values decide for all these rows."""
    fixed: dict[str, list[str]] = {}
    for row in rows:
        source, name = decisions.sources[row], decisions.problem.labels[row]
        # Under a limit an example queues ahead of all others, whatever its value.
        if source == "limit" and decisions.steps.tiers[row] == 1:
            fixed.setdefault(f"{_FIXED_BY['example']} sets the place in the queue", []).append(name)
        elif source in _FIXED_BY:
            fixed.setdefault(f"{_FIXED_BY[source]} decides", []).append(name)
    return ", and ".join(f"{cause} for {listed(names)}" for cause, names in fixed.items())
