"""What the workbook and the report say about a project, in plain sentences. They are text, never markup."""

import math
from dataclasses import replace

import numpy as np

from mcda_core.engine.priorities import GOALS, Adjustment
from mcda_core.engine.validation import Quality
from mcda_core.errors import InputError
from mcda_core.fit import Fit
from mcda_core.insight import scorecard_sentences
from mcda_core.insight.cautions import find_cautions
from mcda_core.insight.subtotals import subtotals
from mcda_core.insight.value_scale import ValueScale, gives_credibilities
from mcda_core.problem import Problem
from mcda_core.problem.credibilities import describe
from mcda_core.problem.groups import Alternatives
from mcda_core.problem.pooling import repeated_votes, rounds_on, without_names
from mcda_core.problem.reviews import SECOND_REVIEWS
from mcda_core.project import Project
from mcda_core.results import Results
from mcda_core.support.advice import advised
from mcda_core.support.phrases import counted, listed

HOW_IT_WORKS = (
    "Each score earns some value, and the values add up to a total from 0 (worst) to 1 (best). "
    "The total decides the class."
)
WEIGHT_MEANING = "A weight is the value gained by moving from the worst score among the examples to the best."
CURVE_MEANING = (
    "Each curve shows the value that a score earns. Where it is steep, a small change matters; where it is flat, "
    "it does not."
)
CREDIBILITY_MEANING = (
    "Credibility is how strongly the model backs each class for an alternative; the most credible class is assigned."
)
PRIORITY_MEASURES = (
    "Credibility error (CardPf) and rank error (OrdPf) compare a class's credibility, and its rank among the classes, "
    "with those given. Lower is better."
)
RELIABILITY_MEANING = (
    "Each dot is a group of unseen examples. On the dotted line, the credibility that the model stated for its class "
    "came true; below it, the model was too sure. The bars show what luck alone could do."
)
OUTDATED = "The examples or settings have changed since this model was learned. Learn it again before you rely on it."
_OUTDATED_SCORECARD = (
    "The scorecard, the examples or the settings have changed since this table was sorted. Sort it again before you "
    "rely on it."
)
_TEST_AGAIN = "Learn the model again for a fair one."

_VERDICTS = {
    "none": "So there is no evidence that the {} does better than guessing.",
    "weak": "The evidence is weak: more examples are needed to rule out luck.",
    "sound": "So the {} clearly does better than guessing.",
}
_FEW_EXAMPLES = 5
_MOST_CLASSES_NAMED = 5


def results_of(project: Project) -> Results:
    """The results to write about, or the reason why there are none."""
    if project.fit is None:
        raise InputError("There are no results yet. Learn a model first.")
    return Results(project.fit, project.problem) if project.results is None else project.results


def anonymised(project: Project) -> Project:
    """The reader's note on second reviews names their senders, so it goes too."""
    notes = tuple(note for note in project.notes if not note.startswith(SECOND_REVIEWS))
    return replace(project, problem=without_names(project.problem), notes=notes)


def range_words(fit: Fit) -> str:
    """What the curves span, to follow "beyond" or "outside"."""
    return "the examples' range" if fit.problem.stated_weights is None else "the scale"


def weight_meaning(fit: Fit) -> str:
    over_the_scale = "A weight is the value gained by moving from the worst end of the criterion's scale to its best."
    if fit.problem.stated_weights is not None:
        return over_the_scale
    if any(criterion.scale for criterion in fit.problem.criteria):
        return f"{over_the_scale} Where no scale is stated, the ends are those among the examples."
    return WEIGHT_MEANING


def outdated(fit: Fit) -> str:
    return OUTDATED if fit.problem.stated_weights is None else _OUTDATED_SCORECARD


def subject(fit: Fit) -> str:
    """What to call the model."""
    return "scorecard" if fit.is_scorecard else "model"


def class_meaning(fit: Fit) -> str:
    """How a value becomes a class."""
    if not fit.is_scorecard:
        return CREDIBILITY_MEANING
    said = ["A class begins at its cut-off, and a total exactly on it is in."]
    if points := ValueScale.of(fit).points:
        said.append(scorecard_sentences.points_meaning(points))
    if gives_credibilities(fit.model):
        said.append("Credibility is how strongly the examples back each class at a total.")
    else:
        said.append("Saying how sure a class is takes examples, so no such figure is given.")
    return " ".join(said)


