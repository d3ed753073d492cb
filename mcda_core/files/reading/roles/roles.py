"""What each column is for: names, a criterion, the assignments, or nothing."""

from collections.abc import Collection

from mcda_core.errors import InputError
from mcda_core.files.reading.cells import headings
from mcda_core.files.reading.cells.cells import words_of
from mcda_core.files.reading.cells.columns import Column, Table
from mcda_core.files.reading.cells.ticks import holds_ticks
from mcda_core.files.reading.cells.vocabulary import is_known_word
from mcda_core.files.reading.options import ReadOptions
from mcda_core.files.reading.outcome import Notes, Role
from mcda_core.files.reading.roles.class_finding import check_headed_class, credibility_columns, guess_class_column
from mcda_core.files.reading.roles.class_signs import goes_with, names_a_judgment
from mcda_core.files.reading.roles.column_roles import Roles
from mcda_core.files.reading.roles.name_finding import (
    MOST_UNKNOWN_LEVELS,
    guess_names_column,
    holds_sentences,
    identifies,
    looks_like_id,
)
from mcda_core.files.reading.roles.repeats import RepeatFinder
from mcda_core.files.reading.roles.tick_grids import refuse_tick_grids
from mcda_core.problem.size import MAX_LEVELS
from mcda_core.support.phrases import listed, quoted
from mcda_core.support.words import words

_RESULTS_BEGIN = ("alternative", "class", "value")
_ROWS_A_CATEGORY = 4
"""Many different labels are still categories if each stands this often on average, as makes of cars do."""
_SHORT_LIST = 0.6
"""A list beside the table ends within this share of its rows."""
_MOST_DISTINCT_LEVELS = 0.6
"""As a share of the filled cells: levels recur, and free text does not."""
_SENTENCES, _IN_CHARGE = "holds sentences", "says who is in charge"


def assign_roles(
    table: Table, declared: list[Column], options: ReadOptions, notes: Notes, weighted: Collection[Column] = ()
) -> Roles:
    """`declared` columns are criteria, unless an option gives them another role. `weighted` ones hold no classes."""
    roles = given_roles(table, options)
    for column in declared:
        roles.of.setdefault(column, "criterion")
    take_side_columns(table, roles)

    if results_columns(table):
        _take_results_columns(table, roles, notes)
    else:
        take_own_columns(table, roles, options, notes)
    refuse_tick_grids(table, roles.free)
    beside = [column for column in roles.free if _stands_beside(column, table)]
    RepeatFinder(table, roles, options, notes, may_ask=not results_columns(table)).find()
    if options.names_column is None and not roles.one("names") and (names := guess_names_column(table, roles.free)):
        roles.take_names(names, notes)
    reasons = {column: _why_not_a_criterion(column, table) for column in roles.free}
    if options.class_column is None and not roles.class_of and not results_columns(table):
        criteria = [*roles.all("criterion"), *(column for column, reason in reasons.items() if not reason)]
        candidates = [each for each in roles.free if each not in (*beside, *weighted) and reasons[each] != _SENTENCES]
        if headed := roles.one("class"):
            check_headed_class(headed, candidates, criteria, options)
        elif found := guess_class_column(candidates, criteria, options, notes):
            roles.of[found] = "class"
    if classes := roles.one("class"):
        # Under "Owner" may also stand a kind of owner, such as the state.
        reasons |= {each: "" for each, reason in reasons.items() if reason == _IN_CHARGE and goes_with(each, classes)}
    _take_criteria({column: reasons[column] for column in roles.free}, roles, notes)
    return roles


def _take_criteria(reasons: dict[Column, str], roles: Roles, notes: Notes) -> None:
    """Each column that has no reason against it."""
    left_out: dict[str, list[str]] = {}
    for column, reason in reasons.items():
        roles.of[column] = "ignored" if reason else "criterion"
        if reason:
            left_out.setdefault(reason, []).append(quoted(column.name))
        elif _holds_numbered_codes(column):
            notes.warn(
                f"{quoted(column.name)} is headed like an id, but its few numbers repeat, so they were read as scores. "
                'If they are codes, put "(category)" after the heading, or leave the column out.',
                "ignore",
            )
    for reason, columns in left_out.items():
        text = f"Not used as a criterion, since it {reason}: {listed(columns)}."
        if reason in ("looks like an id", "is empty", "stands apart from the table"):
            notes.warn(text, "use")
        else:
            notes.assume(text, "use")


def _holds_numbered_codes(column: Column) -> bool:
    is_numbered = column.is_numeric or (column.scale is not None and column.scale.kind == "number")
    return is_numbered and headings.is_id_heading(column.name) and not column.heading.direction


def take_side_columns(table: Table, roles: Roles) -> None:
    """Overrides, the columns marked "(info)", and in a table of results the user's own after the decisions."""
    free = roles.free
    if any(words_of(column.name) == headings.OVERRIDE_HEADINGS[0] and not column.heading.is_info for column in free):
        roles.of |= {each: "override" for each in free if words_of(each.name) in headings.OVERRIDE_HEADINGS}
    decisions = _decision_columns(table)
    for column in free:
        if column.heading.is_info or (decisions and column.index > decisions[-1].index):
            roles.of.setdefault(column, "ignored")


def _decision_columns(table: Table) -> list[Column]:
    names = tuple(words_of(column.name) for column in table.columns)
    starts = [at for at in range(len(names)) if names[at : at + 3] == headings.DECISION_HEADINGS]
    return list(table.columns[starts[0] : starts[0] + 3]) if starts and names[:3] == _RESULTS_BEGIN else []


