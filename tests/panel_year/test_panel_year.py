"""Whatever a panel does to its project, the decisions are a clerk's, and are the same wherever they are shown.

Each new way to change a project gets a rule in a `…_steps` file. CREDISORT_PANEL_RUNS=200 makes a long search.
"""

import os
from dataclasses import replace

import numpy as np
from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import initialize, invariant

from mcda_core import Settings
from mcda_core.decision import with_limit
from mcda_core.files.reading import ReadOptions, read_table
from mcda_core.problem import Ballot
from mcda_core.problem.scorecard_edits import with_weights
from mcda_core.project import Project
from mcda_core.workspace.statements import with_weights_kept
from tests.panel_year.decision_checks import DecisionChecks
from tests.panel_year.decision_steps import DecisionSteps
from tests.panel_year.forms import FORMS, GAPS, SCALES
from tests.panel_year.keeping_steps import KeepingSteps
from tests.panel_year.machine import AMOUNT, CLASSES, COLUMNS, LEVEL, MERIT, regulars
from tests.panel_year.model_checks import ModelChecks
from tests.panel_year.reference import Applicant, Panel
from tests.panel_year.scorecard_steps import ScorecardSteps
from tests.panel_year.statement_steps import StatementSteps
from tests.panel_year.table_steps import TableSteps

LINES = Settings(marginal="linear", c1=0.01, c2=0.01, sharpen=False)
CURVES = replace(LINES, marginal="piecewise", segments=3, knots="equal")
WEIGHTS = {"merit": 50, "amount": 20, "safety": 30}
RANGES = {"": (None, 0), "Reserve or better": (1, 1), "at most Reserve": (1, -1)}


class PanelYear(TableSteps, DecisionSteps, ScorecardSteps, StatementSteps, KeepingSteps, DecisionChecks, ModelChecks):
    checked = None

    @initialize(
        form=st.sampled_from(FORMS),
        levels=st.sampled_from(SCALES),
        new=st.lists(st.tuples(MERIT, AMOUNT, LEVEL, st.sampled_from(list(RANGES))), min_size=3, max_size=5),
        gap=st.sampled_from(GAPS),
        plain=st.sets(st.sampled_from(["amount", "safety"])),
        budget=st.sampled_from([30_000, 100_000]),
        brings=st.sampled_from(["examples", "weights", "both", "weights to keep"]),
        choices=st.sampled_from([LINES, CURVES]),
    )
    def arrive_with_a_file(self, form, levels, new, gap, plain, budget, brings, choices):
        applicants = regulars("Applicant")
        cells = [CLASSES[each.deserves] for each in applicants] + [row[-1] for row in new]
        applicants += [Applicant(f"Applicant {at}", *row[:-1]) for at, row in enumerate(new, len(applicants))]
        self.panel = Panel(applicants, list(levels), set(COLUMNS) - plain)
        self.columns = {"amount": form.heading, "safety": "Safety"}
        table = [["Name", "Merit (max)", form.heading, "Safety", "class"]]
        for each, cell in zip(applicants, [""] * len(cells) if brings == "weights" else cells, strict=True):
            each.given, each.open_end = RANGES.get(cell, (each.deserves, 0))
            table.append([*self.cells_of(each, gap), cell])
        options = ReadOptions(classes=CLASSES, ignore=tuple(self.columns[each] for each in sorted(plain)))
        problem = read_table(form.file(table), options=options).problem
        ballots = tuple(Ballot(name, np.zeros((len(applicants), 3))) for name in ("Chair", "Notes"))
        self.panel.limits[2, "sum"] = budget
        problem = with_limit(replace(problem, ballots=ballots), "Fund", f"{budget:,}", "amount")
        card = self.panel.card
        if brings != "examples":
            card.weights = {each: WEIGHTS[each] for each in self.panel.criteria}
            card.is_kept = brings == "weights to keep"
            card.settle(self.panel.criteria, applicants)
            problem = with_weights(problem, card.weights)
        self.open(with_weights_kept(Project("Grants", problem, choices), card.is_kept))

    @invariant()
    def the_decisions_are_right_and_the_same_everywhere(self):
        if self.project is not self.checked:
            self.checked = self.project
            self.check_the_table()
            self.check_the_model()
            self.check_the_outputs(self.check_the_decisions())


TestPanelYear = PanelYear.TestCase
TestPanelYear.settings = settings(
    max_examples=int(os.environ.get("CREDISORT_PANEL_RUNS", "14")),
    stateful_step_count=14,
    suppress_health_check=list(HealthCheck),
    phases=[Phase.generate],  # Shrinking a run would take minutes.
)
