"""What all steps share: the project, the plain reference beside it, and how the two move on together."""

import copy
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine

from mcda_core import InputError, learn, statements
from mcda_core.workspace.autosave import Workspace
from mcda_core.workspace.statement_troubles import troubles_of
from mcda_core.workspace.statements import without_statement
from mcda_core.workspace.store import ProjectStore, new_token
from tests.panel_year.forms import AMOUNTS
from tests.panel_year.reference import Applicant
from tests.panel_year.remarks import Probe

CLASSES = ("Decline", "Reserve", "Fund")
COLUMNS = ("merit", "amount", "safety")
AMOUNT = st.sampled_from([*AMOUNTS, None])
LEVEL = st.sampled_from([0, 1, 2, 3, 4, None])
MERIT = st.sampled_from([5.5, 52.5, 80.5, 90.5, 90.5, 99.5])
PICK = st.integers(0, 30)


def regulars(name):
    merits = [10.5, 22.5, 35.5, 48.5, 55.5, 61.5, 78.5, 85.5, 97.5]
    return [Applicant(f"{name} {at}", merit, AMOUNTS[at], at % 5, deserves=at // 3) for at, merit in enumerate(merits)]


def taught_by_regulars(panel):
    return {each.given for each in panel.teachers if each.deserves is not None}


class Machine(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.home = tempfile.TemporaryDirectory()
        self.store = ProjectStore(new_token(), Path(self.home.name))

    def teardown(self):
        self.home.cleanup()

    @property
    def project(self):
        return self.workspace.project

    @property
    def problem(self):
        return self.project.problem

    def open(self, project):
        self.workspace = Workspace(self.store, replace(project, fit=learn(project.problem, project.settings)))
        self.workspace.save()
        self.past, self.future, self.before = [], [], self.remembered()

    def remembered(self):
        return copy.deepcopy((self.panel, self.columns))

    def go_back_to(self, remembered):
        self.before = remembered
        self.panel, self.columns = copy.deepcopy(remembered)

    def change(self, problem):
        self.become(self.project.with_problem(problem))

    def become(self, project):
        """A step that leaves nothing to make a model from is given up."""
        panel = self.panel
        panel.card.settle(panel.criteria, panel.applicants)
        panel.remarks = [each for each in panel.remarks if each.fits(panel)]
        try:
            project = self.learned(project)
        except InputError as error:
            assert not panel.has_weights and len(taught_by_regulars(panel)) < 2, error
            self.go_back_to(self.before)
            return
        self.workspace.change(project, "A step")
        self.past.append(self.before)
        self.future, self.before = [], self.remembered()

    def learned(self, project):
        """Where an edit has left statements that cannot hold, the panel takes back one that the refusal names."""
        if not project.is_outdated:
            return project
        try:
            return replace(project, fit=learn(project.problem, project.settings))
        except InputError as error:
            named = [at for at, each in enumerate(project.settings.statements) if f'"{each}"' in str(error)]
            if not named:
                raise
            statement = project.settings.statements[named[-1]]
            assert statement in troubles_of(project), error
        del self.panel.remarks[named[-1]]
        return self.learned(without_statement(project, statement))

    def name_of(self, column):
        """A group goes by its own name."""
        if column not in COLUMNS:
            return column
        return self.problem.find_column(self.columns["safety"] if column == "safety" else column)

    def index_of(self, column):
        return self.problem.criterion_names.index(self.name_of(column))

    def criterion(self, pick, among=COLUMNS):
        columns = [each for each in among if each in self.panel.criteria]
        return columns[pick % len(columns)]

    def group_names(self):
        return sorted({group for column, group in self.panel.card.groups.items() if column in self.panel.criteria})

    def criterion_or_group(self, pick):
        names = [*self.group_names(), *sorted(self.panel.criteria)]
        return names[pick % len(names)]

    def free_row(self, pick):
        """Any row of this round but a regular's."""
        rows = [row for row in self.panel.current if self.panel.applicants[row].deserves is None]
        return rows[pick % len(rows)]

    def cells_of(self, applicant, gap, spelling=str):
        return [
            applicant.name,
            applicant.merit,
            gap if applicant.amount is None else applicant.amount,
            gap if applicant.safety is None else spelling(self.panel.levels[applicant.safety]),
        ]

    def statement(self, remark):
        """The remark under today's names."""
        details = list(remark.details)
        if remark.kind in ("Flat", "Earns") and remark.subjects == ("safety",):
            details[0] = self.panel.levels[details[0]]
        labels = [self.problem.labels[self.panel.row_of(key)] for key in remark.applicants]
        return getattr(statements, remark.kind)(*map(self.name_of, remark.subjects), *labels, *details)

    def is_reversed(self, column):
        """Less is better. Directions are guessed from headings and examples, so they are taken on trust."""
        criterion = self.problem.criteria[self.index_of(column)]
        return criterion.levels[0] != self.panel.levels[0] if criterion.levels else criterion.direction == "min"

    def probe(self):
        """Of the model in force."""
        model, columns = self.project.fit.model, sorted(self.panel.criteria, key=self.index_of)
        is_turned = "safety" in columns and self.is_reversed("safety")

        def turned(column, score):
            """Between the reference's places of levels and the product's, either way."""
            return np.nan if score is None else 4 - score if column == "safety" and is_turned else score

        def value(scores):
            return float(model.value(np.array([[turned(each, scores[each]) for each in columns]], dtype=float))[0])

        curves = zip(columns, model.basis.marginals, strict=True)
        return Probe(
            self.panel, value, {each: (turned(each, its.start), turned(each, its.end)) for each, its in curves}
        )
