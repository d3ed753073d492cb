"""The options that state a scorecard, groups or statements, applied to a project."""

from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from mcda_core.command.arguments import split_list
from mcda_core.errors import InputError
from mcda_core.problem import Problem, with_cut_offs, with_group, with_scale, with_weights
from mcda_core.problem.scorecard_edits import criterion_called, criterion_or_group
from mcda_core.problem.subject import applied_to
from mcda_core.problem.typed_values import typed_number
from mcda_core.project import Project
from mcda_core.statements import AtLeastAsImportant, Better, Earns, Flat, Shape, Statement, WeightBound
from mcda_core.statements.statement import Score
from mcda_core.support.numerals import numeral_in
from mcda_core.support.phrases import quoted
from mcda_core.support.texts import label_key

SCORECARD = ("weight", "scale", "group", "cut_off", "keep_weights")
STATEMENTS = ("better", "flat", "floor", "earns", "shape", "share", "as_important")


def for_the_reader(given: Namespace) -> dict[str, Any]:
    """The fields of `ReadOptions`. The reader must know these before it guesses roles and directions."""
    return {
        "weights": _once_each("--weight", [(name, _number("--weight", text)) for name, text in given.weight or ()]),
        "scales": _once_each(
            "--scale",
            [(name, (_number("--scale", low), _number("--scale", high))) for name, low, high in given.scale or ()],
        ),
        "groups": _once_each("--group", [(name, split_list(members)) for name, members in given.group or ()]),
    }


def with_weights_and_groups(problem: Problem, given: Namespace) -> Problem:
    """For a saved project. A table gets them as it is read."""
    stated = for_the_reader(given)
    with _blaming("--group"):
        for name, members in stated["groups"].items():
            problem = with_group(problem, name, members)
    with _blaming("--scale"):
        for name, ends in stated["scales"].items():
            problem = with_scale(problem, name, *ends)
    with _blaming("--weight"):
        return with_weights(problem, stated["weights"]) if stated["weights"] else problem


def with_cut_off_options(problem: Problem, given: Namespace) -> tuple[Problem, list[str]]:
    """The problem, and what was assumed. If no classes are named, the cut-offs name them."""
    shares = [(name, _percent("--cut-off", text)) for name, text in given.cut_off or ()]
    if not (cut_offs := _once_each("--cut-off", shares)):
        return problem, []
    if problem.stated_weights is None:
        raise InputError("--cut-off has no effect without weights. State them with --weight, or leave it out.")
    assumed = []
    with _blaming("--cut-off"):
        if not problem.classes:
            classes = sorted(cut_offs, key=cut_offs.__getitem__)
            if cut_offs[classes[0]] > 0:
                classes.insert(0, f"Below {classes[0]}")
            problem = problem.with_classes(classes)
            assumed = [f"Assumed: From worst to best, the classes are {' < '.join(classes)}. [--classes]"]
        return with_cut_offs(problem, cut_offs), assumed


def with_statement_options(project: Project, given: Namespace) -> Project:
    """Beside any statements that the project has."""
    statements = [*project.settings.statements]
    for name in STATEMENTS:
        with _blaming(f"--{name.replace('_', '-')}"):
            made = [_statement(name, project.problem, *words) for words in getattr(given, name) or ()]
            statements += applied_to(project.problem, made)
    applied = tuple(dict.fromkeys(applied_to(project.problem, statements)))
    return replace(project, settings=replace(project.settings, statements=applied))


def _statement(option: str, problem: Problem, *words: str) -> Statement:
    if option == "better":
        return Better(*words)
    if option == "as_important":
        return AtLeastAsImportant(criterion_or_group(problem, words[0]), criterion_or_group(problem, words[1]))
    if option == "share":
        low, high = _percent("", words[1]), _percent("", words[2])
        if low > high:
            raise InputError(f"The lower share comes first; found {words[1]} and {words[2]}.")
        return WeightBound(criterion_or_group(problem, words[0]), low, high)
    name = problem.criteria[criterion_called(problem, words[0])].name
    if option == "shape":
        return Shape(name, words[1])  # type: ignore[arg-type]
    if option == "earns":
        return Earns(name, _score(problem, name, words[1]), _percent("", words[2]))
    return Flat(name, _score(problem, name, words[1]), "better" if option == "flat" else "worse")


def _score(problem: Problem, name: str, text: str) -> Score:
    column = problem.column(name)
    if not column.levels:
        return typed_number(text, column)
    return next((level for level in column.levels if label_key(level) == label_key(text)), text)


def _number(flag: str, text: str) -> float:
    if (numeral := numeral_in(text)) is None:
        raise InputError(f"{flag or 'It'} needs a number; found {quoted(text)}.")
    return numeral.value


def _percent(flag: str, text: str) -> float:
    if not 0 <= (percent := _number(flag, text)) <= 100:
        raise InputError(f"{flag or 'It'} needs a percentage from 0 to 100; found {quoted(text)}.")
    return percent / 100


def _once_each(flag: str, pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for name, value in pairs:
        if found.setdefault(name, value) != value:
            raise InputError(f"{flag} is given twice for {quoted(name)}. Give it once.")
    return found


@contextmanager
def _blaming(flag: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{flag}: {error}") from None
