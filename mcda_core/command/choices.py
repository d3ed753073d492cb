"""From the command's options to the reader's options and the model's settings."""

import re
from argparse import Namespace
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any, Literal

from mcda_core.command.arguments import split_list
from mcda_core.command.messages import flag_of
from mcda_core.command.scorecard_options import for_the_reader
from mcda_core.decision import with_knock_out, with_limit
from mcda_core.errors import InputError
from mcda_core.files.reading import ReadOptions
from mcda_core.files.reading.cells.headings import parse_direction
from mcda_core.problem import Direction, Problem
from mcda_core.settings import Settings

LAYOUT = (
    *("sheet", "encoding", "delimiter", "decimal", "criteria_in_rows", "header_row", "last_row"),
    *("names_column", "ignore", "replacements", "raters", "periods", "dates"),
    *("ignore_rows", "use_rows", "weights_row"),
)
MEANING = (
    "use",
    "min",
    "max",
    "peak",
    "best",
    "category",
    "levels",
    "class_column",
    "classes",
    "credibilities",
    "missing",
    "keep_rules",
    "file_weights",
)
_KINDS: tuple[Literal["max", "min", "peak", "category"], ...] = ("max", "min", "peak", "category")
SETTINGS = (
    "marginal",
    "objective",
    "assignment",
    "solver",
    "segments",
    "knots",
    "c1",
    "c2",
    "random_state",
    "prior",
    "keep_weights",
)


def given_among(given: Namespace, names: Iterable[str]) -> dict[str, Any]:
    return {name: getattr(given, name) for name in names if getattr(given, name) is not None}


def refuse(given: Namespace, names: Iterable[str], reason: str) -> None:
    """An option that would have no effect is an error, so that nobody believes it had one."""
    for name in given_among(given, names):
        raise InputError(f"{flag_of(name)} has no effect {reason}. Leave it out.")


def read_options(given: Namespace) -> ReadOptions:
    values = given_among(given, LAYOUT + MEANING)
    wishes: list[tuple[str, str, Direction]] = [(flag, name, flag) for flag in _KINDS for name in values.pop(flag, ())]
    wishes += [("best", name, _best(text)) for name, text in values.pop("best", ())]
    directions: dict[str, Direction] = {}
    for flag, name, direction in wishes:
        if directions.setdefault(name, direction) != direction:
            earlier = next(other for other, same, _ in wishes if same == name)
            raise InputError(f'"{name}" is given to both --{flag} and --{earlier}. Choose one.')
    values |= {name: tuple(values.get(name, ())) for name in ("use", "ignore", "ignore_rows", "use_rows")}
    values["replacements"] = dict(values.get("replacements", ()))
    values["levels"] = {name: split_list(levels) for name, levels in values.get("levels", ())}
    values["matches"] = dict(given.matches or ()) if given.model else {}
    if not (given.model or given.update):
        values |= for_the_reader(given)
    # With weights there may well be no examples, and then no column should be pressed into holding them.
    return ReadOptions(**values, directions=directions, needs_classes=not given.weight)


def correction_options(given: Namespace) -> ReadOptions:
    """The options on a table's layout are all about the corrected file, since a saved project has none."""
    matches, same_rows = dict(given.matches or ()), dict(given.same_rows or ())
    options = replace(read_options(given), needs_classes=False, matches=matches)
    return replace(options, key=given.key, same_rows=same_rows, doubtful_rows=given.doubtful_rows)


def _best(text: str) -> Direction:
    if (best := parse_direction(f"best {text}")) is None:
        raise InputError(f'--best needs a number, or a range such as "6.5 to 7.5"; found "{text}".')
    return best


def second_file_options(given: Namespace) -> ReadOptions:
    """Habits of spelling carry over to a second file; the layout of the first does not."""
    matches = {} if given.model or given.update else dict(given.matches or ())
    return ReadOptions(
        decimal=given.decimal,
        dates=given.dates,
        replacements=dict(given.replacements or ()),
        matches=matches,
        ignore_rows=tuple(given.new_ignore_rows or ()),
        use_rows=tuple(given.new_use_rows or ()),
    )


def settings_over(settings: Settings, given: Namespace) -> Settings:
    return replace(settings, **given_among(given, SETTINGS))


def ruled_columns(problem: Problem, given: Namespace) -> list[str]:
    """The columns that the options' limits and knock-outs name, as far as the table has them."""
    typed = [column for _, column, _ in given.spend or ()]
    typed += [re.split("[<>=!≤≥≠]", condition)[0] for condition, _ in given.knock_out or ()]
    return [name for column in typed for name in problem.columns_called(column)]


def with_rules(problem: Problem, given: Namespace, as_far_as_possible: bool = False) -> Problem:
    """The problem under the knock-outs and limits of the options, beside any that it has.

    Before a second file is read they are laid down as far as possible, as it may bring a column that they need.
    """
    stated: list[tuple[str, Callable[..., Problem], Iterable[str]]] = [
        *(("--knock-out", with_knock_out, each) for each in given.knock_out or ()),
        *(("--at-most", with_limit, each) for each in given.at_most or ()),
        *(("--spend", with_limit, (on, most, column)) for on, column, most in given.spend or ()),
    ]
    for flag, state, arguments in stated:
        try:
            problem = state(problem, *arguments)
        except InputError as error:
            if not as_far_as_possible:
                raise InputError(f"{flag}: {error}") from None
    return problem
