"""Laying down a knock-out, a limit or an override, in the user's own names. Each function returns a new problem."""

import re
from dataclasses import replace
from datetime import date
from typing import Literal, cast

import numpy as np

from mcda_core.decision.decisions import Decisions
from mcda_core.errors import InputError
from mcda_core.problem import KnockOut, Limit, Override, Problem
from mcda_core.problem.columns import as_number
from mcda_core.problem.rows import row_of
from mcda_core.problem.rules import Test
from mcda_core.support.phrases import listed, quoted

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
    name, test, value = next((each for each in splits if _matches(problem, each[0])), splits[0])
    return with_rule(problem, name, cast(Test, _SPELLINGS.get(test, test)), value.strip(), at_best)


def with_rule(problem: Problem, column: str, test: Test, value: str | float, at_best: str) -> Problem:
    """The same, from the parts of the condition."""
    name = find_column(problem, column)
    levels = next((each.levels for each in problem.criteria if each.name == name), ())
    if levels:
        value = _among(str(value), levels, f"level of {quoted(name)}")
        if test not in ("=", "!="):
            raise InputError(f"{quoted(name)} has levels, so test it with = and one level. Repeat the rule for more.")
    elif name in problem.criterion_names or problem.column(name).is_numeric:
        if np.isnan(number := parse_amount(value)):
            raise InputError(f"{quoted(name)} holds numbers, so compare it with one, such as 6.5; found {value!r}.")
        value = number
    rule = KnockOut(name, test, value, _class(problem, at_best))
    return replace(problem, knock_outs=tuple(dict.fromkeys((*problem.knock_outs, rule))))


def with_limit(problem: Problem, on: str, at_most: float | str, column: str = "") -> Problem:
    """Limit a class and all better ones together.

    Parameters
    ----------
    problem : the table
    on : the class
    at_most : a number of alternatives, a share of them such as "20%", or with `column` the largest sum
    column : the criterion or other column to add up

    Returns
    -------
    A new problem, in which this limit replaces an earlier one on the same class and of the same thing.
    """
    is_share = isinstance(at_most, str) and at_most.strip().endswith("%") and not column
    if np.isnan(most := parse_amount(str(at_most).strip().removesuffix("%") if is_share else at_most)):
        raise InputError(f"A limit needs a number, such as 300000{'' if column else ' or 20%'}; found {at_most!r}.")
    name = column and find_column(problem, column)
    if name and not problem.column(name).is_numeric:
        raise InputError(f"{quoted(name)} does not hold numbers, so it cannot be added up. Choose another column.")
    of: Literal["count", "share", "sum"] = "sum" if name else "share" if is_share else "count"
    limit = Limit(_class(problem, on), most / 100 if is_share else most, of, name)
    others = (each for each in problem.limits if (each.on, each.of, each.column) != (limit.on, of, name))
    return replace(problem, limits=(*others, limit))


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


def find_column(problem: Problem, name: str) -> str:
    """The exact name of the criterion or other column that is meant."""
    if len(found := _matches(problem, name)) == 1:
        return found[0]
    names = listed(map(quoted, found or (*problem.criterion_names, *(each.name for each in problem.others))), 30)
    raise InputError(
        f"There is {'more than one' if found else 'no'} column {quoted(name.strip())}. Choose among {names}."
    )


def parse_amount(value: str | float) -> float:
    """NaN unless it is a plain number. Commas may group thousands, as in 300,000; 6,5 is refused."""
    text = str(value).strip()
    return as_number(re.sub("[, ]", "", text) if re.fullmatch(r"-?[1-9]\d{0,2}([, ]\d{3})+(\.\d+)?", text) else text)


def _matches(problem: Problem, name: str) -> list[str]:
    """By the exact name; failing that in any letter case, with or without the unit."""
    titles = {each.name: each.title for each in problem.criteria} | {each.name: each.name for each in problem.others}
    if name.strip() in titles:
        return [name.strip()]
    wanted = name.strip().casefold()
    return [
        own
        for own, title in titles.items()
        if wanted in (own.casefold(), title.casefold(), title.casefold().split(" (")[0])
    ]


def _class(problem: Problem, name: str) -> int:
    return problem.classes.index(_among(name, problem.classes, "class"))


def _among(name: str, names: tuple[str, ...], what: str) -> str:
    found = [name] if name in names else [each for each in names if each.casefold() == name.strip().casefold()]
    if len(found) != 1:
        raise InputError(f"{quoted(name)} is no {what}. Choose among {listed(map(quoted, names), 30)}.")
    return found[0]