def given_roles(table: Table, options: ReadOptions) -> Roles:
    roles = Roles(table)
    given: list[tuple[Role, tuple[str | None, ...]]] = [
        ("names", (options.names_column,)),
        ("class", (options.class_column,)),
        ("raters", (options.raters,)),
        ("periods", (options.periods,)),
        ("criterion", options.use),
        ("ignored", options.ignore),
    ]
    for role, names in given:
        for column in (table.find(name) for name in names if name):
            if roles.of.setdefault(column, role) != role:
                raise InputError(f"{quoted(column.name)} has two roles, {roles.of[column]} and {role}. Give it one.")
    return roles


def take_own_columns(table: Table, roles: Roles, options: ReadOptions, notes: Notes) -> None:
    """The columns that the plain table defines."""
    free = roles.free
    roles.class_of = credibility_columns(free, notes)
    roles.of |= dict.fromkeys(roles.class_of, "credibility")
    own: dict[str, Role] = {headings.WEIGHT_HEADING: "weight", headings.EXCLUDED_HEADING: "excluded"}
    own[headings.EARLIER_HEADING] = "earlier"
    if options.class_column is None:
        own |= dict.fromkeys(sorted(headings.CLASS_HEADINGS, key=lambda heading: heading != "class"), "class")
    for heading, role in own.items():
        column = next((each for each in free if words_of(each.name) == heading and each not in roles.of), None)
        if column and not roles.one(role) and not (role == "class" and column.heading.direction):
            roles.of[column] = role
    named = listed(quoted(column.name) for column in (*roles.all("class"), *roles.all("credibility")))
    if named and options.class_column is None:
        notes.assume(f"The assignments are in {named}.", "class_column")


def _take_results_columns(table: Table, roles: Roles, notes: Notes) -> None:
    """Downloaded results hold a model's classes beside the user's own, and a model should learn from the user's."""
    roles.class_of = {each: name for each in table.columns if (name := each.heading.credibility_of)}
    given = next((each for each in table.columns if words_of(each.name) == "given" and each.filled), None)
    if given and not roles.one("class"):
        roles.of.setdefault(given, "class")
    if chosen := roles.one("class"):
        text = f"This is a table of results. The examples are in {quoted(chosen.name)}; other results are left out."
        notes.assume(text, "class_column")
    else:
        roles.of |= dict.fromkeys(roles.class_of, "credibility")
        notes.warn(
            'This is a table of results: "class", "value" and "flags" were left out, and its credibilities, '
            "which a model gave, now serve as examples."
        )
    for column in results_columns(table):
        roles.of.setdefault(column, "ignored")


def results_columns(table: Table) -> list[Column]:
    """The columns that a model filled in, if this is a table of results."""
    first = tuple(words_of(column.name) for column in table.columns[:3])
    shares = [column for column in table.columns if column.heading.credibility_of]
    if first != _RESULTS_BEGIN or not shares:
        return []
    after = table.columns[3 + len(shares) :][:2]
    return [
        *table.columns[1:3],
        *shares,
        *(each for each in after if words_of(each.name) in ("given", "flags")),
        *_decision_columns(table),
    ]


def _why_not_a_criterion(column: Column, table: Table) -> str:
    if not column.filled:
        return "is empty"
    if column.holds_dates:
        return "holds dates"
    if column.heading.direction:
        return ""
    if not column.has_heading and table.header_row and column.filled <= len(table.rows) / 2:
        return "has no heading and few cells"
    if _stands_beside(column, table) or _is_short_list(column, table):
        return "stands apart from the table"
    if column.declared:
        return "" if len(column.declared) <= MAX_LEVELS else "has too many levels"
    if column.is_numeric:
        return "looks like an id" if looks_like_id(column, table) else ""
    return _why_not_levels(column)


def _stands_beside(column: Column, table: Table) -> bool:
    """Beyond a blank column: part of a short list, such as a legend, or of anything that has no heading."""
    beyond_blank = column.index - table.columns[0].index > table.columns.index(column)
    is_unheaded = bool(table.header_row) and not column.has_heading
    is_marked = words_of(column.name) in headings.CLASS_HINTS
    return beyond_blank and not is_marked and (is_unheaded or _ends_within(column, _SHORT_LIST))


def _is_short_list(column: Column, table: Table) -> bool:
    """With no blank column between, a list must be shorter, and have nothing but its like to its right."""
    rest = table.columns[table.columns.index(column) :]
    return column is not table.columns[0] and all(_ends_within(each, _SHORT_LIST / 2) for each in rest)


def _ends_within(column: Column, share: float) -> bool:
    lower_rows = column.cells[int(share * len(column.cells)) :]
    return len(lower_rows) > 1 and lower_rows.count("") == len(lower_rows)


def _why_not_levels(column: Column) -> str:
    if holds_ticks(column) and not (headings.is_comment_heading(column.name) or names_a_judgment(column.name)):
        return ""
    if column.has_at_most(1):
        return "has the same text throughout"
    if headings.is_id_heading(column.name) and not column.has_ordered_words:
        return "looks like an id" if identifies(column) else ""
    if column.has_ordered_words:
        return ""
    are_known = column.scale or (column.has_at_most(MOST_UNKNOWN_LEVELS) and all(map(is_known_word, column.labels)))
    if are_known and len(column.labels) < column.filled:
        return ""
    if headings.has_word(column.name, words("owner")):
        return _IN_CHARGE
    few = min(MOST_UNKNOWN_LEVELS, int(_MOST_DISTINCT_LEVELS * column.filled))
    recurring = column.has_at_most(max(few, min(MAX_LEVELS, column.filled // _ROWS_A_CATEGORY)))
    if not recurring or headings.has_word(column.name, headings.NOTE_WORDS):
        return "holds free text"
    return _SENTENCES if holds_sentences(column) else ""
