"""The small tables that the workbook and the report both show, free of either one's formatting."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from mcda_core.decision import Decisions
from mcda_core.engine.priorities import Adjustment
from mcda_core.engine.validation import Quality
from mcda_core.files.score_columns import Content
from mcda_core.fit import Fit
from mcda_core.insight.scorecard_sentences import cut_off_sources, has_stated_weights
from mcda_core.insight.sentences import subject
from mcda_core.insight.subtotals import Subtotal, outline
from mcda_core.insight.value_scale import ValueScale, class_starts
from mcda_core.problem import MISSING_POLICIES, Criterion

Display = Literal["text", "class", "count", "number", "decimal", "percent"]
Indent = Literal["", "subtotal", "member"]

_CURVES = {
    "linear": "straight lines",
    "piecewise": "straight pieces",
    "spline": "smooth curves",
    "general": "a bend at each observed score",
}
_OBJECTIVES = {
    "likelihood": "make the given credibilities as likely as possible",
    "consistency": "keep better classes above worse ones, and each class close together",
}
_PRIORS = {
    "stated": "the stated weights, which the examples then move",
    "equal": "equal weights, which the examples then move",
    "none": "none: the examples alone give the weights",
}
_RULES = {
    "calibrated": "credibilities are fitted to those of the examples",
    "gamma": "the class that clashes least with the examples wins",
}


@dataclass(frozen=True)
class Summary:
    columns: Sequence[tuple[str, Display]]
    """A header and a kind for each. Text may stand in for a number in any column."""
    rows: Sequence[Sequence[Content]]
    indents: Sequence[Indent] = ()
    """For each row, if the table is an outline: whether it is a group's own, or stands under one."""

    def indent(self, row: int) -> Indent:
        return self.indents[row] if self.indents else ""


@dataclass(frozen=True)
class Finding:
    title: str
    sentence: str
    table: Summary


def indents(lines: Sequence[Subtotal]) -> list[Indent]:
    return ["subtotal" if line.is_group else "member" if line.within else "" for line in lines]


def shown(cell: Content, kind: Display) -> str:
    """A cell as text, for a page."""
    if cell is None or isinstance(cell, str):
        return cell or ""
    return format(cell, {"count": ",.0f", "decimal": ".3f", "percent": ".1%"}.get(kind, "g"))


def class_table(decisions: Decisions) -> Summary:
    """The best class first."""
    results = decisions.results
    fit, problem, scale = results.fit, results.problem, ValueScale.of(results.fit)
    starts, is_reached = class_starts(fit.model).tolist(), np.diff([0, *fit.model.thresholds.clip(max=2), 2]) > 0
    members = [results.assigned == index for index in range(len(problem.classes))]

    def if_reached(cells: Sequence[Content]) -> list[Content]:
        return [cell if reached else "never" for cell, reached in zip(cells, is_reached, strict=True)]

    columns: dict[tuple[str, Display], Sequence[Content]] = {("Class (best first)", "class"): problem.classes}
    if scale.points:
        columns["From these points", "number"] = if_reached(
            [float(f"{each:.5g}") for each in scale.numbers(np.array(starts))]
        )
    columns["From a value of", "decimal"] = if_reached(starts)
    if fit.is_scorecard:
        columns["Cut-off from", "number"] = cut_off_sources(fit)
    elif fit.problem.stated_weights is not None and (
        stated := {each.on: each.value for each in fit.problem.cut_offs if not each.assumed}
    ):
        columns["Stated cut-off", "decimal"] = [stated.get(index) for index in range(len(starts))]
    decided = np.bincount(decisions.decided, minlength=len(members))
    differs = (decisions.decided != results.assigned).any()
    own = f"By the {subject(fit)} alone" if differs else "Alternatives"
    columns[own, "count"] = [int(rows.sum()) for rows in members]
    if fit.has_examples:
        columns["Of these, newly sorted", "count"] = [int((rows & ~problem.is_example).sum()) for rows in members]
    if differs:
        columns["In the decisions", "count"] = decided.tolist()
    return Summary(list(columns), list(zip(*columns.values(), strict=True))[::-1])


