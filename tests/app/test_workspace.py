from dataclasses import replace

import pytest

from mcda_core.support.installation import OPEN_VARIABLE
from mcda_core.ui.projects import arrival
from mcda_core.ui.visitor import SHARED_VARIABLE, is_at_desk
from mcda_core.workspace.autosave import Workspace
from mcda_core.workspace.store import ProjectStore, new_token
from tests.app.harness import open_app, project_of, text_of
from tests.app.synthetic import synthetic_project

LOCAL = {"Host": "localhost:8501", "Origin": "http://localhost:8501"}


def rename(workspace, name):
    workspace.change(replace(workspace.project, name=name), f"Call it {name}")


def saved_names(store):
    return sorted(project.name for project in store.list())


@pytest.fixture
def store():
    return ProjectStore(new_token())


def test_changes_undo_and_redo_are_all_saved(store):
    workspace = Workspace(store, synthetic_project())
    rename(workspace, "B")
    assert (workspace.undo(), saved_names(store)) == ("Call it B", ["Synthetic"])
    assert workspace.undo() is None
    assert (workspace.redo(), saved_names(store)) == ("Call it B", ["B"])
    workspace.undo()
    rename(workspace, "C")
    assert (workspace.redo(), saved_names(store)) == (None, ["C"])


def test_a_change_to_a_project_that_was_changed_elsewhere_goes_into_a_copy(store):
    first = Workspace(store, synthetic_project())
    first.save()
    second = Workspace.load(store, first.id)
    rename(first, "First")
    rename(second, "Second")
    assert second.branched_from
    assert saved_names(store) == ["First", "Second (copy)"]
    second.undo()
    assert saved_names(store) == ["First", "Synthetic (copy)"]


def test_a_failed_save_is_told_and_tried_again(tmp_path):
    obstacle = tmp_path / "home"
    obstacle.write_text("A file where the folder should be")
    store = ProjectStore(new_token(), obstacle)
    workspace = Workspace(store, synthetic_project())
    rename(workspace, "Kept")
    assert "could not be saved" in workspace.trouble

    obstacle.unlink()
    workspace.save()
    assert (workspace.trouble, saved_names(store)) == ("", ["Kept"])


@pytest.mark.parametrize(
    ("address", "headers", "expected"),
    [
        ("127.0.0.1", LOCAL, True),
        ("::1", {"Host": "[::1]:8501", "Origin": "http://[::1]:8501"}, True),
        ("0.0.0.0", LOCAL, False),
        (None, LOCAL, False),
        ("127.0.0.1", {**LOCAL, "X-Forwarded-For": "127.0.0.1"}, False),
        ("127.0.0.1", {**LOCAL, "Origin": "https://team.example"}, False),
        ("127.0.0.1", {**LOCAL, "Host": "team.example"}, False),
        ("127.0.0.1", {}, False),
    ],
)
def test_only_a_local_request_to_a_local_server_is_at_the_desk(address, headers, expected, monkeypatch):
    monkeypatch.delenv(SHARED_VARIABLE, raising=False)
    assert is_at_desk(address, headers) is expected
    monkeypatch.setenv(SHARED_VARIABLE, "1")
    assert not is_at_desk(address, headers)


def test_the_file_named_at_the_start_opens_once(tmp_path, monkeypatch):
    file = tmp_path / "offers.csv"
    file.write_text("Offer,Price (min),class\nNorth,1,Good\nSouth,3,Poor\nEast,2,\n")
    monkeypatch.setenv(OPEN_VARIABLE, str(file))
    monkeypatch.setattr(arrival, "_owners_served", set())
    assert project_of(open_app()).problem.names == ("North", "South", "East")
    assert "Continue where you left off" in text_of(open_app())


def test_a_missing_file_named_at_the_start_gets_a_message(tmp_path, monkeypatch):
    monkeypatch.setenv(OPEN_VARIABLE, str(tmp_path / "gone.csv"))
    monkeypatch.setattr(arrival, "_owners_served", set())
    assert '"gone.csv" could not be read' in text_of(open_app())
