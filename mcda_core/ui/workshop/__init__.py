"""The workshop's views, as tabs for the pages that they belong to. Only the open tab is computed."""

from collections.abc import Callable

from mcda_core.decision import Decisions
from mcda_core.fit import Fit
from mcda_core.project import Project
from mcda_core.ui.workshop import (
    ballots,
    contradictions,
    disagreement,
    discussion,
    improvement,
    robustness,
    snapshots,
    statements,
    why,
)

Views = dict[str, Callable[[], object]]


def examples_views(project: Project) -> Views:
    return {
        discussion.TAB: lambda: discussion.show(project),
        "Ballots": lambda: ballots.show(project),
        "Disagreement": lambda: disagreement.show(project),
        "Contradictions": lambda: contradictions.show(project),
    }


def model_views(project: Project, fit: Fit) -> Views:
    return {
        "Statements": lambda: statements.show(project),
        "How sure": lambda: robustness.show_model(fit),
        "Snapshots": lambda: snapshots.show(project, fit),
    }


def results_views(decisions: Decisions) -> Views:
    return {
        "Why this class": lambda: why.show(decisions),
        "What would it take": lambda: improvement.show(decisions),
        "Firm or borderline": lambda: robustness.show_classes(decisions.of_this_round),
    }
