"""Setting each kind on the Data page, and every view of a model that has them all."""

from dataclasses import replace

import numpy as np
import pytest

from mcda_core import Best, Shape
from mcda_core.project import Snapshot
from tests.app.harness import open_app, project_of, settle, text_of
from tests.kinds.tables import project, soils


def edited(start, index, **typed):
    """The app after the form of this criterion was filled in and saved."""
    app = open_app(project=start)
    app.session_state[f"edit-{index}#0"] = True
    app = settle(app)
    for part, value in typed.items():
        widgets = (*app.selectbox, *app.number_input)
        next(each for each in widgets if each.key == f"criterion-{index}-{part}#0").set_value(value)
        if part == "kind":
            app.session_state[f"edit-{index}#0"] = True
            app = settle(app)
    next(button for button in app.button if button.label == "Save").click()
    return settle(app)


@pytest.mark.parametrize(
    ("typed", "direction"),
    [({}, "peak"), ({"low": 30.0}, Best(30)), ({"low": 20.0, "high": 30.0}, Best(20, 30))],
)
def test_a_criterion_becomes_best_in_the_middle(typed, direction):
    changed = project_of(edited(project(), 2, kind="peak", **typed))
    assert changed.problem.criteria[2].direction == direction and changed.is_outdated


def test_numbers_become_categories_and_numbers_again_and_a_shape_is_dropped_aloud():
    start = project(statements=(Shape("Pests", "concave"),))
    app = edited(start, 3, kind="category")
    coded = project_of(app)
    assert coded.problem.criteria[3].levels[:3] == ("0", "1", "2") and coded.settings.statements == ()
    assert "Removed, as it no longer fits the criteria: Pests" in text_of(app)
    back = project_of(edited(coded, 3, kind="min")).problem
    assert back.criteria == soils().criteria
    np.testing.assert_array_equal(back.scores, soils().scores)


def test_one_criterion_gets_its_own_policy_for_gaps():
    assert project_of(edited(project(), 3, gaps="worst")).problem.examples.gap_policies == ("auto",) * 3 + ("worst",)


@pytest.mark.parametrize(
    ("page", "tabs"),
    [
        ("examples", ["Assign", "Discuss", "Contradictions"]),
        ("model", ["Weights and classes", "Curves", "Quality", "Statements", "Snapshots"]),
        ("priorities", ["Each class", "Who changed class", "How the curves moved"]),
        ("results", ["Assignments", "Overview", "Why this class", "What would it take"]),
    ],
)
def test_every_view_draws(page, tabs):
    found = project(ph="peak")
    gaps_first = found.problem.take(np.argsort(~found.problem.has_gaps * ~found.problem.is_example, kind="stable"))
    whole = replace(
        found, problem=gaps_first, fit=found.fit.prioritize(["Fair"]), snapshots=(Snapshot("Stated", project().fit),)
    )
    app = open_app(page, whole)
    for tab in tabs:
        app.session_state[f"{page}-tab"] = tab
        assert not settle(app).error
