import json

import numpy as np
import pytest

from mcda_core.errors import InputError
from mcda_core.files.project_file import project_bytes
from mcda_core.files.samples import SAMPLES
from mcda_core.project import Project
from mcda_core.settings import Settings
from mcda_core.statements import AtLeastAsImportant, WeightBound
from mcda_core.ui.data import intake
from mcda_core.workspace import edits
from tests.app.harness import open_app, press, project_of, settle, text_of
from tests.files.reading.tables import ROWS, TABLE, as_csv, changed, read

BARE = as_csv([["Supplier", "Price", "Quality", "Risk", "class"], *ROWS])


def upload(app, data, name="offers.csv"):
    app.file_uploader[0].set_value((name, data, "application/octet-stream"))
    return settle(app)


def on_tab(app, tab):
    """AppTest forgets the open tab after every run, so each step says where it takes place."""
    app.session_state[intake.TAB] = tab
    return settle(app)


def labelled(widgets, label):
    return next(widget for widget in widgets if widget.label.startswith(label))


def edit_cells(app, tab, cells):
    """Send what the browser's grid would, since AppTest's public ways to edit one skip its callback."""
    states = on_tab(app, tab)._tree.get_widget_states()
    edited = {"edited_rows": cells, "added_rows": [], "deleted_rows": []}
    states.widgets.add(id=app.dataframe[0].proto.id, string_value=json.dumps(edited))
    return settle(app._run(states))


@pytest.fixture
def problem():
    return read(TABLE).problem


@pytest.fixture
def app(problem):
    return open_app(project=Project("Offers", problem))


def test_a_sample_opens_in_one_click_ready_to_sort():
    app = press(open_app(), "Open suppliers")
    assert "**40 alternatives** on **5 criteria**: 30 examples, and 10 to sort." in text_of(app)
    assert [button.label for button in app.button if button.proto.type == "primary" and not button.form_id] == [
        "Sort now"
    ]


def test_an_upload_starts_a_project_whose_suggestions_can_be_settled():
    app = upload(open_app(), BARE)
    assert project_of(app).name == "offers"
    assert "The best end of 3 criteria is only a suggestion" in text_of(app)
    labelled(on_tab(app, intake.CRITERIA_TAB).segmented_control, "Best end of Quality").set_value("min")
    quality = project_of(on_tab(app, intake.CRITERIA_TAB)).problem.criteria[1]
    assert (quality.direction, quality.suggested) == ("min", False)
    assert "Ready to sort" in text_of(press(app, "Confirm all"))


def test_pasted_cells():
    app = open_app()
    app.text_area[0].set_value(as_csv(TABLE, "\t").decode())
    assert project_of(press(app, "Read these cells")).problem.names[0] == "Müller"


def test_a_saved_project_opens(problem):
    app = upload(open_app(), project_bytes(Project("Earlier", problem)), "earlier.credisort.json")
    assert project_of(app).name == "Earlier"


@pytest.mark.parametrize("data", [b"%PDF-1.7", b'{"format": "cut', as_csv(changed(2, 1, "soon"))])
def test_a_bad_upload_leaves_the_work_untouched(app, data):
    before = project_of(app)
    upload(on_tab(app, intake.ANOTHER_TAB), data)
    assert app.error or app.warning
    assert project_of(app) is before


def test_an_ambiguity_is_a_choice():
    app = upload(open_app(), b"Name;Size;class\na;950;Poor\nb;1.200;Good\n")
    assert "Cell B3" in text_of(app)
    next(button for button in app.button if "1200" in button.label).click()
    assert project_of(settle(app)).problem.scores[:, 0].tolist() == [950, 1200]


def test_all_questions_are_asked_at_once_and_one_left_open_is_asked_again():
    app = upload(open_app(), b"Name;Size;Speed;class\na;950;fast;Poor\nb;1.200;3;Good\nc;800;4;Good\nd;700;5;Poor\n")
    assert "needs 2 answers" in text_of(app) and [each.value for each in app.radio] == [None, None]
    app.radio[0].set_value(1)
    assert "needs an answer" in text_of(press(app, "Read it with these answers"))
    next(button for button in app.button if "missing" in button.label).click()
    np.testing.assert_array_equal(project_of(settle(app)).problem.scores[:2], [[950, np.nan], [1200, 3]])


def test_reversing_the_classes_keeps_each_assignment(app):
    problem = project_of(press(app, "Reverse")).problem
    assert problem.classes == ("Good", "Fair", "Poor")
    assert problem.credibilities[0].tolist() == [1, 0, 0]


