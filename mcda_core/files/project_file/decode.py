"""From the records of a file to a project, refusing parts that do not fit together."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from mcda_core.engine.assignment import CalibratedRule, GammaRule
from mcda_core.engine.marginals import Basis, Marginal, MonotoneMarginal
from mcda_core.engine.model import ValueModel
from mcda_core.engine.priorities import Adjustment, Performance, Priorities, Step
from mcda_core.engine.validation import Quality
from mcda_core.errors import InputError
from mcda_core.files.project_file import schema
from mcda_core.fit import Fit
from mcda_core.problem import Ballot, Criterion, Problem
from mcda_core.project import Project, Snapshot
from mcda_core.settings import Settings
from mcda_core.statements import AtLeastAsImportant, Shape, Statement, WeightBound, criteria_in
from mcda_core.support.arrays import Floats

_MOST_CREDIBILITIES = 200_000_000
"""Rows without votes take no room in a file, so a small one could otherwise ask for any amount of memory."""


def decode_project(record: schema.ProjectRecord) -> Project:
    snapshots = (Snapshot(each.name, _fit(each.fit, f"snapshots.{at}.fit")) for at, each in enumerate(record.snapshots))
    return Project(
        name=record.name,
        problem=_table(record.table, "table"),
        settings=_settings(record.settings),
        fit=_fit(record.fit, "fit") if record.fit else None,
        snapshots=tuple(snapshots),
        notes=tuple(record.notes),
    )


def _require(holds: object, place: str, expected: str) -> None:
    if not holds:
        raise InputError(f"{place}: expected {expected}.")


def _matrix(rows: Sequence[Sequence[float | None]], shape: tuple[int, int], place: str) -> Floats:
    fits = len(rows) == shape[0] and all(len(row) == shape[1] for row in rows)
    _require(fits, place, f"{shape[0]} rows of {shape[1]} numbers")
    return np.array(rows, dtype=float).reshape(shape)


def _positions(positions: list[int], count: int, place: str) -> list[int]:
    sound = len(set(positions)) == len(positions) and max(positions, default=-1) < count
    _require(sound, place, f"distinct positions below {count}")
    return positions


def _table(record: schema.TableRecord, place: str) -> Problem:
    m, q = len(record.names), len(record.classes)
    _require(m * q * (1 + len(record.ballots)) <= _MOST_CREDIBILITIES, place, "fewer rows, classes or ballots")
    _require(len(record.weights) == m, f"{place}.weights", f"{m} numbers")

    def votes(given: schema.VotesRecord, part: str) -> Floats:
        credibilities = np.zeros((m, q))
        rows = _positions(given.rows, m, f"{place}.{part}.rows")
        credibilities[rows] = _matrix(given.credibilities, (len(rows), q), f"{place}.{part}.credibilities")
        return credibilities

    return Problem(
        names=tuple(record.names),
        criteria=tuple(
            Criterion(each.name, each.direction, each.unit, tuple(each.levels), each.suggested, each.changeable)
            for each in record.criteria
        ),
        scores=_matrix(record.scores, (m, len(record.criteria)), f"{place}.scores"),
        classes=tuple(record.classes),
        credibilities=votes(record.examples, "examples"),
        weights=np.array(record.weights),
        excluded=np.isin(np.arange(m), _positions(record.excluded, m, f"{place}.excluded")),
        missing=record.missing,
        ballots=tuple(
            Ballot(each.participant, votes(each.votes, f"ballots.{at}.votes"), each.weight)
            for at, each in enumerate(record.ballots)
        ),
    )


def _settings(record: schema.SettingsRecord) -> Settings:
    statements = tuple(_statement(each) for each in record.statements)
    return Settings(**record.model_dump(exclude={"statements"}), statements=statements)


def _statement(record: schema.StatementRecord) -> Statement:
    if isinstance(record, schema.BoundRecord):
        return WeightBound(record.criterion, record.at_least, record.at_most)
    if isinstance(record, schema.ComparisonRecord):
        return AtLeastAsImportant(record.criterion, record.other)
    return Shape(record.criterion, record.shape)


def _fit(record: schema.FitRecord, place: str) -> Fit:
    problem = _table(record.table, f"{place}.table")
    learnable = problem.criteria and len(problem.classes) >= 2 and problem.is_learned_from.sum() >= 2
    _require(learnable, f"{place}.table", "a criterion, two classes and two examples")
    return Fit(
        problem=problem,
        settings=_settings(record.settings),
        learned=_model(record.model, problem, f"{place}.model"),
        quality=_quality(record.quality, len(problem.classes), f"{place}.quality") if record.quality else None,
        adjustment=_adjustment(record.priorities, problem, f"{place}.priorities") if record.priorities else None,
    )


def _model(record: schema.ModelRecord, problem: Problem, place: str) -> ValueModel:
    _require(len(record.marginals) == len(problem.criteria), f"{place}.marginals", "one for each criterion")
    parts = enumerate(zip(record.marginals, problem.criteria, strict=True))
    basis = Basis(tuple(_marginal(each, criterion, f"{place}.marginals.{at}") for at, (each, criterion) in parts))
    coefficients = np.concatenate([each.coefficients for each in record.marginals])
    _require(abs(coefficients.sum() - 1) < schema.ROUNDING, f"{place}.marginals", "coefficients that add up to 1")
    settings = _settings(record.settings)
    is_chosen = settings.marginal in ("linear", "general") or (settings.marginal != "auto" and settings.segments)
    _require(is_chosen, f"{place}.settings", "the choices that were made")
    named = {name for statement in settings.statements for name in criteria_in(statement)}
    _require(named <= set(problem.criterion_names), f"{place}.settings.statements", "the table's own criteria")
    q, where = len(problem.classes), f"{place}.rule"
    rule = _gamma(record.rule, q, where) if record.rule.kind == "gamma" else _calibrated(record.rule, q, where)
    with np.errstate(all="ignore"):
        _require(np.isfinite(rule.credibilities(np.array([0.0, 1.0]))).all(), where, "numbers of a usable size")
    return ValueModel(basis, coefficients, rule, settings, record.objective, tuple(record.notes))


def _marginal(record: schema.MarginalRecord, criterion: Criterion, place: str) -> Marginal:
    knots = record.knots
    if record.worst == record.best:
        _require(not knots, f"{place}.knots", "none, as the criterion is constant")
    else:
        rising = len(knots) >= 2 and (knots[0], knots[-1]) == (0, 1) and all(a < b for a, b in pairwise(knots))
        _require(rising, f"{place}.knots", "numbers that rise from 0 to 1")
        agrees = (record.best > record.worst) == (criterion.kind.sign > 0)
        _require(agrees, place, "worst and best in the direction of the criterion")
    if criterion.levels:
        _require({record.worst, record.best} <= set(range(len(criterion.levels))), place, "levels as worst and best")
    marginal = MonotoneMarginal(record.worst, record.best, np.array(knots), record.degree, record.by_rank)
    _require(len(record.coefficients) == marginal.size, f"{place}.coefficients", f"{marginal.size} numbers")
    return marginal


def _calibrated(record: schema.CalibratedRecord, q: int, place: str) -> CalibratedRule:
    classes = _positions(record.classes, q, f"{place}.classes")
    _require(len(classes) >= 2 and classes == sorted(classes), f"{place}.classes", "two or more, worst first")
    intercepts = np.array(record.intercepts)
    ordered = len(intercepts) == len(classes) - 1 and (np.diff(intercepts) >= -schema.ROUNDING).all()
    _require(ordered, f"{place}.intercepts", f"{len(classes) - 1} numbers in rising order")
    spread = _matrix(record.spread, (len(classes), q), f"{place}.spread")
    _require(np.allclose(spread.sum(axis=1), 1, atol=schema.ROUNDING), f"{place}.spread", "rows that add up to 1")
    return CalibratedRule(record.scale, intercepts, spread, tuple(classes))


def _gamma(record: schema.GammaRecord, q: int, place: str) -> GammaRule:
    mass = _matrix(record.mass, (len(record.reference_values), q), f"{place}.mass")
    held = int(mass.any(axis=0).sum())
    _require(held >= 2, f"{place}.mass", "credibility in two classes or more")
    _require(len(record.shifts) == held - 1, f"{place}.shifts", f"{held - 1} numbers")
    return GammaRule(np.array(record.reference_values), mass, np.array(record.shifts), record.sharpness)


def _quality(record: schema.QualityRecord, q: int, place: str) -> Quality:
    return Quality(
        **record.model_dump(exclude={"accuracy_at", "confusion"}),
        accuracy_at=tuple(record.accuracy_at),
        confusion=_matrix(record.confusion, (q, q), f"{place}.confusion"),
    )


def _adjustment(record: schema.PrioritiesRecord, problem: Problem, place: str) -> Adjustment:
    q = len(problem.classes)
    trace = []
    for at, step in enumerate(record.trace):
        by_class = _matrix([step.misses, step.card_pf, step.ord_pf, step.measure], (4, q), f"{place}.trace.{at}")
        misses, card_pf, ord_pf, measure = map(tuple, by_class.tolist())
        trace.append(Step(Performance(step.accuracy, misses, card_pf, ord_pf), measure, step.complexity))
    priorities = Priorities(tuple(_positions(record.order, q, f"{place}.order")), record.goal, record.budget)
    return Adjustment(priorities, _model(record.model, problem, f"{place}.model"), tuple(trace), record.stop)
