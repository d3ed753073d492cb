"""From the command's files and options to the project that is to be sorted."""

from argparse import Namespace
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from mcda_core.command import choices, scorecard_options
from mcda_core.command.messages import offer_of_a_total
from mcda_core.errors import InputError
from mcda_core.files.reading import AmbiguityError, Reading, read_correction, read_new_alternatives, read_table
from mcda_core.files.reading.formats.file_size import MAX_PROJECT_BYTES
from mcda_core.files.reading.formats.loading import is_project_file, read_bytes
from mcda_core.files.reading.new_alternatives import read_continuation
from mcda_core.insight.batches import batch_differences, old_model_record
from mcda_core.insight.changes import changes_between
from mcda_core.insight.owners_total import find_total
from mcda_core.problem import Problem
from mcda_core.problem.carrying import with_batch
from mcda_core.project import Project
from mcda_core.workspace.edits import losses
from mcda_core.workspace.rounds import with_next_round
from mcda_core.workspace.statements import with_directions_as_named
from mcda_core.workspace.suggestions import suggest_again

_MOST_CELLS_NAMED = 20
_MOST_ROWS_READ_TWICE = 20_000


@dataclass
class Opened:
    project: Project
    readings: dict[Path, Reading] = field(default_factory=dict)
    first_sorted: int = 0
    """The rows above this one are only there for their examples."""
    remarks: list[str] = field(default_factory=list)
    before_the_update: Project | None = None

    def update_sentences(self, project: Project) -> tuple[list[str], list[str]]:
        """What a corrected table has changed, by the model that `project` now has, and the warnings on that."""
        if self.before_the_update is None:
            return [], []
        changes = changes_between(self.before_the_update, project)
        cells = [
            f"{each.alternative}, {each.what}: {each.before or 'empty'} is now {each.after or 'empty'}."
            for each in changes.cells[:_MOST_CELLS_NAMED]
        ]
        return [*changes.sentences(), *cells], [*changes.warnings(), *losses(self.before_the_update, project, False)]


def open_all(given: Namespace) -> Opened:
    """Everything that can be refused is read and checked here, so that bad input gets one message and nothing else."""
    _refuse_idle_options(given)
    opened = _with_a_model(given) if given.model else _with_its_own_examples(given)
    if given.new:
        problem = opened.project.problem
        reading = _second_file(given, _ruled_so_far(problem, given), len(problem) - opened.first_sorted + 1)
        opened.project, opened.readings[given.new] = _with_rows(opened.project, reading, given.new), reading
    _ask_about(choices.ruled_columns(opened.project.problem, given), opened.readings, given)
    ruled = choices.with_rules(opened.project.problem, given)
    _ask_about(ruled.ruled_columns, opened.readings, given)
    # Examples that a knock-out explains have no say in the guesses either.
    guesses_again = given.knock_out and opened.readings and not given.model
    opened.project = replace(opened.project, problem=suggest_again(ruled) if guesses_again else ruled)
    if not given.model:
        # Last, since a pair may name an alternative of the second file.
        opened.project = scorecard_options.with_statement_options(opened.project, given)
    return opened


def _refuse_idle_options(given: Namespace) -> None:
    if given.priorities is None:
        choices.refuse(given, ("goal", "budget"), "without --priorities")
    if not (given.new or given.model or given.update):
        choices.refuse(given, ("matches",), "without --new, --model or --update")
    if not given.new:
        choices.refuse(given, ("new_ignore_rows", "new_use_rows"), "without --new")
    if not given.update:
        choices.refuse(given, ("key", "same_rows", "doubtful_rows"), "without --update")
    choices.refuse(given, ("update",) if given.model else ("round",), f"{'with' if given.model else 'without'} --model")


def _with_its_own_examples(given: Namespace) -> Opened:
    data = read_bytes(given.file, MAX_PROJECT_BYTES)
    if is_project_file(data):
        opened = _saved(_project_in(data, given.file), given)
    elif given.update:
        raise InputError(
            f'--update corrects a saved project, and "{given.file.name}" is a table. '
            "Save one with --save-project first."
        )
    else:
        reading = _table_in(data, given)
        project = Project(given.file.stem, reading.problem, reading.settings, notes=reading.notes(given.file.name))
        opened = Opened(project, {given.file: reading})
    problem, assumed = scorecard_options.with_cut_off_options(opened.project.problem, given)
    settings = choices.settings_over(opened.project.settings, given)
    if settings.keep_weights and problem.stated_weights is None:
        raise InputError("--keep-weights has no effect without weights. State them with --weight, or leave it out.")
    if given.keep_weights:
        problem = with_directions_as_named(problem)
    if given.file in opened.readings:
        _check_examples(opened.readings[given.file], problem, given.file)
    opened.project, opened.remarks = replace(opened.project, problem=problem, settings=settings), assumed
    return opened


def _table_in(data: bytes, given: Namespace) -> Reading:
    """A table must hold examples, so its likeliest column is taken for them, unless it brings a scorecard instead."""
    options = choices.read_options(given)

    def as_a_scorecard() -> Reading | None:
        with suppress(InputError):
            reading = read_table(data, given.file.name, replace(options, needs_classes=False))
            if reading.problem.stated_weights is not None or find_total(reading.problem):
                return reading
        return None

    try:
        reading = read_table(data, given.file.name, options)
    except InputError:
        if options.needs_classes and (scorecard := as_a_scorecard()):
            return scorecard
        raise
    if options.needs_classes and reading.problem.stated_weights is not None and reading.problem.is_example.any():
        # Beside weights, a column is taken for examples only on good evidence.
        return as_a_scorecard() or reading
    return reading


