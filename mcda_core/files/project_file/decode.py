"""From the records of a file to a project, refusing parts that do not fit together."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from mcda_core.engine.assignment import BandRule, CalibratedRule, GammaRule, Rule
from mcda_core.engine.marginals import Basis
from mcda_core.engine.model import ValueModel
from mcda_core.engine.priorities import Adjustment, Performance, Priorities, Step
from mcda_core.engine.validation import Quality, Reliability
from mcda_core.errors import InputError
from mcda_core.files.project_file import schema
from mcda_core.files.project_file.checks import require
from mcda_core.files.project_file.columns import decode_column, decode_criterion
from mcda_core.files.project_file.marginals import decode_marginal
from mcda_core.files.project_file.statements import decode_statement
from mcda_core.fit import Fit
from mcda_core.problem import Ballot, CutOff, KnockOut, Limit, Override, Problem
from mcda_core.problem.former_names import FormerNames
from mcda_core.problem.reviews import Reviews
from mcda_core.project import Project, Round, Snapshot
from mcda_core.settings import Settings
from mcda_core.support.arrays import Floats

_MOST_CREDIBILITIES = 200_000_000
"""Rows without votes take no room in a file, so a small one could otherwise ask for any amount of memory."""


def decode_project(record: schema.ProjectRecord) -> Project:
    for place in schema.unset_fields(record, record.version):
        raise InputError(f"{place}: Field required.")
    snapshots = (Snapshot(each.name, _fit(each.fit, f"snapshots.{at}.fit")) for at, each in enumerate(record.snapshots))
    return Project(
        name=record.name,
        problem=_table(record.table, "table"),
        settings=_settings(record.settings, "settings"),
        fit=_fit(record.fit, "fit") if record.fit else None,
        snapshots=tuple(snapshots),
        notes=tuple(record.notes),
        rounds=tuple(_round(each, f"rounds.{at}") for at, each in enumerate(record.rounds)),
    )


def _round(record: schema.RoundRecord, place: str) -> Round:
    problem, fit = _table(record.table, f"{place}.table"), _fit(record.fit, f"{place}.fit")
    require(fit.applies_to(problem), f"{place}.fit", "the criteria and classes of its table")
    model = _fit(record.renamed_fit, f"{place}.renamed_fit") if record.renamed_fit else fit
    return Round(record.name, problem, _settings(record.settings, f"{place}.settings"), fit, tuple(record.notes), model)


def _reviews(record: schema.ReviewsRecord, q: int, place: str) -> Reviews:
    k = len(record.by)
    require(k * q <= _MOST_CREDIBILITIES, place, "fewer reviews or classes")
    return Reviews(
        tuple(record.reviewers),
        np.array(record.by, dtype=int),
        np.array(record.about, dtype=int),
        tuple(decode_column(each, f"{place}.columns.{at}") for at, each in enumerate(record.columns)),
        _votes(record.verdicts, (k, q), f"{place}.verdicts"),
        _marks(record.superseded, k, f"{place}.superseded"),
        {each.review: each.reason for each in record.set_aside},
        record.heading,
    )


def _votes(given: schema.VotesRecord, shape: tuple[int, int], place: str) -> Floats:
    credibilities = np.zeros(shape)
    rows = _positions(given.rows, shape[0], f"{place}.rows")
    credibilities[rows] = _matrix(given.credibilities, (len(rows), shape[1]), f"{place}.credibilities")
    return credibilities


def _marks(positions: list[int], count: int, place: str) -> Any:
    return np.isin(np.arange(count), _positions(positions, count, place))


def can_be_held(problem: Problem) -> bool:
    """Votes are saved sparsely and opened in full, so a small file can ask for much memory."""
    return problem.credibilities.size * (1 + sum(len(each.rounds) for each in problem.ballots)) <= _MOST_CREDIBILITIES


def _matrix(rows: Sequence[Sequence[float | None]], shape: tuple[int, int], place: str) -> Floats:
    fits = len(rows) == shape[0] and all(len(row) == shape[1] for row in rows)
    require(fits, place, f"{shape[0]} rows of {shape[1]} numbers")
    return np.array(rows, dtype=float).reshape(shape)


def _positions(positions: list[int], count: int, place: str) -> list[int]:
    sound = len(set(positions)) == len(positions) and max(positions, default=-1) < count
    require(sound, place, f"distinct positions below {count}")
    return positions


def _table(record: schema.TableRecord, place: str) -> Problem:
    m, q = len(record.names), len(record.classes)
    n_rounds = sum(1 + len(each.earlier) for each in record.ballots)
    require(m * q * (1 + n_rounds) <= _MOST_CREDIBILITIES, place, "fewer rows, classes or ballots")
    require(len(record.weights) == m, f"{place}.weights", f"{m} numbers")
    require(record.ids is None or len(record.ids) == m, f"{place}.ids", f"{m} numbers")

    def votes(given: schema.VotesRecord, part: str) -> Floats:
        return _votes(given, (m, q), f"{place}.{part}")

    return Problem(
        names=tuple(record.names),
        criteria=tuple(decode_criterion(each, f"{place}.criteria.{at}") for at, each in enumerate(record.criteria)),
        scores=_matrix(record.scores, (m, len(record.criteria)), f"{place}.scores"),
        classes=tuple(record.classes),
        credibilities=votes(record.examples, "examples"),
        weights=np.array(record.weights),
        **{name: _marks(getattr(record, name), m, f"{place}.{name}") for name in schema.ROW_MARKS},
        former_names=FormerNames(**record.former_names.model_dump()) if record.former_names else FormerNames(),
        reviews=_reviews(record.reviews, q, f"{place}.reviews") if record.reviews else None,
        missing=record.missing,
        order_guessed=record.order_guessed,
        ids=np.arange(m) if record.ids is None else np.array(record.ids, dtype=np.int64),
        others=tuple(decode_column(each, f"{place}.others.{at}") for at, each in enumerate(record.others)),
        knock_outs=tuple(map(_knock_out, record.knock_outs)),
        cut_offs=tuple(CutOff(**each.model_dump()) for each in record.cut_offs),
        group_weights=record.group_weights,
        card_columns=tuple(record.card_columns),
        limits=tuple(Limit(**each.model_dump()) for each in record.limits),
        overrides=tuple(Override(**each.model_dump()) for each in record.overrides),
        ballots=tuple(
            Ballot(
                each.participant,
                votes(each.votes, f"ballots.{at}.votes"),
                each.weight,
                earlier=tuple(votes(given, f"ballots.{at}.earlier") for given in each.earlier),
                abstained=_marks(each.abstained, m, f"{place}.ballots.{at}.abstained"),
                conflicts=_marks(each.conflicts, m, f"{place}.ballots.{at}.conflicts"),
            )
            for at, each in enumerate(record.ballots)
        ),
    )


def _knock_out(record: schema.KnockOutRecord) -> KnockOut:
    value = record.value.date if isinstance(record.value, schema.DateRecord) else record.value
    return KnockOut(record.column, record.test, value, record.at_best)


def _settings(record: schema.SettingsRecord, place: str) -> Settings:
    statements = (decode_statement(each, f"{place}.statements.{at}") for at, each in enumerate(record.statements))
    return Settings(**record.model_dump(exclude={"statements"}), statements=tuple(statements))


def _fit(record: schema.FitRecord, place: str) -> Fit:
    problem = _table(record.table, f"{place}.table")
    has_evidence = problem.stated_weights is not None or problem.is_learned_from.sum() >= 2
    expected = "a criterion, two classes and two examples or stated weights"
    require(problem.criteria and len(problem.classes) >= 2 and has_evidence, f"{place}.table", expected)
    return Fit(
        problem=problem,
        settings=_fitting(_settings(record.settings, f"{place}.settings"), problem, f"{place}.settings"),
        learned=_model(record.model, problem, f"{place}.model"),
        quality=_quality(record.quality, len(problem.classes), f"{place}.quality") if record.quality else None,
        adjustment=_adjustment(record.priorities, problem, f"{place}.priorities") if record.priorities else None,
    )


def _model(record: schema.ModelRecord, problem: Problem, place: str) -> ValueModel:
    require(len(record.marginals) == len(problem.criteria), f"{place}.marginals", "one for each criterion")
    parts = enumerate(zip(record.marginals, problem.criteria, problem.gap_fillers.tolist(), strict=True))
    basis = Basis(tuple(decode_marginal(*each, f"{place}.marginals.{at}") for at, each in parts))
    coefficients = np.concatenate([each.coefficients for each in record.marginals])
    require(
        abs(basis.weights(coefficients).sum() - 1) < schema.ROUNDING, f"{place}.marginals", "weights that add up to 1"
    )
    settings = _fitting(_settings(record.settings, f"{place}.settings"), problem, f"{place}.settings")
    # A model that was saved before there were centres had none.
    settings = replace(settings, prior="none") if settings.prior == "auto" else settings
    is_chosen = settings.marginal in ("linear", "general") or (settings.marginal != "auto" and settings.segments)
    require(is_chosen, f"{place}.settings", "the choices that were made")
    where = f"{place}.rule"
    rule = _rule(record.rule, len(problem.classes), where)
    with np.errstate(all="ignore"):
        require(np.isfinite(rule.credibilities(np.array([0.0, 1.0]))).all(), where, "numbers of a usable size")
    return ValueModel(basis, coefficients, rule, settings, record.objective, tuple(record.notes))


def _fitting(settings: Settings, problem: Problem, place: str) -> Settings:
    """The settings of a model, whose statements must speak of its own table."""
    named = {name for statement in settings.statements for name in statement.criteria}
    sizes = {len(each.scores) for statement in settings.statements for each in statement.alternatives}
    is_sound = named <= set(problem.criterion_names) and sizes <= {len(problem.criteria)}
    require(is_sound, f"{place}.statements", "the table's own criteria")
    return settings


def _rule(record: schema.CalibratedRecord | schema.GammaRecord | schema.BandsRecord, q: int, place: str) -> Rule:
    if record.kind == "bands":
        is_sound = len(record.starts) == q - 1 and record.starts == sorted(record.starts)
        require(is_sound, f"{place}.starts", f"{q - 1} numbers in rising order")
        return BandRule(np.array(record.starts), record.sharpness)
    return _gamma(record, q, place) if record.kind == "gamma" else _calibrated(record, q, place)


def _calibrated(record: schema.CalibratedRecord, q: int, place: str) -> CalibratedRule:
    classes = _positions(record.classes, q, f"{place}.classes")
    require(len(classes) >= 2 and classes == sorted(classes), f"{place}.classes", "two or more, worst first")
    intercepts = np.array(record.intercepts)
    ordered = len(intercepts) == len(classes) - 1 and (np.diff(intercepts) >= -schema.ROUNDING).all()
    require(ordered, f"{place}.intercepts", f"{len(classes) - 1} numbers in rising order")
    spread = _matrix(record.spread, (len(classes), q), f"{place}.spread")
    require(np.allclose(spread.sum(axis=1), 1, atol=schema.ROUNDING), f"{place}.spread", "rows that add up to 1")
    return CalibratedRule(record.scale, intercepts, spread, tuple(classes))


def _gamma(record: schema.GammaRecord, q: int, place: str) -> GammaRule:
    mass = _matrix(record.mass, (len(record.reference_values), q), f"{place}.mass")
    held = int(mass.any(axis=0).sum())
    require(held >= 2, f"{place}.mass", "credibility in two classes or more")
    require(len(record.shifts) == held - 1, f"{place}.shifts", f"{held - 1} numbers")
    return GammaRule(np.array(record.reference_values), mass, np.array(record.shifts), record.sharpness)


def _quality(record: schema.QualityRecord, q: int, place: str) -> Quality:
    return Quality(
        **record.model_dump(exclude={"accuracy_at", "confusion", "reliability"}),
        reliability=tuple(Reliability(**group.model_dump()) for group in record.reliability),
        accuracy_at=tuple(record.accuracy_at),
        confusion=_matrix(record.confusion, (q, q), f"{place}.confusion"),
    )


def _adjustment(record: schema.PrioritiesRecord, problem: Problem, place: str) -> Adjustment:
    q = len(problem.classes)

    def performance(given: schema.MeasuresRecord, where: str) -> Performance:
        misses, card_pf, ord_pf = map(
            tuple, _matrix([given.misses, given.card_pf, given.ord_pf], (3, q), where).tolist()
        )
        return Performance(given.accuracy, misses, card_pf, ord_pf)

    def step(given: schema.StepRecord, where: str) -> Step:
        return Step(
            performance(given, where), tuple(_matrix([given.measure], (1, q), where)[0].tolist()), given.complexity
        )

    def counted(given: schema.PerformanceRecord, where: str) -> Performance:
        confusion = _matrix(given.confusion, (q, q), f"{where}.confusion").astype(int)
        return replace(performance(given, where), confusion=tuple(map(tuple, confusion.tolist())))

    ends = record.measured
    return Adjustment(
        priorities=Priorities(tuple(_positions(record.order, q, f"{place}.order")), record.goal, record.budget),
        model=_model(record.model, problem, f"{place}.model"),
        trace=tuple(step(each, f"{place}.trace.{at}") for at, each in enumerate(record.trace)),
        stop=record.stop,
        measured=ends and (counted(ends[0], f"{place}.measured.0"), counted(ends[1], f"{place}.measured.1")),
        held_out=record.held_out,
        extent=record.extent,
    )
