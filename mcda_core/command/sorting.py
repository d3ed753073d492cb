"""`credisort sort`: read, learn or apply a model, and write."""

import warnings
from argparse import Namespace
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from mcda_core.command import choices
from mcda_core.command.messages import Voice, shell_word
from mcda_core.command.outputs import check_outputs, write_all
from mcda_core.decision import Decisions, offer_knock_outs
from mcda_core.engine.priorities import DEFAULT_BUDGET, Priorities
from mcda_core.engine.priorities.outcome import class_positions
from mcda_core.engine.procedure import check_learnable
from mcda_core.errors import ConvergenceWarning, InputError
from mcda_core.files.csv_writer import results_csv
from mcda_core.files.reading import AmbiguityError, Reading, read_new_alternatives, read_table
from mcda_core.files.reading.formats.file_size import MAX_PROJECT_BYTES, is_beyond_limits
from mcda_core.files.reading.formats.loading import is_project_file, read_bytes
from mcda_core.fit import Fit, learn
from mcda_core.insight import decision_sentences, sentences
from mcda_core.insight.cautions import find_cautions
from mcda_core.problem import Problem
from mcda_core.problem.columns import plain_number
from mcda_core.project import Project
from mcda_core.results import Results
from mcda_core.support.phrases import counted, listed
from mcda_core.workspace.suggestions import suggest_again


def sort(given: Namespace) -> None:
    outputs = {"--out": given.out, "--report": given.report, "--save-project": given.save_project}
    outputs = {option: path for option, path in outputs.items() if path}
    check_outputs(outputs, filter(None, [given.file, given.new, given.model]))
    if given.priorities is None:
        choices.refuse(given, ("goal", "budget"), "without --priorities")
    if not (given.new or given.model):
        choices.refuse(given, ("matches",), "without --new or --model")
    voice = Voice(given.quiet)
    # Everything that can be refused is read and checked first, so that bad input gets one message and nothing else.
    project, readings = _open_for_model(given) if given.model else _open(given)
    first_new = len(project.problem) - len(readings[given.file].problem) if given.model else 0
    if given.new:
        readings[given.new] = _second_file(given, project.problem, len(project.problem) - first_new + 1)
        project = _with_rows(project, readings[given.new], given.new)
    _ask_about(choices.ruled_columns(project.problem, given), readings, given)
    ruled = choices.with_rules(project.problem, given)
    _ask_about(ruled.ruled_columns, readings, given)
    # Examples that a knock-out explains have no say in the guesses either.
    project = replace(
        project, problem=suggest_again(ruled) if given.knock_out and readings and not given.model else ruled
    )
    _check_request(project, given)
    for path, reading in readings.items():
        voice.account_for(reading, path.name, with_options=path == given.file)

    fit = _fit(project, given, voice, from_table=given.file in readings and not given.model)
    project = replace(project, fit=fit)
    results = Results(
        fit, project.problem.take(np.arange(first_new, len(project.problem))) if first_new else project.problem
    )
    contents = {path: _content(option, path, project, results, given.anonymous) for option, path in outputs.items()}
    write_all(contents)
    if is_beyond_limits(contents[given.out]):
        voice.warn(f'"{given.out}" is too large for Credisort to read back. To carry on later, use --save-project.')
    for sentence in (*sentences.priorities_outcome(results), _outcome(results)):
        voice.say(sentence)
    _account_for_decisions(Decisions(results), voice)
    if not given.model:
        _offer_knock_outs(results.problem, voice)
    voice.say(f"Wrote {listed([str(path) for path in outputs.values()])}.")


def _open(given: Namespace) -> tuple[Project, dict[Path, Reading]]:
    data = read_bytes(given.file, MAX_PROJECT_BYTES)
    if is_project_file(data):
        project = _project_in(data, given.file)
        choices.refuse(given, choices.LAYOUT + choices.MEANING, "on a saved project")
        return replace(project, settings=choices.settings_over(project.settings, given)), {}
    reading = read_table(data, given.file.name, choices.read_options(given))
    if not reading.problem.is_example.any():
        empty = next((column.name for column in reading.layout.columns if column.role == "class"), None)
        cure = (
            f'There are no examples yet in "{empty}". Give some rows a class there'
            if empty
            else 'Give some rows a class in a column headed "class"'
        )
        raise InputError(
            f'"{given.file.name}" has no examples to learn from. {cure}, name another column with --class-column, '
            "or sort with a saved project by --model."
        )
    project = Project(given.file.stem, reading.problem, reading.settings, notes=reading.notes(given.file.name))
    return replace(project, settings=choices.settings_over(project.settings, given)), {given.file: reading}


def _project_in(data: bytes, path: Path) -> Project:
    from mcda_core.files.project_file import read_project

    return read_project(data, f'"{path.name}"')


