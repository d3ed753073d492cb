import errno
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from mcda_core.errors import InputError
from mcda_core.files.project_file import read_project
from mcda_core.project import Project
from mcda_core.workspace.store import (
    ProjectNotFound,
    ProjectStore,
    SaveConflict,
    StoreUnavailable,
    data_folder,
    new_token,
)
from tests.files.projects import fitted, small_problem

OWNER, FIRST, SECOND = "a" * 32, "1" * 32, "2" * 32


def named(name):
    return Project(name, small_problem())


def file_of(project_id):
    return next(data_folder().rglob(f"{project_id}*.json"))


@pytest.fixture
def store():
    return ProjectStore(OWNER)


def test_a_saved_project_is_listed_loaded_and_deleted(store):
    assert store.list() == [] and not data_folder().exists()
    revision = store.save(FIRST, fitted(), None)
    (entry,) = ProjectStore(OWNER).list()
    assert (entry.id, entry.name, entry.n_alternatives, entry.has_model, entry.damage) == (FIRST, "Vans", 48, True, "")
    project, loaded = store.load(FIRST)
    assert loaded == revision and (project.results.values == fitted().results.values).all()
    assert read_project(file_of(FIRST).read_bytes()).name == "Vans"
    store.delete(FIRST)
    store.delete(FIRST)
    assert store.list() == []
    with pytest.raises(ProjectNotFound):
        store.load(FIRST)


def test_the_list_follows_changes_and_has_the_latest_first(store):
    revision = store.save(FIRST, named("one"), None)
    store.save(SECOND, named("two"), None)
    os.utime(file_of(FIRST), (1, 1))
    os.utime(file_of(SECOND), (2, 2))
    assert [each.name for each in store.list()] == ["two", "one"]
    store.save(FIRST, named("uno"), revision)
    assert [each.name for each in store.list()] == ["uno", "two"]


def test_a_stale_tab_cannot_overwrite_or_revive_a_project(store):
    start = store.save(FIRST, named("start"), None)
    later = store.save(FIRST, named("first tab"), start)
    for stale in (start, None):
        with pytest.raises(SaveConflict, match="changed in another tab"):
            store.save(FIRST, named("second tab"), stale)
    assert store.load(FIRST)[0].name == "first tab"
    assert store.save(FIRST, named("first tab"), start) == later
    store.delete(FIRST)
    with pytest.raises(SaveConflict, match="deleted"):
        store.save(FIRST, named("revived"), later)


def test_of_simultaneous_saves_exactly_one_wins(store):
    start = store.save(FIRST, named("start"), None)

    def attempt(name):
        try:
            return ProjectStore(OWNER).save(FIRST, named(name), start) and name
        except SaveConflict:
            return None

    with ThreadPoolExecutor(8) as pool:
        winners = list(filter(None, pool.map(attempt, "abcdefgh")))
    assert winners == [store.load(FIRST)[0].name]


def test_a_process_that_dies_while_saving_leaves_the_old_project_and_no_lock(store):
    revision = store.save(FIRST, named("old"), None)
    script = (
        "import dataclasses, os; from mcda_core.workspace.store import ProjectStore\n"
        f"store = ProjectStore({OWNER!r}); project, revision = store.load({FIRST!r})\n"
        "os.fsync = lambda descriptor: os._exit(9)\n"
        f"store.save({FIRST!r}, dataclasses.replace(project, name='new'), revision)"
    )
    assert subprocess.run([sys.executable, "-c", script]).returncode == 9
    assert [each.name for each in store.list()] == ["old"]
    store.save(FIRST, named("next"), revision)
    assert store.load(FIRST)[0].name == "next"


def test_a_full_disk_is_explained_and_loses_nothing(store, monkeypatch):
    revision = store.save(FIRST, fitted(), None)

    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(StoreUnavailable, match="No space left"):
        store.save(FIRST, replace(fitted(), name="new"), revision)
    assert store.load(FIRST)[1] == revision


def test_a_data_folder_that_cannot_be_made_is_explained(tmp_path):
    (tmp_path / "file").touch()
    store = ProjectStore(OWNER, tmp_path / "file")
    assert store.list() == []
    with pytest.raises(StoreUnavailable, match="CREDISORT_HOME"):
        store.save(FIRST, named("x"), None)


def test_a_damaged_file_hides_no_other_and_can_be_deleted(store):
    store.save(FIRST, named("sound"), None)
    store.save(SECOND, named("doomed"), None)
    file_of(SECOND).write_bytes(file_of(SECOND).read_bytes()[:100])
    listed = {each.id: each for each in store.list()}
    assert listed[FIRST].name == "sound" and "cut short" in listed[SECOND].damage
    store.delete(SECOND)
    assert [each.id for each in store.list()] == [FIRST]


def test_owners_are_kept_apart_and_their_tokens_off_the_disk(store):
    store.save(FIRST, named("private"), None)
    stranger = ProjectStore(new_token())
    assert stranger.list() == []
    with pytest.raises(ProjectNotFound):
        stranger.load(FIRST)
    stranger.delete(FIRST)
    assert store.load(FIRST)[0].name == "private"
    assert not any(OWNER in str(path) for path in data_folder().rglob("*"))


@pytest.mark.parametrize("text", ["", "..", f"../{FIRST}", "*", FIRST + "\n", FIRST[:-1], "A" * 32, None])
def test_only_tokens_are_accepted_as_owners_and_ids(store, text):
    for action in (ProjectStore, store.load, store.delete, lambda each: store.save(each, named("x"), None)):
        with pytest.raises(InputError):
            action(text)
    assert not data_folder().exists()
