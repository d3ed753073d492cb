"""A new name changes no result and outdates nothing, whatever else has been done to the project.

The exception is a name that joins two examples into one alternative, or parts them.
"""

import tempfile
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, precondition, rule

from mcda_core.errors import InputError
from mcda_core.files.project_file import project_bytes, read_project
from mcda_core.fit import learn
from mcda_core.insight import compare_fits
from mcda_core.problem import Criterion
from mcda_core.problem.bookmark import Bookmark
from mcda_core.problem.pooling import follows_votes, pool_ballots
from mcda_core.project import Project, Snapshot
from mcda_core.statements import criteria_in
from mcda_core.workspace import edits
from mcda_core.workspace.autosave import Workspace
from mcda_core.workspace.store import ProjectStore, new_token
from tests.files.projects import fitted, full_project, small_problem

# Names that are in use, or have been, are the ones that confuse.
NAMES = st.permutations(["Poor", "Fair", "Good", "Price", "Range", "Comfort", "Wheels", "low", "high", "Buyer"])


@lru_cache(maxsize=32)
def relearned(project):
    """With no held-back rounds, which would take five sixths of the time and never see a name that the fit does not."""
    with patch("mcda_core.fit.measure_quality", return_value=None):
        return replace(project, fit=learn(project.problem, project.settings).with_priorities_of(project.fit))


def rows_that_go_together(problem):
    """For each example, the first one that has its name."""
    names = [name.lower() for name, learned in zip(problem.names, problem.is_learned_from, strict=True) if learned]
    return [*map(names.index, names)]


@lru_cache(maxsize=32)
def outcome(project):
    """Everything that a user can get from the project, by position and so free of names."""
    problem, results = project.problem, project.results
    fresh = relearned(project)
    moves = [compare_fits(each.fit, fresh.fit, problem).moves for each in project.snapshots]
    return {
        "outdated": project.is_outdated,
        "results": results and results.credibilities.tolist(),
        "relearned": fresh.results.credibilities.tolist(),
        "priorities": fresh.fit.adjustment and fresh.fit.adjustment.priorities,
        "statements": [
            [*map(problem.criterion_names.index, criteria_in(each))] for each in project.settings.statements
        ],
        "moves": [each and [move.row for move in each] for each in moves],
        "votes": problem.credibilities.tolist(),
    }


