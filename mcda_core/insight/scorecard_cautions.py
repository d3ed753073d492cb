"""What to know before acting on stated weights."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from mcda_core.engine.scorecard import check_scorecard, scorecard_model
from mcda_core.errors import InputError
from mcda_core.fit import Fit
from mcda_core.insight.caution import Caution, Cure
from mcda_core.insight.scorecard_sentences import has_stated_weights
from mcda_core.insight.stated_weights import contradicted_examples, weigh_up
from mcda_core.insight.statement_effect import moves_in_words
from mcda_core.problem import Problem
from mcda_core.results import Results
from mcda_core.support.advice import advised
from mcda_core.support.phrases import counted, listed, quoted

_LEAST_COVERED = 0.5
"""The share of an assumed scale that the scores must still span. Less is left once a wild score has been corrected."""
_MOST_NAMED = 6
_FEWEST_TO_SPREAD = 5
_LEAST_SHIFT = 0.005


def scorecard_cautions(fit: Fit, problem: Problem) -> Iterator[Caution]:
    if fit.problem.stated_weights is None:
        return
    yield from _against_examples(fit, problem)
    yield from _unweighted(fit)
    yield from _scales(problem)
    yield from _equal_sizes(fit)
    yield from _all_in_one_class(fit, problem)


def _against_examples(fit: Fit, problem: Problem) -> Iterator[Caution]:
    if fit.is_scorecard:
        if len(rows := contradicted_examples(Results(fit, problem))):
            names = listed((problem.labels[row] for row in rows), _MOST_NAMED)
            found = f"The scorecard contradicts {counted(len(rows), 'example')}: {names}."
            yield Caution("scorecard", advised(found, "Check those, or the weights."))
    elif fit.learned.settings.prior == "stated":
        if (check := weigh_up(fit)) and check.clear_differences:
            sentences = " ".join(check.clear_differences[:_MOST_NAMED])
            yield Caution("scorecard", f"The examples have pulled the model away from your weights. {sentences}")
        yield from _moved_by_a_few(fit, problem)
    elif fit.settings.objective == "consistency" or fit.settings.prior != "auto":
        text = "With these settings the model is learned from the examples alone, so the stated weights play no part."
        yield Caution("scorecard", text)
    else:
        check = weigh_up(fit)
        sentences = " ".join(check.largest_differences[:_MOST_NAMED]) if check else ""
        found = f"The examples clearly contradict the stated weights, so the model follows the examples. {sentences}"
        yield Caution("scorecard", advised(found, "Check the examples, or keep the weights if they are binding."))


def _moved_by_a_few(fit: Fit, problem: Problem) -> Iterator[Caution]:
    """Until there are examples enough for a test, say what they have done to the scorecard's own classes."""
    examples, scores = fit.problem.examples, problem.of_this_round.scores
    if fit.quality is not None:
        return
    try:
        check_scorecard(bare := examples.as_a_scorecard_sees_them(), fit.settings)
    except InputError:
        return
    if moved := int(np.count_nonzero(scorecard_model(bare, fit.settings).assign(scores) != fit.model.assign(scores))):
        found = (
            f"With {examples.alternatives.words}, the model puts {counted(moved, 'alternative')} in another class "
            "than your scorecard does."
        )
        yield Caution("scorecard", advised(found, "If the scorecard is binding, keep its weights."))


def _unweighted(fit: Fit) -> Iterator[Caution]:
    table = fit.problem
    assert table.stated_weights is not None
    rows = list(zip(table.criteria, table.stated_weights, fit.learned.basis.marginals, strict=True))
    if names := [quoted(each.name) for each, share, _ in rows if each.weight is None and not share]:
        effect = "for nothing" if fit.is_scorecard else "for nothing until examples speak for it"
        found = f"No weight is stated for {listed(names)}, so that counts {effect}."
        yield Caution("scorecard", advised(found, "State one, even if it is 0."))
    if not fit.is_scorecard:
        return
    if names := [quoted(each.name) for each, share, marginal in rows if share and not marginal.size]:
        found = f"Every score earns the same on {listed(names)}, so its weight went to the others."
        yield Caution("scorecard", advised(found, "State its scale."))
    elif not has_stated_weights(fit):
        yield Caution("scorecard", f"To meet the statements, weights have moved: {_shifts(fit)}.{_who_moved(fit)}")


