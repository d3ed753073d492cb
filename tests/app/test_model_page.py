import threading
from dataclasses import replace

import numpy as np
import pytest

from mcda_core.fit import learn
from mcda_core.problem import Criterion, Problem
from mcda_core.project import Project
from mcda_core.settings import Settings
from mcda_core.ui import learning
from mcda_core.ui.notices import UNEXPECTED
from tests.app.harness import go_to, open_app, press, project_of, settle, text_of
from tests.app.synthetic import fitted, synthetic_project


@pytest.fixture
def slow_fit(monkeypatch):
    """Learning waits for `release`, and counts its calls."""

    def held(*arguments):
        held.calls += 1
        assert held.release.wait(120)
        return learn(*arguments)

    held.calls, held.release = 0, threading.Event()
    monkeypatch.setattr(learning, "learn", held)
    yield held
    held.release.set()


@pytest.mark.parametrize("page", ["examples", "model", "priorities", "results"])
def test_a_page_opened_without_a_table_says_so(page):
    assert "Start with a table" in text_of(open_app(page))


@pytest.mark.parametrize("marginal", ["linear", "piecewise", "spline", "general"])
def test_the_chosen_shape_is_learned_and_every_view_draws(marginal):
    app = open_app("model", synthetic_project())
    settle(app.segmented_control(key="setting-marginal").set_value(marginal))
    project = project_of(press(app, "Learn the model"))
    assert project.fit.model.settings.marginal == marginal
    np.testing.assert_allclose(project.fit.model.weights, learn(project.problem, project.settings).model.weights)
    for tab, n_charts in (("Weights and classes", 2), ("Curves", 3), ("Quality", 2)):
        app.session_state["model-tab"] = tab
        assert len(settle(app).get("plotly_chart")) == n_charts
    assert f"{project.fit.quality.baseline_accuracy:.0%}" in [metric.value for metric in app.metric]


def test_advanced_settings_reach_the_project_and_never_conflict():
    app = open_app("model", synthetic_project(), **{"advanced-settings": True})
    for name, value in (("objective", "consistency"), ("solver", "admm")):
        settle(app.selectbox(key=f"setting-{name}").set_value(value))
    settle(app.number_input(key="setting-c1").set_value(0.25))
    assert project_of(app).settings == replace(
        synthetic_project().settings, objective="consistency", solver="admm", c1=0.25
    )

    settle(app.selectbox(key="setting-objective").set_value("likelihood"))
    assert project_of(app).settings.solver == "auto"
    assert project_of(press(app, "Restore the defaults")).settings == Settings(marginal="piecewise")


def test_settings_are_greyed_out_only_where_they_do_nothing():
    settings = Settings(marginal="general", objective="consistency", assignment="calibrated")
    app = open_app("model", replace(synthetic_project(), settings=settings), **{"advanced-settings": True})
    assert [box.key for box in app.selectbox if box.disabled] == ["setting-prior"]
    assert app.number_input(key="setting-segments").disabled


def test_clicks_and_page_changes_neither_lose_nor_repeat_a_fit(slow_fit):
    app = open_app("model", synthetic_project())
    app.button(key="learn").click().run()
    app.segmented_control(key="setting-marginal").set_value("linear").run()
    assert "Learning the model" in text_of(app.switch_page("pages/results.py").run())

    slow_fit.release.set()
    assert "20 alternatives sorted" in text_of(settle(app))
    assert slow_fit.calls == 1
    assert project_of(app).settings.marginal == "linear"
    assert project_of(app).is_outdated


def test_a_fit_can_be_stopped(slow_fit):
    app = open_app("model", synthetic_project())
    app.button(key="learn").click().run()
    app.button(key="stop-learn").click().run()
    slow_fit.release.set()
    assert project_of(settle(app)).fit is None


def test_a_fault_shows_no_traceback_and_loses_nothing(monkeypatch, caplog):
    monkeypatch.setattr(learning, "learn", lambda *_: 1 / 0)
    project = synthetic_project()
    app = open_app("model", project)
    app.button(key="learn").click().run()
    assert not app.exception
    assert UNEXPECTED in text_of(app)
    assert "ZeroDivisionError" in caplog.text
    assert project_of(app) is project


def test_few_examples_are_said_to_be_weak_evidence():
    app = open_app("model", fitted(synthetic_project(rows=8)))
    for page in ("model", "results"):
        text = text_of(go_to(app, page))
        assert "Weak evidence" in text or "No better than guessing" in text


def test_a_model_of_other_classes_cannot_sort_and_asks_to_be_learned_again():
    project = fitted(synthetic_project())
    app = open_app("results", replace(project, problem=replace(project.problem, classes=("C", "B", "A"))))
    assert "The model is out of date" in text_of(app)
    assert project_of(press(app, "Learn again")).results.fit.problem.classes == ("C", "B", "A")


def test_a_guessed_direction_that_later_examples_run_against_is_offered_for_turning():
    mileage = np.arange(12.0)
    criteria = (Criterion("Mileage", suggested=True),)
    problem = Problem(tuple(map(str, mileage)), criteria, mileage[:, None], ("No", "Yes"), np.eye(2)[1 * (mileage < 6)])
    app = open_app("model", Project("Vans", problem))
    assert "suggest the other end for Mileage" in text_of(app)
    assert project_of(press(app, "Turn round")).problem.criteria[0].direction == "min"
