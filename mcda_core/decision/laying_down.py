"""Laying down a knock-out, a limit or an override, in the user's own names. Each function returns a new problem."""

import re
from dataclasses import replace
from datetime import date
from typing import cast

from mcda_core.decision.decisions import Decisions
from mcda_core.errors import InputError
from mcda_core.problem import KnockOut, Limit, Override, Problem
from mcda_core.problem.columns import TableColumn, plain_number
from mcda_core.problem.rows import row_of
from mcda_core.problem.rules import Test
from mcda_core.problem.typed_values import typed_date, typed_number
from mcda_core.support.marks import is_gap_mark
from mcda_core.support.numerals import Numeral, numeral_in
from mcda_core.support.phrases import listed, quoted
from mcda_core.support.texts import label_among
from mcda_core.support.units import money_in

_TESTS = re.compile(r"<=|>=|!=|==|[<>=≤≥≠]")
_SPELLINGS = {"==": "=", "≤": "<=", "≥": ">=", "≠": "!="}


def with_knock_out(problem: Problem, condition: str, at_best: str) -> Problem:
    """Cap the class of every alternative that meets a condition.

    Parameters
    ----------
    problem : the table
    condition : such as "Safety < 15" or "Eligible = no", on a criterion or any other column; also <=, >, >= and !=
    at_best : the best class that such an alternative can get

    Returns
    -------
    A new problem. If the rule hits an example, the model must be learned again.
    """
    splits = [(condition[: sign.start()], sign[0], condition[sign.end() :]) for sign in _TESTS.finditer(condition)]
    splits = [each for each in splits if each[2].strip()]
    if not splits:
        raise InputError(
            f'{quoted(condition)} is no condition. Write a column, a test and a value, as in "Safety < 15".'
        )
    # A name or a level may hold such a sign too.
    name, test, value = next((each for each in splits if problem.columns_called(each[0])), splits[0])
    return with_rule(problem, name, cast(Test, _SPELLINGS.get(test, test)), value.strip(), at_best)


def with_rule(
    problem: Problem, column: str, test: Test, value: str | float, at_best: str, any_level: bool = False
) -> Problem:
    """Add a knock-out from the parts of its condition. With `any_level`, it may name a level that no row has."""
    name = problem.find_column(column)
    rule = KnockOut(name, test, _value_for(problem.column(name), test, value, any_level), _class(problem, at_best))
    others = tuple(_knowing(each, rule.value) if each.name == name else each for each in problem.others)
    return replace(problem, others=others, knock_outs=tuple(dict.fromkeys((*problem.knock_outs, rule))))


class UnknownLevel(InputError):
    """A rule names a level that its column does not have."""


def _value_for(column: TableColumn, test: Test, typed: str | float, any_level: bool) -> float | str | date:
    text, name = typed if isinstance(typed, str) else plain_number(typed), quoted(column.name)
    if column.holds == "dates" and not column.gaps.all():
        return typed_date(text, column)
    if column.holds == "dates" and not (test in ("=", "!=") and column.has_label(text)):
        raise InputError(
            f"No date in {name} says plainly which is the day and which the month. Write them as 2026-03-14."
        )
    if column.holds == "numbers" or (column.is_numeric and test not in ("=", "!=")):
        return typed_number(typed, column)
    if test not in ("=", "!="):
        held = "has levels" if column.holds == "levels" else "does not hold numbers"
        raise InputError(f"{name} {held}, so test it with = and one level. Repeat the rule for more.")
    if not (any_level or column.has_label(text)):
        choices = f"Choose among {listed(map(quoted, column.labels), 30)}." if column.labels else "Fill it in first."
        raise UnknownLevel(f"{quoted(text)} is no level of {name}. {choices}")
    return label_among(text, column.labels) or text


def _knowing(column: TableColumn, value: float | str | date) -> TableColumn:
    """A level that a rule names stays one after the last row that has it has gone."""
    is_new = isinstance(value, str) and value not in column.levels and not is_gap_mark(value)
    return replace(column, levels=(*column.levels, str(value))) if is_new else column


def with_limit(problem: Problem, on: str, at_most: float | str, column: str = "") -> Problem:
    """Limit a class and all better ones together.

    Parameters
    ----------
    problem : the table
    on : the class
    at_most : a number of alternatives, a share of them such as "20%", or with `column` a sum such as "£400,000"
    column : the criterion or other column to add up

    Returns
    -------
    A new problem, in which this limit replaces an earlier one on the same class and of the same thing.
    """
    place = _class(problem, on)
    limit = _limit_on_sum(problem, place, at_most, column) if column else _limit_on_count(place, at_most)
    others = (each for each in problem.limits if (each.on, each.of, each.column) != (place, limit.of, limit.column))
    return replace(problem, limits=(*others, limit))


def _limit_on_sum(problem: Problem, on: int, at_most: float | str, typed_name: str) -> Limit:
    name = problem.find_column(typed_name)
    column = problem.column(name)
    if not column.is_numeric:
        raise InputError(f"{quoted(name)} does not hold numbers, so it cannot be added up. Choose another column.")
    if column.gaps.all() and column.is_filled.any():
        raise InputError(
            f"No cell of {quoted(name)} could be read as a number, such as "
            f"{quoted(column.texts[column.is_filled.argmax()])}. Correct them, or say which mark is the decimal one."
        )
    return Limit(on, typed_number(at_most, column), "sum", name)


def _limit_on_count(on: int, at_most: float | str) -> Limit:
    numeral = numeral_in(at_most.strip()) if isinstance(at_most, str) else Numeral(float(at_most), float(at_most))
    if numeral and money_in(numeral.unit):
        raise InputError(f"{quoted(str(at_most))} is a sum of money, so say which column it limits.")
    if numeral is None or numeral.unit not in ("", "%"):
        raise InputError(f"A limit needs a number, such as 12 or 20%; found {at_most!r}.")
    return Limit(on, numeral.value / 100, "share") if numeral.unit else Limit(on, numeral.value)


def with_override(
    decisions: Decisions, alternative: int | str, decision: str, reason: str, day: date | None = None
) -> Problem:
    """Decide on one alternative, whatever the model, the examples and the rules say.

    Parameters
    ----------
    decisions : the present ones, which give what the override replaces
    alternative : its row, counted from 0, or its name
    decision : the class
    reason : why; it cannot be empty
    day : by default today

    Returns
    -------
    A new problem. The model stays current.
    """
    problem = decisions.problem
    row = row_of(problem, alternative)
    earlier = next((each for each in problem.overrides if each.row == row), None)
    replaced = earlier.replaced if earlier else int(decisions.decided[row])
    override = Override(row, _class(problem, decision), reason.strip(), day or date.today(), replaced)
    return replace(problem, overrides=(*(each for each in problem.overrides if each is not earlier), override))


def _class(problem: Problem, name: str) -> int:
    if (found := label_among(name, problem.classes)) is None:
        raise InputError(f"{quoted(name)} is no class. Choose among {listed(map(quoted, problem.classes), 30)}.")
    return problem.classes.index(found)
