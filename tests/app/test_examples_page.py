import json
from dataclasses import replace

import numpy as np
import pytest

from mcda_core.problem import Problem
from tests.app.harness import go_to, open_app, press, project_of, settle, text_of
from tests.app.synthetic import fitted, synthetic_project

UNASSIGNED = 70


def edit(app, rows):
    """Send what the browser's grid would. AppTest has no public way to edit one that also calls its callback."""
    for edited in (rows, {}):  # It forgets an edit once that has come back in the data.
        states = app._tree.get_widget_states()
        edits = {"edited_rows": edited, "added_rows": [], "deleted_rows": []}
        states.widgets.add(id=app.dataframe[0].proto.id, string_value=json.dumps(edits))
        app._run(states)
    return settle(app)


def credibilities(app, row):
    return project_of(app).problem.credibilities[row].tolist()


@pytest.fixture
def app():
    return open_app("examples", synthetic_project())


def test_a_table_without_classes_gets_them_here_best_on_top():
    project = synthetic_project()
    bare = Problem(project.problem.names, project.problem.criteria, project.problem.scores)
    app = open_app("examples", replace(project, problem=bare))
    app.text_area[0].set_value("Only one")
    assert "two classes or more" in text_of(press(app, "Use these classes"))

    app.text_area[0].set_value(" Gold \n\nSilver\nBronze")
    assert project_of(press(app, "Use these classes")).problem.classes == ("Bronze", "Silver", "Gold")
    assert "Assign some examples" in text_of(go_to(app, "model"))


def test_a_row_is_saved_only_once_it_adds_up(app):
    edit(app, {UNASSIGNED: {"class-2": 70}})
    assert credibilities(app, UNASSIGNED) == [0, 0, 0]
    assert "Option 71 does not add up" in text_of(go_to(app, "model"))

    edit(go_to(app, "examples"), {UNASSIGNED: {"class-1": 30}})
    assert credibilities(app, UNASSIGNED) == [0, 0.3, 0.7]


def test_votes_can_be_scaled_to_a_whole(app):
    press(edit(app, {UNASSIGNED: {"class-0": 1, "class-1": 3}}), "Scale to 100%")
    assert credibilities(app, UNASSIGNED) == [0.25, 0.75, 0]


def test_short_cuts_assign_spread_and_clear_the_ticked_rows(app):
    tick = {UNASSIGNED: {"ticked": True}}
    edit(app, tick).selectbox(key="cut-class").set_value("Fair")
    assert credibilities(press(app, "Assign"), UNASSIGNED) == [0, 1, 0]
    assert credibilities(press(edit(app, tick), "Spread"), UNASSIGNED) == pytest.approx([0.1, 0.8, 0.1])
    press(edit(app, tick), "Clear them")
    np.testing.assert_array_equal(project_of(app).problem.credibilities, synthetic_project().problem.credibilities)


def test_an_edit_under_a_search_reaches_the_row_that_was_shown(app):
    settle(app.text_input(key="examples-search").set_value("OPTION 71"))
    edit(app, {0: {"assignment": "Fair 50%, Good 50%", "used": False}})
    assert credibilities(app, UNASSIGNED) == [0, 0.5, 0.5]
    assert np.flatnonzero(project_of(app).problem.excluded).tolist() == [UNASSIGNED]


def test_a_weight_of_zero_is_refused_while_the_other_edits_hold(app):
    edit(app, {0: {"weight": 0}, 1: {"weight": 5}})
    assert project_of(app).problem.weights[:2].tolist() == [1, 5]


def test_an_edit_dates_the_model_without_refitting_and_undo_takes_that_back():
    project = fitted(synthetic_project())
    app = edit(open_app("examples", project), {UNASSIGNED: {"assignment": "Good"}})
    for page in ("model", "priorities", "results"):
        assert "Out of date" in text_of(go_to(app, page))
    assert project_of(app).fit is project.fit

    assert "Out of date" not in text_of(press(app, "Undo"))
    assert credibilities(press(app, "Redo"), UNASSIGNED) == [0, 0, 1]


def given(app, row):
    return project_of(app).problem.given([row])[0]


def test_an_open_range_shows_as_words_and_outlives_a_new_weight(app):
    edit(app, {UNASSIGNED: {"assignment": "Fair or better"}})
    shown = edit(app, {UNASSIGNED: {"weight": 3}}).dataframe[0].value.loc[UNASSIGNED]
    assert (shown["assignment"], shown["weight"]) == ("Fair or better", 3)
    assert shown[["class-0", "class-1", "class-2"]].isna().all()
    assert project_of(app).problem.or_better[UNASSIGNED]


@pytest.mark.parametrize(
    ("typed", "end"), [("at least", "better"), (">=", "better"), ("at most", "worse"), ("<=", "worse")]
)
def test_the_grid_takes_a_range_in_other_words(app, typed, end):
    assert f'"{typed} Fair"' in app.dataframe[0].proto.columns
    assert given(edit(app, {UNASSIGNED: {"assignment": f"{typed} Fair"}}), UNASSIGNED) == f"Fair or {end}"


def test_percentages_replace_a_range_only_once_they_add_up(app):
    edit(app, {UNASSIGNED: {"assignment": "Fair or worse"}})
    assert given(edit(app, {UNASSIGNED: {"class-0": 50}}), UNASSIGNED) == "Fair or worse"
    assert given(edit(app, {UNASSIGNED: {"class-0": None}}), UNASSIGNED) == "Fair or worse"
    assert given(edit(app, {UNASSIGNED: {"class-0": 50, "class-1": 50}}), UNASSIGNED) == "Poor 50%, Fair 50%"
    shown = edit(app, {UNASSIGNED: {"assignment": "Fair or worse"}}).dataframe[0].value
    assert np.isnan(shown.at[UNASSIGNED, "class-0"])


def test_a_short_cut_gives_a_range_and_spreading_leaves_it_alone(app):
    tick = {UNASSIGNED: {"ticked": True}}
    edit(app, tick).selectbox(key="cut-class").set_value("Fair or better")
    assert given(press(app, "Assign"), UNASSIGNED) == "Fair or better"
    assert "no percentages to spread" in text_of(press(edit(app, tick), "Spread"))
    press(edit(app, {0: {"ticked": True}}), "Spread")
    assert given(app, UNASSIGNED) == "Fair or better" and "80%" in given(app, 0)