def outcome(results: Results) -> str:
    """Where the alternatives that had no class landed; if there are none, where all did."""
    problem, fit = results.problem, results.fit
    rows_repeat = (fit.problem.examples.alternatives if fit.has_examples else Alternatives.named(problem.names)).repeat
    opening = (
        f"{scorecard_sentences.origin(fit)} sorted {counted(len(problem), 'row' if rows_repeat else 'alternative')}"
    )
    new = results.assigned[~problem.is_example]
    whole = len(new) in (0, len(problem))
    counts = np.bincount(results.assigned if whole else new, minlength=len(problem.classes))
    shares = [f'{count:,} in "{name}"' for count, name in zip(counts, problem.classes, strict=True) if count][::-1]
    if len(shares) > _MOST_CLASSES_NAMED:
        shares = [shares[0], shares[-1], f"{counts[counts > 0][1:-1].sum():,} in between"]
    if whole:
        return f"{opening}: {listed(shares)}." if shares else f"{opening}."
    return f"{opening}. Of the {len(new):,} that had no class, it put {listed(shares)}."


def leading_criteria(fit: Fit) -> str:
    """With groups, it speaks of those and of the criteria that are in none."""
    names = fit.problem.criterion_names
    if len(names) == 1:
        return f"{names[0]} is the only criterion."
    ranked = subtotals(fit.problem, fit.model.weights)
    if len(ranked) == 1:
        ranked = [
            replace(ranked[0], name=names[at], amount=fit.model.weights[at], is_group=False) for at in ranked[0].members
        ]
    if ranked[-1].amount > 0.9 * ranked[0].amount:
        n_groups = sum(each.is_group for each in ranked)
        what = "criteria" if not n_groups else "groups" if n_groups == len(ranked) else "groups and other criteria"
        return f"All {what} count about equally."
    leading = [each for each in ranked[:3] if each.amount >= 0.005]
    named = [f"{each.name} ({each.amount:.0%}{' together' if each.is_group else ''})" for each in leading]
    if len(leading) > 1 and leading[0].amount - leading[1].amount >= 0.01:
        return f"{named[0]} counts most, followed by {listed(named[1:])}."
    return f"{listed(named)} {'counts' if len(leading) == 1 else 'count'} most."


def kinds_found(fit: Fit) -> list[str]:
    """What the examples have shown about peaks and gaps."""
    found = []
    for index, (criterion, marginal) in enumerate(zip(fit.problem.criteria, fit.model.basis.marginals, strict=True)):
        if criterion.direction == "peak" and marginal.curve_size:
            found.append(f"{criterion.name} is best at about {criterion.show(marginal.top)}.")
        if marginal.own_gap:
            earned, weight = fit.model.marginal_value(index, np.array([np.nan]))[0], fit.model.weights[index]
            found.append(f"A gap on {criterion.name} has a value of its own: {earned:.2f} of at most {weight:.2f}.")
    return found


def quality_verdict(fit: Fit) -> str:
    quality = fit.quality
    if quality is None and fit.problem.stated_weights is not None:
        return scorecard_sentences.untested(fit)
    if quality is None:
        return "There are too few examples to test the model, so nobody knows yet how well it sorts."
    if quality.luck is None:
        verdict = "That test was made by an earlier release, and is too kind."
    elif counted_rows_as_alternatives(fit):
        verdict = "That test took the rows of one alternative for different alternatives, and is too kind."
    else:
        verdict = _VERDICTS[quality.evidence].format(subject(fit))
    unseen = quality.tested_words if quality.rows_repeat else "examples"
    tested = "the model, before priorities," if fit.adjustment and fit.adjustment.changed else f"the {subject(fit)}"
    found = (
        f"On {unseen} that it had not seen, {tested} chose the given class {accuracy_words(quality)}; "
        f"always guessing the commonest class gets {quality.baseline_accuracy:.0%}. {verdict}"
    )
    return advised(found, _TEST_AGAIN) if _is_too_kind(fit) else found


def trust(fit: Fit) -> str:
    """One sentence, for the page that is signed."""
    if (quality := fit.quality) is None:
        cause = "there are too few examples" if fit.has_examples else "there is no example"
        return f"Nobody knows yet how well the {subject(fit)} sorts, as {cause} to test it on."
    verdict = {
        "none": "which is no evidence that it beats guessing",
        "weak": "which is only weak evidence that it beats guessing",
        "sound": "which clearly beats guessing",
    }[quality.evidence]
    if _is_too_kind(fit):
        verdict = "but that test was an earlier release's and is too kind; guessing gets"
    tested = "the model, before priorities," if fit.adjustment and fit.adjustment.changed else f"the {subject(fit)}"
    return (
        f"On examples that it had not seen, {tested} chose the group's class {accuracy_words(quality)}, {verdict} "
        f"({quality.baseline_accuracy:.0%})."
    )


def _is_too_kind(fit: Fit) -> bool:
    return fit.quality is not None and (fit.quality.luck is None or counted_rows_as_alternatives(fit))


