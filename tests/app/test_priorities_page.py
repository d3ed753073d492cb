from dataclasses import replace

import numpy as np
import pytest

from mcda_core.charts.priorities import before_after_chart
from mcda_core.charts.weights import weights_chart
from mcda_core.engine.priorities import GOALS
from tests.app.harness import go_to, open_app, press, project_of, settle, text_of
from tests.app.synthetic import fitted, synthetic_project

BEST_FIRST = ["Good", "Fair", "Poor"]


@pytest.fixture(scope="module")
def project():
    return fitted(synthetic_project(rows=200))


def test_a_trial_reaches_the_results_only_when_it_is_kept(project):
    app = press(open_app("priorities", project), "Try this order")
    assert "you have not kept them" in text_of(go_to(app, "results"))
    assert project_of(press(go_to(app, "priorities"), "Discard")) is project

    kept = project_of(press(press(app, "Try this order"), "Keep")).fit.adjustment
    assert kept.after == project.fit.prioritize(BEST_FIRST).adjustment.after
    assert project_of(press(app, "Remove priorities")).fit.adjustment is None


@pytest.mark.parametrize("goal", GOALS)
def test_every_view_draws_for_every_goal(project, goal):
    fit = project.fit.prioritize(["Fair"], goal)
    app = open_app("priorities", replace(project, fit=fit))
    assert app.selectbox(key="priority-goal").value == goal
    before, after = fit.adjustment.before, fit.adjustment.after
    assert not app.dataframe
    app = settle(app.toggle(key="priority-details").set_value(True))
    assert app.dataframe[0].value["card"][0] == f"{before.card_pf[1]:.3f} → {after.card_pf[1]:.3f}"
    assert f"{after.n_right} of {len(fit.problem)} right" in text_of(app)
    for tab in ("Who changed class", "How the curves moved", "Steps taken"):
        app.session_state["priorities-tab"] = tab
        settle(app)
    assert fit.adjustment.reason in text_of(app)


def test_those_who_change_class_are_listed(project):
    adjusted = replace(project, fit=project.fit.prioritize(["Fair"]))
    app = open_app("priorities", adjusted, **{"priorities-tab": "Who changed class"})
    moved = adjusted.results.assigned != project.results.assigned
    assert moved.any()
    assert app.dataframe[0].value["name"].tolist() == list(project.problem.take(moved).names)


def test_learning_again_keeps_the_priorities(project):
    fit = project.fit.prioritize(["Fair", "Poor"], "credibility", 0.1)
    edited = replace(project, fit=fit, problem=project.problem.with_assignment(199, [0, 1, 0]))
    learned = project_of(press(open_app("priorities", edited), "Learn again"))
    assert not learned.is_outdated
    assert learned.fit.adjustment.priorities == fit.adjustment.priorities


def test_when_no_class_changes_the_page_says_so(project):
    fit = project.fit.prioritize(["Fair"], "credibility")
    problem = project.problem.take(fit.model.assign(project.problem.scores) == project.results.assigned)
    assert fit.adjustment.changed
    assert "No alternative in the table changes class" in text_of(
        open_app("priorities", replace(project, problem=problem, fit=fit))
    )


def test_no_axis_of_shares_passes_100_percent(project):
    adjustment = project.fit.prioritize(["Fair"], budget=1).adjustment
    lost = replace(adjustment, measured=(adjustment.before, replace(adjustment.after, misses=(1, 0, 1))))
    assert before_after_chart(project.problem.classes, lost).layout.xaxis.range == (0, 1)
    assert max(weights_chart(["Only"], {"Weight": np.ones(1)}).layout.xaxis.tickvals) == 1
