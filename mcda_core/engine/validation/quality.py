"""How well a procedure does on examples that it has not seen."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from statistics import fmean
from typing import Any, Literal, Self

import numpy as np

from mcda_core import metrics
from mcda_core.engine.validation.rounds import Round, count_deals, tested_groups, validation_rounds
from mcda_core.problem import Examples
from mcda_core.problem.groups import Alternatives, examples_in_words
from mcda_core.settings import Settings
from mcda_core.support.arrays import Floats, Integers, freeze
from mcda_core.support.progress import Progress, part, silent

CLEARLY = 0.01
"""The chance of so many hits by luck, below which a model clearly beats guessing.

Rounds share most of their examples, so luck in one tends to be luck in all, and the true chance is about twice this.
"""
_AVERAGED = ("accuracy", "baseline_accuracy", "class_error", "log_loss", "kendall_tau", "credibility_error")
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

    n_deals: int = 1
    """How often the examples were dealt into folds. Every measure is the mean over the deals."""
    typical_deal: int = 0
    """The deal whose accuracy is nearest to that mean, for whatever can afford only one."""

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
            luck=_luck(float(hits.mean()), float(guesses.mean()), len(hits)),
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

    @classmethod
    def mean_of(cls, deals: Sequence[Self | None]) -> Self | None:
        """Over those deals that could test the most examples. None if none could test any."""
        most = max((each.n_examples for each in deals if each), default=0)
        whole = {place: each for place, each in enumerate(deals) if each and each.n_examples == most}
        if len(whole) < 2:
            return next((replace(each, typical_deal=place) for place, each in whole.items()), None)

        def mean(name: str) -> Any:
            return np.mean([getattr(each, name) for each in whole.values()], axis=0)

        first, accuracy = next(iter(whole.values())), float(mean("accuracy"))
        groups = zip(*(each.reliability for each in whole.values()), strict=False)
        return replace(
            first,
            **{name: mean(name).item() for name in _AVERAGED},
            accuracy_at=tuple(mean("accuracy_at").tolist()),
            confusion=mean("confusion"),
            reliability=tuple(
                Reliability(same[0].n_examples, fmean(one.stated for one in same), fmean(one.observed for one in same))
                for same in groups
            ),
            luck=_luck(accuracy, float(mean("baseline_accuracy")), first.n_alternatives or most),
            n_deals=len(whole),
            typical_deal=min(whole, key=lambda place: round(abs(whole[place].accuracy - accuracy), 9)),
        )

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
        if self.accuracy <= self.baseline_accuracy + 1e-12:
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


def measure_quality(examples: Examples, settings: Settings, progress: Progress = silent) -> Quality | None:
    """Cross-validate the whole procedure. None with too few examples."""
    count = count_deals(examples, settings)
    deals = (
        validation_rounds(examples, settings, part(progress, deal / count, (deal + 1) / count), deal)
        for deal in range(count)
    )
    return Quality.mean_of([Quality.over(rounds) for rounds in deals])


def _luck(accuracy: float, rate: float, n: int) -> float:
    """The exact one-sided binomial test on n alternatives, against the rate of always guessing the commonest class.

    An alternative may be right in only a share of its rows or deals. Shares scatter no more than whole hits do, and
    their sum is rounded down, so the test errs on the safe side.
    """
    n_hits = math.floor(accuracy * n + 1e-9)
    if rate >= 1:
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