def _shifts(fit: Fit) -> str:
    """Those that show in whole percentages, or if there are none, in as many decimals as it takes."""
    names, said, now = fit.problem.criterion_names, fit.problem.stated_weights, fit.model.weights
    assert said is not None
    moves = np.abs(now - said)
    digits = next((each for each in range(4) if moves.max() >= _LEAST_SHIFT / 10**each), 4)
    moved = np.flatnonzero(moves >= _LEAST_SHIFT / 10**digits)
    return listed((f"{names[at]} from {said[at]:.{digits}%} to {now[at]:.{digits}%}" for at in moved), _MOST_NAMED)


def _who_moved(fit: Fit) -> str:
    table = fit.problem.of_this_round
    as_stated = replace(fit.settings, statements=tuple(each for each in fit.settings.statements if each.curve))
    before, after = (
        scorecard_model(fit.problem.examples, as_stated).assign(table.scores),
        fit.model.assign(table.scores),
    )
    if not len(rows := np.flatnonzero(before != after)):
        return ""
    return f" That takes {moves_in_words(table, rows, before, after, _MOST_NAMED)}."


def _scales(problem: Problem) -> Iterator[Caution]:
    weights = problem.stated_weights
    for index, (criterion, column) in enumerate(zip(problem.criteria, problem.scores.T, strict=True)):
        scale, known = criterion.scale, column[~np.isnan(column)]
        if scale is None or weights is None or not weights[index] or not len(known):
            continue
        low, high = float(known.min()), float(known.max())
        found = (
            f"The {'assumed ' if scale.assumed else ''}scale of {quoted(criterion.name)} is "
            f"{criterion.show(scale.low)} to {criterion.show(scale.high)}, but its scores run from "
            f"{criterion.show(low)} to {criterion.show(high)}."
        )
        cure = Cure("Use that range", "rescale", index) if scale.assumed and low < high else None
        if low < scale.low or high > scale.high:
            found += " A score beyond the scale counts as its nearest end."
            yield Caution("scale", advised(found, "Correct the scores, or state the scale."), cure)
        elif (
            cure
            and not problem.earlier.any()
            and high / 2 - low / 2 < _LEAST_COVERED * (scale.high / 2 - scale.low / 2)
        ):
            found += " So it counts for less than its weight suggests."
            yield Caution("scale", advised(found, "State the scale."), cure)


def _all_in_one_class(fit: Fit, problem: Problem) -> Iterator[Caution]:
    """As when cut-offs were given in points, or as shares of 1, and taken for percentages."""
    stated = [each for each in fit.problem.cut_offs if not each.assumed]
    assigned = fit.model.assign(problem.of_this_round.scores)
    if not stated or len(assigned) < _FEWEST_TO_SPREAD or np.ptp(assigned):
        return
    starts = listed(f"{quoted(problem.classes[each.on])} at {100 * each.value:.4g}%" for each in stated)
    hint = "Check the cut-offs."
    if (scale := fit.problem.shared_scale) and scale[0] <= (points := 100 * stated[-1].value) <= scale[1]:
        share = 100 * (points - scale[0]) / (scale[1] - scale[0])
        hint = f"If {points:.4g} points were meant, that is {share:.4g}%." if abs(share - points) > 1 else hint
    found = (
        f"Every alternative is in {quoted(problem.classes[assigned[0]])}. Classes begin at these shares of the value "
        f"scale: {starts}."
    )
    yield Caution("cut-offs", advised(found, hint))


def _equal_sizes(fit: Fit) -> Iterator[Caution]:
    problem = fit.problem
    stated = {each.on for each in problem.cut_offs if not each.assumed}
    if (open_ones := [on for on in range(1, len(problem.classes)) if on not in stated]) and not (
        problem.examples.taught_classes.all()
    ):
        names = listed(quoted(problem.classes[on]) for on in reversed(open_ones))
        when = " in the table as it first stood" if any(each.assumed for each in problem.cut_offs) else ""
        how = "set to make classes of equal size" if not fit.has_examples else "taken partly from classes of equal size"
        found = (
            f"No cut-off is stated for {names}, so it was {how}{when}. A class then says only how an alternative "
            "ranks among the others."
        )
        yield Caution("cut-offs", advised(found, "State where each class begins."))