def test_the_policy_for_gaps():
    app = on_tab(upload(open_app(), as_csv(changed(2, 2, "?"))), intake.CRITERIA_TAB)
    app.radio[0].set_value("skip")
    assert project_of(settle(app)).problem.is_learned_from.sum() == 4


def test_editing_the_table(app):
    edit_cells(app, "Table", {0: {"name": "Miller", "score-0": 5.5, "score-1": None, "score-2": "high"}})
    problem = project_of(app).problem
    assert problem.names[0] == "Miller"
    np.testing.assert_array_equal(problem.scores[0], [5.5, np.nan, 0])


def test_a_second_file_is_shown_before_it_is_added(app):
    upload(on_tab(app, intake.ANOTHER_TAB), b"Risk,Quality,Price\nlow,4,1000\n", "more.csv")
    assert len(project_of(app).problem) == 6
    problem = project_of(press(app, "Add 1 alternative")).problem
    assert (problem.names[-1], problem.scores[-1].tolist(), problem.is_example[-1]) == ("7", [1000, 4, 2], False)


def test_a_file_can_be_used_otherwise_than_suggested(app):
    upload(on_tab(app, intake.ANOTHER_TAB), as_csv(changed(2, 2, 9)))
    assert "Suggested: a correction" in text_of(app) and "1 cell changes" in text_of(app)
    labelled(app.segmented_control, "This file is").set_value("more")
    assert "will be there twice" in text_of(settle(app))
    labelled(app.segmented_control, "This file is").set_value("round")
    assert "there is none yet" in text_of(settle(app))
    labelled(app.segmented_control, "This file is").set_value("new")
    assert project_of(press(settle(app), "Start a new project")).problem.scores[1, 1] == 9


def test_a_review_is_set_aside_and_counted_again():
    app = on_tab(open_app(project=SAMPLES[4].open()), "Reviews")
    before = project_of(app).problem.scores
    assert "Reviewer B marks high" in text_of(app)
    next(button for button in app.button if button.label == "Set aside").click()
    assert "was set aside: Conflict of interest" in text_of(on_tab(app, "Reviews"))
    assert not np.array_equal(project_of(app).problem.scores, before)
    np.testing.assert_array_equal(project_of(press(app, "Count it again")).problem.scores, before)


def test_a_criterion_of_money_is_typed_as_people_write_it():
    app = upload(open_app(), b"Name,Fee (\xc2\xa3) (min),class\nAsh,33500,Poor\nElm,2000,Good\n")
    assert project_of(edit_cells(app, "Table", {0: {"score-0": "£30.5k"}})).problem.scores[0, 0] == 30500
    with pytest.raises(InputError, match=r"could be 43\.5 or 43500"):
        edits.with_cells(project_of(app).problem, {}, {(0, 0): "43.500"})


def test_levels_are_reordered_under_their_alternatives(problem):
    moved = problem.with_levels(2, ["medium", "new", "low", "high"])
    assert [moved.criteria[2].show(score) for score in moved.scores[:, 2]] == [row[3] for row in ROWS]


def test_classes_are_renamed_and_added_but_not_removed_with_their_examples(problem):
    renamed = edits.with_class_names(problem, ["Fair", "Poor", "Fine", "Top"])
    assert (renamed.classes, renamed.credibilities[0].tolist()) == (("Fair", "Poor", "Fine", "Top"), [0, 0, 1, 0])
    assert edits.with_class_names(renamed, ["Fair", "Poor", "Fine", "", ""]).classes == ("Fair", "Poor", "Fine")
    with pytest.raises(InputError, match="still has examples"):
        edits.with_class_names(problem, ["", "Fair", "Good", ""])


def test_statements_follow_their_criteria(problem):
    settings = Settings(statements=(WeightBound("Risk", 0.1), AtLeastAsImportant("Quality", "Price")))
    project = Project("Offers", problem, settings)
    renamed = project.with_problem(problem.with_criterion(0, name="Cost"))
    assert renamed.settings.statements[1] == AtLeastAsImportant("Quality", "Cost")
    assert project.with_problem(edits.without_criterion(problem, 0)).settings.statements == settings.statements[:1]


def test_rows_are_deleted_but_never_all(problem):
    assert edits.without_rows(problem, [0, 2]).names == ("Brandt", "Dunn", "Eze", "Fox")
    with pytest.raises(InputError, match="no alternative"):
        edits.without_rows(problem, range(6))
