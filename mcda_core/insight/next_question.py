"""Which alternative to discuss next: the one whose class would settle the most about all the others."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from mcda_core.engine.folds import can_be_fitted, sample_rows
from mcda_core.engine.procedure import one_thread
from mcda_core.engine.selection.search import settle_kinds
from mcda_core.errors import InputError
from mcda_core.insight.posterior import Posterior, approximate_posterior
from mcda_core.problem import Problem
from mcda_core.problem.groups import Alternatives
from mcda_core.problem.subject import applied_to
from mcda_core.statements import Statement
from mcda_core.support.arrays import Floats, Integers

_MOST_ROWS = 2000
_MOST_CANDIDATES = 10_000
_BLOCK_ROWS = 1000
_OUTLIER_DISCOUNT = 0.4
_RIDGE = 0.05


@dataclass(frozen=True)
class Question:
    row: int
    information: float
    """The share of the doubt about the table's classes that its answer should remove; less for an outlier."""


def next_questions(problem: Problem, statements: Sequence[Statement] = ()) -> tuple[Question, ...]:
    """The alternatives without an assignment, the most informative first. This needs no model and no example.

    Those that a knock-out sends to the worst class are left out. Those with gaps come last,
    as their answer would be put down to scores that are only stand-ins. Where an alternative has several rows, the
    second to be assigned is worth half as much, the third a third, and so on.

    Parameters
    ----------
    problem : a table with its classes named
    statements : those that the model will have to obey

    Returns
    -------
    A row and its expected information for each such alternative.
    """
    if len(problem.classes) < 2:
        raise InputError("The table has fewer than two classes. Name the classes first.")
    candidates = _evenly(np.flatnonzero(~problem.is_example & (problem.ceilings > 0)), _MOST_CANDIDATES)
    if not len(candidates):
        return ()
    # Before the first examples, only the whole table can say what a typical score is.
    everything = replace(
        problem.with_assignment(np.arange(len(problem)), 1 / len(problem.classes)), missing="median", knock_outs=()
    )
    whole = everything.with_exclusion(np.arange(len(problem)), False).examples
    if (whole.scores == whole.scores[0]).all():
        return tuple(Question(int(row), 0.0) for row in candidates)
    if "peak" in whole.directions and can_be_fitted(problem.examples):
        # Until the examples show it, a peak is taken to lie at the median.
        whole = replace(whole, directions=settle_kinds(problem.examples).directions)
    examples = problem.examples.take(sample_rows(problem.examples, _MOST_ROWS, seed=0))
    extremes = np.union1d(whole.scores.argmin(axis=0), whole.scores.argmax(axis=0))
    table = whole.take(np.union1d(_evenly(np.arange(len(whole)), _MOST_ROWS), extremes))
    with one_thread():
        posterior = approximate_posterior(table, examples, applied_to(problem, statements))
        information = _doubt_removed(posterior, whole.scores[candidates], table.scores)
        on_scales = [kind.is_ordered for kind in whole.kinds]
        information *= _typicality(whole.scores[candidates][:, on_scales], table.scores[:, on_scales])
    if whole.alternatives.repeat:
        information /= 1 + _rows_answered_before(problem, whole.alternatives, candidates, information)
    order = _best_first(problem, candidates, information)
    return tuple(Question(int(candidates[index]), float(information[index])) for index in order)


def _best_first(problem: Problem, candidates: Integers, information: Floats) -> Integers:
    return np.asarray(np.lexsort((-information.round(12), problem.has_gaps[candidates])))


def _rows_answered_before(
    problem: Problem, alternatives: Alternatives, candidates: Integers, information: Floats
) -> Integers:
    """For each candidate, how many rows of its alternative are learned from already, or would be asked about first."""
    learned, order = np.flatnonzero(problem.is_learned_from), _best_first(problem, candidates, information)
    before = np.empty(len(candidates), dtype=int)
    before[order] = alternatives.places_within(np.append(learned, candidates[order]))[len(learned) :]
    return before


def _doubt_removed(posterior: Posterior, candidates: Floats, table: Floats) -> Floats:
    """Doubt is the variance of the table's margins, each counted by how near it lies to zero: tr(AΣ).

    An answer adds JᵀJ to the precision, so by Woodbury's identity doubt falls by tr((I + JΣJᵀ)⁻¹ JΣAΣJᵀ).
    """
    targets = posterior.information_rows(table).reshape(-1, len(posterior.mean))
    at_stake = targets.T @ targets
    removed = []
    for start in range(0, len(candidates), _BLOCK_ROWS):
        rows = posterior.information_rows(candidates[start : start + _BLOCK_ROWS])
        reach = rows @ posterior.covariance
        noise = np.eye(rows.shape[1]) + reach @ rows.mT
        removed.append(np.linalg.trace(np.linalg.solve(noise, reach @ at_stake @ reach.mT)))
    return np.asarray(np.concatenate(removed) / np.sum(at_stake * posterior.covariance))


def _typicality(candidates: Floats, table: Floats) -> Floats:
    """1 up to the table's usual Mahalanobis distance from its centre, and falling beyond.

    Odd alternatives promise the most, but only if the model is exactly right. On real tables they mislead it.
    """
    low, spans = table.min(axis=0), np.ptp(table, axis=0)
    if not spans.any():
        return np.ones(len(candidates))
    own, known = ((scores - low)[:, spans > 0] / spans[spans > 0] for scores in (candidates, table))
    own, known = ((scores - known.mean(axis=0)) / known.std(axis=0) for scores in (own, known))
    correlations = known.T @ known / len(known) + _RIDGE * np.eye(known.shape[1])
    distances = (np.linalg.solve(correlations, own.T).T * own).mean(axis=1)
    return np.asarray(np.exp(-_OUTLIER_DISCOUNT * np.maximum(distances - 1, 0)))


def _evenly(rows: Integers, most: int) -> Integers:
    return rows if len(rows) <= most else rows[np.linspace(0, len(rows) - 1, most).astype(int)]
