"""The page that is signed: who is in the best class or under a limit, and what that adds up to."""

import math
from dataclasses import dataclass

import numpy as np

from mcda_core.decision import Decisions
from mcda_core.insight.moves import latest_outcome
from mcda_core.insight.sentences import subject
from mcda_core.problem import Problem, TableColumn
from mcda_core.support.arrays import Integers
from mcda_core.support.phrases import counted, listed
from mcda_core.support.units import money_in

MOST_NAMED = 2000
_MOST_AMOUNTS, _LONGEST_REFERENCE, _MOST_CLASSES_NAMED = 2, 24, 6


@dataclass(frozen=True)
class Award:
    label: str
    reference: str
    source: str
    amounts: list[str]


@dataclass(frozen=True)
class ClassAwards:
    name: str
    awards: list[Award]
    n_more: int
    """Those that are counted in the totals, but too many to name."""
    totals: list[tuple[str, list[str]]]
    """A title and a sum for each amount: of this class, and of it with all better ones if a limit spans them."""


@dataclass(frozen=True)
class Resolution:
    sentence: str
    rest: str
    reference_title: str
    amount_titles: list[str]
    classes: list[ClassAwards]
    """The best first."""


def resolution_of(decisions: Decisions) -> Resolution:
    problem, order = decisions.problem, decisions.listing_order
    # A limit counts the rows of all periods, so its list must have them all to add up.
    is_latest_only = decisions.periods is not None and not problem.limits
    if decisions.periods and is_latest_only:
        order = order[decisions.periods.is_latest[order]]
    best = len(problem.classes) - 1
    lowest, decided = min([best, *(limit.on for limit in problem.limits)]), decisions.decided[order]
    reference, amounts = reference_column(problem), amount_columns(problem)

    def award(row: int) -> Award:
        cells = [column.show(row) if not column.gaps[row] else "unknown" for column in amounts]
        return Award(problem.labels[row], reference.texts[row] if reference else "", _source(decisions, row), cells)

    classes, room = [], MOST_NAMED
    for on in range(best, lowest - 1, -1):
        name, rows = problem.classes[on], order[decided == on]
        totals = [_total(f"Total of {len(rows):,} in {name}", rows, amounts)]
        if on < best and any(limit.on == on for limit in problem.limits):
            together = order[decided >= on]
            totals.append(_total(f"Total of {len(together):,} in {name} or better", together, amounts))
        classes.append(ClassAwards(name, list(map(award, rows[:room].tolist())), max(len(rows) - room, 0), totals))
        room = max(room - len(rows), 0)
    counts = np.bincount(decided, minlength=best + 1)
    return Resolution(
        _sentence(problem, order, decided, lowest),
        " ".join(filter(None, [_rest(problem, counts[:lowest]), latest_outcome(decisions)])),
        reference.name if reference else "",
        [column.name for column in amounts],
        classes,
    )


def reference_column(problem: Problem) -> TableColumn | None:
    """The column of ids, such as an application's number, by which two similar names are told apart."""
    for column in problem.others:
        is_code = column.holds == "text" or (column.holds == "numbers" and not column.full_unit)
        if not is_code or column.marks_periods or column.name in problem.ruled_columns or column.texts == problem.names:
            continue
        if all(len(text) <= _LONGEST_REFERENCE for text in column.texts) and (
            len(set(column.texts) - {""}) == len(problem) and (column.holds == "text" or _are_serial(column))
        ):
            return column
    return None


def _are_serial(column: TableColumn) -> bool:
    """Different whole numbers may as well be amounts, unless they rise down the table."""
    return bool((column.numbers % 1 == 0).all() and (np.diff(column.numbers) > 0).all())


def amount_columns(problem: Problem) -> list[TableColumn]:
    """Those that a limit adds up, or else the sums of money that are no criteria."""
    if summed := dict.fromkeys(limit.column for limit in problem.limits if limit.column):
        return [problem.column(name) for name in summed]
    money = [column for column in problem.others if column.holds == "numbers" and money_in(column.full_unit)]
    return money[:_MOST_AMOUNTS]


def _source(decisions: Decisions, row: int) -> str:
    if (source := decisions.sources[row]) == "override":
        against = decisions.overruled[row].in_short
        return f"an override of {against}" if against else "an override"
    judge = f"the {subject(decisions.results.fit)}"
    return {"example": "the group", "model": judge, "rule": "a rule", "limit": "a limit"}[source]


def _sum(column: TableColumn, rows: Integers) -> str:
    numbers = column.numbers[rows]
    total, n_unknown = column.show_number(math.fsum(numbers[~np.isnan(numbers)])), int(np.isnan(numbers).sum())
    return f"{total} and {n_unknown:,} unknown" if n_unknown else total


def _total(title: str, rows: Integers, amounts: list[TableColumn]) -> tuple[str, list[str]]:
    return title, [_sum(column, rows) for column in amounts]


def _sentence(problem: Problem, order: Integers, decided: Integers, lowest: int) -> str:
    parts: list[str] = []
    for on in range(len(problem.classes) - 1, lowest - 1, -1):
        rows = order[decided == on]
        count, verb = f"{len(rows):,}" if len(rows) else "none", "is" if len(rows) < 2 else "are"
        parts.append(f'{count} {"" if parts else f"{verb} placed "}in "{problem.classes[on]}"')
    # Only a budget makes a sum part of what is resolved. Any other is listed for information.
    sums = []
    for limit in (each for each in problem.limits if each.column):
        column, name = problem.column(limit.column), problem.classes[limit.on]
        reach = f' in "{name}"{" or better" if limit.on < len(problem.classes) - 1 else ""}' if len(parts) > 1 else ""
        sums.append(f"{_sum(column, order[decided >= limit.on])} of {column.bare_name}{reach}")
    noun = "row" if problem.period_column and problem.limits else "alternative"
    return f"Of {counted(len(order), noun)}, {listed(parts, 30)}{f', with a total of {listed(sums)}' if sums else ''}."


def _rest(problem: Problem, counts: Integers) -> str:
    shares = [f'{count:,} in "{name}"' for count, name in zip(counts, problem.classes, strict=False) if count][::-1]
    return f"That leaves {listed(shares, _MOST_CLASSES_NAMED)}." if shares else ""
