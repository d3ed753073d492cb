"""What to say of an order of the classes that nobody has stated.

scikit-learn's ensembles strip an ordered categorical of its order and number its labels alphabetically. Where the stack
does not show that, the examples may.
"""

import math
import warnings
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mcda_core import metrics
from mcda_core.engine.folds import can_be_fitted, sample_rows
from mcda_core.engine.procedure import one_thread, relearn
from mcda_core.engine.selection.orders import order_classes
from mcda_core.problem import Examples
from mcda_core.settings import Settings
from mcda_core.sorter import callers
from mcda_core.support.arrays import Floats, Integers

_MOST_ROWS = 1000
_CLEAR_GAIN = 3.0
"""In log likelihood, beyond what choosing the best of all orders gains by luck."""
_PLAIN = Settings(marginal="linear", sharpen=False)
_TAKEN = "The classes are taken to run from worst to best as"
_INSIDE_TOOLS = (
    "scikit-learn's ensembles and cross_val_predict sort the labels, even those of an ordered categorical, so pass "
    '`classes` from worst to best, with class_order="sorted".'
)


def notes_on_assumed_order(classes: NDArray[Any], examples: Examples) -> list[str]:
    """Of labels that are taken in sorted order. Inside a tool nobody reads the notes, so there it warns."""
    labels = classes.tolist()
    texts = labels if isinstance(labels[0], str) else []
    if callers.is_inside_a_tool() and (alphabetical := texts or callers.text_labels_of_the_tool()):
        return [_warned(f"{_TAKEN} {alphabetical}. {_INSIDE_TOOLS}")]
    if not texts and not callers.is_inside_a_tool():
        return []  # The user's own numbers have an order, and the check takes longer than a fit.
    if (better := _clearly_better_order(examples)) is None:
        return [f"{_TAKEN} {labels}; `classes` changes that."] if texts else []
    cure = _INSIDE_TOOLS if callers.is_inside_a_tool() else "Pass `classes` from worst to best."
    doubt = f"{_TAKEN} {labels}, but the examples fit far better as {classes[better].tolist()}."
    return [_warned(f"{doubt} Check `directions`. {cure}")]


def notes_on_column_order(classes: NDArray[Any], examples: Examples) -> list[str]:
    """Of a matrix that may have been laid out in sorted order, as `predict_proba` is."""
    labels = classes.tolist()
    if labels == sorted(labels) or _clearly_better_order(examples) is None:
        return []
    doubt = f"The columns of y are taken as {labels}, but the examples fit far better in another order."
    return [_warned(f"{doubt} Pass a table whose columns are named after the classes.")]


def _warned(note: str) -> str:
    warnings.warn(note, UserWarning, stacklevel=5)
    return note


def _clearly_better_order(examples: Examples) -> Integers | None:
    """The places of the classes that have examples, from worst to best, if that order explains them far better."""
    if not can_be_fitted(examples):
        return None
    sample = examples.take(sample_rows(examples, _MOST_ROWS, seed=0))
    held = np.flatnonzero(sample.credibilities.any(axis=0))
    # Boosting puts its weights on the very rows that go against the order, so every row counts once here.
    sample = replace(
        sample,
        credibilities=sample.credibilities[:, held],
        weights=np.ones(len(sample)),
        scorecard=None,
        open_ends=None,
    )
    with one_thread():
        order = _suggested_order(sample)
        if (np.diff(order) > 0).all() or not can_be_fitted(sample):
            return None
        gain = sample.n_alternatives * (_loss(sample) - _loss(sample.in_class_order(order)))
    return held[order] if gain > _CLEAR_GAIN + math.lgamma(len(held) + 1) else None


def _suggested_order(examples: Examples) -> Integers:
    """The stated directions tell which end is best. Without any, the ends stay as they are."""
    columns: list[Floats] = []
    level_counts, signs = [], []
    for scores, kind, guess in zip(examples.scores.T, examples.kinds, examples.fallback_directions, strict=True):
        columns.append(scores)
        level_counts.append(0 if kind.is_ordered else int(scores.max()) + 1)
        signs.append(0 if guess else kind.sign)
        if kind.is_ordered and not kind.sign:  # A best score in the middle shows in the distance from there.
            columns.append(np.abs(scores - np.median(scores)))
            level_counts.append(0)
            signs.append(-1)
    order = order_classes(
        np.column_stack(columns), level_counts, examples.credibilities, examples.alternatives, [signs]
    )
    return order if any(signs) or order[0] < order[-1] else order[::-1]


def _loss(examples: Examples) -> float:
    predicted = relearn(examples, _PLAIN).credibilities(examples.raw_scores)
    return metrics.log_loss(examples.credibilities, predicted, examples.shared_weights)
