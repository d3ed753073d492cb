"""What to know before acting on a model. The app, the command, the workbook and the report all show this one list."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from mcda_core.engine.folds import FEWEST_EXAMPLES, can_be_fitted, sample_rows
from mcda_core.engine.procedure import learn_model, one_thread
from mcda_core.engine.selection.associations import standard_ranks, thinned, weighed
from mcda_core.engine.selection.directions import leanings
from mcda_core.errors import InputError
from mcda_core.fit import Fit
from mcda_core.insight.caution import Caution as Caution
from mcda_core.insight.caution import Cure as Cure
from mcda_core.insight.missing_codes import code_cautions, lies_far_out
from mcda_core.insight.scorecard_cautions import scorecard_cautions
from mcda_core.problem import Examples, Problem
from mcda_core.problem.groups import Alternatives
from mcda_core.support.advice import advised
from mcda_core.support.arrays import Integers
from mcda_core.support.phrases import listed, quoted

TWIN_CORRELATION = 0.95
_NOTABLE_WEIGHT = 0.1
_WEIGHT_LOST = 0.6
"""A weight rests on an example if it loses this share of itself without it."""
_MOST_REFITS, _MOST_REFIT_ROWS = 5, 2000
_SAID_WITH_A_CURE = re.compile(r'No example is in "|".*" repeats "', re.DOTALL)
"""The model's notes that are left out here, since `_classes` and `_twins` report those findings with a cure."""


def find_cautions(fit: Fit, problem: Problem) -> tuple[Caution, ...]:
    """Find what could make a model's results misleading.

    Parameters
    ----------
    fit : the model
    problem : the table as it is now, which the cures refer to

    Returns
    -------
    The cautions, the gravest first. Empty for a clean table.
    """
    fit.check_applies_to(problem)
    notes = [Caution("model", note) for note in fit.model.notes if not _SAID_WITH_A_CURE.match(note)]
    with one_thread():
        codes = list(code_cautions(problem))
        coded = {each.cure.index for each in codes if each.cure}
        about_criteria = [*_directions(problem, coded), *_outliers(fit, problem, coded), *_twins(fit, problem)]
    return (*notes, *codes, *scorecard_cautions(fit, problem), *about_criteria, *_classes(fit), *_unconfirmed(problem))


def _directions(problem: Problem, coded: set[int]) -> Iterator[Caution]:
    if problem.examples.n_alternatives < FEWEST_EXAMPLES:
        return
    found = leanings(problem.examples)
    for index, criterion in enumerate(problem.criteria):
        # A direction that the examples suggested is theirs to change, and is offered as a second thought.
        is_a_guess = criterion.suggested and (criterion.guessed or problem.stated_weights is None)
        if is_a_guess or not criterion.kind.sign or index in coded:
            continue
        stated = f"{quoted(criterion.name)} is set to {quoted(criterion.scale_words)}"
        if found.clearly_peaked(index):
            finding = f"{stated}, but the examples are best in the middle of its range."
            text = advised(finding, "Let it have a peak, or check them.")
            yield Caution("direction", text, Cure("Let it have a peak", "peak", index))
        elif found.links.contradict(index, criterion.kind.sign):
            text = advised(f"{stated}, but the examples run against that.", "Turn it round, or check the examples.")
            yield Caution("direction", text, Cure("Turn it round", "turn", index))


def _outliers(fit: Fit, problem: Problem, coded: set[int]) -> Iterator[Caution]:
    examples, weights = problem.examples, fit.learned.weights
    if (
        examples.n_alternatives < FEWEST_EXAMPLES
        or problem.evidence_key != fit.problem.evidence_key
        or fit.is_scorecard
    ):
        return
    suspects = [
        (index, row, outlying)
        for index in np.argsort(-weights, kind="stable").tolist()
        if weights[index] >= _NOTABLE_WEIGHT and not problem.criteria[index].levels and index not in coded
        for row in (int(examples.scores[:, index].argmin()), int(examples.scores[:, index].argmax()))
        if len(outlying := _outlying_rows(examples, index, row))
    ]
    for index, row, outlying in suspects[:_MOST_REFITS]:
        others = examples.take(np.setdiff1d(sample_rows(examples, _MOST_REFIT_ROWS, 0), outlying))
        try:
            without = (
                learn_model(others, replace(fit.settings, solver="auto"), rough=True) if can_be_fitted(others) else None
            )
        except InputError:
            continue
        if without and without.weights[index] < (1 - _WEIGHT_LOST) * weights[index]:
            place, criterion = int(np.flatnonzero(problem.is_learned_from)[row]), problem.criteria[index]
            found = (
                f"The weight of {quoted(criterion.name)} rests on one outlier: "
                f"{criterion.show(problem.scores[place, index])} for {quoted(problem.labels[place])}. "
            )
            if len(outlying) == 1:
                effect = f"It is {weights[index]:.0%} with that example, and {without.weights[index]:.0%} without."
                text = advised(found + effect, "Correct the score, or exclude the example.")
                yield Caution("outlier", text, Cure("Exclude the example", "exclude", place))
            else:
                effect = (
                    f"It is {weights[index]:.0%} with the {len(outlying):,} rows of that alternative that lie far out, "
                    f"and {without.weights[index]:.0%} without."
                )
                yield Caution("outlier", advised(found + effect, "Correct the scores, or exclude those rows."))


