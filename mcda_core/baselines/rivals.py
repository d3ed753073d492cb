"""The rival methods by name, each with its settings chosen by cross-validation, as ours are."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from mcda_core import metrics
from mcda_core.baselines import utadis
from mcda_core.baselines.crisp_examples import CrispExamples
from mcda_core.baselines.equal_weights import fit_equal_weights
from mcda_core.baselines.recoding import monotone_basis
from mcda_core.baselines.regularised_pairwise import fit_regularised_pairwise
from mcda_core.baselines.threshold_model import ThresholdModel
from mcda_core.engine.folds import Fold, make_folds, sample_rows
from mcda_core.engine.selection.search import settle_kinds
from mcda_core.errors import InputError
from mcda_core.problem import Examples
from mcda_core.support.progress import Progress, silent

Rival = Literal["utadis", "utadis_1", "utadis_2", "utadis_3", "pairwise", "equal_weights"]
RIVALS: dict[Rival, str] = {
    "utadis": "UTADIS",
    "utadis_1": "UTADIS I",
    "utadis_2": "UTADIS II",
    "utadis_3": "UTADIS III",
    "pairwise": "Regularised pairwise",
    "equal_weights": "Equal weights",
}
INTEGER_RIVALS = ("utadis_2", "utadis_3")
TIME_LIMIT = 5.0
"""Seconds for one integer program."""
MOST_SEARCH_ROWS = 500

Choice = Mapping[str, float]


@dataclass(frozen=True)
class _Recipe:
    fit: Callable[..., ThresholdModel]
    candidates: Mapping[str, tuple[float, ...]]
    """The values to try for each setting. The first is the default, and wins a tie."""


_SEGMENTS = (1, 2, 3, 5, 8)
_MARGINS = (0.05, 0.005, 0.25)
_RECIPES: dict[Rival, _Recipe] = {
    "utadis": _Recipe(utadis.fit_utadis, {"segments": _SEGMENTS, "margin": _MARGINS}),
    "utadis_1": _Recipe(utadis.fit_utadis_1, {"segments": _SEGMENTS, "margin": _MARGINS, "reward": (0.001, 0.03)}),
    "utadis_2": _Recipe(utadis.fit_utadis_2, {"segments": _SEGMENTS, "margin": _MARGINS}),
    "utadis_3": _Recipe(utadis.fit_utadis_3, {"segments": _SEGMENTS, "margin": _MARGINS}),
    "pairwise": _Recipe(
        fit_regularised_pairwise,
        {"segments": _SEGMENTS, "margin": (0.25, 0.05, 0.75), "smoothing": (0.01, 1.0, 0.0001)},
    ),
    "equal_weights": _Recipe(fit_equal_weights, {"segments": (1,)}),
}


def fit_rival(
    rival: Rival, examples: Examples, choice: Choice | None = None, seconds: float = TIME_LIMIT, seed: int = 0
) -> ThresholdModel:
    """Fit a rival on piecewise-linear curves over equal segments. It sees each example's most credible class only.

    Parameters
    ----------
    rival : a key of `RIVALS`
    examples : such as `problem.examples`
    choice : its settings, as from `choose_for_rival`; by default they are chosen here, from these examples
    seconds : the time limit of UTADIS II and III; the model's notes say if it was hit
    seed : for the folds that choose the settings

    Returns
    -------
    A model with `assign`, `value`, `weights` and `thresholds`.
    """
    examples = with_peaks_found(examples)
    if choice is None:
        choice = choose_for_rival(rival, examples, seed)
    settings = dict(choice, seconds=seconds) if rival in INTEGER_RIVALS else dict(choice)
    basis = monotone_basis(examples, int(settings.pop("segments")))
    return _recipe(rival).fit(CrispExamples.of(examples, basis), **settings)


def choose_for_rival(rival: Rival, examples: Examples, seed: int = 0, progress: Progress = silent) -> Choice:
    """Improve one setting after another by cross-validated accuracy. With too few examples, the defaults."""
    candidates = _recipe(rival).candidates
    best = {name: values[0] for name, values in candidates.items()}
    examples = examples.take(sample_rows(examples, MOST_SEARCH_ROWS, seed))
    folds = make_folds(examples, seed)
    best_score = _score(rival, best, examples, folds)
    changes = [{name: value} for name, values in candidates.items() for value in values[1:]]
    for index, change in enumerate(changes):
        progress(index / len(changes), "Choosing the settings")
        if (score := _score(rival, best | change, examples, folds)) > best_score:
            best, best_score = best | change, score
    return best


def with_peaks_found(examples: Examples) -> Examples:
    """A rival cannot look for a peak, so it is told where Credisort finds it on the same examples."""
    return settle_kinds(examples) if "peak" in examples.directions else examples


def _recipe(rival: Rival) -> _Recipe:
    if rival not in _RECIPES:
        raise InputError(f"The method must be one of {', '.join(RIVALS)}; found {rival!r}.")
    return _RECIPES[rival]


def _score(rival: Rival, choice: Choice, examples: Examples, folds: list[Fold]) -> tuple[float, float]:
    """Held-out hits, and to settle a tie, how little the misses are off."""
    if rival in INTEGER_RIVALS:
        # Dozens of integer programs would take minutes, so the linear program that starts them stands in.
        rival, choice = "utadis_1", {**choice, "reward": 0}
    totals = np.zeros(2)
    for fold in folds:
        test = examples.take(fold.test)
        try:
            predicted = fit_rival(rival, examples.take(fold.train), choice).credibilities(test.raw_scores)
        except InputError:
            continue  # It earns nothing here. If the cause is in all the examples, the final fit says so.
        arguments = (test.credibilities, predicted, test.shared_weights)
        totals += test.shared_weights.sum() * np.array([metrics.accuracy(*arguments), -metrics.class_error(*arguments)])
    hits, closeness = totals.round(9)
    return hits, closeness