def weight_table(fit: Fit) -> Summary:
    """The heaviest group or criterion first."""
    problem, stated = fit.problem, fit.problem.stated_weights
    lines = outline(problem.criterion_names, problem.groups, fit.model.weights)
    columns: list[tuple[str, Display]] = [("Criterion", "text"), ("Weight", "percent")]
    rows: list[list[Content]] = [[line.name, line.amount] for line in lines]
    if stated is not None and not has_stated_weights(fit):
        columns.append(("Stated", "percent"))
        rows = [[*row, line.of(stated)] for row, line in zip(rows, lines, strict=True)]
    for row, line in zip(rows, lines, strict=True):
        criterion = problem.criteria[line.members[0]]
        ends = map(criterion.show, fit.model.extremes(line.members[0]))
        row += [None] * 3 if line.is_group else [*ends, scale_words(criterion)]
    return Summary([*columns, ("Worst score", "text"), ("Best score", "text"), ("Scale", "text")], rows, indents(lines))


def scale_words(criterion: Criterion) -> str:
    return (
        f"{criterion.scale_words}; ends assumed"
        if criterion.scale and criterion.scale.assumed
        else criterion.scale_words
    )


def quality_table(quality: Quality) -> Summary:
    low, high = quality.accuracy_range
    overlaps: list[list[Content]] = [
        [f"Accuracy@{n}", share, f"The overlap with the {n} most credible classes given. 1 is best."]
        for n, share in enumerate(quality.accuracy_at[1:], 2)
    ]
    meaning = f"The share put in the given class; likely range {low:.0%} to {high:.0%}."
    if quality.rows_repeat:
        meaning += f" Tested on {quality.tested_words}, with each alternative counted once."
    rows: list[list[Content]] = [
        ["Accuracy", quality.accuracy, meaning],
        ["Accuracy of guessing", quality.baseline_accuracy, "The same for always guessing the commonest class."],
        ["Class error", quality.class_error, "How many classes off, on average. 0 is best."],
        ["Credibility error", quality.credibility_error, "The mean gap to the given credibilities. 0 is best."],
        *overlaps,
        ["Kendall's tau", quality.kendall_tau, "Agreement on the order of the classes by credibility. 1 is best."],
        ["Log loss", quality.log_loss, "How surprising the given classes were to the model. Lower is better."],
    ]
    return Summary([("Measure", "text"), ("Result", "decimal"), ("Meaning", "text")], rows)


def confusion_table(quality: Quality, classes: Sequence[str]) -> Summary:
    assigned: list[tuple[str, Display]] = [(f"Assigned {name}", "number") for name in classes]
    rows = [[name, *counts] for name, counts in zip(classes, quality.confusion.round(1).tolist(), strict=True)]
    return Summary([("Given class", "class"), *assigned], rows)


def priority_table(adjustment: Adjustment, classes: Sequence[str]) -> Summary:
    order, ends = adjustment.priorities.order, (adjustment.before, adjustment.after)
    rows: list[list[Content]] = [
        [classes[index], min(place, len(order)) + 1, *(each.missed_words(index) for each in ends)]
        for place, index in enumerate(adjustment.priorities.ranking(len(classes)))
    ]
    return Summary(
        [("Class", "class"), ("Priority", "count"), ("Missed before", "count"), ("Missed after", "count")], rows
    )


def priority_details(adjustment: Adjustment, classes: Sequence[str]) -> Summary:
    before, after = adjustment.before, adjustment.after
    columns: list[tuple[str, Display]] = [("Class", "class")]
    columns += [
        (f"{name} {when}", "decimal") for name in ("Credibility error", "Rank error") for when in ("before", "after")
    ]
    rows: list[list[Content]] = [
        [classes[index], before.card_pf[index], after.card_pf[index], before.ord_pf[index], after.ord_pf[index]]
        for index in adjustment.priorities.ranking(len(classes))
    ]
    return Summary(columns, rows)