def counted_rows_as_alternatives(fit: Fit) -> bool:
    """Whether an earlier release tested this model row by row, although its examples' names repeat."""
    return fit.quality is not None and fit.quality.n_alternatives is None and fit.problem.examples.alternatives.repeat


def accuracy_words(quality: Quality) -> str:
    """Such as "80% of the time (likely 63% to 90%)"."""
    return "{:.0%} of the time (likely {:.0%} to {:.0%})".format(quality.accuracy, *quality.accuracy_range)


def testing_method(quality: Quality, fit: Fit | None = None) -> str:
    """With the `fit`, it is true of kept weights and open ranges too."""
    how = "with the same settings" if quality.luck is None else "down to the guessed directions and the settings"
    is_fixed = fit is not None and scorecard_sentences.is_untouched_by_examples(fit)
    if is_fixed:
        said = [f"The scorecard was tested on {quality.tested_words}, which had no part in its weights or cut-offs."]
    elif fit and fit.is_scorecard:
        said = [f"The scorecard was tested on {quality.tested_words}. None had a part in any cut-off that sorted it."]
    elif quality.rows_repeat:
        said = [
            f"The model was tested on {quality.tested_words}. Each row was sorted by a model that was learned without "
            f"any row of its alternative, {how}."
        ]
    else:
        each = f"Each of {counted(quality.n_examples, 'example')}"
        said = [f"{each} was sorted by a model that was learned without it, {how}."]
    if quality.n_deals > 1 and not is_fixed:
        said.append(
            f"So that luck does not decide, the test was run {quality.n_deals} times with the examples shuffled, and "
            "the figures are averages."
        )
    if fit and (n_ranges := int(np.count_nonzero(fit.problem.is_range & fit.problem.is_learned_from))):
        first = fit.problem.given(np.flatnonzero(fit.problem.is_range & fit.problem.is_learned_from)[:1])[0]
        said.append(
            f'The test leaves out {counted(n_ranges, "open range")}, such as "{first}": a range is too easy to hit.'
        )
    return " ".join(said)


def confusion_meaning(fit: Fit) -> str:
    by_votes = fit.quality is not None and fit.quality.luck is None and (fit.problem.weights != 1).any()
    unit = "once for each vote behind it" if by_votes else "once, in its most credible class"
    counting = f"An example counts {unit}."
    if fit.quality is not None and fit.quality.rows_repeat:
        counting = f"Here each row counts {unit}; in the accuracy, each alternative counts once."
    if fit.quality is not None and fit.quality.n_deals > 1 and not scorecard_sentences.is_untouched_by_examples(fit):
        counting += " The counts are averages too, so they can be fractions."
    return f"On the diagonal, the {subject(fit)} chose the class that was given. {counting}"


def priorities_outcome(results: Results) -> list[str]:
    """Sentences on what the priorities asked for and what they changed. Empty without priorities."""
    fit, adjustment = results.fit, results.fit.adjustment
    if adjustment is None:
        return []
    wish = adjustment.priorities
    asked = (
        f"The order of priority is {', then '.join(fit.problem.classes[index] for index in wish.order)}. "
        f'The goal was "{GOALS[wish.goal]}", at a price of at most {100 * wish.budget:g} points of accuracy.'
    )
    if not adjustment.changed:
        return [asked, adjustment.reason]
    effect = f"{priorities_gain(fit, adjustment)} {priorities_cost(adjustment)}"
    return [
        asked,
        effect,
        class_changes(results),
        f"That took {counted(len(adjustment.trace) - 1, 'step')}. {adjustment.reason}",
    ]


def priorities_gain(fit: Fit, adjustment: Adjustment) -> str:
    """What happened to the misses of the first class."""
    first, before, after = adjustment.priorities.order[0], adjustment.before, adjustment.after
    name = fit.problem.classes[first]
    if not after.confusion:
        return f"The share of {name} that is missed went from {before.misses[first]:.0%} to {after.misses[first]:.0%}."
    (old, old_size), (new, size) = before.missed(first), after.missed(first)
    if old_size != size:
        was = f"against {old:,} of {old_size:,} before"
    elif old != new:
        was = f"against {old:,} before"
    else:
        was = "as it did before"
    return f"The model misses {new:,} of {counted(size, 'example')} of {name}, {was}."


def priorities_cost(adjustment: Adjustment) -> str:
    """What happened to the accuracy, and on which examples both were measured."""
    before, after = adjustment.before, adjustment.after
    # Where some alternatives have more rows than others, counts of rows would not match the shares.
    if after.confusion and all(math.isclose(each.n_right, each.accuracy * each.n_examples) for each in (before, after)):
        was = (
            "as before"
            if before.n_right == after.n_right
            else f"against {before.n_right:,} ({before.accuracy:.0%}) before"
        )
        change = f"In all it gets {after.n_right:,} of {after.n_examples:,} right ({after.accuracy:.0%}), {was}."
    else:
        change = f"Overall accuracy went from {before.accuracy:.0%} to {after.accuracy:.0%}."
    if adjustment.held_out:
        return f"{change} Each example was sorted by a model that had not seen it."
    return f"{change} These are the examples that it learned from, so expect less on new alternatives."


