"""Which column of a second file continues which column of the first table."""

from dataclasses import replace

from mcda_core.files.reading.cells.columns import Column, Table
from mcda_core.files.reading.cells.heading_marks import without_weight
from mcda_core.files.reading.cells.headings import CLASS_HINTS, has_word, is_reviewer_heading, parse_heading
from mcda_core.files.reading.options import AmbiguityError, Choice, ReadOptions
from mcda_core.files.reading.outcome import Notes
from mcda_core.files.reading.roles.column_roles import Roles
from mcda_core.files.reading.roles.name_finding import guess_names_column
from mcda_core.files.reading.roles.roles import results_columns
from mcda_core.problem import Criterion, Problem, TableColumn
from mcda_core.support.headings import Spellings, pair_up
from mcda_core.support.phrases import listed, quoted

_MOST_CHOICES = 6


def match_columns(
    table: Table, roles: Roles, like: Problem, options: ReadOptions, notes: Notes, is_correction: bool
) -> dict[str, Column]:
    """By the name in `like`. A criterion must be there; another column only once a rule or a limit looks at it.

    A correction may lack some criteria, whose scores then stay. It is asked about only if one may have a new heading.
    """
    exported = results_columns(table)
    free = [
        each
        for each in table.columns
        if roles.of.get(each) not in ("names", "class", "raters") and each not in exported
    ]
    if not table.header_row and not options.matches:
        names = guess_names_column(table, free)
        unnamed = [column for column in free if column is not names and roles.of.get(column) != "ignored"]
        if len(unnamed) == len(like.criteria):
            notes.warn(f"With no headings, the columns were read as {listed(map(quoted, like.criterion_names), 50)}.")
            _ask_about_absent_ones(table, [], like, [column.name for column in like.others], notes)
            return dict(zip(like.criterion_names, unnamed, strict=True))
    told = {
        like.find_column(name): table.find(heading) if heading else None for name, heading in options.matches.items()
    }
    first: list[Criterion | TableColumn] = [*like.criteria, *like.others]
    wanted = [each for each in first if each.name not in told]
    free = [column for column in free if column not in told.values()]
    pairs = pair_up([*map(_spellings, wanted)], [column.spellings for column in free])
    matched = {wanted[at].name: free[other] for at, other in pairs.items()}
    matched |= {name: column for name, column in told.items() if column}
    for former, name in like.former_names.criteria.items():
        rest = replace(table, columns=tuple(column for column in free if column not in matched.values()))
        if (
            len(now := like.columns_called(name)) == 1
            and now[0] not in matched | told
            and (column := rest.match(former))
        ):
            matched[now[0]] = column
    # A heading such as "Quality (40%)" names the same column once its weight has changed or gone.
    lone = [each for each in wanted if each.name not in matched]
    spare = [column for column in free if column not in matched.values()]
    unweighted = ([Spellings((without_weight(each.name),)) for each in side] for side in (lone, spare))
    matched |= {lone[at].name: spare[other] for at, other in pair_up(*unweighted).items()}
    spare = [column for column in free if column not in matched.values()]
    missing = [name for name in like.criterion_names if name not in matched]
    if is_correction and len(missing) < len(like.criteria):
        names = guess_names_column(table, spare)
        spare = [
            each
            for each in spare
            if each is not names and not has_word(each.name, CLASS_HINTS) and not is_reviewer_heading(each.name)
        ]
        for name in (each for each in missing if each not in told):
            if choices := _choices(name, spare, not like.column_outline(name).levels):
                keep = Choice(f"None of them: keep the scores on {quoted(name)} as they are", "matches", {name: ""})
                raise AmbiguityError(
                    f"{table.sheet.title} has no column for {quoted(name)}. Has it a new heading?", [*choices, keep]
                )
    elif missing:
        raise AmbiguityError(
            f"{table.sheet.title} has no column for {listed(map(quoted, missing), most=12)}. Its headings are "
            f"{listed((quoted(column.name) for column in table.columns), most=12)}. "
            "Give it a column for every criterion, headed as in the first table.",
            _choices(missing[0], spare, not like.column_outline(missing[0]).levels),
        )
    _ask_about_absent_ones(
        table, spare, like, [name for name in like.column_names if name not in matched | told], notes
    )
    return matched


def _spellings(column: Criterion | TableColumn) -> Spellings:
    """A download adds a word in brackets to a name that one of its own columns has too."""
    whole, bare = column.spellings
    marked = (f"{name} ({mark})" for name in (*whole, column.name) for mark in ("score", "yours"))
    return Spellings((*whole, *marked), (*bare, parse_heading(column.name).name))


def _ask_about_absent_ones(table: Table, spare: list[Column], like: Problem, absent: list[str], notes: Notes) -> None:
    for name in absent:
        question = AmbiguityError(
            f"{table.sheet.title} has no column for {quoted(name)}, which a rule or a limit needs. "
            "Add it, or say which it is.",
            [
                *_choices(name, spare, like.column_outline(name).holds == "numbers"),
                Choice(f"This file has no {quoted(name)}", "matches", {name: ""}),
            ],
        )
        notes.ask_if_needed(name, question)


def _choices(name: str, spare: list[Column], is_numeric: bool) -> list[Choice]:
    fitting = [column for column in spare if column.filled and column.is_numeric == is_numeric][:_MOST_CHOICES]
    return [Choice(f"{quoted(column.name)} is {quoted(name)}", "matches", {name: column.name}) for column in fitting]