def reliability_table(quality: Quality) -> Summary:
    rows = [[group.n_examples, group.stated, group.observed] for group in quality.reliability]
    unseen = "Unseen alternatives" if quality.rows_repeat else "Unseen examples"
    return Summary([(unseen, "count"), ("Credibility stated", "percent"), ("Observed", "percent")], rows)


def trace_table(adjustment: Adjustment, classes: Sequence[str]) -> Summary:
    goal, order = adjustment.priorities.goal, adjustment.priorities.order
    measure = {"misses": "Missed", "credibility": "Credibility error", "consistency": "Consistency"}[goal]
    columns: list[tuple[str, Display]] = [
        ("Step", "count"),
        ("Accuracy", "percent"),
        ("Complexity (start: 1)", "decimal"),
    ]
    columns += [(f"{measure}: {classes[index]}", "percent" if goal == "misses" else "decimal") for index in order]
    rows = [
        [number, step.performance.accuracy, step.complexity, *(step.measure[index] for index in order)]
        for number, step in enumerate(adjustment.trace)
    ]
    return Summary(columns, rows)


def settings_table(fit: Fit) -> Summary:
    """The settings that played a part in this fit, and whether each was fixed or chosen automatically."""
    columns: list[tuple[str, Display]] = [("Setting", "text"), ("In force", "text"), ("Choice", "text")]
    return Summary(columns, _scorecard_settings(fit) if fit.is_scorecard else _learning_settings(fit))


def _scorecard_settings(fit: Fit) -> list[list[str]]:
    is_kept = fit.settings.keep_weights
    is_shaped = fit.learned.settings.marginal != "linear" or any(each.marks for each in fit.settings.statements)
    weights = "as stated" if has_stated_weights(fit) else "the nearest to those stated that meet the statements"
    weights = f"kept {weights}, whatever examples say" if is_kept else f"{weights}, until examples move them"
    gap = "worst end" if fit.problem.missing == "worst" else "middle"
    return [
        ["Weights", weights, "fixed" if is_kept else "automatic"],
        [
            "Shape of the curves",
            "straight lines" + (", except where a statement bends them" if is_shaped else ""),
            "fixed",
        ],
        ["Assignment rule", "each class begins at its cut-off", "fixed"],
        ["Missing scores", f"a gap counts as the {gap} of its scale", "fixed"],
    ]


def _learning_settings(fit: Fit) -> list[list[str]]:
    used, asked = fit.learned.settings, fit.settings
    centre, prior = "the stated" if used.prior == "stated" else "equal", _PRIORS.get(used.prior, "")
    if fit.problem.stated_weights is not None and used.prior != "stated":
        prior += "; the stated weights were set aside"
    curved, likelihood = used.marginal != "linear", used.objective == "likelihood"
    shown = [
        ("prior", "Starting point", prior, used.prior != "auto"),
        ("marginal", "Shape of the curves", f"{used.marginal}: {_CURVES[used.marginal]}", True),
        ("segments", "Pieces in each curve", str(used.segments), used.marginal in ("piecewise", "spline")),
        ("knots", "Spacing of the pieces", used.knots, curved),
        ("objective", "Objective", f"{used.objective}: {_OBJECTIVES[used.objective]}", True),
        ("assignment", "Assignment rule", f"{used.rule}: {_RULES[used.rule]}", True),
        ("c1", f"Pull towards {centre} weights (c1)", f"{used.c1 or 0:.4g}", True),
        ("c2", "Pull towards straight curves (c2)", f"{used.c2 or 0:.4g}", curved),
        ("sharpen", "Allow for doubt spread by habit", "yes" if used.sharpen else "no", used.rule == "calibrated"),
        ("solver", "Solver", "cutting planes" if used.solver == "auto" else used.solver, not likelihood),
        ("random_state", "Random seed", str(used.random_state), True),
    ]
    rows = [
        [title, text, "automatic" if getattr(asked, name) in (None, "auto") else "fixed"]
        for name, title, text, matters in shown
        if matters
    ]
    if fit.problem.stated_weights is not None:
        rows.insert(0, ["Keep the stated weights", "no", "fixed"])
    return [*rows, ["Missing scores", MISSING_POLICIES[fit.problem.missing], "fixed"]]
