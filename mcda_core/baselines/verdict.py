"""What a comparison means for someone who has to choose."""

from dataclasses import dataclass

from mcda_core.baselines.comparison import Comparison, Entry
from mcda_core.baselines.methods import Variant, automatic
from mcda_core.engine.validation.quality import CLEARLY
from mcda_core.settings import Settings

_INDEPENDENT_TRIES = 3
"""The methods agree on most examples, so all of them together have the luck of about this many."""


@dataclass(frozen=True)
class Verdict:
    headline: str
    explanation: str
    advised: Variant | None = None
    """A variant that is worth switching to."""


def verdict(comparison: Comparison, present: Settings) -> Verdict:
    """Advise a change of settings only if the present ones trail by more than chance explains."""
    if not comparison.readable:
        return Verdict("No method could be tested on this table.", "The reasons are listed below.")
    best = comparison.readable[0]
    # The best of many methods has had many chances, so it needs that much better odds.
    if best.quality.evidence != "sound" or (best.quality.luck or 0) > CLEARLY / _INDEPENDENT_TRIES:
        return Verdict(
            "No method with curves does clearly better than guessing, so this comparison cannot choose one.",
            f"The highest score is {_accuracy(best)}; always guessing the commonest class scores "
            f"{best.quality.baseline_accuracy:.0%}. Add examples, and check which end of each criterion is best.",
        )
    in_use = comparison.entry_for(comparison.variant_for(present))
    if in_use is None:
        return Verdict(
            f"“{best.method.name}” scores highest: it gets {_accuracy(best)} of unseen examples right.",
            "Your present settings have no result in this comparison.",
        )
    ahead = [entry for entry in comparison.readable if comparison.clearly_beats(entry, in_use)]
    if not ahead:
        return _keep_settings(comparison, in_use)
    for entry in ahead:
        if isinstance(entry.method, Variant):
            explanation = f"That lead is more than noise. {_how_many_behind(comparison)}"
            return Verdict(f"Switch to “{entry.method.name}”: {_against(entry, in_use)}", explanation, entry.method)
    if ahead[0] is comparison.scorecard:
        return Verdict(
            f"Your own scorecard does clearly better here: {_against(ahead[0], in_use)}",
            "To use it as it stands, keep your weights on the Model page.",
        )
    return _behind_a_rival(comparison, ahead[0], in_use)


def cost_of_curves(comparison: Comparison, present: Settings) -> str:
    """What the yardstick says of the present settings. Empty if either has no result."""
    free, in_use = comparison.yardstick, comparison.entry_for(comparison.variant_for(present))
    if free is None or in_use is None:
        return ""
    opening = f"Gradient boosting lets criteria interact, but has no curves to read. It gets {_accuracy(free)} right"
    points = round(100 * free.quality.accuracy) - round(100 * in_use.quality.accuracy)
    if comparison.clearly_beats(free, in_use):
        return f"{opening}, so a readable model costs about {points} points on this table."
    if points > 0:
        return f"{opening}, which is within noise of yours: a readable model costs nothing that shows on this table."
    return f"{opening}, so a readable model costs nothing on this table."


def what_learning_adds(comparison: Comparison, present: Settings) -> str:
    """The stated scorecard beside the model that starts from it. Empty if either has no result."""
    stated = comparison.scorecard
    learned = comparison.entry_for(comparison.variant_for(automatic(present) if present.keep_weights else present))
    if stated is None or learned is None:
        return ""
    opening = (
        f"Your scorecard gets {_accuracy(stated)} of the examples right, and the learned model {_accuracy(learned)}"
    )
    if comparison.clearly_beats(learned, stated):
        return f"{opening}. So learning clearly adds something."
    if comparison.clearly_beats(stated, learned):
        return f"{opening}. So your scorecard is clearly the better one, and is worth keeping as it is."
    return f"{opening}. That is within noise, so these examples do not show that learning adds anything."


def standing(comparison: Comparison, entry: Entry) -> str:
    if entry is comparison.yardstick:
        return "Yardstick"
    best = comparison.readable[0]
    if entry.quality.accuracy >= best.quality.accuracy - 1e-9:
        return "Highest"
    return "Clearly behind" if comparison.clearly_beats(best, entry) else "Within noise"


def _keep_settings(comparison: Comparison, in_use: Entry) -> Verdict:
    best = comparison.readable[0]
    leader = (
        "No method with curves scores higher."
        if standing(comparison, in_use) == "Highest"
        else f"“{best.method.name}” scores {_accuracy(best)}, but that lead is within noise."
    )
    return Verdict(
        f"Keep your settings: they get {_accuracy(in_use)} of unseen examples right, and no method with curves does "
        "clearly better.",
        f"{leader} {_how_many_behind(comparison)}",
    )


def _behind_a_rival(comparison: Comparison, rival: Entry, in_use: Entry) -> Verdict:
    for entry in comparison.entries:
        keeps_up = entry.quality.accuracy > in_use.quality.accuracy and not comparison.clearly_beats(rival, entry)
        if isinstance(entry.method, Variant) and keeps_up:
            return Verdict(
                f"Try “{entry.method.name}”: {_against(entry, in_use)}",
                f"That lead could be noise. But your settings are clearly behind the rival method {rival.method.name} "
                f"({_accuracy(rival)}), and this variant is not.",
                entry.method,
            )
    return Verdict(
        f"The rival method {rival.method.name} does clearly better here: {_against(rival, in_use)}",
        "It gives no credibilities, so it cannot be adopted. No variant of Credisort is clearly ahead of yours.",
    )


def _against(entry: Entry, in_use: Entry) -> str:
    return (
        f"it gets {_accuracy(entry)} of unseen examples right, against {_accuracy(in_use)} with your present settings."
    )


def _how_many_behind(comparison: Comparison) -> str:
    behind = sum(standing(comparison, entry) == "Clearly behind" for entry in comparison.entries)
    if not behind:
        return "No method is clearly behind."
    return f"{behind} of the {len(comparison.readable)} methods {'is' if behind == 1 else 'are'} clearly behind."


def _accuracy(entry: Entry) -> str:
    return f"{entry.quality.accuracy:.0%}"
