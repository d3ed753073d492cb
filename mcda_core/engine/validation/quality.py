"""How well a procedure does on examples that it has not seen."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, Self

import numpy as np

from mcda_core import metrics
from mcda_core.engine.validation.rounds import Round, tested_groups
from mcda_core.problem.groups import Alternatives, examples_in_words
from mcda_core.support.arrays import Floats, Integers, freeze

CLEARLY = 0.01
"""The chance of so many hits by luck, below which a model clearly beats guessing.

Rounds share most of their examples, so luck in one tends to be luck in all, and the true chance is about twice this.
"""
_MOST_GROUPS, _EXAMPLES_A_GROUP = 6, 10
_FEWEST_EXAMPLES_IN_RELEASE_1 = 30

Evidence = Literal["none", "weak", "sound"]


@dataclass(frozen=True)
class Reliability:
    """A group of tested examples whose assigned classes had about the same credibility."""

    n_examples: int
    """An alternative with several rows is one example here, with the mean over its rows."""
    stated: float
    """The mean credibility that the model gave to the class that it assigned."""
    observed: float
    """The mean credibility that the examples give to that class: for crisp ones, how often it was right."""


@dataclass(frozen=True, eq=False)
class Quality:
    """Measures over held-out predictions. Each example counts once, except in the log loss, which counts votes.

    The rows of one alternative count as one example between them. Only `n_examples` and `confusion` count rows.
    """

    n_examples: int
    accuracy: float
    baseline_accuracy: float
    """The accuracy of always guessing the commonest class."""
    class_error: float
    log_loss: float
    accuracy_at: tuple[float, ...]
    """Accuracy@1, @2 and @3, as far as there are more classes than that."""
    kendall_tau: float
    credibility_error: float
    confusion: Floats
    """q × q: given class by assigned class."""
    reliability: tuple[Reliability, ...] = ()
    """From the least sure group to the surest."""
    luck: float | None = None
    """The chance that guessing does this well. None in a model saved by release 1.0, whose test was too kind."""
    n_alternatives: int | None = None
    """How many alternatives the `n_examples` rows belong to. None if each row was taken as one."""

    def __post_init__(self) -> None:
        freeze(self, "confusion")

    @classmethod
    def of(cls, given: Floats, predicted: Floats, weights: Floats, groups: Integers | None = None) -> Self:
        alternatives = Alternatives.of(groups, len(given))
        q, shares = given.shape[1], alternatives.row_weights
        hits = alternatives.means(metrics.hits(given, predicted))
        commonest = alternatives.means(metrics.most_credible(given))
        guesses = commonest[:, commonest.sum(axis=0).argmax()]
        return cls(
            n_examples=len(given),
            accuracy=float(hits.mean()),
            baseline_accuracy=float(guesses.mean()),
            class_error=metrics.class_error(given, predicted, shares),
            log_loss=metrics.log_loss(given, predicted, weights * alternatives.shares),
            accuracy_at=tuple(metrics.accuracy_at(n, given, predicted, shares) for n in range(1, min(q, 4))),
            kendall_tau=metrics.kendall_tau(given, predicted, shares),
            credibility_error=float(metrics.card_pf(given, predicted, shares).mean()),
            confusion=metrics.confusion(given, predicted),
            reliability=_reliability(given, predicted, alternatives),
            luck=_luck(hits, guesses),
            n_alternatives=None if groups is None else len(alternatives),
        )

    @classmethod
    def over(cls, rounds: Sequence[Round]) -> Self | None:
        """The quality over the tested examples of all rounds. None if there are no rounds."""
        if not rounds:
            return None
        given = np.vstack([each.tested.credibilities for each in rounds])
        predicted = np.vstack([each.predictions() for each in rounds])
        return cls.of(given, predicted, np.concatenate([each.tested.weights for each in rounds]), tested_groups(rounds))

    @property
    def rows_repeat(self) -> bool:
        """Whether any alternative was tested with several rows."""
        return self.n_alternatives not in (None, self.n_examples)

    @property
    def tested_words(self) -> str:
        """Such as "24 examples", or "96 rows of 24 alternatives"."""
        return examples_in_words(self.n_examples, self.n_alternatives)

    @property
    def accuracy_range(self) -> tuple[float, float]:
        """Wilson's 95% interval."""
        return likely_range(self.accuracy, self.n_alternatives or self.n_examples)

    @property
    def evidence(self) -> Evidence:
        """Whether the model beats guessing: not at all, possibly by luck, or clearly."""
        if self.accuracy <= self.baseline_accuracy:
            return "none"
        if self.luck is None:
            clear = self.accuracy_range[0] > self.baseline_accuracy and self.n_examples >= _FEWEST_EXAMPLES_IN_RELEASE_1
            return "sound" if clear else "weak"
        return "sound" if self.luck < CLEARLY else "weak"


def likely_range(share: float, n: int) -> tuple[float, float]:
    """Wilson's 95% interval for a share of n."""
    z, share = 1.96, min(max(share, 0), 1)
    centre, reach = share + z**2 / (2 * n), z * (share * (1 - share) / n + z**2 / (4 * n**2)) ** 0.5
    return max((centre - reach) / (1 + z**2 / n), 0), min((centre + reach) / (1 + z**2 / n), 1)


def _luck(hits: Floats, guesses: Floats) -> float:
    """The exact one-sided binomial test of the hits, against the rate of always guessing the commonest class.

    Both hold, for each alternative, the share of its rows that are right. Shares scatter no more than whole hits do,
    and their sum is rounded down, so the test errs on the safe side.
    """
    n, rate, n_hits = len(hits), float(guesses.mean()), math.floor(hits.sum() + 1e-9)
    if rate == 1:
        return 1.0
    log_factorials, counts = np.append(0, np.cumsum(np.log(np.arange(1, n + 1)))), np.arange(n_hits, n + 1)
    ways = log_factorials[n] - log_factorials[counts] - log_factorials[n - counts]
    return min(float(np.exp(ways + counts * math.log(rate) + (n - counts) * math.log1p(-rate)).sum()), 1.0)


def _reliability(given: Floats, predicted: Floats, alternatives: Alternatives) -> tuple[Reliability, ...]:
    chosen = np.arange(len(given)), metrics.assigned_classes(predicted)
    stated, observed = alternatives.means(predicted[chosen]), alternatives.means(given[chosen])
    n_groups = min(max(len(alternatives) // _EXAMPLES_A_GROUP, 1), _MOST_GROUPS)
    groups = np.array_split(np.argsort(stated, kind="stable"), n_groups)
    return tuple(Reliability(len(rows), float(stated[rows].mean()), float(observed[rows].mean())) for rows in groups)
