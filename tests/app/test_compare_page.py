import json
from dataclasses import replace

import numpy as np
import pytest

from mcda_core.baselines import comparison
from mcda_core.baselines.methods import RivalMethod, Variant, variants
from mcda_core.errors import InputError
from mcda_core.problem import Criterion, Problem
from mcda_core.problem.scorecard_edits import with_weights
from mcda_core.project import Project
from mcda_core.settings import Settings
from mcda_core.statements import WeightBound
from tests.app.harness import go_to, open_app, press, project_of, settle, text_of

AWKWARD = "<b>Price</b> **now**"


def make_project(m=120, **settings):
    scores = np.random.default_rng(0).random((m, 2))
    classes = (scores[:, 0] ** 8 + 0.5 * scores[:, 1] ** (1 / 8)).argsort().argsort() * 3 // m
    criteria = (Criterion(AWKWARD), Criterion("Range"))
    problem = Problem(tuple(map(str, range(m))), criteria, scores, ("Low", "Mid", "<i>Top</i>"), np.eye(3)[classes])
    return Project("Test", problem, Settings(**settings))


@pytest.fixture(autouse=True)
def quick_methods(monkeypatch):
    """Real fits, without the search for constants and the slow rivals."""
    learn = Variant.learn

    def quickly(variant, examples, progress):
        settings = replace(variant.settings, c1=1e-5, c2=1e-7, segments=6)
        return learn(replace(variant, settings=settings), examples, progress)

    monkeypatch.setattr(Variant, "learn", quickly)
    monkeypatch.setattr(comparison, "all_methods", lambda settings: [*variants(settings), RivalMethod("equal_weights")])


def compared(project, **session):
    return press(open_app("compare", project, **session), "Compare methods")


def figures_of(app):
    return [json.loads(chart.proto.spec) for chart in app.get("plotly_chart")]


def main_actions(app):
    return [button.label for button in app.button if button.proto.type == "primary"]


def test_opened_too_early_it_says_what_to_do():
    assert "Start with a table" in text_of(open_app("compare"))
    app = open_app("compare", make_project(9))
    assert "at least 10 examples, and you have 9" in text_of(app)
    assert main_actions(app) == ["Assign more examples"]


def test_nothing_is_compared_unasked():
    app = open_app("compare", make_project())
    assert main_actions(app) == ["Compare methods"]
    assert not app.tabs


def test_a_clear_lead_is_adopted_with_one_click():
    app = compared(make_project(marginal="linear"))
    assert "Switch to" in text_of(app) and "more than noise" in text_of(app)
    assert main_actions(app) == ["Switch"]

    project = project_of(press(app, "Switch"))
    assert project.settings.marginal != "linear"
    assert project.fit is not None and not project.is_outdated
    assert "Keep your settings" in text_of(app) and "Out of date" not in text_of(app)
    assert main_actions(app) == ["Next: Priorities"]


def test_any_variant_can_be_adopted_and_keeps_the_statements():
    statements = (WeightBound("Range", at_least=0.3),)
    app = compared(make_project(30, statements=statements))
    assert "only a large difference could show" in text_of(app)
    app.button(key="use-Smooth spline, consistency").click()
    project = project_of(settle(app))
    assert project.settings == Settings("spline", "consistency", statements=statements)
    assert project.fit.model.basis.marginals[0].degree == 3
    assert app.button(key="use-Smooth spline, consistency").disabled


def test_it_survives_a_change_of_page_and_is_marked_when_out_of_date():
    app = go_to(go_to(compared(make_project(30)), "model"), "compare")
    assert app.tabs and "Out of date" not in text_of(app)

    project = project_of(app)
    app.session_state["_workspace"].change(replace(project, problem=project.problem.with_exclusion(0)), "Exclude")
    assert "The examples or the criteria have changed" in text_of(settle(app))
    assert main_actions(app) == ["Compare again"]
    assert "Out of date" not in text_of(press(app, "Compare again"))


def test_each_tab_shows_the_chosen_methods_with_names_as_typed():
    app = compared(make_project(30))
    assert len(figures_of(app)[0]["layout"]["yaxis"]["ticktext"]) == 10

    def tab(label):
        app.session_state["compare-tab"] = label
        return figures_of(settle(app))

    tab("Mistakes")
    chosen = ["Equal weights", "Piecewise, likelihood"]
    app.multiselect[0].set_value(chosen)
    assert [chart["layout"]["xaxis"]["ticktext"][2] for chart in tab("Mistakes")] == ["&lt;i&gt;Top&lt;/i&gt;"] * 2
    weights, *curves = tab("Weights and curves")
    assert [bar["name"] for bar in weights["data"]] == chosen
    for chart in curves:
        assert [trace["name"] for trace in chart["data"] if trace["type"] == "scatter"] == chosen
    assert AWKWARD in text_of(app)
    tab("All figures")
    assert len(app.dataframe[0].value) == 10


def test_a_method_that_fails_is_named(monkeypatch):
    def refuse(*_):
        raise InputError("It needs more rows.")

    monkeypatch.setattr(RivalMethod, "learn", refuse)
    assert "No result for **Equal weights**. It needs more rows." in text_of(compared(make_project(30)))


def test_the_scorecard_is_compared_and_a_variant_says_that_it_frees_kept_weights():
    project = make_project(60, keep_weights=True)
    app = compared(replace(project, problem=with_weights(project.problem, {AWKWARD: 1, "Range": 9})))
    assert "So learning clearly adds something" in text_of(app)
    next(button for button in app.button if button.label == "Switch").click().run()
    assert any("Your weights are no longer kept" in toast.value for toast in app.toast)
    assert not project_of(settle(app)).fit.is_scorecard
