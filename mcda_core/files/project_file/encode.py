"""From a project to the plain lists and dictionaries of its file."""

from collections.abc import Sized
from datetime import date
from typing import Any

import numpy as np

from mcda_core.engine.assignment import BandRule, CalibratedRule, Rule
from mcda_core.engine.model import ValueModel
from mcda_core.engine.priorities import Adjustment
from mcda_core.engine.validation import Quality
from mcda_core.files.project_file.columns import encode_column, encode_criterion
from mcda_core.files.project_file.marginals import encode_marginal
from mcda_core.files.project_file.schema import FORMAT, ROW_MARKS, VERSION
from mcda_core.fit import Fit
from mcda_core.problem import Problem
from mcda_core.problem.reviews import Reviews
from mcda_core.project import Project, Round
from mcda_core.settings import Settings
from mcda_core.support.arrays import Floats

Plain = dict[str, Any]

_MEASURES = ("accuracy", "misses", "card_pf", "ord_pf")


def encode_project(project: Project) -> Plain:
    return {
        "format": FORMAT,
        "version": VERSION,
        **_fields(project, "name", "notes"),
        "table": _table(project.problem),
        "settings": _settings(project.settings),
        "fit": _fit(project.fit) if project.fit else None,
        "snapshots": [{"name": snapshot.name, "fit": _fit(snapshot.fit)} for snapshot in project.snapshots],
        "rounds": [_round(each) for each in project.rounds],
    }


def _round(earlier: Round) -> Plain:
    return {
        **_fields(earlier, "name", "notes"),
        "table": _table(earlier.problem),
        "settings": _settings(earlier.settings),
        "fit": _fit(earlier.fit),
        "renamed_fit": None if earlier.model is earlier.fit else _fit(earlier.model),
    }


def _reviews(reviews: Reviews) -> Plain:
    return {
        **_fields(reviews, "heading", "reviewers", "by", "about"),
        "columns": [encode_column(each) for each in reviews.columns],
        "verdicts": _votes(reviews.verdicts),
        "superseded": np.flatnonzero(reviews.superseded),
        "set_aside": [{"review": at, "reason": reason} for at, reason in sorted(reviews.set_aside.items())],
    }


def _fields(owner: object, *names: str) -> Plain:
    """Fields are listed by name, so that a new attribute in the engine cannot slip into the format."""
    return {name: getattr(owner, name) for name in names}


def _unless_empty(**lists: Sized) -> Plain:
    """A project that does without these is then saved just as it was before they existed."""
    return {name: entries for name, entries in lists.items() if len(entries)}


def _numbers(owner: object, *names: str) -> Plain:
    """As floats, so that a 1 is written the same before and after reopening."""
    return {name: None if value is None else float(value) for name, value in _fields(owner, *names).items()}


def _table(problem: Problem) -> Plain:
    scores = problem.scores.tolist()
    for row, column in np.argwhere(np.isnan(problem.scores)).tolist():
        scores[row][column] = None
    return {
        "criteria": [encode_criterion(criterion) for criterion in problem.criteria],
        **_fields(problem, "classes", "order_guessed", "missing", "names"),
        "ids": None if np.array_equal(problem.ids, np.arange(len(problem))) else problem.ids,
        "scores": scores,
        "examples": _votes(problem.credibilities),
        "weights": problem.weights,
        **{name: np.flatnonzero(getattr(problem, name)) for name in ROW_MARKS},
        "former_names": _fields(problem.former_names, "alternatives", "people", "criteria"),
        "reviews": _reviews(problem.reviews) if problem.reviews else None,
        "ballots": [
            {
                "participant": ballot.participant,
                "weight": float(ballot.weight),
                "votes": _votes(ballot.credibilities),
                "earlier": [_votes(each) for each in ballot.earlier],
                **_unless_empty(abstained=np.flatnonzero(ballot.abstained), conflicts=np.flatnonzero(ballot.conflicts)),
            }
            for ballot in problem.ballots
        ],
        "others": [encode_column(each) for each in problem.others],
        "cut_offs": [_fields(each, "on", "assumed") | _numbers(each, "value") for each in problem.cut_offs],
        "group_weights": problem.group_weights,
        **_unless_empty(card_columns=problem.card_columns),
        "knock_outs": [
            {**_fields(each, "column", "test", "at_best"), "value": _tested(each.value)} for each in problem.knock_outs
        ],
        "limits": [_fields(each, "on", "of", "column") | _numbers(each, "most") for each in problem.limits],
        "overrides": [
            _fields(each, "row", "decision", "reason", "date", "replaced", "rescored") for each in problem.overrides
        ],
    }


def _tested(value: float | str | date) -> float | str | Plain:
    if isinstance(value, date):
        return {"date": value}
    return value if isinstance(value, str) else float(value)


def _votes(credibilities: Floats) -> Plain:
    rows = np.flatnonzero(credibilities.any(axis=1))
    return {"rows": rows, "credibilities": credibilities[rows]}


def _settings(settings: Settings) -> Plain:
    return {
        **_fields(settings, "marginal", "objective", "assignment", "solver", "knots", "random_state", "prior"),
        "keep_weights": bool(settings.keep_weights),
        **_numbers(settings, "c1", "c2"),
        "segments": None if settings.segments is None else int(settings.segments),
        "sharpen": None if settings.sharpen is None else bool(settings.sharpen),
        "statements": [statement.saved() for statement in settings.statements],
    }


def _fit(fit: Fit) -> Plain:
    return {
        "table": _table(fit.problem),
        "settings": _settings(fit.settings),
        "model": _model(fit.learned),
        "quality": _quality(fit.quality) if fit.quality else None,
        "priorities": _priorities(fit.adjustment) if fit.adjustment else None,
    }


def _model(model: ValueModel) -> Plain:
    return {
        "marginals": [
            encode_marginal(each, model.coefficients_of(at)) for at, each in enumerate(model.basis.marginals)
        ],
        "rule": _rule(model.rule),
        "settings": _settings(model.settings),
        **_fields(model, "objective", "notes"),
    }


def _rule(rule: Rule) -> Plain:
    if isinstance(rule, CalibratedRule):
        return {"kind": "calibrated", **_fields(rule, "scale", "intercepts", "spread", "classes")}
    if isinstance(rule, BandRule):
        return {"kind": "bands", **_fields(rule, "starts", "sharpness")}
    return {"kind": "gamma", **_fields(rule, "reference_values", "mass", "shifts", "sharpness")}


def _quality(quality: Quality) -> Plain:
    return {
        **_fields(quality, "n_examples", "accuracy", "baseline_accuracy", "class_error", "log_loss"),
        **_fields(quality, "accuracy_at", "kendall_tau", "credibility_error", "confusion", "luck", "n_alternatives"),
        **_fields(quality, "n_deals", "typical_deal"),
        "reliability": [_fields(group, "n_examples", "stated", "observed") for group in quality.reliability],
    }


def _priorities(adjustment: Adjustment) -> Plain:
    return {
        **_fields(adjustment.priorities, "order", "goal"),
        "budget": float(adjustment.priorities.budget),
        "model": _model(adjustment.model),
        "trace": [
            _fields(step.performance, *_MEASURES) | _fields(step, "measure", "complexity") for step in adjustment.trace
        ],
        "measured": adjustment.measured and [_fields(each, *_MEASURES, "confusion") for each in adjustment.measured],
        **_fields(adjustment, "stop", "held_out", "extent"),
    }
