"""Steps that put a project away and bring it back: undo, saving, and our own downloads."""

from dataclasses import replace

import numpy as np
from hypothesis.stateful import precondition, rule

from mcda_core.files.csv_writer import results_csv
from mcda_core.files.reading import ReadOptions, read_table
from mcda_core.files.workbook import results_workbook
from mcda_core.project import Project
from mcda_core.workspace.autosave import Workspace
from tests.panel_year.machine import Machine


class KeepingSteps(Machine):
    @precondition(lambda self: self.past)
    @rule()
    def undo(self):
        assert self.workspace.undo()
        self.future.append(self.before)
        self.go_back_to(self.past.pop())

    @precondition(lambda self: self.future)
    @rule()
    def redo(self):
        assert self.workspace.redo()
        self.past.append(self.before)
        self.go_back_to(self.future.pop())

    @rule()
    def save_and_open(self):
        before = self.project
        self.workspace, self.past, self.future = Workspace.load(self.store, self.workspace.id), [], []
        assert self.problem.ids.tolist() == before.problem.ids.tolist()
        assert results_csv(self.project.results) == results_csv(before.results)
        assert self.project.settings == before.settings
        assert self.project.decisions.fingerprint == before.decisions.fingerprint

    @rule()
    def upload_the_workbook(self):
        before, reading = self.project.decisions, read_table(results_workbook(self.project))
        self.panel.closed = []
        self.panel.card.forget_all_but(self.panel.criteria)
        self.open(Project("Grants", reading.problem, reading.settings))
        assert self.project.decisions.decided.tolist() == before.decided.tolist()
        np.testing.assert_allclose(self.project.results.values, before.results.values, atol=1e-6)

    @precondition(lambda self: not self.panel.closed and not self.problem.earlier.any())
    @rule()
    def upload_the_csv(self):
        """It carries no rules, so it is checked but not carried on from."""
        reading = read_table(results_csv(self.project.results), options=ReadOptions(classes=self.problem.classes))
        again, was = reading.problem, self.problem.of_this_round
        assert (again.names, set(again.overrides)) == (
            was.names,
            {replace(each, rescored=False) for each in was.overrides},
        )
        np.testing.assert_array_equal(again.numbers(again.find_column("amount")), was.numbers(self.name_of("amount")))
        assert any("now serve as examples" in warning for warning in reading.warnings) != was.is_example.any()
        if was.is_example.any():
            np.testing.assert_array_equal(again.credibilities, was.credibilities)
            assert again.given() == was.given()
        was_ruled = bool({"rule", "limit"} & set(self.project.decisions.of_this_round.sources))
        assert any("a CSV does not carry them" in warning for warning in reading.warnings) == was_ruled