class Editing(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.home = tempfile.TemporaryDirectory()
        self.store = ProjectStore(new_token(), Path(self.home.name))
        self.workspace = Workspace(self.store, full_project())
        self.workspace.save()
        self.past, self.future, self.expected = [], [], outcome(full_project())

    def teardown(self):
        self.home.cleanup()

    @property
    def problem(self):
        return self.workspace.project.problem

    def step(self, project, expected):
        self.workspace.change(project, "A step")
        self.past.append(self.expected)
        self.future, self.expected = [], expected

    def rename(self, problem):
        self.step(self.workspace.project.with_problem(problem), self.expected)

    def alter(self, project):
        self.step(project, outcome(project))

    @rule(names=NAMES)
    def rename_classes(self, names):
        self.rename(edits.with_class_names(self.problem, [*names[: len(self.problem.classes)], ""]))

    @rule(names=NAMES, index=st.integers(0, 1))
    def rename_a_criterion(self, names, index):
        taken = {*self.problem.criterion_names, *(column.name for column in self.problem.others)}
        free = next(name for name in names if name not in taken)
        self.rename(self.problem.with_criterion(index, name=free))

    @rule(names=NAMES)
    def rename_levels(self, names):
        index = next(at for at, criterion in enumerate(self.problem.criteria) if criterion.levels)
        self.rename(edits.with_level_names(self.problem, index, names[:3]))

    @rule(names=NAMES, row=st.integers(0, 47))
    def rename_an_alternative(self, names, row):
        self.name_row(row, names[0])

    @rule(row=st.integers(0, 47), other=st.integers(0, 47))
    def name_an_alternative_after_another(self, row, other):
        self.name_row(row, self.problem.names[other].upper())

    def name_row(self, row, name):
        before, problem = self.workspace.project, edits.with_cells(self.problem, {row: name}, {})
        if rows_that_go_together(problem) == rows_that_go_together(before.problem):
            self.rename(problem)
        else:
            self.alter(before.with_problem(problem))
            assert before.is_outdated or self.workspace.project.is_outdated

    @rule(names=NAMES)
    def rename_participants(self, names):
        self.rename(edits.with_participant_names(self.problem, names[:2]))

    @precondition(lambda self: len(self.problem.classes) > 2)
    @rule(worse=st.integers(0, 1))
    def merge_classes(self, worse):
        project = self.workspace.project
        self.alter(project.with_problem(edits.with_classes_merged(project, worse, "Merged")))

    @precondition(lambda self: len(self.problem.criteria) > 3)
    @rule()
    def remove_a_criterion(self):
        self.alter(self.workspace.project.with_problem(edits.without_criterion(self.problem, 0)))

    @rule(row=st.integers(0, 10))
    def exclude_an_example(self, row):
        self.alter(self.workspace.project.with_problem(self.problem.with_exclusion(row)))

    @rule()
    def learn_and_take_a_snapshot(self):
        project = relearned(self.workspace.project)
        self.alter(replace(project, snapshots=(project.snapshots[-1], Snapshot(new_token(), project.fit))))

    @precondition(lambda self: self.past)
    @rule()
    def undo(self):
        assert self.workspace.undo()
        self.future.append(self.expected)
        self.expected = self.past.pop()

    @precondition(lambda self: self.future)
    @rule()
    def redo(self):
        assert self.workspace.redo()
        self.past.append(self.expected)
        self.expected = self.future.pop()

    @rule()
    def reopen(self):
        self.workspace = Workspace.load(self.store, self.workspace.id)
        self.past, self.future = [], []

    @invariant()
    def only_real_changes_show(self):
        assert outcome(self.workspace.project) == self.expected


TestEditing = Editing.TestCase
TestEditing.settings = settings(max_examples=12, stateful_step_count=12)


def test_a_name_that_joins_two_examples_outdates_the_model_until_they_are_parted():
    joined = fitted().with_problem(edits.with_cells(fitted().problem, {1: "van 2"}, {}))
    assert joined.is_outdated
    assert not joined.with_problem(edits.with_cells(joined.problem, {1: "Another van"}, {})).is_outdated


def test_merged_classes_hold_the_examples_and_votes_of_both():
    problem = pool_ballots(full_project().problem)
    merged = edits.with_classes_merged(Project("Vans", problem), 1, " Usable ")
    assert merged.classes == ("Poor", "Usable")
    for old, new in zip((problem, *problem.ballots), (merged, *merged.ballots), strict=True):
        np.testing.assert_allclose(new.credibilities, old.credibilities @ [[1, 0], [0, 1], [0, 1]])
    assert (follows_votes(merged) == follows_votes(problem)).all()
    with pytest.raises(InputError, match="last two cannot be merged"):
        edits.with_classes_merged(Project("Vans", merged), 0, "All")


@pytest.mark.parametrize(("worse", "order", "lost"), [(0, ["Both", "Good"], []), (1, ["Both"], ["Good"])])
def test_a_merged_class_takes_the_higher_priority_of_the_two(worse, order, lost):
    old = full_project()  # Fair comes first, then Good.
    new = old.with_problem(edits.with_classes_merged(old, worse, "Both"))
    fit = relearned(new).fit
    assert [fit.problem.classes[index] for index in fit.adjustment.priorities.order] == order
    assert edits.losses(old, new) == [
        f'"{name}" is no class any more, so it has left the order of priority.' for name in lost
    ]


def test_statements_that_go_with_their_criterion_are_named():
    old = full_project()
    new = old.with_problem(edits.without_criterion(old.problem, 2))
    assert edits.losses(old, new) == [
        "Removed, as it no longer fits the criteria: Comfort counts for 10% to 50%.",
        "Removed, as it no longer fits the criteria: Price counts at least as much as Comfort.",
    ]
    assert edits.losses(old, old.with_problem(old.problem.with_criterion(2, name="Ease"))) == []


def test_a_models_notes_follow_a_new_name():
    project = fitted().with_problem(fitted().problem.with_criterion(3, name="Axles"))
    assert project.fit.model.notes == ('"Axles" is the same in every example, so its weight is 0.',)


def test_another_criterion_in_the_same_place_outdates_the_model():
    problem = replace(fitted().problem, criteria=(*fitted().problem.criteria[:3], Criterion("Doors")))
    project = fitted().with_problem(problem)
    assert project.is_outdated and project.results is None


@pytest.mark.parametrize(
    ("grow", "message"),
    [
        (lambda problem: problem.with_classes([*problem.classes, *map(str, range(28))]), "31 classes; the limit is 30"),
        (lambda problem: problem.with_levels(2, [*problem.criteria[2].levels, *map(str, range(48))]), "51 levels"),
    ],
)
def test_no_edit_grows_a_table_past_a_limit_but_one_that_is_past_it_can_be_edited(grow, message):
    workspace = Workspace(ProjectStore(new_token()), Project("Vans", small_problem()))
    with pytest.raises(InputError, match=message):
        workspace.change(workspace.project.with_problem(grow(small_problem())), "Grow")
    assert workspace.project.problem is small_problem()

    workspace = Workspace(ProjectStore(new_token()), Project("Vans", grow(small_problem())))
    workspace.change(workspace.project.with_problem(workspace.project.problem.with_exclusion(0)), "Exclude")
    assert workspace.project.problem.excluded[0]


@pytest.mark.parametrize("index", [0, 2])
def test_a_removed_criterion_stays_in_the_table_and_can_come_back(index):
    problem = small_problem()
    without = edits.without_criterion(problem, index)
    back = edits.with_new_criterion(without, problem.criteria[index])
    np.testing.assert_array_equal(back.scores[:, -1], problem.scores[:, index])
    assert not back.others
    with pytest.raises(InputError, match="is no level"):
        edits.with_new_criterion(without, Criterion(problem.criteria[index].name, levels=("no", "yes")))


def test_a_bookmark_follows_its_alternative_and_never_passes_to_another():
    problem = small_problem().with_rows(["Twin", "Twin"], np.ones((2, 4)))
    first, second = Bookmark.of(problem, 48), Bookmark.of(problem, 49)
    moved = edits.with_cells(problem.take(np.arange(50)[::-1]), {1: "Renamed"}, {(1, 0): 5})
    saved = read_project(project_bytes(Project("Vans", moved))).problem
    assert (first.row_in(saved), second.row_in(saved)) == (1, 0)
    replaced = edits.without_rows(problem, [49]).with_rows(["Twin"], np.ones((1, 4)))
    assert (first.row_in(replaced), second.row_in(replaced)) == (48, None)
    assert replace(first, id=None).row_in(problem) == 48


def test_a_copy_of_a_row_is_another_alternative():
    assert len(set(small_problem().take(np.array([3, 3, 1])).ids.tolist())) == 3