def _open_for_model(given: Namespace) -> tuple[Project, dict[Path, Reading]]:
    """The saved project with the file's rows added below its own, so that a report can still show the examples."""
    choices.refuse(given, choices.MEANING + choices.SETTINGS, "with --model, which learns nothing")
    project = _project_in(read_bytes(given.model, MAX_PROJECT_BYTES), given.model)
    if project.fit is None:
        raise InputError(f'"{given.model.name}" has no model yet. Open it in the app, learn one, and save it again.')
    if project.results is None:
        raise InputError(
            f'The criteria or classes in "{given.model.name}" have changed since its model was learned. '
            "Open it in the app, learn again, and save it."
        )
    reading = read_new_alternatives(given.file, project.problem, options=choices.read_options(given))
    return _with_rows(project, reading, given.file), {given.file: reading}


def _second_file(given: Namespace, like: Problem, first_number: int) -> Reading:
    try:
        return read_new_alternatives(given.new, like, "", choices.second_file_options(given), first_number)
    except InputError as error:
        raise _in_second_file(error, given) from None


def _in_second_file(error: InputError, given: Namespace) -> InputError:
    """Most of the options that a question offers would apply to the first file, so they are not offered."""
    offered = error.choices if isinstance(error, AmbiguityError) else ()
    shared = ("decimal", "replacements") if given.model else ("decimal", "replacements", "matches")
    message = f'In "{given.new.name}", given to --new: {error}'
    return AmbiguityError(message, [choice for choice in offered if choice.option in shared])


def _ask_about(columns: Sequence[str], readings: dict[Path, Reading], given: Namespace) -> None:
    """The files were read before it was known which columns the rules and limits of the options look at."""
    for path, reading in readings.items():
        try:
            reading.check_columns(columns)
        except AmbiguityError as question:
            raise _in_second_file(question, given) if path == given.new else question from None


def _with_rows(project: Project, reading: Reading, path: Path) -> Project:
    problem = project.problem.with_alternatives(reading.problem)
    return replace(project, problem=problem, notes=(*project.notes, *reading.notes(path.name)))


def _check_request(project: Project, given: Namespace) -> None:
    problem = project.problem
    if given.priorities:
        _priorities(given, problem)
    if not given.model:
        check_learnable(problem.examples, problem.classes, project.settings)


def _priorities(given: Namespace, problem: Problem) -> Priorities:
    budget = DEFAULT_BUDGET if given.budget is None else given.budget
    return Priorities(class_positions(given.priorities, problem.classes), given.goal or "misses", budget)


def _fit(project: Project, given: Namespace, voice: Voice, from_table: bool) -> Fit:
    fit = project.fit
    with warnings.catch_warnings(record=True) as raised:
        warnings.simplefilter("always", ConvergenceWarning)
        if fit is None or (project.is_outdated and not given.model):
            fit = learn(project.problem, project.settings).with_priorities_of(fit)
        elif project.is_outdated:
            voice.warn(sentences.OUTDATED)
        if given.priorities:
            wish = _priorities(given, project.problem)
            fit = fit.prioritize(given.priorities, wish.goal, wish.budget)
    unconverged = [str(each.message) for each in raised if each.category is ConvergenceWarning]
    for note in dict.fromkeys(each for each in unconverged if each not in fit.model.notes):
        voice.warn(note)
    for caution in find_cautions(fit, project.problem):
        voice.caution(caution, project.problem, with_option=from_table)
    chosen = fit.learned.settings
    segments = f", {counted(chosen.segments or 1, 'segment')}" if chosen.marginal in ("piecewise", "spline") else ""
    voice.say(f"Model: {chosen.marginal}{segments}, {chosen.objective}. {sentences.leading_criteria(fit)}")
    for sentence in sentences.kinds_found(fit):
        voice.say(sentence)
    sound = fit.quality is not None and fit.quality.evidence == "sound"
    (voice.say if sound else voice.warn)(sentences.quality_verdict(fit))
    return fit


def _outcome(results: Results) -> str:
    classes = results.problem.classes
    counts = zip(np.bincount(results.assigned, minlength=len(classes)), classes, strict=True)
    shares = listed([f'{count:,} as "{name}"' for count, name in counts][::-1])
    return f"Sorted {counted(len(results.problem), 'alternative')}: {shares}."


def _account_for_decisions(decisions: Decisions, voice: Voice) -> None:
    if (decisions.decided != decisions.results.assigned).any():
        voice.say(decision_sentences.outcome(decisions))
    for sentence in decision_sentences.rules_and_limits(decisions):
        voice.say(sentence)
    for warning in decisions.warnings:
        voice.warn(warning)


def _offer_knock_outs(problem: Problem, voice: Voice) -> None:
    for offer in offer_knock_outs(problem):
        rule, worst = offer.rule, problem.classes[0]
        value = plain_number(rule.value) if isinstance(rule.value, float) else rule.value
        option = f"--knock-out {shell_word(f'{rule.column} {rule.test} {value}')} {shell_word(worst)}"
        voice.say(f"{decision_sentences.offer(offer, problem)} [{option}]")


def _content(option: str, path: Path, project: Project, results: Results, anonymous: bool) -> bytes:
    if option == "--save-project":
        from mcda_core.files.project_file import project_bytes

        return project_bytes(project)
    if option == "--report":
        from mcda_core.files.report import html_report

        return html_report(project, results, anonymous).encode()
    if path.suffix.lower() == ".xlsx":
        from mcda_core.files.workbook import results_workbook

        return results_workbook(project, results, anonymous)
    return results_csv(results)
