"""How well a fit does on examples that it has not seen."""

from dataclasses import dataclass, replace
from typing import Literal, Self

import numpy as np

from mcda_core import metrics
from mcda_core.engine.folds import make_folds, sample_rows
from mcda_core.engine.optimum import Fitter
from mcda_core.engine.solvers.qp import Unsolvable
from mcda_core.problem import Examples
from mcda_core.settings import Settings
from mcda_core.support.arrays import Floats, freeze
from mcda_core.support.progress import Progress, silent

MOST_ROWS = 20_000
_ENOUGH_EXAMPLES = 30

Evidence = Literal["none", "weak", "sound"]


@dataclass(frozen=True, eq=False)
class Quality:
    """Measures over held-out predictions; rows count by their weights."""

    n_examples: int
    accuracy: float
    baseline_accuracy: float
    """That of always guessing the commonest class."""
    class_error: float
    log_loss: float
    accuracy_at: tuple[float, ...]
    """Accuracy@1, @2 and @3, as far as there are more classes than that."""
    kendall_tau: float
    credibility_error: float
    confusion: Floats
    """q × q: given class by assigned class."""

    def __post_init__(self) -> None:
        freeze(self, "confusion")

    @classmethod
    def of(cls, given: Floats, predicted: Floats, weights: Floats) -> Self:
        q = given.shape[1]
        guesses = (np.broadcast_to(guess, given.shape) for guess in np.eye(q))
        return cls(
            n_examples=len(given),
            accuracy=metrics.accuracy(given, predicted, weights),
            baseline_accuracy=max(metrics.accuracy(given, guess, weights) for guess in guesses),
            class_error=metrics.class_error(given, predicted, weights),
            log_loss=metrics.log_loss(given, predicted, weights),
            accuracy_at=tuple(metrics.accuracy_at(n, given, predicted, weights) for n in range(1, min(q, 4))),
            kendall_tau=metrics.kendall_tau(given, predicted, weights),
            credibility_error=float(metrics.card_pf(given, predicted, weights).mean()),
            confusion=metrics.confusion(given, predicted, weights),
        )

    @property
    def accuracy_range(self) -> tuple[float, float]:
        """Wilson's 95% interval."""
        n, z = self.n_examples, 1.96
        centre = self.accuracy + z**2 / (2 * n)
        reach = z * (self.accuracy * (1 - self.accuracy) / n + z**2 / (4 * n**2)) ** 0.5
        return (centre - reach) / (1 + z**2 / n), (centre + reach) / (1 + z**2 / n)

    @property
    def evidence(self) -> Evidence:
        """Whether the model beats guessing: not at all, possibly by luck or on few examples, or clearly."""
        if self.accuracy <= self.baseline_accuracy:
            return "none"
        clear = self.accuracy_range[0] > self.baseline_accuracy and self.n_examples >= _ENOUGH_EXAMPLES
        return "sound" if clear else "weak"


def cross_validate(examples: Examples, settings: Settings, progress: Progress = silent) -> Quality | None:
    """The quality of settings that leave nothing to choose. None if there are too few examples to tell."""
    examples = examples.take(sample_rows(examples, MOST_ROWS, settings.random_state))
    # The search used the folds of this seed, and so would flatter itself on them.
    folds = make_folds(examples, settings.random_state + 1)
    settings = replace(settings, solver="auto")
    rows, predictions = [], []
    for index, fold in enumerate(folds):
        progress(index / len(folds), "Testing on examples that were held back")
        try:
            model = Fitter(examples.take(fold.train), settings, rough=True).fit(settings)
        except Unsolvable:
            continue  # A statement needs a criterion that is constant without this fold's examples.
        rows.append(fold.test)
        predictions.append(model.credibilities(examples.scores[fold.test]))
    if not rows:
        return None
    tested = examples.take(np.concatenate(rows))
    return Quality.of(tested.credibilities, np.vstack(predictions), tested.weights)
