"""`credisort sort`: read, learn or apply a model, and write."""

import warnings
from argparse import Namespace
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from mcda_core.command.messages import Voice, offer_of_a_total, shell_word
from mcda_core.command.opening import open_all
from mcda_core.command.outputs import check_outputs, write_all
from mcda_core.decision import Decisions, offer_knock_outs
from mcda_core.engine.priorities import DEFAULT_BUDGET, Priorities
from mcda_core.engine.priorities.outcome import class_positions
from mcda_core.engine.procedure import check_learnable
from mcda_core.errors import ConvergenceWarning, InputError
from mcda_core.files.csv_writer import results_csv
from mcda_core.files.outcome_tables import outcome_tables
from mcda_core.files.reading.formats.file_size import is_beyond_limits
from mcda_core.fit import Fit, learn
from mcda_core.insight import decision_sentences, sentences
from mcda_core.insight.cautions import find_cautions
from mcda_core.insight.stated_weights import weigh_up
from mcda_core.problem import Problem
from mcda_core.problem.columns import plain_number
from mcda_core.project import Project
from mcda_core.results import Results
from mcda_core.support.phrases import counted, listed


def sort(given: Namespace) -> None:
    outputs = {"--out": given.out, "--report": given.report, "--save-project": given.save_project}
    outputs = {option: path for option, path in outputs.items() if path}
    check_outputs(outputs, filter(None, [given.file, given.new, given.model, given.update]))
    voice, opened = Voice(given.quiet), open_all(given)
    project, readings = opened.project, opened.readings
    _check_request(project, given)
    for path, reading in readings.items():
        voice.account_for(reading, path.name, with_options=path in (given.file, given.update))

    fit = _fit(project, given, voice, from_table=given.file in readings and not given.model)
    project = replace(project, fit=fit)
    rows = np.arange(opened.first_sorted, len(project.problem))
    results = Results(fit, project.problem.take(rows) if opened.first_sorted else project.problem).of_this_round
    contents = {path: _content(option, path, project, results, given) for option, path in outputs.items()}
    write_all(contents)
    if is_beyond_limits(contents[given.out]):
        voice.warn(f'"{given.out}" is too large for Credisort to read back. To carry on later, use --save-project.')
    changes, losses = opened.update_sentences(project)
    decisions = Decisions(results)
    for sentence in (*changes, *opened.remarks, *sentences.priorities_outcome(results), _outcome(decisions)):
        voice.say(sentence)
    for warning in losses:
        voice.warn(warning)
    _account_for_decisions(decisions, voice, in_a_csv=given.out.suffix.lower() == ".csv")
    _show_outcomes(project.problem, results, given.by or (), voice)
    if not given.model:
        _offer_knock_outs(results.problem, voice)
        if offer := offer_of_a_total(results.problem):
            voice.say(offer)
    if not given.quiet:
        voice.say(f"Fingerprint: {decisions.fingerprint}")
    voice.say(f"Wrote {listed([str(path) for path in outputs.values()])}.")


def _check_request(project: Project, given: Namespace) -> None:
    problem = project.problem
    if given.profile_voters and not given.report:
        raise InputError("--profile-voters is about the report. Add --report REPORT.html, or leave it out.")
    for column in given.by or ():
        try:
            problem.find_column(column)
        except InputError as error:
            raise InputError(f"--by: {error}") from None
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
            had_priorities = fit is not None and fit.adjustment is not None
            fit = learn(project.problem, project.settings).with_priorities_of(fit)
            if had_priorities and fit.adjustment is None:
                voice.warn("The project's priorities no longer apply to this model, so they were left out.")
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
    kind = "your scorecard" if fit.is_scorecard else f"{chosen.marginal}{segments}, {chosen.objective}"
    voice.say(f"Model: {kind}. {sentences.leading_criteria(fit)}")
    check = weigh_up(fit)
    for sentence in (*sentences.kinds_found(fit), *(check.sentences if check else ())):
        voice.say(sentence)
    for statement in fit.settings.statements:
        voice.say(f"It obeys: {statement}.")
    sound = (fit.quality is not None and fit.quality.evidence == "sound") or not fit.has_examples
    (voice.say if sound else voice.warn)(sentences.quality_verdict(fit))
    return fit


def _outcome(decisions: Decisions) -> str:
    results, classes = decisions.results, decisions.problem.classes
    counts = zip(np.bincount(results.assigned, minlength=len(classes)), classes, strict=True)
    shares = listed([f'{count:,} as "{name}"' for count, name in counts][::-1])
    alone = f" by the {sentences.subject(results.fit)} alone" if (decisions.decided != results.assigned).any() else ""
    rows = counted(len(results.problem), "row" if results.problem.period_column else "alternative")
    return f"Sorted {rows}{alone}: {shares}."


def _account_for_decisions(decisions: Decisions, voice: Voice, in_a_csv: bool) -> None:
    if decisions.periods or (decisions.decided != decisions.results.assigned).any():
        voice.say(decision_sentences.outcome(decisions))
    if in_a_csv and (which := decision_sentences.csv_columns(decisions)):
        voice.say(which)
    for sentence in decision_sentences.rules_and_limits(decisions):
        voice.say(sentence)
    for warning in decisions.warnings:
        voice.warn(warning)


def _show_outcomes(whole: Problem, results: Results, columns: Sequence[str], voice: Voice) -> None:
    for finding in outcome_tables(whole, results, columns):
        voice.say(f"{finding.title}, with 95% intervals. {finding.sentence}")
        titles = [title.lower() for title, _ in finding.table.columns[1:]]
        for label, *shares in finding.table.rows:
            voice.say(
                f"  {label}: {'; '.join(f'{title} {share}' for title, share in zip(titles, shares, strict=True))}"
            )


def _offer_knock_outs(problem: Problem, voice: Voice) -> None:
    for offer in offer_knock_outs(problem):
        rule, worst = offer.rule, problem.classes[0]
        value = plain_number(rule.value) if isinstance(rule.value, float) else rule.value
        option = f"--knock-out {shell_word(f'{rule.column} {rule.test} {value}')} {shell_word(worst)}"
        voice.say(f"{decision_sentences.offer(offer, problem)} [{option}]")


def _content(option: str, path: Path, project: Project, results: Results, given: Namespace) -> bytes:
    by = given.by or ()
    if option == "--save-project":
        from mcda_core.files.project_file import project_bytes

        return project_bytes(project)
    if option == "--report":
        from mcda_core.files.report import html_report

        return html_report(project, results, given.anonymous, by=by, profile_voters=given.profile_voters).encode()
    if path.suffix.lower() == ".xlsx":
        from mcda_core.files.workbook import results_workbook

        return results_workbook(project, results, given.anonymous, by=by)
    return results_csv(results)
