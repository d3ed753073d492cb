"""How a new batch differs from the examples that the model came from, and how well that model did on it."""

import math
from statistics import NormalDist

import numpy as np

from mcda_core import metrics
from mcda_core.engine.validation.quality import likely_range
from mcda_core.engine.validation.rounds import capped
from mcda_core.fit import Fit
from mcda_core.insight.sentences import range_words
from mcda_core.problem import Criterion, Problem
from mcda_core.problem.groups import Alternatives
from mcda_core.project import Project
from mcda_core.results import Results
from mcda_core.support.arrays import Floats
from mcda_core.support.phrases import counted, listed, quoted

_FALSE_ALARMS = 0.05
"""The share of batches, drawn just like the examples, of which a difference would be claimed."""
_LEAST_SHIFT = 0.1
"""From one half, in the chance that a new score is above an example's. A long table shows trivial shifts too."""
_MOST_NAMED = 3


def round_sentences(project: Project) -> list[str]:
    """Nothing in a first round."""
    if not project.rounds:
        return []
    earlier, batch = project.rounds[-1], project.problem.of_this_round
    if not earlier.model.applies_to(batch):
        return [
            f"The criteria or the classes have changed since {quoted(earlier.name)}, "
            "so its model cannot be tried on this round."
        ]
    # A scorecard with no example holds the table as it was when it was applied, and rows may have joined since.
    table = earlier.project.problem.of_this_round
    known = table if not earlier.model.has_examples and earlier.model.applies_to(table) else None
    return [*batch_differences(earlier.model, batch, known), *filter(None, [old_model_record(earlier.model, batch)])]


def batch_differences(fit: Fit, batch: Problem, known: Problem | None = None) -> list[str]:
    """One sentence on the scores, and one more if rows lie beyond the scale or the examples' range.

    The batch is set against `known`, which by default is the model's own table.
    """
    known = fit.problem if known is None else known
    threshold = NormalDist().inv_cdf(1 - _FALSE_ALARMS / 2 / max(len(batch.criteria), 1))
    # Rows of one alternative are no separate evidence of a shift.
    old, new = (
        table.scores[np.unique(Alternatives.named(table.names).of_row, return_index=True)[1]]
        for table in (known, batch)
    )
    shifts = [_shift(criterion, old[:, at], new[:, at]) for at, criterion in enumerate(batch.criteria)]
    clear = [words for strength, words in sorted(shifts, reverse=True) if strength > threshold]
    if known.stated_weights is None:
        opening = f"Against the {counted(len(known), 'example')} that the model was learned from, this batch"
    else:
        earlier = counted(len(known), "earlier example" if known.is_example.all() else "earlier alternative")
        opening = f"Against the {earlier}, this batch"
    said = [f"{opening} has {listed(clear, _MOST_NAMED)}." if clear else f"{opening} differs clearly on no criterion."]
    outside = Results(fit, batch).outside
    if outside.any():
        mostly = batch.criteria[int(outside.sum(axis=0).argmax())].name
        said.append(
            f"For {outside.any(axis=1).sum():,} of its {len(batch):,}, a score lies beyond {range_words(fit)}, most "
            f"often on {mostly}."
        )
    return said


def _shift(criterion: Criterion, old: Floats, new: Floats) -> tuple[float, str]:
    """How clear the difference is, in standard errors, and the words for it."""
    old, new = old[~np.isnan(old)], new[~np.isnan(new)]
    if not len(old) or not len(new):
        return 0.0, ""
    if criterion.kind.is_ordered:
        strength = _rank_test(old, new)
        medians = [criterion.show(criterion.kind.typical(scores)) for scores in (new, old)]
        way = "higher" if strength > 0 else "lower"
        typically = f" (typically {medians[0]} against {medians[1]})" if medians[0] != medians[1] else ""
        return abs(strength), f"{way} scores on {criterion.name}{typically}"
    strengths = [_rank_test(old == level, new == level) for level in range(len(criterion.levels))]
    level = int(np.argmax(strengths))
    # The commonest of several levels is bound to stand out somewhat.
    chance = min(len(strengths) * math.erfc(strengths[level] / math.sqrt(2)) / 2, 1)
    strength = NormalDist().inv_cdf(1 - max(chance, 1e-15) / 2)
    shares = f"{(new == level).mean():.0%} against {(old == level).mean():.0%}"
    return strength, f"more with {criterion.levels[level]} for {criterion.name} ({shares})"


def _rank_test(old: np.ndarray, new: np.ndarray) -> float:
    """Mann and Whitney's z, with ties. Positive if the new values are higher, and 0 for a shift too small to matter."""
    _, which, counts = np.unique(np.append(old, new), return_inverse=True, return_counts=True)
    ranks = (np.cumsum(counts) - (counts - 1) / 2)[which]
    lead = ranks[len(old) :].mean() - ranks.mean()
    spread = math.sqrt(ranks.var() * len(old) / len(new) / (len(ranks) - 1))
    return float(lead / spread) if spread and abs(lead) / len(old) >= _LEAST_SHIFT else 0.0


def old_model_record(fit: Fit, batch: Problem) -> str:
    """Empty until the batch has examples of its own. Open ranges are too easy to hit, so they do not count."""
    tested = batch.take(batch.is_example & ~batch.excluded & ~batch.is_range)
    if not len(tested):
        return ""
    predicted = capped(Results(fit, tested).credibilities, tested.ceilings)
    hits = metrics.hits(tested.credibilities, predicted)
    low, high = likely_range(float(hits.mean()), len(set(tested.names)))
    named = " besides its open ranges" if batch.is_range.any() else ""
    stated = f" On the earlier examples its test gave {fit.quality.accuracy:.0%}." if fit.quality else ""
    return (
        f"This batch has {counted(len(tested), 'example')}{named}. The earlier model put {hits.sum():,} in the class "
        f"given ({hits.mean():.0%}, likely {low:.0%} to {high:.0%}).{stated}"
    )