def _outlying_rows(examples: Examples, index: int, extreme: int) -> Integers:
    """The rows of the `extreme` row's alternative that lie far out on its side of all other alternatives' scores."""
    scores, owners = examples.scores[:, index], examples.alternatives.of_row
    own, others = np.flatnonzero(owners == owners[extreme]), scores[owners != owners[extreme]]
    ends = np.array([others.min(), others.max()])
    same_side = own[(scores[own] > ends[1]) == (scores[extreme] > ends[1])]
    return same_side[[lies_far_out(score, ends) for score in scores[same_side]]]


def _twins(fit: Fit, problem: Problem) -> Iterator[Caution]:
    # Where weights are stated, it is not the model that divides them.
    if len(Alternatives.named(fit.problem.names)) < FEWEST_EXAMPLES or fit.learned.settings.prior == "stated":
        return
    scales = np.array([at for at, criterion in enumerate(problem.criteria) if criterion.kind.is_ordered], dtype=int)
    rows = thinned(np.arange(len(problem)))
    alternatives = Alternatives.named(problem.names[row] for row in rows)
    ranks = weighed(standard_ranks(problem.scores[rows][:, scales], alternatives), alternatives)
    lengths = np.linalg.norm(ranks, axis=0) + 1e-12
    correlations, weights = ranks.T @ ranks / np.outer(lengths, lengths), fit.learned.weights[scales]
    pairs = np.argwhere(np.triu(np.abs(correlations) >= TWIN_CORRELATION, k=1)).tolist()
    named: set[int] = set()
    for pair in sorted(pairs, key=lambda pair: -weights[pair].sum()):
        heavier, lighter = sorted(pair, key=lambda at: -round(weights[at], 3))
        if weights[pair].sum() >= _NOTABLE_WEIGHT and lighter not in named:
            named.add(lighter)
            first, second = (quoted(problem.criteria[scales[at]].name) for at in (heavier, lighter))
            found = (
                f"{first} and {second} are nearly the same thing (correlation {correlations[heavier, lighter]:.2f}), "
                "so how the model divides their weight, and which way each runs, says little."
            )
            cure = Cure(f"Leave out {second}", "leave out", int(scales[lighter]))
            yield Caution("twins", advised(found, f"{cure.label}."), cure)


def _classes(fit: Fit) -> Iterator[Caution]:
    classes, (low, high), examples = fit.problem.classes, fit.model.bands.T, fit.problem.examples
    totals = examples.class_totals * examples.taught_classes
    # A class that begins at the very top of the scale has no width there, but is assigned.
    reached = (high > low) | (np.arange(len(classes)) == fit.model.class_of(np.ones(1))[0])
    reached[[rule.at_best for rule in fit.problem.knock_outs]] = True
    if fit.is_scorecard:
        if empty := listed(quoted(classes[index]) for index in np.flatnonzero(~reached)):
            found = f"No value earns {empty}, as the next class begins no higher."
            yield Caution("class", advised(found, "Move a cut-off."))
        return
    for is_empty in (True, False):
        if not (never := np.flatnonzero(~reached & ((totals == 0) == is_empty)).tolist()):
            continue
        names, first = listed(quoted(classes[index]) for index in never), never[0]
        neighbour = min((at for at in (first - 1, first + 1) if 0 <= at < len(classes)), key=lambda at: totals[at])
        cause = "no example is there" if is_empty else "at every value, another class is more credible"
        merging, cure = "", None
        if len(classes) > 2:
            merging = f", or merge {quoted(classes[first])} with {quoted(classes[neighbour])}"
            cure = Cure("Merge the two classes", "merge", min(first, neighbour))
        text = advised(f"The model never assigns {names}: {cause}.", f"Add examples that belong there{merging}.")
        yield Caution("class", text, cure)


def _unconfirmed(problem: Problem) -> Iterator[Caution]:
    if guesses := [f"{quoted(each.name)} ({each.scale_words})" for each in problem.criteria if each.suggested]:
        found = f"Which scores are best is only a suggestion for {listed(guesses, 6)}."
        text = advised(found, "Check that, and confirm it.")
        yield Caution("unconfirmed", text, Cure("Confirm all", "confirm"))
