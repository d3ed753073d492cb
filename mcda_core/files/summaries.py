"""The small tables that the workbook and the report both show, free of either one's formatting."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from mcda_core.engine.priorities import Adjustment
from mcda_core.engine.validation import Quality
from mcda_core.files.score_columns import Content
from mcda_core.fit import Fit
from mcda_core.problem import MISSING_POLICIES
from mcda_core.results import Results

Display = Literal["text", "class", "count", "number", "decimal", "percent"]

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
_RULES = {
    "calibrated": "credibilities are fitted to those of the examples",
    "gamma": "the class that clashes least with the examples wins",
}


@dataclass(frozen=True)
class Summary:
    columns: Sequence[tuple[str, Display]]
    """A header and a kind for each. Text may stand in for a number in any column."""
    rows: Sequence[Sequence[Content]]


def shown(cell: Content, kind: Display) -> str:
    """A cell as text, for a page."""
    if cell is None or isinstance(cell, str):
        return cell or ""
    return format(cell, {"count": ",.0f", "decimal": ".3f", "percent": ".1%"}.get(kind, "g"))


def class_table(results: Results) -> Summary:
    """The best class first."""
    model, problem = results.fit.model, results.problem
    starts, ends = np.append(0, model.thresholds), np.append(model.thresholds, np.inf)
    rows: list[list[Content]] = []
    for index, name in enumerate(problem.classes):
        members = results.assigned == index
        start = float(starts[index]) if starts[index] < ends[index] else "never"
        rows.append([name, start, int(members.sum()), int((members & ~problem.is_example).sum())])
    columns: list[tuple[str, Display]] = [("Class (best first)", "class"), ("From a value of", "decimal")]
    return Summary([*columns, ("Alternatives", "count"), ("Of these, newly sorted", "count")], rows[::-1])


def weight_table(fit: Fit) -> Summary:
    """The heaviest criterion first."""
    rows: list[list[Content]] = []
    for index in np.argsort(-fit.model.weights, kind="stable"):
        criterion = fit.problem.criteria[index]
        ends = map(criterion.show, fit.model.extremes(int(index)))
        rows.append([criterion.name, float(fit.model.weights[index]), *ends, criterion.scale_words])
    scale: list[tuple[str, Display]] = [("Worst score", "text"), ("Best score", "text"), ("Scale", "text")]
    return Summary([("Criterion", "text"), ("Weight", "percent"), *scale], rows)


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
    used, asked = fit.learned.settings, fit.settings
    curved, likelihood = used.marginal != "linear", used.objective == "likelihood"
    shown = [
        ("marginal", "Shape of the curves", f"{used.marginal}: {_CURVES[used.marginal]}", True),
        ("segments", "Pieces in each curve", str(used.segments), used.marginal in ("piecewise", "spline")),
        ("knots", "Spacing of the pieces", used.knots, curved),
        ("objective", "Objective", f"{used.objective}: {_OBJECTIVES[used.objective]}", True),
        ("assignment", "Assignment rule", f"{used.rule}: {_RULES[used.rule]}", True),
        ("c1", "Pull towards equal weights (c1)", f"{used.c1 or 0:.4g}", True),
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
    rows.append(["Missing scores", MISSING_POLICIES[fit.problem.missing], "fixed"])
    return Summary([("Setting", "text"), ("In force", "text"), ("Choice", "text")], rows)
