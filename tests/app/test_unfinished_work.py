import numpy as np
import pytest

from mcda_core.problem import Ballot
from mcda_core.problem.pooling import pool_ballots
from mcda_core.project import Project
from mcda_core.ui.visitor import DESK
from mcda_core.workspace.autosave import Workspace
from mcda_core.workspace.store import ProjectStore
from tests.app.harness import open_app, press, project_of, settle, text_of
from tests.insight.tables import fixed, panel


def discussing(project=None, **session):
    return open_app("examples", project, **{"examples-tab": "Discuss"}, **session)


def again(app, label=""):
    """AppTest does not send the open tab back, as a browser does."""
    app.session_state["examples-tab"] = "Discuss"
    return press(app, label) if label else settle(app)


def click(app, participant, name):
    group = next(each for each in app.button_group if each.label == participant)
    group.set_value([each for each in group.value if each != name] + [name] * (name not in group.value))
    return next(each for each in again(app).button_group if each.label == participant).value


def split_panel():
    votes = np.zeros((2, 40, 3))
    votes[:, 0] = [[1, 0, 0], [0, 0, 1]]
    return Project("Test", pool_ballots(panel(n_examples=40), [Ballot("A", votes[0]), Ballot("B", votes[1])]), fixed())


def test_a_new_choice_replaces_the_old_unless_a_split_is_asked_for():
    app = discussing(split_panel())
    assert click(app, "A", "Good") == ["Good"]
    app.toggle(key="vote-0-split").set_value(True)
    assert click(again(app), "A", "Fair") == ["Fair", "Good"]
    app.toggle(key="vote-0-split").set_value(False)
    assert click(again(app), "A", "Fair") == ["Fair"]
    assert project_of(again(app, "Record and go on")).problem.credibilities[0].tolist() == [0, 0.5, 0.5]


def test_picked_votes_outlive_the_session_and_go_once_recorded():
    app = discussing(split_panel())
    click(app, "B", "Fair")
    reopened = Workspace.load(ProjectStore(DESK), app.session_state["_workspace"].id)
    later = again(discussing(_workspace=reopened), "Record and go on")
    assert project_of(later).problem.credibilities[0].tolist() == [0.5, 0.5, 0]
    assert not Workspace.load(ProjectStore(DESK), reopened.id).scratch.picks


def test_one_undo_takes_back_a_vote_with_its_refit():
    project = split_panel()
    app = discussing(project)
    click(app, "B", "Fair")
    assert project_of(again(app, "Record and go on")).fit is not None
    assert project_of(again(app, "Undo")) is project
    assert project_of(again(app, "Redo")).fit is not None


def test_a_first_vote_that_is_split_shows_no_error():
    app = discussing(Project("Test", panel(n_examples=0), fixed()))
    for box, hands in zip(app.number_input, [3, 1, 0], strict=True):
        box.set_value(hands)
    assert not again(app, "Record and go on").error
    assert "as soon as two classes" in text_of(app)


@pytest.mark.parametrize(
    ("typed", "names"),
    [("Ann, Bob,", ["Ann", "Bob"]), ('"Lee, A", Bo', ["Lee, A", "Bo"]), ("Lee, A; Bo", ["Lee, A", "Bo"])],
)
def test_several_names_typed_at_once_are_several_participants(typed, names):
    app = open_app("examples", Project("Test", panel()), **{"examples-tab": "Ballots"})
    app.text_input(key="new-participant").set_value(typed)
    app.session_state["examples-tab"] = "Ballots"
    assert [ballot.participant for ballot in project_of(press(app, "Add participant")).problem.ballots] == names


def test_a_saved_project_is_recognised_in_its_own_file_and_deleted_with_its_drafts():
    store = ProjectStore(DESK)
    workspace = Workspace(store, split_panel())
    workspace.jot(tried=None, typed=())
    assert (store.find(split_panel()), store.find(Project("Test", panel()))) == (workspace.id, None)
    store.save_scratch(workspace.id, workspace.scratch)
    store.delete(workspace.id)
    assert not list(store.folder.glob(f"{workspace.id}*"))