def class_changes(results: Results) -> str:
    """How many of the table's alternatives the priorities have moved."""
    moves = results.assigned - results.fit.learned.assign(results.problem.scores)
    if not moves.any():
        return "No alternative in the table changes class."
    up, down = int((moves > 0).sum()), int((moves < 0).sum())
    moved = counted(up + down, "alternative changes", "alternatives change")
    return f"In the table, {moved} class: {up:,} up and {down:,} down."


def caveats(project: Project, results: Results) -> list[str]:
    """What a reader should know before acting, the gravest first."""
    fit = results.fit
    found = []
    is_unproven = fit.quality is None or fit.quality.evidence != "sound" or counted_rows_as_alternatives(fit)
    if is_unproven and not fit.is_scorecard:
        found.append("The examples do not yet show that this model is reliable. Treat its classes as suggestions.")
    found += [caution.text for caution in find_cautions(fit, project.problem)]
    found += scorecard_sentences.assumed_scales(fit)
    if thin := _thin_classes(fit):
        found.append(f"The cut-offs around {listed(thin)} are uncertain: few examples speak for them.")
    found += _row_caveats(results)
    if fit.is_scorecard:
        source = "The scorecard is only as sound as its weights and cut-offs."
    elif fit.learned.settings.prior == "stated":
        source = "The model follows the stated weights and the examples, including any bias in them."
    else:
        source = "The model imitates the examples, including any bias in them."
    found.append(
        f"{source} It knows only the criteria listed, and lets a good score on one make up for a poor score on another."
    )
    return found


def _thin_classes(fit: Fit) -> list[str]:
    """Those with few examples, unless no cut-off rests on examples."""
    if scorecard_sentences.is_untouched_by_examples(fit):
        return []
    totals = Alternatives.named(fit.problem.names).means(fit.problem.credibilities).sum(axis=0)
    return [name for name, total in zip(fit.problem.classes, totals, strict=True) if 0 < total < _FEW_EXAMPLES]


def gap_treatment(results: Results) -> str:
    """What the model does with the gaps in this table, criterion by criterion."""
    ways: dict[str, list[str]] = {}
    for index in np.flatnonzero(np.isnan(results.problem.scores).any(axis=0)).tolist():
        ways.setdefault(_gap_words(results.fit, index), []).append(results.problem.criteria[index].name)
    return " ".join(f"On {listed(names)}, a gap {way}." for way, names in ways.items())


def _gap_words(fit: Fit, index: int) -> str:
    is_ordered, worst = fit.problem.criteria[index].kind.is_ordered, fit.problem.examples.gap_policies[index] == "worst"
    if fit.model.basis.marginals[index].own_gap:
        return "earns a value of its own"
    if fit.is_scorecard:
        return f"counts as the {'worst end' if worst else 'middle'} of the scale"
    return f"counts as the examples' {'worst score' if worst else 'median score' if is_ordered else 'commonest level'}"


def _row_caveats(results: Results) -> list[str]:
    problem = results.problem
    ordered = np.array([criterion.kind.is_ordered for criterion in problem.criteria])
    # The cautions name those that a scorecard contradicts.
    disagreeing = results.disagrees & (not results.fit.is_scorecard)
    counts = {
        "Alternatives with missing scores: {}. {}": problem.has_gaps,
        "Alternatives in a category that no example has: {}. It earns the neutral value.": (
            results.outside & ~ordered
        ).any(axis=1),
        f"Alternatives with a score beyond {range_words(results.fit)}: {{}}. It counts as the nearest end.": (
            (results.outside & ordered).any(axis=1)
        ),
        "Examples that the model puts in another class than the one given: {}.": disagreeing,
        "Examples excluded from learning: {}.": problem.excluded & problem.is_example,
    }
    return [
        sentence.format(f"{rows.sum():,}", gap_treatment(results)) for sentence, rows in counts.items() if rows.any()
    ]


def rounds_of_votes(problem: Problem) -> list[str]:
    """A line for each alternative that was voted on more than once."""
    lines = []
    for row, rounds in repeated_votes(problem).items():
        sizes = (counted(len(votes), "vote") for votes in rounds_on(problem, row))
        said = (f"{describe(shares, problem.classes)} ({size})" for shares, size in zip(rounds, sizes, strict=True))
        lines.append(f"{problem.labels[row]}: {'; then '.join(said)}.")
    return lines