def _saved(project: Project, given: Namespace) -> Opened:
    if not given.update:
        choices.refuse(given, choices.LAYOUT + choices.MEANING, "on a saved project")
        return Opened(project.with_problem(scorecard_options.with_weights_and_groups(project.problem, given)))
    choices.refuse(given, (name for name in choices.MEANING if name != "class_column"), "on a saved project")
    reading = read_correction(given.update, project.problem, options=choices.correction_options(given))
    corrected = replace(project.with_problem(reading.problem), notes=reading.notes(given.update.name))
    corrected = corrected.with_problem(scorecard_options.with_weights_and_groups(corrected.problem, given))
    return Opened(corrected, {given.update: reading}, before_the_update=project)


def _check_examples(reading: Reading, problem: Problem, path: Path) -> None:
    if problem.stated_weights is not None and len(problem.classes) < 2:
        raise InputError(
            f'"{path.name}" has weights, but no classes to sort into. Name them from worst to best, as in '
            "--classes Poor,Fair,Good, and say where they begin, as in --cut-off Good 70."
        )
    if problem.is_example.any() or problem.stated_weights is not None:
        return
    empty = next((column.name for column in reading.layout.columns if column.role == "class"), None)
    cure = (
        f'There are no examples yet in "{empty}". Give some rows a class there'
        if empty
        else 'Give some rows a class in a column headed "class"'
    )
    message = (
        f'"{path.name}" has no examples to learn from. {cure}, name another column with --class-column, '
        "start from a scorecard by --weight, or sort with a saved project by --model."
    )
    raise InputError(f"{message} {offer_of_a_total(problem)}".strip())


def _project_in(data: bytes, path: Path) -> Project:
    from mcda_core.files.project_file import read_project

    return read_project(data, f'"{path.name}"')


def _with_a_model(given: Namespace) -> Opened:
    """The saved project with the file's rows below its own, so that a report can still show the examples."""
    stating = scorecard_options.SCORECARD + scorecard_options.STATEMENTS
    choices.refuse(given, choices.MEANING + choices.SETTINGS + stating, "with --model, which learns nothing")
    project = _project_in(read_bytes(given.model, MAX_PROJECT_BYTES), given.model)
    if project.fit is None:
        raise InputError(f'"{given.model.name}" has no model yet. Open it in the app, learn one, and save it again.')
    if project.results is None:
        raise InputError(
            f'The criteria or classes in "{given.model.name}" have changed since its model was learned. '
            "Open it in the app, learn again, and save it."
        )
    like, options = _ruled_so_far(project.problem, given), choices.read_options(given)
    reading = read_new_alternatives(given.file, like, options=options)
    remarks = batch_differences(project.fit, reading.problem)
    if len(reading.problem) <= _MOST_ROWS_READ_TWICE and len(reading.problem.others) > 0:
        # Any classes in the file play no part in the sorting, so a fault in them must not stop it.
        with suppress(InputError):
            batch = read_continuation(given.file, like, "", options, "batch").problem
            ruled = with_batch(like.take(np.arange(0)), batch)
            remarks += filter(None, [old_model_record(project.fit, ruled)])
    # Under a limit, rows that merely joined the saved ones would take their places.
    if given.round is not None or project.rounds or like.limits or given.spend or given.at_most:
        longer = with_next_round(project, reading.problem, reading.notes(given.file.name), given.round or "")
    else:
        longer = _with_rows(project, reading, given.file)
    return Opened(longer, {given.file: reading}, len(longer.problem) - len(reading.problem), remarks)


def _ruled_so_far(problem: Problem, given: Namespace) -> Problem:
    """A second file is read with more care in the columns that a rule or a limit looks at."""
    return choices.with_rules(problem, given, as_far_as_possible=True)


def _second_file(given: Namespace, like: Problem, first_number: int) -> Reading:
    try:
        return read_new_alternatives(given.new, like, "", choices.second_file_options(given), first_number)
    except InputError as error:
        raise _in_second_file(error, given) from None


def _in_second_file(error: InputError, given: Namespace) -> InputError:
    """Most of the options that a question offers would apply to the first file, so they are not offered."""
    shared = {name: name for name in ("decimal", "dates", "replacements")}
    shared |= {"ignore_rows": "new_ignore_rows", "use_rows": "new_use_rows"}
    if not (given.model or given.update):
        shared["matches"] = "matches"
    return AmbiguityError.of(
        AmbiguityError(
            f'In "{given.new.name}", given to --new: {question}',
            [replace(each, option=shared[each.option]) for each in question.choices if each.option in shared],
        )
        for question in (error.questions if isinstance(error, AmbiguityError) else [AmbiguityError(str(error))])
    )


def _ask_about(columns: Sequence[str], readings: dict[Path, Reading], given: Namespace) -> None:
    """The files were read before it was known which columns the rules and limits of the options look at."""
    for path, reading in readings.items():
        try:
            reading.check_columns(columns)
        except AmbiguityError as question:
            raise _in_second_file(question, given) if path == given.new else question from None


def _with_rows(project: Project, reading: Reading, path: Path) -> Project:
    longer = project.with_problem(project.problem.with_alternatives(reading.problem))
    return replace(longer, notes=(*project.notes, *reading.notes(path.name)))
